//! A pattern, with all that the engines derive from it alone.

use super::{
    length_classes::LengthClass,
    matrix::{EdgeAnchors, RunsByRoot},
    suffix_array::SuffixArray,
};
use crate::memory::{self, Lazy};
use crate::{Error, Result, limits};

/// Zeros after the letters, so that a vector can be loaded at any letter.
const PADDING: usize = 64;

/// A pattern of exact bytes. It is immutable, and streams on any thread share it.
/// Each index is built by the first stream that needs it.
#[derive(Debug)]
pub(crate) struct PreparedPattern {
    padded: Vec<u8>,
    suffix_array: Lazy<SuffixArray>,
    edge_anchors: [Lazy<EdgeAnchors>; LengthClass::COUNT],
    runs_by_root: [Lazy<RunsByRoot>; LengthClass::COUNT],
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
        Ok(Self {
            padded,
            suffix_array: Lazy::default(),
            edge_anchors: Default::default(),
            runs_by_root: Default::default(),
        })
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

    pub(super) fn has_suffix_array(&self) -> bool {
        self.suffix_array.get().is_some()
    }

    pub(super) fn suffix_array(&self) -> Result<&SuffixArray> {
        self.suffix_array.get_or_build(|| SuffixArray::new(self.letters()))
    }

    pub(super) fn edge_anchors(&self, class: LengthClass) -> Result<&EdgeAnchors> {
        self.edge_anchors[class.index()].get_or_build(|| EdgeAnchors::new(self.letters(), class))
    }

    pub(super) fn runs_by_root(&self, class: LengthClass) -> Result<&RunsByRoot> {
        self.runs_by_root[class.index()].get_or_build(|| RunsByRoot::new(self.letters(), class))
    }
}
