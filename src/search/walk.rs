//! Takes an automaton along a backbone and through its edits, however they overlap.
//!
//! At an edit the state forks, reads the new letters, and waits at the edit's end to merge.

use std::ops::Range;

use super::automaton::{End, Letters, Stepper};
use super::waiting::Waiting;
use crate::Result;
use crate::text::{EditedSequence, partition_near};

/// Reports the occurrences that continue `state`, which holds at position 0, or begin in
/// `starts`: on a backbone letter there, or on the letters of an edit that starts there.
///
/// `starts` is sorted and disjoint. Stretches where nothing is active are skipped.
/// Returns the state at the end of the text.
pub(crate) fn walk<S: Stepper>(
    stepper: &mut S,
    text: &EditedSequence,
    starts: &[Range<usize>],
    mut state: S::State,
    ends: &mut Vec<End>,
) -> Result<S::State> {
    let (backbone, edits, pool) = (text.backbone(), text.edits(), &text.pool[..]);
    let mut starts = starts.iter().cloned();
    let mut range = 0..0;
    let mut waiting = Waiting::new();
    let (mut position, mut next_edit) = (0, 0);
    let edit_start = |index: usize| edits.get(index).map_or(usize::MAX, |edit| edit.start);
    'points: loop {
        while range.end <= position {
            range = starts.next().unwrap_or(usize::MAX..usize::MAX);
        }
        if position < range.start && S::is_idle(&state) {
            position = range.start.min(waiting.next_end());
            if position > backbone.len() {
                return Ok(state);
            }
            next_edit = partition_near(edits, next_edit, |edit| edit.start < position);
        }
        while let Some(arrived) = waiting.pop_at(position) {
            stepper.merge(&mut state, &arrived)?;
            stepper.recycle(arrived);
        }
        let start = range.start <= position;
        let horizon = if start { range.end } else { range.start };

        while edit_start(next_edit) == position {
            let span = edits[next_edit].span;
            let end = position + span as usize;
            let same_span = edits[next_edit..]
                .iter()
                .take_while(move |edit| edit.start == position && edit.span == span)
                .inspect(|_| next_edit += 1)
                .map(move |edit| Letters::within(pool, edit.alt_span()));
            let fork = stepper.branch(&state, same_span, start, end, ends)?;
            if end > edit_start(next_edit).min(waiting.next_end()).min(horizon) {
                waiting.push(end, fork)?;
                continue;
            }
            // Nothing happens before the fork rejoins. Insertions come first and always do.
            stepper.advance(
                &mut state,
                Letters::within(backbone, position..end),
                start,
                position,
                ends,
            )?;
            stepper.merge(&mut state, &fork)?;
            stepper.recycle(fork);
            if span > 0 {
                position = end;
                continue 'points;
            }
        }
        if position == backbone.len() {
            return Ok(state);
        }
        let stop = edit_start(next_edit).min(waiting.next_end()).min(horizon).min(backbone.len());
        stepper.advance(
            &mut state,
            Letters::within(backbone, position..stop),
            start,
            position,
            ends,
        )?;
        position = stop;
    }
}
