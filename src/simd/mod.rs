//! Vector code written once, over [`Simd`], and picked at run time.
//!
//! A value of a type that implements [`Simd`] proves that the processor has its
//! instructions, so kernels need no `unsafe` of their own.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

/// Operations on 512 bits, seen as 64 bytes or as 8 words. In a mask, bit i stands for byte i.
pub(crate) trait Simd: Copy {
    type Vector: Copy;
    /// Whether plain words stand in for vectors, so that a table look-up a byte may be faster.
    const EMULATED: bool = false;

    fn load_bytes(self, bytes: &[u8; 64]) -> Self::Vector;
    /// The first 64 bytes, or all of them followed by zeros.
    fn load_partial(self, bytes: &[u8]) -> Self::Vector;
    /// Four copies of the first 16 bytes, or of all of them followed by zeros.
    #[inline(always)]
    fn load_repeated(self, bytes: &[u8]) -> Self::Vector {
        let [low, high, ..] = self.to_words(self.load_partial(bytes));
        self.load_words(&[low, high, low, high, low, high, low, high])
    }
    fn load_words(self, words: &[u64; 8]) -> Self::Vector;
    fn to_words(self, vector: Self::Vector) -> [u64; 8];
    fn splat(self, byte: u8) -> Self::Vector;

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn is_zero(self, vector: Self::Vector) -> bool;
    /// A bit for each word that is not zero.
    fn nonzero_words(self, vector: Self::Vector) -> u8;
    /// Each word of `low` moved down by `shift` (below 64), filled from the same word of `high`.
    fn funnel(self, low: Self::Vector, high: Self::Vector, shift: u32) -> Self::Vector;

    /// The mask of the bytes that are equal.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> u64;
    /// The mask of the bytes that differ, among those in the mask `within`.
    #[inline(always)]
    fn unequal(self, a: Self::Vector, b: Self::Vector, within: u64) -> u64 {
        !self.equal(a, b) & within
    }
    /// The mask of the bytes that have bit number `bit` (below 8).
    fn with_bit(self, bytes: Self::Vector, bit: u32) -> u64;
    /// Each byte replaced by the entry for its low five bits: a letter's, in either case.
    fn look_up(self, bytes: Self::Vector, table: &[u8; 32]) -> Self::Vector;

    /// The bits of `word` that `mask` has, packed at the low end.
    #[inline(always)]
    fn extract_bits(self, word: u64, mask: u64) -> u64 {
        if mask == u64::MAX {
            return word;
        }
        set_bits(mask).enumerate().fold(0, |packed, (to, from)| packed | (word >> from & 1) << to)
    }
    /// The low bits of `packed`, spread over the places that `mask` has.
    #[inline(always)]
    fn deposit_bits(self, packed: u64, mask: u64) -> u64 {
        if mask == u64::MAX {
            return packed;
        }
        set_bits(mask).enumerate().fold(0, |word, (from, to)| word | (packed >> from & 1) << to)
    }
}

/// Code to compile once per level. Mark `run`, and all that it calls with the [`Simd`] value,
/// `#[inline(always)]`: only inlined code gets the level's instructions.
pub(crate) trait Kernel {
    type Output;
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// A set of vector instructions that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VectorLevel(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
}

impl VectorLevel {
    /// The levels that this processor has, narrowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let levels = [
            Some(Level::Portable),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Level::Avx512),
        ];
        levels.into_iter().flatten().map(Self)
    }

    /// `portable`, `avx2` or `avx512`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "avx512",
        }
    }

    #[inline(always)]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            Level::Portable => portable::Portable.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(simd) => simd.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(simd) => simd.run(kernel),
        }
    }
}

impl Default for VectorLevel {
    /// The available level that `EDSM_VECTOR_LEVEL` names, or else the widest.
    fn default() -> Self {
        static CHOSEN: OnceLock<VectorLevel> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let wanted = std::env::var("EDSM_VECTOR_LEVEL").unwrap_or_default();
            let named = Self::available().find(|level| level.name() == wanted);
            named.or_else(|| Self::available().last()).unwrap_or(Self(Level::Portable))
        })
    }
}

/// The positions of the set bits of a mask, lowest first.
#[inline(always)]
pub(crate) fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}

/// The mask of the lowest `count` bits; all of them from 64 on.
#[inline(always)]
pub(crate) fn low_bits(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}
