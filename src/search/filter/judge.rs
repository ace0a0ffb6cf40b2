//! Decides what becomes of a filter's candidates: nothing, a hit, or work for the automaton.

use super::WINDOW;
use super::layout::{LOOKAHEAD, Layout, Origin};
use super::planes::Window;
use super::probe::Probe;
use crate::Result;
use crate::memory::TryGrow;
use crate::pattern::{Alphabet, PatternSet, dna};
use crate::search::automaton::End;

/// The cost of trying a probe on a window.
pub(super) const CANDIDATE_NANOSECONDS: f64 = 8.0;

pub(super) struct Judge<'a> {
    pub(super) layout: &'a Layout,
    pub(super) set: &'a PatternSet,
    pub(super) probes: &'a [Probe],
    /// The occurrences that the track proves.
    pub(super) ends: &'a mut Vec<End>,
    /// The starts that only the automaton can settle.
    pub(super) doubtful: &'a mut Vec<usize>,
    pub(super) candidates: usize,
    /// The candidates per letter at which the automaton alone would be as fast.
    pub(super) affordable: f32,
}

impl Judge<'_> {
    /// Whether, having come this far along the track, the filter has stopped paying.
    #[inline(always)]
    pub(super) fn is_swamped(&self, position: usize) -> bool {
        let grace = self.layout.track.len() / 16 + 64;
        self.candidates as f32 > (position + grace) as f32 * self.affordable
    }

    /// Tries a query at a position of the track.
    #[inline(always)]
    pub(super) fn try_query(&mut self, position: usize, query: u32) -> Result<()> {
        self.candidates += 1;
        let window = self.layout.track.window(position);
        let allowed = self.set.options().mismatches as u32;
        match self.probes[query as usize].mismatches(window, allowed) {
            Some(mismatches) => self.accept(position, query, mismatches),
            None => Ok(()),
        }
    }

    /// Leaves a position of the track to the automaton, for all queries.
    pub(super) fn give_up(&mut self, position: usize) -> Result<()> {
        match self.layout.origin(position) {
            Origin::Backbone(start) | Origin::Junction { start, .. } => self.doubt(start),
            Origin::Context => Ok(()),
        }
    }

    #[inline(never)]
    fn accept(&mut self, position: usize, query: u32, mismatches: u32) -> Result<()> {
        let length = self.set.letters(query).len();
        match self.layout.origin(position) {
            Origin::Backbone(start) if self.track_is_exact(position, length) => {
                match self.mismatches_past_probe(position, query, mismatches) {
                    Some(mismatches) => {
                        self.ends.try_push(End { position: start + length, query, mismatches })
                    }
                    None => Ok(()),
                }
            }
            Origin::Backbone(start) => self.doubt(start),
            Origin::Junction { start, lead } if lead < length => self.doubt(start),
            _ => Ok(()),
        }
    }

    /// Whether the backbone's track, with the junctions' own candidates, is the whole truth.
    fn track_is_exact(&self, position: usize, length: usize) -> bool {
        let start = self.layout.starts.start + position;
        self.set.options().alphabet == Alphabet::Dna
            && length <= LOOKAHEAD
            && position + length <= self.layout.covered
            && (length <= WINDOW || !self.layout.forks_within(start + WINDOW..start + length))
    }

    #[inline]
    fn mismatches_past_probe(&self, position: usize, query: u32, mut spent: u32) -> Option<u32> {
        let mut window = Window::default();
        for (index, &letter) in self.set.letters(query).iter().enumerate().skip(WINDOW) {
            if index % WINDOW == 0 {
                window = self.layout.track.window(position + index);
            }
            if window.set(index % WINDOW) & dna::bases(letter) == 0 {
                spent = self.set.may_differ(query, index, spent).then_some(spent + 1)?;
            }
        }
        Some(spent)
    }

    fn doubt(&mut self, start: usize) -> Result<()> {
        if self.doubtful.last() == Some(&start) { Ok(()) } else { self.doubtful.try_push(start) }
    }
}
