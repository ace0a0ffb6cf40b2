//! One reader or writer per file format.

mod alignment;
mod eds;
mod fasta;
mod format;
mod gfa;
mod haplotypes;
mod input;
mod patterns;
mod reference;
mod report;
mod rows;
mod segments;
mod sidecar;
mod variants;

pub use alignment::{Alignment, read_alignment};
pub use eds::EdsReader;
pub use format::Format;
pub use gfa::read_gfa;
pub use haplotypes::read_samples;
pub(crate) use haplotypes::{AlignmentGenotypes, Selection, SourceGenotypes};
pub use input::{Input, InputOptions, Progress};
pub use patterns::read_patterns;
pub use reference::{ReferenceOptions, ReferenceReader};
pub use report::{Report, Warning, WarningKind};
pub use rows::{HitWriter, Style};
pub(crate) use segments::SourcesWriter;
pub use segments::{DEFAULT_COMBINATIONS, EdsWriter, TextStats};
pub(crate) use variants::VariantGenotypes;
