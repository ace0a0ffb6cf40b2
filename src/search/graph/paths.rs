//! Which of a graph's own paths spell a hit.

use crate::Result;
use crate::memory::{self, TryGrow};
use crate::pattern::PatternSet;
use crate::search::trace::GraphPath;
use crate::text::{Graph, PathPosition, Step};

/// The places where paths pass the nodes that hold the last letter of some hit.
pub(super) struct Visits(Vec<Visit>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Visit {
    node: usize,
    path: usize,
    index: usize,
    /// Where the node's letters begin on the path.
    position: usize,
}

impl Visits {
    pub(super) fn new(graph: &Graph, nodes: impl Iterator<Item = usize>) -> Result<Self> {
        let mut wanted = memory::filled(false, graph.node_count())?;
        nodes.for_each(|node| wanted[node] = true);
        let mut visits = Vec::new();
        for (path, line) in graph.paths.iter().enumerate() {
            let mut position = line.offset;
            for (index, &step) in line.steps.iter().enumerate() {
                if wanted[step.node()] {
                    visits.try_push(Visit { node: step.node(), path, index, position })?;
                }
                position += graph.length(step);
            }
        }
        visits.sort_unstable();
        Ok(Self(visits))
    }

    /// Reports each distinct walk to the `last` letter on which a path spells the query.
    pub(super) fn trace(
        &self,
        graph: &Graph,
        set: &PatternSet,
        query: u32,
        last: (Step, usize),
        mut report: impl FnMut(GraphPath, Vec<PathPosition>) -> Result<()>,
    ) -> Result<()> {
        let (step, offset) = last;
        let first = self.0.partition_point(|visit| visit.node < step.node());
        let mut spelled = Vec::new();
        for visit in self.0[first..].iter().take_while(|visit| visit.node == step.node()) {
            let steps = &graph.paths[visit.path].steps;
            let is_reverse = steps[visit.index] != step;
            let walk = if is_reverse {
                follow(graph, set, query, offset, steps[visit.index..].iter().map(|s| s.flipped()))?
            } else {
                follow(graph, set, query, offset, steps[..=visit.index].iter().rev().copied())?
            };
            if let Some(walk) = walk {
                let start = match is_reverse {
                    true => visit.position + graph.length(step) - 1 - offset,
                    false => visit.position + offset + 1 - set.letters(query).len(),
                };
                spelled.try_push((walk, PathPosition { path: visit.path, start, is_reverse }))?;
            }
        }
        spelled.sort_unstable();
        let mut spelled = spelled.into_iter().peekable();
        while let Some((walk, position)) = spelled.next() {
            let mut positions = memory::collected([position])?;
            while let Some((_, position)) = spelled.next_if(|(other, _)| *other == walk) {
                positions.try_push(position)?;
            }
            report(walk, positions)?;
        }
        Ok(())
    }
}

/// Reads the query backwards from letter `offset` of the first of `backwards`, if it matches.
fn follow(
    graph: &Graph,
    set: &PatternSet,
    query: u32,
    offset: usize,
    backwards: impl Iterator<Item = Step>,
) -> Result<Option<GraphPath>> {
    let mut path = GraphPath { steps: Vec::new(), skipped: 0, mismatches: 0 };
    let mut unread = set.letters(query).len();
    for step in backwards {
        let end = if path.steps.is_empty() { offset + 1 } else { graph.length(step) };
        path.steps.try_push(step)?;
        path.skipped = end.saturating_sub(unread);
        for offset in (path.skipped..end).rev() {
            unread -= 1;
            match set.meet(query, unread, graph.letter(step, offset), path.mismatches) {
                Some(mismatches) => path.mismatches = mismatches,
                None => return Ok(None),
            }
        }
        if unread == 0 {
            path.steps.reverse();
            return Ok(Some(path));
        }
    }
    Ok(None)
}
