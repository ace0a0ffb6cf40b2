//! The records near a region, found through a .tbi or .csi index.

use std::ops::Range;
use std::path::{Path, PathBuf};

use noodles_core::Position;
use noodles_csi::BinningIndex;
use noodles_csi::binning_index::index::{Index, reference_sequence, reference_sequence::Bin};

use super::{Rules, Store, Tally, VariantFile};
use crate::formats::{Input, InputOptions, Report, sidecar};
use crate::{Result, memory, text::Bookmark};

pub(in crate::formats) struct VariantIndex {
    pub(in crate::formats) path: PathBuf,
    pub(in crate::formats) contigs: Vec<IndexedContig>,
    index: Box<dyn BinningIndex + Send>,
}

/// A contig that has records.
pub(in crate::formats) struct IndexedContig {
    pub(in crate::formats) name: String,
    id: usize,
    /// The virtual offsets of its records.
    extent: Range<u64>,
}

fn bookmark(virtual_offset: u64) -> Bookmark {
    Bookmark { stored: virtual_offset >> 16, skip: virtual_offset & 0xffff }
}

/// Sees that an index holds all that its counts announce, and fits the memory. Its reader
/// allocates by those counts, and aborts if that fails.
fn vet(path: &Path, magic: &[u8; 4]) -> Option<()> {
    /// The fields that say which columns hold what.
    const COLUMN_BYTES: usize = 24;
    /// From the file to the tables that are made of it.
    const GROWTH: usize = 8;
    fn skip(rest: &mut &[u8], bytes: usize) -> Option<()> {
        rest.split_off(..bytes).map(drop)
    }
    fn count(rest: &mut &[u8]) -> Option<usize> {
        Some(u32::from_le_bytes(rest.split_off(..4)?.try_into().ok()?) as usize)
    }
    fn list(rest: &mut &[u8], item_bytes: usize) -> Option<()> {
        count(rest)?.checked_mul(item_bytes).and_then(|bytes| skip(rest, bytes))
    }
    let names = |rest: &mut &[u8]| skip(rest, COLUMN_BYTES).and_then(|()| list(rest, 1));

    let content = Input::open(path, &InputOptions::default()).ok()?.read_to_end().ok()?;
    let (rest, is_csi) = (&mut content.strip_prefix(magic)?, magic[0] == b'C');
    if is_csi {
        skip(rest, 8)?;
        let length = count(rest)?;
        let mut header = rest.split_off(..length)?;
        (header.is_empty() || (names(&mut header).is_some() && header.is_empty())).then_some(())?;
    }
    let contigs = count(rest)?;
    if !is_csi {
        names(rest)?;
    }
    for _ in 0..contigs {
        for _ in 0..count(rest)? {
            skip(rest, if is_csi { 12 } else { 4 })?;
            list(rest, 16)?;
        }
        if !is_csi {
            list(rest, 8)?;
        }
    }
    memory::headroom(GROWTH * content.len() + (1 << 10) * contigs + (1 << 19)).ok()
}

impl VariantIndex {
    /// The index of `file`, if it has one that fits. The file may be left anywhere if the path of
    /// an index that does not fit is given as the error.
    pub(in crate::formats) fn find(
        file: &mut VariantFile,
        report: &mut Report,
    ) -> Result<Option<Self>, PathBuf> {
        let Some(path) = file.input.seekable_path().filter(|_| file.input.is_compressed()) else {
            return Ok(None);
        };
        let (path, index) = if let Some(path) = sidecar::find(path, "csi", report) {
            let index = vet(&path, b"CSI\x01").and_then(|()| noodles_csi::fs::read(&path).ok());
            (path.clone(), index.and_then(|index| Self::new(path, index, file)))
        } else if let Some(path) = sidecar::find(path, "tbi", report) {
            let index = vet(&path, b"TBI\x01").and_then(|()| noodles_tabix::fs::read(&path).ok());
            (path.clone(), index.and_then(|index| Self::new(path, index, file)))
        } else {
            return Ok(None);
        };
        index.map(Some).ok_or(path)
    }

    fn new<I>(path: PathBuf, index: Index<I>, file: &mut VariantFile) -> Option<Self>
    where
        I: reference_sequence::Index + Send + 'static,
    {
        // Past this, the count of bins would not fit a word, or a table of them the memory.
        if index.min_shift() == 0 || index.min_shift() > 32 || index.depth() > 9 {
            return None;
        }
        let (mut contigs, last_bin) = (Vec::new(), Bin::max_id(index.depth())?);
        for (id, contig) in index.reference_sequences().iter().enumerate() {
            // A query panics at any other bin.
            contig.bins().keys().all(|&bin| bin <= last_bin).then_some(())?;
            let chunks = || contig.bins().values().flat_map(|bin| bin.chunks());
            let Some(start) = chunks().map(|chunk| chunk.start()).min() else { continue };
            let extent = start.into()..chunks().map(|chunk| chunk.end()).max()?.into();
            let name: &[u8] = match file.description.is_binary {
                true => file.description.header.contigs.get(&id)?,
                false => index.header()?.reference_sequence_names().get_index(id)?,
            };
            contigs.push(IndexedContig { name: String::from_utf8_lossy(name).into(), id, extent });
        }
        // A file that grew, shrank or was cut no longer ends with the index's last record.
        if let Some(end) = contigs.iter().map(|contig| contig.extent.end).max() {
            file.input.seek(bookmark(end.saturating_sub(u64::from(end & 0xffff > 0)))).ok()?;
            let last_byte = usize::from(end & 0xffff > 0);
            (file.input.peek(2).ok()?.len() == last_byte).then_some(())?;
        } else {
            file.input.peek(1).ok()?.is_empty().then_some(())?;
        }
        // Files of one layout can end alike, so a record must be on the contig that the index says.
        if let Some(first) = contigs.first().filter(|_| !file.description.is_binary) {
            file.input.seek(bookmark(first.extent.start)).ok()?;
            let line = file.input.peek(first.name.len() + 1).ok()?;
            (line.strip_suffix(b"\t")? == first.name.as_bytes()).then_some(())?;
        }
        Some(Self { path, contigs, index: Box::new(index) })
    }

    /// Reads at least every record of a contig that touches `span`, whose positions count from 0.
    /// Gives None if the file is not as the index says.
    pub(in crate::formats) fn read(
        &self,
        file: &mut VariantFile,
        contig: &IndexedContig,
        span: Range<usize>,
        rules: &Rules,
        store: &mut Store,
    ) -> Option<Tally> {
        let mut start = contig.extent.start;
        if file.description.header.rules_out_deletions() {
            // An insertion at the span's start hangs on the letter before it.
            let first = Position::new(span.start.max(1))?;
            // A query takes a bit for each bin.
            memory::headroom(Bin::max_id(self.index.depth())? / 8).ok()?;
            match self.index.query(contig.id, (first..).into()) {
                Ok(chunks) if chunks.is_empty() => return Some(Tally::default()),
                Ok(chunks) => start = chunks.iter().map(|chunk| chunk.start().into()).min()?,
                // The span lies past all that the index has room for.
                Err(_) => {}
            }
        }
        file.input.seek(bookmark(start)).ok()?;
        file.next_number = None;
        let mut rules = rules.clone();
        rules.until = Some(span.end.saturating_add(1));
        let tally = file.read(&rules, store).ok()?;
        (store.entries.first()?.name == contig.name).then_some(tally)
    }
}
