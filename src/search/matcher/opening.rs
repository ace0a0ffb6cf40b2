//! The fast path: an automaton for the pattern's *opening*, its first eight letters or all
//! that it has.
//!
//! On ordinary text nearly every segment leaves all prefixes shorter than the opening. There
//! this automaton is exact, whatever the pattern's length. It steps over a block of letters
//! with at most eight vector compares and no branch on the letters, and gives up where the whole
//! opening occurs.

use std::array::from_fn;

use crate::VectorLevel;
use crate::simd::{Kernel, Simd, low_bits};

const LETTERS: usize = 8;
/// The most letters whose windows, those that overhang the end included, fit in a word.
pub(super) const BLOCK: usize = 64 - (LETTERS - 1);
/// The most letters that fit four times in a vector, so that two compares do the work of eight.
const NARROW: usize = 16;

/// A set of prefixes shorter than the opening.
///
/// Bit i is set when the opening cannot end i + 1 letters ahead, because the prefix that is
/// that much shorter is not active.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shallow(u8);

impl Shallow {
    /// The state after `length` letters, unless the opening occurs. Bit i of `failed` says that
    /// they put a mismatch in the window that ends on their letter i, or would if they went on.
    #[inline(always)]
    fn after(self, failed: u64, length: usize) -> Option<Self> {
        let failed = failed | u64::from(self.0);
        (!failed & low_bits(length) == 0).then_some(Self((failed >> length) as u8))
    }
}

/// The letters are kept as whole vectors, which are cheaper to load than to broadcast. Those of
/// a short opening take the last places.
#[derive(Debug)]
#[repr(C, align(64))]
pub(super) struct Opening {
    one_a_vector: [[u8; 64]; LETTERS],
    four_a_vector: [[u8; 64]; 2],
    /// The mask of the quarters of `four_a_vector` that have a letter.
    quarters_in_use: [u64; 2],
    /// For each byte, bit i is set when it differs from the letter i places before the last.
    differences: [u8; 256],
    length: usize,
}

impl Opening {
    /// The pattern must not be empty.
    pub(super) fn new(pattern: &[u8]) -> Self {
        let letters = &pattern[..pattern.len().min(LETTERS)];
        let placed =
            |place: usize| (place + letters.len()).checked_sub(LETTERS).map(|at| letters[at]);
        Self {
            one_a_vector: from_fn(|place| [placed(place).unwrap_or(0); 64]),
            four_a_vector: from_fn(|half| {
                from_fn(|at| placed(4 * half + at / NARROW).unwrap_or(0))
            }),
            quarters_in_use: from_fn(|half| {
                let in_use = |quarter: usize| placed(4 * half + quarter).map_or(0, |_| 0xFFFF_u64);
                (0..4).map(|quarter| in_use(quarter) << (NARROW * quarter)).sum()
            }),
            differences: from_fn(|byte| {
                letters.iter().fold(0, |bits, &letter| bits << 1 | u8::from(letter != byte as u8))
            }),
            length: letters.len(),
        }
    }

    /// The set that a prefix vector's first word holds, unless a prefix is too long.
    #[inline]
    pub(super) fn shallow(&self, word: u64) -> Option<Shallow> {
        (word < 1 << (self.length - 1)).then(|| Shallow(self.mirror(word as u8)))
    }

    /// The inverse of [`shallow`](Self::shallow).
    #[inline]
    pub(super) fn word(&self, state: Shallow) -> u64 {
        self.mirror(state.0).into()
    }

    #[inline]
    fn mirror(&self, bits: u8) -> u8 {
        (!bits << (LETTERS - self.length) << 1).reverse_bits()
    }

    /// The state after a segment of two single letters, unless the opening occurs.
    #[inline(always)]
    pub(super) fn feed_snp(&self, from: Shallow, letters: [u8; 2]) -> Option<Shallow> {
        let [one, other] = letters.map(|letter| self.differences[usize::from(letter)]);
        let failed = from.0 | one & other;
        (failed & 1 == 1).then_some(Shallow(failed >> 1))
    }

    /// The state after one string, unless the opening occurs.
    #[inline(always)]
    pub(super) fn feed_string(
        &self,
        level: VectorLevel,
        from: Shallow,
        string: &[u8],
    ) -> Option<Shallow> {
        level.run(FeedString { opening: self, from, string })
    }

