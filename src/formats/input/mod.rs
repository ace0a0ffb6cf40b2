//! The content of a file or a pipe, whatever its compression.

mod chunk;
mod decoder;
mod stored;

use std::ops::ControlFlow;
use std::path::Path;
use std::{fmt, sync::Arc};

pub(crate) use chunk::Chunk;
use decoder::Decoder;
pub use stored::Progress;
use stored::Stored;

use crate::{Error, Location, Result, memory::TryGrow, parallel};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// Small enough to stay in a core's cache between inflating and parsing.
const CHUNK_BYTES: usize = 1 << 18;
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
}

/// The content of a file: plain, gzip, BGZF or zstd, as its first bytes tell.
///
/// A leading UTF-8 byte-order mark is dropped. A truncated or corrupt file gives an error,
/// never an early end.
pub struct Input {
    stored: Stored,
    decoder: Decoder,
    threads: usize,
    /// Content that was decoded ahead; all before `start` has been consumed.
    ahead: Vec<u8>,
    start: usize,
    chunk: Chunk,
    had_byte_order_mark: bool,
}

impl Input {
    /// Opens a file or a pipe; `-` is standard input.
    pub fn open(path: &Path, options: &InputOptions) -> Result<Self> {
        Self::new(Stored::open(path, options.progress.clone())?, options.threads)
    }

    /// Reads `bytes` as it would a file called `name`.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self> {
        Self::new(Stored::from_bytes(name.into(), bytes), 1)
    }

    fn new(mut stored: Stored, threads: usize) -> Result<Self> {
        let mut input = Self {
            decoder: Decoder::detect(&mut stored)?,
            stored,
            threads,
            ahead: Vec::new(),
            start: 0,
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
                return Ok(count);
            }
        }
        let ahead = self.buffered()?;
        let count = out.len().min(ahead.len());
        out[..count].copy_from_slice(&ahead[..count]);
        self.consume(count);
        Ok(count)
    }

    /// Some of the next bytes, not consumed; none only at the end.
    pub(crate) fn buffered(&mut self) -> Result<&[u8]> {
        if self.start == self.ahead.len() {
            self.decode_ahead()?;
        }
        Ok(&self.ahead[self.start..])
    }

    /// Passes over bytes that [`Self::peek`] or [`Self::buffered`] has shown.
    pub(crate) fn consume(&mut self, count: usize) {
        self.start += count;
    }

    /// An error in this file's content.
    pub(crate) fn fault(&self, location: Location, cause: impl Into<String>) -> Error {
        Error::bad_input(self.name(), location, cause)
    }

    /// Adds to `ahead`, unless the file has ended.
    fn decode_ahead(&mut self) -> Result<bool> {
        self.ahead.drain(..std::mem::take(&mut self.start));
        let Self { stored, decoder, ahead, chunk, .. } = self;
        let before = ahead.len();
        let is_first = stored.offset() == 0;
        if self.threads > 1 && !is_first && matches!(decoder, Decoder::Members { .. }) {
            let (name, mut left) = (stored.name.clone(), self.threads * CHUNKS_PER_THREAD);
            let fill = |chunk: &mut Chunk| {
                if left == 0 {
                    return Ok(false);
                }
                left -= 1;
                decoder.next_chunk(stored, chunk, CHUNK_BYTES).map(|()| chunk.len() > 0)
            };
            let keep =
                |chunk: &mut Chunk| ahead.try_extend(chunk.content()).map(ControlFlow::Continue);
            let _ = parallel::in_order(self.threads, fill, |chunk| chunk.inflate(&name), keep)?;
        } else {
            decoder.next_chunk(stored, chunk, CHUNK_BYTES)?;
            chunk.inflate(&stored.name)?;
            ahead.try_extend(chunk.content())?;
        }
        Ok(ahead.len() > before)
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Input").field("name", &self.name()).finish_non_exhaustive()
    }
}
