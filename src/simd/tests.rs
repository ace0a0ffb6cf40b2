use std::array::from_fn;

use super::*;

struct CompareWithScalars(u64);

impl Kernel for CompareWithScalars {
    type Output = ();

    fn run<S: Simd>(self, simd: S) {
        let mut rng = fastrand::Rng::with_seed(self.0);
        let a: [u8; 64] = from_fn(|_| rng.u8(..));
        let b: [u8; 64] = from_fn(|i| [a[i], a[i] ^ 0x80, rng.u8(..)][rng.usize(..3)]);
        let table: [u8; 32] = from_fn(|_| rng.u8(..));
        let (bit, shift, length) = (rng.u32(..8), rng.u32(..64), rng.usize(..=64));
        let (x, y) = (simd.load_bytes(&a), simd.load_bytes(&b));
        let bytes = |vector| simd.to_words(vector).map(u64::to_le_bytes).concat();
        let each = |rule: &dyn Fn(usize) -> u8| (0..64).map(rule).collect::<Vec<_>>();
        let mask = |rule: &dyn Fn(usize) -> bool| (0..64).map(|i| u64::from(rule(i)) << i).sum();

        assert_eq!(bytes(simd.load_words(&simd.to_words(x))), a);
        assert_eq!(bytes(simd.splat(a[0])), [a[0]; 64]);
        assert_eq!(bytes(simd.load_partial(&a[..length])), each(&|i| a[i] * u8::from(i < length)));
        assert_eq!(bytes(simd.and(x, y)), each(&|i| a[i] & b[i]));
        assert_eq!(bytes(simd.or(x, y)), each(&|i| a[i] | b[i]));
        assert_eq!(bytes(simd.look_up(x, &table)), each(&|i| table[usize::from(a[i] % 32)]));
        assert_eq!(simd.equal(x, y), mask(&|i| a[i] == b[i]));
        assert_eq!(simd.unequal(x, y, low_bits(length)), mask(&|i| i < length && a[i] != b[i]));
        let repeated = each(&|i| a[i % 16] * u8::from(i % 16 < length));
        assert_eq!(bytes(simd.load_repeated(&a[..length])), repeated);
        assert_eq!(simd.with_bit(x, bit), mask(&|i| a[i] >> bit & 1 == 1));
        let one_byte = simd.load_bytes(&from_fn(|i| u8::from(i == length)));
        assert_eq!(simd.is_zero(one_byte), length == 64);
        assert_eq!(simd.nonzero_words(one_byte), (1u16 << (length / 8)) as u8);
        let (low, high) = (simd.to_words(x), simd.to_words(y));
        for places in [high[0], u64::MAX] {
            let place = |i| set_bits(places).nth(i);
            let packed = simd.extract_bits(low[0], places);
            assert_eq!(packed, mask(&|i| place(i).is_some_and(|at| low[0] >> at & 1 == 1)));
            let unused = !low_bits(places.count_ones() as usize);
            assert_eq!(simd.deposit_bits(packed | unused, places), low[0] & places);
        }
        let funnel =
            from_fn(|i| ((u128::from(high[i]) << 64 | u128::from(low[i])) >> shift) as u64);
        assert_eq!(simd.to_words(simd.funnel(x, y, shift)), funnel);
    }
}

#[test]
fn every_level_agrees_with_scalar_code() {
    for level in VectorLevel::available() {
        (0..500).for_each(|seed| level.run(CompareWithScalars(seed)));
    }
}
