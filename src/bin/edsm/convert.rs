//! `edsm convert`.

use std::path::PathBuf;

use clap::Args;
use edsm::formats::DEFAULT_COMBINATIONS;
use edsm::run::Source;
use edsm::{Error, Result, text::Region};

use crate::arguments::{SampleArguments, TextArguments};
use crate::output::Output;
use crate::progress::Bar;

/// A text to see as segments, and where the result goes. `edsm stats` takes the same.
#[derive(Args)]
pub struct SegmentArguments {
    #[command(flatten)]
    text: TextArguments,
    /// Take only this stretch of a reference, widened to whole variants: 1-based and inclusive
    #[arg(short, long, value_name = "NAME:FROM-TO", help_heading = "Text")]
    region: Option<Region>,
    /// The combinations that a cluster of overlapping variants may have before it loses some
    #[arg(long, value_name = "N", default_value_t = DEFAULT_COMBINATIONS, help_heading = "Output")]
    pub max_combinations: usize,
    /// Write here instead of to standard output; a failed run leaves no file
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Show no progress bar
    #[arg(long, help_heading = "Output")]
    no_progress: bool,
}

#[derive(Args)]
pub struct ConvertArguments {
    #[command(flatten)]
    segments: SegmentArguments,
    /// Write only what some haplotype has, and SOPanG's sources file, which says who has what
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with = "max_combinations",
        help_heading = "Haplotypes"
    )]
    sources: Option<PathBuf>,
    #[command(flatten)]
    samples: SampleArguments,
}

impl SegmentArguments {
    pub fn prepare(&self) -> Result<(Source, Output, Bar)> {
        let output = Output::open(self.output.as_deref(), self.text.files())?;
        let bar = Bar::start(!self.no_progress && !self.text.is_typed());
        let mut source = self.text.source(&bar);
        source.region = self.region.clone();
        Ok((source, output, bar))
    }
}

pub fn run(arguments: &ConvertArguments) -> Result<()> {
    let ConvertArguments { segments, sources, samples } = arguments;
    let (mut source, mut output, mut bar) = segments.prepare()?;
    (source.haplotypes, source.samples) = (sources.is_some(), samples.names()?);
    if !source.haplotypes && !source.samples.is_empty() {
        return Err(Error::InvalidOption("a choice of samples needs --sources".into()));
    }
    let inputs = segments.text.files().chain(&samples.samples_file);
    let mut sources =
        sources.as_deref().map(|path| Output::open(Some(path), inputs)).transpose()?;
    let text = source.open()?;
    if output.is_terminal() {
        bar.stop();
    }
    let name = output.name().to_owned();
    let report = match sources.as_mut().map(|sources| (sources.name().to_owned(), sources)) {
        Some((other, _)) if other == name => {
            return Err(Error::InvalidOption(format!(
                "the text and its sources cannot both go to {name}"
            )));
        }
        Some((other, sources)) => {
            text.write_eds_with_sources((&mut output, &name), (sources, &other))?
        }
        None => text.write_eds(&mut output, &name, segments.max_combinations)?,
    };
    bar.stop();
    crate::show_report(&report);
    sources.map_or(Ok(()), Output::finish)?;
    output.finish()
}
