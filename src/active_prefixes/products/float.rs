//! The dense Boolean product in floating point, where it can be sub-cubic.

use ndarray::{Array, Array2, ArrayView2, Dimension, IntoDimension, s};

use super::{
    boolean::{Frame, One},
    strassen,
};
use crate::{
    Error, Result,
    active_prefixes::step::{Step, Workspace},
    memory,
};

/// More than `matrixmultiply` takes for its own buffers. It aborts if it cannot have them.
pub(super) const PACKING_BYTES: usize = 4 << 20;

/// An array of default values, allocated fallibly.
pub(super) fn zeros<T: Clone + Default, D: Dimension>(
    shape: impl IntoDimension<Dim = D>,
) -> Result<Array<T, D>> {
    let shape = shape.into_dimension();
    let numbers = memory::filled(T::default(), shape.size_checked().ok_or(Error::OutOfMemory)?)?;
    Array::from_shape_vec(shape, numbers).map_err(|_| Error::OutOfMemory)
}

pub(super) fn extend_sites(
    step: &mut Step,
    sites: &[u32],
    ones: &[One],
    frame: Frame,
) -> Result<()> {
    let mut matrix: Array2<f32> = zeros((frame.rows, frame.columns))?;
    ones.iter().for_each(|&one| matrix[frame.cell(one)] = 1.0);
    // Batches as large as the matrix get all that Strassen's steps can give.
    for batch in sites.chunks(frame.rows.max(frame.columns)) {
        let mut vectors: Array2<f32> = zeros((batch.len(), frame.rows))?;
        for ((site, row), entry) in vectors.indexed_iter_mut() {
            *entry = step.active.contains(batch[site] as usize - frame.before + row).into();
        }
        multiply_exactly(step.workspace, vectors.view(), matrix.view(), |counts| {
            for ((site, column), _) in counts.indexed_iter().filter(|&(_, &count)| count != 0.0) {
                step.extended.insert(batch[site] as usize + frame.after + column);
            }
        })?;
    }
    Ok(())
}

/// The longest shared side for which a product of zeros and ones is exact, when all the integers
/// up to `exact_integers` are.
///
/// After k steps the factors' entries are at most 2^k and the shared side is n / 2^k, so a
/// product's entries are at most 2^k n. A quarter of the result sums at most four of those.
pub(super) fn longest_exact_side(exact_integers: usize, levels: u32) -> usize {
    (exact_integers >> (levels + 2)).max(1)
}

/// Hands `visit` matrices of exact integers whose sum is the product of `a` and `b`, which hold
/// zeros and ones.
pub(super) fn multiply_exactly(
    workspace: &mut Workspace,
    a: ArrayView2<f32>,
    b: ArrayView2<f32>,
    mut visit: impl FnMut(ArrayView2<f32>),
) -> Result<()> {
    let Workspace { tuning, counters, .. } = workspace;
    let levels_for =
        |inner| strassen::levels([a.nrows(), inner, b.ncols()], tuning.strassen_cut_over);
    let most_levels = levels_for(a.ncols());
    let side = longest_exact_side(tuning.exact_integers, most_levels).min(a.ncols());
    let scratch_length = strassen::scratch_length([a.nrows(), side, b.ncols()], most_levels);
    let mut scratch = memory::filled(0.0, scratch_length)?;
    let mut counts = zeros((a.nrows(), b.ncols()))?;
    memory::headroom(PACKING_BYTES)?;
    for first in (0..a.ncols()).step_by(side) {
        let part = first..a.ncols().min(first + side);
        let levels = levels_for(part.len());
        let (a, b) = (a.slice(s![.., part.clone()]), b.slice(s![part, ..]));
        strassen::multiply(a, b, counts.view_mut(), levels, &mut scratch);
        visit(counts.view());
        counters.float_products += 1;
        counters.strassen_products += u64::from(levels > 0);
        counters.exactness_splits += u64::from(first > 0);
    }
    Ok(())
}
