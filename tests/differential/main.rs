//! Runs the fuzzers' checks on seeded inputs, and on those that once showed a fault.

mod checks;

use std::panic::catch_unwind;
use std::{env, fs, path::Path};

use checks::Case;
use fastrand::Rng;

type Check = fn(&Case) -> bool;

/// `EDSM_ROUNDS` asks for a longer run.
fn run(name: &str, generate: fn(&mut Rng) -> Vec<u8>, check: Check) {
    let rounds = env::var("EDSM_ROUNDS").map_or(100, |rounds| rounds.parse().unwrap());
    let mut compared = 0;
    for seed in 0..rounds {
        let random = &mut Rng::with_seed(seed);
        let mut input = generate(random);
        compared += u64::from(check_or_save(name, check, &input));
        for _ in 0..random.usize(1..4) {
            damage(random, &mut input);
        }
        check_or_save(name, check, &input);
    }
    assert!(2 * compared > rounds, "only {compared} of {rounds} inputs gave anything to compare");

    let kept = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/differential/kept");
    for path in fs::read_dir(kept).unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|target| target == name) {
            println!("{}", path.display());
            check(&Case::new(&fs::read(path).unwrap()));
        }
    }
}

fn check_or_save(name: &str, check: Check, input: &[u8]) -> bool {
    catch_unwind(|| check(&Case::new(input))).unwrap_or_else(|_| {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("failed.{name}"));
        fs::write(&path, input).unwrap();
        panic!("the input is in {}", path.display())
    })
}

fn damage(random: &mut Rng, input: &mut Vec<u8>) {
    let [at, other] = [(); 2].map(|()| random.usize(..input.len()));
    match random.u8(..8) {
        0 => input.truncate(at + 1),
        1 => input[at] = random.u8(..),
        2 | 3 => input[at] = input[other],
        4 | 5 => input.insert(at, input[other]),
        _ if at > 0 => drop(input.remove(at)),
        _ => {}
    }
}

macro_rules! targets {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            run(stringify!($name), checks::$name::generate, checks::$name::check);
        }
    )*};
}

targets!(alignments bcf c_calls compression eds gfa indexes lists vcf);
