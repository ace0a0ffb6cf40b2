//! A set of prefix lengths whose operations cost what is in it.

use crate::{
    Error, Result, memory,
    simd::{low_bits, set_bits},
};

/// A set of prefix lengths from 1 to m. Length i is bit `(i - 1) % 64` of word `(i - 1) / 64`.
///
/// The non-zero words are listed, so no operation but the dense loads and stores looks at the
/// others. Nothing allocates after creation.
#[derive(Debug)]
pub(crate) struct PrefixSet {
    words: Vec<u64>,
    /// The indexes of the non-zero words, in no order. It has room for all of them.
    occupied: Vec<u32>,
    pattern_length: usize,
}

impl PrefixSet {
    pub(crate) fn new(pattern_length: usize) -> Result<Self> {
        let word_count = pattern_length.div_ceil(64);
        let words = memory::filled(0, word_count)?;
        Ok(Self { words, occupied: memory::with_capacity(word_count)?, pattern_length })
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.occupied.is_empty()
    }

    #[inline]
    pub(crate) fn nonzero_word_count(&self) -> usize {
        self.occupied.len()
    }

    /// About how many lengths are in the set, from a sample of its words.
    pub(super) fn estimated_count(&self) -> usize {
        let stride = self.occupied.len() / 64 + 1;
        let sample = self.occupied.iter().step_by(stride).map(|&index| self.words[index as usize]);
        stride * sample.map(|word| word.count_ones() as usize).sum::<usize>()
    }

    /// All the words, the zero ones too.
    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub(crate) fn word(&self, index: usize) -> u64 {
        self.words[index]
    }

    /// The non-zero words with their indexes, in no order.
    #[inline]
    pub(crate) fn nonzero_words(&self) -> impl Iterator<Item = (usize, u64)> + '_ {
        self.occupied.iter().map(|&index| (index as usize, self.words[index as usize]))
    }

    /// The lengths in the set, in no order.
    #[inline]
    pub(crate) fn lengths(&self) -> impl Iterator<Item = usize> + '_ {
        self.nonzero_words()
            .flat_map(|(index, word)| set_bits(word).map(move |bit| 64 * index + bit + 1))
    }

    /// False for 0 and for lengths past the pattern's.
    #[inline]
    pub(crate) fn contains(&self, length: usize) -> bool {
        let bit = length.wrapping_sub(1);
        self.words.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }

    /// Bit i says whether the length `first + i` is in the set.
    #[inline]
    pub(super) fn bits_from(&self, first: usize) -> u64 {
        first.checked_sub(1).map_or(self.words[0] << 1, |bit| bits_at(&self.words, bit))
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        for &index in &self.occupied {
            self.words[index as usize] = 0;
        }
        self.occupied.clear();
    }

    #[inline]
    pub(crate) fn insert(&mut self, length: usize) {
        self.or_word((length - 1) / 64, 1 << ((length - 1) % 64));
    }

    /// Adds `bits` to a word. Where `bits` is zero the index may be past the last word.
    #[inline]
    pub(crate) fn or_word(&mut self, index: usize, bits: u64) {
        if bits == 0 {
            return;
        }
        debug_assert_eq!(bits & !low_bits(self.pattern_length - 64 * index), 0);
        if self.words[index] == 0 {
            self.occupied.push(index as u32);
        }
        self.words[index] |= bits;
    }

    /// Adds the length `first + i` for each set bit i.
    #[inline]
    pub(crate) fn insert_from(&mut self, first: usize, bits: u64) {
        let (index, shift) = ((first - 1) / 64, (first - 1) % 64);
        self.or_word(index, bits << shift);
        self.or_word(index + 1, bits >> 1 >> (63 - shift));
    }

    /// [`insert_from`](Self::insert_from) for a vector of several words.
    #[inline(always)]
    pub(super) fn insert_words(&mut self, first: usize, words: &[u64]) {
        let (index, shift) = ((first - 1) / 64, (first - 1) % 64);
        let mut carry = 0;
        for (offset, (old, &word)) in self.words[index..].iter_mut().zip(words).enumerate() {
            let bits = word << shift | carry;
            carry = word >> 1 >> (63 - shift);
            if *old == 0 && bits != 0 {
                self.occupied.push((index + offset) as u32);
            }
            *old |= bits;
        }
        self.or_word(index + words.len(), carry);
    }

    #[inline]
    pub(crate) fn union_with(&mut self, other: &Self) {
        for (index, word) in other.nonzero_words() {
            self.or_word(index, word);
        }
    }

    /// Replaces the set with a dense vector, which may be longer than needed. A vector that is
    /// too short, or has a bit past the pattern's length, is refused and changes nothing.
    pub(crate) fn load(&mut self, dense: &[u64]) -> Result<()> {
        self.check_room(dense.len())?;
        let length = self.pattern_length;
        for (index, word) in dense.iter().enumerate().skip(length / 64) {
            let past_end = word & !low_bits(length.saturating_sub(64 * index));
            if let Some(bit) = set_bits(past_end).next() {
                return Err(Error::PrefixPastEnd { prefix: 64 * index + bit + 1, length });
            }
        }
        self.clear();
        dense.iter().enumerate().for_each(|(index, &word)| self.or_word(index, word));
        Ok(())
    }

    /// Writes the set as a dense vector, with zeros to the end of `dense`.
    pub(crate) fn store(&self, dense: &mut [u64]) -> Result<()> {
        self.check_room(dense.len())?;
        let (used, rest) = dense.split_at_mut(self.words.len());
        used.copy_from_slice(&self.words);
        rest.fill(0);
        Ok(())
    }

    /// Refuses a dense vector of `given` words when that is too few.
    pub(crate) fn check_room(&self, given: usize) -> Result<()> {
        let needed = self.words.len();
        if given < needed { Err(Error::ShortBuffer { needed, given }) } else { Ok(()) }
    }
}

/// The 64 bits from bit number `first` on, with zeros past the end.
#[inline]
pub(super) fn bits_at(words: &[u64], first: usize) -> u64 {
    let word = |index: usize| words.get(index).copied().unwrap_or(0);
    word(first / 64) >> (first % 64) | word(first / 64 + 1) << 1 << (63 - first % 64)
}
