//! Exact Shift-And for queries that fit one word together, as both strands of 32 letters do.

use super::{End, State, Stepper};
use crate::Result;
use crate::memory::TryGrow;
use crate::simd::set_bits;

pub(crate) struct OneWord {
    masks: [u64; 256],
    firsts: u64,
    lasts: u64,
}

impl OneWord {
    pub(super) fn new(masks: [u64; 256], firsts: u64, lasts: u64) -> Self {
        Self { masks, firsts, lasts }
    }

    /// The word of a state in the general form.
    pub(crate) fn unpack(state: &State) -> u64 {
        state.get(1).copied().unwrap_or(0)
    }

    pub(crate) fn pack(word: u64, state: &mut State) -> Result<()> {
        state.clear();
        if word == 0 { Ok(()) } else { state.try_extend(&[0, word]) }
    }

    /// The state after `letters`, with an [`End`] at `place(index)` for each occurrence.
    #[inline(always)]
    fn read(
        &self,
        mut state: u64,
        letters: &[u8],
        start: bool,
        place: impl Fn(usize) -> usize,
        ends: &mut Vec<End>,
    ) -> Result<u64> {
        for (index, &letter) in letters.iter().enumerate() {
            let matching = self.masks[usize::from(letter)];
            if start {
                state = (state << 1 | self.firsts) & matching;
            } else if state == 0 {
                break;
            } else {
                state = state << 1 & (matching & !self.firsts);
            }
            if state & self.lasts != 0 {
                self.report(state, place(index), ends)?;
            }
        }
        Ok(state)
    }

    #[cold]
    fn report(&self, state: u64, position: usize, ends: &mut Vec<End>) -> Result<()> {
        set_bits(state & self.lasts).try_for_each(|bit| {
            let query = (self.lasts & !(u64::MAX << bit)).count_ones();
            ends.try_push(End { position, query, mismatches: 0 })
        })
    }
}

impl Stepper for &OneWord {
    type State = u64;

    #[inline(always)]
    fn is_idle(state: &u64) -> bool {
        *state == 0
    }

    #[inline(always)]
    fn merge(&mut self, state: &mut u64, other: &u64) -> Result<()> {
        *state |= other;
        Ok(())
    }

    #[inline(always)]
    fn advance(
        &mut self,
        state: &mut u64,
        letters: &[u8],
        start: bool,
        position: usize,
        ends: &mut Vec<End>,
    ) -> Result<()> {
        *state = self.read(*state, letters, start, |index| position + index + 1, ends)?;
        Ok(())
    }

    #[inline(always)]
    fn branch<'a>(
        &mut self,
        state: &u64,
        strings: impl Iterator<Item = &'a [u8]>,
        start: bool,
        end: usize,
        ends: &mut Vec<End>,
    ) -> Result<u64> {
        let mut merged = 0;
        for letters in strings {
            merged |= self.read(*state, letters, start, |_| end, ends)?;
        }
        Ok(merged)
    }
}
