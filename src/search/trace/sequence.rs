//! The trace through a backbone with edits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::{Backward, Frontier, Trails, Way};
use crate::Result;
use crate::memory::{self, TryGrow};
use crate::pattern::PatternSet;
use crate::text::{EditedSequence, partition_near};

/// A path by its first letter and its edits.
pub(crate) struct SequencePath {
    /// The first letter's position, or the start of its edit.
    pub(crate) start: usize,
    /// The letters of that edit before the first one.
    pub(crate) skipped: usize,
    pub(crate) edits: Vec<usize>,
    pub(crate) mismatches: u32,
}

impl SequencePath {
    /// Replaces `letters` with the first `length` of the path.
    pub(crate) fn spell(
        &self,
        text: &EditedSequence,
        length: usize,
        letters: &mut Vec<u8>,
    ) -> Result<()> {
        letters.clear();
        letters.try_reserve(length)?;
        let mut add = |more: &[u8]| letters.extend(&more[..more.len().min(length - letters.len())]);
        let (mut position, mut skipped) = (self.start, self.skipped);
        for edit in self.edits.iter().map(|&index| &text.edits[index]) {
            add(&text.backbone[position..edit.start]);
            add(&text.alt(edit)[skipped..]);
            (position, skipped) = (edit.end(), 0);
        }
        add(&text.backbone[position..]);
        Ok(())
    }
}

/// The edits of two letters or more, as `(end, index)`. Shorter ones are found by their start.
pub(crate) struct EditsByEnd(Vec<(usize, usize)>);

impl EditsByEnd {
    pub(crate) fn new(text: &EditedSequence) -> Result<Self> {
        let long = text.edits.iter().enumerate().filter(|(_, edit)| edit.span > 1);
        let mut ends = memory::collected(long.map(|(index, edit)| (edit.end(), index)))?;
        ends.sort_unstable();
        Ok(Self(ends))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Letter {
    Backbone(usize),
    Edit { index: usize, offset: usize },
}

/// The gap before a backbone letter, or with `may_insert` off, before the insertions there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Point {
    position: usize,
    may_insert: bool,
}

/// Memory that traces reuse, and where the last one was, as the next is usually near.
#[derive(Default)]
pub(crate) struct SequenceTracer {
    frontier: Frontier<Letter>,
    cursor: Cursor,
}

#[derive(Default)]
struct Cursor {
    by_start: usize,
    by_end: usize,
    /// No edit ends at these positions.
    quiet: Range<usize>,
    points: BinaryHeap<(Point, Reverse<Way>)>,
}

impl SequenceTracer {
    /// Reports, for each start, the query's best path to `end`: the one with the fewest
    /// mismatches, and then the fewest edits.
    pub(crate) fn trace(
        &mut self,
        text: &EditedSequence,
        by_end: &EditsByEnd,
        set: &PatternSet,
        query: u32,
        end: usize,
        mut report: impl FnMut(SequencePath) -> Result<()>,
    ) -> Result<()> {
        let Self { frontier, cursor } = self;
        let mut view = View { text, by_end, cursor };
        frontier.clear();
        if let Some(last) = end.checked_sub(1) {
            frontier.letters.try_push((Letter::Backbone(last), Way::EMPTY))?;
        }
        for index in view.edits_ending_at(end) {
            let way = frontier.trails.prepend(index, Way::EMPTY)?;
            for offset in 0..text.edits[index].alt_length as usize {
                frontier.letters.try_push((Letter::Edit { index, offset }, way))?;
            }
        }
        frontier.trace(&mut view, set, query)?;

        let place = |letter| match letter {
            Letter::Backbone(position) => (position, 0),
            Letter::Edit { index, offset } => (text.edits[index].start, offset),
        };
        frontier.letters.sort_unstable_by_key(|&(letter, way)| (place(letter).0, way, letter));
        frontier.letters.dedup_by_key(|(letter, _)| place(*letter).0);
        frontier.letters.iter().try_for_each(|&(letter, way)| {
            let ((start, skipped), edits) =
                (place(letter), memory::collected(frontier.trails.steps(way))?);
            report(SequencePath { start, skipped, edits, mismatches: way.mismatches })
        })
    }
}

struct View<'a> {
    text: &'a EditedSequence,
    by_end: &'a EditsByEnd,
    cursor: &'a mut Cursor,
}

