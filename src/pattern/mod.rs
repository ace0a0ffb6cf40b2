//! Alphabets, strands and checked sets of patterns.

mod alphabet;
pub(crate) mod dna;
mod set;

pub use alphabet::{Alphabet, Strand};
pub use set::{Pattern, PatternOptions, PatternSet};
