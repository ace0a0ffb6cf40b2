//! A FASTA file with VCF or BCF files, as contigs with edits.
//!
//! All the variants are read first, so that contigs may come in any order in any file. They
//! then meet their letters one contig at a time.

mod assemble;
mod near;
mod ploidy;
mod region;
mod target;
mod whole;

use std::{fmt, path::PathBuf};

use super::variants::{Description, Tally};
use super::{Input, InputOptions, Report};
use crate::text::{Contig, Region};
use crate::{Error, Location, Result, pattern::Alphabet};
use whole::WholeReference;

/// Which letters and variants make the text. The default takes all, as DNA.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReferenceOptions {
    /// Under DNA, a letter that is no IUPAC code is an error.
    pub alphabet: Alphabet,
    /// Keeps only records whose FILTER is `PASS` or `.`.
    pub pass_only: bool,
    /// Leaves out alleles whose AF, or else AC over AN, is lower.
    pub min_af: Option<f64>,
    /// Counts a REF that disagrees with the FASTA in a warning, in place of an error.
    pub skip_ref_mismatches: bool,
    /// Reads only what hits that end in this region can touch.
    pub region: Option<Region>,
    /// With a region, the length of the longest pattern.
    pub context: usize,
    /// With a region, whether to read the records beside it that give a hit its ploidy.
    pub haplotypes: bool,
}

/// Gives the contigs of a FASTA file in order, each with the edits of its variants.
pub struct ReferenceReader {
    contigs: Contigs,
    report: Report,
}

enum Contigs {
    Whole(Box<WholeReference>),
    Stretch(Region, Option<Contig>),
}

impl ReferenceReader {
    /// Reads the files of variants, of which there may be none.
    pub fn open(
        fasta: Input,
        vcfs: &[PathBuf],
        options: &ReferenceOptions,
        input_options: &InputOptions,
    ) -> Result<Self> {
        if options.min_af.is_some_and(|least| !(0.0..=1.0).contains(&least)) {
            return Err(Error::InvalidOption("an allele frequency lies between 0 and 1".into()));
        }
        let from_stdin = vcfs.iter().filter(|path| path.as_os_str() == "-").count();
        if from_stdin + usize::from(fasta.is_stdin()) > 1 {
            return Err(Error::InvalidOption("only one file can be standard input".into()));
        }
        let mut report = Report::default();
        let contigs = if let Some(region) = &options.region {
            let (region, contig) =
                region::read(fasta, vcfs, region, options, input_options, &mut report)?;
            Contigs::Stretch(region, Some(contig))
        } else {
            Contigs::Whole(
                WholeReference::open(fasta, vcfs, options, input_options, &mut report)?.into(),
            )
        };
        Ok(Self { contigs, report })
    }

    /// The region in force, under the FASTA's name for its contig. Filter hits by this one: what
    /// parsed as positions may have proved to be part of a name.
    pub fn region(&self) -> Option<&Region> {
        match &self.contigs {
            Contigs::Whole(_) => None,
            Contigs::Stretch(region, _) => Some(region),
        }
    }

    /// The next contig. With a region there is one, and it may be just a stretch.
    pub fn next_contig(&mut self) -> Result<Option<Contig>> {
        match &mut self.contigs {
            Contigs::Whole(reference) => reference.next_contig(&mut self.report),
            Contigs::Stretch(_, contig) => Ok(contig.take()),
        }
    }

    /// Takes back a contig that is done with, so that the next one can use its memory.
    pub(crate) fn recycle(&mut self, contig: Contig) {
        if let Contigs::Whole(reference) = &mut self.contigs {
            reference.spare = contig.sequence;
        }
    }

    /// What has been skipped or assumed so far.
    pub fn finish(self) -> Result<Report> {
        Ok(self.report)
    }
}

impl fmt::Debug for ReferenceReader {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("ReferenceReader").field("region", &self.region()).finish_non_exhaustive()
    }
}

fn report_tally(tally: Tally, report: &mut Report) {
    report.merge(tally.report);
    if tally.failed_records > 0 {
        report.note(format!("records left out by their FILTER: {}", tally.failed_records));
    }
    if tally.rare_alleles > 0 {
        report.note(format!("alleles left out by their frequency: {}", tally.rare_alleles));
    }
}

/// Notes how a file's contig came to belong to a FASTA record, and if their lengths differ.
fn note_pairing(file: &Description, called: &str, name: &str, length: usize, report: &mut Report) {
    let file_name = &file.name;
    if called != name {
        let start = "names that differ only by 'chr' are paired";
        report.note_once(start, format_args!(", as {called} in {file_name} is with {name}"));
    }
    if let Some(stated) = file.header.lengths.get(called).filter(|&&stated| stated != length) {
        let start = "the FASTA may be cut, or of another assembly";
        report.note_once(
            start,
            format_args!(": {name} has {length} letters, and {file_name} says {stated}"),
        );
    }
}

fn no_shared_contig(file: &str, called: &str, fasta: &str, name: &str) -> Error {
    let cause = format!(
        "none of its contigs is in {fasta}: its first is {called}, and the FASTA's is {name}"
    );
    Error::bad_input(file, Location::File, cause)
}
