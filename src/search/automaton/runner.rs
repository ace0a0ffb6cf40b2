//! Steps any [`Automaton`] with the scratch space of one thread.

use std::cmp::Ordering;
use std::mem::{swap, take};

use super::{Automaton, End, Letters, State, Stepper, engines::Streams};
use crate::Result;
use crate::memory::{self, TryGrow};
use crate::pattern::PatternSet;

/// How often a long string is checked for a state that has grown heavy.
const LETTERS_BETWEEN_CHECKS: usize = 4096;

/// Memory that steps reuse. It serves one automaton.
#[derive(Default)]
pub(crate) struct Scratch {
    spare: State,
    branch: State,
    registers: Vec<u64>,
    recycled: Vec<State>,
    streams: Streams,
}

pub(crate) struct Runner<'a> {
    pub(crate) automaton: &'a Automaton,
    pub(crate) set: &'a PatternSet,
    pub(crate) scratch: &'a mut Scratch,
}

impl Runner<'_> {
    #[inline]
    fn read(
        &mut self,
        state: &mut State,
        letters: &[u8],
        start: bool,
        position: usize,
        ends: &mut Vec<End>,
    ) -> Result<()> {
        let Scratch { spare, registers, .. } = self.scratch;
        match self.automaton {
            Automaton::Words(words, _) => {
                words.advance([state, spare, registers], letters, start, position, ends)
            }
            Automaton::Trie(trie) => {
                trie.advance(self.set, [state, spare], letters, start, position, ends)
            }
        }
    }

    /// Adds the state after each string to `merged`.
    #[inline]
    fn read_each<'a>(
        &mut self,
        state: &State,
        strings: impl Iterator<Item = Letters<'a>>,
        start: bool,
        merged: &mut State,
        ends: &mut Vec<End>,
    ) -> Result<()> {
        let mut branch = take(&mut self.scratch.branch);
        for letters in strings {
            branch.clear();
            branch.try_extend(state)?;
            self.advance(&mut branch, letters, start, 0, ends)?;
            self.merge(merged, &branch)?;
        }
        self.scratch.branch = branch;
        Ok(())
    }
}

impl Stepper for Runner<'_> {
    type State = State;

    fn is_idle(state: &State) -> bool {
        state.is_empty()
    }

    #[inline]
    fn merge(&mut self, state: &mut State, other: &State) -> Result<()> {
        let merged = &mut self.scratch.spare;
        match self.automaton {
            Automaton::Words(words, _) => {
                merge_records(state, other, merged, words.record_length(), |a, b| a | b)
            }
            Automaton::Trie(_) => merge_records(state, other, merged, 2, u64::min),
        }
    }

    #[inline]
    fn advance(
        &mut self,
        state: &mut State,
        letters: Letters<'_>,
        start: bool,
        position: usize,
        ends: &mut Vec<End>,
    ) -> Result<()> {
        let letters = letters.get();
        let Automaton::Words(words, Some(engines)) = self.automaton else {
            return self.read(state, letters, start, position, ends);
        };
        let mut may_hand_over = true;
        for done in (0..letters.len()).step_by(LETTERS_BETWEEN_CHECKS) {
            let (rest, position) = (&letters[done..], position + done);
            if may_hand_over && engines.wants(state) {
                if let Some(mut feed) = engines.prepare(
                    self.set,
                    words,
                    &mut self.scratch.streams,
                    &[Letters::alone(rest)],
                )? {
                    return feed.advance(state, start, position, ends);
                }
                may_hand_over = false;
            }
            let piece = &rest[..rest.len().min(LETTERS_BETWEEN_CHECKS)];
            self.read(state, piece, start, position, ends)?;
        }
        Ok(())
    }

    #[inline]
    fn branch<'a>(
        &mut self,
        state: &State,
        strings: impl Iterator<Item = Letters<'a>>,
        start: bool,
        end: usize,
        ends: &mut Vec<End>,
    ) -> Result<State> {
        let mut merged = self.scratch.recycled.pop().unwrap_or_default();
        let before = ends.len();
        match self.automaton {
            Automaton::Words(words, Some(engines)) if engines.wants(state) => {
                let strings = memory::collected(strings)?;
                match engines.prepare(self.set, words, &mut self.scratch.streams, &strings)? {
                    Some(mut feed) => feed.branch(state, start, &mut merged, ends)?,
                    None => self.read_each(state, strings.into_iter(), start, &mut merged, ends)?,
                }
            }
            _ => self.read_each(state, strings, start, &mut merged, ends)?,
        }
        ends[before..].iter_mut().for_each(|found| found.position = end);
        Ok(merged)
    }

    #[inline]
    fn recycle(&mut self, mut state: State) {
        state.clear();
        // With no room to keep it, dropping it is as good.
        let _ = self.scratch.recycled.try_push(state);
    }
}

/// Merges two sorted lists of records into `state`, combining those with the same first word.
#[inline(always)]
fn merge_records(
    state: &mut State,
    other: &State,
    merged: &mut State,
    length: usize,
    combine: impl Fn(u64, u64) -> u64,
) -> Result<()> {
    let same_keys = || (0..state.len()).step_by(length).all(|at| state[at] == other[at]);
    if state.len() == other.len() && same_keys() {
        state.iter_mut().zip(other).for_each(|(own, &other)| *own = combine(*own, other));
        return Ok(());
    }
    merged.clear();
    merged.try_reserve(state.len() + other.len())?;
    let (mut left, mut right) = (&state[..], &other[..]);
    while let (Some(a), Some(b)) = (left.first(), right.first()) {
        let order = a.cmp(b);
        let (a, b) = match order {
            Ordering::Less => (left, left),
            Ordering::Equal => (left, right),
            Ordering::Greater => (right, right),
        };
        merged.extend(a[..length].iter().zip(b).map(|(&a, &b)| combine(a, b)));
        left = &left[if order.is_le() { length } else { 0 }..];
        right = &right[if order.is_ge() { length } else { 0 }..];
    }
    merged.extend_from_slice(left);
    merged.extend_from_slice(right);
    swap(state, merged);
    Ok(())
}
