//! The paper's lemmas, each against a plain reference.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{
    StringType,
    dominance::{Point, for_each_block},
    heavy_paths::HeavyPaths,
    node_selection::{Node, select},
    periodicity::{Run, runs},
    trie::{Direction, Leftward, Rightward, Trie},
};
use crate::active_prefixes::{length_classes::LengthClass, tests::cases::repetitive};

/// The smallest period of a window that is strongly periodic.
fn strong_period(window: &[u8]) -> Option<usize> {
    (1..=window.len() / 4).find(|&period| window[period..] == window[..window.len() - period])
}

#[test]
fn runs_are_the_stretches_of_strongly_periodic_windows() {
    let rng = &mut Rng::with_seed(1);
    for window in [16, 32, 64, 256].repeat(40) {
        let text = repetitive(rng, 1500);
        let mut expected: Vec<Run> = Vec::new();
        for (start, letters) in text.windows(window).enumerate() {
            match (strong_period(letters), expected.last_mut()) {
                (Some(_), Some(run)) if run.end + 1 == start + window => run.end += 1,
                (Some(period), _) => expected.push(Run { start, end: start + window, period }),
                (None, _) => {}
            }
        }
        assert_eq!(runs(&text, window).collect::<Vec<_>>(), expected);
        for run in expected {
            let rotation = |start: usize| &text[start..start + run.period];
            let smallest = (run.start..run.start + run.period).min_by_key(|&start| rotation(start));
            assert_eq!(Some(run.root_start(&text)), smallest);
        }
    }
}

#[test]
fn the_root_of_the_paper_s_example_is_ab() {
    let text = b"babababab";
    assert_eq!(&text[Run { start: 0, end: 9, period: 2 }.root_start(text)..][..2], b"ab");
}

#[test]
fn types_follow_their_definition() {
    let rng = &mut Rng::with_seed(2);
    let mut seen = BTreeSet::new();
    for length in 32..700 {
        let (string, class) = (repetitive(rng, length), LengthClass::of(length));
        let periodic =
            || string.windows(class.window()).map(|window| strong_period(window).is_some());
        let expected = 1 + u8::from(periodic().any(|is| is)) + u8::from(periodic().all(|is| is));
        let found = match StringType::of(&string, class) {
            StringType::Aperiodic => 1,
            StringType::PartlyPeriodic(_) => 2,
            StringType::Periodic(_) => 3,
        };
        assert_eq!(found, expected);
        seen.insert(found);
    }
    assert_eq!(seen.len(), 3);
}

#[test]
fn node_selection_keeps_its_three_promises() {
    let rng = &mut Rng::with_seed(3);
    for (strings, degree, node_count) in [(1, 4, 4), (300, 4, 50), (200, 128, 400), (40, 256, 5000)]
    {
        let mut neighbours = vec![Vec::new(); node_count];
        for string in 0..strings {
            for node in rng.choose_multiple(0..node_count, degree) {
                neighbours[node].push(string);
            }
        }
        let weights: Vec<usize> = (0..node_count).map(|_| 1 << rng.u8(..12)).collect();
        let nodes = (weights.iter().zip(&neighbours))
            .map(|(&weight, neighbours)| Node { weight, neighbours: neighbours.iter().copied() });
        let selected = select(nodes, strings, degree).unwrap();

        let chosen = || (0..node_count).filter(|&node| selected[node]);
        let covered: Vec<usize> = chosen().flat_map(|node| neighbours[node].clone()).collect();
        assert_eq!(BTreeSet::from_iter(&covered).len(), strings);
        let log = (4.0 * strings as f64).ln();
        assert!(covered.len() as f64 <= 8.0 * strings as f64 * log);
        let weight: usize = chosen().map(|node| weights[node]).sum();
        assert!((weight * degree) as f64 <= 4.0 * log * weights.iter().sum::<usize>() as f64);
    }
}

/// A context starts with a string exactly when it follows the string's heavy path that far.
fn check_trie<D: Direction>(seed: u64) {
    let rng = &mut Rng::with_seed(seed);
    let text = repetitive(rng, 500);
    let origins: Vec<u32> = (0..100).map(|_| rng.u32(..=500)).collect();
    let (trie, ends) = Trie::<D>::new(&text, &origins, 60).unwrap();
    let paths = HeavyPaths::new(&trie.nodes).unwrap();
    assert!(trie.nodes.len() < 2 * origins.len());
    assert!(ends.iter().all(|&end| paths.above(&trie.nodes, end).count() <= 7));
    for _ in 0..30 {
        let string = D::context(&text, rng.usize(..=500), rng.usize(..=60));
        let path = trie.descend(&text, string).map(|node| paths.path_of(node));
        for (&origin, &end) in origins.iter().zip(&ends) {
            let dominates = |(on, depth)| Some(on) == path && depth as usize >= string.len();
            let starts_with = D::context(&text, origin as usize, string.len()) == string;
            assert_eq!(paths.above(&trie.nodes, end).any(dominates), starts_with);
        }
    }
}

#[test]
fn heavy_paths_turn_both_tries_into_dominance() {
    (0..40).for_each(check_trie::<Leftward>);
    (0..40).for_each(check_trie::<Rightward>);
}

impl Point for (usize, [u32; 2]) {
    fn at(&self) -> [u32; 2] {
        self.1
    }
}

#[test]
fn each_dominating_pair_is_in_one_block_and_each_point_in_few() {
    let rng = &mut Rng::with_seed(4);
    for bits in [0, 1, 3, 6] {
        let mut points = || (0..400).map(|id| (id, [0; 2].map(|_| rng.u32(..1 << bits)))).collect();
        let (mut reds, mut blues): (Vec<_>, Vec<_>) = (points(), points());
        let pairs = reds.iter().flat_map(|red| blues.iter().map(move |blue| (red, blue)));
        let dominating = pairs.filter(|(red, blue)| red.1[0] >= blue.1[0] && red.1[1] >= blue.1[1]);
        let expected: Vec<_> = dominating.map(|(red, blue)| (red.0, blue.0)).collect();
        let (mut found, mut size) = (Vec::new(), 0);
        let mut visit = |reds: &[(usize, _)], blues: &[(usize, _)]| {
            found.extend(reds.iter().flat_map(|red| blues.iter().map(|blue| (red.0, blue.0))));
            size += reds.len() + blues.len();
            Ok(())
        };
        for_each_block(&mut reds, &mut blues, &mut visit).unwrap();
        found.sort_unstable();
        assert_eq!(found, expected);
        assert!(size <= 800 * (bits + 1) * (bits + 1));
    }
}
