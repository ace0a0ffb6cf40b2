//! Both reductions give the answers of the problems that they come from.

use edsm::Engine;
use fastrand::Rng;

use crate::{
    ENGINES, matcher,
    reductions::{Matrix, matrix_product, ones, random_matrix, triangle_detection},
    solve,
};

/// `a` times the square matrix `b`, by one AP instance for each block of `b`.
pub fn multiply(a: &Matrix, b: &Matrix, side: usize, engine: Engine) -> Matrix {
    let columns = |rows: &[Vec<bool>], first: usize| -> Matrix {
        rows.iter().map(|row| row[first..first + side].to_vec()).collect()
    };
    let mut product = vec![vec![false; b.len()]; a.len()];
    for k in (0..b.len()).step_by(side) {
        for j in (0..b.len()).step_by(side) {
            let instance = matrix_product(&columns(a, k), &columns(&b[k..k + side], j));
            for length in solve(&instance, engine).0 {
                let (i, place) = ((length - 1) / (2 * side + 1), (length - 1) % (2 * side + 1));
                product[i][j + place - side - 1] = true;
            }
        }
    }
    product
}

#[test]
fn active_prefixes_multiply_boolean_matrices() {
    let rng = &mut Rng::with_seed(1);
    for (rows, size, side) in [(12, 12, 6), (40, 70, 35), (150, 130, 130)] {
        // About half of the product is then true.
        let chance = (0.7 / size as f64).sqrt();
        let (a, b) =
            (random_matrix(rng, rows, size, chance), random_matrix(rng, size, size, chance));
        let entry = |row: &[bool], j: usize| (0..size).any(|k| row[k] && b[k][j]);
        let expected: Matrix =
            a.iter().map(|row| (0..size).map(|j| entry(row, j)).collect()).collect();
        for engine in ENGINES {
            assert!(multiply(&a, &b, side, engine) == expected, "{engine:?}, L = {side}");
        }
    }
}

#[test]
fn a_search_detects_a_single_triangle() {
    let rng = &mut Rng::with_seed(2);
    for (size, blocks) in [(4, 1), (8, 4), (32, 2), (64, 1), (64, 2)] {
        let [a, b, mut c] = [0.15, 0.15, 0.8].map(|chance| random_matrix(rng, size, size, chance));
        let two_steps = |(i, j): (usize, usize)| {
            ones(&b).filter(move |step| step.0 == j).map(move |step| (i, step.1))
        };
        let paths: Vec<_> = ones(&a).flat_map(two_steps).collect();
        paths.iter().for_each(|&(i, k)| c[k][i] = false);
        // No path is closed; then the first, the last, or any one is.
        let closings = [None, paths.first(), paths.last(), rng.choice(&paths)];
        for closing in closings {
            let mut c = c.clone();
            closing.into_iter().for_each(|&(i, k)| c[k][i] = true);
            let (pattern, text) = triangle_detection([&a, &b, &c], blocks);
            for engine in ENGINES {
                let mut matcher = matcher(&pattern, engine);
                let found = text.iter().any(|segment| matcher.feed(segment).unwrap());
                assert_eq!(found, closing.is_some(), "{engine:?}, {size} nodes, {closing:?}");
            }
        }
    }
}
