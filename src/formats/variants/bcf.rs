//! The records of a BCF 2 file. Genotypes are passed over by their length.

use super::allele::{Field, Info};
use super::batch::{Batch, Halt, Rules, Site};
use super::header::Header;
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

/// A typed vector.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub(super) kind: u8,
    pub(super) count: usize,
    pub(super) bytes: &'a [u8],
}

impl<'a> Value<'a> {
    pub(super) const MISSING: u8 = 0;
    pub(super) const INT8: u8 = 1;
    const INT16: u8 = 2;
    pub(super) const INT32: u8 = 3;
    const FLOAT: u8 = 5;
    pub(super) const TEXT: u8 = 7;
    /// The lowest values of each integer type mean "missing", "no more" and the like.
    const RESERVED: i32 = 8;

    #[inline(always)]
    pub(super) fn take(rest: &mut &'a [u8]) -> Option<Self> {
        let (kind, count) = Self::take_descriptor(rest)?;
        Self::take_items(rest, kind, count)
    }

    /// Takes one vector for each of the samples, all under one descriptor.
    pub(super) fn take_for(
        rest: &mut &'a [u8],
        samples: usize,
    ) -> Option<impl Fn(usize) -> Self + use<'a>> {
        let (kind, count) = Self::take_descriptor(rest)?;
        let all = Self::take_items(rest, kind, count.checked_mul(samples)?)?;
        let (count, length) = (all.count.checked_div(samples)?, all.bytes.len() / samples);
        Some(move |sample| Self { kind, count, bytes: &all.bytes[sample * length..][..length] })
    }

    #[inline(always)]
    fn take_descriptor(rest: &mut &'a [u8]) -> Option<(u8, usize)> {
        let descriptor = *rest.split_off_first()?;
        let count = match descriptor >> 4 {
            15 => {
                let kind = *rest.split_off_first()? & 15;
                Self::take_items(rest, kind, 1)?.number(0).filter(|&count| count >= 0.0)? as usize
            }
            count => count.into(),
        };
        Some((descriptor & 15, count))
    }

    #[inline(always)]
    fn take_items(rest: &mut &'a [u8], kind: u8, count: usize) -> Option<Self> {
        let width = match kind {
            Self::MISSING => 0,
            Self::INT8 | Self::TEXT => 1,
            Self::INT16 => 2,
            Self::INT32 | Self::FLOAT => 4,
            _ => return None,
        };
        let bytes = rest.split_off(..count.checked_mul(width)?)?;
        Some(Self { kind, count: if width == 0 { 0 } else { count }, bytes })
    }

    /// The characters without their padding; `.` if there are none.
    #[inline(always)]
    pub(super) fn text(mut self) -> &'a [u8] {
        while let [text @ .., 0] = self.bytes {
            self.bytes = text;
        }
        if self.bytes.is_empty() { b"." } else { self.bytes }
    }

    pub(super) fn number(self, index: usize) -> Option<f64> {
        let (number, least): (i32, i32) = match self.kind {
            Self::INT8 => ((*self.bytes.get(index)? as i8).into(), i8::MIN.into()),
            Self::INT16 => {
                (i16::from_le_bytes(*self.bytes.as_chunks().0.get(index)?).into(), i16::MIN.into())
            }
            Self::INT32 => (i32::from_le_bytes(*self.bytes.as_chunks().0.get(index)?), i32::MIN),
            Self::FLOAT => {
                let number = f32::from_le_bytes(*self.bytes.as_chunks().0.get(index)?);
                return number.is_finite().then_some(number.into());
            }
            // A field that the source never declared is stored as text.
            _ => {
                let item = self.text().split(|&byte| byte == b',').nth(index)?;
                return str::from_utf8(item).ok()?.parse().ok().filter(|n: &f64| n.is_finite());
            }
        };
        (number >= least + Self::RESERVED).then_some(number.into())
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
