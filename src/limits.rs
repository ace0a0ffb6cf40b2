//! The stated limits. Past one of them comes [`Error::Limit`].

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
/// Threads in one search.
pub const THREADS: usize = 1 << 10;

/// Refuses `count` of `what` when that is more than `limit`.
#[inline]
pub(crate) fn check(count: usize, limit: usize, what: &str) -> Result<()> {
    if count > limit { Err(refusal(count, limit, what)) } else { Ok(()) }
}

#[cold]
fn refusal(count: usize, limit: usize, what: &str) -> Error {
    Error::Limit(format!("{count} {what}: the limit is {limit}"))
}
