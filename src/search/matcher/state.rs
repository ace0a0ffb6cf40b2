//! Reading, replacing and merging a matcher's active prefixes.

use std::sync::Arc;

use bitvec::{field::BitField, order::Lsb0, slice::BitSlice, vec::BitVec};

use super::opening::Shallow;
use super::{Engine, Matcher};
use crate::{Error, Result, memory};

/// A set of prefixes: bit `i - 1` stands for the one of length i.
pub type PrefixVec = BitVec<u64, Lsb0>;
/// A borrowed [`PrefixVec`].
pub type PrefixSlice = BitSlice<u64, Lsb0>;

/// Where a matcher's state is. The first two leave `active` empty.
#[derive(Clone, Copy, Debug)]
pub(super) enum Held {
    /// In the opening's automaton.
    Shallow(Shallow),
    /// In one word, which is all that the pattern has.
    Word(u64),
    /// In `active`.
    Set,
}

impl Matcher {
    /// The active prefixes, as a bit for each letter of the pattern.
    pub fn active_prefixes(&self) -> Result<PrefixVec> {
        let mut words = memory::filled(0, self.word_count())?;
        self.active_words(&mut words)?;
        Ok(bits_of(words, self.pattern().len()))
    }

    /// Replaces the state with any set of prefixes. The vector may have any length, but no bit
    /// set past the pattern's.
    pub fn set_active_prefixes(&mut self, active: &PrefixSlice) -> Result<()> {
        self.set_active_words(&self.words_of(active)?)
    }

    /// The words in a prefix vector: one for each 64 letters of the pattern, rounded up.
    pub fn word_count(&self) -> usize {
        self.active.words().len()
    }

    /// Writes the active prefixes to at least [`word_count`](Self::word_count) words: length i
    /// is bit `(i - 1) % 64` of word `(i - 1) / 64`, and every other bit becomes 0.
    pub fn active_words(&self, words: &mut [u64]) -> Result<()> {
        self.active.store(words)?;
        words[0] |= self.held_word();
        Ok(())
    }

    /// Replaces the state with words laid out as for [`active_words`](Self::active_words).
    pub fn set_active_words(&mut self, words: &[u64]) -> Result<()> {
        self.active.load(words)?;
        self.settle();
        Ok(())
    }

    /// Goes back to the start of a text. The engine and the counters stay.
    pub fn reset(&mut self) {
        self.load_sparse([]);
    }

    /// Adds the active prefixes of a matcher of the same pattern, as where two paths join.
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        if !Arc::ptr_eq(&self.compiled, &other.compiled) && self.pattern() != other.pattern() {
            return Err(Error::InvalidOption("the matchers have different patterns".into()));
        }
        self.unsettle();
        other.sparse_words().for_each(|(index, word)| self.active.or_word(index, word));
        self.settle();
        Ok(())
    }

    /// The state's non-zero words with their indexes, in no order.
    pub(crate) fn sparse_words(&self) -> impl Iterator<Item = (usize, u64)> + '_ {
        let held = Some(self.held_word()).filter(|&word| word != 0);
        held.map(|word| (0, word)).into_iter().chain(self.active.nonzero_words())
    }

    /// Replaces the state with the union of indexed words, which must lie within the pattern.
    pub(crate) fn load_sparse(&mut self, words: impl IntoIterator<Item = (usize, u64)>) {
        self.active.clear();
        words.into_iter().for_each(|(index, word)| self.active.or_word(index, word));
        self.settle();
    }

    /// Takes `active` as the whole state, and moves it to `held` if a fast path applies.
    #[inline]
    pub(super) fn settle(&mut self) {
        let first = self.active.word(0);
        let applies = self.engine() == Engine::Auto
            && self.active.nonzero_word_count() == usize::from(first != 0);
        self.held = match self.compiled.opening.shallow(first) {
            Some(shallow) if applies => Held::Shallow(shallow),
            None if self.is_one_word() => Held::Word(first),
            _ => Held::Set,
        };
        if !matches!(self.held, Held::Set) {
            self.active.clear();
        }
    }

    /// Moves the whole state to `active`.
    #[inline]
    pub(super) fn unsettle(&mut self) {
        self.active.or_word(0, self.held_word());
        self.held = Held::Set;
    }

    #[inline]
    pub(super) fn held_word(&self) -> u64 {
        match self.held {
            Held::Shallow(state) => self.compiled.opening.word(state),
            Held::Word(word) => word,
            Held::Set => 0,
        }
    }

    pub(super) fn words_of(&self, bits: &PrefixSlice) -> Result<Vec<u64>> {
        let mut words = memory::filled(0, self.word_count().max(bits.len().div_ceil(64)))?;
        words.iter_mut().zip(bits.chunks(64)).for_each(|(word, chunk)| *word = chunk.load_le());
        Ok(words)
    }
}

pub(super) fn bits_of(words: Vec<u64>, length: usize) -> PrefixVec {
    let mut bits = PrefixVec::from_vec(words);
    bits.truncate(length);
    bits
}
