//! The engine that needs no index: each string is compared with the pattern after each active
//! prefix, a word of prefixes at a time.

use super::{letters::common_prefix, step::Step};
use crate::simd::{Kernel, Simd, low_bits, set_bits};

/// Watches the work, and may stop it.
pub(super) trait Meter {
    /// Whether to compare one more string with one more word of prefixes.
    fn allows_more(&self) -> bool;
    /// Notes that doing so took this many vector comparisons.
    fn charge(&mut self, comparisons: usize);
}

struct Unmetered;

impl Meter for Unmetered {
    fn allows_more(&self) -> bool {
        true
    }

    fn charge(&mut self, _: usize) {}
}

#[inline]
pub(super) fn extend(step: &mut Step, strings: &[&[u8]]) {
    extend_metered(step, strings, Unmetered);
}

/// Returns how many of the strings were finished when the meter stopped the work.
#[inline]
pub(super) fn extend_metered<M: Meter>(step: &mut Step, strings: &[&[u8]], meter: M) -> (usize, M) {
    let (finished, meter) = step.workspace.level.run(Extend { step, strings, meter });
    step.workspace.counters.bit_parallel_strings += finished as u64;
    (finished, meter)
}

struct Extend<'a, 'b, M> {
    step: &'a mut Step<'b>,
    strings: &'a [&'a [u8]],
    meter: M,
}

impl<M: Meter> Kernel for Extend<'_, '_, M> {
    type Output = (usize, M);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> (usize, M) {
        let Self { step, strings, mut meter } = self;
        let (letters, length) = (step.pattern.padded_letters(), step.pattern.len());
        for (finished, string) in strings.iter().enumerate() {
            for (index, word) in step.active.nonzero_words() {
                if !meter.allows_more() {
                    return (finished, meter);
                }
                let first = 64 * index + 1;
                let fitting = low_bits((length + 1).saturating_sub(first + string.len()));
                let (found, work) = starts_of(simd, string, &letters[first..], word & fitting);
                meter.charge(work);
                step.extended.insert_from(first + string.len(), found);
            }
        }
        (strings.len(), meter)
    }
}

/// Letters compared between two looks at the candidates that are left.
const ROUND: usize = 8;
/// So few candidates are faster compared one by one, along the string.
const FEW: u32 = 4;

/// Those of the `candidates` at which `string` starts in `text`, and the comparisons made.
#[inline(always)]
fn starts_of<S: Simd>(simd: S, string: &[u8], text: &[u8], mut candidates: u64) -> (u64, usize) {
    let mut compared = 0;
    for round in string.chunks(ROUND) {
        if candidates == 0 || compared > 0 && candidates.count_ones() <= FEW {
            break;
        }
        for (&letter, window) in round.iter().zip(text[compared..].windows(64)) {
            candidates &= simd.equal(simd.load_partial(window), simd.splat(letter));
        }
        compared += round.len();
    }
    let (rest, mut work) = (&string[compared..], compared);
    if !rest.is_empty() {
        for start in set_bits(candidates) {
            let same = common_prefix(&text[start + compared..], rest);
            candidates &= !(u64::from(same < rest.len()) << start);
            work += ROUND + same / 32;
        }
    }
    (candidates, work)
}
