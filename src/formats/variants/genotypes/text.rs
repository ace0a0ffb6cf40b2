//! The calls on a line of VCF.

use super::builder::{RecordBuilder, phase_set};
use crate::error::show_field;
use crate::{Result, memory::TryGrow, text::Allele};

/// The columns from CHROM to FORMAT.
pub(super) const SITE_COLUMNS: usize = 9;

/// Says whether the record has a GT field.
pub(super) fn decode(line: &[u8], calls: &mut RecordBuilder<'_>) -> Result<bool> {
    let mut columns = line.trim_ascii_end().splitn(SITE_COLUMNS + 1, |&byte| byte == b'\t');
    let [contig, position, _, _, alternates, _, _, _, format, mut rest] =
        [(); SITE_COLUMNS + 1].map(|()| columns.next().unwrap_or_default());
    calls.site = format!("{}:{}", show_field(contig), show_field(position));
    calls.allele_count = memchr::memchr_iter(b',', alternates).count() as u32 + 2;
    let place = |key: &[u8]| fields(format).position(|field| field == key);
    let Some(genotype) = place(b"GT") else { return Ok(false) };
    let (sets, mut alleles) = ([place(b"PS"), place(b"PSL")], Vec::new());
    for column in 0..calls.columns() {
        if let (0, [b'0', b'|' | b'/', b'0', b'\t', later @ ..]) = (genotype, rest) {
            calls.push_reference(column, 2);
            rest = later;
            continue;
        }
        let length = match rest {
            [_, b'|' | b'/', b'0'..=b'9', b'\t', ..] if rest[0] != b'\t' => 3,
            _ => memchr::memchr(b'\t', rest).unwrap_or(rest.len()),
        };
        let sample = &rest[..length];
        rest = rest.get(length + 1..).unwrap_or_default();
        let call = fields(sample).nth(genotype).unwrap_or_default().trim_ascii();
        if matches!(call, b"" | b".") {
            continue;
        }
        if !parse_call(call, &mut alleles)? {
            return Err(
                calls.fault(column, format!("is '{}', which is no genotype", show_field(call)))
            );
        }
        let mut sets = sets.iter().filter_map(|&place| fields(sample).nth(place?)).map(phase_set);
        calls.push(column, &alleles, sets.find(|&set| set != 0).unwrap_or(0))?;
    }
    Ok(true)
}

fn fields(column: &[u8]) -> impl Iterator<Item = &[u8]> {
    column.split(|&byte| byte == b':')
}

/// Replaces `alleles` with those of a call, and says if it is one.
///
/// A first allele with no mark of its own counts as unphased. If all the others are phased, it
/// has no allele to trade places with, and so is phased as the specification has it.
#[inline]
fn parse_call(mut call: &[u8], alleles: &mut Vec<Allele>) -> Result<bool> {
    alleles.clear();
    loop {
        let is_phased = call.first() == Some(&b'|');
        match call {
            [b'|' | b'/', rest @ ..] => call = rest,
            _ if !alleles.is_empty() => return Ok(call.is_empty()),
            _ => {}
        }
        let digits = call.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if digits == 0 && !call.starts_with(b".") {
            return Ok(false);
        }
        let add =
            |index: u32, digit: &u8| index.saturating_mul(10).saturating_add((digit - b'0').into());
        alleles.try_push(Allele { index: call[..digits].iter().fold(0, add), is_phased })?;
        call = &call[digits.max(1)..];
    }
}
