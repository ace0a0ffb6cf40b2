//! A pattern, with all that the engines derive from it alone.

use crate::{Error, Result, limits, memory};

/// Zeros after the letters, so that a vector can be loaded at any letter.
const PADDING: usize = 64;

/// A pattern of exact bytes. It is immutable, and streams on any thread share it.
#[derive(Debug)]
pub(crate) struct PreparedPattern {
    padded: Vec<u8>,
}

impl PreparedPattern {
    pub(crate) fn new(letters: &[u8]) -> Result<Self> {
        if letters.is_empty() {
            return Err(Error::EmptyPattern);
        }
        limits::check(letters.len(), limits::PATTERN_LETTERS, "letters in the pattern")?;
        let mut padded = memory::with_capacity(letters.len() + PADDING)?;
        padded.extend_from_slice(letters);
        padded.extend_from_slice(&[0; PADDING]);
        Ok(Self { padded })
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.padded.len() - PADDING
    }

    #[inline]
    pub(crate) fn letters(&self) -> &[u8] {
        &self.padded[..self.len()]
    }

    /// The letters followed by 64 zeros.
    #[inline]
    pub(crate) fn padded_letters(&self) -> &[u8] {
        &self.padded
    }
}
