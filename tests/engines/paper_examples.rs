//! The worked examples of the paper, and the one in `docs/algorithm.md`.

use edsm::Engine;

use crate::{
    ENGINES,
    lower_bounds::multiply,
    matcher,
    reductions::{ActivePrefixes, Matrix, matrix_product, prefix_words},
    solve,
};

fn matrix(rows: &str) -> Matrix {
    rows.split(' ').map(|row| row.bytes().map(|digit| digit == b'1').collect()).collect()
}

#[test]
fn gtat_ends_in_three_segments() {
    let text = ["ATGTA", "A,T", "C", "G,T", "CG", "TA,TATA,", "TATGC,TTTTA"];
    for engine in ENGINES {
        let mut matcher = matcher(b"GTAT", engine);
        let hits = text.map(|segment| matcher.feed(&Vec::from_iter(segment.split(','))).unwrap());
        assert_eq!(hits, [false, true, false, false, false, true, true]);
    }
}

#[test]
fn two_active_prefixes_become_six() {
    let strings = ["", "ab", "abb", "ba", "baba"].map(Vec::from).to_vec();
    let instance =
        ActivePrefixes { pattern: "ababbababab".into(), active: prefix_words(11, [2, 6]), strings };
    for engine in ENGINES {
        assert_eq!(solve(&instance, engine).0, [2, 4, 5, 6, 8, 10]);
    }
}

#[test]
fn the_six_by_six_product_comes_from_four_instances() {
    let a = matrix("010010 101000 000001 100010 000100 010000");
    let b = matrix("000001 100000 001010 010000 000100 100010");
    let c = matrix("100100 001011 100010 000101 010000 100000");
    let first = matrix_product(&matrix("010 101 000 100 000 010"), &matrix("000 100 001"));
    assert_eq!(first.pattern, b"aaabaaa".repeat(6));
    assert_eq!(first.strings, [&b"aba"[..], b"baaa"]);
    for engine in ENGINES {
        assert_eq!(solve(&first, engine).0, [5, 14, 40]);
        assert_eq!(multiply(&a, &b, 3, engine), c);
    }
}

#[test]
fn the_manual_s_example_takes_one_anchor_and_two_blocks() {
    let run = "a".repeat(30);
    let pattern = format!("cc{run}bxydc{run}bxw").into_bytes();
    let strings =
        [format!("c{run}bx"), format!("{run}bxy"), format!("{run}bx")].map(Vec::from).to_vec();
    let active = prefix_words(pattern.len(), [1, 2, 37]);
    let (extended, matcher) = solve(&ActivePrefixes { pattern, active, strings }, Engine::Matrix);
    assert_eq!(extended, [34, 35, 69]);
    let counters = matcher.counters();
    assert_eq!((counters.type_2_strings, counters.run_edge_anchors), (3, 1));
    assert_eq!(counters.sparse_products, 2);
}
