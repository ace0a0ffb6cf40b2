//! One contig's records, kept compactly until its letters are known.

use std::io::{self, Read, Write};

use crate::memory::{self, TryGrow};
use crate::text::{Bookmark, Contig, Edit, Run, varint};
use crate::{Error, Result};

/// Opens a claim that is spelled out. That of one letter, made by the next record and close by,
/// is just the letter and the step to it.
const FULL_CLAIM: u8 = 0;

#[derive(Default)]
pub(in crate::formats) struct Calls {
    /// The edits, unsorted and unchecked, on no backbone yet.
    pub(in crate::formats) contig: Contig,
    /// Where the last of them ends.
    pub(in crate::formats) end: usize,
    /// For each run its file, the number of its first record, and its encoded [`Claim`]s.
    claims: Vec<u8>,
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

/// Consecutive records of one contig.
#[derive(Default)]
pub(super) struct Piece {
    pub(super) name: Vec<u8>,
    pub(super) records: u64,
    pub(super) contig: Contig,
    claims: Vec<u8>,
    last_position: u64,
    last_record: u64,
}

impl Piece {
    pub(super) fn reset(&mut self, name: &[u8]) -> Result<()> {
        (self.records, self.last_position, self.last_record) = (0, 0, 0);
        self.contig.sequence.edits.clear();
        self.contig.sequence.pool.clear();
        self.claims.clear();
        self.name.clear();
        self.name.try_extend(name)
    }

    #[inline(always)]
    pub(super) fn claim(&mut self, record: u64, position: u64, reference: &[u8]) -> Result<()> {
        let (records, step) =
            (record - self.last_record, position.wrapping_sub(self.last_position));
        match *reference {
            [letter] if records == 1 && step <= u16::MAX.into() => {
                let [low, high] = (step as u16).to_le_bytes();
                self.claims.try_extend(&[letter, low, high])?;
            }
            _ => {
                self.claims.try_reserve(reference.len() + 4 * varint::MOST_BYTES)?;
                self.claims.push(FULL_CLAIM);
                varint::push(&mut self.claims, records);
                varint::push_step(&mut self.claims, self.last_position, position);
                varint::push_bytes(&mut self.claims, reference);
            }
        }
        (self.last_record, self.last_position) = (record, position);
        Ok(())
    }
}

/// Where a batch of records starts.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub(super) file: usize,
    pub(super) start: Bookmark,
    pub(super) first_number: Option<u64>,
}

impl Calls {
    pub(super) fn push(&mut self, piece: &Piece, source: Source) -> Result<()> {
        let Source { file, start, first_number } = source;
        if !piece.contig.sequence.edits.is_empty() {
            self.contig.runs.try_push(Run {
                pool_start: self.contig.sequence.pool.len(),
                file,
                start,
            })?;
            self.contig.append_edits(&piece.contig)?;
            self.end = self.end.max(last_end(&piece.contig));
        }
        if !piece.claims.is_empty() {
            memory::reserve_long(&mut self.claims, piece.claims.len() + 3 * varint::MOST_BYTES)?;
            varint::push(&mut self.claims, file as u64);
            varint::push(&mut self.claims, first_number.unwrap_or(0));
            varint::push_bytes(&mut self.claims, &piece.claims);
        }
        Ok(())
    }

    pub(in crate::formats) fn append(&mut self, later: &Self) -> Result<()> {
        self.contig.append_edits(&later.contig)?;
        self.end = self.end.max(later.end);
        self.claims.try_extend(&later.claims)
    }

    /// As [`Self::append`], with no copy if these are the first calls.
    pub(in crate::formats) fn absorb(&mut self, later: Self) -> Result<()> {
        if self.bytes() > 0 {
            return self.append(&later);
        }
        *self = later;
        Ok(())
    }

    pub(super) fn bytes(&self) -> usize {
        let Contig { sequence, runs, .. } = &self.contig;
        size_of_val(&sequence.edits[..])
            + size_of_val(&runs[..])
            + sequence.pool.len()
            + self.claims.len()
    }

