//! Instances of the AP problem, and their answers by the definition.

use std::sync::Arc;

use fastrand::Rng;

use crate::{
    VectorLevel,
    active_prefixes::{Counters, Engine, PrefixSet, PreparedPattern, Solver, cost_model::Tuning},
};

pub(super) struct Case {
    name: String,
    pattern: Arc<PreparedPattern>,
    active: PrefixSet,
    strings: Vec<Vec<u8>>,
    expected: PrefixSet,
}

impl Case {
    pub(super) fn new(
        letters: &[u8],
        mut is_active: impl FnMut(usize) -> bool,
        strings: Vec<Vec<u8>>,
    ) -> Self {
        let mut active = PrefixSet::new(letters.len()).unwrap();
        let mut expected = PrefixSet::new(letters.len()).unwrap();
        for length in (1..=letters.len()).filter(|&length| is_active(length)) {
            active.insert(length);
            for string in strings.iter().filter(|string| letters[length..].starts_with(string)) {
                expected.insert(length + string.len());
            }
        }
        let pattern = Arc::new(PreparedPattern::new(letters).unwrap());
        Self { name: format!("m = {}", letters.len()), pattern, active, strings, expected }
    }

    pub(super) fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let length =
            [rng.usize(1..70), rng.usize(70..600), rng.usize(600..4000)][rng.usize(..5).min(2)];
        let letters = repetitive(rng, length);
        let longest = [40, 150, 700, length + 2][rng.usize(..4)];
        let count = [1, 6, 60, 300][rng.usize(..4)];
        let strings = (0..count).map(|_| piece(rng, &letters, longest)).collect();
        let sparseness = [1, 2, 20, 300][rng.usize(..4)];
        let case = Self::new(&letters, |_| rng.usize(..sparseness) == 0, strings);
        Self { name: format!("seed {seed}"), ..case }
    }

    /// Checks the answer of a new solver, and of the same one again. Returns its first counters.
    pub(super) fn check(&self, engine: Engine, level: VectorLevel, tuning: Tuning) -> Counters {
        let mut solver = Solver::new(Arc::clone(&self.pattern), level);
        solver.set_engine(engine);
        solver.workspace.tuning = tuning;
        let strings: Vec<&[u8]> = self.strings.iter().map(Vec::as_slice).collect();
        let mut extended = PrefixSet::new(self.pattern.len()).unwrap();
        extended.union_with(&self.active);
        let mut solve = || {
            solver.extend(&self.active, &strings, &mut extended).unwrap();
            let same = extended.words() == self.expected.words()
                && extended.nonzero_word_count() == self.expected.nonzero_word_count();
            assert!(same, "{}, {engine:?}, {level:?}, {tuning:?}", self.name);
            *solver.counters()
        };
        let counters = solve();
        solve();
        counters
    }

    pub(super) fn is_indexed(&self) -> bool {
        self.pattern.has_suffix_array()
    }
}

/// The real tuning, then ones that send small inputs where only huge ones go.
pub(super) fn tunings() -> [Tuning; 4] {
    let real = Tuning::default();
    let numeric = Tuning { float_operation: 0.0, fourier_operation: 0.0, ..real };
    let split =
        Tuning { strassen_cut_over: 6, exact_integers: 1 << 8, rounding_error: 1e-11, ..numeric };
    [real, numeric, split, Tuning { direct_limit: 0.01, ..real }]
}

pub(in crate::active_prefixes) fn random_letters(
    rng: &mut Rng,
    alphabet: &[u8],
    length: usize,
) -> Vec<u8> {
    (0..length).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

/// Runs of a few roots, copies of earlier stretches, and noise.
pub(in crate::active_prefixes) fn repetitive(rng: &mut Rng, length: usize) -> Vec<u8> {
    let all_bytes: Vec<u8> = (0..=255).collect();
    let alphabet = [&[0, 255][..], b"ab", b"ACGT", &all_bytes][rng.usize(..4)];
    let roots = [1, 4, 9, 45].map(|longest| {
        let period = rng.usize(1..=longest);
        random_letters(rng, alphabet, period)
    });
    let (longest, kinds) =
        ([40, 200, 1500][rng.usize(..3)], [rng.u8(..4), rng.u8(..4), rng.u8(..4)]);
    let mut text = Vec::new();
    while text.len() < length {
        let size = rng.usize(1..longest);
        match kinds[rng.usize(..3)] {
            0 => text.extend(random_letters(rng, alphabet, size % 50)),
            1 if text.len() > 30 => {
                let start = rng.usize(..text.len().min(100));
                (start..start + size).for_each(|from| text.push(text[from]));
            }
            _ => text.extend(roots[rng.usize(..4)].iter().cycle().skip(rng.usize(..45)).take(size)),
        }
    }
    text.truncate(length);
    text
}

/// A substring, sometimes with one letter changed or added.
pub(super) fn piece(rng: &mut Rng, letters: &[u8], longest: usize) -> Vec<u8> {
    let start = rng.usize(..letters.len());
    let mut string = letters[start..letters.len().min(start + rng.usize(..=longest))].to_vec();
    let (letter, place) = (letters[rng.usize(..letters.len())], rng.usize(..string.len().max(1)));
    match rng.u8(..12) {
        0 => string.push(letter),
        1 => string.insert(0, rng.u8(..)),
        2 if !string.is_empty() => string[place] = letter,
        _ => {}
    }
    string
}
