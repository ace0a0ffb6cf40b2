//! What follows an edit's letters in a contig's pool: the allele behind it, and its record.

use std::fmt;

use super::varint;

/// Opens a note that spells its allele out. The note of a plain SNP opens with its REF letter.
const SPELLED: u8 = 0;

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

/// Where an allele lies in its [`Run`](super::Run), so that its record can be read again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Origin {
    /// The lines of a VCF file, or records of a BCF file, between the run's start and its own.
    pub(crate) record: u64,
    /// Its index among the record's ALT alleles, from 0.
    pub(crate) allele: usize,
}

/// The note of a record's first allele, when that swaps the one letter `old` for another.
#[inline(always)]
pub(crate) fn of_snp(old: u8, record: u16) -> [u8; 3] {
    let [low, high] = record.to_le_bytes();
    [old, low, high]
}

/// The REF and the record of a note from [`of_snp`].
#[inline(always)]
pub(crate) fn snp_parts(note: &[u8; 3]) -> (&[u8], u64) {
    (&note[..1], u16::from_le_bytes([note[1], note[2]]).into())
}

/// The most bytes that [`push`] appends.
pub(crate) fn most_bytes(variant: Variant<'_>) -> usize {
    1 + variant.reference.len() + variant.alternate.len() + 5 * varint::MOST_BYTES
}

/// Appends the note of any allele, whose edit starts at `edit_position`, counted from 1.
#[inline(always)]
pub(crate) fn push(pool: &mut Vec<u8>, edit_position: u64, variant: Variant<'_>, origin: Origin) {
    pool.push(SPELLED);
    varint::push(pool, origin.record);
    varint::push(pool, origin.allele as u64);
    varint::push_step(pool, edit_position, variant.position);
    varint::push_bytes(pool, variant.reference);
    varint::push_bytes(pool, variant.alternate);
}

/// Takes the note of an edit that brings `letters` from the front of `bytes`.
#[inline]
pub(crate) fn take<'a>(
    bytes: &mut &'a [u8],
    edit_position: u64,
    letters: &'a [u8],
) -> (Variant<'a>, Origin) {
    if let Some((note, rest)) = bytes.split_first_chunk().filter(|(note, _)| note[0] != SPELLED) {
        let (reference, record) = snp_parts(note);
        let origin = Origin { record, allele: 0 };
        *bytes = rest;
        return (Variant { position: edit_position, reference, alternate: letters }, origin);
    }
    *bytes = &bytes[1..];
    let origin = Origin { record: varint::take(bytes), allele: varint::take(bytes) as usize };
    let position = varint::take_step(bytes, edit_position);
    let reference = varint::take_bytes(bytes);
    (Variant { position, reference, alternate: varint::take_bytes(bytes) }, origin)
}

impl fmt::Display for Variant<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (reference, alternate) = (self.reference.escape_ascii(), self.alternate.escape_ascii());
        write!(out, "{}:{reference}>{alternate}", self.position)
    }
}
