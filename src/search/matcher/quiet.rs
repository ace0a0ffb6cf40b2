//! The ways into the fast path, one for each shape of segment.
//!
//! Each takes a segment if the opening does not occur, which also means that no occurrence ends
//! in it, and says whether it did. If not, it has changed nothing. None panics.

use super::opening::{Opening, Shallow};
use super::{Held, Matcher};

impl Matcher {
    /// A segment of any shape. It is also refused if `string` fails to give one of the `count`.
    #[inline(always)]
    pub(crate) fn feed_if_quiet<'a>(
        &mut self,
        count: usize,
        string: impl Fn(usize) -> Option<&'a [u8]>,
    ) -> bool {
        if count == 1 {
            string(0).is_some_and(|string| self.feed_solid_if_quiet(string))
        } else if count == 2
            && let (Some(&[one]), Some(&[other])) = (string(0), string(1))
        {
            self.feed_snp_if_quiet([one, other])
        } else {
            self.feed_set_if_quiet(count, string)
        }
    }

    /// Two single letters, as half of a pangenome's segments are.
    #[inline(always)]
    pub(crate) fn feed_snp_if_quiet(&mut self, letters: [u8; 2]) -> bool {
        self.step_shallow(|opening, from| opening.feed_snp(from, letters))
    }

    /// One string, as the other half are.
    #[inline(always)]
    pub(crate) fn feed_solid_if_quiet(&mut self, string: &[u8]) -> bool {
        let level = self.level;
        self.step_shallow(|opening, from| opening.feed_string(level, from, string))
    }

    /// Any number of strings.
    #[inline(always)]
    pub(crate) fn feed_set_if_quiet<'a>(
        &mut self,
        count: usize,
        string: impl Fn(usize) -> Option<&'a [u8]>,
    ) -> bool {
        let level = self.level;
        count > 0 && self.step_shallow(|opening, from| opening.feed_set(level, from, count, string))
    }

    #[inline(always)]
    fn step_shallow(&mut self, step: impl FnOnce(&Opening, Shallow) -> Option<Shallow>) -> bool {
        if let Held::Shallow(state) = &mut self.held
            && let Some(next) = step(&self.compiled.opening, *state)
        {
            *state = next;
            return true;
        }
        false
    }
}
