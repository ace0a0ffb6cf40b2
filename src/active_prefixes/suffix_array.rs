//! The pattern's suffix array, which stands in for the paper's suffix trees.
//!
//! A suffix's place in sorted order is its *rank*. The suffixes that start with a string have
//! consecutive ranks, as the leaves below a node of the suffix tree do.

use std::ops::Range;

use libsais::SuffixArrayConstruction;

use super::letters::common_prefix;
use crate::memory::{self, Lazy};
use crate::{Error, Result};

/// Methods that take `letters` need those that the array was built from.
#[derive(Debug)]
pub(super) struct SuffixArray {
    /// Signed only because the sorting library is.
    starts: Vec<i32>,
    buckets: Buckets,
    ranks: Lazy<Vec<u32>>,
    /// For each rank, the number of bits in the length of the prefix shared with the previous
    /// suffix. Windows are powers of two long, so this is all that they need of the LCP array.
    shared_bits: Lazy<Vec<u8>>,
}

impl SuffixArray {
    pub(super) fn new(letters: &[u8]) -> Result<Self> {
        let mut starts = memory::filled(0, letters.len())?;
        // The limit on patterns leaves memory as the only cause of failure.
        SuffixArrayConstruction::for_text(letters)
            .in_borrowed_buffer(&mut starts)
            .single_threaded()
            .run()
            .map_err(|_| Error::OutOfMemory)?;
        let buckets = Buckets::new(letters)?;
        Ok(Self { starts, buckets, ranks: Lazy::default(), shared_bits: Lazy::default() })
    }

    /// Where the suffix of this rank starts.
    #[inline]
    pub(super) fn start(&self, rank: usize) -> usize {
        self.starts[rank] as usize
    }

    #[inline]
    pub(super) fn starts(&self, ranks: Range<usize>) -> impl ExactSizeIterator<Item = u32> {
        self.starts[ranks].iter().map(|&start| start as u32)
    }

    /// The ranks of the suffixes that start with `string`.
    pub(super) fn find(&self, letters: &[u8], string: &[u8]) -> Range<usize> {
        let Range { start: mut low, end: mut high } = self.buckets.ranks(string);
        // Each suffix between two others shares with the string what both of them do.
        let (mut shared_low, mut shared_high) = (0, 0);
        let shared_with = |rank: usize, known: usize| {
            known + common_prefix(&letters[self.start(rank) + known..], &string[known..])
        };
        while low < high {
            let middle = low.midpoint(high);
            let shared = shared_with(middle, shared_low.min(shared_high));
            if shared == string.len() {
                let edge = |beyond: usize, known: usize| {
                    last_match(middle, beyond, known, string.len(), shared_with)
                };
                return edge(low.wrapping_sub(1), shared_low)..edge(high, shared_high) + 1;
            }
            if letters.get(self.start(middle) + shared) < string.get(shared) {
                (low, shared_low) = (middle + 1, shared);
            } else {
                (high, shared_high) = (middle, shared);
            }
        }
        0..0
    }

    /// The rank of the suffix at each position.
    pub(super) fn ranks(&self) -> Result<&[u32]> {
        let build = || {
            let mut ranks = memory::filled(0, self.starts.len())?;
            (0..).zip(&self.starts).for_each(|(rank, &start)| ranks[start as usize] = rank);
            Ok(ranks)
        };
        Ok(self.ranks.get_or_build(build)?)
    }

    /// The ranks of the suffixes that share their first `window` letters, a power of two, with
    /// the suffix of this rank. It takes time in proportion to their number.
    pub(super) fn sharing(
        &self,
        letters: &[u8],
        rank: usize,
        window: usize,
    ) -> Result<Range<usize>> {
        let shared_bits = self.shared_bits.get_or_build(|| self.build_shared_bits(letters))?;
        let shares = |&&bits: &&u8| u32::from(bits) > window.ilog2();
        let (before, after) = shared_bits.split_at(rank + 1);
        let below = before.iter().rev().take_while(shares).count();
        Ok(rank - below..rank + 1 + after.iter().take_while(shares).count())
    }

