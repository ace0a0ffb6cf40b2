//! One contig's records, kept compactly until its letters are known.
//!
//! They are one string of entries, which can wait in a file as it is, and which becomes the
//! contig's pool. A plain SNP is six bytes: its new letter, its note, and the step to its position.
//! Every other entry starts with a tag, which is no letter.

use std::ops::Range;

use crate::Result;
use crate::memory::{self, TryGrow};
use crate::text::{Bookmark, Contig, Edit, Origin, Run, Variant, note, varint};

/// Then a [`Source`] and the number of its edits. Positions start again from 0.
const RUN: u8 = 0;
/// Then a step to a position that is too far for a SNP's own.
const LEAP: u8 = 1;
/// Then the step to a record's position, its number in the run, and its REF.
const CLAIM: u8 = 2;
/// Then the step to an edit's start, its span, its letters, and its note.
const EDIT: u8 = 3;

/// Where a batch of records starts.
#[derive(Clone, Copy, Default)]
pub(super) struct Source {
    pub(super) file: usize,
    pub(super) start: Bookmark,
    pub(super) first_number: Option<u64>,
}

/// Consecutive records of one contig.
#[derive(Default)]
pub(super) struct Piece {
    pub(super) name: Vec<u8>,
    pub(super) records: u64,
    entries: Vec<u8>,
    edits: usize,
    position: u64,
}

impl Piece {
    pub(super) fn reset(&mut self, name: &[u8]) -> Result<()> {
        (self.records, self.edits, self.position) = (0, 0, 0);
        self.entries.clear();
        self.name.clear();
        self.name.try_extend(name)
    }

    /// Adds a record's claim and its first allele, which swaps the letter `old` for `new`.
    #[inline(always)]
    pub(super) fn push_snp(&mut self, record: u16, position: u64, old: u8, new: u8) -> Result<()> {
        let step = match u16::try_from(position.wrapping_sub(self.position)) {
            Ok(step) => step,
            Err(_) => self.open(LEAP, position, 0).map(|()| 0)?,
        };
        let ([a, b, c], [low, high]) = (note::of_snp(old, record), step.to_le_bytes());
        (self.position, self.edits) = (position, self.edits + 1);
        self.entries.try_extend(&[new, a, b, c, low, high])
    }

    #[inline(always)]
    pub(super) fn push_claim(
        &mut self,
        record: u64,
        position: u64,
        reference: &[u8],
    ) -> Result<()> {
        self.open(CLAIM, position, reference.len())?;
        varint::push(&mut self.entries, record);
        varint::push_bytes(&mut self.entries, reference);
        Ok(())
    }

    /// Adds an edit of the reference letters in `span`.
    #[inline(always)]
    pub(super) fn push_allele(
        &mut self,
        span: Range<usize>,
        letters: &[u8],
        variant: Variant<'_>,
        origin: Origin,
    ) -> Result<()> {
        let edit = Edit::new(span.start, span.len(), 0, letters.len())?;
        let position = edit.start as u64 + 1;
        self.open(EDIT, position, letters.len() + note::most_bytes(variant))?;
        varint::push(&mut self.entries, edit.span.into());
        varint::push_bytes(&mut self.entries, letters);
        note::push(&mut self.entries, position, variant, origin);
        self.edits += 1;
        Ok(())
    }

    /// Starts an entry, with room for two more numbers and `bytes`.
    #[inline(always)]
    fn open(&mut self, tag: u8, position: u64, bytes: usize) -> Result<()> {
        self.entries.try_reserve(1 + 3 * varint::MOST_BYTES + bytes)?;
        self.entries.push(tag);
        varint::push_step(&mut self.entries, self.position, position);
        self.position = position;
        Ok(())
    }
}

/// Whole runs of entries, in file order.
#[derive(Default)]
pub(in crate::formats) struct Calls(pub(in crate::formats) Vec<u8>);

impl Calls {
    pub(super) fn push(&mut self, piece: &Piece, source: Source) -> Result<()> {
        if piece.entries.is_empty() {
            return Ok(());
        }
        let Source { file, start, first_number } = source;
        let numbers =
            [file as u64, start.stored, start.skip, first_number.unwrap_or(0), piece.edits as u64];
        let bytes = 1 + numbers.len() * varint::MOST_BYTES + piece.entries.len();
        memory::reserve_long(&mut self.0, bytes)?;
        self.0.push(RUN);
        numbers.into_iter().for_each(|number| varint::push(&mut self.0, number));
        self.0.extend_from_slice(&piece.entries);
        Ok(())
    }

