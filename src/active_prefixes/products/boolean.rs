//! A block in which every string occurs around every site, as a Boolean matrix product.
//!
//! The matrix has a one for each string, in the row for how far before a site it starts and the
//! column for how far after it ends. Each site is a vector: the active prefixes before it. The
//! product is the extended prefixes after it.

use super::{float, packed};
use crate::{
    Result,
    active_prefixes::{cost_model, step::Step},
};

/// A string that starts `before` letters before each site, and ends `after` letters after it.
#[derive(Clone, Copy, Debug)]
pub(in crate::active_prefixes) struct One {
    pub before: u32,
    pub after: u32,
}

/// The smallest matrix that holds some ones. Its rows and columns ascend with the pattern.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// How far before a site row 0 is.
    pub before: usize,
    /// How far after a site column 0 is.
    pub after: usize,
    pub rows: usize,
    pub columns: usize,
}

impl Frame {
    /// There is at least one one.
    fn around(ones: &[One]) -> Self {
        let bounds = |of: fn(&One) -> u32| {
            let widen = |(low, high): (u32, u32), at: u32| (low.min(at), high.max(at));
            let (low, high) = ones.iter().map(of).fold((u32::MAX, 0), widen);
            (low as usize, high as usize)
        };
        let ((nearest, before), (after, last)) =
            (bounds(|one| one.before), bounds(|one| one.after));
        Self { before, after, rows: before - nearest + 1, columns: last - after + 1 }
    }

    /// The row and the column of a one.
    pub(super) fn cell(self, one: One) -> (usize, usize) {
        (self.before - one.before as usize, one.after as usize - self.after)
    }
}

/// Extends by strings, at least one, that all occur around all of the `sites`.
pub(in crate::active_prefixes) fn extend_sites(
    step: &mut Step,
    sites: &[u32],
    ones: &mut [One],
) -> Result<()> {
    let whole = Frame::around(ones);
    let tiles = whole.rows.div_ceil(packed::ROWS) * whole.columns.div_ceil(packed::COLUMNS);
    let sparse = cost_model::sparse_product(sites.len(), ones.len());
    let packed = tiles as f64 * cost_model::packed_product(sites.len());
    let tuning = &step.workspace.tuning;
    if tuning.float_product([sites.len(), whole.rows, whole.columns]) < sparse.min(packed) {
        return float::extend_sites(step, sites, ones, whole);
    }
    // Tiles keep the packed matrix in the cache, and each is sparse or dense on its own.
    let tile_of = |one: &One| {
        let (row, column) = whole.cell(*one);
        (row / packed::ROWS, column / packed::COLUMNS)
    };
    if tiles > 1 {
        ones.sort_unstable_by_key(tile_of);
    }
    for ones in ones.chunk_by(|a, b| tile_of(a) == tile_of(b)) {
        if cost_model::sparse_product(sites.len(), ones.len())
            <= cost_model::packed_product(sites.len())
        {
            visit_ones(step, sites, ones);
        } else {
            packed::extend_sites(step, sites, ones, Frame::around(ones))?;
        }
    }
    Ok(())
}

/// The sparse case: few sites, or few ones.
fn visit_ones(step: &mut Step, sites: &[u32], ones: &[One]) {
    step.workspace.counters.sparse_products += 1;
    for &site in sites {
        for one in ones {
            if step.active.contains((site - one.before) as usize) {
                step.extended.insert((site + one.after) as usize);
            }
        }
    }
}
