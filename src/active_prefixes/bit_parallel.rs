//! The engine that needs no index: each string is compared with the pattern after each active
//! prefix, a word of prefixes at a time.

use super::{PrefixSet, PreparedPattern};
use crate::simd::{Kernel, Simd, low_bits};

/// Adds to `extended` what the strings make of `active`.
pub(super) struct Extend<'a> {
    pub pattern: &'a PreparedPattern,
    pub active: &'a PrefixSet,
    pub strings: &'a [&'a [u8]],
    pub extended: &'a mut PrefixSet,
}

impl Kernel for Extend<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        for string in self.strings {
            for (index, word) in self.active.nonzero_words() {
                let first = 64 * index + 1;
                let fitting = (self.pattern.len() + 1).saturating_sub(first + string.len());
                let text = &self.pattern.padded_letters()[first..];
                let found = starts_of(simd, string, text, word & low_bits(fitting));
                self.extended.insert_from(first + string.len(), found);
            }
        }
    }
}

/// Those of the `candidates` at which `string` starts in `text`.
#[inline(always)]
fn starts_of<S: Simd>(simd: S, string: &[u8], text: &[u8], mut candidates: u64) -> u64 {
    let mut compared = 0;
    while candidates & candidates.wrapping_sub(1) != 0 {
        let Some(&letter) = string.get(compared) else { return candidates };
        candidates &= simd.equal(simd.load_partial(&text[compared..]), simd.splat(letter));
        compared += 1;
    }
    // One candidate is faster compared along the string.
    let start = candidates.trailing_zeros() as usize;
    let found = candidates != 0 && text[start + compared..].starts_with(&string[compared..]);
    if found { candidates } else { 0 }
}
