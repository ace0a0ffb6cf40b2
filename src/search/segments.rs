//! The search of an ED text, whole or as a stream: one row for each segment, pattern and strand.

use std::ops::ControlFlow;

use super::automaton::{End, keep_fewest};
use super::scan::{Blocks, CarriedIn, Scan};
use super::{Searcher, Sink};
use crate::memory::TryGrow;
use crate::text::{EdText, Hit, Place, partition_near};
use crate::{Result, parallel};

/// Searches a text that is all in memory.
pub(crate) fn search_segments(
    searcher: &Searcher,
    blocks: &Blocks<EdText>,
    threads: usize,
    sink: &mut Sink<'_>,
) -> Result<ControlFlow<()>> {
    let text = &blocks.text;
    let mut rows = Rows::default();
    let mut unread = 0..blocks.count();
    parallel::in_order(
        threads.min(blocks.count()),
        |(block, _): &mut (usize, Scan)| Ok(unread.next().map(|next| *block = next).is_some()),
        |(block, scan)| {
            scan.coarse = !text.may_adjoin;
            scan.block(searcher, blocks, *block)?;
            turn_into_segments(&mut scan.ends, text);
            keep_fewest(&mut scan.ends);
            Ok(())
        },
        |(block, scan)| {
            let later_starts = blocks.starts(*block).end;
            let settled = text.segment_ends.partition_point(|&end| end <= later_starts);
            rows.add(&scan.ends, 0)?;
            Ok(rows.emit(searcher, text, settled, sink))
        },
    )
}

/// The scan of one piece of a stream, which any thread can do.
#[derive(Default)]
pub(crate) struct PieceScan {
    scan: Scan,
    rows: Vec<End>,
}

impl PieceScan {
    pub(crate) fn run(&mut self, searcher: &Searcher, piece: &EdText) -> Result<()> {
        self.scan.coarse = !piece.may_adjoin;
        self.scan.piece(searcher, &piece.sequence)?;
        self.rows.clear();
        std::mem::swap(&mut self.rows, &mut self.scan.ends);
        turn_into_segments(&mut self.rows, piece);
        keep_fewest(&mut self.rows);
        Ok(())
    }
}

/// Joins the scans of a stream's pieces, in order, into rows.
pub(crate) struct SegmentStream<'a> {
    searcher: &'a Searcher,
    /// No segments: it only lends the rows its name.
    named: EdText,
    carried: CarriedIn,
    rows: Rows,
}

impl<'a> SegmentStream<'a> {
    pub(crate) fn new(searcher: &'a Searcher, name: &str) -> Self {
        let (carried, rows) = Default::default();
        Self { searcher, named: EdText::new(name), carried, rows }
    }

    /// Takes the next piece, whose first segment is number `first` of the text. That may be the
    /// segment with which the piece before ended.
    pub(crate) fn add(
        &mut self,
        piece: &EdText,
        first: usize,
        scanned: &mut PieceScan,
        sink: &mut Sink<'_>,
    ) -> Result<ControlFlow<()>> {
        let PieceScan { scan, rows } = scanned;
        scan.continue_from(self.searcher, &piece.sequence, &mut self.carried)?;
        turn_into_segments(&mut scan.ends, piece);
        keep_fewest(&mut scan.ends);
        self.rows.add(&scan.ends, first)?;
        self.rows.add(rows, first)?;
        let settled = (first + piece.segment_count()).saturating_sub(1);
        Ok(self.rows.emit(self.searcher, &self.named, settled, sink))
    }

    pub(crate) fn finish(mut self, sink: &mut Sink<'_>) -> ControlFlow<()> {
        self.rows.emit(self.searcher, &self.named, usize::MAX, sink)
    }
}

/// Replaces each position with the segment of the letter before it.
fn turn_into_segments(ends: &mut Vec<End>, text: &EdText) {
    let mut segment = 0;
    for end in &mut *ends {
        segment = partition_near(&text.segment_ends, segment, |&bound| bound < end.position);
        end.position = segment;
    }
    ends.dedup();
}

/// Rows, by segment, that a later block could still repeat or better.
#[derive(Default)]
struct Rows(Vec<End>);

impl Rows {
    fn add(&mut self, sorted: &[End], first: usize) -> Result<()> {
        let known = self.0.len();
        self.0.try_extend(sorted)?;
        self.0[known..].iter_mut().for_each(|row| row.position += first);
        if let Some(added) = self.0.get(known).filter(|_| known > 0) {
            // Only the segments that both lists have need sorting again.
            let from = self.0[..known].partition_point(|row| row.position < added.position);
            let last_known = self.0[known - 1].position;
            let to = known + self.0[known..].partition_point(|row| row.position <= last_known);
            self.0[from..to].sort_unstable();
            self.0.dedup_by_key(|row| (row.position, row.query));
        }
        Ok(())
    }

    /// Hands over the rows of the segments before `settled`.
    fn emit(
        &mut self,
        searcher: &Searcher,
        text: &EdText,
        settled: usize,
        sink: &mut Sink<'_>,
    ) -> ControlFlow<()> {
        let count = self.0.partition_point(|row| row.position < settled);
        self.0.drain(..count).try_for_each(|End { position: index, query, mismatches }| {
            let (pattern, strand) = searcher.set().pattern_and_strand(query);
            let place = Place::Segment { text: text.name(), index, columns: text.columns(index) };
            sink(&Hit { pattern, strand, mismatches, place, carriers: None })
        })
    }
}
