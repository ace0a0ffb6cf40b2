//! Strassen's matrix product: seven products of half the size, for n^2.81 in all.
//!
//! The benchmark compiles this file too, to measure the cut-over, so it uses only `ndarray`.

use ndarray::{ArrayView2, ArrayViewMut2, LinalgScalar, Zip, linalg::general_mat_mul, s};

/// A step pays when no side of the product is shorter than this.
pub const CUT_OVER: usize = 2048;

/// The rows of the left matrix, the side that both share, and the columns of the right one.
pub type Shape = [usize; 3];

/// How many steps to take: each halves the sides, and is taken while they reach the cut-over.
pub fn levels(shape: Shape, cut_over: usize) -> u32 {
    let shortest = shape.into_iter().min().unwrap_or(0);
    (shortest / cut_over.max(2)).checked_ilog2().map_or(0, |log| log + 1)
}

/// The numbers that [`multiply`] needs as scratch space.
pub fn scratch_length(shape: Shape, levels: u32) -> usize {
    let at_level = |level: u32| {
        let [rows, inner, columns] = shape.map(|side| side >> level);
        rows * inner + inner * columns + rows * columns
    };
    (1..=levels).map(at_level).sum()
}

/// A quarter of a matrix, by row and column.
type Quarter = (usize, usize);

/// A quarter, or its sum with another, or their difference.
#[derive(Clone, Copy)]
enum Operand {
    Just(Quarter),
    Plus(Quarter, Quarter),
    Minus(Quarter, Quarter),
}

/// The two factors of each product, and the quarters of the result that gain and lose it.
const PRODUCTS: [(Operand, Operand, &[Quarter], &[Quarter]); 7] = {
    use Operand::{Just, Minus, Plus};
    const NW: Quarter = (0, 0);
    const NE: Quarter = (0, 1);
    const SW: Quarter = (1, 0);
    const SE: Quarter = (1, 1);
    [
        (Plus(NW, SE), Plus(NW, SE), &[NW, SE], &[]),
        (Plus(SW, SE), Just(NW), &[SW], &[SE]),
        (Just(NW), Minus(NE, SE), &[NE, SE], &[]),
        (Just(SE), Minus(SW, NW), &[NW, SW], &[]),
        (Plus(NW, NE), Just(SE), &[NE], &[NW]),
        (Minus(SW, NW), Plus(NW, NE), &[SE], &[]),
        (Minus(NE, SE), Plus(SW, SE), &[NW], &[]),
    ]
};

/// Overwrites `c` with `a` times `b`, by `levels` steps above `matrixmultiply`.
pub fn multiply<T: LinalgScalar>(
    a: ArrayView2<T>,
    b: ArrayView2<T>,
    mut c: ArrayViewMut2<T>,
    levels: u32,
    scratch: &mut [T],
) {
    if levels == 0 {
        return general_mat_mul(T::one(), &a, &b, T::zero(), &mut c);
    }
    let [rows, inner, columns] = [a.nrows(), a.ncols(), b.ncols()].map(|side| side / 2);
    let (mut left, scratch) = carve(scratch, (rows, inner));
    let (mut right, scratch) = carve(scratch, (inner, columns));
    let (mut product, scratch) = carve(scratch, (rows, columns));
    c.fill(T::zero());
    for (of_a, of_b, gaining, losing) in PRODUCTS {
        let (left, right) = (evaluate(of_a, &a, &mut left), evaluate(of_b, &b, &mut right));
        multiply(left, right, product.view_mut(), levels - 1, scratch);
        let quarter =
            |&(i, j): &Quarter| s![i * rows..(i + 1) * rows, j * columns..(j + 1) * columns];
        for part in gaining.iter().map(quarter) {
            c.slice_mut(part).zip_mut_with(&product, |sum, &term| *sum = *sum + term);
        }
        for part in losing.iter().map(quarter) {
            c.slice_mut(part).zip_mut_with(&product, |sum, &term| *sum = *sum - term);
        }
    }
    // What odd sides leave over.
    let [rows, inner, columns] = [rows, inner, columns].map(|half| 2 * half);
    let (all_rows, all_inner, all_columns) = (a.nrows(), a.ncols(), b.ncols());
    for (i, k, j) in [
        (0..rows, inner..all_inner, 0..columns),
        (0..rows, 0..all_inner, columns..all_columns),
        (rows..all_rows, 0..all_inner, 0..all_columns),
    ] {
        if !(i.is_empty() || k.is_empty() || j.is_empty()) {
            let (a, b) = (a.slice(s![i.clone(), k.clone()]), b.slice(s![k, j.clone()]));
            general_mat_mul(T::one(), &a, &b, T::one(), &mut c.slice_mut(s![i, j]));
        }
    }
}

/// A matrix at the start of `scratch`, and the rest.
fn carve<T>(scratch: &mut [T], shape: (usize, usize)) -> (ArrayViewMut2<'_, T>, &mut [T]) {
    let (used, rest) = scratch.split_at_mut(shape.0 * shape.1);
    (ArrayViewMut2::from_shape(shape, used).expect("the slice has the shape's size"), rest)
}

fn evaluate<'a, T: LinalgScalar>(
    operand: Operand,
    matrix: &'a ArrayView2<T>,
    room: &'a mut ArrayViewMut2<T>,
) -> ArrayView2<'a, T> {
    let (rows, columns) = room.dim();
    let quarter = |(i, j): Quarter| {
        matrix.slice(s![i * rows..(i + 1) * rows, j * columns..(j + 1) * columns])
    };
    match operand {
        Operand::Just(only) => return quarter(only),
        Operand::Plus(x, y) => {
            Zip::from(quarter(x)).and(quarter(y)).map_assign_into(room.view_mut(), |&x, &y| x + y);
        }
        Operand::Minus(x, y) => {
            Zip::from(quarter(x)).and(quarter(y)).map_assign_into(room.view_mut(), |&x, &y| x - y);
        }
    }
    room.view()
}
