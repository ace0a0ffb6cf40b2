//! One reader or writer per file format.

mod alignment;
mod fasta;
mod format;
mod input;
mod patterns;
mod reference;
mod report;
mod segments;
mod sidecar;
mod variants;

pub use alignment::{Alignment, read_alignment};
pub use format::Format;
pub use input::{Input, InputOptions, Progress};
pub use patterns::read_patterns;
pub use reference::{ReferenceOptions, ReferenceReader};
pub use report::{Report, Warning, WarningKind};
pub use segments::{DEFAULT_COMBINATIONS, EdsWriter, TextStats};