    pub(in crate::formats) fn append(&mut self, later: &Self) -> Result<()> {
        memory::reserve_long(&mut self.0, later.0.len())?;
        self.0.try_extend(&later.0)
    }

    /// As [`Self::append`], with no copy if these have no memory yet.
    pub(in crate::formats) fn absorb(&mut self, later: Self) -> Result<()> {
        if self.0.capacity() > 0 {
            return self.append(&later);
        }
        *self = later;
        Ok(())
    }

    /// A contig with no letters yet, and where the last of its edits ends. Those are unsorted and
    /// unchecked. `edits` lends its memory.
    pub(in crate::formats) fn into_contig(self, mut edits: Vec<Edit>) -> Result<(Contig, usize)> {
        let (mut contig, mut end) = (Contig::default(), 0);
        edits.clear();
        replay(
            &self.0,
            #[inline(always)]
            |entry| match entry {
                Entry::Run(run, count @ 1..) => {
                    memory::reserve_long(&mut edits, count)?;
                    contig.runs.try_push(run)
                }
                Entry::Edit(edit) => {
                    end = end.max(edit.end());
                    edits.try_push(edit)
                }
                _ => Ok(()),
            },
        )?;
        (contig.sequence.edits, contig.sequence.pool) = (edits, self.0);
        Ok((contig, end))
    }
}

/// What a record says the reference is.
#[derive(Clone, Copy)]
pub(in crate::formats) struct Claim<'a> {
    pub(in crate::formats) position: usize,
    pub(in crate::formats) reference: &'a [u8],
    pub(in crate::formats) file: usize,
    /// Its line in a VCF file or record in a BCF file, unless an index led to it.
    pub(in crate::formats) number: Option<u64>,
}

/// Visits, in file order, the claims of a contig that was made from [`Calls`].
#[inline(always)]
pub(in crate::formats) fn for_each_claim(
    contig: &Contig,
    mut visit: impl FnMut(Claim<'_>) -> Result<()>,
) -> Result<()> {
    replay(
        &contig.sequence.pool,
        #[inline(always)]
        |entry| if let Entry::Claim(claim) = entry { visit(claim) } else { Ok(()) },
    )
}

enum Entry<'a> {
    /// With the number of its edits.
    Run(Run, usize),
    Claim(Claim<'a>),
    Edit(Edit),
}

#[inline(always)]
fn replay(entries: &[u8], mut visit: impl FnMut(Entry<'_>) -> Result<()>) -> Result<()> {
    let (mut rest, mut position, mut file, mut first_number) = (entries, 0, 0, 0);
    let offset = |rest: &[u8]| entries.len() - rest.len();
    loop {
        let claim = |position: u64, record: u64, reference| {
            let number = (first_number > 0).then_some(first_number + record);
            Entry::Claim(Claim { position: position as usize, reference, file, number })
        };
        while let Some((snp @ &[tag, .., low, high], later)) = rest.split_first_chunk::<6>()
            && tag > EDIT
        {
            position += u64::from(u16::from_le_bytes([low, high]));
            let (old, record) = note::snp_parts(snp[1..].first_chunk().expect("it has six bytes"));
            visit(claim(position, record, old))?;
            let start = position as usize - 1;
            visit(Entry::Edit(Edit { start, span: 1, alt_length: 1, alt_offset: offset(rest) }))?;
            rest = later;
        }
        // A copy, so that the loop above can keep `rest` in registers.
        let Some((&tag, mut fields)) = rest.split_first() else { return Ok(()) };
        let fields = &mut fields;
        position = if tag == RUN { 0 } else { varint::take_step(fields, position) };
        match tag {
            RUN => {
                let [index, stored, skip, number, edits] = [(); 5].map(|()| varint::take(fields));
                (file, first_number) = (index as usize, number);
                let run = Run { pool_start: offset(rest), file, start: Bookmark { stored, skip } };
                visit(Entry::Run(run, edits as usize))?;
            }
            CLAIM => visit(claim(position, varint::take(fields), varint::take_bytes(fields)))?,
            EDIT => {
                let (span, letters) = (varint::take(fields) as u32, varint::take_bytes(fields));
                let (start, alt_offset) = (position as usize - 1, offset(fields) - letters.len());
                note::take(fields, position, letters);
                let alt_length = letters.len() as u32;
                visit(Entry::Edit(Edit { start, span, alt_length, alt_offset }))?;
            }
            _ => debug_assert_eq!(tag, LEAP),
        }
        rest = fields;
    }
}
