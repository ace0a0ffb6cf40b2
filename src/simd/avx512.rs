//! [`Simd`] on one AVX-512 register.

use std::arch::x86_64::*;

use super::{Kernel, Simd, low_bits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let found = super::avx2::Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl");
        found.then_some(Self(()))
    }

    #[inline(always)]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<K: Kernel>(simd: Avx512, kernel: K) -> K::Output {
            kernel.run(simd)
        }
        // SAFETY: `self` exists only where `detect` found these features.
        unsafe { enabled(self, kernel) }
    }
}

impl Simd for Avx512 {
    type Vector = __m512i;

    #[inline(always)]
    fn load_bytes(self, bytes: &[u8; 64]) -> __m512i {
        // SAFETY: `self` proves the feature, and the array has 64 bytes.
        unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> __m512i {
        // SAFETY: `self` proves the feature, and bytes outside the mask are not read.
        unsafe { _mm512_maskz_loadu_epi8(low_bits(bytes.len()), bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn load_repeated(self, bytes: &[u8]) -> __m512i {
        let present = low_bits(bytes.len()) as u16;
        // SAFETY: `self` proves the feature, and bytes outside the mask are not read.
        unsafe { _mm512_broadcast_i32x4(_mm_maskz_loadu_epi8(present, bytes.as_ptr().cast())) }
    }

    #[inline(always)]
    fn load_words(self, words: &[u64; 8]) -> __m512i {
        // SAFETY: `self` proves the feature, and the array has 64 bytes.
        unsafe { _mm512_loadu_si512(words.as_ptr().cast()) }
    }

    #[inline(always)]
    fn to_words(self, vector: __m512i) -> [u64; 8] {
        // SAFETY: both types are 64 bytes of plain data.
        unsafe { std::mem::transmute(vector) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m512i {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_or_si512(a, b) }
    }

    #[inline(always)]
    fn is_zero(self, vector: __m512i) -> bool {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_test_epi64_mask(vector, vector) == 0 }
    }

    #[inline(always)]
    fn nonzero_words(self, vector: __m512i) -> u8 {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_test_epi64_mask(vector, vector) }
    }

    #[inline(always)]
    fn funnel(self, low: __m512i, high: __m512i, shift: u32) -> __m512i {
        // SAFETY: `self` proves the feature.
        unsafe {
            _mm512_or_si512(
                _mm512_srlv_epi64(low, _mm512_set1_epi64(shift.into())),
                _mm512_sllv_epi64(high, _mm512_set1_epi64((64 - shift).into())),
            )
        }
    }

    #[inline(always)]
    fn equal(self, a: __m512i, b: __m512i) -> u64 {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_cmpeq_epi8_mask(a, b) }
    }

    #[inline(always)]
    fn unequal(self, a: __m512i, b: __m512i, within: u64) -> u64 {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_mask_cmpneq_epi8_mask(within, a, b) }
    }

    #[inline(always)]
    fn extract_bits(self, word: u64, mask: u64) -> u64 {
        // SAFETY: `self` proves BMI2.
        unsafe { _pext_u64(word, mask) }
    }

    #[inline(always)]
    fn deposit_bits(self, packed: u64, mask: u64) -> u64 {
        // SAFETY: `self` proves BMI2.
        unsafe { _pdep_u64(packed, mask) }
    }

    #[inline(always)]
    fn with_bit(self, bytes: __m512i, bit: u32) -> u64 {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_test_epi8_mask(bytes, self.splat(1 << bit)) }
    }

    #[inline(always)]
    fn look_up(self, bytes: __m512i, table: &[u8; 32]) -> __m512i {
        let index = self.and(bytes, self.splat(15));
        // SAFETY: `self` proves the feature, and each half of the table has 16 bytes.
        unsafe {
            let low = _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast()));
            let high = _mm512_broadcast_i32x4(_mm_loadu_si128(table[16..].as_ptr().cast()));
            let from_low = _mm512_shuffle_epi8(low, index);
            _mm512_mask_shuffle_epi8(from_low, self.with_bit(bytes, 4), high, index)
        }
    }
}
