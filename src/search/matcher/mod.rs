//! The on-line matcher for one pattern of exact bytes.
//!
//! A segment takes the first of three paths that can handle it:
//!
//! 1. [`opening`], while no prefix reaches eight letters, or the whole of a shorter pattern;
//! 2. [`one_word`], for a pattern of up to 64 letters;
//! 3. the AP engines for the carried prefixes, and [`compiled`] for new ones and for hits.

mod borders;
mod compiled;
mod one_word;
mod opening;
mod quiet;
mod state;
#[cfg(test)]
mod tests;

use std::{mem, sync::Arc};

use crate::active_prefixes::{Counters, Engine, PrefixSet, PreparedPattern, Solver};
use crate::{Error, Result, VectorLevel, memory::TryGrow};
pub(super) use borders::LazyBorders;
use compiled::Compiled;
use state::Held;
pub use state::{PrefixSlice, PrefixVec};

/// Finds one pattern of exact bytes in an elastic-degenerate text that arrives a segment at a
/// time.
///
/// Its state is the set of *active prefixes*: those of the pattern that some string spelled by
/// the text so far ends with. Memory does not grow with the text, and a call that fails changes
/// nothing.
///
/// ```
/// let mut matcher = edsm::search::Matcher::new(b"GTAT")?;
/// assert!(!matcher.feed(&["ATGTA"])?);
/// assert_eq!(matcher.active_prefixes()?.first_one(), Some(2)); // GTA
/// assert!(matcher.feed(&["A", "T"])?);
/// # Ok::<(), edsm::Error>(())
/// ```
#[derive(Debug)]
pub struct Matcher {
    compiled: Arc<Compiled>,
    level: VectorLevel,
    held: Held,
    active: PrefixSet,
    /// Where a result is built, so that a failure leaves `active` as it was.
    next: PrefixSet,
    /// The input of [`solve`](Self::solve), once there has been one.
    given: Option<PrefixSet>,
    solver: Solver,
    /// Always empty: only its room is kept.
    string_list: Vec<&'static [u8]>,
}

impl Matcher {
    /// A matcher at the start of a text. The pattern may hold any bytes, and at least one.
    pub fn new(pattern: &[u8]) -> Result<Self> {
        Self::with_level(pattern, VectorLevel::default())
    }

    /// Like [`new`](Self::new), with the given vector instructions.
    pub fn with_level(pattern: &[u8], level: VectorLevel) -> Result<Self> {
        let prepared = Arc::new(PreparedPattern::new(pattern)?);
        Self::at_start(Arc::new(Compiled::new(prepared)), level)
    }

    fn at_start(compiled: Arc<Compiled>, level: VectorLevel) -> Result<Self> {
        let mut matcher = Self {
            level,
            held: Held::Set,
            active: PrefixSet::new(compiled.prepared.len())?,
            next: PrefixSet::new(compiled.prepared.len())?,
            given: None,
            solver: Solver::new(Arc::clone(&compiled.prepared), level),
            string_list: Vec::new(),
            compiled,
        };
        matcher.settle();
        Ok(matcher)
    }

    /// An independent matcher with the same state and engine, and counters at zero. It shares
    /// the compiled pattern.
    pub fn try_clone(&self) -> Result<Self> {
        let mut copy = Self::at_start(Arc::clone(&self.compiled), self.level)?;
        copy.set_engine(self.engine());
        copy.load_sparse(self.sparse_words());
        Ok(copy)
    }

    /// The pattern's letters.
    pub fn pattern(&self) -> &[u8] {
        self.compiled.prepared.letters()
    }

    /// The engine that extends active prefixes.
    pub fn engine(&self) -> Engine {
        self.solver.engine()
    }

    /// Chooses the engine. Any but [`Engine::Auto`] runs on every segment, however small.
    pub fn set_engine(&mut self, engine: Engine) {
        self.unsettle();
        self.solver.set_engine(engine);
        self.settle();
    }

    /// Which paths of the engines have run. Segments that need no engine count nowhere.
    pub fn counters(&self) -> &Counters {
        self.solver.counters()
    }

    /// Takes the next segment, a set of at least one string, and says whether an occurrence has
    /// its last letter in it.
    #[inline]
    pub fn feed<S: AsRef<[u8]>>(&mut self, strings: &[S]) -> Result<bool> {
        if self.feed_if_quiet(strings.len(), |index| Some(strings[index].as_ref())) {
            return Ok(false);
        }
        self.feed_each(strings.iter().map(S::as_ref), true)
    }

    /// Takes any segment. Without `start_new` it only extends the active prefixes, and reports
    /// only an occurrence that completes one.
    pub(crate) fn feed_each<'a>(
        &mut self,
        strings: impl ExactSizeIterator<Item = &'a [u8]>,
        start_new: bool,
    ) -> Result<bool> {
        if strings.len() == 0 {
            return Err(Error::EmptySet);
        }
        if start_new && self.is_one_word() {
            return Ok(self.feed_one_word(strings.map(Some)) == Some(true));
        }
        self.unsettle();
        let matched = self.listing(strings, |this, strings| this.feed_engines(strings, start_new));
        self.settle();
        matched
    }

    fn feed_engines(&mut self, strings: &[&[u8]], start_new: bool) -> Result<bool> {
        self.solver.extend(&self.active, strings, &mut self.next)?;
        let mut matched = false;
        for string in strings {
            matched = matched || self.compiled.completes(&self.active, string)?;
            if start_new {
                matched |= self.compiled.start_prefixes(self.level, string, &mut self.next)?;
            }
        }
        mem::swap(&mut self.active, &mut self.next);
        Ok(matched)
    }

    /// The Active Prefixes problem alone: every prefix that is one of `active` followed by one
    /// of the strings. It starts no new prefixes, and leaves the matcher's state as it is.
    pub fn solve<S: AsRef<[u8]>>(
        &mut self,
        active: &PrefixSlice,
        strings: &[S],
    ) -> Result<PrefixVec> {
        let (active, length) = (self.words_of(active)?, self.pattern().len());
        let extended = self.solve_words(&active, strings.iter().map(S::as_ref))?;
        Ok(state::bits_of(crate::memory::copied(extended)?, length))
    }

    /// [`solve`](Self::solve) on words laid out as for [`active_words`](Self::active_words).
    /// It allocates nothing in the steady state.
    pub fn solve_words<'a>(
        &mut self,
        active: &[u64],
        strings: impl IntoIterator<Item = &'a [u8]>,
    ) -> Result<&[u64]> {
        self.listing(strings.into_iter(), |this, strings| {
            if strings.is_empty() {
                return Err(Error::EmptySet);
            }
            let given = match &mut this.given {
                Some(given) => given,
                none => none.insert(PrefixSet::new(this.compiled.prepared.len())?),
            };
            given.load(active)?;
            this.solver.extend(given, strings, &mut this.next)
        })?;
        Ok(self.next.words())
    }

    /// Runs `work` on the strings as a slice, in room that is kept from call to call.
    fn listing<'a, T>(
        &mut self,
        mut strings: impl Iterator<Item = &'a [u8]>,
        work: impl FnOnce(&mut Self, &[&[u8]]) -> Result<T>,
    ) -> Result<T> {
        let mut list: Vec<&[u8]> = mem::take(&mut self.string_list);
        strings.try_for_each(|string| list.try_push(string))?;
        let outcome = work(self, &list);
        list.clear();
        // Collecting in place keeps the allocation while the borrow ends.
        self.string_list = list.into_iter().map(|_| [].as_slice()).collect();
        outcome
    }
}
