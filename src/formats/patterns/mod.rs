//! Pattern files: one pattern a line, FASTA, or a table of names and sequences.

mod cells;
mod table;
pub(super) mod text;

use super::Input;
use crate::memory::{self, TryGrow};
use crate::pattern::{Alphabet, Pattern};
use crate::{Error, Location, Result, limits};
use table::Layout;
use text::Line;

/// Reads a pattern file. An unnamed pattern is named by its own letters.
///
/// Under DNA it takes what people save: UTF-16, comments, a header row, commas, semicolons or
/// tabs, quotes, blanks within a sequence and `5'-…-3'`. Under bytes a sequence is kept exactly,
/// and lines are split only if each has a tab or the first is a header.
pub fn read_patterns(mut input: Input, alphabet: Alphabet) -> Result<Vec<Pattern>> {
    let content = text::decode(input.read_to_end()?, input.name(), alphabet)?;
    let lines = text::lines(&content, alphabet);
    let reader = Reader { file: input.name(), alphabet };
    let first = lines.clone().find(|line| !line.is_fasta_comment());
    let patterns = match first {
        Some(line) if reader.header(line).is_some() => reader.fasta(lines)?,
        _ => reader.table(lines)?,
    };
    if patterns.is_empty() {
        return Err(input.fault(Location::File, "there are no patterns in this file"));
    }
    Ok(patterns)
}

struct Reader<'a> {
    file: &'a str,
    alphabet: Alphabet,
}

impl Reader<'_> {
    fn header<'a>(&self, line: Line<'a>) -> Option<&'a [u8]> {
        match self.alphabet {
            Alphabet::Dna => line.bytes.trim_ascii_start().strip_prefix(b">"),
            Alphabet::Bytes => line.bytes.strip_prefix(b">"),
        }
    }

    fn fasta<'a>(&self, lines: impl Iterator<Item = Line<'a>>) -> Result<Vec<Pattern>> {
        let mut lines = lines.skip_while(Line::is_fasta_comment).peekable();
        let mut patterns = Vec::new();
        while let Some(first) = lines.next() {
            let mut letters = Vec::new();
            while let Some(line) = lines.next_if(|&line| self.header(line).is_none()) {
                if self.alphabet == Alphabet::Bytes || !line.is_fasta_comment() {
                    self.append_letters(&mut letters, line.bytes, line)?;
                }
            }
            let header = self.header(first).unwrap_or_default().trim_ascii_start();
            let name = header.split(u8::is_ascii_whitespace).next().unwrap_or_default();
            self.push(&mut patterns, name, letters, first)?;
        }
        Ok(patterns)
    }

    fn table<'a>(&self, lines: impl Iterator<Item = Line<'a>> + Clone) -> Result<Vec<Pattern>> {
        let layout = Layout::detect(lines.clone(), self.alphabet)
            .map_err(|(line, cause)| self.fault(line, cause))?;
        let (mut patterns, mut cells) = (Vec::new(), Vec::new());
        for line in lines {
            let row = layout.split(line, &mut cells).map_err(|cause| self.fault(line, cause))?;
            if let Some((name, sequence)) = row {
                let mut letters = Vec::new();
                self.append_letters(&mut letters, sequence, line)?;
                self.push(&mut patterns, name, letters, line)?;
            }
        }
        Ok(patterns)
    }

    fn append_letters(&self, letters: &mut Vec<u8>, typed: &[u8], line: Line) -> Result<()> {
        if self.alphabet == Alphabet::Bytes {
            return letters.try_extend(typed);
        }
        letters.try_reserve(typed.len())?;
        if !typed.is_ascii() {
            memory::headroom(6 * typed.len())?;
        }
        text::append_dna(letters, typed).map_err(|cause| self.fault(line, cause))
    }

    fn push(&self, to: &mut Vec<Pattern>, name: &[u8], letters: Vec<u8>, line: Line) -> Result<()> {
        limits::check(to.len() + 1, limits::PATTERNS, format_args!("patterns in {}", self.file))?;
        if letters.is_empty() {
            return Err(self.fault(line, "this pattern has a name but no letters"));
        }
        let name =
            match String::from_utf8(memory::copied(if name.is_empty() { &letters } else { name })?)
            {
                Ok(name) => name,
                Err(_) if name.is_empty() => memory::string(&letters)?,
                Err(_) => {
                    return Err(self.fault(line, "this name is not UTF-8; save the file as UTF-8"));
                }
            };
        to.try_push(Pattern { name, letters })
    }

    fn fault(&self, line: Line, cause: impl Into<String>) -> Error {
        Error::bad_input(self.file, Location::Line(line.number), cause)
    }
}
