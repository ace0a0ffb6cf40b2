//! The little that matters in the header of a VCF or BCF file. Sloppy lines are passed over.

use std::collections::HashMap;

use super::allele::Field;
use crate::{Result, memory};

/// The columns from CHROM to INFO.
pub(super) const FIXED_COLUMNS: usize = 8;

#[derive(Default)]
pub(in crate::formats) struct Header {
    /// The columns of the `#CHROM` line; 0 without one.
    pub(super) columns: usize,
    /// That line, if it was asked for.
    pub(super) column_names: Option<Vec<u8>>,
    /// The contigs' names, by the numbers that BCF records use.
    pub(super) contigs: HashMap<usize, Vec<u8>>,
    /// The lengths that contigs are said to have.
    pub(in crate::formats) lengths: HashMap<String, usize>,
    /// The numbers that BCF records use for [`Field::IDS`].
    pub(super) keys: [Option<usize>; Field::IDS.len()],
    /// The numbers of the FILTER, INFO and FORMAT IDs, but for PASS, which is 0.
    pub(super) ids: HashMap<Vec<u8>, usize>,
    declares_info: bool,
    declares_deletions: bool,
}

impl Header {
    /// An empty header that will keep the names of the columns.
    pub(super) fn with_names() -> Self {
        Self { column_names: Some(Vec::new()), ..Self::default() }
    }

    /// The columns that each record must have, if there are samples. Only their count shows that
    /// a line was cut, or joined to another.
    pub(super) fn exact_columns(&self) -> Option<usize> {
        (self.columns > FIXED_COLUMNS + 1).then_some(self.columns)
    }

    /// Whether the header shows that no record reaches past its REF. Indexes do not agree on
    /// how far a symbolic deletion reaches, so only then can one be asked what covers a place.
    pub(super) fn rules_out_deletions(&self) -> bool {
        let [end, length, ..] = self.keys;
        self.declares_info && !self.declares_deletions && end.is_none() && length.is_none()
    }

    pub(super) fn push_line(&mut self, line: &[u8]) -> Result<()> {
        let line = line.trim_ascii();
        if line.starts_with(b"#CHROM") {
            self.columns = line.split(|&byte| byte == b'\t').count();
            if let Some(names) = &mut self.column_names {
                *names = memory::copied(line)?;
            }
        }
        let Some((kind, body)) = line.strip_prefix(b"##").and_then(split_pair) else {
            return Ok(());
        };
        let Some(id) = attribute(body, b"ID") else { return Ok(()) };
        let number = |key| str::from_utf8(attribute(body, key)?).ok()?.parse::<usize>().ok();
        match kind {
            b"contig" => {
                self.contigs.try_reserve(1)?;
                self.contigs
                    .insert(number(b"IDX").unwrap_or(self.contigs.len()), memory::copied(id)?);
                self.lengths.try_reserve(1)?;
                if let Some(length) = number(b"length") {
                    self.lengths.insert(memory::string(id)?, length);
                }
            }
            b"INFO" | b"FILTER" | b"FORMAT" if id != b"PASS" => {
                let next = number(b"IDX").unwrap_or(self.ids.len() + 1);
                self.ids.try_reserve(1)?;
                let key = *self.ids.entry(memory::copied(id)?).or_insert(next);
                if kind == b"INFO" {
                    self.declares_info = true;
                    if let Some(field) = Field::IDS.iter().position(|&known| known == id) {
                        self.keys[field] = Some(key);
                    }
                }
            }
            b"ALT" => self.declares_deletions |= id.starts_with(b"DEL") || id == b"CN0",
            _ => {}
        }
        Ok(())
    }
}

/// `KEY=VALUE`, split.
pub(super) fn split_pair(pair: &[u8]) -> Option<(&[u8], &[u8])> {
    let equals = pair.iter().position(|&byte| byte == b'=')?;
    Some((&pair[..equals], &pair[equals + 1..]))
}

/// The value of `key` in `<KEY=VALUE,KEY="VALUE",...>`.
fn attribute<'a>(body: &'a [u8], key: &[u8]) -> Option<&'a [u8]> {
    let body = body.strip_prefix(b"<")?;
    let (mut is_quoted, mut is_escaped) = (false, false);
    let pairs = body.strip_suffix(b">").unwrap_or(body).split(|&byte| {
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        byte == b',' && !is_quoted
    });
    pairs
        .filter_map(split_pair)
        .find(|pair| pair.0.trim_ascii() == key)
        .map(|pair| pair.1.trim_ascii())
}
