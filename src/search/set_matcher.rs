//! The on-line matcher for a pattern set.

use std::fmt;

use super::Searcher;
use super::automaton::{End, Letters, Scratch, State, Stepper, keep_fewest};
use crate::pattern::Strand;
use crate::{Error, Result, memory};

/// A pattern that has its last letter in the segment just fed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// The index of the pattern in its set.
    pub pattern: usize,
    /// The strand.
    pub strand: Strand,
    /// The fewest mismatches with which it ends here.
    pub mismatches: u32,
}

/// Finds a set of patterns in an elastic-degenerate text that arrives a segment at a time.
///
/// Copying a matcher at a fork and merging at a join walks any graph. Two matchers are equal
/// when they come from one [`Searcher`] and have the same active prefixes. A call that fails
/// changes nothing. Under DNA, a byte that is no IUPAC code matches nothing, like N.
///
/// ```
/// use edsm::pattern::{Pattern, PatternOptions, PatternSet, Strand};
/// use edsm::search::{Searcher, SetMatcher};
///
/// let set = PatternSet::new(vec![Pattern::unnamed("ATAC")], PatternOptions::default())?;
/// let mut matcher = SetMatcher::new(&Searcher::new(set)?);
/// assert!(matcher.feed(&["ATGTA"])?.is_empty());
/// assert_eq!(matcher.feed(&["A", "T"])?[0].strand, Strand::Reverse);
/// # Ok::<(), edsm::Error>(())
/// ```
pub struct SetMatcher {
    searcher: Searcher,
    state: State,
    scratch: Scratch,
    ends: Vec<End>,
    matches: Vec<Match>,
}

impl SetMatcher {
    /// A matcher at the start of a text.
    pub fn new(searcher: &Searcher) -> Self {
        let (state, scratch, ends, matches) = Default::default();
        Self { searcher: searcher.clone(), state, scratch, ends, matches }
    }

    /// An independent matcher in the same state. It shares the compiled patterns.
    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self { state: memory::copied(&self.state)?, ..Self::new(&self.searcher) })
    }

    /// The compiled patterns.
    pub fn searcher(&self) -> &Searcher {
        &self.searcher
    }

    /// Takes the next segment, a set of at least one string, and lists what ends in it, by
    /// pattern and then strand.
    pub fn feed<S: AsRef<[u8]>>(&mut self, strings: &[S]) -> Result<&[Match]> {
        self.feed_each(strings.iter().map(S::as_ref))
    }

    pub(crate) fn feed_each<'a>(
        &mut self,
        strings: impl ExactSizeIterator<Item = &'a [u8]>,
    ) -> Result<&[Match]> {
        if strings.len() == 0 {
            return Err(Error::EmptySet);
        }
        let mut runner = self.searcher.runner(&mut self.scratch);
        self.ends.clear();
        let next =
            runner.branch(&self.state, strings.map(Letters::alone), true, 0, &mut self.ends)?;
        keep_fewest(&mut self.ends);
        self.matches.try_reserve(self.ends.len().saturating_sub(self.matches.len()))?;
        self.matches.clear();
        self.matches.extend(self.ends.iter().map(|&End { query, mismatches, .. }| {
            let (pattern, strand) = runner.set.pattern_and_strand(query);
            Match { pattern, strand, mismatches }
        }));
        runner.recycle(std::mem::replace(&mut self.state, next));
        Ok(&self.matches)
    }

    /// What the last successful [`feed`](Self::feed) listed.
    pub fn matches(&self) -> &[Match] {
        &self.matches
    }

    /// Adds the active prefixes of another matcher of the same [`Searcher`].
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        if !self.searcher.is_same(&other.searcher) {
            return Err(Error::InvalidOption("only matchers of one pattern set can merge".into()));
        }
        self.searcher.runner(&mut self.scratch).merge(&mut self.state, &other.state)
    }

    /// Returns to the start of a text.
    pub fn reset(&mut self) {
        self.state.clear();
    }
}

impl PartialEq for SetMatcher {
    fn eq(&self, other: &Self) -> bool {
        self.searcher.is_same(&other.searcher) && self.state == other.state
    }
}

impl Eq for SetMatcher {}

impl fmt::Debug for SetMatcher {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("SetMatcher").field("searcher", &self.searcher).finish_non_exhaustive()
    }
}
