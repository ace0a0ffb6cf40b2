//! What the matcher derives from the pattern alone, and the two questions about a string that
//! the AP problem leaves open: which prefixes it starts, and whether it completes one.
//! Both answers take time linear in the string.

use std::sync::Arc;

use super::borders::LazyBorders;
use super::one_word::OneWord;
use super::opening::{self, Opening};
use crate::active_prefixes::{PrefixSet, PreparedPattern};
use crate::simd::{low_bits, set_bits};
use crate::{Result, VectorLevel};

/// Past this many prefixes, one pass of an automaton beats comparing the string after each.
const DIRECT_COMPARISONS: usize = 8;

/// Immutable, and shared by a matcher's clones.
#[derive(Debug)]
pub(super) struct Compiled {
    pub(super) opening: Opening,
    pub(super) one_word: Option<OneWord>,
    pub(super) prepared: Arc<PreparedPattern>,
    forward: LazyBorders<false>,
    backward: LazyBorders<true>,
}

impl Compiled {
    pub(super) fn new(prepared: Arc<PreparedPattern>) -> Self {
        Self {
            opening: Opening::new(prepared.letters()),
            one_word: OneWord::new(prepared.letters()),
            prepared,
            forward: LazyBorders::default(),
            backward: LazyBorders::default(),
        }
    }

    /// Adds the prefixes that `string` ends with, and says whether the pattern occurs in it.
    pub(super) fn start_prefixes(
        &self,
        level: VectorLevel,
        string: &[u8],
        started: &mut PrefixSet,
    ) -> Result<bool> {
        let letters = self.prepared.letters();
        let (mut at, mut matched, mut occurs) = (0, 0, false);
        loop {
            if matched < self.opening.len() {
                let (word, rest) = self.opening.skip(level, 0, &string[at - matched..]);
                if rest.is_empty() {
                    started.or_word(0, word);
                    return Ok(occurs);
                }
                at = string.len() - rest.len();
                matched = (u64::BITS - word.leading_zeros()) as usize;
            }
            let borders = self.forward.get(letters)?;
            let end = string.len().min(at + opening::BLOCK);
            for &letter in &string[at..end] {
                matched = borders.step(matched, letter);
                occurs |= matched == letters.len();
            }
            at = end;
            if at == string.len() {
                borders.chain(matched).for_each(|length| started.insert(length));
                return Ok(occurs);
            }
        }
    }

    /// Whether `string` starts with the rest of the pattern after an active proper prefix.
    pub(super) fn completes(&self, active: &PrefixSet, string: &[u8]) -> Result<bool> {
        let letters = self.prepared.letters();
        let reach = &string[..string.len().min(letters.len() - 1)];
        if reach.is_empty() {
            return Ok(false);
        }
        let bits = letters.len() - 1 - reach.len()..letters.len() - 1;
        let mut near_the_end = (bits.start / 64..bits.end.div_ceil(64)).flat_map(|index| {
            let below = |bit: usize| low_bits(bit.saturating_sub(64 * index));
            set_bits(active.word(index) & below(bits.end) & !below(bits.start))
                .map(move |bit| 64 * index + bit + 1)
        });
        let mut first_few = near_the_end.by_ref().take(DIRECT_COMPARISONS);
        if first_few.any(|prefix| reach.starts_with(&letters[prefix..])) {
            return Ok(true);
        }
        if near_the_end.next().is_none() {
            return Ok(false);
        }
        let borders = self.backward.get(letters)?;
        let longest = reach.iter().rfold(0, |matched, &letter| borders.step(matched, letter));
        Ok(borders.chain(longest).any(|suffix| active.contains(letters.len() - suffix)))
    }
}
