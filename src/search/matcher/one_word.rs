//! Shift-And, for a pattern whose prefixes fit in one word.

use super::opening::{BLOCK, Opening};
use super::{Engine, Held, Matcher};
use crate::VectorLevel;

impl Matcher {
    #[inline(always)]
    pub(super) fn is_one_word(&self) -> bool {
        self.compiled.one_word.is_some() && self.engine() == Engine::Auto
    }

    /// Takes a segment of at least one string, and says whether an occurrence ends in it. It
    /// changes nothing, and gives `None`, if a string is missing or the state is no single word.
    #[inline(always)]
    pub(crate) fn feed_one_word<'a>(
        &mut self,
        strings: impl Iterator<Item = Option<&'a [u8]>>,
    ) -> Option<bool> {
        let one_word = self.compiled.one_word.as_ref().filter(|_| self.is_one_word())?;
        let opening = &self.compiled.opening;
        let (word, matched) = one_word.feed(opening, self.level, self.held_word(), strings)?;
        self.held = opening.shallow(word).map_or(Held::Word(word), Held::Shallow);
        Some(matched)
    }
}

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
    #[inline(always)]
    fn feed<'a>(
        &self,
        opening: &Opening,
        level: VectorLevel,
        from: u64,
        strings: impl Iterator<Item = Option<&'a [u8]>>,
    ) -> Option<(u64, bool)> {
        let (mut merged, mut seen) = (0, 0);
        for string in strings {
            let (mut active, mut rest) = (from, string?);
            while let Some((block, after)) = rest.split_at_checked(BLOCK) {
                (active, rest) = opening.skip(level, self.advance(active, block, &mut seen), after);
            }
            merged |= self.advance(active, rest, &mut seen);
        }
        Some((merged, seen & self.whole_pattern != 0))
    }

    #[inline]
    fn advance(&self, mut active: u64, letters: &[u8], seen: &mut u64) -> u64 {
        let (pairs, rest) = letters.as_chunks();
        // Two letters wait for as few operations on the state as one.
        for pair in pairs {
            let [first, second] = pair.map(|letter| self.ending_with[usize::from(letter)]);
            *seen |= (active << 1 | 1) & first;
            active = (active << 2 | 3) & ((first << 1 | 1) & second);
            *seen |= active;
        }
        if let &[letter] = rest {
            active = (active << 1 | 1) & self.ending_with[usize::from(letter)];
            *seen |= active;
        }
        active
    }
}
