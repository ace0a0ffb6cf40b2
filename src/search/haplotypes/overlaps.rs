//! Finds the edits that end at a point, cover a letter, or clash with another.

use std::cmp::Ordering;

use crate::Result;
use crate::memory::{self, TryGrow};
use crate::pattern::Alphabet;
use crate::text::{EditedSequence, partition_near};

pub(super) struct Overlaps {
    /// The edits by end, then start, then letters, so that repeated ones are neighbours.
    by_end: Vec<usize>,
    /// For each edit, how many there are up to the last earlier one that ends later.
    up_to_longer: Vec<usize>,
}

/// Orders two edits. They are equal when they do the same.
pub(super) fn compare(text: &EditedSequence, alphabet: Alphabet, a: usize, b: usize) -> Ordering {
    let (a, b) = (&text.edits[a], &text.edits[b]);
    let letters = |edit| text.alt(edit).iter().map(|&letter| alphabet.shown(letter));
    (a.end(), a.start).cmp(&(b.end(), b.start)).then_with(|| letters(a).cmp(letters(b)))
}

impl Overlaps {
    pub(super) fn new(text: &EditedSequence, alphabet: Alphabet) -> Result<Self> {
        let edits = &text.edits;
        let mut by_end = memory::collected(0..edits.len())?;
        by_end.sort_unstable_by(|&a, &b| compare(text, alphabet, a, b).then(a.cmp(&b)));
        let mut up_to_longer: Vec<usize> = memory::with_capacity(edits.len())?;
        for (mut count, edit) in edits.iter().enumerate() {
            while count > 0 && edits[count - 1].end() <= edit.end() {
                count = up_to_longer[count - 1];
            }
            up_to_longer.push(count);
        }
        Ok(Self { by_end, up_to_longer })
    }

    /// The edits that end at `position`, insertions last, and the nearest end before it, or 0.
    /// `cursor` remembers where the last answer was.
    pub(super) fn ending_at(
        &self,
        text: &EditedSequence,
        position: usize,
        cursor: &mut usize,
    ) -> (&[usize], usize) {
        let end = |&edit: &usize| text.edits[edit].end();
        *cursor = partition_near(&self.by_end, *cursor, |edit| end(edit) < position);
        let (before, rest) = self.by_end.split_at(*cursor);
        let count = rest.iter().take_while(|edit| end(edit) == position).count();
        (&rest[..count], before.last().map_or(0, end))
    }

    /// The edits among the first `count` that end after `position`.
    pub(super) fn reaching_past(
        &self,
        text: &EditedSequence,
        mut count: usize,
        position: usize,
    ) -> Result<Vec<usize>> {
        let mut found = Vec::new();
        while let Some(last) = count.checked_sub(1) {
            if text.edits[last].end() > position {
                found.try_push(last)?;
                count = last;
            } else {
                count = self.up_to_longer[last];
            }
        }
        Ok(found)
    }

    /// The edits that come earlier in their files and clash with this one.
    pub(super) fn rivals(&self, text: &EditedSequence, index: usize) -> Result<Vec<usize>> {
        let edit = &text.edits[index];
        let first = partition_near(&text.edits, index, |other| other.start < edit.start);
        let mut found = self.reaching_past(text, first, edit.start)?;
        let starts_within = |other: &usize| {
            let start = text.edits[*other].start;
            start == edit.start || start < edit.end()
        };
        for other in (first..text.edits.len()).take_while(starts_within) {
            found.try_push(other)?;
        }
        found.retain(|&other| {
            let other = &text.edits[other];
            other.alt_offset < edit.alt_offset && other.clashes_with(edit)
        });
        Ok(found)
    }
}
