//! The combinatorial engine: look each string up in the suffix array, and walk its occurrences,
//! or the active prefixes where those are fewer.
//!
//! The strings that occur at one position are prefixes of each other, and their ranges of ranks
//! nest. So one sweep over the ranks visits each position once, and extends it by all of its
//! strings, 64 lengths at a time.

use std::ops::Range;

use super::{
    PrefixSet, cost_model,
    nested_ranges::{Found, Lengths, Nested},
    step::Step,
    suffix_array::SuffixArray,
};
use crate::{Result, memory::TryGrow};

#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// The strings that the next walk will extend by.
    pub found: Vec<Found>,
    nested: Nested,
    /// The rank and length of each active prefix, in the high and low half.
    active_by_rank: Vec<u64>,
}

pub(super) fn extend(step: &mut Step, strings: &[&[u8]]) -> Result<()> {
    step.extend_by_empty(strings);
    step.workspace.occurrences.found.clear();
    for string in strings.iter().filter(|string| !string.is_empty()) {
        look_up(step, string)?;
    }
    walk(step, u64::MAX).map(drop)
}

/// Adds a string that is not empty to the next walk, and returns its ranks.
pub(super) fn look_up(step: &mut Step, string: &[u8]) -> Result<Range<usize>> {
    let ranks = step.pattern.suffix_array()?.find(step.pattern.letters(), string);
    step.workspace.counters.looked_up_strings += 1;
    if !ranks.is_empty() {
        let (first_rank, end_rank) = (ranks.start as u32, ranks.end as u32);
        let found = Found { first_rank, end_rank, length: string.len() as u32 };
        step.workspace.occurrences.found.try_push(found)?;
    }
    Ok(ranks)
}

/// Extends by the strings that were looked up. Returns false if it stopped short, after
/// writing more than `word_limit` words.
pub(super) fn walk(step: &mut Step, mut word_limit: u64) -> Result<bool> {
    let Step { pattern, active, extended, workspace } = step;
    let Scratch { found, nested, active_by_rank } = &mut workspace.occurrences;
    if found.is_empty() {
        return Ok(true);
    }
    found.sort_unstable_by_key(|found| u64::from(found.first_rank) << 32 | u64::from(found.length));
    found.dedup();
    let index = pattern.suffix_array()?;
    let mut extend_all = |starts: &[u32], lengths: &Lengths| {
        for (first, words) in lengths.stretches() {
            starts.iter().for_each(|&start| extended.insert_words(start as usize + first, words));
        }
        word_limit = word_limit.saturating_sub((starts.len() * lengths.word_count()) as u64);
        word_limit > 0
    };

    if !cost_model::active_prefixes_are_fewer(active, covered_ranks(found)) {
        workspace.counters.occurrence_walks += 1;
        return nested.sweep(found, |ranks, lengths| {
            active_occurrences(index, ranks, active, |starts| extend_all(starts, lengths))
        });
    }
    workspace.counters.active_prefix_walks += 1;
    sort_by_rank(index, active, active_by_rank)?;
    let mut ahead = &active_by_rank[..];
    nested.sweep(found, |ranks, lengths| {
        let mut take_below = |rank: usize| {
            let count = ahead.iter().take_while(|&&prefix| prefix >> 32 < rank as u64).count();
            let taken;
            (taken, ahead) = ahead.split_at(count);
            taken
        };
        take_below(ranks.start);
        take_below(ranks.end).iter().all(|&prefix| extend_all(&[prefix as u32], lengths))
    })
}

/// How many ranks lie in the range of some string. The strings are sorted.
fn covered_ranks(found: &[Found]) -> usize {
    let (mut covered, mut end) = (0, 0);
    for found in found {
        covered += found.end_rank.saturating_sub(end.max(found.first_rank));
        end = end.max(found.end_rank);
    }
    covered as usize
}

/// Hands `visit` the active prefixes that end where the suffixes of these ranks start, until it
/// returns false.
#[inline]
fn active_occurrences(
    index: &SuffixArray,
    ranks: Range<usize>,
    active: &PrefixSet,
    mut visit: impl FnMut(&[u32]) -> bool,
) -> bool {
    const BATCH: usize = 64;
    let mut batch = [0; BATCH];
    ranks.clone().step_by(BATCH).all(|first| {
        // Filtering without a branch keeps many loads in flight.
        let mut count = 0;
        for start in index.starts(first..ranks.end.min(first + BATCH)) {
            batch[count % BATCH] = start;
            count += usize::from(active.contains(start as usize));
        }
        visit(&batch[..count])
    })
}

fn sort_by_rank(index: &SuffixArray, active: &PrefixSet, sorted: &mut Vec<u64>) -> Result<()> {
    let ranks = index.ranks()?;
    sorted.clear();
    // The whole pattern has no suffix after it.
    for length in active.lengths().filter(|&length| length < ranks.len()) {
        sorted.try_push(u64::from(ranks[length]) << 32 | length as u64)?;
    }
    sorted.sort_unstable();
    Ok(())
}
