//! A text in memory, laid out for many searches.

use std::ops::ControlFlow;
use std::{fmt, sync::Arc};

use super::{OpenText, carried::Carried, check_alphabet};
use crate::formats::{EdsReader, Format, Report, read_alignment, read_gfa};
use crate::memory::{self, TryGrow};
use crate::pattern::{Alphabet, dna};
use crate::search::{
    Blocks, ContigBlocks, OrderedGraph, Searcher, Sink, search_contigs, search_segments,
};
use crate::text::{EdText, Hit};
use crate::{Error, Location, Result, VectorLevel, limits};

/// A text that is read once and then searched any number of times, by any number of threads.
pub struct LoadedText {
    form: Form,
    format: Format,
    alphabet: Alphabet,
    report: Report,
}

enum Form {
    Segments(Blocks<EdText>),
    Contigs(Vec<Arc<ContigBlocks>>),
    Graph(OrderedGraph),
    Carried(Box<Carried>),
}

impl OpenText {
    /// Reads the whole text into memory. Genotypes and sources stay in their files, which must
    /// not change while the text is in use.
    pub fn load(self) -> Result<LoadedText> {
        let (format, alphabet) = (self.format, self.source.alphabet);
        if self.source.region.is_some() {
            let cause =
                "a region cannot be loaded: how much lies within its reach depends on the patterns";
            return Err(Error::InvalidOption(cause.into()));
        }
        let segments =
            |text| Ok((Form::Segments(Blocks::laid_out(text, alphabet)?), Report::default()));
        let (form, report) = match format {
            _ if self.source.haplotypes && format != Format::Gfa => {
                self.load_carried().map(|(text, report)| (Form::Carried(text.into()), report))
            }
            Format::Eds => {
                segments(EdsReader::new(self.input, alphabet).read_all(self.source.input.threads)?)
            }
            Format::Msa => segments(read_alignment(self.input, alphabet)?.to_ed_text()?),
            Format::Fasta => {
                let (mut reader, mut contigs) = (self.reference(0)?, Vec::new());
                while let Some(contig) = reader.next_contig()? {
                    contigs
                        .try_push(memory::shared(Blocks::laid_out(contig, alphabet)?.into())?)?;
                }
                reader.finish().map(|report| (Form::Contigs(contigs), report))
            }
            Format::Gfa => {
                let (graph, report) = read_gfa(self.input, alphabet, self.source.haplotypes)?;
                Ok((Form::Graph(OrderedGraph::new(graph)?), report))
            }
        }?;
        Ok(LoadedText { form, format, alphabet, report })
    }
}

impl LoadedText {
    /// Lays out a text that was built in memory.
    ///
    /// ```
    /// use edsm::pattern::{Alphabet, Pattern, PatternOptions, PatternSet};
    /// use edsm::{run::LoadedText, search::Searcher, text::EdText};
    ///
    /// let mut text = EdText::new("built");
    /// text.push_segment(&["ATGTA"])?;
    /// text.push_segment(&["A", "T"])?;
    /// let set = PatternSet::new(vec![Pattern::unnamed("GTAT")], PatternOptions::default())?;
    /// let mut hits = 0;
    /// LoadedText::from_segments(text.clone(), Alphabet::Dna)?.search(&Searcher::new(set)?, 1, |_| {
    ///     hits += 1;
    ///     std::ops::ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(hits, 1);
    ///
    /// text.push_segment(&["no DNA"])?;
    /// assert!(LoadedText::from_segments(text, Alphabet::Dna).is_err());
    /// # Ok::<(), edsm::Error>(())
    /// ```
    pub fn from_segments(text: EdText, alphabet: Alphabet) -> Result<Self> {
        let foreign = |index| {
            let first = |string: &[u8]| {
                dna::first_foreign(VectorLevel::default(), string).map(|at| string[at])
            };
            text.segment(index).find_map(first).map(|byte| (index, byte))
        };
        if alphabet == Alphabet::Dna
            && let Some((index, byte)) = (0..text.segment_count()).find_map(foreign)
        {
            let cause = format!("in segment {index}, {}", dna::foreign_letter_cause(byte));
            return Err(Error::bad_input(text.name(), Location::File, cause));
        }
        let form = Form::Segments(Blocks::laid_out(text, alphabet)?);
        Ok(Self { form, format: Format::Eds, alphabet, report: Report::default() })
    }

    /// The format that it was read from.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What reading skipped or assumed.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Hands each hit to `sink`, in text order and on this thread, until that breaks.
    pub fn search(
        &self,
        searcher: &Searcher,
        threads: usize,
        mut sink: impl FnMut(&Hit<'_>) -> ControlFlow<()>,
    ) -> Result<()> {
        self.search_into(searcher, threads, &mut sink).map(drop)
    }

    fn search_into(
        &self,
        searcher: &Searcher,
        threads: usize,
        sink: &mut Sink<'_>,
    ) -> Result<ControlFlow<()>> {
        check_alphabet(searcher, self.alphabet)?;
        limits::check(threads, limits::THREADS, "threads")?;
        match &self.form {
            Form::Segments(blocks) => search_segments(searcher, blocks, threads, sink),
            Form::Contigs(contigs) => {
                let mut contigs = contigs.iter().cloned();
                search_contigs(searcher, |_| Ok(contigs.next()), None, threads, sink)
            }
            Form::Carried(text) => text.search(searcher, threads, sink),
            Form::Graph(graph) => graph.search(searcher, threads, sink),
        }
    }
}

impl fmt::Debug for LoadedText {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("LoadedText").field("format", &self.format).finish_non_exhaustive()
    }
}