impl<'a> View<'a> {
    fn edits_ending_at(&mut self, position: usize) -> impl Iterator<Item = usize> + use<'a> {
        let (edits, long, cursor) = (&self.text.edits, &self.by_end.0, &mut *self.cursor);
        cursor.by_start = partition_near(edits, cursor.by_start, |edit| edit.start + 1 < position);
        cursor.by_end = partition_near(long, cursor.by_end, |&(end, _)| end < position);
        let last_short = edits[..cursor.by_start].last().map_or(0, |edit| edit.start + 2);
        let last_long = long[..cursor.by_end].last().map_or(0, |&(end, _)| end + 1);
        let touches = edits.get(cursor.by_start).is_some_and(|edit| edit.start < position);
        cursor.quiet = if touches { 0..0 } else { last_short.max(last_long)..position };

        let near = (cursor.by_start..).zip(&edits[cursor.by_start..]);
        let short = near
            .take_while(move |(_, edit)| edit.start <= position)
            .filter(move |(_, edit)| edit.span <= 1 && edit.end() == position);
        let long = long[cursor.by_end..].iter().take_while(move |&&(end, _)| end == position);
        short.map(|(index, _)| index).chain(long.map(|&(_, index)| index))
    }

    fn reach(&mut self, point: Point, way: Way) -> Result<()> {
        self.cursor.points.try_reserve(1)?;
        self.cursor.points.push((point, Reverse(way)));
        Ok(())
    }
}

impl Backward for View<'_> {
    type Letter = Letter;

    #[inline]
    fn read(&self, letter: Letter) -> u8 {
        match letter {
            Letter::Backbone(position) => self.text.backbone[position],
            Letter::Edit { index, offset } => self.text.alt(&self.text.edits[index])[offset],
        }
    }

    #[inline]
    fn step_back(
        &mut self,
        frontier: &[(Letter, Way)],
        trails: &mut Trails,
        before: &mut Vec<(Letter, Way)>,
    ) -> Result<()> {
        for &(letter, way) in frontier {
            match letter {
                Letter::Backbone(position)
                    if position > 0 && self.cursor.quiet.contains(&position) =>
                {
                    before.try_push((Letter::Backbone(position - 1), way))?;
                }
                Letter::Backbone(position) => {
                    self.reach(Point { position, may_insert: true }, way)?
                }
                Letter::Edit { index, offset: 0 } => {
                    let edit = &self.text.edits[index];
                    self.reach(Point { position: edit.start, may_insert: edit.span > 0 }, way)?;
                }
                Letter::Edit { index, offset } => {
                    before.try_push((Letter::Edit { index, offset: offset - 1 }, way))?;
                }
            }
        }
        // Deletions lead to points further left, so from the right each is settled once.
        let mut settled = None;
        while let Some((point, Reverse(way))) = self.cursor.points.pop() {
            if settled.replace(point) == Some(point) {
                continue;
            }
            if let Some(position) = point.position.checked_sub(1) {
                before.try_push((Letter::Backbone(position), way))?;
            }
            for index in self.edits_ending_at(point.position) {
                let edit = self.text.edits[index];
                if edit.span == 0 && !point.may_insert {
                    continue;
                }
                let way = trails.prepend(index, way)?;
                match (edit.alt_length as usize).checked_sub(1) {
                    Some(offset) => before.try_push((Letter::Edit { index, offset }, way))?,
                    None => self.reach(Point { position: edit.start, may_insert: true }, way)?,
                }
            }
        }
        Ok(())
    }
}
