//! An ED text with SOPanG's sources file, which says who has each string of each set.
//!
//! The file is checked whole, and a set's lists are read again when a hit needs them.

use std::path::Path;

use super::Selection;
use super::source_lists::{Lists, set_length};
use crate::formats::input::{Chunk, Tapes, Windows};
use crate::formats::{EdsReader, Input, InputOptions, eds::Written};
use crate::memory::{self, TryGrow};
use crate::pattern::Alphabet;
use crate::text::{Bookmark, EdText, Genotypes, Record, RecordKey, RecordReader};
use crate::{Error, Location, Result, limits};

pub(crate) struct SourceGenotypes {
    file: String,
    tapes: Tapes,
    count: usize,
    /// The sources that were asked for.
    sources: Vec<usize>,
    names: Vec<String>,
    ploidy: Vec<u16>,
    sets: Vec<Set>,
    /// The first set to start in each chunk of the file, and where.
    marks: Vec<(usize, Bookmark)>,
}

/// A brace group of two strings or more.
struct Set {
    first_edit: usize,
    strings: usize,
    /// The string on the backbone. If all are empty, the set has no edits.
    backbone: Option<usize>,
}

impl SourceGenotypes {
    /// Reads the text, and then its sources.
    pub(crate) fn read(
        eds: Input,
        path: &Path,
        alphabet: Alphabet,
        mut selection: Selection<'_>,
        options: &InputOptions,
    ) -> Result<(EdText, Self)> {
        let (mut tapes, mut options) = (Tapes::default(), options.clone());
        tapes.add(path, &mut options)?;
        let mut input = Input::open(path, &options)?;
        let (file, (count, line)) = (input.name().to_owned(), read_count(&mut input)?);
        let (mut sources, mut names) = (Vec::new(), Vec::new());
        for source in 0..count {
            let name = memory::string(itoa::Buffer::new().format(source))?;
            if selection.takes(&name) {
                sources.try_push(source)?;
                names.try_push(name)?;
            }
        }
        selection.finish(&file, "source")?;
        let (text, sets) = read_text(EdsReader::new(eds, alphabet), alphabet, options.threads)?;
        let marks = check(input, line + 1, count, &sets, text.name())?;
        let ploidy = memory::filled(1, names.len())?;
        Ok((text, Self { file, tapes, count, sources, names, ploidy, sets, marks }))
    }

    fn record(&self, windows: &mut Windows<'_>, key: RecordKey) -> Result<Record> {
        let index = self.sets.partition_point(|set| set.first_edit as u64 <= key.record) - 1;
        let Set { strings, backbone, .. } = self.sets[index];
        let allele = |string: usize| match backbone {
            Some(backbone) if string < backbone => string as u32 + 1,
            Some(backbone) if string > backbone => string as u32,
            _ => 0,
        };
        let (first, start) = self.marks[self.marks.partition_point(|mark| mark.0 <= index) - 1];
        let (mut alleles, mut lists) =
            (memory::filled(allele(strings - 1), self.count)?, Lists::default());
        for &byte in windows.record((0, start, (index - first) as u64), set_length)? {
            let step = lists
                .push(byte)
                .map_err(|why| Error::bad_input(&self.file, Location::File, why))?;
            if let Some((source, list)) = step.source.filter(|pair| pair.0 < self.count) {
                alleles[source] = allele(list);
            }
        }
        Record::haploid(self.sources.iter().map(|&source| alleles[source]))
    }
}

/// The number of sources, and its line.
fn read_count(input: &mut Input) -> Result<(usize, u64)> {
    let (mut line, mut number) = (Vec::new(), 0);
    let is_text = matches!(input.peek(64)?.trim_ascii_start(), [] | [b'0'..=b'9', ..]);
    while is_text && line.trim_ascii().is_empty() && !input.peek(1)?.is_empty() {
        input.read_line(&mut line)?;
        number += 1;
    }
    match str::from_utf8(line.trim_ascii()).ok().and_then(|line| line.parse().ok()) {
        Some(count @ 1..) => {
            limits::check(count, limits::SAMPLES, format_args!("sources in {}", input.name()))
                .map(|()| (count, number))
        }
        _ => Err(input.fault(
            Location::Line(number.max(1)),
            "a sources file starts with the number of sources, on a line of its own, in UTF-8",
        )),
    }
}

fn read_text(reader: EdsReader, alphabet: Alphabet, threads: usize) -> Result<(EdText, Vec<Set>)> {
    let (mut text, mut sets, mut first_edit) = (EdText::new(reader.text_name()), Vec::new(), 0);
    reader.for_each_piece(threads, |piece, first| {
        for segment in Written::all(&piece.sequence.pool, alphabet) {
            let strings = segment.strings().count();
            if strings > 1 {
                let backbone = segment.strings().position(|string| !string.is_empty());
                sets.try_push(Set { first_edit, strings, backbone })?;
                first_edit += backbone.map_or(0, |_| strings - 1);
            }
        }
        text.append(piece, first)
    })?;
    debug_assert_eq!(first_edit, text.sequence.edits.len());
    Ok((text, sets))
}

/// Checks the lists against the sets of the text, and gives the marks.
fn check(
    mut input: Input,
    mut line: u64,
    count: usize,
    sets: &[Set],
    text: &str,
) -> Result<Vec<(usize, Bookmark)>> {
    let (mut chunk, mut lists, mut marks) = (Chunk::default(), Lists::default(), Vec::new());
    let mut last_sets = memory::filled(usize::MAX, count)?;
    let (mut done, mut column) = (0, 0);
    while input.next_chunk(&mut chunk)? {
        chunk.inflate(input.name())?;
        let mut is_marked = false;
        for (at, &byte) in chunk.content().iter().enumerate() {
            (line, column) = if byte == b'\n' { (line + 1, 0) } else { (line, column + 1) };
            let refuse = |cause| input.fault(Location::Column(line, column), cause);
            let step = lists.push(byte).map_err(refuse)?;
            if step.opens_set && done == sets.len() {
                return Err(refuse(format!("{text} has only {done} sets, and here comes another")));
            } else if step.opens_set && !std::mem::replace(&mut is_marked, true) {
                marks.try_push((done, chunk.bookmark(at)))?;
            }
            if let Some((source, _)) = step.source {
                let beyond = || refuse(format!("source {source} is past the last, {}", count - 1));
                if std::mem::replace(last_sets.get_mut(source).ok_or_else(beyond)?, done) == done {
                    return Err(refuse(format!("source {source} is listed twice in one set")));
                }
            }
            if let Some(found) = step.set {
                let (strings, wanted) = (sets[done].strings, sets[done].strings - 1);
                done += 1;
                if found != wanted {
                    return Err(refuse(format!(
                        "set {done} of {text} has {strings} strings, and so needs {wanted} lists \
                         of sources, not {found}"
                    )));
                }
            }
        }
    }
    if done < sets.len() {
        let place = if lists.is_within_set() { "within" } else { "before" };
        let cause =
            format!("the file ends {place} set {} of the {} in {text}", done + 1, sets.len());
        return Err(input.fault(Location::Line(line), cause));
    }
    Ok(marks)
}

impl Genotypes for SourceGenotypes {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn ploidy(&self) -> &[u16] {
        &self.ploidy
    }

    fn reader(&self) -> Box<RecordReader<'_>> {
        let mut windows = Windows::new(&self.tapes);
        Box::new(move |key| self.record(&mut windows, key))
    }
}
