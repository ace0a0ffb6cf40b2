//! Takes an automaton through a graph, merging states where walks join.

use std::ops::Range;

use super::order::Order;
use crate::Result;
use crate::memory::TryGrow;
use crate::pattern::dna;
use crate::search::automaton::{End, Letters, Pass, Stepper};
use crate::search::waiting::Waiting;
use crate::text::Graph;

/// Reports the occurrences that start in the steps with these ranks, at the positions of
/// [`Graph::first_position`].
///
/// Steps are visited in order, and a state that a link sends backwards waits for another round.
/// Prefixes start in the first round only and grow at every step, so the rounds end.
pub(super) struct Sweep<'a> {
    pub(super) graph: &'a Graph,
    pub(super) order: &'a Order,
    pub(super) ranks: Range<usize>,
}

impl Pass for Sweep<'_> {
    // Following the links costs more than reading the letters.
    const MOST_REPEATS: usize = 2;

    fn run<S: Stepper>(&self, stepper: &mut S, ends: &mut Vec<End>) -> Result<S::State> {
        let (graph, order, mut starts) = (self.graph, self.order, self.ranks.clone());
        let round = order.steps.len();
        let mut waiting = Waiting::new();
        let mut reversed = Vec::new();
        loop {
            let starting = starts.next();
            let time = starting.unwrap_or(waiting.next_end());
            if time == usize::MAX {
                return Ok(S::State::default());
            }
            let mut state = waiting.pop_at(time).unwrap_or_default();
            while let Some(arrived) = waiting.pop_at(time) {
                stepper.merge(&mut state, &arrived)?;
                stepper.recycle(arrived);
            }
            let rank = if time < round { time } else { time % round };
            let step = order.steps[rank];
            let mut letters = graph.sequence(step.node());
            if step.is_reverse() {
                reversed.clear();
                reversed.try_extend(letters)?;
                reversed.reverse();
                reversed.iter_mut().for_each(|letter| *letter = dna::opposite(*letter));
                letters = &reversed;
            }
            stepper.advance(
                &mut state,
                Letters::alone(letters),
                starting.is_some(),
                graph.first_position(step),
                ends,
            )?;
            if !S::is_idle(&state) {
                for &next in graph.successors(step) {
                    let next = order.rank(next);
                    let copy =
                        stepper.branch(&state, [Letters::default()].into_iter(), false, 0, ends)?;
                    waiting.push(time - rank + next + if next > rank { 0 } else { round }, copy)?;
                }
            }
            stepper.recycle(state);
        }
    }
}
