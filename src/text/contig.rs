//! A reference sequence with its variants.

use std::fmt;

use super::{Edit, EditedSequence};
use crate::{Result, memory::TryGrow};

/// One reference sequence, or a stretch of it, with the edits that its variants make.
#[derive(Clone, Debug, Default)]
pub struct Contig {
    pub(crate) name: String,
    /// The reference position of the backbone's first letter: 0 unless a region was read alone.
    pub(crate) offset: usize,
    /// In the pool, each edit's letters are followed by its encoded [`Variant`].
    pub(crate) sequence: EditedSequence,
}

/// One ALT allele, as its file wrote it. It displays as `POS:REF>ALT`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant<'a> {
    /// POS.
    pub position: u64,
    /// REF.
    pub reference: &'a [u8],
    /// This allele of ALT.
    pub alternate: &'a [u8],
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
        let edit = &self.sequence.edits[edit];
        let note = &self.sequence.pool[edit.alt_offset + edit.alt_length as usize..];
        let (numbers, alleles) = note.split_at(24);
        let number = |index: usize| u64::from_le_bytes(numbers.as_chunks().0[index]);
        let (reference, rest) = alleles.split_at(number(1) as usize);
        Variant { position: number(0), reference, alternate: &rest[..number(2) as usize] }
    }

    /// Appends an edit of `span` backbone letters from `start`. Call [`Self::sort_edits`] last.
    pub(crate) fn push_edit(
        &mut self,
        start: usize,
        span: usize,
        alt: &[u8],
        variant: Variant<'_>,
    ) -> Result<()> {
        let EditedSequence { edits, pool, .. } = &mut self.sequence;
        edits.try_push(Edit::new(start, span, pool.len(), alt.len())?)?;
        let Variant { position, reference, alternate } = variant;
        let numbers =
            [position, reference.len() as u64, alternate.len() as u64].map(u64::to_le_bytes);
        [alt, numbers.as_flattened(), reference, alternate]
            .into_iter()
            .try_for_each(|part| pool.try_extend(part))
    }

    pub(crate) fn sort_edits(&mut self) {
        self.sequence.edits.sort_unstable_by_key(|edit| (edit.start, edit.span, edit.alt_offset));
    }
}

impl fmt::Display for Variant<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (reference, alternate) = (self.reference.escape_ascii(), self.alternate.escape_ascii());
        write!(out, "{}:{reference}>{alternate}", self.position)
    }
}
