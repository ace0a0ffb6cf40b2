//! Where `auto` sends each kind of work, with the real thresholds.

use edsm::Engine;
use fastrand::Rng;

use crate::{
    matcher,
    reductions::{matrix_product, prefix_words, random_matrix},
    solve,
};

#[test]
fn a_dense_matrix_product_goes_to_the_matrix_engine() {
    let rng = &mut Rng::with_seed(1);
    let instance =
        matrix_product(&random_matrix(rng, 1024, 96, 0.03), &random_matrix(rng, 96, 96, 0.5));
    let (extended, matcher) = solve(&instance, Engine::Auto);
    assert!(extended == solve(&instance, Engine::Occurrences).0);
    let counters = matcher.counters();
    assert!(counters.type_2_strings > 4000 && counters.four_russians_products > 0, "{counters:?}");
}

#[test]
fn many_periodic_strings_go_to_the_fourier_transform() {
    let pattern = b"a".repeat(1 << 20);
    let lengths = 1 << 14..30_000;
    // Prefixes so far apart that what they become does not overlap.
    let sparse = (1..pattern.len()).step_by(50_001);
    let dense = 1 << 19..3 << 18;
    let active = prefix_words(pattern.len(), sparse.clone().chain(dense.clone()));
    let mut matcher = matcher(&pattern, Engine::Auto);
    let extended = matcher.solve_words(&active, lengths.clone().map(|length| &pattern[..length]));

    let ranges = sparse.map(|length| length..length + 1).chain([dense]);
    let expected = ranges.flat_map(|from| from.start + lengths.start..from.end + lengths.end - 1);
    let expected = prefix_words(pattern.len(), expected.filter(|&length| length <= pattern.len()));
    assert!(extended.unwrap() == expected);
    assert_eq!(matcher.counters().polynomial_products, 1, "{:?}", matcher.counters());
}

#[test]
fn one_long_periodic_string_is_not_compared_after_every_prefix() {
    let pattern = b"ab".repeat(1 << 19);
    let (length, half) = (pattern.len(), pattern.len() / 2);
    let mut matcher = matcher(&pattern, Engine::Auto);
    let extended = matcher.solve_words(&prefix_words(length, 1..=length), [&pattern[..half]]);
    assert!(extended.unwrap() == prefix_words(length, (half + 2..=length).step_by(2)));
    assert_eq!(matcher.counters().bit_parallel_strings, 0);
}

#[test]
fn a_long_occurrence_in_ordinary_text_needs_no_index() {
    let rng = &mut Rng::with_seed(2);
    let pattern: Vec<u8> = (0..100_000).map(|_| b"ACGT"[rng.usize(..4)]).collect();
    let mut matcher = matcher(&pattern, Engine::Auto);
    let mut hits = Vec::new();
    for stretch in pattern.chunks(40) {
        assert!(!matcher.feed(&[&stretch[..39]]).unwrap());
        hits.push(matcher.feed(&[&stretch[39..], b"N", b""]).unwrap());
    }
    assert_eq!(hits.iter().position(|&hit| hit), Some(hits.len() - 1));
    let counters = matcher.counters();
    assert!(counters.bit_parallel_strings > 0 && counters.looked_up_strings == 0, "{counters:?}");
}
