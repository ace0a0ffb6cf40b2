//! The encodings, lines and ornaments of a pattern file.

use crate::pattern::{Alphabet, dna};
use crate::{Error, Location, Result};

/// A line that is not blank, without its line break.
#[derive(Clone, Copy)]
pub(in crate::formats) struct Line<'a> {
    pub(in crate::formats) bytes: &'a [u8],
    pub(super) number: u64,
}

impl Line<'_> {
    pub(super) fn is_fasta_comment(&self) -> bool {
        self.bytes.starts_with(b";") || self.is_comment()
    }

    /// A row that starts with `;` and has only a sequence after it lacks a name, and is no comment.
    pub(super) fn is_comment(&self) -> bool {
        match self.bytes.trim_ascii_start() {
            [b'#', ..] | [b'"', b'#', ..] | [b'/', b'/', ..] => true,
            [b';', rest @ ..] => !is_dna(rest.trim_ascii_end()),
            _ => false,
        }
    }
}

pub(super) fn is_dna(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().all(|&byte| dna::bases(byte) != 0)
}

/// Turns UTF-16 into UTF-8. Under DNA, where NUL is no letter, it needs no byte-order mark.
pub(in crate::formats) fn decode(
    content: Vec<u8>,
    file: &str,
    alphabet: Alphabet,
) -> Result<Vec<u8>> {
    let unit: fn([u8; 2]) -> u16 = match (&content[..], alphabet) {
        ([0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..], _) => {
            return Err(Error::bad_input(file, Location::File, "this is UTF-32; save it as UTF-8"));
        }
        ([0xff, 0xfe, ..], _) | ([1..=255, 0, ..], Alphabet::Dna) => u16::from_le_bytes,
        ([0xfe, 0xff, ..], _) | ([0, 1..=255, ..], Alphabet::Dna) => u16::from_be_bytes,
        _ => return Ok(content),
    };
    let (pairs, odd_byte) = content.as_chunks();
    let mut text = String::new();
    text.try_reserve(3 * pairs.len())?;
    let mut letters = char::decode_utf16(pairs.iter().copied().map(unit)).peekable();
    letters.next_if_eq(&Ok('\u{feff}'));
    if letters.try_for_each(|letter| letter.map(|l| text.push(l))).is_err() || !odd_byte.is_empty()
    {
        let line = Location::Line(text.matches('\n').count() as u64 + 1);
        return Err(Error::bad_input(file, line, "the UTF-16 text is truncated or corrupt"));
    }
    Ok(text.into_bytes())
}

pub(in crate::formats) fn lines(
    content: &[u8],
    alphabet: Alphabet,
) -> impl Iterator<Item = Line<'_>> + Clone {
    let is_dna = alphabet == Alphabet::Dna;
    let has_only_returns = is_dna && memchr::memchr(b'\n', content).is_none();
    let ends = memchr::memchr_iter(if has_only_returns { b'\r' } else { b'\n' }, content);
    let mut start = 0;
    ends.chain([content.len()]).zip(1..).filter_map(move |(end, number)| {
        let line = &content[std::mem::replace(&mut start, end + 1)..end];
        let mut bytes = line.strip_suffix(b"\r").unwrap_or(line);
        if is_dna {
            // Joined files have a byte-order mark at each joint.
            bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        }
        let is_blank = if is_dna { bytes.trim_ascii().is_empty() } else { bytes.is_empty() };
        (!is_blank).then_some(Line { bytes, number })
    })
}

/// Appends the letters of a sequence as typed, without its blanks and its `5'-` and `-3'`.
pub(super) fn append_dna(letters: &mut Vec<u8>, typed: &[u8]) -> Result<(), String> {
    if is_dna(typed) {
        letters.extend_from_slice(typed);
        return Ok(());
    }
    let is_blank =
        |c: char| (c.is_whitespace() && c != '\r') || matches!(c, '\u{200b}' | '\u{feff}');
    // A prime or a dash in a legacy code page is no UTF-8, and decodes as U+FFFD.
    let is_prime = |c: char| "'`\u{b4}\u{2018}\u{2019}\u{2032}\u{2b9}\u{fffd}".contains(c);
    let is_joint = |c: char| {
        matches!(c, '-' | '\u{2010}'..='\u{2015}' | '\u{2212}') || is_prime(c) || is_blank(c)
    };
    let text = String::from_utf8_lossy(typed.trim_ascii());
    let mut text = text.trim_matches(is_blank);
    if let Some(quoted) = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        text = quoted;
    }
    if text.starts_with('3') && text[1..].starts_with(is_joint) {
        return Err("this sequence is written from 3' to 5'; write it from 5' to 3'".into());
    }
    if let Some(rest) = text.strip_prefix('5').filter(|rest| rest.starts_with(is_joint)) {
        text = rest.trim_start_matches(is_joint);
    }
    if let Some(rest) = text.trim_end_matches(is_prime).strip_suffix('3')
        && (rest.len() + 1 < text.len() || rest.ends_with(is_joint))
    {
        text = rest.trim_end_matches(is_joint);
    }
    for letter in text.chars().filter(|&c| !is_blank(c)) {
        match u8::try_from(letter) {
            Ok(byte) if dna::bases(byte) != 0 => letters.push(byte),
            Ok(byte) if byte.is_ascii() => return Err(dna::foreign_letter_cause(byte)),
            _ => {
                return Err(format!(
                    "'{letter}' is not a DNA letter or IUPAC code; \
                     for other alphabets use --alphabet bytes"
                ));
            }
        }
    }
    Ok(())
}
