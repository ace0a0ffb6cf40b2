//! Shift-And over all queries laid end to end, with one bit vector per count of mismatches.
//!
//! A state lists only the words that have a bit, each as its index and then its levels, so a
//! step costs what is active. Level j holds the prefixes with at most j mismatches.

use std::ops::Range;

use super::{End, State, register::Register};
use crate::Result;
use crate::memory::{self, Lazy, TryGrow};
use crate::pattern::{Alphabet, PatternSet, dna};
use crate::simd::set_bits;

const NONE: usize = usize::MAX;

pub(crate) struct Words {
    levels: usize,
    alphabet: Alphabet,
    /// Text letters that match the same pattern letters share a class.
    class_of: [u8; 256],
    classes: usize,
    /// For each word and class, the pattern letters that match.
    masks: Vec<u64>,
    words: Vec<Word>,
    /// The words in which a query starts.
    starting: Vec<usize>,
    first_bits: Vec<usize>,
    /// One for each starting word, built on first need.
    registers: Lazy<Vec<Register>>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Word {
    pub(super) firsts: u64,
    pub(super) lasts: u64,
    pub(super) lenient: u64,
    /// The queries that end in earlier words.
    ended_before: u32,
}

impl Word {
    /// The occurrence that has reached a last bit.
    #[inline(always)]
    pub(super) fn end(&self, bit: usize, levels: &[u64], position: usize) -> End {
        let query = self.ended_before + (self.lasts & !(u64::MAX << bit)).count_ones();
        End {
            position,
            query,
            mismatches: levels.iter().map(|level| (!level >> bit & 1) as u32).sum(),
        }
    }
}

/// One word's view of up to 64 letters.
struct Stretch<'a> {
    letters: &'a [u8],
    start: bool,
    position: usize,
}

impl Words {
    pub(super) fn nanoseconds(set: &PatternSet) -> f64 {
        let share = |query| 1.0 / (64 / set.letters(query).len()).max(1) as f64;
        set.queries().map(share).sum::<f64>().ceil()
            * (0.6 + 0.4 * (set.options().mismatches + 1) as f64)
    }

    /// Queries share a word only if all fit in it, and with `aligned` never.
    pub(super) fn new(set: &PatternSet, aligned: bool) -> Result<Self> {
        let mut first_bits = memory::with_capacity(set.queries().len())?;
        let (mut bits, mut after_long) = (0usize, false);
        for query in set.queries() {
            let length = set.letters(query).len();
            let shares = !aligned && !after_long && bits % 64 + length <= 64;
            let first = if shares { bits } else { bits.next_multiple_of(64) };
            first_bits.push(first);
            (bits, after_long) = (first + length, length > 64);
        }
        let (class_of, classes) = classes(set);
        let mut words = memory::filled(Word::default(), bits.div_ceil(64))?;
        let mut masks = memory::filled(0, words.len() * classes)?;
        for (query, &first) in set.queries().zip(&first_bits) {
            let (letters, lenient) = (set.letters(query), set.lenient(query));
            for (index, &letter) in letters.iter().enumerate() {
                let (at, bit) = ((first + index) / 64, 1 << ((first + index) % 64));
                masks[at * classes + usize::from(own_class(set, &class_of, letter))] |= bit;
                let flag = |holds: bool| if holds { bit } else { 0 };
                words[at].firsts |= flag(index == 0);
                words[at].lasts |= flag(index + 1 == letters.len());
                words[at].lenient |= flag(lenient.contains(&index));
            }
        }
        if set.options().alphabet == Alphabet::Dna {
            masks.as_chunks_mut().0.iter_mut().for_each(spread_to_meeting_sets);
        }
        let mut ended = 0;
        for word in &mut words {
            word.ended_before = ended;
            ended += word.lasts.count_ones();
        }
        let starting = memory::collected((0..words.len()).filter(|&at| words[at].firsts != 0))?;
        let levels = set.options().mismatches + 1;
        Ok(Self {
            levels,
            alphabet: set.options().alphabet,
            class_of,
            classes,
            masks,
            words,
            starting,
            first_bits,
            registers: Lazy::default(),
        })
    }

    pub(super) fn starting_count(&self) -> usize {
        self.starting.len()
    }

    pub(super) fn registers(&self) -> Result<&[Register]> {
        let register = |&at: &usize| {
            let masks =
                self.class_of.map(|class| self.masks[at * self.classes + usize::from(class)]);
            Register::new(
                at,
                self.words[at],
                masks,
                self.levels == 1 && self.alphabet == Alphabet::Dna,
            )
        };
        let build = || {
            let mut registers = memory::with_capacity(self.starting.len())?;
            self.starting.iter().try_for_each(|at| registers.try_push(register(at)?))?;
            Ok(registers)
        };
        Ok(self.registers.get_or_build(build)?)
    }

    /// The words in each record of a state.
    pub(super) fn record_length(&self) -> usize {
        self.levels + 1
    }

    /// The words of an aligned query.
    pub(super) fn words_of(&self, query: u32) -> Range<usize> {
        let first = |query: u32| self.first_bits.get(query as usize).map(|bit| bit / 64);
        first(query).unwrap_or(0)..first(query + 1).unwrap_or(self.words.len())
    }

