//! Runs a pass in which prefixes start at every letter, in registers where they suffice.

use super::register::{InRegister, Levels, OUTGROWN, Register};
use super::{Automaton, End, Runner, State, Stepper};
use crate::Result;
use crate::memory::TryGrow;

/// A walk over some text, from no active prefixes to those at its end.
pub(crate) trait Pass {
    /// The most times that it is cheaper to repeat the walk than to step all words together.
    const MOST_REPEATS: usize;

    /// Whether it is enough to know which string of the walk an occurrence ends in.
    fn is_coarse(&self) -> bool {
        false
    }

    fn run<S: Stepper>(&self, stepper: &mut S, ends: &mut Vec<End>) -> Result<S::State>;
}

impl Runner<'_> {
    pub(crate) fn pass<P: Pass>(&mut self, pass: &P, ends: &mut Vec<End>) -> Result<State> {
        let before = ends.len();
        if let Automaton::Words(words, engines) = self.automaton
            && engines.as_ref().is_none_or(|engines| !engines.wants(&State::new()))
            && words.starting_count() <= P::MOST_REPEATS
        {
            let state = match self.set.options().mismatches {
                0 => word_by_word::<1>(words.registers()?, pass, ends)?,
                1 => word_by_word::<2>(words.registers()?, pass, ends)?,
                2 => word_by_word::<3>(words.registers()?, pass, ends)?,
                3 => word_by_word::<4>(words.registers()?, pass, ends)?,
                _ => None,
            };
            if let Some(state) = state {
                return Ok(state);
            }
        }
        ends.truncate(before);
        pass.run(self, ends)
    }
}

/// None if a long query outgrew its first word, which on real text is rare.
fn word_by_word<const LEVELS: usize>(
    registers: &[Register],
    pass: &impl Pass,
    ends: &mut Vec<End>,
) -> Result<Option<State>> {
    let mut state = State::new();
    for register in registers {
        let before = ends.len();
        let Levels(levels) =
            pass.run(&mut InRegister::<LEVELS> { register, coarse: pass.is_coarse() }, ends)?;
        if ends[before..].iter().any(|end| end.query == OUTGROWN) {
            return Ok(None);
        }
        if levels[LEVELS - 1] != 0 {
            state.try_push(register.at as u64)?;
            state.try_extend(&levels)?;
        }
    }
    Ok(Some(state))
}
