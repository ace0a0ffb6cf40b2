//! The plain strings that a window of letter sets can spell, as numbers.
//!
//! Bit i of a key says that letter i is C or T, and bit 32 + i that it is G or T.

use super::planes::Window;
use crate::Result;
use crate::simd::set_bits;

/// The most keys that one window is expanded into.
pub(super) const MOST_KEYS: usize = 256;

/// What turns an A at letter 0 into each base.
const BASE_KEYS: [u64; 4] = [0, 1, 1 << 32, 1 << 32 | 1];

/// The letters whose set has several bases.
#[inline(always)]
pub(super) fn ambiguous(Window([a, c, g, t]): Window) -> u32 {
    a & c | g & t | (a | c) & (g | t)
}

/// The key with the lowest base of each set. An empty set counts as A.
#[inline(always)]
pub(super) fn first_key(Window([a, c, g, t]): Window) -> u64 {
    let high = (g | t) & !(a | c);
    u64::from(c & !a | high & !g) | u64::from(high) << 32
}

/// Writes all keys of a window and returns their number, unless there are too many.
#[inline(always)]
pub(super) fn expand(window: Window, keys: &mut [u64; MOST_KEYS]) -> Option<usize> {
    keys[0] = first_key(window);
    let mut count = 1;
    for index in set_bits(ambiguous(window).into()) {
        let (set, before) = (window.set(index), count);
        let lowest = BASE_KEYS[set.trailing_zeros() as usize % 4];
        for base in set_bits((set & (set - 1)).into()) {
            if count + before > MOST_KEYS {
                return None;
            }
            for known in 0..before {
                keys[count + known] = keys[known] ^ (lowest ^ BASE_KEYS[base % 4]) << index;
            }
            count += before;
        }
    }
    Some(count)
}

/// As [`expand`], with no branch, for a window with at most two extra bases, at two letters.
#[inline(always)]
pub(super) fn expand_few(window: Window) -> Option<([u64; 4], usize)> {
    let Window([a, c, g, t]) = window;
    let (several, lowest) = (ambiguous(window), first_key(window));
    let more_than_two = a & c & (g | t) | g & t & (a | c);
    let first = several & several.wrapping_neg();
    let second = several ^ first;
    if more_than_two | second & second.wrapping_sub(1) != 0 {
        return None;
    }
    let highest = u64::from(t | c & !g) | u64::from(g | t) << 32;
    let change = |letter: u32| (lowest ^ highest) & (u64::from(letter) << 32 | u64::from(letter));
    Some((
        [lowest, lowest ^ change(first), lowest ^ change(second), highest],
        1 << several.count_ones(),
    ))
}

/// Visits each key that differs from `key` in 1 to `budget` of its first `letters` letters.
pub(super) fn each_neighbour(
    key: u64,
    letters: usize,
    budget: usize,
    visit: &mut impl FnMut(u64) -> Result<()>,
) -> Result<()> {
    for index in (0..letters).take_while(|_| budget > 0) {
        for change in &BASE_KEYS[1..] {
            visit(key ^ change << index)?;
            each_neighbour(key ^ change << index, index, budget - 1, visit)?;
        }
    }
    Ok(())
}

/// How many keys lie within `budget` changes of one, itself included.
pub(super) fn neighbours(letters: usize, budget: usize) -> f64 {
    let mut exactly = 1.0;
    (1..=budget.min(letters)).fold(1.0, |total, changes| {
        exactly *= 3.0 * (letters - changes + 1) as f64 / changes as f64;
        total + exactly
    })
}
