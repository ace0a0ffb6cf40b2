//! The product of polynomial matrices: evaluate at the roots of unity, multiply one matrix of
//! numbers at each, and interpolate.
//!
//! The vector's polynomials are far longer than the matrix's. Cut into pieces, they become the
//! rows of a second matrix with about the same degree.

use ndarray::{Array3, ArrayViewMut1, Axis, s};
use rustfft::{Fft, FftPlanner, num_complex::Complex64};

use super::{
    float::{PACKING_BYTES, zeros},
    polynomials::{Polynomials, Term},
    strassen::{self, Shape},
};
use crate::{Result, memory};

/// Matrices with fewer entries are multiplied entry by entry, at all the points at once.
const SMALL_MATRIX: usize = 256;

/// The sizes of one product.
pub(super) struct Plan {
    /// The rows and the columns of the matrix that have a term.
    rows: Vec<u32>,
    columns: Vec<u32>,
    lowest_exponent: usize,
    /// The exponents from the lowest to the highest.
    exponents: usize,
    /// The size of each transform.
    pub points: usize,
    /// Coefficients in a piece, so that its product does not wrap around.
    piece_length: usize,
    /// The matrix is real, so the real and imaginary parts can carry a piece each.
    piece_pairs: usize,
    /// Pairs of pieces that are multiplied together.
    batch: usize,
    /// Strassen's steps in the product at each point.
    pub levels: u32,
}

impl Plan {
    /// For at least one term, and a vector of polynomials with `length` coefficients.
    pub(super) fn new(terms: &[Term], length: usize, strassen_cut_over: usize) -> Result<Self> {
        let distinct = |of: fn(&Term) -> u32| -> Result<Vec<u32>> {
            let mut values = memory::collected(terms.iter().map(of))?;
            values.sort_unstable();
            values.dedup();
            Ok(values)
        };
        let (rows, columns) = (distinct(|term| term.from)?, distinct(|term| term.to)?);
        let all_exponents = || terms.iter().map(|term| term.exponent as usize);
        let lowest_exponent = all_exponents().min().unwrap_or(0);
        let exponents = all_exponents().max().unwrap_or(0) - lowest_exponent + 1;
        let points = (3 * exponents).next_power_of_two();
        let piece_length = points - exponents + 1;
        let piece_pairs = length.div_ceil(2 * piece_length);
        let batch = piece_pairs.min(rows.len().max(columns.len()));
        let levels = strassen::levels([batch, rows.len(), columns.len()], strassen_cut_over);
        Ok(Self {
            rows,
            columns,
            lowest_exponent,
            exponents,
            points,
            piece_length,
            piece_pairs,
            batch,
            levels,
        })
    }

    /// The product at each point, all batches together.
    pub(super) fn shape(&self) -> Shape {
        [self.piece_pairs, self.rows.len(), self.columns.len()]
    }

    /// No computed coefficient is further than this from the integer that it should be.
    ///
    /// With r rows, F points and D exponents, a pair of pieces has a norm of at most √(2F) and an
    /// entry of the matrix a sum of at most D. Each of the three transforms has a relative error
    /// below 8 u log₂ F. A plain complex product has one below 4 u (r + 5). Strassen's is only
    /// bounded against the largest entries, which costs √F, and grows 12 times with each step.
    pub(super) fn error_bound(&self) -> f64 {
        let [r, f, d] = [self.rows.len(), self.points, self.exponents].map(|size| size as f64);
        let growth = if self.levels == 0 { 1.0 } else { 12f64.powi(self.levels as i32) * f.sqrt() };
        let roundings = 24.0 * f.log2() + 4.0 * (r + 5.0) * growth;
        f64::EPSILON / 2.0 * roundings * r * (2.0 * f).sqrt() * d
    }

