//! The choice among the engines, for each step and each length class.
//!
//! The bit-parallel engine goes first, on a budget: what another engine is expected to take. It
//! is stopped as soon as it falls behind that pace, so trying it costs little. What is left is
//! chosen by a sample of each class. A sample can mislead, so the direct engines also have a
//! limit that is linear in the input, past which the matrix engine takes over.

use super::{
    PrefixSet,
    bit_parallel::{self, Meter},
    cost_model::{
        self, CHOOSING, COMPARISON, INDEXING, MATRIX_CLASS, Sample, TYPING, WORD_VISIT, WRITE, Walk,
    },
    length_classes::{ByClass, LengthClass},
    matrix::{self, EdgeCount, StringType},
    occurrences,
    step::Step,
};
use crate::Result;

/// Strings looked up to judge a class, and occurrences tested to judge a string.
const SAMPLE_SIZE: usize = 8;
/// Walking this many occurrences takes about as long as one look-up.
const RARE: usize = 32;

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
    if rest.is_empty() {
        step.workspace.spent_without_index += (spent - with_index).max(0.0);
        return Ok(());
    }
    step.extend_by_empty(rest);
    step.workspace.occurrences.found.clear();
    let frequent = look_up_while_rare(step, rest)?;
    if !frequent.is_empty() {
        extend_by_class(step, frequent)?;
    }
    if !occurrences::walk(step, (direct_limit(step, letters) / WRITE) as u64)? {
        step.workspace.counters.abandoned_walks += 1;
        matrix::extend(step, rest)?;
    }
    Ok(())
}

/// The most that a direct engine may spend on strings with about this many letters.
fn direct_limit(step: &Step, letters: usize) -> f64 {
    step.workspace.tuning.direct_limit * (step.pattern.len() + letters) as f64
}

/// Adds strings to the walk for as long as their occurrences cost less than finding them, so
/// that there is nothing to choose. Returns the others.
fn look_up_while_rare<'a>(step: &mut Step, strings: &'a [&'a [u8]]) -> Result<&'a [&'a [u8]]> {
    let mut allowed = 4 * RARE;
    for (number, string) in strings.iter().enumerate().filter(|(_, string)| !string.is_empty()) {
        let occurrences = occurrences::look_up(step, string)?.len();
        let Some(left) = (allowed + RARE).checked_sub(occurrences) else {
            step.workspace.occurrences.found.pop();
            return Ok(&strings[number..]);
        };
        allowed = left;
    }
    Ok(&[])
}

/// Gives each class to the bit-parallel or the matrix engine, or adds it to the walk.
fn extend_by_class(step: &mut Step, strings: &[&[u8]]) -> Result<()> {
    let classes = ByClass::new(strings, step.pattern.len())?;
    let active_prefixes = step.active.estimated_count();
    let mut strings_left: usize = classes.iter().map(|(_, strings)| strings.len()).sum();
    let mut shared_paid = 0.0;
    for (class, strings) in classes.iter().rev() {
        let already_found = step.workspace.occurrences.found.len();
        let stride = strings.len().div_ceil(SAMPLE_SIZE);
        let Estimate { walk, by_matrix, sampled } =
            estimate(step, class, strings, stride, active_prefixes)?;
        // Shorter strings tend to occur wherever longer ones do, and will ride on the same walk.
        let share = if class.is_short() { strings.len() as f64 / strings_left as f64 } else { 1.0 };
        strings_left -= strings.len();
        let by_occurrences = walk.own + share * (walk.shared - shared_paid).max(0.0);

        let limit = direct_limit(step, strings.len() * strings[0].len());
        let (rest, _) = try_bit_parallel(step, strings, by_occurrences.min(by_matrix).min(limit));
        if rest.is_empty() || by_matrix < by_occurrences {
            step.workspace.occurrences.found.truncate(already_found);
            if !rest.is_empty() {
                matrix::extend_class(step, class, rest)?;
            }
            continue;
        }
        shared_paid = walk.shared.max(shared_paid);
        for (number, string) in strings.iter().enumerate().skip(strings.len() - rest.len()) {
            // The sample has been looked up.
            if number % stride != 0 || number / stride >= sampled {
                occurrences::look_up(step, string)?;
            }
        }
    }
    Ok(())
}

/// What the occurrences engine and the matrix engine would take for a class.
struct Estimate {
    walk: Walk,
    by_matrix: f64,
    /// The strings that were looked up to tell.
    sampled: usize,
}

/// Looks up one string in `stride`, from the first, until the matrix engine is clearly ahead.
fn estimate(
    step: &mut Step,
    class: LengthClass,
    strings: &[&[u8]],
    stride: usize,
    active_prefixes: usize,
) -> Result<Estimate> {
    let index = step.pattern.suffix_array()?;
    let (mut walk, mut by_matrix, mut sampled) = (Walk::default(), 0.0, 0);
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
        let Walk { own, shared } = sample.by_occurrences();
        let direct = own + shared;
        (walk.own, walk.shared, sampled) = (walk.own + own, walk.shared + shared, sampled + 1);
        by_matrix += if class.is_short() {
            f64::INFINITY
        } else if direct < MATRIX_CLASS + TYPING * string.len() as f64 || ranks.len() < SAMPLE_SIZE
        {
            // The matrix engine cannot win on such strings, and their type is not worth finding.
            MATRIX_CLASS + 2.0 * direct
        } else {
            let kind = StringType::of(string, class);
            let edges = match kind {
                StringType::PartlyPeriodic(_) => step.pattern.edge_anchors(class)?.count(),
                StringType::Aperiodic | StringType::Periodic(_) => EdgeCount::default(),
            };
            sample.by_matrix(kind, edges, &step.workspace.tuning)
        };
        // The matrix engine has no use for look-ups, so more of them must be cheap beside it.
        if 2.0 * by_matrix < walk.own + walk.shared && 64 * sampled >= strings.len() {
            break;
        }
    }
    let mean = |sum: f64| sum / sampled as f64;
    let walk = Walk { own: mean(walk.own), shared: mean(walk.shared) };
    Ok(Estimate { walk, by_matrix: mean(by_matrix), sampled })
}

/// Runs the bit-parallel engine while it keeps the pace at which it would finish within
/// `budget`. Returns the strings that it did not finish and, if there are none, what it spent.
fn try_bit_parallel<'a>(
    step: &mut Step,
    strings: &'a [&'a [u8]],
    budget: f64,
) -> (&'a [&'a [u8]], f64) {
    let visits = strings.len() as f64 * step.active.nonzero_word_count() as f64;
    if visits * WORD_VISIT > budget {
        return (strings, 0.0);
    }
    let pace = Pace {
        per_visit: ((budget / visits - WORD_VISIT) * Pace::UNITS) as i64,
        credit: ((budget / 64.0 + CHOOSING) * Pace::UNITS) as i64,
    };
    let (finished, left) = bit_parallel::extend_metered(step, strings, pace);
    (&strings[finished..], budget + (pace.credit - left.credit) as f64 / Pace::UNITS)
}

/// Allows so much time for the comparisons of each visit to a word, on average.
#[derive(Clone, Copy)]
struct Pace {
    per_visit: i64,
    credit: i64,
}

impl Pace {
    /// Units of credit in a nanosecond.
    const UNITS: f64 = 16.0 / COMPARISON;
}

impl Meter for Pace {
    #[inline(always)]
    fn allows_more(&self) -> bool {
        self.credit >= 0
    }

    #[inline(always)]
    fn charge(&mut self, comparisons: usize) {
        self.credit += self.per_visit - 16 * comparisons as i64;
    }
}
