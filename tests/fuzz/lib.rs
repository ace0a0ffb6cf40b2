//! Puts the checks of `tests/differential` under libFuzzer.

#[path = "../differential/checks/mod.rs"]
pub mod checks;

/// Makes a fuzzer of one module of the checks.
#[macro_export]
macro_rules! target {
    ($name:ident) => {
        use $crate::checks::{Case, $name};

        libfuzzer_sys::fuzz_target!(|input: &[u8]| {
            $name::check(&Case::new(input));
        });

        // Fresh, sound inputs reach the search, and libFuzzer's changes to them reach the errors.
        libfuzzer_sys::fuzz_mutator!(|input: &mut [u8], size: usize, room: usize, seed: u32| {
            if seed % 4 > 0 {
                return libfuzzer_sys::fuzzer_mutate(input, size, room);
            }
            let fresh = $name::generate(&mut fastrand::Rng::with_seed(seed.into()));
            let size = fresh.len().min(room);
            input[..size].copy_from_slice(&fresh[..size]);
            size
        });
    };
}
