//! The number of rows of each pattern.

use super::Buffer;
use crate::Result;
use crate::memory::TryGrow;
use crate::pattern::PatternSet;
use crate::text::Hit;

/// By pattern, then strand, up to the last pattern that has a row.
#[derive(Debug, Default)]
pub(super) struct Counts(Vec<[usize; 2]>);

impl Counts {
    pub(super) fn add(&mut self, hit: &Hit<'_>) -> Result<()> {
        if hit.pattern >= self.0.len() {
            self.0.try_resize(hit.pattern + 1, [0; 2])?;
        }
        self.0[hit.pattern][hit.strand as usize] += 1;
        Ok(())
    }

    pub(super) fn write(&self, out: &mut Buffer, set: &PatternSet) {
        out.put("#pattern\thits\tforward\treverse\n");
        let counts = self.0.iter().chain(std::iter::repeat(&[0; 2]));
        for (pattern, &[forward, reverse]) in set.patterns().iter().zip(counts) {
            out.name(&pattern.name).tab().number(forward + reverse).tab();
            out.number(forward).tab().number(reverse).put("\n");
        }
    }
}
