//! Tells a file's compression from its first bytes, and undoes it.

use flate2::{Decompress, FlushDecompress, Status};
use zstd::stream::raw::{self, DParameter, Operation};

use super::chunk::{BLOCK_BYTES, Chunk};
use super::stored::Stored;
use crate::{Error, Location, Result, memory};

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
/// A gzip header up to and including the length of its extra field.
const GZIP_FIXED_BYTES: usize = 12;
/// More than a decoder of any kind takes at first. They panic if they cannot have it.
pub(super) const STATE_BYTES: usize = 1 << 18;

pub(super) enum Decoder {
    Plain,
    /// Between gzip members, each of which may be a BGZF block. BGZF ends with an empty block,
    /// so a file that ends while `needs_marker` was cut.
    Members {
        needs_marker: bool,
    },
    /// Within a gzip member that is no BGZF block.
    Member(Box<Decompress>),
    Zstd {
        frames: raw::Decoder<'static>,
        within_frame: bool,
    },
}

impl Decoder {
    pub(super) fn detect(stored: &mut Stored) -> Result<Self> {
        let (tool, compression) = match stored.peek(10)? {
            [0x1f, 0x8b, ..] => return Ok(Self::Members { needs_marker: false }),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                memory::headroom(STATE_BYTES)?;
                return Self::zstd().map_err(|error| Error::io(&stored.name, error));
            }
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => ("xz -dc", "xz"),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', b'&', b'S', b'Y', ..] => {
                ("bzip2 -dc", "bzip2")
            }
            [b'P', b'K', 3, 4, ..] => {
                let cause = "this is a zip archive or a spreadsheet; unpack it, or save it as text";
                return Err(Error::bad_input(&stored.name, Location::File, cause));
            }
            _ => return Ok(Self::Plain),
        };
        let cause = format!(
            "{compression} compression is not supported; use gzip, BGZF or zstd, \
             or pipe the file through `{tool}`"
        );
        Err(Error::bad_input(&stored.name, Location::File, cause))
    }

    fn zstd() -> std::io::Result<Self> {
        let mut frames = raw::Decoder::new()?;
        // Genomes are often packed with `zstd --long=31`.
        frames.set_parameter(DParameter::WindowLogMax(if usize::BITS > 32 { 31 } else { 30 }))?;
        Ok(Self::Zstd { frames, within_frame: false })
    }

    /// Whether decoding could start afresh at the next stored byte.
    pub(super) fn can_restart(&self) -> bool {
        matches!(self, Self::Plain | Self::Members { .. })
    }

    /// Fills `chunk` with about `wanted` bytes of content. It is empty only at the file's end.
    pub(super) fn next_chunk(
        &mut self,
        stored: &mut Stored,
        chunk: &mut Chunk,
        wanted: usize,
    ) -> Result<()> {
        chunk.clear();
        while chunk.len() == 0 {
            if let Self::Members { needs_marker } = self {
                while chunk.len() < wanted && push_block(stored, chunk, needs_marker)? {}
                if chunk.len() > 0 {
                    break;
                }
                chunk.inflate(&stored.name)?;
                chunk.clear();
                if stored.peek(1)?.is_empty() {
                    return if *needs_marker { Err(missing_marker(stored)) } else { Ok(()) };
                }
                if !GZIP_MAGIC.starts_with(&stored.peek(2)?[..1]) {
                    return Err(stored.fault("the gzip data is followed by something else"));
                }
                memory::headroom(STATE_BYTES)?;
                *self = Self::Member(Box::new(Decompress::new_gzip(15)));
            }
            chunk.set(wanted, |out| self.read_stream(stored, out))?;
            if !matches!(self, Self::Members { .. }) {
                break;
            }
        }
        Ok(())
    }

    /// Reads on in anything but BGZF. Gives 0 at the end of the file or of a gzip member.
    pub(super) fn read_stream(&mut self, stored: &mut Stored, out: &mut [u8]) -> Result<usize> {
        let mut written = 0;
        while written == 0 {
            match self {
                Self::Plain => return stored.read(out),
                Self::Members { .. } => break,
                Self::Member(member) => {
                    let before = (member.total_in(), member.total_out());
                    let status = member.decompress(stored.peek(1)?, out, FlushDecompress::None);
                    let read = (member.total_in() - before.0) as usize;
                    written = (member.total_out() - before.1) as usize;
                    stored.consume(read);
                    match status {
                        Ok(Status::StreamEnd) => *self = Self::Members { needs_marker: false },
                        Ok(_) if read + written == 0 => return Err(cut(stored, "a gzip member")),
                        Ok(_) => {}
                        Err(error) => {
                            let detail = error.message().unwrap_or("it does not inflate");
                            return Err(stored.fault(format!("the gzip data is corrupt: {detail}")));
                        }
                    }
                }
                Self::Zstd { frames, within_frame } => {
                    let packed = stored.peek(1)?;
                    if packed.is_empty() && !*within_frame {
                        break;
                    }
                    let status = frames.run_on_buffers(packed, out).map_err(|error| {
                        let detail = error.to_string();
                        // The crate has only words for its errors.
                        match detail.starts_with("Allocation error") {
                            true => Error::OutOfMemory,
                            false => stored.fault(format!("the zstd data is corrupt: {detail}")),
                        }
                    })?;
                    stored.consume(status.bytes_read);
                    (written, *within_frame) = (status.bytes_written, status.remaining > 0);
                    if status.bytes_read + written == 0 && *within_frame {
                        return Err(cut(stored, "a zstd frame"));
                    }
                }
            }
        }
        Ok(written)
    }
}

