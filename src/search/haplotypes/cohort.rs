//! Which haplotypes have an edit, worked out from the records that a search asks for.

use std::rc::Rc;

use super::cache::Cache;
use super::overlaps::Overlaps;
use crate::Result;
use crate::memory::TryGrow;
use crate::text::{Contig, Copies, EditedSequence, Genotypes, Record, RecordKey, RecordReader};

/// What one generation of each cache may keep from earlier hits. Tests should see things dropped.
const CACHE_BYTES: usize = if cfg!(any(test, fuzzing)) { 1 << 10 } else { 2 << 20 };

/// One search's view of the genotypes.
pub(crate) struct Cohort<'a> {
    pub(super) names: &'a [String],
    /// The copies that exist where no record says otherwise.
    pub(super) usual: Copies,
    read: Box<RecordReader<'a>>,
    records: Cache<RecordKey, Record>,
    /// By the edits of the current text.
    holders: Cache<usize, Holders>,
}

/// The haplotypes that call an edit, and have no earlier edit that clashes with it.
pub(super) struct Holders {
    /// Includes all that do under some phasing.
    pub(super) maybe: Copies,
    /// These do under every phasing.
    pub(super) surely: Copies,
    /// The copies that its record speaks of, kept here as the record is far larger.
    pub(super) stated: Option<Copies>,
}

/// A text whose edits lead to records.
#[derive(Clone, Copy)]
pub(super) struct Sites<'a> {
    pub(super) text: &'a EditedSequence,
    pub(super) overlaps: &'a Overlaps,
    /// None for an ED text, where each sample has one string of each segment.
    pub(super) contig: Option<&'a Contig>,
}

impl Sites<'_> {
    /// An edit's record and allele.
    pub(super) fn locate(&self, edit: usize) -> (RecordKey, u32) {
        if let Some(contig) = self.contig {
            return RecordKey::of_edit(contig, edit);
        }
        let first = self.text.first_edit_from(self.text.edits[edit].start);
        (RecordKey::of_segment(first), (edit - first) as u32 + 1)
    }

    /// The edits that keep a haplotype which has them from having this one.
    pub(super) fn rivals(&self, edit: usize) -> Result<Vec<usize>> {
        if self.contig.is_some() { self.overlaps.rivals(self.text, edit) } else { Ok(Vec::new()) }
    }
}

impl<'a> Cohort<'a> {
    pub(crate) fn new(genotypes: &'a dyn Genotypes) -> Result<Self> {
        let names = genotypes.names();
        Ok(Self {
            names,
            usual: Copies::first(genotypes.ploidy())?,
            read: genotypes.reader(),
            records: Cache::new(CACHE_BYTES),
            holders: Cache::new(CACHE_BYTES),
        })
    }

    pub(super) fn start_text(&mut self) {
        self.holders.clear();
    }

    /// All the paths to one end need the same edits, so those are dropped only between ends.
    pub(super) fn start_end(&mut self) {
        self.records.trim();
        self.holders.trim();
    }

    pub(super) fn record(&mut self, key: RecordKey) -> Result<Rc<Record>> {
        if let Some(known) = self.records.get(key)? {
            return Ok(known);
        }
        let record = (self.read)(key)?;
        let bytes = record.bytes();
        self.records.insert(key, Rc::new(record), bytes)
    }

    pub(super) fn holders(&mut self, sites: Sites<'_>, edit: usize) -> Result<Rc<Holders>> {
        if let Some(known) = self.holders.get(edit)? {
            return Ok(known);
        }
        // Rivals have rivals, in a chain that may be too long for the call stack.
        let mut postponed = Vec::new();
        let (mut edit, mut holders, mut rivals) = self.callers(sites, edit)?;
        loop {
            if let Some(&rival) = rivals.last().filter(|_| !holders.maybe.is_empty()) {
                if let Some(earlier) = self.holders.get(rival)? {
                    holders.maybe.remove(&earlier.surely)?;
                    holders.surely.remove(&earlier.maybe)?;
                    rivals.pop();
                } else {
                    postponed.try_push((edit, holders, rivals))?;
                    (edit, holders, rivals) = self.callers(sites, rival)?;
                }
                continue;
            }
            let bytes = holders.maybe.bytes()
                + holders.surely.bytes()
                + holders.stated.as_ref().map_or(0, Copies::bytes);
            let settled = self.holders.insert(edit, Rc::new(holders), bytes)?;
            match postponed.pop() {
                Some(later) => (edit, holders, rivals) = later,
                None => return Ok(settled),
            }
        }
    }

    /// An edit's holders before its rivals are heard, and those.
    fn callers(&mut self, sites: Sites<'_>, edit: usize) -> Result<(usize, Holders, Vec<usize>)> {
        let (key, wanted) = sites.locate(edit);
        let mut maybe = Copies::none(self.names.len())?;
        let mut surely = maybe.try_clone()?;
        self.records.trim();
        let record = self.record(key)?;
        for call in record.calls() {
            for (copy, _) in (0..).zip(call.alleles).filter(|(_, allele)| allele.index == wanted) {
                match call.is_firm() {
                    true => surely.insert(call.sample, copy)?,
                    false => maybe.insert_sample(call.sample),
                }
            }
        }
        maybe.add(&surely)?;
        let stated = record.ploidy.as_ref().map(|ploidy| ploidy.stated.try_clone()).transpose()?;
        Ok((edit, Holders { maybe, surely, stated }, sites.rivals(edit)?))
    }
}
