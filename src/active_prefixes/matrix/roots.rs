//! Type 3: periodic strings. They occur only inside the pattern's runs with the same root R.
//!
//! There a position is a row (which copy of R) and a column (which letter of R). A string leads
//! from one column to another, some rows further on: it is a term x^rows in a matrix of
//! polynomials.

use std::ops::Range;

use super::{
    periodicity::{Run, runs},
    run_grid::{Gather, RootedRun, Scatter},
};
use crate::{
    Result,
    active_prefixes::{
        length_classes::LengthClass,
        products::{self, Polynomials, Term},
        step::Step,
    },
    memory::{self, TryGrow},
};

/// The pattern's runs that can hold a string of one length class.
#[derive(Debug)]
pub(in crate::active_prefixes) struct RunsByRoot {
    runs: Vec<RootedRun>,
    /// The range of `runs` for each root, in the order of the roots' letters.
    groups: Vec<Range<usize>>,
}

/// A string, as a term for the root with this number.
pub(super) type Placed = (usize, Term);

impl RunsByRoot {
    pub(in crate::active_prefixes) fn new(letters: &[u8], class: LengthClass) -> Result<Self> {
        let window = class.window();
        let long = runs(letters, window).filter(|run| run.end - run.start >= 2 * window);
        let mut runs = memory::collected(long.map(|run| RootedRun::new(letters, run)))?;
        runs.sort_unstable_by_key(|run| (run.root(letters), run.start));
        let (mut groups, mut first) = (Vec::new(), 0);
        for same in runs.chunk_by(|a, b| a.root(letters) == b.root(letters)) {
            groups.try_push(first..first + same.len())?;
            first += same.len();
        }
        Ok(Self { runs, groups })
    }

    /// `None` when the pattern has no run with the root of the string, which is all one `run`.
    pub(super) fn place(&self, letters: &[u8], string: &[u8], run: Run) -> Option<Placed> {
        let run = RootedRun::new(string, run);
        let root_of = |group: &Range<usize>| self.runs[group.start].root(letters);
        let number = self.groups.binary_search_by_key(&run.root(string), root_of).ok()?;
        let end = run.phase() + run.end;
        Some((number, Term { from: run.phase(), to: end % run.period, exponent: end / run.period }))
    }
}

pub(super) fn extend(step: &mut Step, class: LengthClass, strings: &mut [Placed]) -> Result<()> {
    strings.sort_unstable();
    for same in strings.chunk_by(|a, b| a.0 == b.0) {
        let RunsByRoot { runs, groups } = step.pattern.runs_by_root(class)?;
        let mut terms = memory::collected(same.iter().map(|&(_, term)| term))?;
        terms.dedup();
        step.workspace.counters.roots += 1;
        extend_root(step, &runs[groups[same[0].0].clone()], &mut terms)?;
    }
    Ok(())
}

fn extend_root(step: &mut Step, runs: &[RootedRun], terms: &mut [Term]) -> Result<()> {
    let period = runs[0].period as usize;
    // The runs are stacked, so that one product serves them all. What a string makes of a prefix
    // too near the end of its run falls into the gap after it.
    let gap = terms.iter().map(|term| term.exponent as usize).max().unwrap_or(0);
    let (mut stacked, mut rows) = (Vec::new(), 0);
    for &run in runs {
        if run.active_words(step.active).any(|(_, word)| word != 0) {
            stacked.try_push((run, rows))?;
            rows += run.rows() + gap;
        }
    }
    if stacked.is_empty() {
        return Ok(());
    }
    let mut starts = Polynomials::new(period, rows - gap)?;
    let level = step.workspace.level;
    level.run(Gather { active: step.active, stacked: &stacked, grid: &mut starts });
    let mut ends = Polynomials::new(period, rows)?;

    // Where β > α/|R|, a string is longer than the column that it shifts.
    let is_large = |term: &Term| term.exponent as usize * period > starts.length();
    terms.sort_unstable_by_key(|term| (is_large(term), *term));
    let (small, large) = terms.split_at(terms.partition_point(|term| !is_large(term)));
    step.workspace.counters.large_exponent_strings += large.len() as u64;
    products::add_shifted(level, &starts, large, &mut ends);
    products::add_product(step.workspace, &starts, small, &mut ends)?;

    level.run(Scatter { grid: &ends, stacked: &stacked, extended: step.extended });
    Ok(())
}
