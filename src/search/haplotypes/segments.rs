//! The carried hits of an ED text: one row for each segment, pattern, strand and number of
//! mismatches. A carrier is in the row with the fewest that it has.

use std::collections::{BTreeMap, btree_map::Entry};
use std::ops::ControlFlow;

use super::cohort::{Cohort, Sites};
use super::for_each_position;
use super::overlaps::Overlaps;
use super::walk::Walk;
use crate::Result;
use crate::pattern::{Alphabet, PatternSet};
use crate::search::{Blocks, Searcher, Sink};
use crate::text::{Carriers, Copies, EdText, Hit, Place, partition_near};

/// An ED text that is ready to be searched for what its samples carry.
pub(crate) struct CarriedSegments {
    blocks: Blocks<EdText>,
    overlaps: Overlaps,
}

/// The rows of one segment.
#[derive(Default)]
struct Rows {
    segment: usize,
    /// By query and mismatches.
    carriers: BTreeMap<(u32, u32), Copies>,
}

impl CarriedSegments {
    pub(crate) fn new(blocks: Blocks<EdText>, alphabet: Alphabet) -> Result<Self> {
        Ok(Self { overlaps: Overlaps::new(&blocks.text.sequence, alphabet)?, blocks })
    }

    pub(crate) fn search(
        &self,
        searcher: &Searcher,
        cohort: &mut Cohort<'_>,
        threads: usize,
        sink: &mut Sink<'_>,
    ) -> Result<ControlFlow<()>> {
        let (text, set, names) = (&self.blocks.text, searcher.set(), cohort.names);
        let sites = Sites { text: &text.sequence, overlaps: &self.overlaps, contig: None };
        let (mut walk, mut rows) = (Walk::new(cohort, sites, set)?, Rows::default());
        let flow = for_each_position(searcher, &self.blocks, threads, |end, found| {
            let segment = partition_near(&text.segment_ends, rows.segment, |&bound| bound < end);
            if segment != rows.segment && rows.emit(text, set, names, sink)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            rows.segment = segment;
            for query in found.iter().map(|found| found.query) {
                walk.paths(query, end, |cohort, path, _, group| {
                    let mut copies = cohort.usual.try_clone()?;
                    copies.keep(&group.copies)?;
                    match rows.carriers.entry((query, path.mismatches)) {
                        Entry::Occupied(known) => known.into_mut().add(&copies)?,
                        Entry::Vacant(new) => _ = new.insert(copies),
                    }
                    Ok(())
                })?;
            }
            Ok(ControlFlow::Continue(()))
        })?;
        if flow.is_break() { Ok(flow) } else { rows.emit(text, set, names, sink) }
    }
}

impl Rows {
    fn emit(
        &mut self,
        text: &EdText,
        set: &PatternSet,
        names: &[String],
        sink: &mut Sink<'_>,
    ) -> Result<ControlFlow<()>> {
        let mut listed: Option<(u32, Copies)> = None;
        while let Some(((query, mismatches), mut copies)) = self.carriers.pop_first() {
            match &mut listed {
                Some((last, better)) if *last == query => {
                    copies.remove(better)?;
                    better.add(&copies)?;
                }
                _ => listed = Some((query, copies.try_clone()?)),
            }
            let (count, index) = (copies.count(), self.segment);
            let (pattern, strand) = set.pattern_and_strand(query);
            let place = Place::Segment { text: text.name(), index, columns: text.columns(index) };
            let (sure, is_everyone) = (&copies, count == names.len());
            let carriers =
                Some(Carriers { names, sure, unsure: None, is_everyone, has_copies: false });
            if count > 0 && sink(&Hit { pattern, strand, mismatches, place, carriers }).is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
