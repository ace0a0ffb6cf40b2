//! The exact automaton of a pattern set. Its state is the set of active prefixes, which can
//! advance over a string and merge with another state. Every kind of text is walked with these.

mod engines;
mod jumps;
mod pass;
mod register;
mod runner;
mod trie;
mod words;

use std::ops::Range;

pub(crate) use engines::engines_can_serve;
pub(crate) use pass::Pass;
pub(crate) use runner::{Runner, Scratch};

use crate::active_prefixes::Engine;
use crate::pattern::PatternSet;
use crate::{Result, VectorLevel};
use engines::Engines;
use trie::Trie;
use words::Words;

/// The last letter of an occurrence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct End {
    pub(crate) position: usize,
    pub(crate) query: u32,
    pub(crate) mismatches: u32,
}

/// Sorts, and keeps the fewest mismatches of each position and query.
pub(crate) fn keep_fewest(ends: &mut Vec<End>) {
    ends.sort_unstable_by_key(|end| {
        (end.position as u128) << 64 | u128::from(end.query) << 32 | u128::from(end.mismatches)
    });
    ends.dedup_by_key(|end| (end.position, end.query));
}

/// Active prefixes, as records sorted by their first word. Equal sets have equal records.
pub(crate) type State = Vec<u64>;

/// The string `buffer[from..]`. A stepper may load the bytes before it, to read it in whole words.
#[derive(Clone, Copy, Default)]
pub(crate) struct Letters<'a> {
    buffer: &'a [u8],
    from: usize,
}

impl<'a> Letters<'a> {
    #[inline(always)]
    pub(crate) fn within(buffer: &'a [u8], span: Range<usize>) -> Self {
        Self { buffer: &buffer[..span.end], from: span.start }
    }

    #[inline(always)]
    pub(crate) fn alone(buffer: &'a [u8]) -> Self {
        Self { buffer, from: 0 }
    }

    #[inline(always)]
    fn get(self) -> &'a [u8] {
        &self.buffer[self.from..]
    }
}

/// The two operations on states. With `start`, a prefix may begin at every letter.
pub(crate) trait Stepper {
    /// The default has no active prefix.
    type State: Default;

    fn is_idle(state: &Self::State) -> bool;

    /// Adds the prefixes of `other` to `state`.
    fn merge(&mut self, state: &mut Self::State, other: &Self::State) -> Result<()>;

    /// Reads `letters`, the first of which lies at `position`.
    /// An occurrence ends at the position after its last letter.
    fn advance(
        &mut self,
        state: &mut Self::State,
        letters: Letters<'_>,
        start: bool,
        position: usize,
        ends: &mut Vec<End>,
    ) -> Result<()>;

    /// The merged states after each of the strings. All occurrences in them end at `end`.
    fn branch<'a>(
        &mut self,
        state: &Self::State,
        strings: impl Iterator<Item = Letters<'a>>,
        start: bool,
        end: usize,
        ends: &mut Vec<End>,
    ) -> Result<Self::State>;

    /// Takes back a state that `branch` gave, so that its memory serves again.
    fn recycle(&mut self, _state: Self::State) {}
}

pub(crate) enum Automaton {
    /// Bit-parallel: for few patterns, of any length.
    Words(Box<Words>, Option<Engines>),
    /// A list of trie nodes: for many patterns.
    Trie(Trie),
}

impl Automaton {
    pub(crate) fn new(set: &PatternSet, engine: Engine, level: VectorLevel) -> Result<Self> {
        if engine == Engine::Auto && Trie::nanoseconds(set) < Words::nanoseconds(set) {
            return Ok(Self::Trie(Trie::new(set)?));
        }
        let engines = Engines::new(set, engine, level);
        Ok(Self::Words(Words::new(set, engines.is_some())?.into(), engines))
    }

    /// The expected cost of a letter at which prefixes start.
    pub(crate) fn nanoseconds(set: &PatternSet) -> f64 {
        Trie::nanoseconds(set).min(Words::nanoseconds(set))
    }
}

/// The chance that `letters` random letters have at most `allowed` mismatches, when each
/// matches with chance `matching`.
pub(crate) fn chance_within(allowed: usize, letters: usize, matching: f64) -> f64 {
    let mut exactly = matching.powi(letters as i32);
    let mut total = exactly;
    for wrong in 1..=allowed.min(letters) {
        exactly *= (letters - wrong + 1) as f64 / wrong as f64 * (1.0 - matching) / matching;
        total += exactly;
    }
    total
}

/// How often a plain pattern letter matches a position of a genome with its variants.
pub(crate) const CHANCE_OF_A_LETTER: f64 = 0.27;