    /// Hands `visit` stretches of coefficients, by polynomial and first degree. They overlap, and
    /// their sum is the product.
    pub(super) fn multiply(
        &self,
        vector: &Polynomials,
        terms: &[Term],
        mut visit: impl FnMut(usize, usize, &[f64]),
    ) -> Result<()> {
        let (rows, columns, points) = (self.rows.len(), self.columns.len(), self.points);
        let mut matrix: Array3<Complex64> = zeros((rows, columns, points))?;
        let mut pieces: Array3<Complex64> = zeros((self.batch, rows, points))?;
        let mut products: Array3<Complex64> = zeros((self.batch, columns, points))?;
        let mut values = memory::with_capacity(points)?;
        // The planner aborts when memory runs out, so first see that its tables have room.
        memory::headroom(4 * points * size_of::<Complex64>())?;
        let mut planner = FftPlanner::new();
        let (forward, inverse) =
            (planner.plan_fft_forward(points), planner.plan_fft_inverse(points));
        let scratch_length = (forward.get_inplace_scratch_len())
            .max(inverse.get_inplace_scratch_len())
            .max(strassen::scratch_length([self.batch, rows, columns], self.levels));
        let mut scratch = memory::filled(Complex64::ZERO, scratch_length)?;

        for term in terms {
            let place = |all: &[u32], one: u32| all.partition_point(|&other| other < one);
            let (row, column) = (place(&self.rows, term.from), place(&self.columns, term.to));
            // The transforms there and back scale by the number of points.
            matrix[(row, column, term.exponent as usize - self.lowest_exponent)].re =
                1.0 / points as f64;
        }
        transform(&*forward, &mut matrix, &mut scratch);
        memory::headroom(PACKING_BYTES)?;

        for first_pair in (0..self.piece_pairs).step_by(self.batch) {
            let first_degree = |pair: usize| 2 * (first_pair + pair) * self.piece_length;
            for (number, piece) in pieces.rows_mut().into_iter().enumerate() {
                let polynomial = self.rows[number % rows] as usize;
                self.load(vector, polynomial, first_degree(number / rows), piece);
            }
            transform(&*forward, &mut pieces, &mut scratch);
            self.multiply_at_each_point(&pieces, &matrix, &mut products, &mut scratch);
            transform(&*inverse, &mut products, &mut scratch);
            for (number, product) in products.rows().into_iter().enumerate() {
                let polynomial = self.columns[number % columns] as usize;
                let degree = first_degree(number / columns) + self.lowest_exponent;
                values.clear();
                values.extend(product.iter().map(|value| value.re));
                visit(polynomial, degree, &values);
                values.clear();
                values.extend(product.iter().map(|value| value.im));
                visit(polynomial, degree + self.piece_length, &values);
            }
        }
        Ok(())
    }

    /// Fills `pair` with the two pieces of a polynomial from `degree` on.
    fn load(
        &self,
        vector: &Polynomials,
        polynomial: usize,
        degree: usize,
        mut pair: ArrayViewMut1<Complex64>,
    ) {
        let coefficients = |degree: usize| {
            if degree < vector.length() { vector.coefficients(polynomial, degree) } else { 0 }
        };
        let pair = pair.as_slice_mut().expect("the points are the innermost axis");
        let (pieces, padding) = pair.split_at_mut(self.piece_length);
        for (values, degree) in pieces.chunks_mut(64).zip((degree..).step_by(64)) {
            let (real, imaginary) =
                (coefficients(degree), coefficients(degree + self.piece_length));
            for (bit, value) in values.iter_mut().enumerate() {
                let number = |bits: u64| f64::from((bits >> bit) as u8 & 1);
                *value = Complex64::new(number(real), number(imaginary));
            }
        }
        padding.fill(Complex64::ZERO);
    }

    fn multiply_at_each_point(
        &self,
        pieces: &Array3<Complex64>,
        matrix: &Array3<Complex64>,
        products: &mut Array3<Complex64>,
        scratch: &mut [Complex64],
    ) {
        if self.levels > 0 || self.rows.len() * self.columns.len() >= SMALL_MATRIX {
            for (point, product) in products.axis_iter_mut(Axis(2)).enumerate() {
                let (a, b) = (pieces.index_axis(Axis(2), point), matrix.index_axis(Axis(2), point));
                strassen::multiply(a, b, product, self.levels, scratch);
            }
            return;
        }
        products.fill(Complex64::ZERO);
        for (pair, row, column) in
            ndarray::indices((self.batch, self.rows.len(), self.columns.len()))
        {
            ndarray::Zip::from(products.slice_mut(s![pair, column, ..]))
                .and(pieces.slice(s![pair, row, ..]))
                .and(matrix.slice(s![row, column, ..]))
                .for_each(|sum, a, b| *sum += a * b);
        }
    }
}

/// Transforms each polynomial of the array in place.
fn transform(fft: &dyn Fft<f64>, polynomials: &mut Array3<Complex64>, scratch: &mut [Complex64]) {
    let numbers = polynomials.as_slice_mut().expect("the array was made in standard order");
    fft.process_with_scratch(numbers, scratch);
}
