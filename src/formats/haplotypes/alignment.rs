//! The rows of an alignment as the haplotypes of its ED text.

use std::collections::HashMap;
use std::ops::Range;

use super::Selection;
use crate::formats::alignment::{Alignment, GAP};
use crate::memory::{self, TryGrow};
use crate::text::{EdText, Genotypes, Record, RecordKey, RecordReader};
use crate::{Result, limits};

pub(crate) struct AlignmentGenotypes {
    alignment: Alignment,
    /// The rows that were asked for.
    rows: Vec<usize>,
    names: Vec<String>,
    ploidy: Vec<u16>,
    /// The first edit and the columns of each segment that has edits.
    sets: Vec<(usize, Range<usize>)>,
}

impl AlignmentGenotypes {
    /// `text` is the alignment's own.
    pub(crate) fn new(
        alignment: Alignment,
        text: &EdText,
        mut selection: Selection<'_>,
    ) -> Result<Self> {
        limits::check(
            alignment.rows().len(),
            limits::SAMPLES,
            format_args!("rows in {}", text.name()),
        )?;
        let (mut rows, mut names, mut sets) = (Vec::new(), Vec::new(), Vec::new());
        for (row, (name, _)) in alignment.rows().enumerate().filter(|row| selection.takes(row.1.0))
        {
            rows.try_push(row)?;
            names.try_push(memory::string(name)?)?;
        }
        selection.finish(text.name(), "row")?;
        let mut first_edit = 0;
        for index in 0..text.segment_count() {
            let edits = text.segment(index).count() - 1;
            if let Some(columns) = text.columns(index).filter(|_| edits > 0) {
                sets.try_push((first_edit, columns))?;
            }
            first_edit += edits;
        }
        Ok(Self { alignment, ploidy: memory::filled(1, rows.len())?, rows, names, sets })
    }

    /// Numbers the strings as the text does: the first that has letters, then the others in the
    /// order of their first rows.
    fn record(&self, key: RecordKey) -> Result<Record> {
        let columns = &self.sets[self.sets.partition_point(|set| (set.0 as u64) < key.record)].1;
        let (mut known, mut alleles) = (HashMap::<Vec<u8>, u32>::new(), Vec::new());
        let (mut string, mut edits, mut has_backbone) =
            (memory::with_capacity(columns.len())?, 0, false);
        for (_, row) in self.alignment.rows() {
            string.clear();
            string.extend(row[columns.clone()].iter().filter(|&&letter| letter != GAP));
            if !known.contains_key(&string) {
                let is_edit = string.is_empty() || std::mem::replace(&mut has_backbone, true);
                edits += u32::from(is_edit);
                known.try_reserve(1)?;
                known.insert(memory::copied(&string)?, if is_edit { edits } else { 0 });
            }
            alleles.try_push(known[&string])?;
        }
        Record::haploid(self.rows.iter().map(|&row| alleles[row]))
    }
}

impl Genotypes for AlignmentGenotypes {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn ploidy(&self) -> &[u16] {
        &self.ploidy
    }

    fn reader(&self) -> Box<RecordReader<'_>> {
        Box::new(|key| self.record(key))
    }
}
