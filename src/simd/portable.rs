//! [`Simd`] on plain words, for any processor.

use std::array::from_fn;

use super::{Kernel, Simd};

const LOW_BIT_OF_EACH: u64 = 0x0101_0101_0101_0101;
const LOW_SEVEN_OF_EACH: u64 = 0x7F * LOW_BIT_OF_EACH;

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Portable {
    // Out of line like the other levels, so that a dispatch stays small.
    #[inline(never)]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        kernel.run(self)
    }
}

impl Simd for Portable {
    type Vector = [u64; 8];
    const EMULATED: bool = true;

    #[inline(always)]
    fn load_bytes(self, bytes: &[u8; 64]) -> [u64; 8] {
        from_fn(|i| u64::from_le_bytes(bytes.as_chunks().0[i]))
    }

    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> [u64; 8] {
        if let Some(whole) = bytes.first_chunk() {
            return self.load_bytes(whole);
        }
        let mut padded = [0; 64];
        padded[..bytes.len()].copy_from_slice(bytes);
        self.load_bytes(&padded)
    }

    #[inline(always)]
    fn load_words(self, words: &[u64; 8]) -> [u64; 8] {
        *words
    }

    #[inline(always)]
    fn to_words(self, vector: [u64; 8]) -> [u64; 8] {
        vector
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> [u64; 8] {
        [u64::from(byte) * LOW_BIT_OF_EACH; 8]
    }

    #[inline(always)]
    fn and(self, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        from_fn(|i| a[i] & b[i])
    }

    #[inline(always)]
    fn or(self, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        from_fn(|i| a[i] | b[i])
    }

    #[inline(always)]
    fn is_zero(self, vector: [u64; 8]) -> bool {
        vector.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    fn nonzero_words(self, vector: [u64; 8]) -> u8 {
        (0..8).fold(0, |mask, i| mask | u8::from(vector[i] != 0) << i)
    }

    #[inline(always)]
    fn funnel(self, low: [u64; 8], high: [u64; 8], shift: u32) -> [u64; 8] {
        from_fn(|i| low[i] >> shift | high[i] << 1 << (63 - shift))
    }

    #[inline(always)]
    fn equal(self, a: [u64; 8], b: [u64; 8]) -> u64 {
        // The sum carries into a byte's top bit unless its low seven bits are zero.
        let top_bit_if_nonzero = |word| ((word & LOW_SEVEN_OF_EACH) + LOW_SEVEN_OF_EACH) | word;
        !self.with_bit(from_fn(|i| top_bit_if_nonzero(a[i] ^ b[i])), 7)
    }

    #[inline(always)]
    fn with_bit(self, bytes: [u64; 8], bit: u32) -> u64 {
        // The product gathers the lowest bit of each byte in the top byte.
        let gather = |word: u64| (word & LOW_BIT_OF_EACH).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        u64::from_le_bytes(from_fn(|i| gather(bytes[i] >> bit) as u8))
    }

    #[inline(always)]
    fn look_up(self, bytes: [u64; 8], table: &[u8; 32]) -> [u64; 8] {
        let entry = |byte: u8| table[usize::from(byte & 31)];
        from_fn(|i| u64::from_le_bytes(bytes[i].to_le_bytes().map(entry)))
    }
}
