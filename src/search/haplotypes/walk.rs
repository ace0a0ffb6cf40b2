//! From the end of a hit back along each path that some haplotype takes.
//!
//! At each edit the haplotypes split into those that have it and those that do not. A branch
//! with nobody on it ends, so there are never more branches than distinct haplotypes.

use std::rc::Rc;

use super::cohort::{Cohort, Sites};
use super::overlaps::compare;
use super::phasing::Question;
use crate::memory::{self, TryGrow};
use crate::pattern::PatternSet;
use crate::search::trace::SequencePath;
use crate::text::{Copies, partition_near};
use crate::{Result, limits};

/// After this many branches that rest on uncertain phase, each is checked as it is taken.
const UNCHECKED_BRANCHES: usize = 64;

/// An edit that a path has met. Of repeated edits, a haplotype needs any one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Met {
    Taken(usize),
    Repeat(usize),
    Avoided(usize),
}

impl Met {
    pub(super) fn edit(self) -> usize {
        let (Self::Taken(edit) | Self::Repeat(edit) | Self::Avoided(edit)) = self;
        edit
    }
}

/// The haplotypes on a path.
pub(super) struct Group {
    /// Exact for all but the doubtful samples.
    pub(super) copies: Copies,
    /// The samples whose phase has mattered on the way.
    pub(super) doubtful: Copies,
}

#[derive(Clone)]
struct Walker {
    position: usize,
    /// Whether the insertions at `position` are still ahead.
    may_insert: bool,
    /// The letters of the query that are still to be matched.
    left: usize,
    mismatches: u32,
    /// The letters of the last edit taken that were not needed.
    skipped: usize,
    group: Rc<Group>,
}

/// A way into an edit and its repeats, whose letters fit. Who has it is not yet known.
struct Branch<'a> {
    edits: &'a [usize],
    trail_length: usize,
    walker: Walker,
}

/// Walks in one text.
pub(super) struct Walk<'a, 'c> {
    pub(super) cohort: &'a mut Cohort<'c>,
    sites: Sites<'a>,
    set: &'a PatternSet,
    query: u32,
    everyone: Rc<Group>,
    branches: Vec<Branch<'a>>,
    trail: Vec<Met>,
    by_end: usize,
    by_start: usize,
}

impl<'a, 'c> Walk<'a, 'c> {
    pub(super) fn new(
        cohort: &'a mut Cohort<'c>,
        sites: Sites<'a>,
        set: &'a PatternSet,
    ) -> Result<Self> {
        cohort.start_text();
        let samples = cohort.names.len();
        let everyone =
            Rc::new(Group { copies: Copies::all(samples)?, doubtful: Copies::none(samples)? });
        let (branches, trail) = Default::default();
        Ok(Self { cohort, sites, set, query: 0, everyone, branches, trail, by_end: 0, by_start: 0 })
    }