    /// The state after a segment of `count` strings (at least one), or `None` if the opening
    /// occurs or `string` fails to give one of them.
    #[inline(always)]
    pub(super) fn feed_set<'a>(
        &self,
        level: VectorLevel,
        from: Shallow,
        count: usize,
        string: impl Fn(usize) -> Option<&'a [u8]>,
    ) -> Option<Shallow> {
        level.run(FeedSet { opening: self, from, count, string })
    }

    /// Advances a prefix vector's first word over `string`, up to the block in which the opening
    /// first ends. Returns the word there and the letters that are left, which are all of them
    /// if a prefix is already too long.
    #[inline]
    pub(super) fn skip<'a>(
        &self,
        level: VectorLevel,
        word: u64,
        string: &'a [u8],
    ) -> (u64, &'a [u8]) {
        let Some(from) = self.shallow(word) else { return (word, string) };
        let (state, rest) = level.run(Skip { opening: self, from, string });
        (self.word(state), rest)
    }

    pub(super) fn len(&self) -> usize {
        self.length
    }

    /// The state after at most a block of letters, unless the opening occurs.
    #[inline(always)]
    fn step<S: Simd>(&self, simd: S, from: Shallow, block: &[u8]) -> Option<Shallow> {
        let mut failed = 0;
        if S::EMULATED {
            for &letter in block.iter().rev() {
                failed = failed << 1 | u64::from(self.differences[usize::from(letter)]);
            }
        } else {
            let (letters, inside) = (simd.load_partial(block), low_bits(block.len()));
            // The usual case has a loop of its own, which unrolls.
            if self.length == LETTERS {
                for letter in &self.one_a_vector {
                    failed = failed << 1 | simd.unequal(letters, simd.load_bytes(letter), inside);
                }
            } else {
                for letter in self.one_a_vector.iter().skip(LETTERS - self.length) {
                    failed = failed << 1 | simd.unequal(letters, simd.load_bytes(letter), inside);
                }
            }
        }
        from.after(failed, block.len())
    }

    /// [`step`](Self::step) for at most [`NARROW`] letters.
    #[inline(always)]
    fn narrow_step<S: Simd>(&self, simd: S, from: Shallow, string: &[u8]) -> Option<Shallow> {
        const EVEN_QUARTERS: u64 = 0x0000_FFFF_0000_FFFF;
        let copies = simd.load_repeated(string);
        let inside = low_bits(string.len()) * 0x0001_0001_0001_0001;
        // Each half of the word gathers two letters of a compare, with room to overhang.
        let mut halves = 0;
        for (letters, in_use) in self.four_a_vector.iter().zip(self.quarters_in_use) {
            let quarters = simd.unequal(copies, simd.load_bytes(letters), inside) & in_use;
            halves = halves << 4 | (quarters & EVEN_QUARTERS) << 1 | quarters >> 16 & EVEN_QUARTERS;
        }
        from.after(u64::from((halves as u32) << 2) | halves >> 32, string.len())
    }
}

struct FeedString<'a> {
    opening: &'a Opening,
    from: Shallow,
    string: &'a [u8],
}

impl Kernel for FeedString<'_> {
    type Output = Option<Shallow>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<Shallow> {
        let (mut state, mut rest) = (self.from, self.string);
        while rest.len() > BLOCK {
            state = self.opening.step(simd, state, &rest[..BLOCK])?;
            rest = &rest[BLOCK..];
        }
        self.opening.step(simd, state, rest)
    }
}

struct FeedSet<'o, F> {
    opening: &'o Opening,
    from: Shallow,
    count: usize,
    string: F,
}

impl<'a, F: Fn(usize) -> Option<&'a [u8]>> Kernel for FeedSet<'_, F> {
    type Output = Option<Shallow>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<Shallow> {
        let Self { opening, from, .. } = self;
        let mut merged = Shallow(u8::MAX);
        for index in 0..self.count {
            let string = (self.string)(index)?;
            // Alleles are nearly all short, so here, unlike in a solid run, the test predicts well.
            let state = if !S::EMULATED && string.len() <= NARROW {
                opening.narrow_step(simd, from, string)
            } else {
                FeedString { opening, from, string }.run(simd)
            };
            merged.0 &= state?.0;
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
            let Some(next) = self.opening.step(simd, state, &rest[..length]) else { break };
            (state, rest) = (next, &rest[length..]);
        }
        (state, rest)
    }
}
