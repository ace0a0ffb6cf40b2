//! The trace through a graph.

use super::{Backward, Frontier, Trails, Way};
use crate::Result;
use crate::memory::{self, TryGrow};
use crate::pattern::PatternSet;
use crate::text::{Graph, Step};

/// A walk, and the letter of its first step at which a hit starts.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct GraphPath {
    pub(crate) steps: Vec<Step>,
    pub(crate) skipped: usize,
    pub(crate) mismatches: u32,
}

#[derive(Default)]
pub(crate) struct GraphTracer(Frontier<(Step, usize)>);

impl GraphTracer {
    /// Reports, for each first letter, the query's best walk to the `last` letter: the one with
    /// the fewest mismatches, and then the fewest steps.
    pub(crate) fn trace(
        &mut self,
        mut graph: &Graph,
        set: &PatternSet,
        query: u32,
        last: (Step, usize),
        mut report: impl FnMut(GraphPath) -> Result<()>,
    ) -> Result<()> {
        let frontier = &mut self.0;
        frontier.clear();
        let way = frontier.trails.prepend(last.0.index(), Way::EMPTY)?;
        frontier.letters.try_push((last, way))?;
        frontier.trace(&mut graph, set, query)?;
        frontier.letters.iter().try_for_each(|&((_, skipped), way)| {
            let steps = memory::collected(frontier.trails.steps(way).map(Step::from_index))?;
            report(GraphPath { steps, skipped, mismatches: way.mismatches })
        })
    }
}

impl Backward for &Graph {
    type Letter = (Step, usize);

    #[inline]
    fn read(&self, (step, offset): (Step, usize)) -> u8 {
        self.letter(step, offset)
    }

    #[inline]
    fn step_back(
        &mut self,
        frontier: &[(Self::Letter, Way)],
        trails: &mut Trails,
        before: &mut Vec<(Self::Letter, Way)>,
    ) -> Result<()> {
        for &((step, offset), way) in frontier {
            if offset > 0 {
                before.try_push(((step, offset - 1), way))?;
                continue;
            }
            for earlier in self.predecessors(step) {
                let last = (earlier, self.length(earlier) - 1);
                before.try_push((last, trails.prepend(earlier.index(), way)?))?;
            }
        }
        Ok(())
    }
}
