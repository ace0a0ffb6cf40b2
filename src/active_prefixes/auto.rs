//! The choice among the engines, for each step and each length class.
//!
//! The bit-parallel engine goes first, on a budget: what another engine is expected to take. It
//! is stopped as soon as it falls behind that pace, so trying it costs little. What is left is
//! chosen by a sample of each class. A sample can mislead, so the direct engines also have a
//! limit that is linear in the input, past which the matrix engine takes over.

use super::{
    PrefixSet,
    bit_parallel::{self, Meter},
    cost_model::{self, CHOOSING, COMPARISON, INDEXING, MATRIX_CLASS, Sample, WORD_VISIT, WRITE},
    length_classes::{ByClass, LengthClass},
    matrix::{self, StringType},
    occurrences,
    step::Step,
};
use crate::Result;

/// Strings looked up to judge a class, and occurrences tested to judge a string.
const SAMPLE_SIZE: usize = 8;

/// Whether so little is active that nothing beats the bit-parallel engine, which is then linear.
#[inline]
pub(super) fn is_ordinary(active: &PrefixSet) -> bool {
    active.nonzero_word_count() <= 2
}

pub(super) fn extend(step: &mut Step, strings: &[&[u8]]) -> Result<()> {
    let (length, words) = (step.pattern.len(), step.active.nonzero_word_count() as f64);
    let letters: usize = strings.iter().map(|string| string.len().min(length)).sum();
    let with_index = CHOOSING + cost_model::look_ups(length, strings.len(), letters);
    if words * (strings.len() as f64 * WORD_VISIT + letters as f64 * COMPARISON) <= with_index {
        bit_parallel::extend(step, strings);
        return Ok(());
    }
    // The index is built once doing without has cost as much, or is about to.
    let unpaid = if step.pattern.has_suffix_array() {
        0.0
    } else {
        (length as f64 * INDEXING - step.workspace.spent_without_index).max(0.0)
    };
    let (rest, spent) = try_bit_parallel(step, strings, with_index + unpaid);
    step.workspace.spent_without_index += (spent - with_index).max(0.0);
    if rest.is_empty() { Ok(()) } else { extend_by_class(step, rest, letters) }
}

fn extend_by_class(step: &mut Step, strings: &[&[u8]], letters: usize) -> Result<()> {
    step.extend_by_empty(strings);
    step.workspace.occurrences.found.clear();
    let classes = ByClass::new(strings, step.pattern.len())?;
    let limit = step.workspace.tuning.direct_limit * (step.pattern.len() + letters) as f64;
    let active_prefixes = step.active.estimated_count();
    let mut walked = [&[][..]; LengthClass::COUNT];
    for (class, strings) in classes.iter() {
        let already_found = step.workspace.occurrences.found.len();
        let stride = strings.len().div_ceil(SAMPLE_SIZE);
        let (by_occurrences, by_matrix) = estimate(step, class, strings, stride, active_prefixes)?;
        let (rest, _) = try_bit_parallel(step, strings, by_occurrences.min(by_matrix).min(limit));
        if rest.is_empty() || by_matrix < by_occurrences {
            step.workspace.occurrences.found.truncate(already_found);
            if !rest.is_empty() {
                matrix::extend_class(step, class, rest)?;
            }
            continue;
        }
        // The classes share one walk, and the sample is already part of it.
        walked[class.index()] = rest;
        for (number, string) in strings.iter().enumerate().skip(strings.len() - rest.len()) {
            if number % stride != 0 {
                occurrences::look_up(step, string)?;
            }
        }
    }
    if !occurrences::walk(step, (limit / WRITE) as u64)? {
        step.workspace.counters.abandoned_walks += 1;
        walked.iter().try_for_each(|strings| matrix::extend(step, strings))?;
    }
    Ok(())
}

/// What the occurrences engine and the matrix engine would take for a class, by looking up one
/// string in `stride`.
fn estimate(
    step: &mut Step,
    class: LengthClass,
    strings: &[&[u8]],
    stride: usize,
    active_prefixes: usize,
) -> Result<(f64, f64)> {
    let index = step.pattern.suffix_array()?;
    let (mut by_occurrences, mut by_matrix) = (0.0, 0.0);
    for string in strings.iter().step_by(stride) {
        let ranks = occurrences::look_up(step, string)?;
        let active_share = if ranks.len() < 8 * SAMPLE_SIZE {
            1.0
        } else {
            let tested = ranks.clone().step_by(ranks.len() / SAMPLE_SIZE).take(SAMPLE_SIZE);
            let hits = tested.filter(|&rank| step.active.contains(index.start(rank))).count();
            // The density of the whole set counts as one more test.
            let density = active_prefixes as f64 / step.pattern.len() as f64;
            (hits as f64 + density) / (SAMPLE_SIZE + 1) as f64
        };
        let sample = Sample {
            class,
            strings: strings.len(),
            length: string.len(),
            occurrences: ranks.len(),
            active_share,
            pattern_length: step.pattern.len(),
            active_prefixes,
        };
        let direct = sample.by_occurrences();
        by_occurrences += direct;
        by_matrix += if class.is_short() {
            f64::INFINITY
        } else if direct < MATRIX_CLASS || ranks.len() < SAMPLE_SIZE {
            // The matrix engine cannot win on such strings, and their type is not worth finding.
            MATRIX_CLASS + 2.0 * direct
        } else {
            let kind = StringType::of(string, class);
            let edge_sites = match kind {
                StringType::PartlyPeriodic(_) => step.pattern.edge_anchors(class)?.site_count(),
                StringType::Aperiodic | StringType::Periodic(_) => 0,
            };
            sample.by_matrix(kind, edge_sites, &step.workspace.tuning)
        };
    }
    let samples = strings.len().div_ceil(stride) as f64;
    Ok((by_occurrences / samples, by_matrix / samples))
}

/// Runs the bit-parallel engine while it keeps the pace at which it would finish within
/// `budget`. Returns the strings that it did not finish, and what it spent.
fn try_bit_parallel<'a>(
    step: &mut Step,
    strings: &'a [&'a [u8]],
    budget: f64,
) -> (&'a [&'a [u8]], f64) {
    let visits = strings.len() as f64 * step.active.nonzero_word_count() as f64;
    if visits * WORD_VISIT > budget {
        return (strings, 0.0);
    }
    let allowed_per_visit = (budget / visits - WORD_VISIT) / COMPARISON;
    let head_start = budget / 64.0 / COMPARISON;
    let pace = Pace { allowed_per_visit, credit: head_start, visits: 0, comparisons: 0 };
    let (finished, pace) = bit_parallel::extend_metered(step, strings, pace);
    (&strings[finished..], pace.visits as f64 * WORD_VISIT + pace.comparisons as f64 * COMPARISON)
}

/// Allows so many comparisons for each visit to a word, on average.
struct Pace {
    allowed_per_visit: f64,
    credit: f64,
    visits: usize,
    comparisons: usize,
}

impl Meter for Pace {
    #[inline(always)]
    fn allows_more(&self) -> bool {
        self.credit >= 0.0
    }

    #[inline(always)]
    fn charge(&mut self, comparisons: usize) {
        self.credit += self.allowed_per_visit - comparisons as i64 as f64;
        self.visits += 1;
        self.comparisons += comparisons;
    }
}
