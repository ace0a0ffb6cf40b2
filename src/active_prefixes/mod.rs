//! The Active Prefixes (AP) problem: given a set of the pattern's prefixes and a set of
//! strings, find every prefix that is one of the former followed by one of the latter.
//!
//! `docs/algorithm.md` explains the engines and maps the paper's lemmas to these modules.

mod bit_parallel;
mod counters;
mod prefix_set;
mod prepared;
mod solver;
#[cfg(test)]
mod tests;

pub use counters::Counters;
pub(crate) use prefix_set::PrefixSet;
pub(crate) use prepared::PreparedPattern;
pub use solver::Engine;
pub(crate) use solver::Solver;
