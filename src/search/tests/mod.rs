//! Every kind of search against a plain reference, on seeded random texts.

mod contigs;
mod graphs;
mod haplotypes;
mod plain;
mod random;
mod segments;

use fastrand::Rng;

use super::Searcher;
use crate::VectorLevel;
use crate::active_prefixes::Engine;
use crate::pattern::PatternSet;

/// The set under `auto` at every level, and under one forced engine.
fn searchers(rng: &mut Rng, set: &PatternSet) -> Vec<Searcher> {
    let forced = [Engine::BitParallel, Engine::Occurrences, Engine::Matrix][rng.usize(..3)];
    let few = set.patterns().len() < 50;
    let auto = VectorLevel::available().map(|level| (Engine::Auto, level));
    auto.chain(few.then_some((forced, VectorLevel::default())))
        .map(|(engine, level)| {
            let copy = PatternSet::new(set.patterns().to_vec(), *set.options()).unwrap();
            Searcher::with_engine(copy, engine, level).unwrap()
        })
        .collect()
}
