//! Texts in memory, and the places that hits have in them.

mod contig;
mod ed_text;
mod hit;
mod region;
mod sequence;
pub(crate) mod varint;

pub(crate) use contig::{Bookmark, Origin, Run};
pub use contig::{Contig, Variant};
pub use ed_text::EdText;
pub use hit::{Hit, Place};
pub use region::Region;
pub use sequence::{Edit, EditedSequence};
