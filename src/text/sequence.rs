//! The form that ED texts, alignments and references with variants share.

use crate::{Result, limits};

/// Replaces the letters `start..end` of a backbone with others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Edit {
    pub(crate) start: usize,
    pub(crate) span: u32,
    pub(crate) alt_length: u32,
    /// Where the new letters lie in the pool. Of two edits, the earlier in its file is lower.
    pub(crate) alt_offset: usize,
}

impl Edit {
    #[inline]
    pub(crate) fn new(start: usize, span: usize, alt_offset: usize, length: usize) -> Result<Self> {
        limits::check(span.max(length), limits::ALLELE_LETTERS, "letters in one allele")?;
        Ok(Self { start, span: span as u32, alt_length: length as u32, alt_offset })
    }

    /// The first backbone letter replaced.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The backbone letter after the last one replaced. An insertion ends where it starts.
    #[inline]
    pub fn end(&self) -> usize {
        self.start + self.span as usize
    }

    /// Whether no sequence can have both edits: their spans overlap, one is an insertion
    /// strictly inside the other, or both insert at one point.
    pub fn clashes_with(&self, other: &Self) -> bool {
        let same_insertion_point = self.span == 0 && other.span == 0 && self.start == other.start;
        same_insertion_point || (self.start < other.end() && other.start < self.end())
    }

    /// Where its new letters lie in the pool.
    #[inline]
    pub(crate) fn alt_span(&self) -> std::ops::Range<usize> {
        self.alt_offset..self.alt_offset + self.alt_length as usize
    }

    /// Whether it swaps one letter for one other, and so moves no letter.
    #[inline]
    pub(crate) fn is_substitution(&self) -> bool {
        self.span == 1 && self.alt_length == 1
    }
}

/// A backbone with edits. It spells every sequence made by applying edits that do not clash.
#[derive(Clone, Debug, Default)]
pub struct EditedSequence {
    /// Letters as the file had them, in either case.
    pub(crate) backbone: Vec<u8>,
    /// Sorted by start, then end, then offset. All lie within the backbone, and none is
    /// an insertion of nothing.
    pub(crate) edits: Vec<Edit>,
    /// The new letters of the edits. A reader may keep what it likes between them.
    pub(crate) pool: Vec<u8>,
}

impl EditedSequence {
    /// The letters with no edit applied.
    pub fn backbone(&self) -> &[u8] {
        &self.backbone
    }

    /// The edits, sorted by start and then end.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The letters that one of the edits brings.
    #[inline]
    pub fn alt(&self, edit: &Edit) -> &[u8] {
        &self.pool[edit.alt_span()]
    }

    /// The index of the first edit that starts at `position` or later.
    pub(crate) fn first_edit_from(&self, position: usize) -> usize {
        self.edits.partition_point(|edit| edit.start < position)
    }
}
