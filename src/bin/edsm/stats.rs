//! `edsm stats`.

use std::io::Write;

use edsm::{Error, Result};

use crate::convert::SegmentArguments;

pub fn run(arguments: &SegmentArguments) -> Result<()> {
    let (source, mut output, mut bar) = arguments.prepare()?;
    let (mut measures, report) = source.open()?.measure(arguments.max_combinations)?;
    bar.stop();
    measures.extend(report.warnings().iter().map(|warning| (warning.kind.name(), warning.count)));
    let rows: String = measures.iter().map(|(name, count)| format!("{name}\t{count}\n")).collect();
    write!(output, "#measure\tvalue\n{rows}").map_err(|error| Error::io(output.name(), error))?;
    crate::show_report(&report);
    output.finish()
}
