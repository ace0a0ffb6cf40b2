//! A sweep over the strings' ranges of ranks, which nest as the nodes of a suffix tree do.

use std::ops::Range;

use crate::{Result, memory::TryGrow};

/// A string that occurs in the pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Found {
    pub first_rank: u32,
    pub end_rank: u32,
    pub length: u32,
}

/// A stack of ascending lengths, as a bit vector without its long gaps.
#[derive(Debug, Default)]
pub(super) struct Lengths {
    /// For each stretch, the length that its first bit stands for, and its range of `words`.
    stretches: Vec<(usize, Range<usize>)>,
    /// None is zero.
    words: Vec<u64>,
}

impl Lengths {
    pub(super) fn word_count(&self) -> usize {
        self.words.len()
    }

    #[inline]
    pub(super) fn stretches(&self) -> impl Iterator<Item = (usize, &[u64])> {
        self.stretches.iter().map(|(first, words)| (*first, &self.words[words.clone()]))
    }

    fn push(&mut self, length: usize) -> Result<()> {
        let end = self.words.len();
        match self.stretches.last_mut() {
            Some((first, words)) if length - *first < 64 * (words.len() + 1) => {
                words.end = words.start + (length - *first) / 64 + 1;
                self.words.try_resize(words.end, 0)?;
                self.words[words.end - 1] |= 1 << ((length - *first) % 64);
                Ok(())
            }
            _ => self.words.try_push(1).and(self.stretches.try_push((length, end..end + 1))),
        }
    }

    fn pop(&mut self) {
        if let (Some(word), Some((_, words))) = (self.words.last_mut(), self.stretches.last_mut()) {
            *word ^= 1 << word.ilog2();
            words.end -= usize::from(*word == 0);
        }
        self.words.pop_if(|word| *word == 0);
        self.stretches.pop_if(|(_, words)| words.start == words.end);
    }
}

/// The strings whose ranges hold the current rank, shortest first.
#[derive(Debug, Default)]
pub(super) struct Nested {
    end_ranks: Vec<u32>,
    lengths: Lengths,
}

impl Nested {
    /// Hands `visit` each stretch of ranks at which the same strings occur, in order, with their
    /// lengths. Stops when it returns false.
    pub(super) fn sweep(
        &mut self,
        sorted: &[Found],
        mut visit: impl FnMut(Range<usize>, &Lengths) -> bool,
    ) -> Result<bool> {
        self.end_ranks.clear();
        self.lengths.words.clear();
        self.lengths.stretches.clear();
        let mut rank = 0;
        for next in sorted.iter().map(Some).chain([None]) {
            let next_rank = next.map_or(u32::MAX, |next| next.first_rank);
            while let Some(&end_rank) = self.end_ranks.last() {
                let stop = end_rank.min(next_rank);
                if rank < stop && !visit(rank as usize..stop as usize, &self.lengths) {
                    return Ok(false);
                }
                rank = stop;
                if stop < end_rank {
                    break;
                }
                self.end_ranks.pop();
                self.lengths.pop();
            }
            rank = next_rank;
            if let Some(next) = next {
                self.end_ranks.try_push(next.end_rank)?;
                self.lengths.push(next.length as usize)?;
            }
        }
        Ok(true)
    }
}
