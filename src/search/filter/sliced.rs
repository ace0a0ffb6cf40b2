//! The filter for few queries: tests some letters of each on 1,024 positions at a time.
//!
//! For each tile of the track, the planes are shifted once into the *rows* that any query
//! needs. A letter is then one load, and one operation per count of mismatches.

use std::ops::Range;

use super::WINDOW;
use super::judge::{CANDIDATE_NANOSECONDS, Judge};
use super::planes::Planes;
use super::probe::Probe;
use crate::Result;
use crate::memory::{self, TryGrow};
use crate::search::automaton::CHANCE_OF_A_LETTER;
use crate::simd::{Kernel, Simd, set_bits};

/// Each count of mismatches is a kernel of its own.
pub(super) const MOST_MISMATCHES: usize = 7;
const VECTORS: usize = 2;
const TILE: usize = VECTORS * 512;
/// Room for every set of bases at every offset.
const ROWS: usize = 16 * WINDOW;

#[derive(Default)]
pub(super) struct Sliced {
    rows: Vec<RowRecipe>,
    tests: Vec<Test>,
    /// The rows of all tests, side by side.
    letters: Vec<u16>,
}

/// The positions whose letter `offset` further on meets `set`.
#[derive(Clone, Copy)]
struct RowRecipe {
    set: u8,
    offset: u8,
}

struct Test {
    query: u32,
    letters: Range<usize>,
}

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Row([[u64; 8]; VECTORS]);

/// The letters worth testing, and what testing them and judging the survivors costs a position.
pub(super) fn choose_letters(probe: &Probe, allowed: usize, alone: bool) -> (Vec<usize>, f64) {
    // Neighbours in a genome are correlated, so the letters are spread out; all queries prefer
    // the same offsets, so that they share rows.
    let mut offsets: Vec<usize> = (0..probe.len()).collect();
    offsets.sort_by_key(|&offset| (probe.letters.set(offset).count_ones(), offset % 3));
    let per_letter = (0.45 + 0.1 * allowed as f64 + if alone { 1.0 } else { 0.0 }) / 512.0;
    let mut within = [1.0; MOST_MISMATCHES + 1];
    let mut best = (0, f64::INFINITY);
    for (count, &offset) in (1..).zip(&offsets) {
        let matching =
            (CHANCE_OF_A_LETTER * probe.letters.set(offset).count_ones() as f64).min(1.0);
        for level in (0..=allowed).rev() {
            let one_fewer = if level == 0 { 0.0 } else { within[level - 1] };
            within[level] = matching * within[level] + (1.0 - matching) * one_fewer;
        }
        // A survivor also costs a mispredicted branch, and genomes have more than chance gives.
        let cost = per_letter * (count + 2) as f64 + 4.0 * CANDIDATE_NANOSECONDS * within[allowed];
        if cost < best.1 {
            best = (count, cost);
        }
    }
    offsets.truncate(best.0);
    (offsets, best.1)
}

impl Sliced {
    /// The filter, and its cost for each position.
    pub(super) fn new(probes: &[Probe], queries: &[u32], allowed: usize) -> Result<(Self, f64)> {
        let mut filter = Self::default();
        let mut row_of = [None; ROWS];
        let mut nanoseconds = 0.0;
        for &query in queries {
            let probe = &probes[query as usize];
            let (offsets, cost) = choose_letters(probe, allowed, queries.len() <= 4);
            nanoseconds += cost;
            let first = filter.letters.len();
            for offset in offsets {
                let set = probe.letters.set(offset);
                let row = *row_of[16 * offset + usize::from(set)].get_or_insert_with(|| {
                    filter.rows.push(RowRecipe { set, offset: offset as u8 });
                    filter.rows.len() as u16 - 1
                });
                filter.letters.try_push(row)?;
            }
            filter.tests.try_push(Test { query, letters: first..filter.letters.len() })?;
        }
        // Loops of equal length in a row are predicted.
        filter.tests.sort_unstable_by_key(|test| test.letters.len());
        Ok((filter, nanoseconds))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.tests.is_empty()
    }
}

