//! The command line, and the options that its commands share.

use std::{io::IsTerminal, path::PathBuf};

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use edsm::Result;
use edsm::formats::{Format, Input, InputOptions, read_samples};
use edsm::pattern::Alphabet;
use edsm::run::Source;

use crate::convert::{ConvertArguments, SegmentArguments};
use crate::progress::Bar;
use crate::search::SearchArguments;

/// Find every occurrence of a sequence in a pangenome, with no index
///
/// Texts are elastic-degenerate strings such as AC{G,T,}TA, a FASTA reference with VCF or BCF
/// variants, alignments, and GFA graphs. The exit status is 0 with or without hits, 1 for bad
/// input, and 2 for bad usage.
#[derive(Parser)]
#[command(name = "edsm", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Search a text for patterns
    Search(Box<SearchArguments>),
    /// Write a reference with variants, or an alignment, as EDS
    Convert(Box<ConvertArguments>),
    /// Describe a text: its length n, its size N, its sets, and what was skipped
    Stats(Box<SegmentArguments>),
    /// Print the manual page, in roff
    Manual,
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// The files of a text, and how to read them.
#[derive(Args)]
#[command(next_help_heading = "Text")]
pub struct TextArguments {
    /// EDS, FASTA, an alignment or GFA, plain or compressed; - is standard input
    #[arg(help_heading = None)]
    pub text: PathBuf,
    /// The variants of a FASTA text, as VCF or BCF; may be repeated
    #[arg(long, value_name = "FILE")]
    pub vcf: Vec<PathBuf>,
    /// The format of the text, when its content should not decide
    #[arg(long, value_parser = one_of(&[("eds", Format::Eds), ("fasta", Format::Fasta), ("msa", Format::Msa), ("gfa", Format::Gfa)]))]
    pub format: Option<Format>,
    /// dna: IUPAC codes in either case; bytes: exact bytes, forward only
    #[arg(long, default_value = "dna", value_parser = one_of(&[("dna", Alphabet::Dna), ("bytes", Alphabet::Bytes)]))]
    pub alphabet: Alphabet,
    /// Use only records whose FILTER is PASS or a dot
    #[arg(long, requires = "vcf")]
    pub pass_only: bool,
    /// Use only alleles with at least this frequency (INFO AF, or else AC/AN)
    #[arg(long, value_name = "FREQUENCY", requires = "vcf")]
    pub min_af: Option<f64>,
    /// Skip and count records whose REF disagrees with the FASTA, instead of failing
    #[arg(long, requires = "vcf")]
    pub skip_ref_mismatches: bool,
    /// The threads that read and search; the output is the same for any number
    #[arg(short, long, value_name = "N", default_value = "1", value_parser = RangedU64ValueParser::<usize>::new().range(1..=edsm::limits::THREADS as u64))]
    pub threads: usize,
}

impl TextArguments {
    pub fn source(&self, bar: &Bar) -> Source {
        let mut source = Source::new(&self.text);
        source.format = self.format;
        source.alphabet = self.alphabet;
        source.vcfs = self.vcf.clone();
        source.pass_only = self.pass_only;
        source.min_af = self.min_af;
        source.skip_ref_mismatches = self.skip_ref_mismatches;
        source.input.threads = self.threads;
        source.input.progress = Some(bar.counters());
        source
    }

    /// Whether somebody is typing the text, which a progress bar would draw over.
    pub fn is_typed(&self) -> bool {
        self.text.as_os_str() == "-" && std::io::stdin().is_terminal()
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.vcf.iter().chain([&self.text])
    }
}

/// A choice among the samples.
#[derive(Args)]
#[command(next_help_heading = "Haplotypes")]
pub struct SampleArguments {
    /// Only the haplotypes of these samples, rows or sources, comma-separated; may be repeated
    #[arg(short, long, value_name = "NAMES", value_delimiter = ',')]
    samples: Vec<String>,
    /// The same from a file: a name on each line, or a table
    #[arg(short = 'S', long, value_name = "FILE")]
    pub samples_file: Option<PathBuf>,
}

impl SampleArguments {
    pub fn names(&self) -> Result<Vec<String>> {
        let read = |path| read_samples(Input::open(path, &InputOptions::default())?);
        let mut names = self.samples_file.as_deref().map_or(Ok(Vec::new()), read)?;
        names.extend(self.samples.iter().map(|name| name.trim().to_owned()));
        Ok(names)
    }
}

/// Parses a word into its value.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).map(|word| {
        choices.iter().find(|choice| choice.0 == word).expect("clap checked the word").1
    })
}
