//! A hit with no record on its path takes its ploidy from each file's last record before it, or
//! else the first. A region must hold those too, or its rows would differ from the whole's.

use std::collections::HashSet;
use std::ops::Range;

use crate::text::{Contig, Edit};

/// Widens `ends` to those records of `files`. If they may lie outside what was `asked` of the
/// files, the result does too.
pub(super) fn with_neighbours(
    contig: &Contig,
    mut files: HashSet<usize>,
    mut ends: Range<usize>,
    asked: &Range<usize>,
    length: usize,
) -> Range<usize> {
    let edits = &contig.sequence.edits;
    let (before, after) = edits.split_at(contig.sequence.first_edit_from(ends.start));
    // The farthest of `edits` that is the first of its file, and whether some file has none.
    let mut farthest = |edits: &mut dyn Iterator<Item = &Edit>| {
        let mut found = None;
        while let Some(edit) = edits.next().filter(|_| !files.is_empty()) {
            if contig.run(edit).is_some_and(|run| files.remove(&run.file)) {
                found = Some(*edit);
            }
        }
        (found, !files.is_empty())
    };
    let (first, some_lack) = farthest(&mut before.iter().rev());
    ends.start = first.map_or(ends.start, |edit| edit.start);
    if some_lack && asked.start > 0 {
        return ends.start.min(asked.start - 1)..ends.end;
    }
    let (last, some_lack) = farthest(&mut after.iter());
    ends.end = last.map_or(ends.end, |edit| edit.end().max(ends.end));
    if some_lack && asked.end < length {
        ends.end = ends.end.max(asked.end + 1);
    }
    ends
}
