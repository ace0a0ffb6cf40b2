//! The calls in a record of BCF.

use super::builder::{RecordBuilder, numbered_phase_set, phase_set};
use crate::error::show_field;
use crate::formats::variants::bcf::{self, LENGTH_BYTES};
use crate::formats::variants::header::Header;
use crate::formats::variants::typed::Value;
use crate::{Result, memory::TryGrow, text::Allele};

/// Says whether the record has a GT field.
pub(super) fn decode(
    record: &[u8],
    header: &Header,
    calls: &mut RecordBuilder<'_>,
) -> Result<bool> {
    let [genotypes, sets @ ..] = fields(record, header, calls).ok_or_else(|| calls.corrupt())?;
    let Some(genotypes) = genotypes else { return Ok(false) };
    let mut alleles = Vec::new();
    for column in 0..calls.columns() {
        let call = genotypes(column);
        if let (Value::INT8, [2, 2 | 3] | [3, 3]) = (call.kind, call.bytes) {
            calls.push_reference(column, 2);
            continue;
        }
        if !matches!(call.kind, Value::MISSING..=Value::INT32) {
            return Err(calls.corrupt());
        }
        alleles.clear();
        // A shorter call ends with a reserved value.
        let mut is_missing = true;
        for code in (0..call.count).map_while(|at| call.number(at)).map(|code| code as i32 as u32) {
            is_missing &= code < 2;
            let index = (code >> 1).saturating_sub(1);
            alleles.try_push(Allele { index, is_phased: code & 1 == 1 })?;
        }
        if is_missing && alleles.len() <= 1 {
            continue;
        }
        let mut sets = sets.iter().flatten().map(|sets| match sets(column) {
            set if set.kind == Value::TEXT => phase_set(set.text()),
            set => set.number(0).map_or(0, |number| numbered_phase_set(number as i32)),
        });
        calls.push(column, &alleles, sets.find(|&set| set != 0).unwrap_or(0))?;
    }
    Ok(true)
}

/// Each sample's GT, PS and PSL, unless the record is corrupt.
fn fields<'a>(
    record: &'a [u8],
    header: &Header,
    calls: &mut RecordBuilder<'_>,
) -> Option<[Option<impl Fn(usize) -> Value<'a> + use<'a>>; 3]> {
    let (site, mut rest) = record.split_at_checked(bcf::lengths(record)?.1)?;
    let fixed = site.get(LENGTH_BYTES..)?.first_chunk::<24>()?;
    let word = |index: usize| u32::from_le_bytes(fixed.as_chunks().0[index]);
    let contig = header.contigs.get(&(word(0) as usize))?;
    calls.site = format!("{}:{}", show_field(contig), word(1).wrapping_add(1));
    calls.allele_count = (word(4) >> 16).max(1);
    let (samples, field_count) = (word(5) as usize & 0xff_ffff, word(5) >> 24);
    (field_count == 0 || samples == calls.columns()).then_some(())?;
    let keys = [&b"GT"[..], b"PS", b"PSL"].map(|id| header.ids.get(id).copied());
    let mut found = [None, None, None];
    for _ in 0..field_count {
        let key = Value::take(&mut rest)?.number(0)? as usize;
        let values = Value::take_for(&mut rest, samples)?;
        if let Some(place) = keys.iter().position(|&known| known == Some(key)) {
            found[place] = Some(values);
        }
    }
    Some(found)
}
