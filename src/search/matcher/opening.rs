//! The fast path: an automaton for the pattern's first eight letters, its *opening*.
//!
//! On ordinary text nearly every segment leaves all prefixes shorter than the opening. There
//! this automaton is exact, whatever the pattern's length. It steps over a block of letters
//! with eight vector compares and no branch on the letters, and gives up where the whole
//! opening occurs.

use std::array::from_fn;

use crate::VectorLevel;
use crate::simd::{Kernel, Simd, low_bits};

pub(super) const LETTERS: usize = 8;
/// The most letters whose windows, those that overhang the end included, fit in a word.
pub(super) const BLOCK: usize = 64 - (LETTERS - 1);

/// A set of prefixes shorter than the opening.
///
/// Bit i is set when the window of eight letters that ends i + 1 letters ahead already has a
/// mismatch, that is, when the prefix of length 7 - i is not active.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shallow(u8);

impl Shallow {
    pub(super) const EMPTY: Self = Self(0x7F);

    /// The set that a prefix vector's first word holds, unless a prefix is too long.
    pub(super) fn from_word(word: u64) -> Option<Self> {
        (word < 1 << (LETTERS - 1)).then(|| Self((!word as u8).reverse_bits() >> 1))
    }

    pub(super) fn word(self) -> u64 {
        u64::from((!self.0 << 1).reverse_bits())
    }
}

#[derive(Debug)]
#[repr(C, align(64))]
pub(super) struct Opening {
    /// Each letter as a whole vector, which is cheaper to load than to broadcast.
    repeated: [[u8; 64]; LETTERS],
    /// For each byte, bit i is set when it differs from the letter i places before the last.
    differences: [u8; 256],
}

impl Opening {
    /// `None` for a pattern shorter than an opening.
    pub(super) fn new(pattern: &[u8]) -> Option<Self> {
        let letters = pattern.first_chunk::<LETTERS>()?;
        let differences = from_fn(|byte| {
            letters.iter().fold(0, |bits, &letter| bits << 1 | u8::from(letter != byte as u8))
        });
        Some(Self { repeated: letters.map(|letter| [letter; 64]), differences })
    }

    /// The state after a segment of `count` strings (at least one), or `None` if the opening
    /// occurs or `string` fails to give one of them.
    #[inline(always)]
    pub(super) fn feed<'a>(
        &self,
        level: VectorLevel,
        from: Shallow,
        count: usize,
        string: impl Fn(usize) -> Option<&'a [u8]>,
    ) -> Option<Shallow> {
        // Half of a pangenome's segments are biallelic SNPs, which need no vectors.
        if count == 2
            && let (&[one], &[other]) = (string(0)?, string(1)?)
        {
            let differences = |letter: u8| self.differences[usize::from(letter)];
            let failed = from.0 | differences(one) & differences(other);
            return (failed & 1 == 1).then_some(Shallow(failed >> 1));
        }
        level.run(Feed { opening: self, from, count, string })
    }

    /// Advances over `string`, up to the block in which the opening first ends. Returns the
    /// state there and the letters that are left.
    pub(super) fn skip<'a>(
        &self,
        level: VectorLevel,
        from: Shallow,
        string: &'a [u8],
    ) -> (Shallow, &'a [u8]) {
        level.run(Skip { opening: self, from, string })
    }

    /// The state after the first `length` letters, at most a block, unless the opening occurs.
    #[inline(always)]
    fn step<S: Simd>(&self, simd: S, from: Shallow, rest: &[u8], length: usize) -> Option<Shallow> {
        let inside = low_bits(length);
        // Bit i: the window that ends on letter i has a mismatch.
        let mut failed = 0;
        if length >= S::WORTHWHILE_BYTES {
            let block = simd.load_partial(rest);
            for letter in &self.repeated {
                failed = failed << 1 | !simd.equal(block, simd.load_bytes(letter)) & inside;
            }
        } else {
            for &letter in rest[..length].iter().rev() {
                failed = failed << 1 | u64::from(self.differences[usize::from(letter)]);
            }
        }
        failed |= u64::from(from.0);
        (!failed & inside == 0).then_some(Shallow((failed >> length) as u8))
    }
}

struct Feed<'o, F> {
    opening: &'o Opening,
    from: Shallow,
    count: usize,
    string: F,
}

impl<'a, F: Fn(usize) -> Option<&'a [u8]>> Kernel for Feed<'_, F> {
    type Output = Option<Shallow>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<Shallow> {
        let mut merged = Shallow::EMPTY;
        for index in 0..self.count {
            let (mut state, mut rest) = (self.from, (self.string)(index)?);
            while rest.len() > BLOCK {
                state = self.opening.step(simd, state, rest, BLOCK)?;
                rest = &rest[BLOCK..];
            }
            merged.0 &= self.opening.step(simd, state, rest, rest.len())?.0;
        }
        Some(merged)
    }
}

struct Skip<'o, 'a> {
    opening: &'o Opening,
    from: Shallow,
    string: &'a [u8],
}

impl<'a> Kernel for Skip<'_, 'a> {
    type Output = (Shallow, &'a [u8]);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let (mut state, mut rest) = (self.from, self.string);
        while !rest.is_empty() {
            let length = rest.len().min(BLOCK);
            let Some(next) = self.opening.step(simd, state, rest, length) else { break };
            (state, rest) = (next, &rest[length..]);
        }
        (state, rest)
    }
}
