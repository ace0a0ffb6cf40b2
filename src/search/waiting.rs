//! States that have forked off and not yet rejoined.

use std::{cmp::Ordering, collections::BinaryHeap};

use crate::Result;

/// Each state waits for a point in the order of a walk. The nearest comes out first.
pub(super) struct Waiting<State>(BinaryHeap<Fork<State>>);

struct Fork<State> {
    end: usize,
    state: State,
}

impl<State> Waiting<State> {
    pub(super) fn new() -> Self {
        Self(BinaryHeap::new())
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    pub(super) fn next_end(&self) -> usize {
        self.0.peek().map_or(usize::MAX, |fork| fork.end)
    }

    #[inline(always)]
    pub(super) fn pop_at(&mut self, position: usize) -> Option<State> {
        if self.next_end() == position { self.0.pop().map(|fork| fork.state) } else { None }
    }

    pub(super) fn push(&mut self, end: usize, state: State) -> Result<()> {
        self.0.try_reserve(1)?;
        self.0.push(Fork { end, state });
        Ok(())
    }
}

impl<State> Ord for Fork<State> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.end.cmp(&self.end)
    }
}

impl<State> PartialOrd for Fork<State> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<State> PartialEq for Fork<State> {
    fn eq(&self, other: &Self) -> bool {
        self.end == other.end
    }
}

impl<State> Eq for Fork<State> {}
