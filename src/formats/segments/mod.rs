//! Texts as plain sequences of segments, to write as EDS or to measure.

mod carried;
mod clusters;
mod stats;
mod writer;

pub(crate) use carried::SourcesWriter;
pub use stats::TextStats;
pub use writer::EdsWriter;

use crate::{Result, text::EdText};

/// The combinations of overlapping variants that one set may have, unless a caller says otherwise.
pub const DEFAULT_COMBINATIONS: usize = 4096;

/// Takes a text from left to right. A string comes in parts, so that none is ever built.
trait Sink {
    /// Letters with no alternative; there are some.
    fn solid(&mut self, letters: &[u8]) -> Result<()>;
    /// One string of a set that has two or more.
    fn string(&mut self, parts: &[&[u8]]) -> Result<()>;
    fn end_set(&mut self) -> Result<()>;
}

/// Passes on the strings of a set, with the one on the backbone last.
fn pass_set(text: &EdText, index: usize, sink: &mut impl Sink) -> Result<()> {
    let mut strings = text.segment(index).skip(1).chain(text.segment(index).take(1));
    strings.try_for_each(|string| sink.string(&[string]))?;
    sink.end_set()
}
