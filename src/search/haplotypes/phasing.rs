//! Whether a copy spells a path under every phasing of its sample's calls, or under some.
//!
//! A copy is a choice of one column in each phase set, and of one unphased allele in each call.
//! The choices are made record by record, and those that leave the same to come are merged. So
//! the cost follows the edits that clash and the sets that interleave, not the phasings.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::cohort::{Cohort, Sites};
use super::walk::{Group, Met};
use crate::memory::{self, TryGrow};
use crate::text::{Allele, Copies, Record};
use crate::{Error, Result, limits};

/// A path, as what it asks of the doubtful samples' calls.
pub(super) struct Question {
    samples: Copies,
    /// In file order.
    records: Vec<(Rc<Record>, Places)>,
    /// In file order.
    edits: Vec<Bearing>,
    /// The edits that the path takes, not counting repeats.
    needed: usize,
}

/// The alleles of a record that matter, with their places in [`Question::edits`].
type Places = Vec<(u32, usize)>;

/// An edit that the path has met, or that can keep a haplotype from having one.
struct Bearing {
    is_needed: bool,
    is_avoided: bool,
    /// The later edits that it clashes with.
    blocks: Vec<usize>,
}

/// A call that bears on the path. The sample's phase sets are numbered, the nameless one 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Choice<'a> {
    record: usize,
    set: usize,
    alleles: &'a [Allele],
}

/// What the choices so far mean for those to come.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct State {
    taken: usize,
    blocked: Vec<usize>,
    /// The column chosen in each set that has more calls to come.
    columns: Vec<(usize, usize)>,
}

/// The copies that spell the path under every phasing, and whether another does under some.
#[derive(Default)]
struct Answer {
    sure: Vec<usize>,
    is_open: bool,
}

impl Question {
    pub(super) fn new(
        cohort: &mut Cohort<'_>,
        sites: Sites<'_>,
        trail: &[Met],
        group: &Group,
    ) -> Result<Self> {
        let mut samples = group.copies.whole_samples()?;
        samples.keep(&group.doubtful)?;
        let mut seen: HashSet<usize> = trail.iter().map(|met| met.edit()).collect();
        let mut unread = memory::collected(trail.iter().map(|&met| (met.edit(), Some(met))))?;
        let mut found = BTreeMap::new();
        while let Some((edit, met)) = unread.pop() {
            if cohort.holders(sites, edit)?.maybe.meets(&samples) {
                let rivals = sites.rivals(edit)?;
                for &rival in rivals.iter().filter(|&&rival| seen.insert(rival)) {
                    unread.try_push((rival, None))?;
                }
                found.insert(sites.text.edits[edit].alt_offset, (edit, met, rivals));
            }
        }
        let needed = trail.iter().filter(|met| matches!(met, Met::Taken(_))).count();
        let mut question = Self { samples, records: Vec::new(), edits: Vec::new(), needed };
        let (mut places, mut last_key) = (HashMap::<usize, usize>::new(), None);
        for (place, (edit, met, rivals)) in found.into_values().enumerate() {
            let (key, allele) = sites.locate(edit);
            if last_key.replace(key) != Some(key) {
                question.records.try_push((cohort.record(key)?, Vec::new()))?;
            }
            question.records.last_mut().expect("one was pushed").1.try_push((allele, place))?;
            for &earlier in rivals.iter().filter_map(|rival| places.get(rival)) {
                question.edits[earlier].blocks.try_push(place)?;
            }
            places.insert(edit, place);
            let is_needed = matches!(met, Some(Met::Taken(_) | Met::Repeat(_)));
            let is_avoided = matches!(met, Some(Met::Avoided(_)));
            question.edits.try_push(Bearing { is_needed, is_avoided, blocks: Vec::new() })?;
        }
        Ok(question)
    }

    /// Adds the doubtful samples' sure copies to `sure`, and those with an open answer to `unsure`.
    pub(super) fn settle(
        &self,
        ploidy: &Copies,
        sure: &mut Copies,
        unsure: &mut Copies,
    ) -> Result<()> {
        self.answer_each(
            |sample, _| ploidy.of_sample(sample).count(),
            |sample, answer| {
                if answer.is_open {
                    unsure.insert_sample(sample);
                }
                answer.sure.iter().try_for_each(|&copy| sure.insert(sample, copy))
            },
        )
    }

    /// The doubtful samples, of `samples` in all, that cannot spell the path at any ploidy.
    pub(super) fn hopeless(&self, samples: usize) -> Result<Copies> {
        let mut hopeless = Copies::none(samples)?;
        self.answer_each(
            // One copy past those called stands for all such.
            |_, choices| choices.iter().map(|choice| choice.alleles.len()).max().unwrap_or(0) + 1,
            |sample, answer| {
                if !answer.is_open && answer.sure.is_empty() {
                    hopeless.insert_sample(sample);
                }
                Ok(())
            },
        )?;
        Ok(hopeless)
    }

