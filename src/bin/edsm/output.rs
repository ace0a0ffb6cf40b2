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
        let stdout = Self { name: "stdout".into(), file: None, draft: None };
        let Some(path) = path.filter(|&path| path != Path::new("-")) else { return Ok(stdout) };
        let name = path.display().to_string();
        let fail = |error| Error::io(&name, error);
        let (target, existing) = (resolve(path), fs::metadata(path).ok());
        // Renaming over a device or a named pipe would replace it.
        let is_special = existing.as_ref().is_some_and(|existing| !existing.is_file());
        let is_target = |input: &PathBuf| {
            let input = if input == Path::new("-") { Path::new("/dev/stdin") } else { input };
            fs::canonicalize(input).is_ok_and(|input| input == target)
        };
        if !is_special && inputs.into_iter().any(is_target) {
            return Err(Error::InvalidOption(format!("{name} is both an input and the output")));
        }
        // A file that the shell has opened may have other content, before ours or after it.
        if ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].map(Path::new).contains(&path) {
            return Ok(stdout);
        } else if is_special
            || ["/dev/stderr", "/dev/fd", "/proc"].iter().any(|it| path.starts_with(it))
        {
            let file = File::options().append(true).open(path).map_err(fail)?;
            return Ok(Self { name, file: Some(file), draft: None });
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

/// Follows links, also to a file that is not there yet.
fn resolve(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let last = || std::iter::successors(Some(path.into()), follow).take(MOST_LINKS).last();
    fs::canonicalize(path).ok().or_else(last).unwrap_or_default()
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
