//! One word of [`Words`](super::Words), kept in registers for a whole pass over a text.
//!
//! Short queries never span two words, so each word that starts queries can run by itself.

use super::jumps::Jumps;
use super::words::Word;
use super::{End, Letters, Stepper};
use crate::Result;
use crate::memory::TryGrow;
use crate::simd::set_bits;

/// The query of an [`End`] which says that a long query has outgrown its first word.
pub(super) const OUTGROWN: u32 = u32::MAX;
/// Long strings are read in stretches, so that jumps resume after one is refused, and a hit is
/// sought in few letters.
const STRETCH: usize = 128;

pub(super) struct Register {
    pub(super) at: usize,
    word: Word,
    /// The last bits of the queries, and of the word if a query goes on.
    watched: u64,
    masks: [u64; 256],
    /// The masks without the last bits of the queries.
    unfinished: [u64; 256],
    jumps: Option<Jumps>,
}

impl Register {
    pub(super) fn new(at: usize, word: Word, masks: [u64; 256], exact_dna: bool) -> Result<Self> {
        let goes_on = word.firsts.count_ones() > word.lasts.count_ones();
        let watched = word.lasts | u64::from(goes_on) << 63;
        let jumps = if exact_dna { Jumps::new(word.firsts, watched, &masks)? } else { None };
        let unfinished = masks.map(|mask| mask & !word.lasts);
        Ok(Self { at, word, watched, masks, unfinished, jumps })
    }
}

/// For each count of mismatches, the prefixes with at most that many.
#[derive(Clone, Copy)]
pub(super) struct Levels<const COUNT: usize>(pub(super) [u64; COUNT]);

impl<const COUNT: usize> Levels<COUNT> {
    #[inline(always)]
    fn add(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(own, other)| *own |= other);
    }
}

impl<const COUNT: usize> Default for Levels<COUNT> {
    fn default() -> Self {
        Self([0; COUNT])
    }
}

pub(super) struct InRegister<'a, const LEVELS: usize> {
    pub(super) register: &'a Register,
    /// Whether an occurrence may be reported at the end of the string that it ends in.
    pub(super) coarse: bool,
}

