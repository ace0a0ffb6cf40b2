//! Files whose records are read again, a few at a time, long after their first reading.
//!
//! Plain and BGZF files are opened again. Pipes, plain gzip and zstd cannot be entered in the
//! middle, so they are copied to a temporary file as BGZF, and the copy stands in for them.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::{ControlFlow, Range};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fs, fs::File, time::SystemTime};

use libdeflater::{CompressionLvl, Compressor};

use super::{CHUNK_BYTES, Chunk, Input, InputOptions, Stored, decoder};
use crate::memory::{self, TryGrow};
use crate::{Error, Location, Result, parallel};

/// A BGZF header, up to the block's size.
const BLOCK_HEADER: &[u8] = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0";
/// Even if it does not shrink, this much fits a block.
const BLOCK_CONTENT: usize = 0xff00;
/// More than a compressor takes. It panics if it cannot have it.
const COMPRESSOR_BYTES: usize = 1 << 19;

#[derive(Default)]
pub(crate) struct Tapes {
    tapes: Vec<(String, Tape)>,
    /// One file for all the copies, as there may be thousands.
    temporary: Option<Arc<Mutex<File>>>,
}

enum Tape {
    Original(PathBuf, Stamp),
    Copy(Stretch),
}

type Stamp = (u64, Option<SystemTime>);

/// A part of a shared file, and how far it has been read.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    file: Arc<Mutex<File>>,
    range: Range<u64>,
    pub(super) offset: u64,
}

impl Stretch {
    pub(super) fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    pub(super) fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.range.start + self.offset))?;
        let count = (&*file).take(self.len().saturating_sub(self.offset)).read(out)?;
        self.offset += count as u64;
        Ok(count)
    }
}

impl Tapes {
    /// Adds a file. From now on, opening `path` with `options` reads what the tape holds.
    pub(crate) fn add(&mut self, path: &Path, options: &mut InputOptions) -> Result<()> {
        let mut stored = Stored::open(path, None)?;
        let is_blocked = decoder::block_size(&mut stored)?.is_some();
        let input = Input::new(stored, options.threads, CHUNK_BYTES)?;
        let name = input.name().to_owned();
        let original = input.seekable_path().filter(|_| is_blocked || !input.is_compressed());
        let tape = match original.and_then(|path| path.canonicalize().ok()) {
            Some(path) => {
                let stamp = stamp(&path, &name)?;
                Tape::Original(path, stamp)
            }
            None => {
                let copy = self.copy(input)?;
                Arc::make_mut(&mut options.copies)
                    .insert(path.into(), (name.clone(), copy.clone()));
                Tape::Copy(copy)
            }
        };
        self.tapes.try_push((name, tape))
    }

    /// The file with this number, from its start.
    pub(crate) fn open(&self, file: usize) -> Result<Input> {
        let (name, tape) = &self.tapes[file];
        let mut stored = match tape {
            Tape::Copy(copy) => Stored::from_copy(name.clone(), copy.clone(), None),
            Tape::Original(path, known) if stamp(path, name)? == *known => {
                Stored::open(path, None)?
            }
            Tape::Original(..) => return Err(self.changed(file)),
        };
        stored.name.clone_from(name);
        // A block at a time, as only a record or two may be wanted.
        Input::new(stored, 1, CHUNK_BYTES.min(BLOCK_CONTENT))
    }

    pub(super) fn changed(&self, file: usize) -> Error {
        let cause = "the file has changed since it was first read";
        Error::bad_input(&self.tapes[file].0, Location::File, cause)
    }

    fn copy(&mut self, mut input: Input) -> Result<Stretch> {
        let fault = |error| {
            Error::io(&format!("a temporary copy in {}", std::env::temp_dir().display()), error)
        };
        let shared = match &mut self.temporary {
            Some(file) => file,
            none => none.insert(Arc::new(tempfile::tempfile().map_err(fault)?.into())),
        };
        let mut file = shared.lock().unwrap_or_else(PoisonError::into_inner);
        let (name, start) = (input.name().to_owned(), file.seek(SeekFrom::End(0)).map_err(fault)?);
        let _ = parallel::in_order(
            input.threads,
            |(chunk, _): &mut (Chunk, Vec<u8>)| input.next_chunk(chunk),
            |(chunk, blocks)| {
                chunk.inflate(&name)?;
                deflate(chunk.content().chunks(BLOCK_CONTENT), blocks)
            },
            |(_, blocks)| file.write_all(blocks).map(ControlFlow::Continue).map_err(fault),
        )?;
        let mut end_marker = Vec::new();
        deflate([&[][..]].into_iter(), &mut end_marker)?;
        let end = file.write_all(&end_marker).and_then(|()| file.stream_position());
        Ok(Stretch { file: Arc::clone(shared), range: start..end.map_err(fault)?, offset: 0 })
    }
}

fn stamp(path: &Path, name: &str) -> Result<Stamp> {
    let about = fs::metadata(path).map_err(|error| Error::io(name, error))?;
    Ok((about.len(), about.modified().ok()))
}

/// Replaces `blocks` with one BGZF block for each part.
fn deflate<'a>(parts: impl Iterator<Item = &'a [u8]>, blocks: &mut Vec<u8>) -> Result<()> {
    memory::headroom(COMPRESSOR_BYTES)?;
    let mut compressor = Compressor::new(CompressionLvl::new(1).expect("a valid level"));
    blocks.clear();
    for part in parts {
        let (start, data) = (blocks.len(), blocks.len() + BLOCK_HEADER.len() + 2);
        blocks.try_extend(BLOCK_HEADER)?;
        blocks.try_resize(data + compressor.deflate_compress_bound(part.len()), 0)?;
        let length = compressor.deflate_compress(part, &mut blocks[data..]).expect("it has room");
        blocks.truncate(data + length);
        blocks.try_extend(&libdeflater::crc32(part).to_le_bytes())?;
        blocks.try_extend(&(part.len() as u32).to_le_bytes())?;
        let size = (blocks.len() - start - 1) as u16;
        blocks[data - 2..data].copy_from_slice(&size.to_le_bytes());
    }
    Ok(())
}
