//! The products in which the paper's algorithm ends: of Boolean matrices for types 1 and 2, and
//! of polynomial matrices for type 3.

mod boolean;
mod float;
mod fourier;
mod packed;
mod polynomials;
mod strassen;
#[cfg(test)]
mod tests;

pub(super) use boolean::{One, extend_sites};
pub(super) use packed::PackedScratch;
pub(super) use polynomials::{Polynomials, Term, add_product, add_shifted};
pub(super) use strassen::{CUT_OVER as STRASSEN_CUT_OVER, levels as strassen_levels};
