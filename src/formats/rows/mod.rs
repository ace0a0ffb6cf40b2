//! Writes hits: as rows for programs, as counts, or as a view for people.

mod buffer;
mod counts;
mod pretty;
mod table;

use std::io::{self, Write};

use super::Format;
use crate::pattern::PatternSet;
use crate::text::Hit;
use buffer::Buffer;

/// How hits are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// A tab-separated row for each hit.
    Rows,
    /// A tab-separated row for each pattern, with its number of hits.
    Counts,
    /// The pattern over the text, with the variants marked.
    Pretty {
        /// Whether to use a terminal's colours.
        colour: bool,
    },
}

/// Writes the hits of one search. It buffers, so call [`Self::finish`].
#[derive(Debug)]
pub struct HitWriter<'a, W: Write> {
    out: W,
    set: &'a PatternSet,
    style: Style,
    buffer: Buffer,
    counts: counts::Counts,
}

const BUFFER_BYTES: usize = 1 << 16;

impl<'a, W: Write> HitWriter<'a, W> {
    /// Starts with the header for a text of this format, searched with or without `haplotypes`.
    pub fn new(
        out: W,
        set: &'a PatternSet,
        style: Style,
        format: Format,
        haplotypes: bool,
    ) -> Self {
        let mut buffer = Buffer::default();
        if style == Style::Rows {
            table::header(&mut buffer, format, haplotypes);
        }
        Self { out, set, style, buffer, counts: counts::Counts::default() }
    }

    /// Takes the next hit.
    pub fn write(&mut self, hit: &Hit<'_>) -> io::Result<()> {
        match self.style {
            Style::Rows => table::row(&mut self.buffer, self.set, hit),
            Style::Counts => self.counts.add(hit).map_err(|_| io::ErrorKind::OutOfMemory)?,
            Style::Pretty { colour } => pretty::show(&mut self.buffer, self.set, hit, colour),
        }
        self.buffer.drain_past(BUFFER_BYTES, &mut self.out)
    }

    /// Writes the hits so far, as a person who watches them wants.
    pub fn flush(&mut self) -> io::Result<()> {
        self.buffer.drain_past(0, &mut self.out)?;
        self.out.flush()
    }

    /// Writes what is left, and flushes.
    pub fn finish(mut self) -> io::Result<()> {
        if self.style == Style::Counts {
            self.counts.write(&mut self.buffer, self.set);
        }
        self.flush()
    }
}
