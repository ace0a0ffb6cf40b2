//! Segments as their file wrote them, which alone has the order of each set's strings.

use crate::pattern::Alphabet;

/// A run outside braces, or what a pair of them holds.
#[derive(Clone, Copy)]
pub(in crate::formats) struct Written<'a> {
    bytes: &'a [u8],
    alphabet: Alphabet,
}

impl<'a> Written<'a> {
    /// The segments in the pool of a parsed piece, which is its bytes less those ignored.
    pub(in crate::formats) fn all(
        pool: &'a [u8],
        alphabet: Alphabet,
    ) -> impl Iterator<Item = Self> {
        let runs = pool.split(|byte| b"{}".contains(byte)).zip([false, true].into_iter().cycle());
        runs.filter(|(bytes, is_braced)| *is_braced || !bytes.is_empty())
            .map(move |(bytes, _)| Self { bytes, alphabet })
    }

    pub(in crate::formats) fn strings(self) -> impl Iterator<Item = &'a [u8]> {
        self.bytes.split(|&byte| byte == b',').map(move |string| {
            let is_empty = self.alphabet == Alphabet::Dna && string.eq_ignore_ascii_case(b"E");
            if is_empty { &[] } else { string }
        })
    }
}