    #[inline]
    pub(super) fn advance(
        &self,
        [state, spare, registers]: [&mut State; 3],
        letters: &[u8],
        start: bool,
        position: usize,
        ends: &mut Vec<End>,
    ) -> Result<()> {
        for (index, letters) in letters.chunks(64).enumerate() {
            if !start && state.is_empty() {
                break;
            }
            let stretch = Stretch { letters, start, position: position + 64 * index };
            // Fixed sizes keep the common counts of levels in registers.
            match self.levels {
                1 => self.step(state, spare, &stretch, &mut [0; 2], ends),
                2 => self.step(state, spare, &stretch, &mut [0; 4], ends),
                3 => self.step(state, spare, &stretch, &mut [0; 6], ends),
                4 => self.step(state, spare, &stretch, &mut [0; 8], ends),
                levels => {
                    registers.try_resize(2 * levels, 0)?;
                    self.step(state, spare, &stretch, registers, ends)
                }
            }?;
            std::mem::swap(state, spare);
        }
        Ok(())
    }

    /// Takes each word that is active, starts a query or gets a carry through the stretch.
    #[inline(always)]
    fn step(
        &self,
        state: &State,
        next: &mut State,
        stretch: &Stretch<'_>,
        registers: &mut [u64],
        ends: &mut Vec<End>,
    ) -> Result<()> {
        let (levels, carries) = registers.split_at_mut(registers.len() / 2);
        let mut active = &state[..];
        let mut starting = if stretch.start { &self.starting[..] } else { &[] };
        let mut carried = NONE;
        next.clear();
        loop {
            let next_active = active.first().map_or(NONE, |&at| at as usize);
            let next_starting = starting.first().copied().unwrap_or(NONE);
            let at = next_active.min(next_starting).min(carried);
            if at >= self.words.len() {
                return Ok(());
            }
            if at == next_active {
                levels.copy_from_slice(&active[1..=levels.len()]);
                active = &active[levels.len() + 1..];
            } else {
                levels.fill(0);
            }
            starting = &starting[usize::from(at == next_starting)..];
            if at != carried {
                carries.fill(0);
            }
            self.step_word(at, stretch, levels, carries, ends)?;
            if levels[levels.len() - 1] != 0 {
                next.try_push(at as u64)?;
                levels.iter().try_for_each(|&level| next.try_push(level))?;
            }
            carried = if carries[carries.len() - 1] != 0 { at + 1 } else { NONE };
        }
    }

    /// `carries` has a bit per letter, the first letter's highest: on entry what the word
    /// before shifted out, and on exit what this one did.
    #[inline(always)]
    fn step_word(
        &self,
        at: usize,
        stretch: &Stretch<'_>,
        levels: &mut [u64],
        carries: &mut [u64],
        ends: &mut Vec<End>,
    ) -> Result<()> {
        let word = self.words[at];
        let masks = &self.masks[at * self.classes..][..self.classes];
        // Without starts, a query's last bit must not spill into the next query's first.
        let allowed = if stretch.start { u64::MAX } else { !word.firsts };
        let unused = 64 - stretch.letters.len() as u32;
        carries.iter_mut().for_each(|carry| *carry <<= unused);
        for (index, &letter) in stretch.letters.iter().enumerate() {
            let matching = masks[usize::from(self.class_of[usize::from(letter)])] & allowed;
            let mut with_one_fewer = 0;
            for (level, carry) in levels.iter_mut().zip(&mut *carries) {
                let shifted = *level << 1 | (*carry >> 63 | word.firsts);
                *carry = *carry << 1 | *level >> 63;
                *level = shifted & matching | with_one_fewer;
                with_one_fewer = shifted & (word.lenient & allowed);
            }
            for bit in set_bits(levels[levels.len() - 1] & word.lasts) {
                ends.try_push(word.end(bit, levels, stretch.position + index + 1))?;
            }
        }
        Ok(())
    }
}

/// The class of each text letter, and the number of classes.
fn classes(set: &PatternSet) -> ([u8; 256], usize) {
    if set.options().alphabet == Alphabet::Dna {
        return (std::array::from_fn(|letter| dna::text_bases(letter as u8)), 16);
    }
    let mut used = [false; 256];
    set.queries().flat_map(|query| set.letters(query)).for_each(|&l| used[usize::from(l)] = true);
    let distinct = used.iter().filter(|&&used| used).count();
    let mut next = 0;
    let class_of = used.map(|used| {
        next += usize::from(used);
        (if used { next - 1 } else { distinct }) as u8
    });
    (class_of, distinct + 1)
}

fn own_class(set: &PatternSet, class_of: &[u8; 256], pattern_letter: u8) -> u8 {
    match set.options().alphabet {
        Alphabet::Dna => dna::bases(pattern_letter),
        Alphabet::Bytes => class_of[usize::from(pattern_letter)],
    }
}

/// Turns "the letters that are this set" into "the letters that meet this set".
fn spread_to_meeting_sets(masks: &mut [u64; 16]) {
    let meeting = |text: usize| (1..16).filter(move |pattern| pattern & text != 0);
    *masks = std::array::from_fn(|text| meeting(text).fold(0, |all, set| all | masks[set]));
}
