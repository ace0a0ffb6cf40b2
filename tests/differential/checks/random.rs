//! The parts of generated inputs.

use fastrand::Rng;

use super::case::NEXT_FILE;
use super::packing::PACKINGS;
use super::plain::complement;

pub fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

pub fn one_in(random: &mut Rng, times: u32) -> bool {
    random.u32(..times) == 0
}

/// Mostly below `usual`, and now and then up to ten times that.
pub fn size(random: &mut Rng, usual: usize) -> usize {
    let bound = if one_in(random, 12) { 10 * usual } else { usual };
    random.usize(..bound)
}

/// The letters to draw a text from. Few letters make many hits.
pub fn pool(random: &mut Rng) -> &'static str {
    pick(random, &["ACGT", "ACGT", "ACGT", "AT", "AAAAAAAC", "ACGTacgtu", "ACGTACGTACGTACGTNRYSW"])
}

pub fn letters(random: &mut Rng, pool: &str, length: usize) -> String {
    (0..length).map(|_| char::from(pick(random, pool.as_bytes()))).collect()
}

/// Breaks letters into lines.
pub fn wrapped(letters: &str, width: usize) -> String {
    letters.as_bytes().chunks(width).map(|line| String::from_utf8_lossy(line) + "\n").collect()
}

/// A file as some editor might save it.
pub fn saved(random: &mut Rng, text: String) -> Vec<u8> {
    match random.u8(..12) {
        0 => text.replace('\n', "\r\n").into(),
        1 => text.trim_end_matches('\n').into(),
        2 => format!("\u{feff}{text}").into(),
        _ => text.into(),
    }
}

/// An input with common settings besides `settings`, and patterns cut from `spelled`.
pub fn input(random: &mut Rng, settings: &str, spelled: &str, files: &[Vec<u8>]) -> Vec<u8> {
    let mismatches = pick(random, &[0, 0, 0, 0, 1, 1, 2, 3, 8]);
    let mut line = format!("k={mismatches} {settings}");
    let numbers = [("threads", 4), ("engine", 4), ("level", 3), ("pack", PACKINGS), ("piece", 400)];
    for (key, bound) in numbers.into_iter().chain([("first", 4), ("last", 4)]) {
        if one_in(random, if key.ends_with("st") { 6 } else { 2 }) {
            line += &format!(" {key}={}", random.usize(..bound));
        }
    }
    for (flag, rarity) in [("forward", 4), ("bytes", 10), ("load", 2), ("detect", 2), ("show", 4)] {
        if one_in(random, rarity) {
            line += &format!(" {flag}");
        }
    }
    let (count, longest) = (pick(random, &[1, 1, 2, 4, 20]), pick(random, &[6, 12, 40, 40, 150]));
    let shortest = 2 * mismatches + pick(random, &[1, longest / 2]);
    let patterns = (0..count).map(|_| {
        let length = shortest + random.usize(..longest);
        pattern(random, spelled.as_bytes(), length)
    });
    let patterns = patterns.collect::<Vec<_>>().join(&b' ');
    [line.into(), patterns, files.join(NEXT_FILE)].join(&b'\n')
}

fn pattern(random: &mut Rng, spelled: &[u8], length: usize) -> Vec<u8> {
    let start = random.usize(..=spelled.len().saturating_sub(length));
    let mut pattern = spelled[start..].to_vec();
    pattern.resize(length, b'A');
    for letter in pattern.iter_mut().filter(|letter| !b"ACGT".contains(letter)) {
        *letter = if random.bool() { *letter } else { b'T' };
    }
    if one_in(random, 4) {
        pattern[random.usize(..length)] = pick(random, b"ACGTACGTNRy");
    }
    if one_in(random, 4) {
        pattern = pattern.into_iter().rev().map(complement).collect();
    }
    pattern
}
