//! One reader or writer per file format.

mod format;
mod input;
mod report;

pub use format::Format;
pub use input::{Input, InputOptions, Progress};
pub use report::{Report, Warning, WarningKind};
