//! Each type and branch is really taken, by the counters, and gives the right answer.

use fastrand::Rng;

use super::cases::{Case, piece, random_letters, tunings};
use crate::{
    VectorLevel,
    active_prefixes::{Counters, Engine, cost_model::Tuning},
};

/// Checks the case at every vector level, and that the named counters moved.
#[track_caller]
fn takes(case: &Case, engine: Engine, tuning: Tuning, paths: &[&str]) -> Counters {
    let all = VectorLevel::available().map(|level| case.check(engine, level, tuning));
    let counters = all.last().unwrap();
    for path in paths {
        assert!(
            counters.iter().any(|(name, count)| name == *path && count > 0),
            "{path}: {counters:?}"
        );
    }
    counters
}

fn one_in(sparseness: usize) -> impl FnMut(usize) -> bool {
    let mut rng = Rng::with_seed(sparseness as u64);
    move |_| rng.usize(..sparseness) == 0
}

/// Copies of `unit` with a letter changed here and there, and pieces of them.
fn copies(unit: &[u8], count: usize, strings: usize, sparseness: usize) -> Case {
    let rng = &mut Rng::with_seed(1);
    let mut letters = unit.repeat(count);
    for _ in 0..count / 4 {
        let place = rng.usize(..letters.len());
        letters[place] = b'#';
    }
    let strings = (0..strings).map(|_| piece(rng, &letters, unit.len())).collect();
    Case::new(&letters, one_in(sparseness), strings)
}

fn aperiodic(count: usize, strings: usize) -> Case {
    copies(&random_letters(&mut Rng::with_seed(2), b"ACGT", 90), count, strings, 9)
}

fn gadgets(side: usize, count: usize, strings: usize, sparseness: usize) -> Case {
    copies(
        &[b"a".repeat(side), b"b".to_vec(), b"a".repeat(side)].concat(),
        count,
        strings,
        sparseness,
    )
}

/// Pieces of three runs of one root, with these lengths.
fn periodic(
    root: &[u8],
    run: usize,
    lengths: impl Iterator<Item = usize>,
    sparseness: usize,
) -> Case {
    let rng = &mut Rng::with_seed(3);
    let mut power =
        |length| root.iter().cycle().skip(rng.usize(..root.len())).take(length).copied().collect();
    let runs: [Vec<u8>; 3] = [run, run / 2, run / 3].map(&mut power);
    Case::new(&runs.join(&b'#'), one_in(sparseness), lengths.map(power).collect())
}

#[test]
fn type_1_goes_through_node_selection_to_sparse_and_dense_products() {
    let paths = [
        "short_strings",
        "length_classes",
        "type_1_strings",
        "selected_anchors",
        "heavy_path_pairs",
        "dominance_splits",
        "sparse_products",
        "four_russians_products",
    ];
    let counters = takes(&aperiodic(60, 3000), Engine::Matrix, Tuning::default(), &paths);
    assert_eq!(counters.type_2_strings + counters.type_3_strings + counters.float_products, 0);
    assert!(counters.selected_anchors * 10 < counters.type_1_strings);
    assert!(counters.heavy_path_pairs > counters.selected_anchors);
    takes(&aperiodic(6, 3000), Engine::Matrix, Tuning::default(), &["packed_products"]);
}

#[test]
fn type_2_is_anchored_at_the_edges_of_runs() {
    let paths =
        ["type_2_strings", "run_edge_anchors", "dominance_splits", "four_russians_products"];
    takes(&gadgets(40, 250, 600, 30), Engine::Matrix, Tuning::default(), &paths);
}

