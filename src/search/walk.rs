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
    let (backbone, edits) = (text.backbone(), text.edits());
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

        if start && waiting.is_empty() {
            let at = (position, next_edit);
            (state, (position, next_edit)) =
                cross_separate_edits(stepper, text, state, at, horizon, &mut waiting, ends)?;
        }
        while edit_start(next_edit) == position {
            let end = edits[next_edit].end();
            let fork = stepper.branch(&state, same_span(text, &mut next_edit), start, end, ends)?;
            if end > edit_start(next_edit).min(waiting.next_end()).min(horizon) {
                waiting.push(end, fork)?;
                continue;
            }
            // Nothing happens before the fork rejoins. Insertions come first and always do.
            rejoin(stepper, &mut state, fork, backbone, position..end, start, ends)?;
            if end > position {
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

/// The same walk while prefixes start everywhere and no edit overlaps another, as in an ED text.
/// It goes from a position and its next edit to others before `horizon`.
#[inline(never)]
fn cross_separate_edits<S: Stepper>(
    stepper: &mut S,
    text: &EditedSequence,
    mut state: S::State,
    (mut position, mut next_edit): (usize, usize),
    horizon: usize,
    waiting: &mut Waiting<S::State>,
    ends: &mut Vec<End>,
) -> Result<(S::State, (usize, usize))> {
    let (backbone, edits) = (text.backbone(), text.edits());
    while let Some(edit) = edits.get(next_edit).filter(|edit| edit.end() < horizon) {
        let (before, end) = (Letters::within(backbone, position..edit.start), edit.end());
        stepper.advance(&mut state, before, true, position, ends)?;
        position = edit.start;
        let fork = stepper.branch(&state, same_span(text, &mut next_edit), true, end, ends)?;
        if edits.get(next_edit).is_some_and(|next| next.start < end) {
            waiting.push(end, fork)?;
            break;
        }
        rejoin(stepper, &mut state, fork, backbone, position..end, true, ends)?;
        position = end;
    }
    Ok((state, (position, next_edit)))
}

/// Reads the backbone letters that `fork` replaced, and merges it in after them.
#[inline(always)]
fn rejoin<S: Stepper>(
    stepper: &mut S,
    state: &mut S::State,
    fork: S::State,
    backbone: &[u8],
    replaced: Range<usize>,
    start: bool,
    ends: &mut Vec<End>,
) -> Result<()> {
    let position = replaced.start;
    stepper.advance(state, Letters::within(backbone, replaced), start, position, ends)?;
    stepper.merge(state, &fork)?;
    stepper.recycle(fork);
    Ok(())
}

/// The letters of the edit `next` and of those that replace the same ones. `next` passes them.
#[inline(always)]
fn same_span<'a>(text: &'a EditedSequence, next: &mut usize) -> impl Iterator<Item = Letters<'a>> {
    let (edits, pool) = (&text.edits[*next..], &text.pool[..]);
    let span = (edits[0].start, edits[0].span);
    (edits.iter().take_while(move |edit| (edit.start, edit.span) == span))
        .inspect(|_| *next += 1)
        .map(move |edit| Letters::within(pool, edit.alt_span()))
}
