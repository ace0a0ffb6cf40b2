//! A compiled pattern set.

use std::fmt;
use std::sync::Arc;

use super::automaton::{Automaton, Runner, Scratch, engines_can_serve};
use super::filter::Filter;
use crate::active_prefixes::Engine;
use crate::pattern::PatternSet;
use crate::{Result, VectorLevel, memory::Lazy};

/// A pattern set, compiled for searching. It never changes, and clones share it.
#[derive(Clone)]
pub struct Searcher(Arc<Compiled>);

struct Compiled {
    set: PatternSet,
    engine: Engine,
    level: VectorLevel,
    automaton: Automaton,
    /// Built on first need: streams and graphs do without.
    filter: Lazy<Option<Filter>>,
    forward: Lazy<Searcher>,
}

impl Searcher {
    /// Compiles the set for the fastest search.
    pub fn new(set: PatternSet) -> Result<Self> {
        Self::with_engine(set, Engine::Auto, VectorLevel::default())
    }

    /// Compiles the set for one engine and one level of vector instructions. The hits are the
    /// same with each. Any engine but [`Engine::Auto`] reads every letter, with no filter.
    pub fn with_engine(set: PatternSet, mut engine: Engine, level: VectorLevel) -> Result<Self> {
        if engine != Engine::Auto && !engines_can_serve(&set) {
            engine = Engine::BitParallel;
        }
        let automaton = Automaton::new(&set, engine, level)?;
        let (filter, forward) = Default::default();
        Ok(Self(Arc::new(Compiled { set, engine, level, automaton, filter, forward })))
    }

    /// The patterns and their options.
    pub fn set(&self) -> &PatternSet {
        &self.0.set
    }

    /// The engine in use. Only the bit-parallel one knows mismatches and IUPAC codes, so it
    /// stands in when another was asked to search with those.
    pub fn engine(&self) -> Engine {
        self.0.engine
    }

    pub(crate) fn level(&self) -> VectorLevel {
        self.0.level
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    #[cfg(test)]
    pub(super) fn automaton(&self) -> &Automaton {
        &self.0.automaton
    }

    pub(super) fn runner<'a>(&'a self, scratch: &'a mut Scratch) -> Runner<'a> {
        Runner { automaton: &self.0.automaton, set: &self.0.set, scratch }
    }

    pub(super) fn filter(&self) -> Result<Option<&Filter>> {
        if self.0.engine != Engine::Auto {
            return Ok(None);
        }
        self.0.filter.get_or_build(|| Filter::new(&self.0.set)).map(Option::as_ref)
    }

    /// The same patterns on the forward strand only.
    pub(super) fn forward(&self) -> Result<&Self> {
        let Compiled { set, engine, level, forward, .. } = &*self.0;
        if set.options().forward_only {
            return Ok(self);
        }
        forward.get_or_build(|| Self::with_engine(set.forward()?, *engine, *level))
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Searcher")
            .field("patterns", &self.set().patterns().len())
            .field("options", self.set().options())
            .finish_non_exhaustive()
    }
}
