//! The files that make a text, and how to read them.

use std::path::PathBuf;

use crate::formats::{Format, Input, InputOptions, ReferenceOptions, ReferenceReader};
use crate::pattern::Alphabet;
use crate::text::Region;
use crate::{Error, Result, limits, memory};

/// Where a text comes from. Start from [`Source::new`], and set the fields that differ.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Source {
    /// EDS, FASTA, an alignment or GFA; `-` is standard input.
    pub path: PathBuf,
    /// Overrides what the content says.
    pub format: Option<Format>,
    /// Must be that of the patterns.
    pub alphabet: Alphabet,
    /// VCF or BCF files with the variants of a FASTA file.
    pub vcfs: Vec<PathBuf>,
    /// Keeps only records whose FILTER is `PASS` or `.`.
    pub pass_only: bool,
    /// Leaves out alleles whose AF, or else AC over AN, is lower.
    pub min_af: Option<f64>,
    /// Counts a REF that disagrees with the FASTA in a warning, in place of an error.
    pub skip_ref_mismatches: bool,
    /// Keeps only the hits of a FASTA file that end in this region.
    pub region: Option<Region>,
    /// Keeps only the hits that a haplotype spells, and names their carriers.
    pub haplotypes: bool,
    /// With haplotypes, the samples, rows or sources to search; none means all.
    pub samples: Vec<String>,
    /// With haplotypes, SOPanG's sources file for an ED text.
    pub sources: Option<PathBuf>,
    /// The threads that read and search, and progress counters.
    pub input: InputOptions,
}

/// A text whose format is known, ready to be searched once or loaded.
#[derive(Debug)]
pub struct OpenText {
    pub(super) source: Source,
    pub(super) format: Format,
    pub(super) input: Input,
}

impl Source {
    /// All of a file, as DNA, on one thread.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), ..Self::default() }
    }

    /// Opens the text, tells its format, and checks that the options suit that.
    pub fn open(&self) -> Result<OpenText> {
        limits::check(self.input.threads, limits::THREADS, "threads")?;
        let needs_fasta = !self.vcfs.is_empty() || self.region.is_some();
        let mut input = Input::open(&self.path, &self.input)?;
        let format = match self.format {
            Some(format) => format,
            None if needs_fasta => Format::glance(&mut input)?,
            None => Format::detect(&mut input)?,
        };
        let refuse = |cause: String| Err(Error::InvalidOption(cause));
        if needs_fasta && format != Format::Fasta {
            let (name, kind) = (input.name(), format.description());
            return refuse(format!(
                "variants and regions need a FASTA reference, and {name} reads as {kind}"
            ));
        }
        if self.vcfs.is_empty() && (self.pass_only || self.min_af.is_some()) {
            return refuse("there are no variants to filter: name a VCF or BCF file".into());
        }
        if let Some(cause) = self.haplotype_fault(format) {
            return refuse(format!("{cause}; {} reads as {}", input.name(), format.description()));
        }
        Ok(OpenText { source: self.try_clone()?, format, input })
    }

    /// There may be millions of samples.
    fn try_clone(&self) -> Result<Self> {
        let Self { path, vcfs, region, sources, input, .. } = self;
        Ok(Self {
            path: path.clone(),
            vcfs: vcfs.clone(),
            region: region.clone(),
            sources: sources.clone(),
            input: input.clone(),
            samples: memory::strings(self.samples.iter())?,
            ..*self
        })
    }

    fn haplotype_fault(&self, format: Format) -> Option<&'static str> {
        let (has_samples, has_sources) = (!self.samples.is_empty(), self.sources.is_some());
        Some(match format {
            _ if !self.haplotypes && !has_samples && !has_sources => return None,
            _ if !self.haplotypes => "samples and sources are for a search of haplotypes",
            Format::Eds if has_sources => return None,
            Format::Eds => {
                "an ED text has no haplotypes of its own: a search reads them from its sources file (--sources), which can be written only from a VCF or an alignment"
            }
            _ if has_sources => "a sources file belongs to an ED text",
            Format::Fasta if self.vcfs.is_empty() => {
                "the haplotypes of a reference need a VCF or BCF file with genotypes (--vcf)"
            }
            Format::Gfa if has_samples => "a graph has paths, and no samples to choose from",
            _ => return None,
        })
    }
}

impl OpenText {
    /// The format, as given or as told from the content.
    pub fn format(&self) -> Format {
        self.format
    }

    /// With a region, the contig holds what patterns of up to `context` letters can touch.
    pub(super) fn reference(self, context: usize) -> Result<ReferenceReader> {
        let Source { alphabet, pass_only, min_af, skip_ref_mismatches, region, haplotypes, .. } =
            self.source;
        let options = ReferenceOptions {
            alphabet,
            pass_only,
            min_af,
            skip_ref_mismatches,
            region,
            context,
            haplotypes,
        };
        ReferenceReader::open(self.input, &self.source.vcfs, &options, &self.source.input)
    }
}
