//! The first letters of a query, in the form of the track.

use super::WINDOW;
use super::planes::{Window, planes_of};
use crate::pattern::PatternSet;
use crate::simd::low_bits;

#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub(super) letters: Window,
    /// A bit for each letter that it has.
    used: u32,
    /// A bit for each letter that must match.
    strict: u32,
}

impl Probe {
    pub(super) fn new(set: &PatternSet, query: u32) -> Self {
        let (all, lenient) = (set.letters(query), set.lenient(query));
        let mut letters = Window::default();
        for (index, &letter) in all.iter().take(WINDOW).enumerate() {
            let planes = planes_of(set.options().alphabet, letter);
            for (base, word) in letters.0.iter_mut().enumerate() {
                *word |= u32::from(planes >> base & 1) << index;
            }
        }
        let used = low_bits(all.len()) as u32;
        let lenient = low_bits(lenient.end) & !low_bits(lenient.start);
        Self { letters, used, strict: used & !lenient as u32 }
    }

    pub(super) fn len(&self) -> usize {
        self.used.count_ones() as usize
    }

    /// The fewest mismatches against a window of the track, if they are allowed.
    #[inline(always)]
    pub(super) fn mismatches(&self, window: Window, allowed: u32) -> Option<u32> {
        let differing = self.used & !self.letters.meets(window);
        let count = differing.count_ones();
        (count <= allowed && differing & self.strict == 0).then_some(count)
    }
}
