//! Stretches of a FASTA file, found through its .fai and .gzi indexes.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::formats::{Input, InputOptions, Report, sidecar};
use crate::pattern::{Alphabet, dna};
use crate::{Result, VectorLevel, memory, text::Bookmark};

/// How far before a record's letters its header is sought.
const HEADER_BYTES: u64 = 1 << 16;

pub(in crate::formats) struct FastaIndex {
    pub(in crate::formats) path: PathBuf,
    pub(in crate::formats) records: Vec<Record>,
    /// The stored and the content offset of each BGZF block but the first.
    blocks: Vec<[u64; 2]>,
    input: Input,
}

/// A line of the .fai file.
pub(in crate::formats) struct Record {
    pub(in crate::formats) name: String,
    pub(in crate::formats) length: usize,
    offset: u64,
    line_letters: u64,
    line_bytes: u64,
}

impl Record {
    fn parse(line: &str) -> Option<Self> {
        let mut fields = line.split('\t');
        let name = memory::string(fields.next()?).ok()?;
        let mut number = || fields.next()?.parse::<u64>().ok();
        let (length, offset) = (usize::try_from(number()?).ok()?, number()?);
        Some(Self { name, length, offset, line_letters: number()?, line_bytes: number()? })
    }

    /// Where a letter lies in the file's content.
    fn offset_of(&self, letter: usize) -> Option<u64> {
        let lines = (letter as u64).checked_div(self.line_letters)?;
        let before = lines.checked_mul(self.line_bytes)?.checked_add(self.offset)?;
        before.checked_add(letter as u64 % self.line_letters)
    }
}

impl FastaIndex {
    /// The index of `fasta`, if it has one that can be used.
    pub(in crate::formats) fn find(fasta: &Input, report: &mut Report) -> Option<Self> {
        let file = fasta.seekable_path()?;
        let path = sidecar::find(file, "fai", report)?;
        let blocks = match fasta.is_compressed() {
            true => Some(sidecar::find(file, "gzi", report)?),
            false => None,
        };
        let index = Self::load(file, &path, blocks.as_deref());
        if index.is_none() {
            sidecar::pass_over(&path, "does not fit its file", report);
        }
        index
    }

    fn load(file: &Path, path: &Path, blocks: Option<&Path>) -> Option<Self> {
        let open = |path| Input::open(path, &InputOptions::default()).ok();
        let text = String::from_utf8(open(path)?.read_to_end().ok()?).ok()?;
        let mut records = memory::with_capacity(text.lines().count()).ok()?;
        for line in text.lines() {
            records.push(Record::parse(line)?);
        }
        let blocks = match blocks {
            Some(path) => parse_blocks(&std::fs::read(path).ok()?)?,
            None => Vec::new(),
        };
        let mut index = Self { path: path.into(), records, blocks, input: open(file)? };
        // A file that grew or was cut no longer ends with the index's last record.
        let last = index.records.len().checked_sub(1)?;
        index.after_record(last)?.is_empty().then_some(index)
    }

    /// The letters in `span` of a record, or None if the file is not as the index says.
    pub(in crate::formats) fn read(
        &mut self,
        record: usize,
        span: Range<usize>,
        alphabet: Alphabet,
    ) -> Result<Option<Vec<u8>>> {
        let Some(bytes) = self.bytes_of(record, &span) else { return Ok(None) };
        let mut letters = memory::with_capacity(span.len())?;
        let mut left = bytes.end - bytes.start;
        if self.seek(bytes.start).is_none() {
            return Ok(None);
        }
        while left > 0 {
            let Ok(ahead @ [_, ..]) = self.input.buffered() else { return Ok(None) };
            let count = left.min(ahead.len() as u64) as usize;
            let mut start = 0;
            for end in memchr::memchr2_iter(b'\n', b'\r', &ahead[..count]).chain([count]) {
                if letters.len() + end - start > span.len() {
                    return Ok(None);
                }
                letters.extend_from_slice(&ahead[start..end]);
                start = end + 1;
            }
            self.input.consume(count);
            left -= count as u64;
        }
        let foreign = match alphabet {
            Alphabet::Dna => dna::first_foreign(VectorLevel::default(), &letters),
            Alphabet::Bytes => memchr::memchr2(b' ', b'\t', &letters),
        };
        Ok((letters.len() == span.len() && foreign.is_none()).then_some(letters))
    }

    /// Where `span` lies in the content, if the record starts and ends where the index says.
    fn bytes_of(&mut self, record: usize, span: &Range<usize>) -> Option<Range<u64>> {
        let offset = self.records[record].offset;
        self.seek(offset.saturating_sub(HEADER_BYTES))?;
        let before = self.input.peek(offset.min(HEADER_BYTES) as usize).ok()?;
        let header = before.strip_suffix(b"\n")?.rsplit(|&byte| byte == b'\n').next()?;
        let name = header.strip_prefix(b">")?.split(u8::is_ascii_whitespace).next()?;
        let is_named = name == self.records[record].name.as_bytes();
        let ends = matches!(self.after_record(record)?, [] | [b'>', ..]);
        let record = &self.records[record];
        let start = record.offset_of(span.start)?;
        let end =
            if span.is_empty() { start } else { record.offset_of(span.end - 1)?.checked_add(1)? };
        (is_named && ends && start <= end).then_some(start..end)
    }

    /// What follows a record's last letter and the blanks after it.
    fn after_record(&mut self, record: usize) -> Option<&[u8]> {
        let record = &self.records[record];
        self.seek(record.offset_of(record.length.checked_sub(1)?)?)?;
        let (last, rest) = self.input.peek(HEADER_BYTES as usize).ok()?.split_first()?;
        (!last.is_ascii_whitespace()).then(|| rest.trim_ascii_start())
    }

    fn seek(&mut self, offset: u64) -> Option<()> {
        let before = &self.blocks[..self.blocks.partition_point(|block| block[1] <= offset)];
        let [stored, content] = before.last().copied().unwrap_or_default();
        self.input.seek(Bookmark { stored, skip: offset.checked_sub(content)? }).ok()
    }
}

fn parse_blocks(gzi: &[u8]) -> Option<Vec<[u64; 2]>> {
    let (count, numbers) = gzi.as_chunks::<8>().0.split_first()?;
    let pairs = numbers.as_chunks::<2>().0;
    let blocks = pairs.iter().map(|pair| pair.map(u64::from_le_bytes));
    memory::collected(blocks).ok().filter(|_| u64::from_le_bytes(*count) == pairs.len() as u64)
}
