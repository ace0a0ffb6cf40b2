//! The search of a graph: one row for each pattern, first letter and last letter.

mod order;
mod paths;
mod sweep;

use std::ops::{ControlFlow, Range};

use super::automaton::{End, Scratch, keep_fewest};
use super::trace::{GraphPath, GraphTracer};
use super::{Searcher, Sink};
use crate::memory::TryGrow;
use crate::pattern::Strand;
use crate::text::{Graph, Hit, PathPosition, Place};
use crate::{Result, parallel};
use order::Order;
use paths::Visits;
use sweep::Sweep;

const STEPS_PER_JOB: usize = if cfg!(any(test, fuzzing)) { 7 } else { 1 << 15 };
const ENDS_PER_JOB: usize = 1 << 8;

/// A graph that is ready to search. If it has paths, only what they spell counts.
pub(crate) struct OrderedGraph {
    graph: Graph,
    order: Order,
}

struct Row {
    query: u32,
    walk: GraphPath,
    paths: Vec<PathPosition>,
}

impl OrderedGraph {
    pub(crate) fn new(graph: Graph) -> Result<Self> {
        Ok(Self { order: Order::new(&graph)?, graph })
    }

    /// Rows come by their last letter, in the order of the file's nodes.
    pub(crate) fn search(
        &self,
        searcher: &Searcher,
        threads: usize,
        sink: &mut Sink<'_>,
    ) -> Result<ControlFlow<()>> {
        let forward_only = searcher.set().options().forward_only;
        // The other strand is found by walking the nodes in reverse.
        let searcher = searcher.forward()?;
        let (graph, set) = (&self.graph, searcher.set());
        let ends = self.find_ends(searcher, threads)?;
        let last_letter = |end: &End| graph.locate(end.position - 1);
        let visits = match graph.paths.is_empty() {
            true => None,
            false => Some(Visits::new(graph, ends.iter().map(|end| last_letter(end).0.node()))?),
        };
        let trace = |(batch, tracer, rows): &mut (&[End], GraphTracer, Vec<Row>)| {
            for end in *batch {
                let (query, last) = (end.query, last_letter(end));
                let mut keep = |walk: GraphPath, paths| {
                    let is_other_strand = walk.steps[0].is_reverse() && last.0.is_reverse();
                    if forward_only && is_other_strand {
                        Ok(())
                    } else {
                        rows.try_push(Row { query, walk, paths })
                    }
                };
                match &visits {
                    Some(visits) => visits.trace(graph, set, query, last, keep)?,
                    None => tracer.trace(graph, set, query, last, |walk| keep(walk, Vec::new()))?,
                }
            }
            Ok(())
        };
        let mut emit = |Row { query, walk, paths }| {
            let span = walk.skipped..walk.skipped + set.letters(query).len();
            let place = Place::Graph { graph, steps: &walk.steps, span, paths: &paths };
            let (pattern, mismatches) = (query as usize, walk.mismatches);
            sink(&Hit { pattern, strand: Strand::Forward, mismatches, place, carriers: None })
        };
        let mut batches = ends.chunks(ENDS_PER_JOB);
        parallel::in_order(
            threads,
            |job: &mut (_, _, _)| Ok(batches.next().map(|batch| job.0 = batch).is_some()),
            trace,
            |job| Ok(job.2.drain(..).try_for_each(&mut emit)),
        )
    }

    fn find_ends(&self, searcher: &Searcher, threads: usize) -> Result<Vec<End>> {
        let Self { graph, order } = self;
        let count = order.steps.len();
        let mut unread =
            (0..count).step_by(STEPS_PER_JOB).map(|first| first..count.min(first + STEPS_PER_JOB));
        let mut all = Vec::new();
        let _ = parallel::in_order(
            threads,
            |job: &mut (Range<usize>, Scratch, Vec<End>)| {
                Ok(unread.next().map(|ranks| job.0 = ranks).is_some())
            },
            |(ranks, scratch, ends)| {
                ends.clear();
                searcher
                    .runner(scratch)
                    .pass(&Sweep { graph, order, ranks: ranks.clone() }, ends)
                    .map(drop)
            },
            |(_, _, ends)| all.try_extend(ends).map(ControlFlow::Continue),
        )?;
        keep_fewest(&mut all);
        Ok(all)
    }
}
