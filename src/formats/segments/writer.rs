//! Writes EDS in the narrow dialect that every reader takes.

use std::io::Write;

use super::{Sink, SourcesWriter, clusters, pass_set};
use crate::error::show_byte;
use crate::formats::{EdsReader, Report, eds::Written};
use crate::memory::TryGrow;
use crate::text::{Contig, EdText};
use crate::{Error, Location, Result, limits, pattern::Alphabet};

const BUFFER_BYTES: usize = 1 << 16;
/// N matches nothing, so no hit has the mismatches to cross this many.
const SEPARATOR: [u8; limits::MISMATCHES + 1] = [b'N'; _];

/// Writes one ED text on one line: braces only around two or more strings, and nothing for the
/// empty string. Under DNA the letters are upper case, with T for U.
#[derive(Debug)]
pub struct EdsWriter<W> {
    out: W,
    name: String,
    alphabet: Alphabet,
    buffer: Vec<u8>,
    is_in_set: bool,
    is_after_solid: bool,
    contigs: u64,
    has_rare_codes: bool,
}

impl<W: Write> EdsWriter<W> {
    /// Writes to `out`, which errors call `name`.
    pub fn new(out: W, name: impl Into<String>, alphabet: Alphabet) -> Self {
        Self {
            out,
            name: name.into(),
            alphabet,
            buffer: Vec::new(),
            is_in_set: false,
            is_after_solid: false,
            contigs: 0,
            has_rare_codes: false,
        }
    }

    /// Appends segments, which keep their numbers. For that, a lone string that is empty or
    /// follows another is written twice, as a set.
    pub fn write_text(&mut self, text: &EdText) -> Result<()> {
        self.write_segments(text, |_| Ok(()))
    }

    /// As [`Self::write_text`], for an alignment's text and its rows.
    pub(crate) fn write_text_with_sources(
        &mut self,
        text: &EdText,
        sources: &mut SourcesWriter<'_, impl Write>,
    ) -> Result<()> {
        let mut first_edit = 0;
        self.write_segments(text, |index| {
            let edits = text.segment(index).count() - 1;
            first_edit += edits;
            if edits == 0 { sources.twins() } else { sources.segment(first_edit - edits, edits) }
        })
    }

    /// Tells `on_set` of each segment that is written in braces.
    fn write_segments(
        &mut self,
        text: &EdText,
        mut on_set: impl FnMut(usize) -> Result<()>,
    ) -> Result<()> {
        for index in 0..text.segment_count() {
            let mut strings = text.segment(index);
            if let (Some(only), None) = (strings.next(), strings.next())
                && self.write_lone(only)?
            {
                continue;
            }
            pass_set(text, index, self)?;
            on_set(index)?;
        }
        Ok(())
    }

    /// Writes a segment's only string bare if it can, and else as the first of its two copies.
    fn write_lone(&mut self, only: &[u8]) -> Result<bool> {
        let is_bare = !only.is_empty() && !self.is_after_solid;
        if is_bare { self.solid(only) } else { self.string(&[only]) }?;
        Ok(is_bare)
    }

    /// As [`Self::write_text`], but each set keeps its order, which a sources file relies on.
    pub(crate) fn rewrite(&mut self, reader: EdsReader, threads: usize) -> Result<()> {
        // Held whole, as a solid segment that spans pieces may have to be written twice.
        let mut bytes = Vec::new();
        reader.for_each_piece(threads, |piece, _| bytes.try_extend(&piece.sequence.pool))?;
        for segment in Written::all(&bytes, self.alphabet) {
            let mut strings = segment.strings();
            if let (Some(only), None) = (strings.next(), strings.next())
                && self.write_lone(only)?
            {
                continue;
            }
            segment.strings().try_for_each(|string| self.string(&[string]))?;
            self.end_set()?;
        }
        Ok(())
    }

    /// Appends a contig, after enough Ns that no hit reaches into it from the one before.
    ///
    /// A cluster of clashing variants becomes the set of its combinations, with the reference
    /// last. One with more than `cap` loses some, and is counted in `report`.
    pub fn write_contig(&mut self, contig: &Contig, cap: usize, report: &mut Report) -> Result<()> {
        self.start_contig()?;
        clusters::pass_contig(contig, cap, report, self)
    }

    /// As [`Self::write_contig`], with only the combinations that the sources have.
    pub(crate) fn write_carried_contig(
        &mut self,
        contig: &Contig,
        sources: &mut SourcesWriter<'_, impl Write>,
        report: &mut Report,
    ) -> Result<()> {
        self.start_contig()?;
        sources.pass_contig(contig, report, self)
    }

    fn start_contig(&mut self) -> Result<()> {
        self.contigs += 1;
        if self.contigs > 1 { self.solid(&SEPARATOR) } else { Ok(()) }
    }

    /// Ends the line, flushes, and gives the output back.
    pub fn finish(mut self, report: &mut Report) -> Result<W> {
        if self.contigs > 1 {
            let (contigs, length) = (self.contigs, SEPARATOR.len());
            report
                .note(format!("{contigs} contigs are joined, with {length} Ns between neighbours"));
        }
        if self.has_rare_codes {
            report.note(
                "the text has IUPAC codes besides A, C, G, T and N, which SOPanG does not take"
                    .into(),
            );
        }
        self.buffer.try_push(b'\n')?;
        self.drain()?;
        self.out.flush().map_err(|error| Error::io(&self.name, error))?;
        Ok(self.out)
    }

    fn letters(&mut self, letters: &[u8]) -> Result<()> {
        for part in letters.chunks(BUFFER_BYTES) {
            self.buffer.try_reserve(part.len())?;
            if self.alphabet == Alphabet::Dna {
                let start = self.buffer.len();
                let upper = part.iter().map(u8::to_ascii_uppercase);
                self.buffer.extend(upper.map(|letter| if letter == b'U' { b'T' } else { letter }));
                let is_rare = |letter: &u8| !matches!(letter, b'A' | b'C' | b'G' | b'T' | b'N');
                self.has_rare_codes |=
                    self.buffer[start..].iter().fold(false, |any, l| any | is_rare(l));
            } else if let Some(&byte) = part.iter().find(|byte| b"{},\r\n".contains(byte)) {
                let cause = format!("EDS has no way to write {} as a letter", show_byte(byte));
                return Err(Error::bad_input(&self.name, Location::File, cause));
            } else {
                self.buffer.extend_from_slice(part);
            }
            if self.buffer.len() >= BUFFER_BYTES {
                self.drain()?;
            }
        }
        Ok(())
    }

    fn drain(&mut self) -> Result<()> {
        self.out.write_all(&self.buffer).map_err(|error| Error::io(&self.name, error))?;
        self.buffer.clear();
        Ok(())
    }
}

impl<W: Write> Sink for EdsWriter<W> {
    fn solid(&mut self, letters: &[u8]) -> Result<()> {
        self.is_after_solid = true;
        self.letters(letters)
    }

    fn string(&mut self, parts: &[&[u8]]) -> Result<()> {
        self.buffer.try_push(if self.is_in_set { b',' } else { b'{' })?;
        self.is_in_set = true;
        parts.iter().try_for_each(|part| self.letters(part))
    }

    fn end_set(&mut self) -> Result<()> {
        (self.is_in_set, self.is_after_solid) = (false, false);
        self.buffer.try_push(b'}')?;
        if self.buffer.len() >= BUFFER_BYTES { self.drain() } else { Ok(()) }
    }
}
