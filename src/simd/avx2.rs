//! [`Simd`] on two AVX2 registers.

use std::{arch::x86_64::*, hint::select_unpredictable};

use super::{Kernel, Simd};

type Pair = [__m256i; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        found.then_some(Self(()))
    }

    #[inline(always)]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<K: Kernel>(simd: Avx2, kernel: K) -> K::Output {
            kernel.run(simd)
        }
        // SAFETY: `self` exists only where `detect` found these features.
        unsafe { enabled(self, kernel) }
    }

    /// Eight groups of four bytes from group `first` on, with zeros past the end of `bytes`, of
    /// which there are at most 64. Lengths predict badly, so it has no branch.
    #[inline(always)]
    fn load_part(self, bytes: &[u8], first: i32) -> __m256i {
        static ZERO: u8 = 0;
        let (start, whole) = (bytes.as_ptr(), bytes.len() / 4);
        // SAFETY: `self` proves the feature. A byte is read only if it lies in `bytes`, and the
        // masked load reads only the whole groups.
        unsafe {
            let byte = |at| *select_unpredictable(at < bytes.len(), start.wrapping_add(at), &ZERO);
            let rest = [byte(4 * whole), byte(4 * whole + 1), byte(4 * whole + 2), 0];
            let groups = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
            let count = _mm256_set1_epi32(whole as i32 - first);
            let from = start.cast::<i32>().wrapping_add(first as usize);
            _mm256_blendv_epi8(
                _mm256_maskload_epi32(from, _mm256_cmpgt_epi32(count, groups)),
                _mm256_set1_epi32(i32::from_le_bytes(rest)),
                _mm256_cmpeq_epi32(count, groups),
            )
        }
    }

    #[inline(always)]
    fn top_bits(self, [low, high]: Pair) -> u64 {
        // SAFETY: `self` proves the feature.
        let [low, high] = unsafe { [_mm256_movemask_epi8(low), _mm256_movemask_epi8(high)] };
        u64::from(low as u32) | u64::from(high as u32) << 32
    }

    #[inline(always)]
    fn look_up_half(self, bytes: __m256i, table: &[u8; 32]) -> __m256i {
        // SAFETY: `self` proves the feature, and each half of the table has 16 bytes.
        unsafe {
            let index = _mm256_and_si256(bytes, _mm256_set1_epi8(15));
            let low = _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast()));
            let high = _mm256_broadcastsi128_si256(_mm_loadu_si128(table[16..].as_ptr().cast()));
            _mm256_blendv_epi8(
                _mm256_shuffle_epi8(low, index),
                _mm256_shuffle_epi8(high, index),
                _mm256_slli_epi16::<3>(bytes),
            )
        }
    }
}

impl Simd for Avx2 {
    type Vector = Pair;

    #[inline(always)]
    fn load_bytes(self, bytes: &[u8; 64]) -> Pair {
        // SAFETY: both types are 64 bytes of plain data.
        unsafe { std::mem::transmute(*bytes) }
    }

    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> Pair {
        match bytes.first_chunk() {
            Some(whole) => self.load_bytes(whole),
            None => [self.load_part(bytes, 0), self.load_part(bytes, 8)],
        }
    }

    #[inline(always)]
    fn load_repeated(self, bytes: &[u8]) -> Pair {
        let part = self.load_part(&bytes[..bytes.len().min(16)], 0);
        // SAFETY: `self` proves the feature.
        unsafe { [_mm256_permute2x128_si256::<0>(part, part); 2] }
    }

    #[inline(always)]
    fn load_words(self, words: &[u64; 8]) -> Pair {
        // SAFETY: both types are 64 bytes of plain data.
        unsafe { std::mem::transmute(*words) }
    }

    #[inline(always)]
    fn to_words(self, vector: Pair) -> [u64; 8] {
        // SAFETY: both types are 64 bytes of plain data.
        unsafe { std::mem::transmute(vector) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Pair {
        // SAFETY: `self` proves the feature.
        unsafe { [_mm256_set1_epi8(byte as i8); 2] }
    }

    #[inline(always)]
    fn and(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves the feature.
        unsafe { [_mm256_and_si256(a[0], b[0]), _mm256_and_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn or(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves the feature.
        unsafe { [_mm256_or_si256(a[0], b[0]), _mm256_or_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn is_zero(self, [low, high]: Pair) -> bool {
        // SAFETY: `self` proves the feature.
        unsafe {
            let any = _mm256_or_si256(low, high);
            _mm256_testz_si256(any, any) != 0
        }
    }

    #[inline(always)]
    fn nonzero_words(self, [low, high]: Pair) -> u8 {
        // SAFETY: `self` proves the feature.
        unsafe {
            let zero = _mm256_setzero_si256();
            let low = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(low, zero)));
            let high = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(high, zero)));
            !(low | high << 4) as u8
        }
    }

    #[inline(always)]
    fn funnel(self, low: Pair, high: Pair, shift: u32) -> Pair {
        // SAFETY: `self` proves the feature.
        unsafe {
            let down = _mm256_set1_epi64x(shift.into());
            let up = _mm256_set1_epi64x((64 - shift).into());
            self.or(
                [_mm256_srlv_epi64(low[0], down), _mm256_srlv_epi64(low[1], down)],
                [_mm256_sllv_epi64(high[0], up), _mm256_sllv_epi64(high[1], up)],
            )
        }
    }

    #[inline(always)]
    fn equal(self, a: Pair, b: Pair) -> u64 {
        // SAFETY: `self` proves the feature.
        self.top_bits(unsafe { [_mm256_cmpeq_epi8(a[0], b[0]), _mm256_cmpeq_epi8(a[1], b[1])] })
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
    fn with_bit(self, [low, high]: Pair, bit: u32) -> u64 {
        // SAFETY: `self` proves the feature.
        self.top_bits(unsafe {
            let up = _mm_cvtsi32_si128(7 - bit as i32);
            [_mm256_sll_epi16(low, up), _mm256_sll_epi16(high, up)]
        })
    }

    #[inline(always)]
    fn look_up(self, [low, high]: Pair, table: &[u8; 32]) -> Pair {
        [self.look_up_half(low, table), self.look_up_half(high, table)]
    }
}
