//! FASTA records, read one at a time.

mod index;
mod squeeze;

pub(super) use index::FastaIndex;
use squeeze::Squeeze;

use super::Input;
use crate::error::show_byte;
use crate::memory::{self, TryGrow};
use crate::pattern::{Alphabet, dna};
use crate::{Error, Location, Result, VectorLevel};

/// What a record's lines may hold.
#[derive(Clone, Copy)]
pub(super) struct Letters {
    pub(super) alphabet: Alphabet,
    /// Whether the record is a row of an alignment.
    pub(super) with_gaps: bool,
}

pub(super) struct FastaReader {
    input: Input,
    letters: Letters,
    level: VectorLevel,
    cursor: Cursor,
    header_line: u64,
}

/// Where the next byte lies.
#[derive(Clone, Copy, Default)]
struct Cursor {
    line_feeds: u64,
    returns: u64,
    /// The bytes before it on its line.
    column: u64,
    /// Whether one of those is a letter.
    after_letter: bool,
}

impl Cursor {
    /// Lines may end with either byte, or with both.
    fn line(&self) -> u64 {
        1 + if self.line_feeds > 0 { self.line_feeds } else { self.returns }
    }
}

impl FastaReader {
    pub(super) fn new(input: Input, letters: Letters) -> Self {
        let (level, cursor) = (VectorLevel::default(), Cursor::default());
        Self { input, letters, level, cursor, header_line: 0 }
    }

    pub(super) fn file(&self) -> &str {
        self.input.name()
    }

    /// An error at the header of the latest record.
    pub(super) fn fault(&self, cause: String) -> Error {
        self.input.fault(Location::Line(self.header_line), cause)
    }

    /// Whether the record whose letters were just read is the last.
    pub(super) fn is_finished(&mut self) -> Result<bool> {
        Ok(self.input.buffered()?.is_empty())
    }

    /// The first word of the next header. Read or skip the record's letters next.
    pub(super) fn next_name(&mut self) -> Result<Option<String>> {
        if self.header_line == 0 {
            self.find_first_header()?;
        }
        if self.is_finished()? {
            return Ok(None);
        }
        self.header_line = self.cursor.line();
        let header = self.rest_of_line()?;
        match header[1..].split(u8::is_ascii_whitespace).find(|word| !word.is_empty()) {
            Some(name) => memory::string(name).map(Some),
            None => Err(self.fault("this record has no name after its '>'".into())),
        }
    }

    /// The letters of the record, without its line breaks and blanks, in the memory of `letters`.
    pub(super) fn read_letters(&mut self, mut letters: Vec<u8>) -> Result<Vec<u8>> {
        letters.clear();
        self.pass_letters(Some(&mut letters))?;
        if letters.is_empty() && self.is_finished()? {
            return Err(self.fault("the file ends before this record's first letter".into()));
        }
        letters.shrink_to_fit();
        Ok(letters)
    }

    pub(super) fn skip_letters(&mut self) -> Result<()> {
        self.pass_letters(None)
    }

    fn find_first_header(&mut self) -> Result<()> {
        loop {
            let line = Location::Line(self.cursor.line());
            match self.input.buffered()?.first() {
                Some(b'>') => return Ok(()),
                Some(b';' | b'#') => drop(self.rest_of_line()?),
                Some(&byte) if byte.is_ascii_whitespace() => {
                    self.cursor.line_feeds += u64::from(byte == b'\n');
                    self.input.consume(1);
                }
                Some(_) => return Err(self.input.fault(line, "FASTA must start with a '>' line")),
                None => return Err(self.input.fault(Location::File, "there is no FASTA record")),
            }
        }
    }

    fn rest_of_line(&mut self) -> Result<Vec<u8>> {
        let mut line = Vec::new();
        loop {
            let ahead = self.input.buffered()?;
            let end = memchr::memchr2(b'\n', b'\r', ahead);
            let count = end.unwrap_or(ahead.len());
            line.try_extend(&ahead[..count])?;
            self.input.consume(count);
            if end.is_some() || count == 0 {
                return Ok(line);
            }
        }
    }

    fn pass_letters(&mut self, mut out: Option<&mut Vec<u8>>) -> Result<()> {
        loop {
            let bytes = self.input.buffered()?;
            if bytes.is_empty() {
                return Ok(());
            }
            let squeeze = Squeeze { bytes, letters: self.letters, cursor: &mut self.cursor };
            let (kept, passed) = self.level.run(squeeze);
            let stop = bytes.get(passed).copied();
            match &mut out {
                Some(out) => self.input.move_to(out, kept, passed)?,
                None => self.input.consume(passed),
            }
            match stop {
                None => {}
                Some(b'>') if !self.cursor.after_letter => return Ok(()),
                Some(b';') if !self.cursor.after_letter => drop(self.rest_of_line()?),
                Some(byte) => return Err(self.foreign(byte)),
            }
        }
    }

    fn foreign(&self, byte: u8) -> Error {
        let cause = match byte {
            b'-' => format!("{} is a gap; read an alignment with --format msa", show_byte(byte)),
            b'>' => "a header must start its line; were two files joined here?".into(),
            _ => dna::foreign_letter_cause(byte),
        };
        self.input.fault(Location::Column(self.cursor.line(), self.cursor.column + 1), cause)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_layout_gives_the_same_letters_at_every_level() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..60 {
            let (alphabet, pool): (_, &[u8]) = match round % 2 {
                0 => (Alphabet::Dna, b"ACGTacgtNRu"),
                _ => (Alphabet::Bytes, b"MKVz*0\0\xff"),
            };
            let lengths = [random.usize(0..300), if round < 2 { 700_000 } else { 30_000 }, 1];
            let records = lengths.map(|length| -> Vec<u8> {
                (0..length).map(|_| pool[random.usize(..pool.len())]).collect()
            });
            let ending = ["\n", "\r\n", "\r", " \n\n", "\n; a comment\n"][round % 5].as_bytes();
            let mut file = Vec::new();
            for letters in &records {
                file.extend([b">name and more", ending].concat());
                let lines = letters.chunks(random.usize(1..200));
                file.extend(lines.flat_map(|line| [line, ending].concat()));
            }
            for level in VectorLevel::available() {
                let input = Input::from_bytes("t.fa", file.clone()).unwrap();
                let letters = Letters { alphabet, with_gaps: false };
                let mut reader = FastaReader { level, ..FastaReader::new(input, letters) };
                for letters in &records {
                    assert_eq!(reader.next_name().unwrap().unwrap(), "name");
                    assert!(reader.read_letters(Vec::new()).unwrap() == *letters, "round {round}");
                }
                assert_eq!(reader.next_name().unwrap(), None);
            }
        }
    }
}
