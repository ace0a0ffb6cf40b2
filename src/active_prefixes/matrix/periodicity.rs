//! Maximal periodic runs, and their roots.

use std::cmp::Ordering;

use memchr::memmem;

use crate::active_prefixes::letters::{common_prefix, common_suffix};

/// A maximal ℓ-periodic substring: at least ℓ letters with a period of at most ℓ/4, which the
/// letters on either side break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::active_prefixes) struct Run {
    pub start: usize,
    pub end: usize,
    /// The smallest period.
    pub period: usize,
}

impl Run {
    /// Where the root first starts: the smallest rotation of the period.
    pub(super) fn root_start(self, text: &[u8]) -> usize {
        let twice = &text[self.start..][..2 * self.period];
        // A rotation that loses after k equal letters takes the next k rotations with it.
        let (mut best, mut rival) = (0, 1);
        while rival < self.period {
            let (ours, theirs) = (&twice[best..][..self.period], &twice[rival..][..self.period]);
            let same = common_prefix(ours, theirs);
            if ours.get(same).cmp(&theirs.get(same)) == Ordering::Greater {
                best = rival.max(best + same + 1);
                rival = best + 1;
            } else {
                rival += same + 1;
            }
        }
        self.start + best
    }
}

/// The runs of `text` for ℓ = `window`, a power of two from 16 on, from left to right, in linear
/// time. Each holds a whole block of ℓ/2 letters, which has the same smallest period.
#[inline]
pub(super) fn runs(text: &[u8], window: usize) -> impl Iterator<Item = Run> {
    let block = window / 2;
    let mut next = 0;
    std::iter::from_fn(move || {
        while next + block <= text.len() {
            let at = next;
            next += block;
            let Some(period) = short_period(&text[at..next]) else { continue };
            let start = at - common_suffix(&text[..at], &text[..at + period]);
            let end = next + common_prefix(&text[next..], &text[next - period..]);
            next = end & !(block - 1);
            if end - start >= window {
                return Some(Run { start, end, period });
            }
        }
        None
    })
}

/// Periods up to this are tried one by one, which is faster than setting up a substring search.
const TRIED_PERIODS: usize = 32;

/// The smallest period of a block of at least 8 letters, if it is at most half the block.
#[inline]
fn short_period(block: &[u8]) -> Option<usize> {
    let half = block.len() / 2;
    let is_period = |&period: &usize| block[period..] == block[..block.len() - period];
    let starts_alike = |&period: &usize| block[period..period + 4] == block[..4];
    let tried = (1..=half.min(TRIED_PERIODS)).filter(starts_alike).find(is_period);
    if tried.is_some() || half <= TRIED_PERIODS {
        return tried;
    }
    // By the periodicity lemma, the first half cannot recur before such a period.
    memmem::find(&block[1..], &block[..half]).map(|shift| shift + 1).filter(is_period)
}
