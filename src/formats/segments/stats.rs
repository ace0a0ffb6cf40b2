//! The measures of a text.

use super::{Sink, clusters, pass_set};
use crate::Result;
use crate::formats::Report;
use crate::text::{Contig, EdText};

/// The measures of an ED text. A contig counts as the text that [`EdsWriter`](super::EdsWriter)
/// makes of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextStats {
    /// The length n.
    pub segments: u64,
    /// The size N: the letters of all strings, with 1 for an empty string.
    pub size: u64,
    /// The segments that have two or more strings.
    pub sets: u64,
    /// The strings of all segments.
    pub strings: u64,
    /// Those of them that are empty.
    pub empty_strings: u64,
    /// The most strings in one segment.
    pub largest_set: u64,
    /// The letters of the longest string.
    pub longest_string: u64,
    /// The strings so far of the set being counted.
    open_strings: u64,
    /// The letters of the latest string.
    last_string: u64,
}

impl TextStats {
    /// Adds the segments of a text.
    pub fn add_text(&mut self, text: &EdText) -> Result<()> {
        self.add_piece(text, self.segments as usize)
    }

    /// Adds segments from the number `first` on. That one may continue the last so far.
    pub(crate) fn add_piece(&mut self, text: &EdText, first: usize) -> Result<()> {
        let continues = (first as u64) < self.segments;
        if continues {
            let more: u64 = text.segment(0).map(|string| string.len() as u64).sum();
            (self.size, self.last_string) = (self.size + more, self.last_string + more);
            self.longest_string = self.longest_string.max(self.last_string);
        }
        (usize::from(continues)..text.segment_count())
            .try_for_each(|index| pass_set(text, index, self))
    }

    /// Adds a contig, whose clusters may have `cap` combinations each.
    pub fn add_contig(&mut self, contig: &Contig, cap: usize, report: &mut Report) -> Result<()> {
        clusters::pass_contig(contig, cap, report, self)
    }
}

impl Sink for TextStats {
    fn solid(&mut self, letters: &[u8]) -> Result<()> {
        self.string(&[letters])?;
        self.end_set()
    }

    fn string(&mut self, parts: &[&[u8]]) -> Result<()> {
        let length: u64 = parts.iter().map(|part| part.len() as u64).sum();
        self.size += length.max(1);
        self.empty_strings += u64::from(length == 0);
        self.longest_string = self.longest_string.max(length);
        (self.open_strings, self.last_string) = (self.open_strings + 1, length);
        Ok(())
    }

    fn end_set(&mut self) -> Result<()> {
        let strings = std::mem::take(&mut self.open_strings);
        self.segments += 1;
        self.sets += u64::from(strings > 1);
        self.strings += strings;
        self.largest_set = self.largest_set.max(strings);
        Ok(())
    }
}
