//! IUPAC codes as sets of bases: bit 0 is A, then C, G and T.

use crate::error::show_byte;
use crate::simd::{Kernel, Simd, VectorLevel, low_bits};

/// The code of each set of bases.
const CODES: &[u8; 16] = b"-ACMGRSVTWYHKDBN";

const BASES: [u8; 256] = {
    let mut table = [0; 256];
    let mut set = 1;
    while set < 16 {
        table[CODES[set] as usize] = set as u8;
        table[CODES[set].to_ascii_lowercase() as usize] = set as u8;
        set += 1;
    }
    table[b'U' as usize] = table[b'T' as usize];
    table[b'u' as usize] = table[b'T' as usize];
    table
};

const TEXT_BASES: [u8; 256] = {
    let mut table = BASES;
    table[b'N' as usize] = 0;
    table[b'n' as usize] = 0;
    table
};

/// [`text_bases`] of the letters, in the form that [`Simd::look_up`] takes.
pub(crate) const TEXT_BASES_OF_LETTERS: [u8; 32] = TEXT_BASES_CHUNKS[2];
const TEXT_BASES_CHUNKS: &[[u8; 32]] = TEXT_BASES.as_chunks().0;
const BASES_OF_LETTERS: [u8; 32] = BASES.as_chunks().0[2];

/// The bases that a code stands for; none for a byte that is no code.
#[inline(always)]
pub(crate) fn bases(letter: u8) -> u8 {
    BASES[usize::from(letter)]
}

/// The bases that a letter of a text offers: as [`bases`], but none for N.
#[inline(always)]
pub(crate) fn text_bases(letter: u8) -> u8 {
    TEXT_BASES[usize::from(letter)]
}

/// The upper-case code of a set of bases.
#[inline(always)]
pub(crate) fn code(bases: u8) -> u8 {
    CODES[usize::from(bases & 15)]
}

/// The upper-case complement of a code.
#[inline(always)]
pub(crate) fn complement(letter: u8) -> u8 {
    opposite(letter).to_ascii_uppercase()
}

/// What the other strand of a text has: a code's complement in the same case, or the same byte.
#[inline(always)]
pub(crate) fn opposite(letter: u8) -> u8 {
    const OPPOSITES: [u8; 256] = {
        let mut table = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            let code = CODES[(BASES[byte].reverse_bits() >> 4) as usize];
            table[byte] = if BASES[byte] == 0 { byte as u8 } else { code | (byte as u8 & 0x20) };
            byte += 1;
        }
        table
    };
    OPPOSITES[usize::from(letter)]
}

/// The mask of the bytes that are IUPAC codes.
#[inline(always)]
pub(crate) fn codes_among<S: Simd>(simd: S, bytes: S::Vector) -> u64 {
    let letters = simd.equal(simd.and(bytes, simd.splat(0xC0)), simd.splat(0x40));
    letters & !simd.equal(simd.look_up(bytes, &BASES_OF_LETTERS), simd.splat(0))
}

/// The position of the first byte that is no IUPAC code.
pub(crate) fn first_foreign(level: VectorLevel, bytes: &[u8]) -> Option<usize> {
    struct FirstForeign<'a>(&'a [u8]);
    impl Kernel for FirstForeign<'_> {
        type Output = Option<usize>;
        #[inline(always)]
        fn run<S: Simd>(self, simd: S) -> Option<usize> {
            for (index, block) in self.0.chunks(64).enumerate() {
                let foreign = !codes_among(simd, simd.load_partial(block)) & low_bits(block.len());
                if foreign != 0 {
                    return Some(index * 64 + foreign.trailing_zeros() as usize);
                }
            }
            None
        }
    }
    level.run(FirstForeign(bytes))
}

/// The cause to give for a byte that is no IUPAC code.
pub(crate) fn foreign_letter_cause(byte: u8) -> String {
    let shown = show_byte(byte);
    format!("{shown} is not a DNA letter or IUPAC code; for other alphabets use --alphabet bytes")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn complements_follow_the_iupac_table() {
        let complements: Vec<u8> = b"ACGTuRYSWKMBDHVn".iter().map(|&l| complement(l)).collect();
        assert_eq!(complements, b"TGCAAYRSWMKVHDBN");
    }

    #[test]
    fn every_foreign_byte_is_found_at_every_level() {
        for level in VectorLevel::available() {
            for byte in 0..=255u8 {
                let at = usize::from(byte) % 100;
                let mut letters = [b'n'; 100];
                letters[at] = byte;
                let is_code = b"ACGTURYSWKMBDHVN".contains(&byte.to_ascii_uppercase());
                assert_eq!(first_foreign(level, &letters), (!is_code).then_some(at));
            }
        }
    }
}
