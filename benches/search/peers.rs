//! Other programs, where they are installed, and the two C programs of the benchmark.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::inputs::work_file;
use crate::measure::{self, Cost};

pub fn on_path(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|folder| folder.join(program).is_file())
}

pub struct Sopang {
    /// The segments of each pattern.
    pub hits: Vec<Vec<usize>>,
    pub whole: Cost,
    /// By its own clock: the median over the patterns, at best.
    pub search_seconds: f64,
}

pub fn sopang(eds: &Path, patterns: &Path) -> Option<Sopang> {
    if !on_path("sopang") {
        return None;
    }
    let printed = measure::output(&[&"sopang", &"-D", &eds, &patterns]);
    let segments = |block: &str| {
        let (count, rest) = block.split_once('\n').unwrap();
        let numbers = rest.split_whitespace().take(count.trim().parse().unwrap());
        numbers.map(|number| number.parse().unwrap()).collect()
    };
    let hits = printed.split("#results = ").skip(1).map(segments).collect();
    let timings = work_file("sopang-timings");
    fs::write(&timings, "").unwrap();
    let whole = measure::process(&[&"sopang", &"-d", &"-o", &timings, &eds, &patterns]);
    let seconds = |line: &str| line.split(' ').nth_back(1).unwrap().parse().unwrap();
    let search_seconds =
        fs::read_to_string(timings).unwrap().lines().map(seconds).fold(f64::INFINITY, f64::min);
    Some(Sopang { hits, whole, search_seconds })
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn compile(source: &str, flags: &[String]) -> PathBuf {
    let program = work_file(&source.replace(['/', '.'], "-"));
    let mut command = Command::new("cc");
    command
        .args(["-O2", "-Wall", "-Wextra", "-Werror", "-o"])
        .arg(&program)
        .arg(in_project(source));
    assert!(command.args(flags).status().unwrap().success(), "{command:?}");
    program
}

/// The program that times `edsm_feed_segment`, linked to the shared library of this build.
pub fn feed_program() -> PathBuf {
    let this = std::env::current_exe().unwrap();
    // By its path, as cargo puts the library of another build first on the search path.
    let library = this.with_file_name(format!("{DLL_PREFIX}edsm{DLL_SUFFIX}"));
    let flags = [format!("-I{}", in_project("include").display()), library.display().to_string()];
    compile("benches/feed/feed.c", &flags)
}

/// The program that counts hits with Hyperscan, if pkg-config knows that library.
pub fn hyperscan_program() -> Option<PathBuf> {
    let found = Command::new("pkg-config").args(["--cflags", "--libs", "libhs"]).output().ok()?;
    let flags: Vec<String> =
        String::from_utf8(found.stdout).ok()?.split_whitespace().map(String::from).collect();
    found.status.success().then(|| compile("benches/search/hyperscan.c", &flags))
}
