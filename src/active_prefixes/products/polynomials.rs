//! A vector of polynomials with Boolean coefficients, times a matrix of them.

use super::fourier::Plan;
use crate::{
    Result, VectorLevel,
    active_prefixes::{cost_model, prefix_set::bits_at, step::Workspace},
    memory,
    simd::{Kernel, Simd},
};

/// The term x^`exponent` in row `from` and column `to` of the matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::active_prefixes) struct Term {
    pub from: u32,
    pub exponent: u32,
    pub to: u32,
}

/// Polynomials of the same length, each as a vector of bits.
#[derive(Debug, PartialEq)]
pub(in crate::active_prefixes) struct Polynomials {
    length: usize,
    /// Words for each polynomial. The last two stay zero, and so a shift needs no special case
    /// at either end.
    stride: usize,
    /// A zero, and then the polynomials.
    words: Vec<u64>,
}

impl Polynomials {
    /// `count` zero polynomials with `length` coefficients each.
    pub(in crate::active_prefixes) fn new(count: usize, length: usize) -> Result<Self> {
        let stride = length.div_ceil(64) + 2;
        Ok(Self { length, stride, words: memory::filled(0, 1 + count * stride)? })
    }

    pub(in crate::active_prefixes) fn length(&self) -> usize {
        self.length
    }

    fn first_word(&self, polynomial: usize) -> usize {
        1 + polynomial * self.stride
    }

    /// The 64 coefficients from `degree` on, which is at most the length.
    #[inline]
    pub(in crate::active_prefixes) fn coefficients(&self, polynomial: usize, degree: usize) -> u64 {
        bits_at(&self.words, 64 * self.first_word(polynomial) + degree)
    }

    #[inline]
    pub(in crate::active_prefixes) fn set(&mut self, polynomial: usize, degree: usize) {
        let index = self.first_word(polynomial) + degree / 64;
        self.words[index] |= 1 << (degree % 64);
    }

    /// Sets the coefficient `degree + i` for each set bit i.
    #[inline]
    pub(in crate::active_prefixes) fn add(&mut self, polynomial: usize, degree: usize, bits: u64) {
        let index = self.first_word(polynomial) + degree / 64;
        self.words[index] |= bits << (degree % 64);
        self.words[index + 1] |= bits >> 1 >> (63 - degree % 64);
    }
}

/// Adds `vector` times the matrix of these sorted `terms` to `sum`, which has room for it, in
/// the cheaper way.
pub(in crate::active_prefixes) fn add_product(
    workspace: &mut Workspace,
    vector: &Polynomials,
    terms: &[Term],
    sum: &mut Polynomials,
) -> Result<()> {
    if terms.is_empty() {
        return Ok(());
    }
    let plan = Plan::new(terms, vector.length, workspace.tuning.strassen_cut_over)?;
    let shifts = cost_model::shifts(terms.len() as f64, vector.length as f64);
    if shifts <= workspace.tuning.fourier_product(plan.shape(), plan.points) {
        workspace.counters.shifted_strings += terms.len() as u64;
        add_shifted(workspace.level, vector, terms, sum);
    } else if plan.error_bound() > workspace.tuning.rounding_error && terms.len() > 1 {
        // Each half has fewer rows of the matrix, or else a narrower range of exponents.
        workspace.counters.exactness_splits += 1;
        let (first, second) = terms.split_at(terms.len() / 2);
        add_product(workspace, vector, first, sum)?;
        add_product(workspace, vector, second, sum)?;
    } else {
        workspace.counters.polynomial_products += 1;
        workspace.counters.strassen_products += u64::from(plan.levels > 0);
        plan.multiply(vector, terms, |polynomial, degree, values| {
            for (values, degree) in values.chunks(64).zip((degree..).step_by(64)) {
                let bits =
                    values.iter().rfold(0, |bits, &value| bits << 1 | u64::from(value > 0.5));
                if bits != 0 {
                    sum.add(polynomial, degree, bits);
                }
            }
        })?;
    }
    Ok(())
}

/// The same as [`add_product`], term by term: each is a shift of one polynomial.
pub(in crate::active_prefixes) fn add_shifted(
    level: VectorLevel,
    vector: &Polynomials,
    terms: &[Term],
    sum: &mut Polynomials,
) {
    level.run(AddShifted { vector, terms, sum });
}

struct AddShifted<'a> {
    vector: &'a Polynomials,
    terms: &'a [Term],
    sum: &'a mut Polynomials,
}

impl Kernel for AddShifted<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        /// Words that all the terms shift before the next are loaded, to stay in the cache.
        const BLOCK: usize = 1024;
        let Self { vector, terms, sum } = self;
        let word_count = vector.stride - 1;
        for first in (0..word_count).step_by(BLOCK) {
            let count = BLOCK.min(word_count - first);
            for term in terms {
                let (words, bits) = (term.exponent as usize / 64, term.exponent % 64);
                let source = vector.first_word(term.from as usize) + first;
                let target = sum.first_word(term.to as usize) + first + words;
                let pairs = vector.words[source - 1..].iter().zip(&vector.words[source..]);
                for (sum, (low, high)) in sum.words[target..target + count].iter_mut().zip(pairs) {
                    *sum |= high << bits | low >> 1 >> (63 - bits);
                }
            }
        }
    }
}
