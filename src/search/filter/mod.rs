//! Filters: they rule out nearly every start, and never one at which a hit begins.

mod judge;
mod keys;
mod layout;
mod plan;
mod planes;
mod probe;
mod seeds;
mod sliced;

use std::ops::Range;

pub(crate) use layout::Layout;

use super::automaton::{Automaton, End};
use crate::memory::{self, TryGrow};
use crate::pattern::PatternSet;
use crate::{Result, VectorLevel};
use judge::{CANDIDATE_NANOSECONDS, Judge};
use plan::Plan;
use probe::Probe;
use seeds::Seeds;
use sliced::Sliced;

/// The letters at the start of a query that filters look at.
const WINDOW: usize = 32;

pub(crate) struct Filter {
    probes: Vec<Probe>,
    sliced: Sliced,
    tables: Vec<Seeds>,
    affordable: f32,
}

/// Memory that sifting reuses.
#[derive(Default)]
pub(crate) struct Scratch {
    rows: Vec<sliced::Row>,
    inquiries: Vec<seeds::Inquiry>,
    doubtful: Vec<usize>,
    starts: Vec<Range<usize>>,
}

impl Filter {
    /// None where the automaton alone is expected to be faster.
    pub(crate) fn new(set: &PatternSet) -> Result<Option<Self>> {
        let allowed = set.options().mismatches;
        if allowed > sliced::MOST_MISMATCHES {
            return Ok(None);
        }
        let probes = memory::collected(set.queries().map(|query| Probe::new(set, query)))?;
        let plan = Plan::new(&probes, allowed)?;
        let (sliced, nanoseconds) = Sliced::new(&probes, &plan.sliced, allowed)?;
        let automaton = Automaton::nanoseconds(set);
        if plan.nanoseconds + nanoseconds > automaton {
            return Ok(None);
        }
        let table =
            |(shape, queries): &(_, Vec<u32>)| Seeds::new(&probes, queries, *shape, allowed);
        let tables = plan.seeded.iter().map(table).collect::<Result<_>>()?;
        let affordable = (automaton / CANDIDATE_NANOSECONDS) as f32;
        Ok(Some(Self { probes, sliced, tables, affordable }))
    }

    #[cfg(test)]
    pub(crate) fn table_count(&self) -> usize {
        self.tables.len()
    }

    /// Adds the occurrences that the layout proves to `ends`, and returns the starts that are
    /// left for the automaton. Where filtering does not pay, it adds nothing and returns None.
    pub(crate) fn sift<'a>(
        &self,
        level: VectorLevel,
        set: &PatternSet,
        layout: &Layout,
        Scratch { rows, inquiries, doubtful, starts }: &'a mut Scratch,
        ends: &mut Vec<End>,
    ) -> Result<Option<&'a [Range<usize>]>> {
        let before = ends.len();
        doubtful.clear();
        starts.clear();
        let Self { probes, sliced: filter, tables, affordable } = self;
        let judge = &mut Judge {
            layout,
            set,
            probes,
            ends,
            doubtful,
            candidates: 0,
            affordable: *affordable,
        };
        let mut pays = !layout.crowded;
        pays = pays && (filter.is_empty() || level.run(sliced::Sift { filter, rows, judge })?);
        for table in tables {
            judge.candidates = 0;
            pays = pays && level.run(seeds::LookUp { table, inquiries, judge })?;
        }
        if !pays {
            ends.truncate(before);
            return Ok(None);
        }
        // A window that runs off the text proves nothing, as a stream's text goes on.
        let last_windows = layout.starts.start + layout.covered.saturating_sub(WINDOW - 1);
        (last_windows..layout.starts.end).try_for_each(|start| doubtful.try_push(start))?;
        doubtful.sort_unstable();
        for &start in &*doubtful {
            match starts.last_mut() {
                Some(last) if start <= last.end => last.end = start + 1,
                _ => starts.try_push(start..start + 1)?,
            }
        }
        Ok(Some(starts))
    }
}
