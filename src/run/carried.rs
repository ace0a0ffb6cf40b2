//! Texts with their genotypes, for the search of what haplotypes carry.

use std::io::Write;
use std::ops::ControlFlow;

use super::OpenText;
use crate::formats::{
    AlignmentGenotypes, EdsWriter, Format, Report, Selection, SourceGenotypes, SourcesWriter,
    VariantGenotypes, read_alignment,
};
use crate::memory::TryGrow;
use crate::search::{Blocks, CarriedContig, CarriedSegments, Cohort, Searcher, Sink};
use crate::text::{EdText, Genotypes};
use crate::{Error, Result};

/// A loaded text other than a graph, with its genotypes.
pub(super) enum Carried {
    Segments(CarriedSegments, Box<dyn Genotypes>),
    Contigs(Vec<CarriedContig>, VariantGenotypes),
}

impl Carried {
    pub(super) fn search(
        &self,
        searcher: &Searcher,
        threads: usize,
        sink: &mut Sink<'_>,
    ) -> Result<ControlFlow<()>> {
        match self {
            Self::Segments(text, genotypes) => {
                text.search(searcher, &mut Cohort::new(&**genotypes)?, threads, sink)
            }
            Self::Contigs(contigs, genotypes) => {
                let mut cohort = Cohort::new(genotypes)?;
                for contig in contigs {
                    if contig.search(searcher, &mut cohort, None, threads, sink)?.is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                }
                Ok(ControlFlow::Continue(()))
            }
        }
    }
}

impl OpenText {
    /// Writes a reference with variants, or an alignment, as EDS to `eds`, and who has each
    /// string to `sources`, as SOPanG reads it. Each comes with the name that errors use.
    ///
    /// [`Source::haplotypes`](super::Source::haplotypes) must be set. A cluster of variants
    /// becomes the combinations that some haplotype has, so none is lost to a cap.
    pub fn write_eds_with_sources(
        mut self,
        eds: (impl Write, &str),
        sources: (impl Write, &str),
    ) -> Result<Report> {
        let refuse = |cause: &str| Err(Error::InvalidOption(cause.into()));
        let mut writer = EdsWriter::new(eds.0, eds.1, self.source.alphabet);
        let mut report = Report::default();
        match self.format {
            _ if !self.source.haplotypes => return refuse("sources are written from haplotypes"),
            Format::Fasta => {
                let (genotypes, mut reader) = (self.variant_genotypes()?, self.reference(0)?);
                let mut sources = SourcesWriter::new(sources.0, sources.1, &genotypes)?;
                while let Some(contig) = reader.next_contig()? {
                    writer.write_carried_contig(&contig, &mut sources, &mut report)?;
                }
                report.merge(reader.finish()?);
                sources.finish()?;
            }
            Format::Msa if self.source.samples.is_empty() => {
                let (text, genotypes) = self.segments_with_genotypes()?;
                let mut sources = SourcesWriter::new(sources.0, sources.1, &*genotypes)?;
                writer.write_text_with_sources(&text, &mut sources)?;
                sources.finish()?;
            }
            Format::Msa => return refuse("the sources of an alignment are all its rows"),
            _ => {
                return refuse(
                    "sources are written from a reference with variants, or an alignment",
                );
            }
        }
        writer.finish(&mut report)?;
        Ok(report)
    }

    /// Searches a reference a contig at a time.
    pub(super) fn search_carried(
        mut self,
        searcher: &Searcher,
        sink: &mut Sink<'_>,
    ) -> Result<Report> {
        let (alphabet, threads) = (self.source.alphabet, self.source.input.threads);
        let genotypes = self.variant_genotypes()?;
        let mut reader = self.reference(searcher.set().longest())?;
        let (mut cohort, region) = (Cohort::new(&genotypes)?, reader.region().cloned());
        while let Some(contig) = reader.next_contig()? {
            let contig = CarriedContig::new(Blocks::new(contig), alphabet)?;
            if contig.search(searcher, &mut cohort, region.as_ref(), threads, sink)?.is_break() {
                break;
            }
            reader.recycle(contig.into_contig());
        }
        reader.finish()
    }

    pub(super) fn load_carried(mut self) -> Result<(Carried, Report)> {
        let alphabet = self.source.alphabet;
        if self.format != Format::Fasta {
            let (text, genotypes) = self.segments_with_genotypes()?;
            let text = CarriedSegments::new(Blocks::laid_out(text, alphabet)?, alphabet)?;
            return Ok((Carried::Segments(text, genotypes), Report::default()));
        }
        let genotypes = self.variant_genotypes()?;
        let (mut reader, mut contigs) = (self.reference(0)?, Vec::new());
        while let Some(contig) = reader.next_contig()? {
            contigs.try_push(CarriedContig::new(Blocks::laid_out(contig, alphabet)?, alphabet)?)?;
        }
        Ok((Carried::Contigs(contigs, genotypes), reader.finish()?))
    }

    /// Call it before the reference is opened, which must read the same copies of the files.
    fn variant_genotypes(&mut self) -> Result<VariantGenotypes> {
        let source = &mut self.source;
        VariantGenotypes::open(&source.vcfs, Selection::new(&source.samples)?, &mut source.input)
    }

    fn segments_with_genotypes(self) -> Result<(EdText, Box<dyn Genotypes>)> {
        let Self { source, input, .. } = self;
        let selection = Selection::new(&source.samples)?;
        if let Some(path) = &source.sources {
            let (text, genotypes) =
                SourceGenotypes::read(input, path, source.alphabet, selection, &source.input)?;
            return Ok((text, Box::new(genotypes)));
        }
        let alignment = read_alignment(input, source.alphabet)?;
        let text = alignment.to_ed_text()?;
        let genotypes = AlignmentGenotypes::new(alignment, &text, selection)?;
        Ok((text, Box::new(genotypes)))
    }
}
