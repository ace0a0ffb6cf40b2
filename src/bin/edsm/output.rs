//! Where results go. A file appears under its name only once it is whole.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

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
        crate::signals::before_termination(delete_drafts).map_err(fail)?;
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
        // A network file system may report a full disk only now, and closing would not tell.
        if let (Some(file), Some(_)) = (&self.file, &self.draft) {
            file.sync_data().map_err(|error| Error::io(&self.name, error))?;
        }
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

/// The lock that it returns keeps new drafts from being made.
fn delete_drafts() -> MutexGuard<'static, Vec<Option<TempPath>>> {
    let mut drafts = drafts();
    drafts.fill_with(|| None);
    drafts
}
