//! The stated limits. Past one of them comes [`Error::Limit`].

#[cfg(test)]
mod tests;

use std::fmt::Display;

use crate::{Error, Result};

/// Letters in one pattern, and in all the patterns of a set together.
pub const PATTERN_LETTERS: usize = 1 << 30;
/// Patterns in a set.
pub const PATTERNS: usize = 1 << 24;
/// Mismatches in a hit.
pub const MISMATCHES: usize = 1 << 12;
/// Letters that one allele or alternative replaces, and letters that it brings.
pub const ALLELE_LETTERS: usize = u32::MAX as usize;
/// Nodes in a graph, and links.
pub const GRAPH_ITEMS: usize = (1 << 31) - 1;
/// Samples in all the files of variants, rows in an alignment, and sources.
pub const SAMPLES: usize = 1 << 24;
/// Alleles in one sample's call.
pub const PLOIDY: usize = 1 << 10;
/// Paths to one end of one pattern that rest on nothing but unphased calls.
pub const UNPHASED_PATHS: usize = 1 << 16;
/// Threads in one search.
pub const THREADS: usize = 1 << 10;

/// Refuses `count` of `what` when that is more than `limit`.
#[inline]
pub(crate) fn check(count: usize, limit: usize, what: impl Display) -> Result<()> {
    #[cfg(test)]
    let limit = limit.min(tests::CEILING.get());
    if count > limit { Err(refusal(count, limit, what)) } else { Ok(()) }
}

#[cold]
fn refusal(count: usize, limit: usize, what: impl Display) -> Error {
    Error::Limit(format!("{count} {what}: the limit is {limit}"))
}
