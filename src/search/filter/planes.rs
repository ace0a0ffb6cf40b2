//! A row of letter sets, stored as one bit plane per base.

use std::array::from_fn;

use super::WINDOW;
use crate::Result;
use crate::memory::TryGrow;
use crate::pattern::{Alphabet, dna};
use crate::simd::{Simd, low_bits};

/// Spare bytes after each plane, so that a kernel can read whole vectors at its end.
const PADDING: usize = 256;

/// Under [`Alphabet::Bytes`] a byte's low five bits pick one plane; A, C, G and T differ.
const PLANE_OF_BYTE: [u8; 32] = [
    8, 1, 4, 2, 8, 1, 2, 4, 8, 2, 4, 1, 4, 8, 1, 2, 4, 1, 2, 4, 8, 2, 8, 1, 4, 2, 1, 8, 4, 2, 1, 8,
];

/// The planes in which a pattern letter can match.
#[inline]
pub(super) fn planes_of(alphabet: Alphabet, letter: u8) -> u8 {
    match alphabet {
        Alphabet::Dna => dna::bases(letter),
        Alphabet::Bytes => PLANE_OF_BYTE[usize::from(letter & 31)],
    }
}

/// The planes of each text letter, by its low five bits.
pub(super) fn text_table(alphabet: Alphabet) -> &'static [u8; 32] {
    match alphabet {
        Alphabet::Dna => &dna::TEXT_BASES_OF_LETTERS,
        Alphabet::Bytes => &PLANE_OF_BYTE,
    }
}

/// [`WINDOW`] letter sets: bit i of word b says that letter i may be base b.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Window(pub(super) [u32; 4]);

impl Window {
    pub(super) const ANYTHING: Self = Self([u32::MAX; 4]);

    /// The first letters of a text.
    #[inline(always)]
    pub(super) fn of_text<S: Simd>(simd: S, table: &[u8; 32], letters: &[u8]) -> Self {
        let sets = simd.look_up(simd.load_partial(letters), table);
        let mut window = [0; 4];
        for (base, word) in (0..).zip(&mut window) {
            *word = (simd.with_bit(sets, base) & low_bits(letters.len())) as u32;
        }
        Self(window)
    }

    /// These letters, `distance` further on.
    #[inline(always)]
    pub(super) fn delayed(self, distance: usize) -> Self {
        Self(self.0.map(|word| (u64::from(word) << distance.min(WINDOW)) as u32))
    }

    /// `count` letters from `offset`, which is below [`WINDOW`].
    #[inline(always)]
    pub(super) fn part(self, offset: usize, count: usize) -> Self {
        Self(self.0.map(|word| word >> offset & low_bits(count) as u32))
    }

    #[inline(always)]
    pub(super) fn union(self, other: Self) -> Self {
        Self(from_fn(|base| self.0[base] | other.0[base]))
    }

    /// The letters at which the two sets meet.
    #[inline(always)]
    pub(super) fn meets(self, other: Self) -> u32 {
        (0..4).fold(0, |all, base| all | self.0[base] & other.0[base])
    }

    /// The set at one letter.
    #[inline(always)]
    pub(super) fn set(self, index: usize) -> u8 {
        (0..4).fold(0, |set, base| set | ((self.0[base] >> index & 1) as u8) << base)
    }
}

#[derive(Default)]
pub(super) struct Planes {
    bytes: Vec<u8>,
    /// The bytes from one plane to the next.
    pitch: usize,
    length: usize,
}

impl Planes {
    /// Starts over with `length` positions: these letters, then empty sets.
    #[inline(always)]
    pub(super) fn fill<S: Simd>(
        &mut self,
        simd: S,
        table: &[u8; 32],
        letters: &[u8],
        length: usize,
    ) -> Result<()> {
        self.length = length;
        self.pitch = (length / 8 + PADDING).next_multiple_of(64);
        self.bytes.try_resize(4 * self.pitch, 0)?;
        let (whole, rest) = letters.as_chunks();
        let (a, others) = self.bytes.split_at_mut(self.pitch);
        let (c, others) = others.split_at_mut(self.pitch);
        let (g, t) = others.split_at_mut(self.pitch);
        let [a, c, g, t] = [a, c, g, t].map(|plane| {
            let (words, tail) = plane.split_at_mut(8 * whole.len());
            tail.fill(0);
            &mut words.as_chunks_mut().0[..whole.len()]
        });
        for (index, block) in whole.iter().enumerate() {
            let sets = simd.look_up(simd.load_bytes(block), table);
            a[index] = simd.with_bit(sets, 0).to_le_bytes();
            c[index] = simd.with_bit(sets, 1).to_le_bytes();
            g[index] = simd.with_bit(sets, 2).to_le_bytes();
            t[index] = simd.with_bit(sets, 3).to_le_bytes();
        }
        self.add_letters(simd, table, 64 * whole.len(), rest);
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.length
    }

    /// Eight positions a byte, then padding.
    #[inline(always)]
    pub(super) fn plane(&self, base: usize) -> &[u8] {
        &self.bytes[base * self.pitch..][..self.pitch]
    }

    #[inline(always)]
    pub(super) fn window(&self, position: usize) -> Window {
        Window(from_fn(|base| {
            let bytes = self.bytes[base * self.pitch + position / 8..].first_chunk();
            (u64::from_le_bytes(*bytes.expect("planes are padded")) >> (position % 8)) as u32
        }))
    }

    #[inline(always)]
    pub(super) fn add_set(&mut self, position: usize, mut set: u8) {
        // Nearly every set is one base, so this runs once.
        while set != 0 {
            let base = set.trailing_zeros() as usize;
            self.bytes[base * self.pitch + position / 8] |= 1 << (position % 8);
            set &= set - 1;
        }
    }

    #[inline(always)]
    pub(super) fn add_window(&mut self, position: usize, window: Window) {
        for (base, word) in window.0.into_iter().enumerate() {
            let bytes = self.bytes[base * self.pitch + position / 8..].first_chunk_mut();
            let bytes = bytes.expect("planes are padded");
            *bytes = (u64::from_le_bytes(*bytes) | u64::from(word) << (position % 8)).to_le_bytes();
        }
    }

    #[inline(always)]
    pub(super) fn add_letters<S: Simd>(
        &mut self,
        simd: S,
        table: &[u8; 32],
        position: usize,
        letters: &[u8],
    ) {
        for (index, piece) in letters.chunks(WINDOW).enumerate() {
            self.add_window(position + index * WINDOW, Window::of_text(simd, table, piece));
        }
    }
}
