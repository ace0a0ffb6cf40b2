//! Checks the letters of FASTA lines, and closes the gaps between them.

use super::{Cursor, Letters};
use crate::pattern::{Alphabet, dna};
use crate::simd::{Kernel, Simd, low_bits};

/// Moves letters to the front of `bytes`, up to a header, a comment or a foreign byte.
/// Gives the number of letters, and of bytes passed.
pub(super) struct Squeeze<'a> {
    pub(super) bytes: &'a mut [u8],
    pub(super) letters: Letters,
    pub(super) cursor: &'a mut Cursor,
}

impl Kernel for Squeeze<'_> {
    type Output = (usize, usize);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> (usize, usize) {
        let Self { bytes, letters, .. } = self;
        let mut cursor = *self.cursor;
        let (mut kept, mut at, mut line_start) = (0, 0, 0);
        while at < bytes.len() {
            let run = plain_letters(simd, &bytes[at..], letters).trailing_ones() as usize;
            match bytes[at..].first_chunk::<64>() {
                // A move of fixed size is no call, but must not reach bytes still to be read.
                Some(&block) if kept + 64 <= at => bytes[kept..][..64].copy_from_slice(&block),
                _ => bytes.copy_within(at..at + run, kept),
            }
            (kept, at) = (kept + run, at + run);
            cursor.column += run as u64;
            cursor.after_letter |= run > 0;
            match bytes.get(at).filter(|_| run < 64) {
                None => continue,
                Some(&end @ (b'\n' | b'\r')) => {
                    cursor.line_feeds += u64::from(end == b'\n');
                    cursor.returns += u64::from(end == b'\r');
                    (cursor.column, cursor.after_letter) = (0, false);
                }
                Some(b' ' | b'\t') => cursor.column += 1,
                Some(b'>' | b';') if !cursor.after_letter => break,
                Some(_) if letters.alphabet == Alphabet::Dna => break,
                Some(&letter) => {
                    bytes[kept] = letter;
                    (kept, cursor.column, cursor.after_letter) =
                        (kept + 1, cursor.column + 1, true);
                }
            }
            let width = std::mem::replace(&mut line_start, at + 1).abs_diff(at);
            at += 1;
            if bytes[at - 1] == b'\n' && width < 128 {
                let lines = squeeze_lines(simd, bytes, kept, at, width, letters);
                (kept, at) = (kept + lines * width, at + lines * (width + 1));
                (cursor.line_feeds, line_start) = (cursor.line_feeds + lines as u64, at);
            }
        }
        *self.cursor = cursor;
        (kept, at)
    }
}

/// Moves the lines from `at` on to `kept` for as long as they are `width` letters, and counts them.
/// Expecting the width lets the processor work on many lines at once.
#[inline(always)]
fn squeeze_lines<S: Simd>(
    simd: S,
    bytes: &mut [u8],
    mut kept: usize,
    mut at: usize,
    width: usize,
    letters: Letters,
) -> usize {
    let wanted = [low_bits(width), low_bits(width.saturating_sub(64))];
    let mut lines = 0;
    while kept + 128 <= at && at + 128 <= bytes.len() {
        let (front, back) = bytes.split_at_mut(at);
        let (line, out) = (&back[..128], &mut front[kept..][..128]);
        if line[width] != b'\n' || wanted[0] & !plain_letters(simd, line, letters) != 0 {
            break;
        }
        out[..64].copy_from_slice(&line[..64]);
        if width > 64 {
            if wanted[1] & !plain_letters(simd, &line[64..], letters) != 0 {
                break;
            }
            out[64..].copy_from_slice(&line[64..]);
        }
        (kept, at, lines) = (kept + width, at + width + 1, lines + 1);
    }
    lines
}

/// The mask of those among the first 64 bytes that are letters wherever they stand.
#[inline(always)]
fn plain_letters<S: Simd>(simd: S, bytes: &[u8], letters: Letters) -> u64 {
    let block = match bytes.first_chunk() {
        Some(whole) => simd.load_bytes(whole),
        None => simd.load_partial(bytes),
    };
    let plain = match letters.alphabet {
        Alphabet::Dna => dna::codes_among(simd, block),
        Alphabet::Bytes => simd.with_bit(block, 6),
    };
    if !letters.with_gaps {
        return plain;
    }
    plain | simd.equal(block, simd.splat(b'-')) | simd.equal(block, simd.splat(b'.'))
}
