//! Records that are read again from a tape, by their number after some place in it.

use super::Input;
use super::tapes::Tapes;
use crate::{Result, memory::TryGrow, text::Bookmark};

/// A path usually meets the records of two or three neighbouring chunks.
const WINDOWS: usize = 4;

/// One thread's latest places in the tapes, the most recent last.
pub(crate) struct Windows<'a> {
    tapes: &'a Tapes,
    open: Vec<(usize, Bookmark, Window)>,
}

impl<'a> Windows<'a> {
    pub(crate) fn new(tapes: &'a Tapes) -> Self {
        Self { tapes, open: Vec::new() }
    }

    /// The record that comes `index` records after `start`. See [`Window::record`].
    pub(crate) fn record(
        &mut self,
        (file, start, index): (usize, Bookmark, u64),
        length: impl Fn(&[u8]) -> Option<usize>,
    ) -> Result<&[u8]> {
        let window = match self.open.iter().position(|open| (open.0, open.1) == (file, start)) {
            Some(known) => self.open.remove(known).2,
            None => {
                let oldest = (self.open.len() == WINDOWS).then(|| self.open.remove(0));
                let mut window = match oldest.filter(|oldest| oldest.0 == file) {
                    Some(oldest) => oldest.2,
                    None => Window::new(self.tapes.open(file)?),
                };
                window.bytes.clear();
                window.ends.clear();
                window.input.seek(start)?;
                window
            }
        };
        self.open.push((file, start, window));
        let window = &mut self.open.last_mut().expect("one was pushed").2;
        window.record(index as usize, length)?.ok_or_else(|| self.tapes.changed(file))
    }
}

/// The records that follow some place in a file, as far as they have been asked for.
pub(crate) struct Window {
    input: Input,
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Window {
    pub(crate) fn new(input: Input) -> Self {
        Self { input, bytes: Vec::new(), ends: Vec::new() }
    }

    /// `length` measures the record that starts its bytes, if it is whole. The file's last
    /// record may be unfinished.
    pub(crate) fn record(
        &mut self,
        index: usize,
        length: impl Fn(&[u8]) -> Option<usize>,
    ) -> Result<Option<&[u8]>> {
        while self.ends.len() <= index {
            let start = self.ends.last().copied().unwrap_or(0);
            if let Some(length) = length(&self.bytes[start..]) {
                self.ends.try_push(start + length)?;
                continue;
            }
            let more = self.input.buffered()?;
            let count = more.len();
            self.bytes.try_extend(more)?;
            self.input.consume(count);
            match count {
                0 if start == self.bytes.len() => return Ok(None),
                0 => self.ends.try_push(self.bytes.len())?,
                _ => {}
            }
        }
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        Ok(Some(&self.bytes[start..self.ends[index]]))
    }
}
