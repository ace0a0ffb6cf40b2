//! Exact DNA matching that takes several letters at once, with no branch on their number,
//! which in a dense text is a coin toss.
//!
//! A jump looks only at its last letters, the *landing*. They nearly always rule out every
//! longer prefix, and where they do not, the jump is refused.

use std::array::from_fn;

use crate::simd::set_bits;
use crate::{Result, memory};

const LANDING: usize = 6;
/// In a longer jump, too many prefixes could begin before the landing.
const LONGEST: usize = 16;
/// Two letters by their low five bits, the earlier lowest. 0 is no letter: one before the jump.
const PAIRS: usize = 1 << 10;

pub(super) struct Jumps {
    /// The prefixes that each pair of the landing allows, the last pair first.
    allowed: Box<[[u64; PAIRS]; LANDING / 2]>,
    /// The prefixes that could reach a watched bit within a jump.
    close: u64,
    /// Up to the longest.
    by_length: Vec<Length>,
}

#[derive(Clone, Copy)]
struct Length {
    /// Of the eight bytes before the jump's end, those that are its own.
    own: u64,
    /// The prefixes that begin in the jump.
    begun: u64,
    /// The prefixes that rest on letters before the landing.
    unproven: u64,
}

impl Jumps {
    /// None if a query is too short for jumps to pay.
    pub(super) fn new(firsts: u64, watched: u64, masks: &[u64; 256]) -> Result<Option<Self>> {
        let lengths = set_bits(firsts).zip(set_bits(watched)).map(|(first, last)| last + 1 - first);
        // Prefixes that are shorter than the landing are common, and must not be close.
        let longest = lengths.min().unwrap_or(0).saturating_sub(LANDING).min(LONGEST);
        if longest < LANDING {
            return Ok(None);
        }
        let begun = |length: usize| (firsts << length).wrapping_sub(firsts);
        let allowed_by = |letter: usize, distance: usize| match letter {
            0 => u64::MAX,
            _ => masks[0x40 | letter] << distance | begun(distance),
        };
        let table = |at: usize| {
            from_fn(|pair| allowed_by(pair / 32, 2 * at) & allowed_by(pair % 32, 2 * at + 1))
        };
        let allowed = memory::collected((0..LANDING / 2).map(table))?.try_into().ok();
        let by_length = memory::collected((0..=longest).map(|length| Length {
            own: !u64::MAX.unbounded_shr(8 * length as u32),
            begun: begun(length),
            unproven: if length > LANDING { !begun(LANDING) } else { 0 },
        }))?;
        Ok(allowed.map(|allowed| Self {
            allowed,
            close: (1..=longest).fold(0, |close, distance| close | watched >> distance),
            by_length,
        }))
    }

    #[inline(always)]
    pub(super) fn longest(&self) -> usize {
        self.by_length.len() - 1
    }

    /// Whether a jump from this state is sure to pass no hit.
    #[inline(always)]
    pub(super) fn can_leave(&self, state: u64) -> bool {
        state & self.close == 0
    }

    /// The state after the last `length` bytes of `buffer`, if a jump can tell.
    #[inline(always)]
    pub(super) fn land(&self, state: u64, buffer: &[u8], length: usize) -> Option<u64> {
        let Length { own, begun, unproven } = *self.by_length.get(length)?;
        let bytes = u64::from_le_bytes(*buffer.last_chunk()?) & own;
        let pairs = bytes & 0x001F_001F_001F_001F | bytes >> 3 & 0x03E0_03E0_03E0_03E0;
        let allowed = |at: usize| self.allowed[at][(pairs >> (48 - 16 * at)) as usize % PAIRS];
        let next = (0..LANDING / 2).fold(state << length | begun, |next, at| next & allowed(at));
        (next & unproven == 0).then_some(next)
    }
}
