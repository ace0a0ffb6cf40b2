//! One stream's way into the engines.

use std::sync::Arc;

use super::{
    Counters, PrefixSet, PreparedPattern, auto, bit_parallel, matrix, occurrences,
    step::{Step, Workspace},
};
use crate::{Result, VectorLevel};

/// A method of extending active prefixes. All give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The one that a cost model expects to be fastest, for each segment and length class.
    #[default]
    Auto,
    /// Compares each string after each active prefix, 64 prefixes at a time. Needs no index.
    BitParallel,
    /// Looks each string up in the pattern's suffix array, and walks its occurrences.
    Occurrences,
    /// Anchors, periodicity, Fourier transforms and matrix products.
    Matrix,
}

/// Solves AP instances for one pattern. It holds scratch space and counters, and no answers.
#[derive(Debug)]
pub(crate) struct Solver {
    pattern: Arc<PreparedPattern>,
    engine: Engine,
    pub(super) workspace: Workspace,
}

impl Solver {
    /// Allocates nothing.
    pub(crate) fn new(pattern: Arc<PreparedPattern>, level: VectorLevel) -> Self {
        Self {
            pattern,
            engine: Engine::Auto,
            workspace: Workspace { level, ..Workspace::default() },
        }
    }

    #[inline]
    pub(crate) fn engine(&self) -> Engine {
        self.engine
    }

    pub(crate) fn set_engine(&mut self, engine: Engine) {
        self.engine = engine;
    }

    pub(crate) fn counters(&self) -> &Counters {
        &self.workspace.counters
    }

    /// Overwrites `extended` with each prefix that is an active one followed by one of the
    /// strings. After a failure `extended` holds some of them, and the solver is still usable.
    #[inline]
    pub(crate) fn extend(
        &mut self,
        active: &PrefixSet,
        strings: &[&[u8]],
        extended: &mut PrefixSet,
    ) -> Result<()> {
        extended.clear();
        if active.is_empty() {
            return Ok(());
        }
        let step =
            &mut Step { pattern: &self.pattern, active, extended, workspace: &mut self.workspace };
        match self.engine {
            Engine::Auto if !auto::is_ordinary(active) => auto::extend(step, strings),
            Engine::Auto | Engine::BitParallel => {
                bit_parallel::extend(step, strings);
                Ok(())
            }
            Engine::Occurrences => occurrences::extend(step, strings),
            Engine::Matrix => matrix::extend(step, strings),
        }
    }
}
