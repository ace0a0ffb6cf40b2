//! Hands steps to the single-pattern [`Matcher`], and so to the AP engines: every step when one
//! is forced, and otherwise those with so much active that bit-parallel would be quadratic.
//!
//! The engines compare bytes, so they serve exact searches for plain letters only.

use super::{End, Letters, State, Words};
use crate::active_prefixes::Engine;
use crate::memory::{self, TryGrow};
use crate::pattern::{Alphabet, PatternSet, dna};
use crate::search::matcher::{LazyBorders, Matcher};
use crate::{Result, VectorLevel};

/// The active words per query from which a step is worth handing over.
const HEAVY_WORDS: usize = 32;

pub(crate) struct Engines {
    engine: Engine,
    /// The length of a state from which steps are handed over.
    heavy: usize,
    level: VectorLevel,
}

/// One thread's matchers, made on first need, and the strings of the current step.
#[derive(Default)]
pub(super) struct Streams {
    matchers: Vec<Matcher>,
    borders: Vec<(LazyBorders<false>, LazyBorders<true>)>,
    letters: Vec<u8>,
    bounds: Vec<usize>,
}

/// Whether a set's matches are matches of bytes, once the text is in upper case.
pub(crate) fn engines_can_serve(set: &PatternSet) -> bool {
    let is_plain = |query| set.letters(query).iter().all(|letter| b"ACGT".contains(letter));
    set.options().mismatches == 0
        && (set.options().alphabet == Alphabet::Bytes || set.queries().all(is_plain))
}

impl Engines {
    pub(super) fn new(set: &PatternSet, engine: Engine, level: VectorLevel) -> Option<Self> {
        let heavy = match engine {
            Engine::BitParallel => return None,
            Engine::Auto if set.longest() < 64 * HEAVY_WORDS => return None,
            Engine::Auto => 2 * (HEAVY_WORDS + set.queries().len()),
            _ => 0,
        };
        engines_can_serve(set).then_some(Self { engine, heavy, level })
    }

    #[inline]
    pub(super) fn wants(&self, state: &State) -> bool {
        state.len() >= self.heavy
    }

    /// A step over these strings, unless one has a letter that stands for several.
    pub(super) fn prepare<'a>(
        &self,
        set: &PatternSet,
        words: &'a Words,
        streams: &'a mut Streams,
        strings: &[Letters<'_>],
    ) -> Result<Option<Step<'a>>> {
        let Streams { matchers, borders, letters, bounds } = streams;
        letters.clear();
        bounds.clear();
        bounds.try_push(0)?;
        for string in strings {
            letters.try_extend(string.get())?;
            bounds.try_push(letters.len())?;
        }
        if set.options().alphabet == Alphabet::Dna {
            if letters.iter().any(|&letter| dna::text_bases(letter).count_ones() > 1) {
                return Ok(None);
            }
            letters.iter_mut().for_each(|letter| *letter = dna::code(dna::text_bases(*letter)));
        }
        for query in set.queries().skip(matchers.len()) {
            let mut matcher = Matcher::with_level(set.letters(query), self.level)?;
            matcher.set_engine(self.engine);
            borders.try_push(Default::default())?;
            matchers.try_push(matcher)?;
        }
        Ok(Some(Step { words, streams }))
    }
}

pub(super) struct Step<'a> {
    words: &'a Words,
    streams: &'a mut Streams,
}

impl Step<'_> {
    /// Writes the merged state after the strings. The ends get no position.
    pub(super) fn branch(
        &mut self,
        state: &State,
        start: bool,
        next: &mut State,
        ends: &mut Vec<End>,
    ) -> Result<()> {
        let Streams { matchers, letters, bounds, .. } = self.streams;
        for (query, matcher) in (0..).zip(matchers) {
            let first = self.words.words_of(query).start;
            matcher.load_sparse(own_words(self.words, state, query));
            let strings = bounds.windows(2).map(|pair| &letters[pair[0]..pair[1]]);
            if matcher.feed_each(strings, start)? {
                ends.try_push(End { position: 0, query, mismatches: 0 })?;
            }
            for (index, word) in matcher.sparse_words() {
                next.try_extend(&[(first + index) as u64, word])?;
            }
        }
        next.as_chunks_mut::<2>().0.sort_unstable();
        Ok(())
    }

    /// Reads the one string. A matcher only says that it holds a hit, so each is then located.
    pub(super) fn advance(
        &mut self,
        state: &mut State,
        start: bool,
        position: usize,
        ends: &mut Vec<End>,
    ) -> Result<()> {
        let (mut next, mut matched) = (State::new(), Vec::new());
        self.branch(state, start, &mut next, &mut matched)?;
        for End { query, .. } in matched {
            let (pattern, text) =
                (self.streams.matchers[query as usize].pattern(), &self.streams.letters);
            let mut carried = memory::filled(0, pattern.len().div_ceil(64))?;
            own_words(self.words, state, query).for_each(|(index, word)| carried[index] = word);
            let is_carried =
                |length: usize| carried[(length - 1) / 64] >> ((length - 1) % 64) & 1 == 1;
            let mut report =
                |end| ends.try_push(End { position: position + end, query, mismatches: 0 });

            // The text's prefixes that are suffixes of the pattern complete carried prefixes.
            let (forward, backward) = &self.streams.borders[query as usize];
            let (backward, head) =
                (backward.get(pattern)?, &text[..text.len().min(pattern.len() - 1)]);
            let longest = head.iter().rfold(0, |matched, &letter| backward.step(matched, letter));
            let mut completed =
                backward.chain(longest).filter(|&rest| is_carried(pattern.len() - rest));
            completed.try_for_each(&mut report)?;
            if start {
                let (forward, mut matched) = (forward.get(pattern)?, 0);
                for (end, &letter) in (1..).zip(text) {
                    matched = forward.step(matched, letter);
                    if matched == pattern.len() {
                        report(end)?;
                    }
                }
            }
        }
        *state = next;
        Ok(())
    }
}

/// A query's part of a state, with its words numbered from 0.
fn own_words(words: &Words, state: &State, query: u32) -> impl Iterator<Item = (usize, u64)> {
    let (range, records) = (words.words_of(query), state.as_chunks::<2>().0);
    let from = |word: usize| records.partition_point(|record| (record[0] as usize) < word);
    let own = &records[from(range.start)..from(range.end)];
    own.iter().map(move |&[index, word]| (index as usize - range.start, word))
}
