//! The carried hits of a reference with variants: one row for each path.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use super::cohort::{Cohort, Sites};
use super::for_each_position;
use super::overlaps::Overlaps;
use super::phasing::Question;
use super::walk::{Group, Met, Walk};
use crate::Result;
use crate::memory::TryGrow;
use crate::pattern::Alphabet;
use crate::search::trace::SequencePath;
use crate::search::{Blocks, Searcher, Sink};
use crate::text::{Carriers, Contig, Copies, Hit, Place, RecordKey, Region};

/// A contig that is ready to be searched for what its samples carry.
pub(crate) struct CarriedContig {
    blocks: Blocks<Contig>,
    overlaps: Overlaps,
    /// The edits of each file that has some.
    by_file: Vec<Vec<usize>>,
}

struct Row {
    query: u32,
    path: SequencePath,
    sequence: Vec<u8>,
    sure: Copies,
    unsure: Option<Copies>,
    is_everyone: bool,
}

impl CarriedContig {
    pub(crate) fn new(blocks: Blocks<Contig>, alphabet: Alphabet) -> Result<Self> {
        let contig = &blocks.text;
        let mut by_file: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, edit) in contig.sequence.edits.iter().enumerate() {
            by_file.entry(contig.run(edit).map(|run| run.file)).or_default().try_push(index)?;
        }
        let overlaps = Overlaps::new(&contig.sequence, alphabet)?;
        Ok(Self { blocks, overlaps, by_file: by_file.into_values().collect() })
    }

    pub(crate) fn into_contig(self) -> Contig {
        self.blocks.text
    }

    /// Gives the rows whose end is in `region`, by end, then start.
    pub(crate) fn search(
        &self,
        searcher: &Searcher,
        cohort: &mut Cohort<'_>,
        region: Option<&Region>,
        threads: usize,
        sink: &mut Sink<'_>,
    ) -> Result<ControlFlow<()>> {
        let (contig, set, names) = (&self.blocks.text, searcher.set(), cohort.names);
        let (mut walk, mut rows) = (Walk::new(cohort, self.sites(), set)?, Vec::new());
        for_each_position(searcher, &self.blocks, threads, |end, found| {
            if region.is_some_and(|region| !region.contains(contig.offset + end)) {
                return Ok(ControlFlow::Continue(()));
            }
            for query in found.iter().map(|found| found.query) {
                walk.paths(query, end, |cohort, path, trail, group| {
                    let (sure, unsure, is_everyone) = self.carriers(cohort, end, trail, group)?;
                    if sure.is_empty() && unsure.is_none() {
                        return Ok(());
                    }
                    let mut sequence = Vec::new();
                    path.spell(&contig.sequence, set.letters(query).len(), &mut sequence)?;
                    let alphabet = set.options().alphabet;
                    sequence.iter_mut().for_each(|letter| *letter = alphabet.shown(*letter));
                    rows.try_push(Row { query, path, sequence, sure, unsure, is_everyone })
                })?;
            }
            rows.sort_unstable_by(|a, b| (a.key(), a.path.skipped).cmp(&(b.key(), b.path.skipped)));
            // A query can lie twice within the same edits.
            rows.dedup_by(|a, b| a.key() == b.key());
            Ok(rows.drain(..).try_for_each(|row| {
                let Row { query, path, sequence, sure, unsure, is_everyone } = &row;
                let (pattern, strand) = set.pattern_and_strand(*query);
                let span = contig.offset + path.start..contig.offset + end;
                let (edits, skipped) = (&path.edits, path.skipped);
                let place = Place::Reference { contig, span, sequence, edits, skipped };
                let (unsure, is_everyone) = (unsure.as_ref(), *is_everyone);
                let carriers =
                    Some(Carriers { names, sure, unsure, is_everyone, has_copies: true });
                sink(&Hit { pattern, strand, mismatches: path.mismatches, place, carriers })
            }))
        })
    }

    fn sites(&self) -> Sites<'_> {
        let contig = &self.blocks.text;
        Sites { text: &contig.sequence, overlaps: &self.overlaps, contig: Some(contig) }
    }

    /// The sure copies, the unsure samples if there are any, and whether the former are all.
    fn carriers(
        &self,
        cohort: &mut Cohort<'_>,
        end: usize,
        trail: &[Met],
        group: &Group,
    ) -> Result<(Copies, Option<Copies>, bool)> {
        let ploidy = self.ploidy(cohort, end, trail)?;
        let (mut sure, mut unsure) = (ploidy.try_clone()?, None);
        sure.keep(&group.copies)?;
        if group.doubtful.meets(&group.copies) {
            sure.remove(&group.doubtful)?;
            let mut open = Copies::none(cohort.names.len())?;
            Question::new(cohort, self.sites(), trail, group)?
                .settle(&ploidy, &mut sure, &mut open)?;
            unsure = (!open.is_empty()).then_some(open);
        }
        let is_everyone = sure.count() == ploidy.count();
        Ok((sure, unsure, is_everyone))
    }

    /// The copies that exist at a hit: those that the records on its path call, and for the
    /// other samples those of each file's last record before its end, or else its first.
    fn ploidy(&self, cohort: &mut Cohort<'_>, end: usize, trail: &[Met]) -> Result<Copies> {
        if self.by_file.is_empty() {
            return cohort.usual.try_clone();
        }
        let contig = &self.blocks.text;
        let mut copies = Copies::none(cohort.names.len())?;
        for met in trail {
            cohort
                .holders(self.sites(), met.edit())?
                .stated
                .iter()
                .try_for_each(|it| copies.add(it))?;
        }
        let known = copies.whole_samples()?;
        if known.count() == cohort.names.len() {
            return Ok(copies);
        }
        let mut guessed = Copies::none(cohort.names.len())?;
        for edits in &self.by_file {
            let before = edits.partition_point(|&edit| contig.sequence.edits[edit].start < end);
            let nearest = RecordKey::of_edit(contig, edits[before.saturating_sub(1)]).0;
            cohort.record(nearest)?.ploidy.iter().try_for_each(|it| guessed.add(&it.assumed))?;
        }
        guessed.remove(&known)?;
        copies.add(&guessed).map(|()| copies)
    }
}

impl Row {
    fn key(&self) -> (usize, u32, u32, &[usize], &[u8]) {
        (self.path.start, self.query, self.path.mismatches, &self.path.edits, &self.sequence)
    }
}
