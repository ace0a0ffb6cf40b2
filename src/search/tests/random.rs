//! Random texts, and patterns that they spell.

use fastrand::Rng;

use super::plain::Letters;
use crate::pattern::{Alphabet, Pattern, PatternOptions, PatternSet, dna};
use crate::text::{Edit, EditedSequence};

pub fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

pub fn supply(rng: &mut Rng) -> &'static [u8] {
    pick(rng, &[&b"ACGT"[..], b"ACGT", b"ACGTacgtACGTACGTNRu", b"AC", b"AAAAAAAAAAAAAAAT"])
}

pub fn letters(rng: &mut Rng, supply: &[u8], count: usize) -> Vec<u8> {
    (0..count).map(|_| pick(rng, supply)).collect()
}

/// One edit in `spacing` letters, of every kind, overlapping freely.
pub fn sequence(rng: &mut Rng, supply: &[u8], length: usize, spacing: usize) -> EditedSequence {
    let mut text = EditedSequence { backbone: letters(rng, supply, length), ..Default::default() };
    let (substitutions, mut start) = (pick(rng, &[0.0, 0.7, 0.97]), 0);
    for _ in 0..=length / spacing {
        start = if rng.u8(..4) == 0 { start + rng.usize(..3) } else { rng.usize(..=length) }
            .min(length);
        let sizes = [0, 0, 0, 1, 1, 2, 3, 5, 33, 70];
        let (span, alt) = match rng.f64() < substitutions {
            true => (1, 1),
            false => (if rng.u8(..40) == 0 { 700 } else { pick(rng, &sizes) }, pick(rng, &sizes)),
        };
        let span = span.min(length - start);
        if span + alt > 0 {
            text.edits.push(Edit::new(start, span, text.pool.len(), alt).unwrap());
            text.pool.extend(letters(rng, supply, alt));
        }
    }
    text.edits.sort_by_key(|edit| (edit.start, edit.span));
    text
}

/// Walks of the text, some with changed letters, under random options.
pub fn patterns(rng: &mut Rng, text: &Letters, count: usize, lengths: &[usize]) -> PatternSet {
    let options = PatternOptions {
        alphabet: pick(rng, &[Alphabet::Dna, Alphabet::Dna, Alphabet::Dna, Alphabet::Bytes]),
        forward_only: rng.bool(),
        mismatches: pick(rng, &[0, 0, 0, 0, 1, 2, 3, 5, 9]).min(lengths.iter().min().unwrap() / 4),
        exact_first: pick(rng, &[0, 0, 0, 2]),
        exact_last: pick(rng, &[0, 0, 0, 3, 40]),
    };
    let changes = pick(rng, &[&b""[..], b"ACGT", b"ACGTRYN"]);
    let pattern = |_| {
        let (length, mut letters) = (pick(rng, lengths), Vec::new());
        let mut at = (!text.letters.is_empty()).then(|| rng.usize(..text.letters.len()));
        while let Some(here) = at.filter(|_| letters.len() < length) {
            letters.push(text.letters[here]);
            at = rng.choice(&text.next[here]).map(|next| next.0);
        }
        letters.resize(length, b'A');
        for _ in 0..rng.usize(..=options.mismatches + 1) * changes.len().min(1) {
            letters[rng.usize(..length)] = pick(rng, changes);
        }
        if !options.forward_only && options.alphabet == Alphabet::Dna && rng.bool() {
            letters = letters.iter().rev().map(|&letter| dna::complement(letter)).collect();
        }
        Pattern::unnamed(letters)
    };
    PatternSet::new((0..count).map(pattern).collect(), options).unwrap()
}

/// A few patterns of lengths on both sides of every boundary.
pub fn few_patterns(rng: &mut Rng, text: &Letters) -> PatternSet {
    let all = [1, 3, 8, 12, 20, 31, 32, 33, 64, 65, 130, 300];
    let lengths = [pick(rng, &all), pick(rng, &all[3..])];
    let count = pick(rng, &[1, 1, 2, 7]);
    patterns(rng, text, count, &lengths)
}
