//! Chooses which queries get a table of seeds, and of what shape.

use std::ops::Range;

use super::judge::CANDIDATE_NANOSECONDS;
use super::probe::Probe;
use super::{WINDOW, keys, sliced};
use crate::Result;
use crate::memory::{self, TryGrow};

/// Longer seeds meet too many variants at once.
const LONGEST_SEED: usize = 24;
/// A query whose codes stand for more strings than this is never expanded.
const MOST_SPELLINGS: u64 = 16;
const MOST_ENTRIES: f64 = (1 << 24) as f64;
/// The text over which a table's building is taken to pay off: a chromosome.
const TYPICAL_LETTERS: f64 = 1e8;

/// How a probe is cut into seeds.
///
/// Some piece of an occurrence has no more than its share of the mismatches, and a piece holds
/// a seed at every offset modulo `stride`. So only every `stride`th window need be looked up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) letters: usize,
    pub(super) stride: usize,
    pub(super) pieces: usize,
}

impl Shape {
    /// Each seed's offset in the probe, and the mismatches that it must tolerate.
    pub(super) fn seeds(self, allowed: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..self.pieces).flat_map(move |piece| {
            let first = piece * (self.letters + self.stride - 1);
            let budget = (allowed + 1 + piece) / self.pieces - 1;
            (first..first + self.stride).map(move |offset| (offset, budget))
        })
    }

    fn nanoseconds(self, queries: usize, allowed: usize) -> f64 {
        let each: f64 = self.seeds(allowed).map(|(_, b)| keys::neighbours(self.letters, b)).sum();
        let entries = each * queries as f64;
        if entries > MOST_ENTRIES.max(2.0 * (queries * self.pieces) as f64) {
            return f64::INFINITY;
        }
        // Genomes are repetitive: a letter tells less than one in four.
        let candidates = entries / 3.5f64.powi(self.letters as i32);
        let cache_misses = (entries / 1e5).min(20.0);
        let window = 12.0
            + 0.25 * self.letters as f64
            + cache_misses
            + 2.0 * CANDIDATE_NANOSECONDS * candidates;
        window / self.stride as f64 + 40.0 * entries / TYPICAL_LETTERS
    }

    fn best(length: usize, queries: usize, allowed: usize) -> (Option<Self>, f64) {
        let shapes = (1..=allowed + 1).flat_map(|pieces| {
            (1..=16.min(length / pieces)).map(move |stride| Self {
                letters: (length / pieces + 1 - stride).min(LONGEST_SEED),
                stride,
                pieces,
            })
        });
        shapes
            .map(|shape| (Some(shape), shape.nanoseconds(queries, allowed)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or((None, f64::INFINITY))
    }
}

#[derive(Default)]
pub(super) struct Plan {
    pub(super) sliced: Vec<u32>,
    pub(super) seeded: Vec<(Shape, Vec<u32>)>,
    /// What the tables cost for each position.
    pub(super) nanoseconds: f64,
}

impl Plan {
    pub(super) fn new(probes: &[Probe], allowed: usize) -> Result<Self> {
        let mut plan = Self::default();
        let mut by_length = [const { Vec::new() }; WINDOW + 1];
        for (query, probe) in (0..).zip(probes) {
            let spellings = crate::simd::set_bits(keys::ambiguous(probe.letters).into())
                .fold(1u64, |all, at| {
                    all.saturating_mul(probe.letters.set(at).count_ones().into())
                });
            let list = if spellings > MOST_SPELLINGS {
                &mut plan.sliced
            } else {
                &mut by_length[probe.len()]
            };
            list.try_push(query)?;
        }
        let groups = memory::collected(by_length.iter().filter(|group| !group.is_empty()))?;
        let sliced_costs = memory::collected(groups.iter().map(|group| {
            group.len() as f64
                * sliced::choose_letters(&probes[group[0] as usize], allowed, false).1
        }))?;

        // A table costs a pass over the text, so neighbouring lengths may share the shortest's.
        // `best[end]` is the cheapest way to serve the groups before `end`, with its last step.
        let mut best: Vec<(f64, Range<usize>, Option<Shape>, f64)> = vec![(0.0, 0..0, None, 0.0)];
        for end in 1..=groups.len() {
            let mut choice = (best[end - 1].0 + sliced_costs[end - 1], end - 1..end, None, 0.0);
            for first in 0..end {
                let queries = groups[first..end].iter().map(|group| group.len()).sum();
                let length = probes[groups[first][0] as usize].len();
                let (shape, cost) = Shape::best(length, queries, allowed);
                if best[first].0 + cost < choice.0 {
                    choice = (best[first].0 + cost, first..end, shape, cost);
                }
            }
            best.push(choice);
        }
        let mut end = groups.len();
        while end > 0 {
            let (_, served, shape, cost) = best[end].clone();
            end = served.start;
            let queries = memory::collected(groups[served].iter().copied().flatten().copied())?;
            match shape {
                Some(shape) => plan.seeded.push((shape, queries)),
                None => plan.sliced.try_extend(&queries)?,
            }
            plan.nanoseconds += cost;
        }
        Ok(plan)
    }
}
