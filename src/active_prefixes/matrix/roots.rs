//! Type 3: periodic strings. They occur only inside the pattern's runs with the same root R.
//!
//! There a position is a row (which copy of R) and a column (which letter of R). A string leads
//! from one column to another, some rows further on: it is a term x^rows in a matrix of
//! polynomials.

use std::ops::Range;

use super::periodicity::{Run, runs};
use crate::{
    Result,
    active_prefixes::{
        PrefixSet,
        length_classes::LengthClass,
        products::{self, Polynomials, Term},
        step::Step,
    },
    memory::{self, TryGrow},
    simd::{low_bits, set_bits},
};

/// The pattern's runs that can hold a string of one length class.
#[derive(Debug)]
pub(in crate::active_prefixes) struct RunsByRoot {
    runs: Vec<RootedRun>,
    /// The range of `runs` for each root, in the order of the roots' letters.
    groups: Vec<Range<usize>>,
}

#[derive(Clone, Copy, Debug)]
struct RootedRun {
    start: u32,
    end: u32,
    period: u32,
    root_start: u32,
}

/// A string, as a term for the root with this number.
pub(super) type Placed = (usize, Term);

impl RootedRun {
    fn new(text: &[u8], run: Run) -> Self {
        let [start, end, period, root_start] =
            [run.start, run.end, run.period, run.root_start(text)].map(|value| value as u32);
        Self { start, end, period, root_start }
    }

    fn root(self, text: &[u8]) -> &[u8] {
        &text[self.root_start as usize..][..self.period as usize]
    }

    /// The column of the first letter.
    fn phase(self) -> u32 {
        (self.start + self.period - self.root_start) % self.period
    }

    /// The rows that hold the positions from `start` to `end`, both included.
    fn rows(self) -> usize {
        ((self.phase() + self.end - self.start) / self.period + 1) as usize
    }

    /// The active prefixes from which a string can start in the run, by offset, 64 at a time.
    fn active_words(self, active: &PrefixSet) -> impl Iterator<Item = (usize, u64)> {
        let (start, length) = (self.start as usize, (self.end - self.start) as usize);
        let word = move |offset| active.bits_from(start + offset) & low_bits(length - offset);
        (0..length).step_by(64).map(move |offset| (offset, word(offset)))
    }
}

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
    stacked.iter().for_each(|&(run, row)| gather(step.active, run, row, &mut starts));
    let mut ends = Polynomials::new(period, rows)?;

    // Where β > α/|R|, a string is longer than the column that it shifts.
    let is_large = |term: &Term| term.exponent as usize * period > starts.length();
    terms.sort_unstable_by_key(|term| (is_large(term), *term));
    let (small, large) = terms.split_at(terms.partition_point(|term| !is_large(term)));
    step.workspace.counters.large_exponent_strings += large.len() as u64;
    products::add_shifted(step.workspace.level, &starts, large, &mut ends);
    products::add_product(step.workspace, &starts, small, &mut ends)?;

    stacked.iter().for_each(|&(run, row)| scatter(&ends, run, row, step.extended));
    Ok(())
}

/// Writes the active prefixes of a run to the rows from `first_row` on.
fn gather(active: &PrefixSet, run: RootedRun, first_row: usize, starts: &mut Polynomials) {
    let phase = run.phase();
    for (offset, word) in run.active_words(active) {
        if run.period == 1 {
            starts.add(0, first_row + offset, word);
            continue;
        }
        for place in set_bits(word).map(|bit| phase + (offset + bit) as u32) {
            starts.set((place % run.period) as usize, first_row + (place / run.period) as usize);
        }
    }
}

/// Reads the prefixes that end within a run from the rows from `first_row` on.
fn scatter(ends: &Polynomials, run: RootedRun, first_row: usize, extended: &mut PrefixSet) {
    let (period, phase) = (run.period as usize, run.phase() as usize);
    let last_place = phase + (run.end - run.start) as usize;
    for column in 0..period {
        let rows = (last_place - column) / period + 1;
        // No string is shorter than a row, so row 0 is empty.
        for row in (1..rows).step_by(64) {
            let word = ends.coefficients(column, first_row + row) & low_bits(rows - row);
            let first = run.start as usize + row * period + column - phase;
            if period == 1 {
                extended.insert_from(first, word);
            } else {
                set_bits(word).for_each(|bit| extended.insert(first + bit * period));
            }
        }
    }
}
