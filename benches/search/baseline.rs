//! Plain Shift-Or over parsed segments: one pattern of up to 64 letters at a time.

use std::ops::Range;
use std::path::Path;

/// An EDS file of upper-case letters, with no blanks.
pub struct Segments {
    pub bytes: Vec<u8>,
    pub strings: Vec<Range<usize>>,
    /// The strings of each segment.
    pub segments: Vec<Range<usize>>,
}

impl Segments {
    pub fn read(path: &Path) -> Self {
        let mut bytes = std::fs::read(path).unwrap();
        bytes.truncate(bytes.trim_ascii_end().len());
        let (mut strings, mut segments) = (Vec::new(), Vec::new());
        let (mut from, mut first) = (0, 0);
        for (at, &byte) in bytes.iter().chain(b"{").enumerate() {
            if !matches!(byte, b'{' | b',' | b'}') {
                continue;
            }
            if byte != b'{' || at > from {
                strings.push(from..at);
            }
            if byte != b',' && strings.len() > first {
                segments.push(first..strings.len());
                first = strings.len();
            }
            from = at + 1;
        }
        Self { bytes, strings, segments }
    }

    pub fn strings(&self, segment: usize) -> impl ExactSizeIterator<Item = &[u8]> {
        self.strings[self.segments[segment].clone()].iter().map(|span| &self.bytes[span.clone()])
    }

    /// The segments in which the pattern ends with fewer than `LEVELS` mismatches.
    pub fn shift_or<const LEVELS: usize>(&self, pattern: &[u8]) -> Vec<usize> {
        let mut masks = [u64::MAX; 256];
        for (index, &letter) in pattern.iter().enumerate() {
            masks[usize::from(letter)] &= !(1 << index);
        }
        let (mut state, mut hits) = ([u64::MAX; LEVELS], Vec::new());
        for segment in 0..self.segments.len() {
            let (mut merged, mut seen) = ([u64::MAX; LEVELS], u64::MAX);
            for string in self.strings(segment) {
                let mut levels = state;
                for &letter in string {
                    let mut with_one_fewer = u64::MAX;
                    for level in &mut levels {
                        let shifted = *level << 1;
                        *level = (shifted | masks[usize::from(letter)]) & with_one_fewer;
                        with_one_fewer = shifted;
                    }
                    seen &= levels[LEVELS - 1];
                }
                merged = std::array::from_fn(|level| merged[level] & levels[level]);
            }
            if seen >> (pattern.len() - 1) & 1 == 0 {
                hits.push(segment);
            }
            state = merged;
        }
        hits
    }
}
