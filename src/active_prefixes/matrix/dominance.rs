//! Divide and conquer on dominance, as in a two-dimensional range tree.

use crate::Result;

pub(super) trait Point {
    fn at(&self) -> [u32; 2];
}

/// Hands `visit` blocks in which every red point is at least every blue one on both axes. Each
/// such pair is in exactly one block, and each point in O(log²) of them, the logarithm being that
/// of the coordinates. Returns how often the red points were divided.
pub(super) fn for_each_block<Red: Point, Blue: Point>(
    reds: &mut [Red],
    blues: &mut [Blue],
    visit: &mut impl FnMut(&[Red], &[Blue]) -> Result<()>,
) -> Result<u64> {
    divide(reds, blues, 0, visit)
}

/// The reds already dominate the blues on the axes before `axis`.
fn divide<Red: Point, Blue: Point>(
    reds: &mut [Red],
    blues: &mut [Blue],
    axis: usize,
    visit: &mut impl FnMut(&[Red], &[Blue]) -> Result<()>,
) -> Result<u64> {
    if reds.is_empty() || blues.is_empty() {
        return Ok(0);
    } else if axis == 2 {
        return visit(reds, blues).map(|()| 0);
    }
    let values = reds.iter().map(|red| red.at()[axis]);
    let (low, high) = values.fold((u32::MAX, 0), |(low, high), at| (low.min(at), high.max(at)));
    let (below_all, others) = partition(blues, axis, low);
    let (below_some, _) = partition(others, axis, high);
    let mut splits = divide(reds, below_all, axis + 1, visit)?;
    if !below_some.is_empty() {
        let (lower, upper) = partition(reds, axis, low.midpoint(high));
        splits += 1 + divide(lower, below_some, axis, visit)?;
        splits += divide(upper, below_some, axis, visit)?;
    }
    Ok(splits)
}

/// The points up to `limit` on this axis, and the others.
fn partition<P: Point>(points: &mut [P], axis: usize, limit: u32) -> (&mut [P], &mut [P]) {
    let mut count = 0;
    for index in 0..points.len() {
        if points[index].at()[axis] <= limit {
            points.swap(count, index);
            count += 1;
        }
    }
    points.split_at_mut(count)
}
