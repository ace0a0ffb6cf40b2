//! One word of [`Words`](super::Words), kept in registers for a whole pass over a text.
//!
//! Short queries never span two words, so each word that starts queries can run by itself.

use super::words::Word;
use super::{End, Letters, Stepper};
use crate::Result;
use crate::memory::{self, TryGrow};
use crate::simd::set_bits;

/// The query of an [`End`] which says that a long query has outgrown its first word.
pub(super) const OUTGROWN: u32 = u32::MAX;
/// The letters that a jump takes at once. Where sets are dense, most strings are shorter.
const JUMP: usize = 12;
/// Not a power of two, or the few entries in use would all fall in the same sets of the cache.
const TABLE_PITCH: usize = 256 + 24;

pub(super) struct Register {
    pub(super) at: usize,
    word: Word,
    /// The last bits of the queries, and of the word if a query goes on.
    watched: u64,
    masks: [u64; 256],
    jumps: Option<Jumps>,
}

/// Reads a string with no branch on its length, which in a dense text is a coin toss.
struct Jumps {
    /// The prefixes that a letter allows at each distance before a string's end.
    allowed: Box<[[u64; TABLE_PITCH]; JUMP]>,
    /// The prefixes that could reach a watched bit within a jump.
    close: u64,
}

impl Register {
    pub(super) fn new(at: usize, word: Word, masks: [u64; 256], exact: bool) -> Result<Self> {
        let goes_on = word.firsts.count_ones() > word.lasts.count_ones();
        let watched = word.lasts | u64::from(goes_on) << 63;
        let close = (1..=JUMP).fold(0, |close, distance| close | watched >> distance);
        // If the shortest prefixes were close, hardly a jump would be taken.
        let jumps = if exact && begun_within(word.firsts, 3) & (close | watched) == 0 {
            let entry = |distance: usize, letter: usize| {
                masks[letter % 256] << distance | begun_within(word.firsts, distance)
            };
            let table = |distance| std::array::from_fn(|letter: usize| entry(distance, letter));
            let allowed = memory::collected((0..JUMP).map(table))?.try_into();
            allowed.ok().map(|allowed| Jumps { allowed, close })
        } else {
            None
        };
        Ok(Self { at, word, watched, masks, jumps })
    }
}

/// The prefixes of at most `length` letters.
#[inline(always)]
fn begun_within(firsts: u64, length: usize) -> u64 {
    (firsts << length).wrapping_sub(firsts)
}

/// For each count of mismatches, the prefixes with at most that many.
#[derive(Clone, Copy)]
pub(super) struct Levels<const COUNT: usize>(pub(super) [u64; COUNT]);

impl<const COUNT: usize> Default for Levels<COUNT> {
    fn default() -> Self {
        Self([0; COUNT])
    }
}

pub(super) struct InRegister<'a, const LEVELS: usize>(pub(super) &'a Register);

impl<const LEVELS: usize> InRegister<'_, LEVELS> {
    /// The state after `letters`, with an [`End`] at `place(index)` for each occurrence.
    #[inline(always)]
    fn read(
        &self,
        Levels(mut levels): Levels<LEVELS>,
        Letters { buffer, mut from }: Letters<'_>,
        start: bool,
        place: impl Fn(usize) -> usize,
        ends: &mut Vec<End>,
    ) -> Result<Levels<LEVELS>> {
        let Register { word, watched, masks, jumps, .. } = self.0;
        let first = from;
        if LEVELS == 1
            && start
            && let Some(jumps) = jumps
        {
            while levels[0] & jumps.close == 0 {
                let to = buffer.len().min(from + JUMP);
                let Some(last_letters) = buffer[..to].last_chunk::<JUMP>() else { break };
                let mut allowed = [u64::MAX; JUMP + 1];
                for (distance, &letter) in last_letters.iter().rev().enumerate() {
                    allowed[distance + 1] =
                        allowed[distance] & jumps.allowed[distance][usize::from(letter)];
                }
                let length = to - from;
                levels[0] =
                    (levels[0] << length | begun_within(word.firsts, length)) & allowed[length];
                if to == buffer.len() {
                    return Ok(Levels(levels));
                }
                from = to;
            }
        }
        // Without starts, a query's last bit must not spill into the next query's first.
        let open = if start { u64::MAX } else { !word.firsts };
        for (index, &letter) in (from - first..).zip(&buffer[from..]) {
            if !start && levels[LEVELS - 1] == 0 {
                break;
            }
            let (matching, mut with_one_fewer) = (masks[usize::from(letter)] & open, 0);
            for level in &mut levels {
                let shifted = *level << 1 | word.firsts;
                *level = shifted & matching | with_one_fewer;
                with_one_fewer = shifted & (word.lenient & open);
            }
            for bit in set_bits(levels[LEVELS - 1] & watched) {
                let mut found = word.end(bit, &levels, place(index));
                if word.lasts >> bit & 1 == 0 {
                    found.query = OUTGROWN;
                }
                ends.try_push(found)?;
            }
        }
        Ok(Levels(levels))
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
        state.0.iter_mut().zip(other.0).for_each(|(own, other)| *own |= other);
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
        *state = self.read(*state, letters, start, |index| position + index + 1, ends)?;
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
        let mut merged = Levels::default();
        for letters in strings {
            let after = self.read(*state, letters, start, |_| end, ends)?;
            self.merge(&mut merged, &after)?;
        }
        Ok(merged)
    }
}
