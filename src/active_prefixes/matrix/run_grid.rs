//! A run of the pattern as a grid: a row for each copy of the root, a column for each of its
//! letters. Each column of prefixes is one polynomial.

use super::periodicity::Run;
use crate::{
    active_prefixes::{PrefixSet, products::Polynomials},
    simd::{Kernel, Simd, low_bits, set_bits},
};

/// Up to this period, the bits that a word has in one column are worth moving together.
const SHORT_PERIOD: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct RootedRun {
    pub start: u32,
    pub end: u32,
    pub period: u32,
    root_start: u32,
}

impl RootedRun {
    pub(super) fn new(text: &[u8], run: Run) -> Self {
        let [start, end, period, root_start] =
            [run.start, run.end, run.period, run.root_start(text)].map(|value| value as u32);
        Self { start, end, period, root_start }
    }

    pub(super) fn root(self, text: &[u8]) -> &[u8] {
        &text[self.root_start as usize..][..self.period as usize]
    }

    /// The column of the first letter.
    pub(super) fn phase(self) -> u32 {
        (self.start + self.period - self.root_start) % self.period
    }

    /// The rows that hold the positions from `start` to `end`, both included.
    pub(super) fn rows(self) -> usize {
        ((self.phase() + self.end - self.start) / self.period + 1) as usize
    }

    /// The active prefixes from which a string can start in the run, by offset, 64 at a time.
    pub(super) fn active_words(self, active: &PrefixSet) -> impl Iterator<Item = (usize, u64)> {
        let (start, length) = (self.start as usize, (self.end - self.start) as usize);
        let word = move |offset| active.bits_from(start + offset) & low_bits(length - offset);
        (0..length).step_by(64).map(move |offset| (offset, word(offset)))
    }
}

/// Runs with one root, each with the row of the grid at which it starts.
type Stacked<'a> = &'a [(RootedRun, usize)];

/// A bit at each multiple of the period.
fn comb(period: usize) -> u64 {
    (0..64).step_by(period).map(|bit| 1 << bit).sum()
}

/// The column and row of each of the `period` places from `place` on, counted along the rows.
#[inline(always)]
fn cells_from(place: usize, period: usize) -> impl Iterator<Item = (usize, usize)> {
    let (column, row) = (place % period, place / period);
    (column..column + period)
        .map(move |at| if at < period { (at, row) } else { (at - period, row + 1) })
}

/// Writes the active prefixes within the runs to the grid.
pub(super) struct Gather<'a> {
    pub active: &'a PrefixSet,
    pub stacked: Stacked<'a>,
    pub grid: &'a mut Polynomials,
}

impl Kernel for Gather<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let period = self.stacked[0].0.period as usize;
        let comb = comb(period);
        for &(run, first_row) in self.stacked {
            let first_place = first_row * period + run.phase() as usize;
            for (offset, word) in run.active_words(self.active) {
                if period <= SHORT_PERIOD && period <= 2 * word.count_ones() as usize {
                    for (bit, (column, row)) in cells_from(first_place + offset, period).enumerate()
                    {
                        self.grid.add(column, row, simd.extract_bits(word >> bit, comb));
                    }
                } else {
                    for place in set_bits(word).map(|bit| first_place + offset + bit) {
                        self.grid.set(place % period, place / period);
                    }
                }
            }
        }
    }
}

/// Adds the prefixes of the grid that end within their runs to `extended`.
pub(super) struct Scatter<'a> {
    pub grid: &'a Polynomials,
    pub stacked: Stacked<'a>,
    pub extended: &'a mut PrefixSet,
}

impl Kernel for Scatter<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { grid, stacked, extended } = self;
        let period = stacked[0].0.period as usize;
        let comb = comb(period);
        for &(run, first_row) in stacked {
            let (start, length) = (run.start as usize, (run.end - run.start) as usize);
            let first_place = first_row * period + run.phase() as usize;
            if period <= SHORT_PERIOD {
                for offset in (1..=length).step_by(64) {
                    let mut word = 0;
                    for (bit, (column, row)) in cells_from(first_place + offset, period).enumerate()
                    {
                        word |= simd.deposit_bits(grid.coefficients(column, row), comb) << bit;
                    }
                    extended.insert_from(start + offset, word & low_bits(length + 1 - offset));
                }
                continue;
            }
            for (offset, (column, row)) in (1..).zip(cells_from(first_place + 1, period)) {
                let rows = (length - offset) / period + 1;
                for done in (0..rows).step_by(64) {
                    let word = grid.coefficients(column, row + done) & low_bits(rows - done);
                    for bit in set_bits(word) {
                        extended.insert(start + offset + (done + bit) * period);
                    }
                }
            }
        }
    }
}
