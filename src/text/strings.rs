//! Many strings in one allocation.

use std::ops::Range;

use crate::{Result, memory::TryGrow};

#[derive(Debug, Default)]
pub(crate) struct Strings {
    bytes: Vec<u8>,
    pub(super) ends: Vec<usize>,
}

impl Strings {
    #[inline]
    pub(crate) fn push(&mut self, string: &[u8]) -> Result<()> {
        self.bytes.try_extend(string)?;
        self.ends.try_push(self.bytes.len())
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub(super) fn span(&self, index: usize) -> Range<usize> {
        super::piece(&self.ends, index)
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &[u8] {
        &self.bytes[self.span(index)]
    }
}