impl<const LEVELS: usize> InRegister<'_, LEVELS> {
    /// The state after `letters`, with each occurrence reported at `end`.
    #[inline(always)]
    fn read(
        &self,
        mut state: Levels<LEVELS>,
        letters: Letters<'_>,
        start: bool,
        end: usize,
        ends: &mut Vec<End>,
    ) -> Result<Levels<LEVELS>> {
        let Letters { buffer, mut from } = letters;
        while let Some(jumps) = self.jumps_from(&state, start) {
            let to = buffer.len().min(from + jumps.longest());
            let Some(next) = jumps.land(state.0[0], &buffer[..to], to - from) else { break };
            (state.0[0], from) = (next, to);
            if to == buffer.len() {
                return Ok(state);
            }
        }
        let mut seen = Levels::default();
        state = self.step_over(state, &buffer[from..], start, &mut seen);
        self.report(&seen.0, end, ends)?;
        Ok(state)
    }

    /// Adds every state on the way to `seen`, so that the loop needs no test for a hit.
    #[inline(always)]
    fn step_over(
        &self,
        mut state: Levels<LEVELS>,
        letters: &[u8],
        start: bool,
        seen: &mut Levels<LEVELS>,
    ) -> Levels<LEVELS> {
        if LEVELS == 1 && start {
            state.0[0] = self.step_exactly(state.0[0], letters, &mut seen.0[0]);
            return state;
        }
        for &letter in letters {
            self.step(&mut state, letter, start);
            seen.add(state);
        }
        state
    }

    /// Exact steps with starts. With no last bit in the state nothing carries into a first bit,
    /// so one addition both shifts and starts, and a letter waits for two operations, not three.
    #[inline(always)]
    fn step_exactly(&self, mut state: u64, letters: &[u8], seen: &mut u64) -> u64 {
        let Register { word, masks, unfinished, .. } = self.register;
        state &= !word.lasts;
        for letter in letters.iter().map(|&letter| usize::from(letter)) {
            let shifted = (state << 1) + word.firsts;
            *seen |= shifted & masks[letter];
            state = shifted & unfinished[letter];
        }
        state
    }

    #[inline(always)]
    fn step(&self, Levels(levels): &mut Levels<LEVELS>, letter: u8, start: bool) {
        let Register { word, masks, .. } = self.register;
        // Without starts, a query's last bit must not spill into the next query's first.
        let open = if start { u64::MAX } else { !word.firsts };
        let (matching, mut with_one_fewer) = (masks[usize::from(letter)] & open, 0);
        for level in levels {
            let shifted = *level << 1 | word.firsts;
            *level = shifted & matching | with_one_fewer;
            with_one_fewer = shifted & (word.lenient & open);
        }
    }

    #[inline(always)]
    fn report(&self, levels: &[u64; LEVELS], position: usize, ends: &mut Vec<End>) -> Result<()> {
        let Register { word, watched, .. } = self.register;
        for bit in set_bits(levels[LEVELS - 1] & watched) {
            let found = word.end(bit, levels, position);
            ends.try_push(if word.lasts >> bit & 1 == 1 {
                found
            } else {
                End { query: OUTGROWN, ..found }
            })?;
        }
        Ok(())
    }

    /// The hot loop of a dense text.
    #[inline(always)]
    fn jump_over_each<'a>(
        &self,
        jumps: &Jumps,
        state: u64,
        strings: impl Iterator<Item = Letters<'a>>,
        end: usize,
        ends: &mut Vec<End>,
    ) -> Result<u64> {
        let mut merged = 0;
        for letters in strings {
            merged |= match jumps.land(state, letters.buffer, letters.buffer.len() - letters.from) {
                Some(next) => next,
                None => self.read_rarely(state, letters, end, ends)?,
            };
        }
        Ok(merged)
    }

    /// The same loop where jumps do not serve.
    #[inline(always)]
    fn step_over_each<'a, const START: bool>(
        &self,
        state: Levels<LEVELS>,
        strings: impl Iterator<Item = Letters<'a>>,
        end: usize,
        ends: &mut Vec<End>,
    ) -> Result<Levels<LEVELS>> {
        let (mut merged, mut seen) = (Levels::default(), Levels::default());
        for letters in strings {
            merged.add(self.step_over(state, letters.get(), START, &mut seen));
        }
        self.report(&seen.0, end, ends)?;
        Ok(merged)
    }

    #[cold]
    #[inline(never)]
    fn read_rarely(
        &self,
        state: u64,
        letters: Letters<'_>,
        end: usize,
        ends: &mut Vec<End>,
    ) -> Result<u64> {
        Ok(self.read(Levels([state; LEVELS]), letters, true, end, ends)?.0[0])
    }

    #[inline(always)]
    fn jumps_from(&self, state: &Levels<LEVELS>, start: bool) -> Option<&Jumps> {
        self.register
            .jumps
            .as_ref()
            .filter(|jumps| LEVELS == 1 && start && jumps.can_leave(state.0[0]))
    }

    /// Any string that one jump does not cross. Out of line, it leaves the walk's loop small.
    #[inline(never)]
    fn read_in_stretches(
        &self,
        mut state: Levels<LEVELS>,
        letters: Letters<'_>,
        start: bool,
        mut position: usize,
        ends: &mut Vec<End>,
    ) -> Result<Levels<LEVELS>> {
        let Letters { buffer, mut from } = letters;
        while start || !Self::is_idle(&state) {
            let to = buffer.len().min(from + STRETCH);
            let (before, known) = (state, ends.len());
            state = self.read(
                before,
                Letters::within(buffer, from..to),
                start,
                position + (to - from),
                ends,
            )?;
            if ends.len() > known && !self.coarse {
                ends.truncate(known);
                self.locate(before, &buffer[from..to], start, position, ends)?;
            }
            if to == buffer.len() {
                break;
            }
            (from, position) = (to, position + STRETCH);
        }
        Ok(state)
    }

    /// Reads letters again that hold a hit, to learn where.
    #[inline(never)]
    fn locate(
        &self,
        mut state: Levels<LEVELS>,
        letters: &[u8],
        start: bool,
        position: usize,
        ends: &mut Vec<End>,
    ) -> Result<()> {
        for (position, &letter) in (position + 1..).zip(letters) {
            self.step(&mut state, letter, start);
            self.report(&state.0, position, ends)?;
        }
        Ok(())
    }
}

impl<const LEVELS: usize> Stepper for InRegister<'_, LEVELS> {
    type State = Levels<LEVELS>;

    #[inline(always)]
    fn is_idle(state: &Self::State) -> bool {
        state.0[LEVELS - 1] == 0
    }

    #[inline(always)]
    fn merge(&mut self, state: &mut Self::State, other: &Self::State) -> Result<()> {
        state.add(*other);
        Ok(())
    }

    #[inline(always)]
    fn advance(
        &mut self,
        state: &mut Self::State,
        letters: Letters<'_>,
        start: bool,
        position: usize,
        ends: &mut Vec<End>,
    ) -> Result<()> {
        let length = letters.buffer.len() - letters.from;
        let crossed = match self.jumps_from(state, start) {
            Some(jumps) => {
                jumps.land(state.0[0], letters.buffer, length).map(|it| Levels([it; LEVELS]))
            }
            None if start && length <= STRETCH => {
                let mut seen = Levels::default();
                let next = self.step_over(*state, letters.get(), true, &mut seen);
                if seen.0[LEVELS - 1] & self.register.watched != 0 {
                    match self.coarse {
                        true => self.report(&seen.0, position + length, ends)?,
                        false => self.locate(*state, letters.get(), true, position, ends)?,
                    }
                }
                Some(next)
            }
            None => None,
        };
        *state = match crossed {
            Some(next) => next,
            None => self.read_in_stretches(*state, letters, start, position, ends)?,
        };
        Ok(())
    }

    #[inline(always)]
    fn branch<'a>(
        &mut self,
        state: &Self::State,
        strings: impl Iterator<Item = Letters<'a>>,
        start: bool,
        end: usize,
        ends: &mut Vec<End>,
    ) -> Result<Self::State> {
        if let Some(jumps) = self.jumps_from(state, start) {
            return Ok(Levels(
                [self.jump_over_each(jumps, state.0[0], strings, end, ends)?; LEVELS],
            ));
        }
        match start {
            true => self.step_over_each::<true>(*state, strings, end, ends),
            false => self.step_over_each::<false>(*state, strings, end, ends),
        }
    }
}