    /// Kasai's algorithm: one position further on, at most one shared letter is lost.
    fn build_shared_bits(&self, letters: &[u8]) -> Result<Vec<u8>> {
        let mut shared_bits = memory::filled(0, letters.len())?;
        let mut shared = 0;
        for (start, &rank) in self.ranks()?.iter().enumerate() {
            let Some(previous) = (rank as usize).checked_sub(1) else { continue };
            let neighbour = &letters[self.start(previous)..];
            shared += common_prefix(&letters[start + shared..], &neighbour[shared..]);
            shared_bits[rank as usize] = (usize::BITS - shared.leading_zeros()) as u8;
            shared = shared.saturating_sub(1);
        }
        Ok(shared_bits)
    }
}

/// The last rank that shares all `length` letters, from `inside`, which does, towards `beyond`,
/// which does not and may be -1. The ranks between them share at least `known`.
#[inline(always)]
fn last_match(
    mut inside: usize,
    mut beyond: usize,
    mut known: usize,
    length: usize,
    shared_with: impl Fn(usize, usize) -> usize,
) -> usize {
    loop {
        let half = beyond.wrapping_sub(inside) as isize / 2;
        if half == 0 {
            return inside;
        }
        let middle = inside.wrapping_add_signed(half);
        match shared_with(middle, known) {
            shared if shared == length => inside = middle,
            shared => (beyond, known) = (middle, shared),
        }
    }
}

/// The ranks of the suffixes by their first few letters. It saves most steps of a binary search,
/// each of which is two cache misses.
#[derive(Debug)]
struct Buckets {
    /// For each byte of the pattern, the number of smaller ones. A string with another byte is
    /// in no bucket, so any digit will do for it.
    digits: [u8; 256],
    digit_bits: u32,
    digit_count: usize,
    first_ranks: Vec<u32>,
}

impl Buckets {
    fn new(letters: &[u8]) -> Result<Self> {
        let mut present = [false; 256];
        letters.iter().for_each(|&letter| present[usize::from(letter)] = true);
        let (mut digits, mut alphabet) = ([0; 256], 0usize);
        for byte in (0..256).filter(|&byte| present[byte]) {
            digits[byte] = alphabet as u8;
            alphabet += 1;
        }
        let digit_bits = alphabet.next_power_of_two().ilog2().max(1);
        // At most one entry for four letters: a byte per letter.
        let digit_count = ((letters.len() / 4).max(1).ilog2() / digit_bits) as usize;
        let bucket_count = 1usize << (digit_bits as usize * digit_count);

        let mut first_ranks = memory::filled(0, bucket_count + 1)?;
        let mut bucket = 0;
        // A short suffix is padded with the smallest digit, which keeps the order.
        for &letter in letters.iter().rev() {
            bucket =
                (usize::from(digits[usize::from(letter)]) * bucket_count + bucket) >> digit_bits;
            first_ranks[bucket + 1] += 1;
        }
        (1..=bucket_count).for_each(|bucket| first_ranks[bucket] += first_ranks[bucket - 1]);
        Ok(Self { digits, digit_bits, digit_count, first_ranks })
    }

    /// A range of ranks that holds all the suffixes that start with `string`.
    #[inline]
    fn ranks(&self, string: &[u8]) -> Range<usize> {
        let known = &string[..string.len().min(self.digit_count)];
        let digits = known.iter().map(|&letter| usize::from(self.digits[usize::from(letter)]));
        let prefix = digits.fold(0, |prefix, digit| prefix << self.digit_bits | digit);
        let open_bits = self.digit_bits as usize * (self.digit_count - known.len());
        let first_rank = |prefix: usize| self.first_ranks[prefix << open_bits] as usize;
        first_rank(prefix)..first_rank(prefix + 1)
    }
}