    /// Samples with the same calls share one answer.
    fn answer_each(
        &self,
        ploidy: impl Fn(usize, &[Choice<'_>]) -> usize,
        mut take: impl FnMut(usize, &Answer) -> Result<()>,
    ) -> Result<()> {
        let (mut known, mut sets) = (HashMap::new(), Vec::new());
        let mut key = (0, Vec::new());
        for sample in self.samples.samples() {
            key.1.clear();
            sets.clear();
            sets.try_push(0)?;
            for (record, (calls, _)) in self.records.iter().enumerate() {
                let Some(call) = calls.call(sample) else { continue };
                if call.alleles.iter().any(|allele| self.edit(record, allele).is_some()) {
                    let set = sets.iter().position(|&set| set == call.set).unwrap_or(sets.len());
                    sets.try_resize(sets.len().max(set + 1), call.set)?;
                    key.1.try_push(Choice { record, set, alleles: call.alleles })?;
                }
            }
            key.0 = ploidy(sample, &key.1);
            if let Some(answer) = known.get(&key) {
                take(sample, answer)?;
            } else {
                let answer = self.answer(&key.1, key.0, sets.len())?;
                take(sample, &answer)?;
                known.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
                known.insert((key.0, memory::copied(&key.1)?), answer);
            }
        }
        Ok(())
    }

    fn edit(&self, record: usize, allele: &Allele) -> Option<usize> {
        self.records[record].1.iter().find(|pair| pair.0 == allele.index).map(|pair| pair.1)
    }

    /// Copies are numbered as in the phase set that leaves the most of them sure.
    fn answer(&self, choices: &[Choice<'_>], ploidy: usize, sets: usize) -> Result<Answer> {
        let mut best: Option<Answer> = None;
        for anchor in 0..sets {
            let mut answer = Answer::default();
            for copy in 0..ploidy {
                match self.outcomes(choices, ploidy, (anchor, copy))? {
                    (true, false) => answer.sure.try_push(copy)?,
                    (can_spell, _) => answer.is_open |= can_spell,
                }
            }
            if !answer.is_open {
                return Ok(answer);
            } else if best.as_ref().is_none_or(|best| answer.sure.len() > best.sure.len()) {
                best = Some(answer);
            }
        }
        Ok(best.unwrap_or_default())
    }

    /// Whether the copy with this column of this set can spell the path, and whether it can fail to.
    fn outcomes(
        &self,
        choices: &[Choice<'_>],
        ploidy: usize,
        anchor: (usize, usize),
    ) -> Result<(bool, bool)> {
        let offers = |choice: &Choice<'_>| {
            let mut edits = choice.alleles.iter().filter_map(|it| self.edit(choice.record, it));
            usize::from(edits.any(|edit| self.edits[edit].is_needed))
        };
        let mut offered: usize = choices.iter().map(offers).sum();
        let mut states = vec![State { taken: 0, blocked: Vec::new(), columns: vec![anchor] }];
        let mut can_fail = false;
        for (at, choice) in choices.iter().enumerate() {
            offered -= offers(choice);
            let set_goes_on = choices[at + 1..].iter().any(|later| later.set == choice.set);
            let mut next = Vec::new();
            for state in &states {
                let chosen = state.columns.iter().find(|pair| pair.0 == choice.set);
                for column in chosen.map_or(0..ploidy, |pair| pair.1..pair.1 + 1) {
                    for edit in self.options(choice, column) {
                        let Some(mut state) = self.after(state, choice.record, edit)? else {
                            can_fail = true;
                            continue;
                        };
                        if state.taken + offered < self.needed {
                            can_fail = true;
                            continue;
                        }
                        state.columns.retain(|pair| pair.0 != choice.set);
                        if set_goes_on {
                            state.columns.try_push((choice.set, column))?;
                        }
                        next.try_push(state)?;
                    }
                }
            }
            next.sort_unstable();
            next.dedup();
            limits::check(next.len(), limits::UNPHASED_PATHS, "phasings to tell apart at one hit")?;
            states = next;
        }
        let spells = |state: &State| state.taken == self.needed;
        Ok((states.iter().any(spells), can_fail || !states.iter().all(spells)))
    }

    /// The edits that a call can put in a column; None is any allele that does not matter.
    fn options(&self, choice: &Choice<'_>, column: usize) -> impl Iterator<Item = Option<usize>> {
        let written = choice.alleles.get(column);
        let is_free = written.is_some_and(|allele| !allele.is_phased);
        let free = choice.alleles.iter().filter(move |allele| is_free && !allele.is_phased);
        let alleles = free.map(Some).chain((!is_free).then_some(written));
        alleles.map(|allele| self.edit(choice.record, allele?))
    }

    /// The state after a record, unless its edit leads off the path.
    fn after(&self, state: &State, record: usize, edit: Option<usize>) -> Result<Option<State>> {
        let (blocked, columns) = (memory::copied(&state.blocked)?, memory::copied(&state.columns)?);
        let mut next = State { taken: state.taken, blocked, columns };
        if let Some(edit) = edit.filter(|edit| state.blocked.binary_search(edit).is_err()) {
            let Bearing { is_needed, is_avoided: false, blocks } = &self.edits[edit] else {
                return Ok(None);
            };
            next.taken += usize::from(*is_needed);
            next.blocked.try_extend(blocks)?;
            next.blocked.sort_unstable();
            next.blocked.dedup();
        }
        let Some(&(_, last_edit)) = self.records[record].1.last() else { return Ok(None) };
        next.blocked.retain(|&later| later > last_edit);
        Ok(Some(next))
    }
}
