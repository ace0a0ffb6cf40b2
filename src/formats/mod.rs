//! One reader or writer per file format.

mod alignment;
mod eds;
mod fasta;
mod format;
mod gfa;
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
pub use input::{Input, InputOptions, Progress};
pub use patterns::read_patterns;
pub use reference::{ReferenceOptions, ReferenceReader};
pub use report::{Report, Warning, WarningKind};
pub use rows::{HitWriter, Style};
pub use segments::{DEFAULT_COMBINATIONS, EdsWriter, TextStats};
