//! Lists of samples, and the haplotypes of alignments and ED texts.

mod alignment;
mod samples;
mod source_lists;
mod sources;

pub(crate) use alignment::AlignmentGenotypes;
pub(crate) use samples::Selection;
pub use samples::read_samples;
pub(crate) use sources::SourceGenotypes;
