//! The Active Prefixes (AP) problem: given a set of the pattern's prefixes and a set of
//! strings, find every prefix that is one of the former followed by one of the latter.
//!
//! `docs/algorithm.md` explains the engines and maps the paper's lemmas to these modules.
//!
//! Positions count from 0, so a string that starts at position i of the pattern extends the
//! prefix of length i.

mod auto;
mod bit_parallel;
mod cost_model;
mod counters;
mod length_classes;
mod letters;
mod matrix;
mod nested_ranges;
mod occurrences;
mod prefix_set;
mod prepared;
mod products;
mod solver;
mod step;
mod suffix_array;
#[cfg(test)]
mod tests;

pub use counters::Counters;
pub(crate) use prefix_set::PrefixSet;
pub(crate) use prepared::PreparedPattern;
pub use solver::Engine;
pub(crate) use solver::Solver;
