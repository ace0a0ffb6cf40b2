//! The content of a file or a pipe, whatever its compression.

mod chunk;
mod decoder;
mod stored;
mod tapes;
mod windows;

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::{fmt, sync::Arc};

pub(crate) use chunk::Chunk;
use decoder::Decoder;
pub use stored::Progress;
use stored::Stored;
pub(crate) use tapes::Tapes;
pub(crate) use windows::{Window, Windows};

use crate::memory;
use crate::{Error, Location, Result, parallel, text::Bookmark};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// Small enough to stay in a core's cache between inflating and parsing.
const CHUNK_BYTES: usize = if cfg!(fuzzing) { 1 << 8 } else { 1 << 18 };
/// Enough work to pay for starting a thread.
const CHUNKS_PER_THREAD: usize = 8;

/// How files are read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InputOptions {
    /// The threads that may inflate and parse. 0 and 1 both mean the calling thread alone.
    pub threads: usize,
    /// Counters to keep up to date.
    pub progress: Option<Arc<Progress>>,
    /// The names and content of the files that [`Tapes`] has copied.
    copies: Arc<HashMap<PathBuf, (String, tapes::Stretch)>>,
}

/// The content of a file: plain, gzip, BGZF or zstd, as its first bytes tell.
///
/// A leading UTF-8 byte-order mark is dropped. A truncated or corrupt file gives an error,
/// never an early end.
pub struct Input {
    stored: Stored,
    decoder: Decoder,
    threads: usize,
    /// How much is decoded ahead at a time.
    stride: usize,
    /// Content that was decoded ahead; all before `start` has been consumed.
    ahead: Vec<u8>,
    start: usize,
    /// Leads to the first byte not consumed.
    bookmark: Bookmark,
    chunk: Chunk,
    had_byte_order_mark: bool,
}

impl Input {
    /// Opens a file or a pipe; `-` is standard input.
    pub fn open(path: &Path, options: &InputOptions) -> Result<Self> {
        let progress = options.progress.clone();
        let stored = match options.copies.get(path).cloned() {
            Some((name, copy)) => Stored::from_copy(name, copy, progress),
            None => Stored::open(path, progress)?,
        };
        Self::new(stored, options.threads, CHUNK_BYTES)
    }

