//! A file's bytes as they are stored, before any decompression.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::tapes::Stretch;
use crate::memory::TryGrow;
use crate::{Error, Location, Result};

/// Holds the largest BGZF block.
const BUFFER_BYTES: usize = 1 << 17;

/// How far reading has come, over all the files that share it.
#[derive(Debug, Default)]
pub struct Progress {
    read: AtomicU64,
    total: AtomicU64,
}

impl Progress {
    /// The stored bytes read so far.
    pub fn read(&self) -> u64 {
        self.read.load(Relaxed)
    }

    /// The size of the files opened so far. A pipe adds nothing.
    pub fn total(&self) -> u64 {
        self.total.load(Relaxed)
    }
}

enum Source {
    File(File),
    Stdin,
    Copy(Stretch),
    Memory(Cursor<Vec<u8>>),
}

pub(super) struct Stored {
    pub(super) name: String,
    /// Known for regular files only.
    pub(super) path: Option<PathBuf>,
    source: Source,
    progress: Option<Arc<Progress>>,
    /// Empty until it is first needed.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Where `buffer[start]` lies in the file.
    offset: u64,
}

impl Stored {
    pub(super) fn open(path: &Path, progress: Option<Arc<Progress>>) -> Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::new("stdin".into(), Source::Stdin, None, progress));
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Error::io(&name, error))?;
        let size = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        if let (Some(progress), Some(size)) = (&progress, size) {
            progress.total.fetch_add(size, Relaxed);
        }
        Ok(Self::new(name, Source::File(file), size.map(|_| path.into()), progress))
    }

    pub(super) fn from_copy(name: String, copy: Stretch, progress: Option<Arc<Progress>>) -> Self {
        if let Some(progress) = &progress {
            progress.total.fetch_add(copy.len(), Relaxed);
        }
        Self::new(name, Source::Copy(copy), None, progress)
    }

    pub(super) fn from_bytes(name: String, bytes: Vec<u8>) -> Self {
        Self::new(name, Source::Memory(Cursor::new(bytes)), None, None)
    }

    fn new(
        name: String,
        source: Source,
        path: Option<PathBuf>,
        progress: Option<Arc<Progress>>,
    ) -> Self {
        let buffer = Vec::new();
        Self { name, path, source, progress, buffer, start: 0, end: 0, offset: 0 }
    }

    pub(super) fn is_stdin(&self) -> bool {
        matches!(self.source, Source::Stdin)
    }

    pub(super) fn offset(&self) -> u64 {
        self.offset
    }

    /// The next bytes: at least `count` of them, unless the file ends first.
    pub(super) fn peek(&mut self, count: usize) -> Result<&[u8]> {
        if self.end - self.start < count {
            self.buffer.try_resize(BUFFER_BYTES, 0)?;
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            let mut buffer = std::mem::take(&mut self.buffer);
            let mut read = Ok(1);
            while self.end < count && matches!(read, Ok(1..)) {
                read = self.read_source(&mut buffer[self.end..]);
                self.end += read.as_ref().unwrap_or(&0);
            }
            self.buffer = buffer;
            read?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    pub(super) fn consume(&mut self, count: usize) {
        self.start += count;
        self.offset += count as u64;
    }

    pub(super) fn read(&mut self, out: &mut [u8]) -> Result<usize> {
        if self.start == self.end {
            let count = self.read_source(out)?;
            self.offset += count as u64;
            return Ok(count);
        }
        let count = out.len().min(self.end - self.start);
        out[..count].copy_from_slice(&self.buffer[self.start..][..count]);
        self.consume(count);
        Ok(count)
    }

    pub(super) fn seek(&mut self, offset: u64) -> Result<()> {
        (self.start, self.end, self.offset) = (0, 0, offset);
        let sought = match &mut self.source {
            Source::File(file) => file.seek(SeekFrom::Start(offset)).map(drop),
            Source::Memory(bytes) => bytes.seek(SeekFrom::Start(offset)).map(drop),
            Source::Copy(copy) => {
                copy.offset = offset;
                Ok(())
            }
            Source::Stdin => Err(io::ErrorKind::NotSeekable.into()),
        };
        sought.map_err(|error| Error::io(&self.name, error))
    }

    /// An error at the next byte.
    pub(super) fn fault(&self, cause: impl Into<String>) -> Error {
        Error::bad_input(&self.name, Location::Byte(self.offset), cause)
    }

    fn read_source(&mut self, out: &mut [u8]) -> Result<usize> {
        let count = loop {
            let read = match &mut self.source {
                Source::File(file) => file.read(out),
                Source::Stdin => io::stdin().read(out),
                Source::Copy(copy) => copy.read(out),
                Source::Memory(bytes) => bytes.read(out),
            };
            match read {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                read => break read.map_err(|error| Error::io(&self.name, error))?,
            }
        };
        if let Some(progress) = &self.progress {
            progress.read.fetch_add(count as u64, Relaxed);
        }
        Ok(count)
    }
}
