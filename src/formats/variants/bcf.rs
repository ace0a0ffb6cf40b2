//! The records of a BCF 2 file. Genotypes are passed over by their length.

use super::allele::{Field, Info};
use super::batch::{Batch, Halt, Rules, Site};
use super::header::Header;
use super::typed::Value;
use crate::formats::Input;
use crate::{Location, Result};

pub(super) const MAGIC: &[u8] = b"BCF";
/// The lengths of a record's site and of its genotypes.
pub(super) const LENGTH_BYTES: usize = 8;

pub(super) fn read_header(input: &mut Input, header: &mut Header) -> Result<()> {
    let cut =
        |input: &Input| input.fault(Location::File, "the file is truncated within its header");
    let length = match *input.peek(9)? {
        [_, _, _, 2, 1 | 2, a, b, c, d] => 9 + u32::from_le_bytes([a, b, c, d]) as usize,
        [_, _, _, _, _, _, _, _, _] => {
            return Err(input.fault(Location::File, "only BCF 2.1 and 2.2 are supported"));
        }
        _ => return Err(cut(input)),
    };
    let Some(text) = input.peek(length)?.get(9..length) else { return Err(cut(input)) };
    text.split(|&byte| byte == b'\n' || byte == 0).try_for_each(|line| header.push_line(line))?;
    input.consume(length);
    Ok(())
}

/// The length of the record that starts `bytes`, and that of its site, both with their prefix.
pub(super) fn lengths(bytes: &[u8]) -> Option<(u64, usize)> {
    let &[site, genotypes] = bytes.get(..LENGTH_BYTES)?.as_chunks().0 else { return None };
    let site = LENGTH_BYTES as u64 + u64::from(u32::from_le_bytes(site));
    Some((site + u64::from(u32::from_le_bytes(genotypes)), site as usize))
}

/// Parses the whole records at the start of `bytes`, and leaves the rest there.
pub(super) fn parse_records(
    bytes: &mut &[u8],
    file: &str,
    header: &Header,
    rules: &Rules,
    batch: &mut Batch,
) -> Result<(), Halt> {
    let mut known_contig: Option<(usize, &[u8])> = None;
    while let Some((length, site_length)) = lengths(bytes).filter(|l| l.0 <= bytes.len() as u64) {
        let corrupt = || Halt::Malformed("this BCF record is corrupt".into());
        let record = Record::parse(&bytes[LENGTH_BYTES..site_length]).ok_or_else(corrupt)?;
        let contig = match known_contig {
            Some((number, name)) if number == record.contig => name,
            _ => header.contigs.get(&record.contig).ok_or_else(|| {
                Halt::Malformed("this record's contig is not in the header".into())
            })?,
        };
        known_contig = Some((record.contig, contig));
        let Record { position, reference, mut alternates, filters, info, .. } = record;
        let info = BinaryInfo { pairs: info, header };
        let alternates = std::iter::from_fn(|| Some(Value::take(&mut alternates)?.text()));
        let has_passed =
            || (0..filters.count).all(|at| filters.number(at).is_none_or(|id| id == 0.0));
        batch.push(
            file,
            rules,
            Site { contig, position, reference, info },
            alternates,
            has_passed,
        )?;
        batch.records += 1;
        *bytes = &bytes[length as usize..];
    }
    Ok(())
}

struct Record<'a> {
    contig: usize,
    position: usize,
    reference: &'a [u8],
    alternates: &'a [u8],
    filters: Value<'a>,
    info: &'a [u8],
}

impl<'a> Record<'a> {
    #[inline(always)]
    fn parse(site: &'a [u8]) -> Option<Self> {
        let (fixed, mut rest) = site.split_first_chunk::<24>()?;
        let word = |index: usize| i32::from_le_bytes(fixed.as_chunks().0[index]);
        let alleles = word(4) as u32 >> 16;
        let _id = Value::take(&mut rest)?;
        let reference = Value::take(&mut rest)?.text();
        let alternates = rest;
        for _ in 0..alleles.checked_sub(1)? {
            Value::take(&mut rest)?;
        }
        Some(Self {
            contig: usize::try_from(word(0)).ok()?,
            position: usize::try_from(i64::from(word(1)) + 1).ok()?,
            reference,
            alternates: &alternates[..alternates.len() - rest.len()],
            filters: Value::take(&mut rest)?,
            info: rest,
        })
    }
}

struct BinaryInfo<'a> {
    pairs: &'a [u8],
    header: &'a Header,
}

impl BinaryInfo<'_> {
    fn value(&self, field: Field) -> Option<Value<'_>> {
        let (wanted, mut pairs) = (self.header.keys[field as usize]? as f64, self.pairs);
        loop {
            let (key, value) = (Value::take(&mut pairs)?, Value::take(&mut pairs)?);
            if key.number(0) == Some(wanted) {
                return Some(value);
            }
        }
    }
}

impl Info for BinaryInfo<'_> {
    fn number(&self, field: Field, index: usize) -> Option<f64> {
        self.value(field)?.number(index)
    }

    fn count(&self, field: Field) -> usize {
        self.value(field).map_or(0, |value| match value.kind {
            Value::TEXT => value.bytes.split(|&byte| byte == b',').count(),
            _ => value.count,
        })
    }
}
