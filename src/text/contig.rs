//! A reference sequence with its variants.

use std::{fmt, ops::Range};

use super::{Edit, EditedSequence, varint};
use crate::Result;
use crate::memory::{self, TryGrow};

/// Opens a note that spells its allele out. The note of a plain SNP opens with its REF letter.
const FULL_NOTE: u8 = 0;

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

/// Where an allele lies in its [`Run`], so that its record can be read again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Origin {
    /// The lines of a VCF file, or records of a BCF file, between the run's start and its own.
    pub(crate) record: u64,
    /// Its index among the record's ALT alleles, from 0.
    pub(crate) allele: usize,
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
        let alt = self.sequence.alt(edit);
        let (kind, mut note) = self.sequence.pool[edit.alt_offset + alt.len()..].split_at(1);
        let mut origin = Origin { record: varint::take(&mut note), allele: 0 };
        let position = (self.offset + edit.start) as u64 + 1;
        if kind != [FULL_NOTE] {
            return (Variant { position, reference: kind, alternate: alt }, origin);
        }
        origin.allele = varint::take(&mut note) as usize;
        let position = varint::take_step(&mut note, position);
        let reference = varint::take_bytes(&mut note);
        (Variant { position, reference, alternate: varint::take_bytes(&mut note) }, origin)
    }

    /// Appends an edit of the backbone letters in `span`. Call [`Self::sort_edits`] last.
    #[inline(always)]
    pub(crate) fn push_allele(
        &mut self,
        span: Range<usize>,
        alt: &[u8],
        variant: Variant<'_>,
        origin: Origin,
    ) -> Result<()> {
        let EditedSequence { edits, pool, .. } = &mut self.sequence;
        edits.try_push(Edit::new(span.start, span.len(), pool.len(), alt.len())?)?;
        let Variant { position, reference, alternate } = variant;
        pool.try_reserve(alt.len() + reference.len() + alternate.len() + 6 * varint::MOST_BYTES)?;
        let own_position = (self.offset + span.start) as u64 + 1;
        if let (&[old], &[new], &[written]) = (reference, alt, alternate)
            && (position, new, origin.allele) == (own_position, written, 0)
            && old != FULL_NOTE
        {
            pool.extend_from_slice(&[new, old]);
            varint::push(pool, origin.record);
            return Ok(());
        }
        pool.extend_from_slice(alt);
        pool.push(FULL_NOTE);
        varint::push(pool, origin.record);
        varint::push(pool, origin.allele as u64);
        varint::push_step(pool, own_position, position);
        varint::push_bytes(pool, reference);
        varint::push_bytes(pool, alternate);
        Ok(())
    }

    /// As [`Self::push_allele`] for a first allele that swaps the letter at `start`. The record's
    /// number must be below [`varint::PAIR_LIMIT`].
    #[inline(always)]
    pub(crate) fn push_snp(&mut self, start: usize, old: u8, new: u8, record: u64) -> Result<()> {
        let EditedSequence { edits, pool, .. } = &mut self.sequence;
        edits.try_push(Edit { start, span: 1, alt_length: 1, alt_offset: pool.len() })?;
        let [low, high] = varint::pair(record);
        pool.try_extend(&[new, old, low, high])
    }

    /// Appends the edits of `later`, which has the same offset, as coming later in file order.
    pub(crate) fn append_edits(&mut self, later: &Self) -> Result<()> {
        let EditedSequence { edits, pool, .. } = &mut self.sequence;
        let base = pool.len();
        memory::reserve_long(pool, later.sequence.pool.len())?;
        pool.extend_from_slice(&later.sequence.pool);
        memory::reserve_long(edits, later.sequence.edits.len())?;
        let moved = |edit: &Edit| Edit { alt_offset: base + edit.alt_offset, ..*edit };
        edits.extend(later.sequence.edits.iter().map(moved));
        let moved = |run: &Run| Run { pool_start: base + run.pool_start, ..*run };
        later.runs.iter().try_for_each(|run| self.runs.try_push(moved(run)))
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

impl fmt::Display for Variant<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (reference, alternate) = (self.reference.escape_ascii(), self.alternate.escape_ascii());
        write!(out, "{}:{reference}>{alternate}", self.position)
    }
}

impl AsRef<EditedSequence> for Contig {
    fn as_ref(&self) -> &EditedSequence {
        &self.sequence
    }
}
