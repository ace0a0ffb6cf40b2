//! An order of a graph's steps in which only the links that close cycles lead backwards.

use crate::Result;
use crate::memory::{self, TryGrow};
use crate::text::{Graph, Step};

const UNSEEN: u32 = u32::MAX;

pub(super) struct Order {
    pub(super) steps: Vec<Step>,
    ranks: Vec<u32>,
}

impl Order {
    /// Reverse postorder. The stack is explicit, as a chromosome is one long chain.
    pub(super) fn new(graph: &Graph) -> Result<Self> {
        let mut steps = memory::with_capacity(graph.step_count())?;
        // While a step is on the stack, its entry counts the successors that it has tried.
        let mut ranks = memory::filled(UNSEEN, graph.step_count())?;
        let mut stack = Vec::new();
        for root in (0..graph.step_count()).map(Step::from_index) {
            let mut next = Some(root);
            loop {
                match next {
                    Some(step) if ranks[step.index()] == UNSEEN => {
                        ranks[step.index()] = 0;
                        stack.try_push(step)?;
                    }
                    Some(_) => {}
                    None => steps.extend(stack.pop()),
                }
                let Some(&top) = stack.last() else { break };
                next = graph.successors(top).get(ranks[top.index()] as usize).copied();
                ranks[top.index()] += u32::from(next.is_some());
            }
        }
        steps.reverse();
        (0..).zip(&steps).for_each(|(rank, step)| ranks[step.index()] = rank);
        Ok(Self { steps, ranks })
    }

    #[inline]
    pub(super) fn rank(&self, step: Step) -> usize {
        self.ranks[step.index()] as usize
    }
}
