//! The number of rows of each pattern.

use super::Line;
use crate::pattern::PatternSet;
use crate::text::Hit;

/// By pattern, then strand.
#[derive(Debug)]
pub(super) struct Counts(Vec<[usize; 2]>);

impl Counts {
    pub(super) fn new(set: &PatternSet) -> Self {
        Self(vec![[0; 2]; set.patterns().len()])
    }

    pub(super) fn add(&mut self, hit: &Hit<'_>) {
        self.0[hit.pattern][hit.strand as usize] += 1;
    }

    pub(super) fn write(&self, out: &mut Vec<u8>, set: &PatternSet) {
        out.put("#pattern\thits\tforward\treverse\n");
        for (pattern, &[forward, reverse]) in set.patterns().iter().zip(&self.0) {
            out.name(&pattern.name).tab().number(forward + reverse).tab();
            out.number(forward).tab().number(reverse).put("\n");
        }
    }
}
