//! The Knuth-Morris-Pratt automaton of a pattern, read in either direction.

use crate::Result;
use crate::memory::{self, Lazy};

/// The table of a pattern read from its start, or `BACKWARD` from its end. It takes four bytes
/// a letter, so it is built on first need.
#[derive(Debug, Default)]
pub(crate) struct LazyBorders<const BACKWARD: bool>(Lazy<Vec<u32>>);

impl<const BACKWARD: bool> LazyBorders<BACKWARD> {
    /// `letters` must be the same in every call.
    pub(crate) fn get<'a>(&'a self, letters: &'a [u8]) -> Result<Borders<'a, BACKWARD>> {
        Ok(Borders { letters, longest: self.0.get_or_build(|| Self::table(letters))? })
    }

    fn table(letters: &[u8]) -> Result<Vec<u32>> {
        let mut longest = memory::filled(0, letters.len() + 1)?;
        let mut matched = 0;
        for at in 1..letters.len() {
            let so_far = Borders::<BACKWARD> { letters, longest: &longest };
            matched = so_far.step(matched, so_far.letter(at));
            longest[at + 1] = matched as u32;
        }
        Ok(longest)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Borders<'a, const BACKWARD: bool> {
    letters: &'a [u8],
    /// For each length, the longest proper border of that many letters.
    longest: &'a [u32],
}

impl<const BACKWARD: bool> Borders<'_, BACKWARD> {
    #[inline]
    fn letter(self, at: usize) -> u8 {
        self.letters[if BACKWARD { self.letters.len() - 1 - at } else { at }]
    }

    /// The longest match once `letter` follows a longest match of `matched` letters.
    #[inline]
    pub(crate) fn step(self, mut matched: usize, letter: u8) -> usize {
        while matched == self.letters.len() || self.letter(matched) != letter {
            if matched == 0 {
                return 0;
            }
            matched = self.longest[matched] as usize;
        }
        matched + 1
    }

    /// The length of every match that comes with a longest one of `matched` letters.
    pub(crate) fn chain(self, matched: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(matched), move |&length| Some(self.longest[length] as usize))
            .take_while(|&length| length > 0)
    }
}
