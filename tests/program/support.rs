use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

pub const EDSM: &str = env!("CARGO_BIN_EXE_edsm");
pub const PAPER_TEXT: &str = "ATGTA{A,T}C{G,T}CG{TA,TATA,}{TATGC,TTTTA}";
pub const SAMPLE: &str = "--vcf tests/data/chr20-sample.vcf.gz tests/data/chr20-sample.fa.gz";

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A folder with the sample data and `edsm` at hand, in which to run shell commands.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::create_dir(folder.path("tests")).unwrap();
        std::os::unix::fs::symlink(project().join("tests/data"), folder.path("tests/data"))
            .unwrap();
        files.iter().for_each(|(name, content)| fs::write(folder.path(name), content).unwrap());
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn names(&self) -> Vec<String> {
        let name = |entry: std::io::Result<fs::DirEntry>| {
            entry.unwrap().file_name().into_string().unwrap()
        };
        let mut names: Vec<_> =
            fs::read_dir(self.0.path()).unwrap().map(name).filter(|name| name != "tests").collect();
        names.sort();
        names
    }

    pub fn command(&self, script: &str) -> Command {
        let programs = Path::new(EDSM).parent().unwrap().display();
        let mut command = Command::new("bash");
        command.args(["-euo", "pipefail", "-c", script]).current_dir(self.0.path());
        command.env("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap()));
        command
    }

    /// The standard output of a script that must succeed.
    pub fn run(&self, script: &str) -> String {
        let Output { status, stdout, stderr } = self.command(script).output().unwrap();
        assert!(status.success(), "{script}: {status}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    /// Checks that a script ends with this status, and a message that has these words.
    pub fn fails(&self, script: &str, wanted: i32, words: &str) {
        let Output { status, stderr, .. } = self.command(script).output().unwrap();
        let message = String::from_utf8_lossy(&stderr);
        assert_eq!(status.code(), Some(wanted), "{script}: {message}");
        assert!(message.contains(words) && !message.contains("panicked"), "{script}: {message}");
    }
}
