//! What makes two letters match, and which way a pattern is read.

use super::dna;

/// The rules by which letters match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alphabet {
    /// Case is ignored, U is T, and two IUPAC codes match when their sets meet.
    /// N in the text matches nothing.
    #[default]
    Dna,
    /// Exact bytes, all 256 values, on one strand.
    Bytes,
}

impl Alphabet {
    /// Whether a letter of a pattern matches a letter of a text.
    #[inline]
    pub fn matches(self, pattern_letter: u8, text_letter: u8) -> bool {
        match self {
            Self::Dna => dna::bases(pattern_letter) & dna::text_bases(text_letter) != 0,
            Self::Bytes => pattern_letter == text_letter,
        }
    }

    /// A letter of a text as rows show it.
    #[inline]
    pub fn shown(self, letter: u8) -> u8 {
        match self {
            Self::Dna => letter.to_ascii_uppercase(),
            Self::Bytes => letter,
        }
    }
}

/// The strand of a hit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    /// The text spells the pattern.
    Forward,
    /// The text spells the pattern's reverse complement.
    Reverse,
}

impl Strand {
    /// `+` or `-`.
    pub fn symbol(self) -> char {
        match self {
            Self::Forward => '+',
            Self::Reverse => '-',
        }
    }
}
