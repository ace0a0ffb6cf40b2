//! What one ALT allele does to the reference.

use std::ops::Range;

use crate::formats::WarningKind;
use crate::pattern::{Alphabet, dna};

/// The INFO fields of a record, decoded only when they are needed.
pub(super) trait Info {
    /// A field's value with this index, unless it is missing or no number.
    fn number(&self, field: Field, index: usize) -> Option<f64>;
    /// How many values a field has.
    fn count(&self, field: Field) -> usize;
}

/// The INFO fields that matter here.
#[derive(Clone, Copy)]
pub(super) enum Field {
    End,
    Length,
    Frequency,
    AlleleCount,
    CalledAlleles,
}

impl Field {
    /// The fields' IDs, in their order.
    pub(super) const IDS: [&[u8]; 5] = [b"END", b"SVLEN", b"AF", b"AC", b"AN"];
}

pub(super) enum Effect<'a> {
    Nothing,
    /// Replaces these reference letters, counted from 0.
    Edit(Range<usize>, &'a [u8]),
    Skipped(WarningKind),
    Malformed,
}

#[inline(always)]
pub(super) fn is_sequence(allele: &[u8], alphabet: Alphabet) -> bool {
    let is_letter = |letter: &u8| match alphabet {
        Alphabet::Dna => dna::bases(*letter) != 0,
        Alphabet::Bytes => letter.is_ascii_alphabetic(),
    };
    !allele.is_empty() && allele.iter().all(is_letter)
}

/// Drops shared last letters while both alleles have more than one, then shared first letters,
/// then shared last letters.
#[inline(always)]
pub(super) fn trim<'a>(position: usize, mut old: &[u8], mut new: &'a [u8]) -> Effect<'a> {
    let same =
        |a: Option<&u8>, b: Option<&u8>| a.zip(b).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b));
    while old.len() > 1 && new.len() > 1 && same(old.last(), new.last()) {
        (old, new) = (&old[..old.len() - 1], &new[..new.len() - 1]);
    }
    let mut first = position;
    while same(old.first(), new.first()) {
        (old, new, first) = (&old[1..], &new[1..], first + 1);
    }
    while same(old.last(), new.last()) {
        (old, new) = (&old[..old.len() - 1], &new[..new.len() - 1]);
    }
    match first.checked_sub(1) {
        _ if old.is_empty() && new.is_empty() => Effect::Nothing,
        Some(start) => Effect::Edit(start..start + old.len(), new),
        None => Effect::Skipped(WarningKind::PastContig),
    }
}

/// The effect of the ALT allele with this index, which is no plain sequence.
#[cold]
pub(super) fn symbolic(
    position: usize,
    allele: &[u8],
    index: usize,
    info: &impl Info,
) -> Effect<'static> {
    match allele {
        b"*" | b"." | b"<*>" | b"<NON_REF>" => Effect::Nothing,
        b"<DEL>" | b"<CN0>" | [b'<', b'D', b'E', b'L', b':', .., b'>'] => {
            let index = if info.count(Field::Length) == 1 { 0 } else { index };
            let by_length = || Some(position as f64 + info.number(Field::Length, index)?.abs());
            match info.number(Field::End, 0).or_else(by_length).map(|end| end as usize) {
                Some(end) if end > position => Effect::Edit(position..end, b""),
                _ => Effect::Skipped(WarningKind::DeletionWithoutLength),
            }
        }
        _ if allele.iter().any(|byte| b"[]".contains(byte)) => {
            Effect::Skipped(WarningKind::Breakend)
        }
        [b'.', _, ..] | [.., _, b'.'] => Effect::Skipped(WarningKind::Breakend),
        _ if allele.contains(&b'<') && allele.contains(&b'>') => {
            Effect::Skipped(WarningKind::SymbolicAllele)
        }
        _ => Effect::Malformed,
    }
}

/// AF, or else AC over AN. It is single precision, as in BCF, so that both formats agree.
pub(super) fn frequency(index: usize, info: &impl Info) -> Option<f32> {
    let counted = || {
        let called = info.number(Field::CalledAlleles, 0).filter(|&called| called > 0.0)?;
        Some(info.number(Field::AlleleCount, index)? / called)
    };
    info.number(Field::Frequency, index).or_else(counted).map(|frequency| frequency as f32)
}
