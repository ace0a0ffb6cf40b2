//! `edsm search`.

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::{ArgGroup, Args, ColorChoice};
use edsm::formats::{HitWriter, Input, InputOptions, Style, read_patterns};
use edsm::pattern::{Pattern, PatternOptions, PatternSet};
use edsm::search::Searcher;
use edsm::text::Region;
use edsm::{Engine, Error, Result, VectorLevel};

use crate::arguments::{SampleArguments, TextArguments, one_of};
use crate::output::Output;
use crate::progress::Bar;

const ENGINES: &[(&str, Engine)] = &[
    ("auto", Engine::Auto),
    ("bit-parallel", Engine::BitParallel),
    ("occurrences", Engine::Occurrences),
    ("matrix", Engine::Matrix),
];

#[derive(Args)]
#[command(group = ArgGroup::new("patterns").required(true).multiple(true))]
#[command(after_help = "Example:\n  edsm search -p GGATTT -k 1 --vcf calls.vcf.gz ref.fa")]
#[command(next_help_heading = "Patterns")]
pub struct SearchArguments {
    /// A pattern, named by its own letters; may be repeated
    #[arg(short, long, group = "patterns")]
    pattern: Vec<OsString>,
    /// Patterns, one a line, as FASTA, or as a table of names and sequences; may be repeated
    #[arg(short = 'f', long, value_name = "FILE", group = "patterns")]
    pattern_file: Vec<PathBuf>,
    /// Skip the reverse complement
    #[arg(long)]
    forward: bool,
    /// Allow up to N substitutions
    #[arg(short = 'k', long, value_name = "N", default_value = "0")]
    mismatches: usize,
    /// Allow no mismatch in a pattern's first N letters, its 5' end
    #[arg(long, value_name = "N", default_value = "0")]
    exact_first: usize,
    /// Allow no mismatch in a pattern's last N letters: a primer's 3' end, a guide's PAM
    #[arg(long, value_name = "N", default_value = "0")]
    exact_last: usize,
    /// How active prefixes are extended; the rows are the same with each
    #[arg(long, default_value = "auto", value_parser = one_of(ENGINES))]
    engine: Engine,

    #[command(flatten)]
    text: TextArguments,
    /// Keep the rows whose end lies here: 1-based and inclusive, or a whole contig by NAME
    #[arg(short, long, value_name = "NAME:FROM-TO", help_heading = "Text")]
    region: Option<Region>,
    /// Keep only what a haplotype really spells, and name its carriers; the options below imply it
    #[arg(long, help_heading = "Haplotypes")]
    haplotypes: bool,
    /// SOPanG's sources file, which holds the haplotypes of an ED text
    #[arg(long, value_name = "FILE", help_heading = "Haplotypes")]
    sources: Option<PathBuf>,
    #[command(flatten)]
    samples: SampleArguments,

    /// Write to this file, which appears only if the search succeeds
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// List each pattern with its number of rows, in place of the rows
    #[arg(short, long, help_heading = "Output")]
    count: bool,
    /// Show each hit for people: the pattern over the text, with the variants marked
    #[arg(long, conflicts_with = "count", help_heading = "Output")]
    pretty: bool,
    /// When to colour --pretty
    #[arg(long, value_name = "WHEN", default_value = "auto", help_heading = "Output")]
    color: ColorChoice,
    /// Show no progress bar
    #[arg(long, help_heading = "Output")]
    no_progress: bool,
}

pub fn run(arguments: &SearchArguments) -> Result<()> {
    let lists = || arguments.sources.iter().chain(&arguments.samples.samples_file);
    let inputs = || arguments.text.files().chain(&arguments.pattern_file).chain(lists());
    if inputs().filter(|path| path.as_os_str() == "-").count() > 1 {
        return Err(Error::InvalidOption("only one file can be standard input".into()));
    }
    let mut output = Output::open(arguments.output.as_deref(), inputs())?;
    let searcher = arguments.searcher()?;
    if searcher.engine() != arguments.engine {
        crate::say(
            "note",
            "only bit-parallel knows mismatches and IUPAC codes, so it runs instead",
        );
    }
    let mut bar = Bar::start(!arguments.no_progress && !arguments.text.is_typed());
    let mut source = arguments.text.source(&bar);
    source.region = arguments.region.clone();
    source.sources = arguments.sources.clone();
    source.samples = arguments.samples.names()?;
    source.haplotypes =
        arguments.haplotypes || source.sources.is_some() || !source.samples.is_empty();
    let text = source.open()?;

    let (name, on_screen) = (output.name().to_owned(), output.is_terminal());
    let style = arguments.style(on_screen);
    let mut writer =
        HitWriter::new(&mut output, searcher.set(), style, text.format(), source.haplotypes);
    let mut written = Ok(());
    let report = text.search(&searcher, |hit| {
        written = if on_screen && style != Style::Counts {
            bar.stop();
            writer.write(hit).and_then(|()| writer.flush())
        } else {
            writer.write(hit)
        };
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    bar.stop();
    written.and_then(|()| writer.finish()).map_err(|error| Error::io(&name, error))?;
    crate::show_report(&report);
    output.finish()
}

impl SearchArguments {
    fn searcher(&self) -> Result<Searcher> {
        let typed = self.pattern.iter().map(|letters| Pattern::unnamed(letters.as_encoded_bytes()));
        let mut patterns: Vec<Pattern> = typed.collect();
        for path in &self.pattern_file {
            let mut read =
                read_patterns(Input::open(path, &InputOptions::default())?, self.text.alphabet)?;
            patterns.try_reserve(read.len())?;
            patterns.append(&mut read);
        }
        let mut options = PatternOptions::default();
        options.alphabet = self.text.alphabet;
        options.forward_only = self.forward;
        options.mismatches = self.mismatches;
        options.exact_first = self.exact_first;
        options.exact_last = self.exact_last;
        Searcher::with_engine(
            PatternSet::new(patterns, options)?,
            self.engine,
            VectorLevel::default(),
        )
    }

    fn style(&self, on_screen: bool) -> Style {
        let colour = match self.color {
            ColorChoice::Auto => {
                on_screen && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty())
            }
            choice => choice == ColorChoice::Always,
        };
        match (self.count, self.pretty) {
            (true, _) => Style::Counts,
            (_, true) => Style::Pretty { colour },
            _ => Style::Rows,
        }
    }
}