/// Gives the judge every position that passes a test. False if the judge got swamped.
pub(super) struct Sift<'a, 'b> {
    pub(super) filter: &'a Sliced,
    pub(super) rows: &'a mut Vec<Row>,
    pub(super) judge: &'a mut Judge<'b>,
}

impl Kernel for Sift<'_, '_> {
    type Output = Result<bool>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Result<bool> {
        if self.rows.is_empty() {
            *self.rows = memory::filled(Row([[0; 8]; VECTORS]), ROWS)?;
        }
        match self.judge.set.options().mismatches {
            0 => self.with_levels::<S, 1>(simd),
            1 => self.with_levels::<S, 2>(simd),
            2 => self.with_levels::<S, 3>(simd),
            3 => self.with_levels::<S, 4>(simd),
            4 => self.with_levels::<S, 5>(simd),
            5 => self.with_levels::<S, 6>(simd),
            6 => self.with_levels::<S, 7>(simd),
            _ => self.with_levels::<S, { MOST_MISMATCHES + 1 }>(simd),
        }
    }
}

impl Sift<'_, '_> {
    #[inline(always)]
    fn with_levels<S: Simd, const LEVELS: usize>(self, simd: S) -> Result<bool> {
        let Self { filter, rows, judge } = self;
        let rows: &mut [Row; ROWS] = rows.first_chunk_mut().expect("the rows were just made");
        let track = &judge.layout.track;
        for tile in (0..track.len()).step_by(TILE) {
            shift_into_rows(simd, track, tile, &filter.rows, rows);
            for test in &filter.tests {
                // Level j has the positions with at most j mismatches so far.
                let mut within = [[simd.splat(0xFF); VECTORS]; LEVELS];
                for &row in &filter.letters[test.letters.clone()] {
                    for (half, words) in rows[usize::from(row) % ROWS].0.iter().enumerate() {
                        let matching = simd.load_words(words);
                        for level in (1..LEVELS).rev() {
                            let kept = simd.and(within[level][half], matching);
                            within[level][half] = simd.or(kept, within[level - 1][half]);
                        }
                        within[0][half] = simd.and(within[0][half], matching);
                    }
                }
                let [low, high] = within[LEVELS - 1];
                if !simd.is_zero(simd.or(low, high)) {
                    let words = [simd.to_words(low), simd.to_words(high)];
                    let nonzero = u64::from(simd.nonzero_words(low))
                        | u64::from(simd.nonzero_words(high)) << 8;
                    for index in set_bits(nonzero) {
                        for bit in set_bits(words.as_flattened()[index]) {
                            let position = tile + 64 * index + bit;
                            if position < track.len() {
                                judge.try_query(position, test.query)?;
                            }
                        }
                    }
                    if judge.is_swamped(tile + TILE) {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }
}

#[inline(always)]
fn shift_into_rows<S: Simd>(
    simd: S,
    track: &Planes,
    tile: usize,
    recipes: &[RowRecipe],
    rows: &mut [Row],
) {
    let planes: [&[u8; TILE / 8 + 8]; 4] = std::array::from_fn(|base| {
        track.plane(base)[tile / 8..].first_chunk().expect("planes are padded")
    });
    for (recipe, row) in recipes.iter().zip(rows) {
        let mut union = [simd.splat(0); VECTORS];
        for base in set_bits(recipe.set.into()) {
            for (half, union) in union.iter_mut().enumerate() {
                let bytes = &planes[base % 4][64 * half..];
                let low = simd.load_bytes(&bytes.as_chunks().0[0]);
                let high = simd.load_bytes(&bytes[8..].as_chunks().0[0]);
                *union = simd.or(*union, simd.funnel(low, high, recipe.offset.into()));
            }
        }
        row.0 = [simd.to_words(union[0]), simd.to_words(union[1])];
    }
}
