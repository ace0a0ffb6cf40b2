//! Sets of haplotypes.

use crate::memory::{self, TryGrow};
use crate::{Result, simd::set_bits};

/// Those of a diploid cohort. Having room for them spares most sets a second allocation.
const USUAL_PLANES: usize = 3;

/// A set of (sample, copy) pairs, as one plane of bits for each copy.
///
/// The last plane stands for all later copies too. So ploidy need not be known in advance, and
/// a set of one plane is a set of whole samples.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Copies {
    words: usize,
    bits: Vec<u64>,
}

impl Copies {
    pub(crate) fn none(samples: usize) -> Result<Self> {
        let words = samples.div_ceil(64).max(1);
        let mut bits = memory::with_capacity(USUAL_PLANES * words)?;
        bits.resize(words, 0);
        Ok(Self { words, bits })
    }

    pub(crate) fn all(samples: usize) -> Result<Self> {
        let mut all = Self::none(samples)?;
        for (word, first) in all.bits.iter_mut().zip((0..samples).step_by(64)) {
            *word = u64::MAX >> (64 - (samples - first).min(64));
        }
        Ok(all)
    }

    /// The first `ploidy[sample]` copies of each sample.
    pub(crate) fn first(ploidy: &[u16]) -> Result<Self> {
        let mut copies = Self::none(ploidy.len())?;
        copies.grow(usize::from(ploidy.iter().copied().max().unwrap_or(0)) + 1)?;
        for (plane, copy) in copies.bits.chunks_mut(copies.words).zip(0..) {
            for (word, samples) in plane.iter_mut().zip(ploidy.chunks(64)) {
                *word = samples.iter().rfold(0, |word, &has| word << 1 | u64::from(has > copy));
            }
        }
        Ok(copies)
    }

    pub(crate) fn try_clone(&self) -> Result<Self> {
        let mut bits = memory::with_capacity(self.bits.len().max(USUAL_PLANES * self.words))?;
        bits.extend_from_slice(&self.bits);
        Ok(Self { words: self.words, bits })
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.bits.capacity() * size_of::<u64>()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.bits.iter().all(|&word| word == 0)
    }

    /// The size of a set whose last plane is empty, or of a set of whole samples.
    pub(crate) fn count(&self) -> usize {
        self.bits.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn insert(&mut self, sample: usize, copy: usize) -> Result<()> {
        self.grow(copy + 2)?;
        self.bits[copy * self.words + sample / 64] |= 1 << (sample % 64);
        Ok(())
    }

    /// Adds every copy of a sample.
    pub(crate) fn insert_sample(&mut self, sample: usize) {
        let words = self.bits[sample / 64..].iter_mut().step_by(self.words);
        words.for_each(|word| *word |= 1 << (sample % 64));
    }

    /// A sample's copies, but for those that the last plane stands for.
    #[inline]
    pub(crate) fn of_sample(&self, sample: usize) -> impl Iterator<Item = usize> + use<'_> {
        let words = self.bits[sample / 64..].iter().step_by(self.words).enumerate();
        words.filter(move |(_, word)| *word >> (sample % 64) & 1 == 1).map(|(copy, _)| copy)
    }

    /// The samples that have a copy here, as bits from sample `64 * word` on.
    #[inline]
    pub(crate) fn sample_bits(&self, word: usize) -> u64 {
        self.bits[word..].iter().step_by(self.words).fold(0, |any, word| any | word)
    }

    /// The samples that have a copy here, in order.
    pub(crate) fn samples(&self) -> impl Iterator<Item = usize> {
        let of_word = |word| set_bits(self.sample_bits(word)).map(move |bit| 64 * word + bit);
        (0..self.words).flat_map(of_word)
    }

    /// Every copy of the samples that have one here.
    pub(crate) fn whole_samples(&self) -> Result<Self> {
        let bits = memory::collected((0..self.words).map(|word| self.sample_bits(word)))?;
        Ok(Self { words: self.words, bits })
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        let meet = |copy| self.plane(copy).iter().zip(other.plane(copy)).any(|(a, b)| a & b != 0);
        (0..self.bits.len().max(other.bits.len()) / self.words).any(meet)
    }

    pub(crate) fn add(&mut self, other: &Self) -> Result<()> {
        self.combine(other, |own, other| own | other)
    }

    pub(crate) fn keep(&mut self, other: &Self) -> Result<()> {
        self.combine(other, |own, other| own & other)
    }

    pub(crate) fn remove(&mut self, other: &Self) -> Result<()> {
        self.combine(other, |own, other| own & !other)
    }

    fn combine(&mut self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Result<()> {
        self.grow(other.bits.len() / self.words)?;
        for (copy, plane) in self.bits.chunks_mut(self.words).enumerate() {
            let pairs = plane.iter_mut().zip(other.plane(copy));
            pairs.for_each(|(own, &other)| *own = operation(*own, other));
        }
        Ok(())
    }

    fn plane(&self, copy: usize) -> &[u64] {
        &self.bits[(copy * self.words).min(self.bits.len() - self.words)..][..self.words]
    }

    #[inline]
    fn grow(&mut self, planes: usize) -> Result<()> {
        while self.bits.len() < planes * self.words {
            let end = self.bits.len();
            self.bits.try_resize(end + self.words, 0)?;
            self.bits.copy_within(end - self.words..end, end);
        }
        Ok(())
    }
}
