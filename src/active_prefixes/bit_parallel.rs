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
        let (active, extended) = (step.active, &mut *step.extended);
        for (finished, string) in strings.iter().enumerate() {
            // Only the prefixes shorter than this have room for the string.
            let too_long = (length + 1).saturating_sub(string.len());
            for (index, word) in active.nonzero_words() {
                if !meter.allows_more() {
                    return (finished, meter);
                }
                let first = 64 * index + 1;
                let fitting = word & low_bits(too_long.saturating_sub(first));
                let (found, work) = starts_of(simd, string, &letters[first..], fitting);
                meter.charge(work);
                if found != 0 {
                    extended.insert_words(first + string.len(), &[found]);
                }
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
    if candidates == 0 {
        return (0, 0);
    }
    let (rounds, tail) = string.as_chunks::<ROUND>();
    for (number, round) in rounds.iter().enumerate() {
        let windows = &text[ROUND * number..][..64 + ROUND - 1];
        for (at, &letter) in round.iter().enumerate() {
            candidates &= places_of(simd, letter, &windows[at..]);
        }
        if candidates.count_ones() <= FEW {
            let compared = ROUND * (number + 1);
            let (rest, mut work) = (&string[compared..], compared);
            for start in set_bits(candidates) {
                let same = common_prefix(&text[start + compared..], rest);
                candidates &= !(u64::from(same < rest.len()) << start);
                work += ROUND + same / 32;
            }
            return (candidates, work);
        }
    }
    for (at, &letter) in (ROUND * rounds.len()..).zip(tail) {
        candidates &= places_of(simd, letter, &text[at..]);
    }
    (candidates, string.len())
}

/// Where `letter` is among the first 64 of `text`.
#[inline(always)]
fn places_of<S: Simd>(simd: S, letter: u8, text: &[u8]) -> u64 {
    simd.equal(simd.load_partial(&text[..64]), simd.splat(letter))
}
