//! Named patterns, checked and laid out on the strands to search.

use std::ops::Range;

use super::{Alphabet, Strand, dna};
use crate::{Error, Result, VectorLevel, limits, memory};

/// A sequence to search for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// What rows call it.
    pub name: String,
    /// Its letters.
    pub letters: Vec<u8>,
}

impl Pattern {
    /// A pattern named by its own letters.
    pub fn unnamed(letters: impl Into<Vec<u8>>) -> Self {
        let letters = letters.into();
        Self { name: String::from_utf8_lossy(&letters).into_owned(), letters }
    }
}

/// What counts as an occurrence. The default is exact DNA on both strands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PatternOptions {
    /// The rules by which letters match.
    pub alphabet: Alphabet,
    /// Skips the reverse complement, as [`Alphabet::Bytes`] always does.
    pub forward_only: bool,
    /// The substitutions that a hit may have.
    pub mismatches: usize,
    /// How many letters at a pattern's 5' end must match, on either strand.
    pub exact_first: usize,
    /// How many letters at a pattern's 3' end must match, on either strand.
    pub exact_last: usize,
}

/// Checked patterns with their options.
///
/// Searches work on *queries*: a pattern on one strand, in the letters that the forward strand
/// of a text must spell. Queries are numbered by pattern, then strand.
#[derive(Debug)]
pub struct PatternSet {
    patterns: Vec<Pattern>,
    options: PatternOptions,
    query_letters: Vec<u8>,
    query_bounds: Vec<u32>,
}

impl PatternSet {
    /// Checks the patterns against the alphabet, the options and the [`limits`].
    pub fn new(patterns: Vec<Pattern>, mut options: PatternOptions) -> Result<Self> {
        options.forward_only |= options.alphabet == Alphabet::Bytes;
        if patterns.is_empty() {
            return Err(Error::InvalidPattern("there are no patterns".into()));
        }
        let letters = patterns.iter().map(|pattern| pattern.letters.len()).sum();
        limits::check(patterns.len(), limits::PATTERNS, "patterns")?;
        limits::check(letters, limits::PATTERN_LETTERS, "pattern letters")?;
        patterns.iter().try_for_each(|pattern| check(pattern, &options))?;
        limits::check(options.mismatches, limits::MISMATCHES, "mismatches")?;

        let strands = if options.forward_only { 1 } else { 2 };
        let mut query_letters = memory::with_capacity(letters * strands)?;
        let mut query_bounds = memory::with_capacity(patterns.len() * strands + 1)?;
        query_bounds.push(0);
        for Pattern { letters, .. } in &patterns {
            query_letters.extend(letters.iter().map(|&letter| match options.alphabet {
                Alphabet::Dna => dna::code(dna::bases(letter)),
                Alphabet::Bytes => letter,
            }));
            query_bounds.push(query_letters.len() as u32);
            if !options.forward_only {
                query_letters.extend(letters.iter().rev().map(|&letter| dna::complement(letter)));
                query_bounds.push(query_letters.len() as u32);
            }
        }
        Ok(Self { patterns, options, query_letters, query_bounds })
    }

    /// The patterns, in the order given.
    pub fn patterns(&self) -> &[Pattern] {
        &self.patterns
    }

    /// The options in force.
    pub fn options(&self) -> &PatternOptions {
        &self.options
    }

    /// The length of the longest pattern.
    pub fn longest(&self) -> usize {
        self.patterns.iter().map(|pattern| pattern.letters.len()).max().unwrap_or(0)
    }

    /// What the forward strand spells where a pattern occurs exactly on a searched `strand`.
    pub fn oriented(&self, pattern: usize, strand: Strand) -> &[u8] {
        let query = if self.options.forward_only { pattern } else { 2 * pattern + strand as usize };
        self.letters(query as u32)
    }

    /// The same patterns on the forward strand only.
    pub(crate) fn forward(&self) -> Result<Self> {
        let mut patterns = memory::with_capacity(self.patterns.len())?;
        for Pattern { name, letters } in &self.patterns {
            patterns
                .push(Pattern { name: memory::string(name)?, letters: memory::copied(letters)? });
        }
        Self::new(patterns, PatternOptions { forward_only: true, ..self.options })
    }

    pub(crate) fn queries(&self) -> Range<u32> {
        0..self.query_bounds.len() as u32 - 1
    }

    /// A query's letters: under DNA, upper-case codes without U.
    #[inline]
    pub(crate) fn letters(&self, query: u32) -> &[u8] {
        let bound = |index: u32| self.query_bounds[index as usize] as usize;
        &self.query_letters[bound(query)..bound(query + 1)]
    }

    #[inline]
    pub(crate) fn pattern_and_strand(&self, query: u32) -> (usize, Strand) {
        match (self.options.forward_only, query as usize) {
            (true, query) => (query, Strand::Forward),
            (false, query) => (query / 2, [Strand::Forward, Strand::Reverse][query % 2]),
        }
    }

    /// The mismatches once letter `index` of a query has met a letter of a text, `spent` being
    /// those so far. None if that is not allowed.
    #[inline]
    pub(crate) fn meet(&self, query: u32, index: usize, letter: u8, spent: u32) -> Option<u32> {
        if self.options.alphabet.matches(self.letters(query)[index], letter) {
            return Some(spent);
        }
        self.may_differ(query, index, spent).then_some(spent + 1)
    }

    /// Whether a query that has `spent` mismatches may have another at letter `index`.
    #[inline]
    pub(crate) fn may_differ(&self, query: u32, index: usize, spent: u32) -> bool {
        (spent as usize) < self.options.mismatches && self.lenient(query).contains(&index)
    }

    /// The positions of a query at which a mismatch is allowed.
    #[inline]
    pub(crate) fn lenient(&self, query: u32) -> Range<usize> {
        let PatternOptions { exact_first, exact_last, .. } = self.options;
        let (left, right) = match self.pattern_and_strand(query).1 {
            Strand::Forward => (exact_first, exact_last),
            Strand::Reverse => (exact_last, exact_first),
        };
        let length = self.letters(query).len();
        let start = left.min(length);
        start..length.saturating_sub(right).max(start)
    }
}

fn check(pattern: &Pattern, options: &PatternOptions) -> Result<()> {
    let refuse = |cause: String| {
        let name: String = pattern.name.chars().take(60).flat_map(char::escape_debug).collect();
        Err(Error::InvalidPattern(format!("pattern {name}{cause}")))
    };
    let (length, mismatches) = (pattern.letters.len(), options.mismatches);
    if length == 0 {
        return Err(Error::EmptyPattern);
    }
    if options.alphabet == Alphabet::Dna
        && let Some(at) = dna::first_foreign(VectorLevel::default(), &pattern.letters)
    {
        let cause = dna::foreign_letter_cause(pattern.letters[at]);
        return refuse(format!(", letter {}: {cause}", at + 1));
    }
    if mismatches >= length && options.exact_first == 0 && options.exact_last == 0 {
        return refuse(format!(
            " has {length} letters, so with {mismatches} mismatches it would match everywhere"
        ));
    }
    Ok(())
}
