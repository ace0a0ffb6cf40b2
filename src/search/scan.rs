//! Finds where the hits that start in one block of a text end: filter first, then automaton.

use std::mem::take;
use std::ops::Range;

use super::Searcher;
use super::automaton::{self, End, Pass, State, Stepper};
use super::filter::{self, Layout};
use super::walk::walk;
use crate::pattern::Alphabet;
use crate::text::EditedSequence;
use crate::{Result, VectorLevel, memory};

/// Small enough for a block's layout to stay in a core's cache. Tests cross more borders.
const BLOCK_LETTERS: usize = if cfg!(any(test, fuzzing)) { 1 << 11 } else { 1 << 18 };

/// A whole text, cut into blocks that threads can search independently.
pub(crate) struct Blocks<Text> {
    pub(crate) text: Text,
    /// One for each block, or none: each search then lays the blocks out as it goes.
    layouts: Vec<Layout>,
}

impl<Text: AsRef<EditedSequence>> Blocks<Text> {
    /// For one search.
    pub(crate) fn new(text: Text) -> Self {
        Self { text, layouts: Vec::new() }
    }

    /// For many searches.
    pub(crate) fn laid_out(text: Text, alphabet: Alphabet) -> Result<Self> {
        let mut blocks = Self::new(text);
        blocks.layouts = memory::with_capacity(blocks.count())?;
        for block in 0..blocks.count() {
            let mut layout = Layout::default();
            layout.build(
                VectorLevel::default(),
                alphabet,
                blocks.text.as_ref(),
                blocks.starts(block),
            )?;
            blocks.layouts.push(layout);
        }
        Ok(blocks)
    }

    pub(super) fn count(&self) -> usize {
        self.text.as_ref().backbone.len() / BLOCK_LETTERS + 1
    }

    /// The last block includes the end of the backbone, where an insertion can start.
    pub(super) fn starts(&self, block: usize) -> Range<usize> {
        let end = self.text.as_ref().backbone.len() + 1;
        block * BLOCK_LETTERS..end.min((block + 1) * BLOCK_LETTERS)
    }
}

/// One thread's scan of a block, and the memory that it reuses for the next.
#[derive(Default)]
pub(crate) struct Scan {
    /// In no order, and perhaps repeated.
    pub(super) ends: Vec<End>,
    /// Lets an end move along its run of the backbone between edits, which spares finding it.
    pub(super) coarse: bool,
    /// The prefixes that started in the block and reach the end of the text.
    state: State,
    layout: Layout,
    filter: filter::Scratch,
    automaton: automaton::Scratch,
}

/// The active prefixes between two pieces of a text that is read as a stream.
#[derive(Default)]
pub(super) struct CarriedIn {
    state: State,
    scratch: automaton::Scratch,
}

impl Scan {
    pub(super) fn block<Text: AsRef<EditedSequence>>(
        &mut self,
        searcher: &Searcher,
        blocks: &Blocks<Text>,
        block: usize,
    ) -> Result<()> {
        self.run(searcher, blocks.text.as_ref(), blocks.starts(block), blocks.layouts.get(block))
    }

    /// Scans one piece of a stream as if nothing came before it.
    pub(super) fn piece(&mut self, searcher: &Searcher, piece: &EditedSequence) -> Result<()> {
        self.run(searcher, piece, 0..piece.backbone.len() + 1, None)
    }

    /// Adds the ends that the prefixes carried into a scanned piece reach, and carries on.
    /// Prefixes evolve independently, so these can follow the piece's own, and they soon die.
    pub(super) fn continue_from(
        &mut self,
        searcher: &Searcher,
        piece: &EditedSequence,
        carried: &mut CarriedIn,
    ) -> Result<()> {
        let CarriedIn { state, scratch } = carried;
        let mut runner = searcher.runner(scratch);
        *state = walk(&mut runner, piece, &[], take(state), &mut self.ends)?;
        runner.merge(state, &self.state)
    }

    fn run(
        &mut self,
        searcher: &Searcher,
        text: &EditedSequence,
        starts: Range<usize>,
        ready: Option<&Layout>,
    ) -> Result<()> {
        let (set, level) = (searcher.set(), searcher.level());
        self.ends.clear();
        let doubtful = match searcher.filter()? {
            Some(filter) => {
                if ready.is_none() {
                    self.layout.build(level, set.options().alphabet, text, starts.clone())?;
                }
                let layout = ready.unwrap_or(&self.layout);
                filter.sift(level, set, layout, &mut self.filter, &mut self.ends)?
            }
            None => None,
        };
        let mut runner = searcher.runner(&mut self.automaton);
        self.state = match doubtful {
            Some(doubtful) => walk(&mut runner, text, doubtful, State::new(), &mut self.ends),
            None => runner.pass(&Unfiltered { text, starts, coarse: self.coarse }, &mut self.ends),
        }?;
        Ok(())
    }
}

struct Unfiltered<'a> {
    text: &'a EditedSequence,
    starts: Range<usize>,
    coarse: bool,
}

impl Pass for Unfiltered<'_> {
    // Each repeat has tables of its own, and past this many they are no longer small.
    const MOST_REPEATS: usize = 1 << 10;

    fn is_coarse(&self) -> bool {
        self.coarse
    }

    fn run<S: Stepper>(&self, stepper: &mut S, ends: &mut Vec<End>) -> Result<S::State> {
        walk(stepper, self.text, std::slice::from_ref(&self.starts), S::State::default(), ends)
    }
}