    /// Reads `bytes` as it would a file called `name`.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self> {
        Self::new(Stored::from_bytes(name.into(), bytes), 1, CHUNK_BYTES)
    }

    fn new(mut stored: Stored, threads: usize, stride: usize) -> Result<Self> {
        let mut input = Self {
            decoder: Decoder::detect(&mut stored)?,
            stored,
            threads,
            stride,
            ahead: Vec::new(),
            start: 0,
            bookmark: Bookmark::default(),
            chunk: Chunk::default(),
            had_byte_order_mark: false,
        };
        if input.peek(BYTE_ORDER_MARK.len())? == BYTE_ORDER_MARK {
            input.consume(BYTE_ORDER_MARK.len());
            input.had_byte_order_mark = true;
        }
        Ok(input)
    }

    /// The path as given, or `stdin`.
    pub fn name(&self) -> &str {
        &self.stored.name
    }

    /// Whether a UTF-8 byte-order mark was dropped from the start.
    pub fn had_byte_order_mark(&self) -> bool {
        self.had_byte_order_mark
    }

    /// The next `count` bytes, or all that are left, without consuming them.
    pub fn peek(&mut self, count: usize) -> Result<&[u8]> {
        while self.ahead.len() - self.start < count && self.decode_ahead()? {}
        let ahead = &self.ahead[self.start..];
        Ok(&ahead[..count.min(ahead.len())])
    }

    /// Reads some bytes into `out`, and says how many: 0 only at the end, or for an empty `out`.
    pub fn read(&mut self, out: &mut [u8]) -> Result<usize> {
        if self.start == self.ahead.len() && !out.is_empty() {
            let count = self.decoder.read_stream(&mut self.stored, out)?;
            if count > 0 {
                self.bookmark.skip += count as u64;
                return Ok(count);
            }
        }
        let ahead = self.buffered()?;
        let count = out.len().min(ahead.len());
        out[..count].copy_from_slice(&ahead[..count]);
        self.consume(count);
        Ok(count)
    }

    /// Some of the next bytes, not consumed; none only at the end. A reader may rework in place
    /// those that it then consumes.
    pub(crate) fn buffered(&mut self) -> Result<&mut [u8]> {
        if self.start == self.ahead.len() {
            self.decode_ahead()?;
        }
        Ok(&mut self.ahead[self.start..])
    }

    /// Passes over bytes that [`Self::peek`] or [`Self::buffered`] has shown.
    pub(crate) fn consume(&mut self, count: usize) {
        self.start += count;
        self.bookmark.skip += count as u64;
    }

    /// Consumes `count` buffered bytes, and appends the first `kept` of them to `out`.
    pub(crate) fn move_to(&mut self, out: &mut Vec<u8>, kept: usize, count: usize) -> Result<()> {
        let start = self.start;
        self.consume(count);
        if out.is_empty() && kept > CHUNK_BYTES && kept > self.ahead.len() / 2 {
            // A chromosome that was read ahead changes hands, so that it is never held twice.
            let rest = memory::copied(&self.ahead[self.start..])?;
            (*out, self.start) = (std::mem::replace(&mut self.ahead, rest), 0);
            out.truncate(start + kept);
            out.drain(..start);
            return Ok(());
        }
        memory::reserve_long(out, kept)?;
        out.extend_from_slice(&self.ahead[start..start + kept]);
        Ok(())
    }

    /// Replaces `line` with the bytes up to and including the next `\n`, or to the end.
    pub(crate) fn read_line(&mut self, line: &mut Vec<u8>) -> Result<()> {
        line.clear();
        loop {
            let ahead = self.buffered()?;
            let end = memchr::memchr(b'\n', ahead);
            let count = end.map_or(ahead.len(), |end| end + 1);
            self.move_to(line, count, count)?;
            if end.is_some() || count == 0 {
                return Ok(());
            }
        }
    }

    pub(crate) fn read_to_end(&mut self) -> Result<Vec<u8>> {
        let mut content = Vec::new();
        while let count @ 1.. = self.buffered()?.len() {
            self.move_to(&mut content, count, count)?;
        }
        Ok(content)
    }

    /// Consumes the next stretch of content, leaving it to another thread to inflate.
    /// Gives false at the end.
    pub(crate) fn next_chunk(&mut self, chunk: &mut Chunk) -> Result<bool> {
        if self.start < self.ahead.len() {
            chunk.clear();
            chunk.start = self.bookmark;
            chunk.set(self.ahead.len() - self.start, |out| self.read(out))?;
            return Ok(true);
        }
        if self.decoder.can_restart() {
            self.bookmark = Bookmark { stored: self.stored.offset(), skip: 0 };
        }
        chunk.start = self.bookmark;
        self.decoder.next_chunk(&mut self.stored, chunk, CHUNK_BYTES)?;
        self.bookmark.skip += chunk.len() as u64;
        Ok(chunk.len() > 0)
    }

    /// The file's path, if it can be opened again and has an index's use: plain or gzip, no pipe.
    pub(crate) fn seekable_path(&self) -> Option<&Path> {
        self.stored.path.as_deref().filter(|_| !matches!(self.decoder, Decoder::Zstd { .. }))
    }

    pub(crate) fn is_stdin(&self) -> bool {
        self.stored.is_stdin()
    }

    pub(crate) fn is_compressed(&self) -> bool {
        !matches!(self.decoder, Decoder::Plain)
    }

    /// Goes to a place in a regular file.
    pub(crate) fn seek(&mut self, to: Bookmark) -> Result<()> {
        self.ahead.clear();
        self.start = 0;
        self.bookmark = Bookmark { skip: 0, ..to };
        if !self.is_compressed() {
            self.bookmark = to;
            return self.stored.seek(to.stored.saturating_add(to.skip));
        }
        self.stored.seek(to.stored)?;
        self.decoder = Decoder::detect(&mut self.stored)?;
        if !self.is_compressed() {
            self.decoder = Decoder::Members { needs_marker: true };
        }
        while self.bookmark.skip < to.skip {
            let count = (self.buffered()?.len() as u64).min(to.skip - self.bookmark.skip);
            if count == 0 {
                return Err(self.stored.fault("the file ends before the place sought in it"));
            }
            self.consume(count as usize);
        }
        Ok(())
    }

    /// An error in this file's content.
    pub(crate) fn fault(&self, location: Location, cause: impl Into<String>) -> Error {
        Error::bad_input(self.name(), location, cause)
    }

    /// Adds to `ahead`, unless the file has ended.
    fn decode_ahead(&mut self) -> Result<bool> {
        let Self { stored, decoder, ahead, start, chunk, .. } = self;
        let before = ahead.len() - *start;
        // A glance at the start, or after a seek, should stay cheap.
        let is_first = self.bookmark.skip + (before as u64) < CHUNK_BYTES as u64;
        if self.threads > 1 && !is_first && matches!(decoder, Decoder::Members { .. }) {
            let (name, mut left) = (stored.name.clone(), self.threads * CHUNKS_PER_THREAD);
            let fill = |chunk: &mut Chunk| {
                if left == 0 {
                    return Ok(false);
                }
                left -= 1;
                decoder.next_chunk(stored, chunk, CHUNK_BYTES).map(|()| chunk.len() > 0)
            };
            let keep = |chunk: &mut Chunk| {
                chunk.move_to(ahead, std::mem::take(start)).map(ControlFlow::Continue)
            };
            let _ = parallel::in_order(self.threads, fill, |chunk| chunk.inflate(&name), keep)?;
        } else {
            decoder.next_chunk(stored, chunk, self.stride)?;
            chunk.inflate(&stored.name)?;
            chunk.move_to(ahead, std::mem::take(start))?;
        }
        Ok(ahead.len() - *start > before)
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Input").field("name", &self.name()).finish_non_exhaustive()
    }
}
