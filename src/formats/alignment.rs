//! Alignments in aligned FASTA and Clustal, and the ED texts that they make.

use std::collections::{HashMap, HashSet};

use super::fasta::{FastaReader, Letters};
use super::{Input, format::is_clustal_header};
use crate::memory::{self, TryGrow};
use crate::pattern::{Alphabet, dna};
use crate::{Location, Result, text::EdText};

pub(super) const GAP: u8 = b'-';

/// Named rows of equal length, with `-` for a gap. Under DNA they are in upper case.
#[derive(Clone, Debug)]
pub struct Alignment {
    name: String,
    rows: Vec<(String, Vec<u8>)>,
}

/// Reads aligned FASTA or Clustal. Under DNA, `.` is a gap too.
pub fn read_alignment(mut input: Input, alphabet: Alphabet) -> Result<Alignment> {
    let name = input.name().to_owned();
    let start = input.peek(1 << 16)?.trim_ascii_start();
    let first_line = start.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let mut rows = match !start.starts_with(b">") && is_clustal_header(first_line) {
        true => read_clustal(input, alphabet)?,
        false => read_fasta(input, alphabet)?,
    };
    if alphabet == Alphabet::Dna {
        for letter in rows.iter_mut().flat_map(|(_, row)| row) {
            *letter = if *letter == b'.' { GAP } else { letter.to_ascii_uppercase() };
        }
    }
    Ok(Alignment { name, rows })
}

impl Alignment {
    /// The name and the columns of each row, in the file's order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (&str, &[u8])> {
        self.rows.iter().map(|(name, row)| (name.as_str(), row.as_slice()))
    }

    /// The ED text, named as the file is. Each maximal run of columns on which all rows agree is
    /// a segment, and so is each run between them, as the set of its rows without gaps.
    pub fn to_ed_text(&self) -> Result<EdText> {
        let first = &self.rows[0].1;
        let mut differs = memory::filled(false, first.len())?;
        for (_, row) in &self.rows[1..] {
            for ((differs, a), b) in differs.iter_mut().zip(first).zip(row) {
                *differs |= a != b;
            }
        }
        let mut text = EdText::new(&self.name);
        let (mut letters, mut ends) = (Vec::new(), Vec::new());
        let mut start = 0;
        for run in differs.chunk_by(|a, b| a == b) {
            let end = start + run.len();
            letters.clear();
            ends.clear();
            ends.try_push(0)?;
            for (_, row) in if run[0] { &self.rows[..] } else { &self.rows[..1] } {
                letters.try_reserve(run.len())?;
                letters.extend(row[start..end].iter().filter(|&&letter| letter != GAP));
                ends.try_push(letters.len())?;
            }
            text.push_segment(&distinct(ends.windows(2).map(|at| &letters[at[0]..at[1]]))?)?;
            text.column_ends.try_push(end)?;
            start = end;
        }
        Ok(text)
    }
}

/// The strings in the order of their first appearance.
fn distinct<'a>(strings: impl Iterator<Item = &'a [u8]>) -> Result<Vec<&'a [u8]>> {
    // Most sets are tiny, and comparing is then cheaper than hashing.
    const COMPARED: usize = 8;
    let (mut found, mut later) = (Vec::new(), HashSet::new());
    for string in strings {
        if found.iter().take(COMPARED).any(|&known| known == string) {
            continue;
        }
        if found.len() >= COMPARED {
            later.try_reserve(1)?;
            if !later.insert(string) {
                continue;
            }
        }
        found.try_push(string)?;
    }
    Ok(found)
}

fn unequal(first: &(String, Vec<u8>), other: &(String, Vec<u8>)) -> Option<String> {
    let ((first, wanted), (other, found)) = ((&first.0, first.1.len()), (&other.0, other.1.len()));
    (found != wanted).then(|| {
        format!("row {other} has {found} columns, but row {first} has {wanted}; they must be equal")
    })
}

fn read_fasta(input: Input, alphabet: Alphabet) -> Result<Vec<(String, Vec<u8>)>> {
    let mut reader = FastaReader::new(input, Letters { alphabet, with_gaps: true });
    let mut rows = Vec::new();
    while let Some(name) = reader.next_name()? {
        let row = (name, reader.read_letters(Vec::new())?);
        if let Some(cause) = rows.first().and_then(|first| unequal(first, &row)) {
            return Err(reader.fault(cause));
        }
        rows.try_push(row)?;
    }
    Ok(rows)
}

/// After its header, Clustal has blocks of `name letters [count]` lines. Lines that start with
/// a blank mark conserved columns.
fn read_clustal(mut input: Input, alphabet: Alphabet) -> Result<Vec<(String, Vec<u8>)>> {
    let content = input.read_to_end()?;
    let line_break = if content.contains(&b'\n') { b'\n' } else { b'\r' };
    let lines = content.split(|&byte| byte == line_break).zip(1..);
    let mut rows: Vec<(String, Vec<u8>)> = Vec::new();
    let (mut row_of_name, mut last_lines) = (HashMap::new(), Vec::new());
    for (line, number) in lines.filter(|(line, _)| !line.trim_ascii().is_empty()).skip(1) {
        if line.iter().all(|byte| b" \t\r*:.".contains(byte)) {
            continue;
        }
        let indent = line.len() - line.trim_ascii_start().len();
        let mut words = line.trim_ascii().splitn(2, u8::is_ascii_whitespace);
        let (Some(name), Some(rest)) = (words.next(), words.next()) else {
            return Err(input.fault(Location::Line(number), "expected a name and its letters"));
        };
        row_of_name.try_reserve(1)?;
        let row = *row_of_name.entry(name).or_insert(rows.len());
        if row == rows.len() {
            rows.try_push((memory::string(name)?, Vec::new()))?;
            last_lines.try_push(0)?;
        }
        last_lines[row] = number;
        let last_word = rest.rsplit(u8::is_ascii_whitespace).next().unwrap_or_default();
        let is_count = last_word.iter().all(u8::is_ascii_digit) && last_word != rest.trim_ascii();
        let letters = &rest[..rest.len() - if is_count { last_word.len() } else { 0 }];
        for (at, &letter) in letters.iter().enumerate().filter(|(_, l)| !l.is_ascii_whitespace()) {
            if alphabet == Alphabet::Dna && dna::bases(letter) == 0 && !b"-.".contains(&letter) {
                let place = Location::Column(number, (indent + name.len() + at + 2) as u64);
                return Err(input.fault(place, dna::foreign_letter_cause(letter)));
            }
            rows[row].1.try_push(letter)?;
        }
    }
    let first = rows.first().ok_or_else(|| input.fault(Location::File, "there are no rows"))?;
    match rows.iter().zip(last_lines).find_map(|(row, line)| Some((unequal(first, row)?, line))) {
        Some((cause, line)) => Err(input.fault(Location::Line(line), cause)),
        None => Ok(rows),
    }
}