    /// Reports each path on which somebody may spell the query up to `end`.
    pub(super) fn paths(
        &mut self,
        query: u32,
        end: usize,
        mut report: impl FnMut(&mut Cohort<'c>, SequencePath, &[Met], &Group) -> Result<()>,
    ) -> Result<()> {
        self.query = query;
        let mut next = self.start(end)?;
        let mut uncertain = 0;
        loop {
            if let Some(walker) = next.map(|walker| self.follow(walker)).transpose()?.flatten() {
                let Walker { position: start, mismatches, skipped, group, .. } = walker;
                let taken = self.trail.iter().rev().filter(|met| matches!(met, Met::Taken(_)));
                let edits = memory::collected(taken.map(|met| met.edit()))?;
                let path = SequencePath { start, skipped, edits, mismatches };
                report(self.cohort, path, &self.trail, &group)?;
            }
            let Some(branch) = self.branches.pop() else { return Ok(()) };
            next = self.take(branch, &mut uncertain)?;
            let (name, last) =
                self.sites.contig.map_or(("", end), |it| (it.name(), it.offset + end));
            let what = format_args!("paths through unphased calls to {name}:{last}");
            limits::check(uncertain, limits::UNPHASED_PATHS, what)?;
        }
    }

    /// Branches into every edit that can hold the last letter, and starts on the backbone.
    fn start(&mut self, end: usize) -> Result<Option<Walker>> {
        let Sites { text, overlaps, .. } = self.sites;
        self.trail.clear();
        self.cohort.start_end();
        let (left, group) = (self.set.letters(self.query).len(), Rc::clone(&self.everyone));
        let mut walker =
            Walker { position: end, may_insert: false, left, mismatches: 0, skipped: 0, group };
        let (ending, stop) = overlaps.ending_at(text, end, &mut self.by_end);
        for edits in self.repeats(ending) {
            let letters = text.alt(&text.edits[edits[0]]);
            (1..=letters.len())
                .try_for_each(|count| self.branch(&walker, edits, &letters[..count]))?;
        }
        if !self.read_backbone(&mut walker, stop) {
            return Ok(None);
        }
        // Further left, an edit that covers a letter either ends within the path or covers this too.
        self.by_start = partition_near(&text.edits, self.by_start, |edit| edit.start < end);
        let covering = overlaps.reaching_past(text, self.by_start, end - 1)?;
        Ok(self.avoid(&mut walker, &covering)?.then_some(walker))
    }

    /// Keeps to the backbone until the query is spelled, and leaves a branch at each edit.
    fn follow(&mut self, mut walker: Walker) -> Result<Option<Walker>> {
        let Sites { text, overlaps, .. } = self.sites;
        while walker.left > 0 {
            let (ending, stop) = overlaps.ending_at(text, walker.position, &mut self.by_end);
            let (replacing, inserting) =
                ending.split_at(ending.partition_point(|&edit| text.edits[edit].span > 0));
            if walker.may_insert {
                self.branch_into(&walker, inserting)?;
                if !self.avoid(&mut walker, inserting)? {
                    return Ok(None);
                }
            }
            self.branch_into(&walker, replacing)?;
            if !(self.read_backbone(&mut walker, stop) && self.avoid(&mut walker, replacing)?) {
                return Ok(None);
            }
        }
        Ok(Some(walker))
    }

    fn repeats(&self, edits: &'a [usize]) -> impl Iterator<Item = &'a [usize]> + use<'a> {
        let (text, alphabet) = (self.sites.text, self.set.options().alphabet);
        edits.chunk_by(move |&a, &b| compare(text, alphabet, a, b).is_eq())
    }

    fn branch_into(&mut self, walker: &Walker, edits: &'a [usize]) -> Result<()> {
        let text = self.sites.text;
        self.repeats(edits)
            .try_for_each(|edits| self.branch(walker, edits, text.alt(&text.edits[edits[0]])))
    }

    fn branch(&mut self, from: &Walker, edits: &'a [usize], letters: &[u8]) -> Result<()> {
        let Some((left, mismatches)) = self.read(from, letters) else { return Ok(()) };
        let edit = &self.sites.text.edits[edits[0]];
        let (skipped, group) = (letters.len() - (from.left - left), Rc::clone(&from.group));
        let (position, may_insert) = (edit.start, edit.span > 0);
        let walker = Walker { position, may_insert, left, mismatches, skipped, group };
        self.branches.try_push(Branch { edits, trail_length: self.trail.len(), walker })
    }

    /// Reads back as far as `stop`, and says if there were letters that fit.
    fn read_backbone(&self, walker: &mut Walker, stop: usize) -> bool {
        let letters = &self.sites.text.backbone[stop..walker.position];
        let Some((left, mismatches)) = self.read(walker, letters) else { return false };
        walker.position -= walker.left - left;
        (walker.left, walker.mismatches, walker.may_insert) = (left, mismatches, true);
        !letters.is_empty()
    }

    /// The letters left and the mismatches, after reading back through as many as are needed.
    #[inline]
    fn read(&self, from: &Walker, letters: &[u8]) -> Option<(usize, u32)> {
        let mismatches = (0..from.left)
            .rev()
            .zip(letters.iter().rev())
            .try_fold(from.mismatches, |spent, (index, &letter)| {
                self.set.meet(self.query, index, letter, spent)
            })?;
        Some((from.left.saturating_sub(letters.len()), mismatches))
    }

    /// Drops the haplotypes that have any of `edits`, and says if some remain.
    fn avoid(&mut self, walker: &mut Walker, edits: &[usize]) -> Result<bool> {
        if edits.is_empty() {
            return Ok(true);
        }
        let mut group = walker.group.try_clone()?;
        for &edit in edits {
            self.trail.try_push(Met::Avoided(edit))?;
            let holders = self.cohort.holders(self.sites, edit)?;
            group.copies.remove(&holders.surely)?;
            group.doubt(&holders.maybe, &holders.surely)?;
        }
        walker.group = Rc::new(group);
        Ok(!walker.group.copies.is_empty())
    }

    /// Keeps the haplotypes that have the branch's edit, if there are any.
    fn take(&mut self, branch: Branch<'_>, uncertain: &mut usize) -> Result<Option<Walker>> {
        let Branch { edits, trail_length, walker } = branch;
        self.trail.truncate(trail_length);
        let mut group = walker.group.try_clone()?;
        let mut any = Copies::none(self.cohort.names.len())?;
        for &edit in edits {
            self.trail.try_push(if edit == edits[0] {
                Met::Taken(edit)
            } else {
                Met::Repeat(edit)
            })?;
            let holders = self.cohort.holders(self.sites, edit)?;
            any.add(&holders.maybe)?;
            group.doubt(&holders.maybe, &holders.surely)?;
        }
        group.copies.keep(&any)?;
        let mut firm = group.copies.try_clone()?;
        firm.remove(&group.doubtful)?;
        if firm.is_empty() && !group.copies.is_empty() {
            if *uncertain >= UNCHECKED_BRANCHES {
                let question = Question::new(self.cohort, self.sites, &self.trail, &group)?;
                group.copies.remove(&question.hopeless(self.cohort.names.len())?)?;
            }
            *uncertain += usize::from(!group.copies.is_empty());
        }
        Ok((!group.copies.is_empty()).then(|| Walker { group: Rc::new(group), ..walker }))
    }
}

impl Group {
    fn try_clone(&self) -> Result<Self> {
        Ok(Self { copies: self.copies.try_clone()?, doubtful: self.doubtful.try_clone()? })
    }

    fn doubt(&mut self, maybe: &Copies, surely: &Copies) -> Result<()> {
        if maybe == surely {
            return Ok(());
        }
        let mut open = maybe.try_clone()?;
        open.remove(surely)?;
        if open.is_empty() { Ok(()) } else { self.doubtful.add(&open.whole_samples()?) }
    }
}
