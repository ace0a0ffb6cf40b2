//! Where results go. A file appears under its name only once it is whole.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use edsm::{Error, Result};
use tempfile::TempPath;

/// The unfinished files, which are deleted when taken out of here and dropped.
static DRAFTS: Mutex<Vec<Option<TempPath>>> = Mutex::new(Vec::new());

pub struct Output {
    name: String,
    /// None for standard output.
    file: Option<File>,
    /// The draft's place in [`DRAFTS`], and the name that it is to get.
    draft: Option<(usize, PathBuf)>,
}

impl Output {
    /// Standard output for no path or `-`. It is an error to write over one of `inputs`.
    pub fn open<'a>(
        path: Option<&Path>,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self { name: "stdout".into(), file: None, draft: None });
        };
        let name = path.display().to_string();
        let fail = |error| Error::io(&name, error);
        let existing = fs::metadata(path).ok();
        // Renaming over a device or a named pipe would replace it.
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            let file = File::create(path).map_err(fail)?;
            return Ok(Self { name, file: Some(file), draft: None });
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if inputs.into_iter().any(|input| fs::canonicalize(input).is_ok_and(|it| it == target)) {
            return Err(Error::InvalidOption(format!("{name} is both an input and the output")));
        }
        clean_up_on_signals().map_err(fail)?;
        let mut drafts = drafts();
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let (file, draft) = tempfile::Builder::new()
            .prefix(".edsm-")
            .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))
            .map_err(fail)?
            .into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions()).map_err(fail)?;
        }
        drafts.push(Some(draft));
        Ok(Self { name, file: Some(file), draft: Some((drafts.len() - 1, target)) })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_terminal(&self) -> bool {
        self.file.as_ref().map_or_else(|| io::stdout().is_terminal(), File::is_terminal)
    }

    /// Gives the file its name.
    pub fn finish(mut self) -> Result<()> {
        self.flush().map_err(|error| Error::io(&self.name, error))?;
        if let Some((index, target)) = &self.draft
            && let Some(draft) = drafts()[*index].take()
        {
            draft.persist(target).map_err(|failure| Error::io(&self.name, failure.error))?;
        }
        Ok(())
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        if let Some((index, _)) = self.draft {
            drafts()[index] = None;
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.as_mut().map_or_else(|| io::stdout().write(bytes), |file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.as_mut().map_or_else(|| io::stdout().flush(), File::flush)
    }
}

fn drafts() -> MutexGuard<'static, Vec<Option<TempPath>>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
fn clean_up_on_signals() -> io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
    static WATCHING: OnceLock<()> = OnceLock::new();
    if WATCHING.set(()).is_err() {
        return Ok(());
    }
    // SIGHUP is left alone, so that `nohup` keeps working.
    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ])?;
    let watcher = std::thread::Builder::new().stack_size(1 << 16).spawn(move || {
        // Once caught, a file-size limit shows as a failed write, like a full disk.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let mut drafts = drafts();
            drafts.fill_with(|| None);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    let cause = "out of memory or of threads, for the one that cleans up after a signal";
    watcher.map(drop).map_err(|error| io::Error::new(error.kind(), cause))
}

#[cfg(not(unix))]
fn clean_up_on_signals() -> io::Result<()> {
    Ok(())
}
