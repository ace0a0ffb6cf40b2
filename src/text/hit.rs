//! What a search reports.

use std::ops::Range;

use super::{Carriers, Contig, Graph, PathPosition, Step};
use crate::pattern::Strand;

/// One row of a search's answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hit<'a> {
    /// The index of the pattern in its set.
    pub pattern: usize,
    /// The strand.
    pub strand: Strand,
    /// The fewest mismatches with which the pattern occurs here, or those of the carried path.
    pub mismatches: u32,
    /// Where it occurs.
    pub place: Place<'a>,
    /// Who spells it, if haplotypes were asked for. A graph's paths are in its place instead.
    pub carriers: Option<Carriers<'a>>,
}

/// Where a hit lies, in the terms of its kind of text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Place<'a> {
    /// In an ED text or an alignment.
    #[non_exhaustive]
    Segment {
        /// The name of the text.
        text: &'a str,
        /// The segment that holds the last letter, from 0.
        index: usize,
        /// The segment's columns in an alignment, from 0 and half-open.
        columns: Option<Range<usize>>,
    },
    /// In a reference with variants.
    #[non_exhaustive]
    Reference {
        /// The contig.
        contig: &'a Contig,
        /// Reference positions, from 0 and half-open, reaching to the edges of the edits used.
        span: Range<usize>,
        /// What the path spells on the forward strand.
        sequence: &'a [u8],
        /// The path's edits from left to right, as indexes for [`Contig::variant`].
        edits: &'a [usize],
        /// How many letters of the first edit lie before the hit's first letter.
        skipped: usize,
    },
    /// In a graph. The strand is always forward: the steps carry the orientation.
    #[non_exhaustive]
    Graph {
        /// The graph.
        graph: &'a Graph,
        /// The walk from the node of the first letter to that of the last.
        steps: &'a [Step],
        /// The hit's letters among those of the whole walk, from 0 and half-open.
        span: Range<usize>,
        /// Where the graph's paths spell the hit, if haplotypes were asked for.
        paths: &'a [PathPosition],
    },
}
