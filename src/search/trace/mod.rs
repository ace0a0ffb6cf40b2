//! From the last letter of a hit back to its first, keeping the best path to each letter.
//!
//! All paths move back together, a letter at a time, and those that meet are merged. So a trace
//! costs the pattern's length times the letters within reach, never their combinations.

mod graph;
mod sequence;

pub(crate) use graph::{GraphPath, GraphTracer};
pub(crate) use sequence::{EditsByEnd, SequencePath, SequenceTracer};

use crate::Result;
use crate::memory::TryGrow;
use crate::pattern::PatternSet;

/// The best way found from a letter to the end of the hit. Better ones sort first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    mismatches: u32,
    /// How many steps its trail has.
    steps: u32,
    trail: usize,
}

impl Way {
    const EMPTY: Self = Self { mismatches: 0, steps: 0, trail: usize::MAX };
}

/// The edits or nodes that ways have taken, as linked lists with shared tails.
#[derive(Default)]
struct Trails(Vec<(usize, usize)>);

impl Trails {
    /// The way that takes `step` and then follows `way`.
    #[inline]
    fn prepend(&mut self, step: usize, way: Way) -> Result<Way> {
        self.0.try_push((step, way.trail))?;
        Ok(Way { steps: way.steps + 1, trail: self.0.len() - 1, ..way })
    }

    fn steps(&self, way: Way) -> impl Iterator<Item = usize> {
        std::iter::successors(self.0.get(way.trail), |&&(_, rest)| self.0.get(rest))
            .map(|link| link.0)
    }
}

/// A text as letters that can precede one another.
trait Backward {
    type Letter: Copy + Ord;

    fn read(&self, letter: Self::Letter) -> u8;

    /// Lists the letters that can come just before each of `frontier`.
    fn step_back(
        &mut self,
        frontier: &[(Self::Letter, Way)],
        trails: &mut Trails,
        before: &mut Vec<(Self::Letter, Way)>,
    ) -> Result<()>;
}

struct Frontier<Letter> {
    letters: Vec<(Letter, Way)>,
    spare: Vec<(Letter, Way)>,
    trails: Trails,
}

impl<Letter> Default for Frontier<Letter> {
    fn default() -> Self {
        Self { letters: Vec::new(), spare: Vec::new(), trails: Trails::default() }
    }
}

impl<Letter: Copy + Ord> Frontier<Letter> {
    fn clear(&mut self) {
        self.letters.clear();
        self.trails.0.clear();
    }

    /// Turns letters at which the query may end into those at which it then starts.
    fn trace(
        &mut self,
        text: &mut impl Backward<Letter = Letter>,
        set: &PatternSet,
        query: u32,
    ) -> Result<()> {
        for index in (0..set.letters(query).len()).rev() {
            self.letters.retain_mut(|(letter, way)| {
                let spent = set.meet(query, index, text.read(*letter), way.mismatches);
                spent.map(|spent| way.mismatches = spent).is_some()
            });
            if self.letters.len() > 1 {
                self.letters.sort_unstable();
                self.letters.dedup_by_key(|(letter, _)| *letter);
            }
            if index > 0 {
                self.spare.clear();
                text.step_back(&self.letters, &mut self.trails, &mut self.spare)?;
                std::mem::swap(&mut self.letters, &mut self.spare);
            }
        }
        Ok(())
    }
}
