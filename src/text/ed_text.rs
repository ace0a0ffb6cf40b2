//! Elastic-degenerate texts.

use std::ops::Range;

use super::{Edit, EditedSequence, piece};
use crate::{Error, Result, memory::TryGrow};

/// A sequence of sets of strings.
///
/// A segment's first non-empty string lies on the backbone, and each other string is an edit
/// of all its letters. So the strings of a segment clash, and those of two segments never do.
#[derive(Clone, Debug, Default)]
pub struct EdText {
    pub(crate) name: String,
    pub(crate) sequence: EditedSequence,
    /// Where each segment ends on the backbone.
    pub(crate) segment_ends: Vec<usize>,
    /// Where each segment ends among the columns of its alignment; empty for other texts.
    pub(crate) column_ends: Vec<usize>,
    /// Whether a run of the backbone between edits may hold more than one segment.
    pub(crate) may_adjoin: bool,
}

impl EdText {
    /// A text of no segments, which rows call `name`.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Appends a segment.
    pub fn push_segment<S: AsRef<[u8]>>(&mut self, strings: &[S]) -> Result<()> {
        if strings.is_empty() {
            return Err(Error::EmptySet);
        }
        let EditedSequence { backbone, edits, pool } = &mut self.sequence;
        self.may_adjoin = true;
        if let Some(main) = strings.iter().position(|string| !string.as_ref().is_empty()) {
            let (start, span) = (backbone.len(), strings[main].as_ref().len());
            backbone.try_extend(strings[main].as_ref())?;
            for string in strings[..main].iter().chain(&strings[main + 1..]) {
                edits.try_push(Edit::new(start, span, pool.len(), string.as_ref().len())?)?;
                pool.try_extend(string.as_ref())?;
            }
        }
        self.segment_ends.try_push(backbone.len())
    }

    /// Appends a piece whose first segment is number `first`, and so may continue the last.
    pub(crate) fn append(&mut self, piece: &Self, first: usize) -> Result<()> {
        let EditedSequence { backbone, edits, pool } = &mut self.sequence;
        self.may_adjoin |= piece.may_adjoin;
        let shift = backbone.len();
        backbone.try_extend(&piece.sequence.backbone)?;
        for edit in &piece.sequence.edits {
            edits.try_push(Edit { start: shift + edit.start, alt_offset: pool.len(), ..*edit })?;
            pool.try_extend(piece.sequence.alt(edit))?;
        }
        self.segment_ends.truncate(first);
        piece.segment_ends.iter().try_for_each(|end| self.segment_ends.try_push(shift + end))
    }

    /// What rows call this text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of segments.
    pub fn segment_count(&self) -> usize {
        self.segment_ends.len()
    }

    /// The strings of a segment: the first non-empty one, then the others in their order.
    /// A segment of nothing but empty strings gives one.
    pub fn segment(&self, index: usize) -> impl Iterator<Item = &[u8]> {
        let span = piece(&self.segment_ends, index);
        let edits =
            self.sequence.first_edit_from(span.start)..self.sequence.first_edit_from(span.end);
        let others = self.sequence.edits[edits].iter().map(|edit| self.sequence.alt(edit));
        std::iter::once(&self.sequence.backbone[span]).chain(others)
    }

    /// The columns of a segment, from 0 and half-open, if the text is an alignment.
    pub fn columns(&self, index: usize) -> Option<Range<usize>> {
        (!self.column_ends.is_empty()).then(|| piece(&self.column_ends, index))
    }
}

impl AsRef<EditedSequence> for EdText {
    fn as_ref(&self) -> &EditedSequence {
        &self.sequence
    }
}
