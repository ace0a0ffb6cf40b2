//! Texts in memory, and the places that hits have in them.

mod carriers;
mod contig;
mod copies;
mod ed_text;
mod genotypes;
mod graph;
mod hit;
mod near;
pub(crate) mod note;
mod region;
mod sequence;
mod strings;
pub(crate) mod varint;

pub use carriers::{Carrier, Carriers, Haplotype};
pub use contig::Contig;
pub(crate) use contig::{Bookmark, Run};
pub(crate) use copies::Copies;
pub use ed_text::EdText;
pub(crate) use genotypes::{Allele, Genotypes, Ploidy, Record, RecordKey, RecordReader};
pub(crate) use graph::GraphPathSteps;
pub use graph::{Graph, PathPosition, Step};
pub use hit::{Hit, Place};
pub(crate) use near::partition_near;
pub(crate) use note::Origin;
pub use note::Variant;
pub use region::Region;
pub use sequence::{Edit, EditedSequence};
pub(crate) use strings::Strings;

/// One of the consecutive ranges that start at 0 and have these ends.
#[inline]
fn piece(ends: &[usize], index: usize) -> std::ops::Range<usize> {
    index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]
}
