use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;

use super::plain::{Letters, Rows};
use super::{random, searchers};
use crate::pattern::{PatternSet, Strand};
use crate::search::OrderedGraph;
use crate::text::{Graph, GraphPathSteps, Place, Step};

fn random_graph(rng: &mut Rng) -> Graph {
    let (mut graph, supply, nodes) = (Graph::default(), random::supply(rng), rng.usize(1..14));
    for node in 0..nodes {
        let length = random::pick(rng, &[1, 1, 2, 9, 40]);
        graph.names.push(node.to_string().as_bytes()).unwrap();
        graph.sequences.push(&random::letters(rng, supply, length)).unwrap();
    }
    let mut step = || Step::from_index(rng.usize(..2 * nodes));
    graph.link(&(0..nodes + 3).map(|_| [step(), step()]).collect::<Vec<_>>()).unwrap();
    graph
}

fn random_patterns(rng: &mut Rng, letters: &Letters) -> PatternSet {
    let count = random::pick(rng, &[1, 1, 1, 3, 3, 150]);
    let lengths = [random::pick(rng, &[1, 4, 10, 33]), random::pick(rng, &[10, 70])];
    random::patterns(rng, letters, count, &lengths)
}

#[test]
fn graphs_with_cycles_and_inversions_match_the_reference() {
    for seed in 0..80 {
        let rng = &mut Rng::with_seed(seed);
        let graph = random_graph(rng);
        let letters = Letters::of_graph(&graph);
        let set = random_patterns(rng, &letters);
        let mut wanted = letters.search(&set.forward().unwrap());
        let is_reverse = |position| graph.locate(position).0.is_reverse();
        wanted.retain(|key, _| {
            !(set.options().forward_only && is_reverse(key.0) && is_reverse(key.1))
        });
        let ordered = OrderedGraph::new(graph).unwrap();
        for searcher in searchers(rng, &set) {
            let mut found = Rows::new();
            let _ = ordered.search(&searcher, rng.usize(1..=2), &mut |hit| {
                let Place::Graph { graph, steps, span, .. } = &hit.place else { panic!("{hit:?}") };
                assert!(steps.windows(2).all(|pair| graph.successors(pair[0]).contains(&pair[1])));
                let positions = |&step| {
                    graph.first_position(step)..graph.first_position(step) + graph.length(step)
                };
                let walk: Vec<usize> = steps.iter().flat_map(positions).collect();
                let key = (walk[span.end - 1], walk[span.start], hit.pattern, hit.strand);
                assert!(found.insert(key, (hit.mismatches, steps.len() - 1)).is_none());
                ControlFlow::Continue(())
            });
            assert_eq!(found, wanted, "{seed}");
        }
    }
}

#[test]
fn haplotypes_are_what_the_paths_spell() {
    let mut total = 0;
    for seed in 0..80 {
        let rng = &mut Rng::with_seed(seed);
        let mut graph = random_graph(rng);
        for _ in 0..3 {
            let first = Step::from_index(rng.usize(..graph.step_count()));
            let walk = std::iter::successors(Some(first), |&step| {
                rng.choice(graph.successors(step)).copied()
            });
            let steps = walk.take(12).collect();
            graph.paths.push(GraphPathSteps { name: String::new(), offset: 100, steps });
        }
        let set = random_patterns(rng, &Letters::of_graph(&graph));
        if set.options().forward_only {
            continue;
        }
        let mut wanted = BTreeSet::new();
        for (index, path) in graph.paths.iter().enumerate() {
            let spell = |&step| (0..graph.length(step)).map(move |at| (step, at));
            let backbone = path
                .steps
                .iter()
                .flat_map(spell)
                .map(|(step, at)| graph.letter(step, at))
                .collect();
            let rows = Letters::of_sequence(&crate::text::EditedSequence {
                backbone,
                ..Default::default()
            })
            .search(&set);
            wanted
                .extend(rows.iter().map(|(key, row)| {
                    (index, 100 + key.1, key.3 == Strand::Reverse, key.2, row.0)
                }));
        }
        let (searcher, mut found) = (searchers(rng, &set).remove(0), BTreeSet::new());
        let _ = OrderedGraph::new(graph).unwrap().search(&searcher, 1, &mut |hit| {
            let Place::Graph { paths, .. } = &hit.place else { panic!("{hit:?}") };
            for at in *paths {
                assert!(found.insert((
                    at.path,
                    at.start,
                    at.is_reverse,
                    hit.pattern,
                    hit.mismatches
                )));
            }
            ControlFlow::Continue(())
        });
        assert_eq!(found, wanted, "{seed}");
        total += found.len();
    }
    assert!(total > 1000);
}
