//! The `edsm` program: arguments, progress and exit status around the library.

mod arguments;
mod convert;
mod output;
mod progress;
mod search;
mod signals;
mod stats;

use std::io::{self, Write};
use std::process::ExitCode;

use arguments::{Cli, Command};
use clap::{CommandFactory, Parser};
use edsm::formats::Report;
use edsm::{Error, Result};

const BAD_INPUT: u8 = 1;
const BAD_USAGE: u8 = 2;

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Search(arguments) => search::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Stats(arguments) => stats::run(&arguments),
        Command::Manual => print(manual),
        Command::Completions { shell } => print(|out| {
            clap_complete::generate(shell, &mut Cli::command(), "edsm", out);
            Ok(())
        }),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Error::Io { source, .. }) if source.kind() == io::ErrorKind::BrokenPipe => {
            ExitCode::SUCCESS
        }
        Err(error) => {
            say("error", &error);
            let is_usage = matches!(error, Error::InvalidOption(_));
            ExitCode::from(if is_usage { BAD_USAGE } else { BAD_INPUT })
        }
    }
}

/// Unlike `eprintln!`, this survives a closed standard error.
fn say(kind: &str, message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "edsm: {kind}: {message}");
}

fn show_report(report: &Report) {
    report.notes().iter().for_each(|note| say("note", note));
    report.warnings().iter().for_each(|warning| say("warning", warning));
}

fn print(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<()> {
    let mut text = Vec::new();
    write(&mut text)
        .and_then(|()| io::stdout().write_all(&text))
        .map_err(|e| Error::io("stdout", e))
}

/// One page for the program and all its commands.
fn manual(out: &mut Vec<u8>) -> io::Result<()> {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let page = clap_mangen::Man::new(program.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    for command in program.get_subcommands() {
        let (page, mut sections) = (clap_mangen::Man::new(command.clone()), Vec::new());
        page.render_synopsis_section(&mut sections)?;
        page.render_description_section(&mut sections)?;
        page.render_options_section(&mut sections)?;
        writeln!(out, ".SH \"EDSM {}\"", command.get_name().to_uppercase())?;
        out.write_all(String::from_utf8_lossy(&sections).replace(".SH ", ".SS ").as_bytes())?;
    }
    page.render_version_section(out)
}
