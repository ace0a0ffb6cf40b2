//! A block of text laid out for the filters.
//!
//! Its track is one row of letter sets. First comes the backbone with the one-letter
//! substitutions merged in, which is exact for paths that take no other edit. Then comes a
//! *junction* for each other edit: the letters before it, its own, and after them the union of
//! all that can follow. So the first [`WINDOW`] letters of every path lie along the track.

use std::ops::Range;

use super::WINDOW;
use super::planes::{Planes, Window, text_table};
use crate::memory::TryGrow;
use crate::pattern::Alphabet;
use crate::simd::{Kernel, Simd};
use crate::text::{Edit, EditedSequence, partition_near};
use crate::{Result, VectorLevel};

/// The backbone letters kept past the last start.
pub(super) const LOOKAHEAD: usize = 256 + WINDOW;
/// With junctions closer than this on average, their unions let nearly everything through.
const CROWDED_SPACING: usize = 16;

#[derive(Default)]
pub(crate) struct Layout {
    /// The starts that this block answers for.
    pub(super) starts: Range<usize>,
    /// The backbone letters on the track, from the first start.
    pub(super) covered: usize,
    pub(super) track: Planes,
    junctions: Vec<Junction>,
    /// Whether there are too many junctions to lay out.
    pub(super) crowded: bool,
}

struct Junction {
    edit: Edit,
    /// Where the letters before the edit begin on the track, and how many they are.
    position: usize,
    lead: usize,
    /// What paths from the edit's start can spell, by it, later edits or the backbone.
    onward: Window,
}

/// What a position on the track stands for.
pub(super) enum Origin {
    Backbone(usize),
    /// A start whose path takes an edit after `lead` letters.
    Junction {
        start: usize,
        lead: usize,
    },
    /// Letters that only complete the windows of earlier positions.
    Context,
}

impl Layout {
    pub(crate) fn build(
        &mut self,
        level: VectorLevel,
        alphabet: Alphabet,
        text: &EditedSequence,
        starts: Range<usize>,
    ) -> Result<()> {
        self.covered = (starts.end + LOOKAHEAD).min(text.backbone.len()) - starts.start;
        self.starts = starts;
        level.run(Build { layout: self, table: text_table(alphabet), text })
    }

    #[inline]
    pub(super) fn origin(&self, position: usize) -> Origin {
        if position < self.covered {
            let start = self.starts.start + position;
            return if start < self.starts.end { Origin::Backbone(start) } else { Origin::Context };
        }
        let after = self.junctions.partition_point(|junction| junction.position <= position);
        let Some(junction) = self.junctions[..after].last() else { return Origin::Context };
        let offset = position - junction.position;
        let lead = junction.lead.saturating_sub(offset);
        let start = junction.edit.start - lead;
        if offset < junction.lead + junction.edit.alt_length as usize && start < self.starts.end {
            Origin::Junction { start, lead }
        } else {
            Origin::Context
        }
    }

    /// Whether a junction's edit starts in this range of the backbone.
    pub(super) fn forks_within(&self, range: Range<usize>) -> bool {
        let next = self.junctions.partition_point(|junction| junction.edit.start < range.start);
        self.junctions.get(next).is_some_and(|junction| junction.edit.start < range.end)
    }

    /// What paths from a backbone position can spell, by junctions from number `first` on.
    #[inline(always)]
    fn onward(&self, point: usize, first: usize) -> Window {
        let position = point - self.starts.start;
        let Some(known) = self.covered.checked_sub(position) else { return Window::ANYTHING };
        let along = self.track.window(position).union(Window::ANYTHING.delayed(known));
        let later = &self.junctions[first..];
        match later.get(partition_near(later, 0, |junction| junction.edit.start < point)) {
            Some(next) => along.union(next.onward.delayed(next.edit.start - point)),
            None => along,
        }
    }
}

struct Build<'a> {
    layout: &'a mut Layout,
    table: &'a [u8; 32],
    text: &'a EditedSequence,
}

impl Kernel for Build<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Result<()> {
        let Self { layout, table, text } = self;
        let covered = layout.starts.start..layout.starts.start + layout.covered;
        let edits =
            &text.edits[text.first_edit_from(covered.start)..text.first_edit_from(covered.end)];

        let most_junctions = layout.covered / CROWDED_SPACING + WINDOW;
        let mut length = layout.covered;
        layout.junctions.clear();
        layout.crowded = false;
        for &edit in edits.iter().filter(|edit| !edit.is_substitution()) {
            if layout.junctions.len() == most_junctions {
                layout.junctions = Vec::new();
                layout.crowded = true;
                return Ok(());
            }
            let lead = (edit.start - covered.start).min(WINDOW - 1);
            let junction = Junction { edit, position: length, lead, onward: Window::default() };
            layout.junctions.try_push(junction)?;
            length += lead + edit.alt_length as usize + WINDOW;
        }

        layout.track.fill(simd, table, &text.backbone[covered.clone()], length)?;
        for edit in edits.iter().filter(|edit| edit.is_substitution()) {
            let set = table[usize::from(text.pool[edit.alt_offset] & 31)];
            layout.track.add_set(edit.start - covered.start, set);
        }

        // From right to left, as what follows an edit depends on the edits after it.
        for index in (0..layout.junctions.len()).rev() {
            let Junction { edit, position, lead, .. } = layout.junctions[index];
            let (alt, after) = (text.alt(&edit), layout.onward(edit.end(), index + 1));
            let through = Window::of_text(simd, table, alt).union(after.delayed(alt.len()));
            layout.junctions[index].onward = through.union(layout.onward(edit.start, index + 1));

            let before = layout.track.window(edit.start - covered.start - lead).part(0, lead);
            layout.track.add_window(position, before);
            layout.track.add_letters(simd, table, position + lead, alt);
            layout.track.add_window(position + lead + alt.len(), after);
        }
        Ok(())
    }
}
