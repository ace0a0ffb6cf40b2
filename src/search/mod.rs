//! Matchers, filters and the trace from a hit's end to its path.
//!
//! [`Matcher`] and [`SetMatcher`] take a text a segment at a time. For files, give a
//! [`Searcher`] to the types of [`run`](crate::run).

mod automaton;
mod contigs;
mod filter;
mod graph;
mod haplotypes;
mod matcher;
mod scan;
mod searcher;
mod segments;
mod set_matcher;
#[cfg(test)]
mod tests;
mod trace;
mod waiting;
mod walk;

pub(crate) use contigs::{ContigBlocks, search_contigs};
pub(crate) use graph::OrderedGraph;
pub(crate) use haplotypes::{CarriedContig, CarriedSegments, Cohort};
pub use matcher::{Matcher, PrefixSlice, PrefixVec};
pub(crate) use scan::Blocks;
pub use searcher::Searcher;
pub(crate) use segments::{PieceScan, SegmentStream, search_segments};
pub use set_matcher::{Match, SetMatcher};

/// Receives hits in text order, on the calling thread, and can stop the search.
pub(crate) type Sink<'a> = dyn FnMut(&crate::text::Hit<'_>) -> std::ops::ControlFlow<()> + 'a;
