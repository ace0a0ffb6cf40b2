//! `edsm convert`.

use std::path::PathBuf;

use clap::Args;
use edsm::formats::DEFAULT_COMBINATIONS;
use edsm::run::OpenText;
use edsm::{Result, text::Region};

use crate::arguments::TextArguments;
use crate::output::Output;
use crate::progress::Bar;

/// A text to see as segments, and where the result goes. `edsm stats` takes the same.
#[derive(Args)]
pub struct SegmentArguments {
    #[command(flatten)]
    text: TextArguments,
    /// Take only this stretch of a reference, widened to whole variants: 1-based and inclusive
    #[arg(long, value_name = "NAME:FROM-TO", help_heading = "Text")]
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

impl SegmentArguments {
    pub fn open(&self) -> Result<(OpenText, Output, Bar)> {
        let output = Output::open(self.output.as_deref(), self.text.files())?;
        let bar = Bar::start(!self.no_progress);
        let mut source = self.text.source(&bar);
        source.region = self.region.clone();
        Ok((source.open()?, output, bar))
    }
}

pub fn run(arguments: &SegmentArguments) -> Result<()> {
    let (text, mut output, mut bar) = arguments.open()?;
    if output.is_terminal() {
        bar.stop();
    }
    let name = output.name().to_owned();
    let report = text.write_eds(&mut output, &name, arguments.max_combinations)?;
    bar.stop();
    crate::show_report(&report);
    output.finish()
}
