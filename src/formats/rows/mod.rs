//! Writes hits: as rows for programs, as counts, or as a view for people.

mod counts;
mod pretty;
mod table;

use std::io::{self, Write};

use super::Format;
use crate::pattern::PatternSet;
use crate::text::Hit;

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
    buffer: Vec<u8>,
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
        let mut buffer = Vec::new();
        if style == Style::Rows {
            table::header(&mut buffer, format, haplotypes);
        }
        Self { out, set, style, buffer, counts: counts::Counts::new(set) }
    }

    /// Takes the next hit.
    pub fn write(&mut self, hit: &Hit<'_>) -> io::Result<()> {
        match self.style {
            Style::Rows => table::row(&mut self.buffer, self.set, hit),
            Style::Counts => self.counts.add(hit),
            Style::Pretty { colour } => pretty::show(&mut self.buffer, self.set, hit, colour),
        }
        if self.buffer.len() >= BUFFER_BYTES {
            self.out.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    /// Writes what is left, and flushes.
    pub fn finish(mut self) -> io::Result<()> {
        if self.style == Style::Counts {
            self.counts.write(&mut self.buffer, self.set);
        }
        self.out.write_all(&self.buffer)?;
        self.out.flush()
    }
}

/// Appending the parts of a row.
trait Line {
    /// Text of ours, which cannot break a row.
    fn put(&mut self, text: &str) -> &mut Self;
    /// Text of the user's: tabs and line breaks become `\t`, `\n` and `\r`.
    fn name(&mut self, name: impl AsRef<[u8]>) -> &mut Self;
    fn number(&mut self, number: usize) -> &mut Self;
    fn tab(&mut self) -> &mut Self {
        self.put("\t")
    }
}

impl Line for Vec<u8> {
    #[inline]
    fn put(&mut self, text: &str) -> &mut Self {
        self.extend_from_slice(text.as_bytes());
        self
    }

    #[inline]
    fn name(&mut self, name: impl AsRef<[u8]>) -> &mut Self {
        let name = name.as_ref();
        if name.iter().fold(u8::MAX, |lowest, &byte| lowest.min(byte)) > b'\r' {
            self.extend_from_slice(name);
            return self;
        }
        for &byte in name {
            match byte {
                b'\t' | b'\n' | b'\r' => self.extend(byte.escape_ascii()),
                _ => self.push(byte),
            }
        }
        self
    }

    #[inline]
    fn number(&mut self, number: usize) -> &mut Self {
        self.put(itoa::Buffer::new().format(number))
    }
}
