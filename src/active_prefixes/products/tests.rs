//! The numeric products against integer ones, up to the edge of what floating point holds.

use fastrand::Rng;
use ndarray::{Array2, ArrayView2};

use super::{
    Polynomials, Term, add_product, add_shifted,
    float::{longest_exact_side, multiply_exactly},
    fourier::Plan,
    strassen,
};
use crate::{VectorLevel, active_prefixes::step::Workspace};

#[test]
fn strassen_agrees_with_the_plain_product_on_any_shape() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..100 {
        let shape @ [rows, inner, columns] = [0; 3].map(|_| rng.usize(1..40));
        let a = Array2::from_shape_simple_fn((rows, inner), || rng.i64(-9..9));
        let b = Array2::from_shape_simple_fn((inner, columns), || rng.i64(-9..9));
        let levels = strassen::levels(shape, rng.usize(2..12));
        let mut c = Array2::from_elem((rows, columns), 7);
        let mut scratch = vec![7; strassen::scratch_length(shape, levels)];
        strassen::multiply(a.view(), b.view(), c.view_mut(), levels, &mut scratch);
        assert_eq!(c, a.dot(&b));
    }
}

/// The sum of the parts of a 2 x `inner` x 2 product with one Strassen step, and their number.
/// The first factor is all ones; so is the second but for a column that is nearly all zeros.
fn extreme_product(inner: usize) -> (Array2<i64>, u64) {
    let mut workspace = Workspace::default();
    workspace.tuning.strassen_cut_over = 2;
    let b = Array2::from_shape_fn((inner, 2), |(row, column)| f32::from(column == 0 || row == 0));
    let mut sum = Array2::zeros((2, 2));
    let add = |part: ArrayView2<f32>| sum += &part.mapv(|count| count as i64);
    multiply_exactly(&mut workspace, Array2::ones((2, inner)).view(), b.view(), add).unwrap();
    (sum, workspace.counters.float_products)
}

#[test]
fn a_float_product_is_exact_at_its_bound_and_split_just_past_it() {
    let exact_integers = Workspace::default().tuning.exact_integers;
    assert_eq!((exact_integers + 1) as f32, exact_integers as f32);
    assert_ne!((exact_integers - 1) as f32, exact_integers as f32);
    let edge = longest_exact_side(exact_integers, 1);
    for (inner, parts) in [(edge, 1), (edge + 1, 2)] {
        let exact = ndarray::array![[inner as i64, 1], [inner as i64, 1]];
        assert_eq!(extreme_product(inner), (exact, parts));
    }
}

fn random_product(rng: &mut Rng, sparseness: usize) -> (Polynomials, Vec<Term>, usize) {
    let (count, length) = (rng.u32(1..20), rng.usize(1..400));
    let mut vector = Polynomials::new(count as usize, length).unwrap();
    for (polynomial, degree) in ndarray::indices((count as usize, length)) {
        if rng.usize(..sparseness) == 0 {
            vector.set(polynomial, degree);
        }
    }
    let exponents = rng.u32(1..70);
    let all = ndarray::indices((count as usize, exponents as usize, count as usize)).into_iter();
    let terms = all.filter(|&place| place == (0, 0, 0) || rng.usize(..sparseness) == 0);
    let term = |(from, exponent, to)| Term {
        from: from as u32,
        exponent: 60 + exponent as u32,
        to: to as u32,
    };
    (vector, terms.map(term).collect(), count as usize)
}

/// The coefficients of the product over the integers.
fn plain_product(vector: &Polynomials, terms: &[Term], count: usize) -> Array2<f64> {
    let mut product = Array2::zeros((count, vector.length() + 130));
    for (term, degree) in
        terms.iter().flat_map(|term| (0..vector.length()).map(move |at| (term, at)))
    {
        let coefficient = vector.coefficients(term.from as usize, degree) & 1;
        product[(term.to as usize, degree + term.exponent as usize)] += coefficient as f64;
    }
    product
}

#[test]
fn shifts_and_transforms_give_the_product_of_polynomials() {
    let rng = &mut Rng::with_seed(2);
    for level in VectorLevel::available().flat_map(|level| [level; 12]) {
        let (vector, terms, count) = random_product(rng, 25);
        let zero = || Polynomials::new(count, vector.length() + 130).unwrap();
        let (mut expected, mut shifted, mut transformed) = (zero(), zero(), zero());
        for ((polynomial, degree), &value) in plain_product(&vector, &terms, count).indexed_iter() {
            expected.add(polynomial, degree, u64::from(value > 0.0));
        }
        add_shifted(level, &vector, &terms, &mut shifted);
        let mut workspace = Workspace::default();
        workspace.tuning.fourier_operation = 0.0;
        add_product(&mut workspace, &vector, &terms, &mut transformed).unwrap();
        assert!(shifted == expected && transformed == expected);
        assert_eq!(workspace.counters.polynomial_products, 1);
    }
}

#[test]
fn transforms_stay_within_their_error_bound() {
    let rng = &mut Rng::with_seed(3);
    for (sparseness, cut_over) in [(1, usize::MAX), (2, usize::MAX), (1, 2), (2, 2)].repeat(3) {
        let (vector, terms, count) = random_product(rng, sparseness);
        let plan = Plan::new(&terms, vector.length(), cut_over).unwrap();
        let mut worst = 0f64;
        let mut remainder = plain_product(&vector, &terms, count);
        plan.multiply(&vector, &terms, |polynomial, first, values| {
            for (degree, value) in (first..).zip(values) {
                worst = worst.max((value - value.round()).abs());
                if value.round() != 0.0 {
                    remainder[(polynomial, degree)] -= value.round();
                }
            }
        })
        .unwrap();
        assert!(remainder.iter().all(|&left| left == 0.0));
        assert!(worst <= plan.error_bound(), "{worst} > {}", plan.error_bound());
    }
}

#[test]
fn a_polynomial_product_is_split_just_past_its_error_bound() {
    let (vector, terms, count) = random_product(&mut Rng::with_seed(4), 25);
    let bound = Plan::new(&terms, vector.length(), usize::MAX).unwrap().error_bound();
    let [(whole, splits_at), (split, splits_past)] = [bound, bound.next_down()].map(|allowed| {
        let mut workspace = Workspace::default();
        (workspace.tuning.fourier_operation, workspace.tuning.rounding_error) = (0.0, allowed);
        let mut sum = Polynomials::new(count, vector.length() + 130).unwrap();
        add_product(&mut workspace, &vector, &terms, &mut sum).unwrap();
        (sum, workspace.counters.exactness_splits)
    });
    assert!(whole == split && splits_at == 0 && splits_past > 0);
}
