//! A run of a file's content that any thread can inflate.

use std::ops::Range;

use libdeflater::Decompressor;

use crate::{Error, Location, Result, memory::TryGrow, text::Bookmark};

/// The most that a BGZF block holds, stored or inflated.
pub(super) const BLOCK_BYTES: usize = 1 << 16;

/// Whole BGZF blocks still to be inflated, or content that needs no more work.
#[derive(Default)]
pub(crate) struct Chunk {
    /// Leads to the first byte of the content.
    pub(super) start: Bookmark,
    deflated: Vec<u8>,
    blocks: Vec<Block>,
    /// Never shrinks, so that a reused chunk is not zeroed again.
    content: Vec<u8>,
    length: usize,
    decompressor: Option<Decompressor>,
}

#[derive(Clone)]
struct Block {
    offset: u64,
    checksum: u32,
    deflated: Range<usize>,
    content: Range<usize>,
}

impl Chunk {
    /// The length of the content, known before it is inflated.
    pub(crate) fn len(&self) -> usize {
        self.length
    }

    /// The content, once [`Self::inflate`] has run.
    pub(crate) fn content(&self) -> &[u8] {
        &self.content[..self.length]
    }

    /// Leads to a byte of the content, from as near as decoding can start.
    pub(crate) fn bookmark(&self, at: usize) -> Bookmark {
        match self.blocks.iter().rfind(|block| block.content.start <= at) {
            Some(block) => {
                Bookmark { stored: block.offset, skip: (at - block.content.start) as u64 }
            }
            None => Bookmark { skip: self.start.skip + at as u64, ..self.start },
        }
    }

    pub(crate) fn inflate(&mut self, file: &str) -> Result<()> {
        if self.blocks.is_empty() {
            return Ok(());
        }
        self.make_room(self.length)?;
        if self.decompressor.is_none() {
            crate::memory::headroom(super::decoder::STATE_BYTES)?;
        }
        let decompressor = self.decompressor.get_or_insert_default();
        for Block { offset, checksum, deflated, content } in self.blocks.iter().cloned() {
            let length = content.len();
            let out = &mut self.content[content];
            // The crate's own gzip ignores what follows a member, which a wrong size could hide there.
            if decompressor.deflate_decompress(&self.deflated[deflated], out) != Ok(length)
                || libdeflater::crc32(out) != checksum
            {
                let cause =
                    "this BGZF block is corrupt: it fails to inflate or to match its checksum";
                return Err(Error::bad_input(file, Location::Byte(offset), cause));
            }
        }
        Ok(())
    }

    /// Drops the first `consumed` bytes of `out` and appends the content; with no copy, if none
    /// is left.
    pub(super) fn move_to(&mut self, out: &mut Vec<u8>, consumed: usize) -> Result<()> {
        if consumed == out.len() {
            std::mem::swap(out, &mut self.content);
            out.truncate(self.length);
        } else {
            out.drain(..consumed);
            crate::memory::reserve_long(out, self.length)?;
            out.extend_from_slice(self.content());
        }
        Ok(())
    }

    pub(super) fn clear(&mut self) {
        self.deflated.clear();
        self.blocks.clear();
        self.length = 0;
    }

    /// Adds the data of the block stored at `offset`, which inflates to `length` bytes.
    pub(super) fn push_block(
        &mut self,
        offset: u64,
        data: &[u8],
        checksum: u32,
        length: usize,
    ) -> Result<()> {
        let (start, content) = (self.deflated.len(), self.length..self.length + length);
        self.deflated.try_extend(data)?;
        self.length = content.end;
        self.blocks.try_push(Block {
            offset,
            checksum,
            deflated: start..self.deflated.len(),
            content,
        })
    }

    /// Sets the content to what `read` puts in a buffer of `room` bytes.
    pub(super) fn set(
        &mut self,
        room: usize,
        read: impl FnOnce(&mut [u8]) -> Result<usize>,
    ) -> Result<()> {
        self.make_room(room)?;
        self.length = read(&mut self.content[..room])?;
        Ok(())
    }

    fn make_room(&mut self, room: usize) -> Result<()> {
        self.content.try_resize(room.max(self.content.len()), 0)
    }
}