    /// Visits the claims in file order.
    #[inline(always)]
    pub(in crate::formats) fn for_each_claim(
        &self,
        mut visit: impl FnMut(Claim<'_>) -> Result<()>,
    ) -> Result<()> {
        let runs = &mut &self.claims[..];
        while !runs.is_empty() {
            let (file, first_number) = (varint::take(runs) as usize, varint::take(runs));
            let claims = &mut varint::take_bytes(runs);
            let (mut number, mut position) = (first_number, 0);
            while let Some((first, rest)) = claims.split_at_checked(1) {
                *claims = rest;
                let reference = if first != [FULL_CLAIM]
                    && let Some((step, rest)) = rest.split_first_chunk()
                {
                    (number, position) =
                        (number + 1, position + u64::from(u16::from_le_bytes(*step)));
                    *claims = rest;
                    first
                } else {
                    number += varint::take(claims);
                    position = varint::take_step(claims, position);
                    varint::take_bytes(claims)
                };
                let number = (first_number > 0).then_some(number);
                visit(Claim { position: position as usize, reference, file, number })?;
            }
        }
        Ok(())
    }

    pub(super) fn save(&self, out: &mut impl Write) -> Result<()> {
        let Contig { sequence, runs, .. } = &self.contig;
        let mut numbers = Vec::new();
        let mut last = Edit::default();
        let counts = [runs.len(), sequence.edits.len()];
        numbers.try_reserve((2 + 4 * runs.len()) * varint::MOST_BYTES)?;
        let runs = runs.iter().flat_map(|run| {
            [run.pool_start as u64, run.file as u64, run.start.stored, run.start.skip]
        });
        for number in counts.map(|count| count as u64).into_iter().chain(runs) {
            varint::push(&mut numbers, number);
        }
        for edit in &sequence.edits {
            numbers.try_reserve(4 * varint::MOST_BYTES)?;
            varint::push_step(&mut numbers, last.start as u64, edit.start as u64);
            varint::push_step(&mut numbers, last.alt_offset as u64, edit.alt_offset as u64);
            varint::push(&mut numbers, edit.span.into());
            varint::push(&mut numbers, edit.alt_length.into());
            last = *edit;
        }
        for part in [&numbers, &sequence.pool, &self.claims] {
            out.write_all(&part.len().to_le_bytes()).map_err(temporary_fault)?;
            out.write_all(part).map_err(temporary_fault)?;
        }
        Ok(())
    }

    pub(super) fn load(from: &mut impl Read) -> Result<Self> {
        let mut part = || -> Result<Vec<u8>> {
            let mut length = [0; size_of::<usize>()];
            from.read_exact(&mut length).map_err(temporary_fault)?;
            let mut bytes = memory::filled(0, usize::from_le_bytes(length))?;
            from.read_exact(&mut bytes).map_err(temporary_fault)?;
            Ok(bytes)
        };
        let (numbers, pool, claims) = (part()?, part()?, part()?);
        let numbers = &mut &numbers[..];
        let (run_count, edit_count) = (varint::take(numbers), varint::take(numbers));
        let mut contig = Contig::default();
        contig.sequence.pool = pool;
        contig.runs = memory::collected((0..run_count).map(|_| {
            let [pool_start, file, stored, skip] = [(); 4].map(|()| varint::take(numbers));
            Run {
                pool_start: pool_start as usize,
                file: file as usize,
                start: Bookmark { stored, skip },
            }
        }))?;
        let mut last = Edit::default();
        contig.sequence.edits = memory::collected((0..edit_count).map(|_| {
            last.start = varint::take_step(numbers, last.start as u64) as usize;
            last.alt_offset = varint::take_step(numbers, last.alt_offset as u64) as usize;
            (last.span, last.alt_length) =
                (varint::take(numbers) as u32, varint::take(numbers) as u32);
            last
        }))?;
        Ok(Self { end: last_end(&contig), contig, claims })
    }
}

fn last_end(contig: &Contig) -> usize {
    contig.sequence.edits.iter().map(Edit::end).max().unwrap_or(0)
}

pub(super) fn temporary_fault(error: io::Error) -> Error {
    Error::io(&format!("a temporary file of variants in {}", std::env::temp_dir().display()), error)
}
