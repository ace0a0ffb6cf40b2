//! The dense Boolean product on bits: a row of the matrix is one vector, and a site's result is
//! the OR of the rows that its active prefixes pick.

use super::boolean::{Frame, One};
use crate::{
    Result,
    active_prefixes::{PrefixSet, step::Step},
    memory::TryGrow,
    simd::{Kernel, Simd, low_bits, set_bits},
};

/// The most rows in a frame. Their tables take 64 KiB.
pub(super) const ROWS: usize = 256;
/// The most columns in a frame.
pub(super) const COLUMNS: usize = 512;
/// From this many sites on, the Four Russians' tables pay for themselves.
const SITES_FOR_TABLES: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Row([u64; COLUMNS / 64]);

#[derive(Debug, Default)]
pub(in crate::active_prefixes) struct PackedScratch {
    rows: Vec<Row>,
    /// For each 4 rows, the OR of each of their subsets. Larger tables would leave the first cache.
    tables: Vec<[Row; 16]>,
}

pub(super) fn extend_sites(
    step: &mut Step,
    sites: &[u32],
    ones: &[One],
    frame: Frame,
) -> Result<()> {
    let Step { active, extended, workspace, .. } = step;
    let PackedScratch { rows, tables } = &mut workspace.packed;
    rows.clear();
    rows.try_resize(frame.rows.next_multiple_of(16), Row::default())?;
    for (row, column) in ones.iter().map(|&one| frame.cell(one)) {
        rows[row].0[column / 64] |= 1 << (column % 64);
    }
    let table_count = if sites.len() < SITES_FOR_TABLES {
        workspace.counters.packed_products += 1;
        0
    } else {
        workspace.counters.four_russians_products += 1;
        rows.len() / 4
    };
    tables.try_resize(tables.len().max(table_count), [Row::default(); 16])?;
    let tables = &mut tables[..table_count];
    workspace.level.run(Multiply { active, extended, sites, frame, rows, tables });
    Ok(())
}

struct Multiply<'a> {
    active: &'a PrefixSet,
    extended: &'a mut PrefixSet,
    sites: &'a [u32],
    frame: Frame,
    rows: &'a [Row],
    /// Empty, to add the rows one by one.
    tables: &'a mut [[Row; 16]],
}

impl Kernel for Multiply<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { active, extended, sites, frame, rows, tables } = self;
        for (table, rows) in tables.iter_mut().zip(rows.as_chunks::<4>().0) {
            for (bit, row) in rows.iter().enumerate() {
                let (without, with) = table.split_at_mut(1 << bit);
                let row = simd.load_words(&row.0);
                for (without, with) in without.iter().zip(with) {
                    with.0 = simd.to_words(simd.or(simd.load_words(&without.0), row));
                }
            }
        }
        for site in sites.iter().map(|&site| site as usize) {
            let mut sum = simd.splat(0);
            for first in (0..frame.rows).step_by(64) {
                let mut picked = active.bits_from(site - frame.before + first);
                if tables.is_empty() {
                    for bit in set_bits(picked & low_bits(frame.rows - first)) {
                        sum = simd.or(sum, simd.load_words(&rows[first + bit].0));
                    }
                } else if picked != 0 {
                    for four in tables[first / 4..].as_chunks::<4>().0.iter().take(4) {
                        let [a, b, c, d] =
                            [0, 1, 2, 3].map(|at| &four[at][(picked >> (4 * at)) as usize % 16].0);
                        let low = simd.or(simd.load_words(a), simd.load_words(b));
                        let high = simd.or(simd.load_words(c), simd.load_words(d));
                        sum = simd.or(sum, simd.or(low, high));
                        picked >>= 16;
                    }
                }
            }
            if !simd.is_zero(sum) {
                let words = simd.to_words(sum);
                extended.insert_words(site + frame.after, &words[..frame.columns.div_ceil(64)]);
            }
        }
    }
}
