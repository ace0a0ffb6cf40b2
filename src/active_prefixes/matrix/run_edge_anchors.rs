//! Type 2: strings with a periodic run that ends inside them. The anchor is the run's last (or
//! first) ℓ letters with the letter that breaks the period.
//!
//! Such an anchor occurs only at the edges of the pattern's own runs, of which there are O(m/ℓ).
//! So the anchors and their tries depend on the pattern alone, and are kept with it.

use std::ops::Range;

use super::{
    anchor::{Anchor, Blue},
    periodicity::{Run, runs},
};
use crate::{
    Result,
    active_prefixes::{length_classes::LengthClass, step::Step},
    memory::{self, Lazy, TryGrow},
};

/// The anchors at the edges of the pattern's runs, for one length class.
#[derive(Debug)]
pub(in crate::active_prefixes) struct EdgeAnchors {
    window: usize,
    /// Where anchors start in the pattern, in the order of their letters.
    sites: Vec<u32>,
    /// Each distinct anchor's range of `sites`, and its tries once a string has needed them.
    anchors: Vec<(Range<u32>, Lazy<Anchor>)>,
}

/// How many distinct anchors a class has, and how often they occur in the pattern.
#[derive(Clone, Copy, Default)]
pub(in crate::active_prefixes) struct EdgeCount {
    pub anchors: usize,
    pub sites: usize,
}

/// A string, as a point in the tries of the anchor with this number.
pub(super) type Placed = (usize, Blue);

/// Where the anchors at the edges of a run start, in a text of `length` letters.
fn edges(run: Run, window: usize, length: usize) -> impl Iterator<Item = usize> {
    let at_end = (run.end < length).then(|| run.end - window);
    at_end.into_iter().chain(run.start.checked_sub(1))
}

impl EdgeAnchors {
    pub(in crate::active_prefixes) fn new(letters: &[u8], class: LengthClass) -> Result<Self> {
        let window = class.window();
        let starts = runs(letters, window).flat_map(|run| edges(run, window, letters.len()));
        let mut sites = memory::collected(starts.map(|start| start as u32))?;
        let spelled = |&site: &u32| &letters[site as usize..][..=window];
        sites.sort_unstable_by_key(spelled);
        let (mut anchors, mut first) = (Vec::new(), 0);
        for equal in sites.chunk_by(|a, b| spelled(a) == spelled(b)) {
            let end = first + equal.len() as u32;
            anchors.try_push((first..end, Lazy::default()))?;
            first = end;
        }
        Ok(Self { window, sites, anchors })
    }

    pub(in crate::active_prefixes) fn count(&self) -> EdgeCount {
        EdgeCount { anchors: self.anchors.len(), sites: self.sites.len() }
    }

    /// `None` when the string, of which `run` is a proper part, cannot occur in the pattern.
    #[inline]
    pub(super) fn place(&self, letters: &[u8], string: &[u8], run: Run) -> Result<Option<Placed>> {
        let Some(offset) = edges(run, self.window, string.len()).next() else { return Ok(None) };
        let wanted = &string[offset..][..=self.window];
        let found = self.anchors.binary_search_by(|(sites, _)| {
            letters[self.sites[sites.start as usize] as usize..][..=self.window].cmp(wanted)
        });
        let Ok(number) = found else { return Ok(None) };
        let point = self.anchor(letters, number)?.place(letters, string, offset);
        Ok(point.map(|point| (number, point)))
    }

    #[inline]
    fn anchor(&self, letters: &[u8], number: usize) -> Result<&Anchor> {
        let (sites, anchor) = &self.anchors[number];
        anchor.get_or_build(|| {
            let sites = self.sites[sites.start as usize..sites.end as usize].iter().copied();
            Anchor::new(letters, sites, self.window + 1, [3 * self.window; 2])
        })
    }
}

pub(super) fn extend(step: &mut Step, class: LengthClass, strings: &mut [Placed]) -> Result<()> {
    strings.sort_unstable_by_key(|&(number, _)| number);
    for same in strings.chunk_by(|a, b| a.0 == b.0) {
        let anchor = step.pattern.edge_anchors(class)?.anchor(step.pattern.letters(), same[0].0)?;
        step.workspace.counters.run_edge_anchors += 1;
        anchor.extend(step, &mut memory::collected(same.iter().map(|&(_, point)| point))?)?;
    }
    Ok(())
}