#[test]
fn a_block_larger_than_a_tile_is_cut_up() {
    let rng = &mut Rng::with_seed(4);
    let gadget = [b"a".repeat(1100), b"b".to_vec(), b"a".repeat(1100)].concat();
    let string = |_| {
        let before = rng.usize(..1100);
        gadget[1100 - before..][..rng.usize(1024.max(before + 1)..=before + 1100)].to_vec()
    };
    let case = Case::new(&gadget.repeat(5), one_in(10), (0..2000).map(string).collect());
    let counters = takes(&case, Engine::Matrix, Tuning::default(), &["packed_products"]);
    assert!(counters.packed_products > counters.heavy_path_pairs + counters.dominance_splits);
}

#[test]
fn dense_products_take_strassen_s_step_and_are_split_to_stay_exact() {
    let [_, numeric, split, _] = tunings();
    let case = gadgets(40, 60, 600, 30);
    let counters = takes(&case, Engine::Matrix, numeric, &["float_products"]);
    assert_eq!(counters.strassen_products + counters.exactness_splits, 0);
    let tuning = Tuning { fourier_operation: f64::INFINITY, ..split };
    takes(&case, Engine::Matrix, tuning, &["strassen_products", "exactness_splits"]);
}

#[test]
fn type_3_applies_large_exponents_directly() {
    let case = periodic(b"abaab", 1000, 600..900, 20);
    let paths = ["type_3_strings", "roots", "large_exponent_strings"];
    let counters = takes(&case, Engine::Matrix, tunings()[1], &paths);
    assert_eq!(counters.polynomial_products, 0);
}

#[test]
fn type_3_multiplies_polynomials_for_small_exponents() {
    let [real, numeric, split, _] = tunings();
    let long_root = random_letters(&mut Rng::with_seed(5), b"ab", 19);
    for root in [&b"a"[..], b"abc", &long_root] {
        let case = periodic(root, 12_000, (256..400).step_by(2), 200);
        takes(&case, Engine::Matrix, real, &["shifted_strings"]);
        let counters = takes(&case, Engine::Matrix, numeric, &["polynomial_products"]);
        assert_eq!(counters.shifted_strings + counters.exactness_splits, 0);
        takes(&case, Engine::Matrix, split, &["polynomial_products", "exactness_splits"]);
    }
    let case = periodic(&long_root, 12_000, 256..400, 200);
    let tuning = Tuning { strassen_cut_over: 4, ..numeric };
    takes(&case, Engine::Matrix, tuning, &["polynomial_products", "strassen_products"]);
}

#[test]
fn the_occurrences_engine_walks_whichever_is_fewer() {
    let walks = |sparseness| {
        let case = gadgets(20, 200, 100, sparseness);
        let counters = takes(&case, Engine::Occurrences, Tuning::default(), &["looked_up_strings"]);
        (counters.occurrence_walks, counters.active_prefix_walks)
    };
    assert_eq!([walks(2), walks(200)], [(1, 0), (0, 1)]);
}

#[test]
fn auto_builds_no_index_for_a_few_long_prefixes() {
    let letters = random_letters(&mut Rng::with_seed(6), b"ACGT", 100_000);
    let strings = vec![letters[50_000..90_000].to_vec(), b"A".to_vec(), Vec::new()];
    let case = Case::new(&letters, |length| length % 10_000 == 0, strings);
    takes(&case, Engine::Auto, Tuning::default(), &["bit_parallel_strings"]);
    assert!(!case.is_indexed());
}

#[test]
fn auto_picks_an_engine_for_each_class() {
    let case = periodic(b"a", 5000, [1, 64, 65, 66].into_iter().chain(1000..1020), 2);
    let counters = takes(&case, Engine::Auto, Tuning::default(), &["type_3_strings"]);
    assert_eq!(counters.bit_parallel_strings, 1);
    let counters =
        takes(&aperiodic(30, 2000), Engine::Auto, Tuning::default(), &["occurrence_walks"]);
    assert_eq!(counters.length_classes, 0);
}

#[test]
fn auto_hands_a_walk_that_outgrows_its_limit_to_the_matrix_engine() {
    takes(&aperiodic(30, 300), Engine::Auto, tunings()[3], &["abandoned_walks", "type_1_strings"]);
}
