//! Shift-And, for a pattern whose prefixes fit in one word.

use super::opening::{BLOCK, Opening};
use crate::VectorLevel;

#[derive(Debug)]
pub(super) struct OneWord {
    /// For each byte, the prefixes that end with it.
    ending_with: [u64; 256],
    whole_pattern: u64,
}

impl OneWord {
    /// `None` for a pattern that is empty or has more than 64 letters.
    pub(super) fn new(pattern: &[u8]) -> Option<Self> {
        (1..=64).contains(&pattern.len()).then(|| {
            let mut ending_with = [0; 256];
            for (at, &letter) in pattern.iter().enumerate() {
                ending_with[usize::from(letter)] |= 1 << at;
            }
            Self { ending_with, whole_pattern: 1 << (pattern.len() - 1) }
        })
    }

    /// The prefixes after a segment, and whether an occurrence ends in it.
    #[inline]
    pub(super) fn feed<'a>(
        &self,
        opening: &Opening,
        level: VectorLevel,
        from: u64,
        strings: impl Iterator<Item = &'a [u8]>,
    ) -> (u64, bool) {
        let (mut merged, mut seen) = (0, 0);
        for mut rest in strings {
            let mut active = from;
            while let Some((block, after)) = rest.split_at_checked(BLOCK) {
                (active, rest) = opening.skip(level, self.advance(active, block, &mut seen), after);
            }
            merged |= self.advance(active, rest, &mut seen);
        }
        (merged, seen & self.whole_pattern != 0)
    }

    #[inline]
    fn advance(&self, mut active: u64, letters: &[u8], seen: &mut u64) -> u64 {
        for &letter in letters {
            active = (active << 1 | 1) & self.ending_with[usize::from(letter)];
            *seen |= active;
        }
        active
    }
}
