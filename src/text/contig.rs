//! A reference sequence with its variants.

use super::note::{self, Origin, Variant};
use super::{Edit, EditedSequence};

/// One reference sequence, or a stretch of it, with the edits that its variants make.
#[derive(Clone, Debug, Default)]
pub struct Contig {
    pub(crate) name: String,
    /// The reference position of the backbone's first letter: 0 unless a region was read alone.
    pub(crate) offset: usize,
    /// In the pool, each edit's letters are followed by a note of the allele behind it.
    pub(crate) sequence: EditedSequence,
    /// Where the edits were read, in the order of the pool.
    pub(crate) runs: Vec<Run>,
}

/// A place in a file's content: `skip` bytes into what decodes from the byte `stored` on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Bookmark {
    pub(crate) stored: u64,
    pub(crate) skip: u64,
}

/// The edits from `pool_start` on come from the records that follow `start` in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub(crate) pool_start: usize,
    pub(crate) file: usize,
    pub(crate) start: Bookmark,
}

impl Contig {
    /// The name that the FASTA file gives it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The reference position of the first letter of [`Self::sequence`].
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The letters and the edits.
    pub fn sequence(&self) -> &EditedSequence {
        &self.sequence
    }

    /// The allele behind the edit with this index.
    pub fn variant(&self, edit: usize) -> Variant<'_> {
        self.note(&self.sequence.edits[edit]).0
    }

    /// The run that an edit was read in.
    pub(crate) fn run(&self, edit: &Edit) -> Option<&Run> {
        self.runs[..self.runs.partition_point(|run| run.pool_start <= edit.alt_offset)].last()
    }

    pub(crate) fn note(&self, edit: &Edit) -> (Variant<'_>, Origin) {
        let (position, letters) = ((self.offset + edit.start) as u64 + 1, self.sequence.alt(edit));
        note::take(&mut &self.sequence.pool[edit.alt_span().end..], position, letters)
    }

    pub(crate) fn sort_edits(&mut self) {
        let edits = &mut self.sequence.edits;
        let key = |edit: &Edit| (edit.start, edit.span, edit.alt_offset);
        // Trimming leaves a sorted file's edits a few places out of order, which insertion mends.
        let mut moves_left = edits.len();
        for next in 1..edits.len() {
            if edits[next - 1].start < edits[next].start {
                continue;
            }
            let mut at = next;
            while at > 0 && key(&edits[at]) < key(&edits[at - 1]) {
                if moves_left == 0 {
                    return edits.sort_unstable_by_key(key);
                }
                edits.swap(at - 1, at);
                (at, moves_left) = (at - 1, moves_left - 1);
            }
        }
    }
}

impl AsRef<EditedSequence> for Contig {
    fn as_ref(&self) -> &EditedSequence {
        &self.sequence
    }
}
