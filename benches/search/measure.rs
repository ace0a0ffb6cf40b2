//! Clocks, and the lines of the report.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::inputs::work_file;

const GNU_TIME: &str = "/usr/bin/time";

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// Peak resident memory of a process, where GNU time is there to tell.
    pub megabytes: Option<f64>,
}

impl From<f64> for Cost {
    fn from(seconds: f64) -> Self {
        Self { seconds, megabytes: None }
    }
}

/// The best time of as many runs as fit a second or so, and of at least two.
pub fn best(mut work: impl FnMut()) -> f64 {
    let (begun, mut times) = (Instant::now(), Vec::new());
    while times.len() < 2 || (times.len() < 25 && begun.elapsed().as_secs_f64() < 1.5) {
        let start = Instant::now();
        work();
        times.push(start.elapsed().as_secs_f64());
    }
    times.into_iter().fold(f64::INFINITY, f64::min)
}

pub type Arguments<'a> = [&'a dyn AsRef<OsStr>];

/// What a program prints. It must succeed.
pub fn output(arguments: &Arguments<'_>) -> String {
    let path = work_file("stdout");
    run(arguments, File::create(&path).unwrap().into());
    fs::read_to_string(path).unwrap()
}

fn run(arguments: &Arguments<'_>, stdout: Stdio) {
    let mut command = Command::new(arguments[0]);
    let done = command.args(&arguments[1..]).stdout(stdout).output().unwrap();
    assert!(done.status.success(), "{command:?}: {}", String::from_utf8_lossy(&done.stderr));
}

/// The cost of a whole process, with its output discarded.
pub fn process(arguments: &Arguments<'_>) -> Cost {
    let megabytes = Path::new(GNU_TIME).exists().then(|| {
        let path = work_file("memory");
        run(
            &[&[&GNU_TIME as &dyn AsRef<OsStr>, &"-f%M", &"-o", &path], arguments].concat(),
            Stdio::null(),
        );
        fs::read_to_string(path).unwrap().trim().parse::<f64>().unwrap() * 1024.0 / 1e6
    });
    Cost { seconds: best(|| run(arguments, Stdio::null())), megabytes }
}

/// The arguments of `edsm search`.
pub fn search<'a>(arguments: &Arguments<'a>) -> Vec<&'a dyn AsRef<OsStr>> {
    [&[&env!("CARGO_BIN_EXE_edsm") as &dyn AsRef<OsStr>, &"search"], arguments].concat()
}

/// The fields of each row, without the header.
pub fn rows(output: &str) -> impl Iterator<Item = Vec<&str>> {
    output.lines().filter(|line| !line.starts_with('#')).map(|line| line.split('\t').collect())
}

/// Prints a contender, with its time as a multiple of ours.
pub fn show(name: &str, cost: impl Into<Cost>, ours: impl Into<Cost>) {
    let (Cost { seconds, megabytes }, ours) = (cost.into(), ours.into());
    let memory = megabytes.map_or(String::new(), |megabytes| format!("{megabytes:.0} MB"));
    println!("  {name:44}{:>11.1} ms{memory:>9}{:>10.2}x", 1e3 * seconds, seconds / ours.seconds);
}