/// Moves the next gzip member to `chunk`, if it is a BGZF block.
fn push_block(stored: &mut Stored, chunk: &mut Chunk, needs_marker: &mut bool) -> Result<bool> {
    let Some(size) = block_size(stored)? else { return Ok(false) };
    let offset = stored.offset();
    let Some(block) = stored.peek(size)?.get(..size) else {
        return Err(cut(stored, "the BGZF block that starts here"));
    };
    let Some((data, checksum, length)) = split_block(block) else {
        return Err(stored.fault("this BGZF block is corrupt: its stated size is impossible"));
    };
    chunk.push_block(offset, data, checksum, length)?;
    stored.consume(size);
    *needs_marker = length > 0;
    Ok(true)
}

/// A block's deflated data, and the checksum and length of its content.
fn split_block(block: &[u8]) -> Option<(&[u8], u32, usize)> {
    let (&[.., low, high], rest) = block.split_first_chunk::<GZIP_FIXED_BYTES>()?;
    let (rest, &length) = rest.get(u16::from_le_bytes([low, high]).into()..)?.split_last_chunk()?;
    let (data, &checksum) = rest.split_last_chunk()?;
    let length = u32::from_le_bytes(length) as usize;
    (length <= BLOCK_BYTES).then_some((data, u32::from_le_bytes(checksum), length))
}

/// The stored size of the next gzip member, if its header states one as BGZF does.
pub(super) fn block_size(stored: &mut Stored) -> Result<Option<usize>> {
    let &[0x1f, 0x8b, 8, 4, _, _, _, _, _, _, low, high, ..] = stored.peek(GZIP_FIXED_BYTES)?
    else {
        return Ok(None);
    };
    let end = GZIP_FIXED_BYTES + usize::from(u16::from_le_bytes([low, high]));
    let mut fields = stored.peek(end)?.get(GZIP_FIXED_BYTES..end).unwrap_or_default();
    loop {
        match *fields {
            [b'B', b'C', 2, 0, low, high, ..] => {
                return Ok(Some(usize::from(u16::from_le_bytes([low, high])) + 1));
            }
            [_, _, low, high, ..] => {
                let next = 4 + usize::from(u16::from_le_bytes([low, high]));
                fields = fields.get(next..).unwrap_or_default();
            }
            _ => return Ok(None),
        }
    }
}

fn cut(stored: &Stored, what: &str) -> Error {
    stored.fault(format!("the file is truncated: it ends within {what}"))
}

fn missing_marker(stored: &Stored) -> Error {
    stored.fault("the file is truncated: it ends without BGZF's end-of-file marker")
}
