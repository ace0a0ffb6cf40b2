//! The search of a reference with variants: one row for each span, pattern and strand.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::automaton::keep_fewest;
use super::scan::{Blocks, Scan};
use super::trace::{EditsByEnd, SequencePath, SequenceTracer};
use super::{Searcher, Sink};
use crate::memory::{Lazy, TryGrow};
use crate::text::{Contig, Hit, Place, Region};
use crate::{Result, parallel};

/// A contig that is ready to search.
pub(crate) struct ContigBlocks {
    blocks: Blocks<Contig>,
    /// Built at the first hit.
    by_end: Lazy<EditsByEnd>,
}

impl From<Blocks<Contig>> for ContigBlocks {
    fn from(blocks: Blocks<Contig>) -> Self {
        Self { blocks, by_end: Lazy::default() }
    }
}

struct Row {
    end: usize,
    query: u32,
    path: SequencePath,
}

#[derive(Default)]
struct Job {
    contig: Option<Arc<ContigBlocks>>,
    block: usize,
    scan: Scan,
    tracer: SequenceTracer,
    rows: Vec<Row>,
}

/// Searches contigs as `next` gives them, for the rows whose end is in `region`.
/// `next` gets back the latest contig that is done with, unless that is shared.
/// Rows come by end, then start, so that those of adjoining regions just follow each other.
pub(crate) fn search_contigs(
    searcher: &Searcher,
    mut next: impl FnMut(Option<Contig>) -> Result<Option<Arc<ContigBlocks>>>,
    region: Option<&Region>,
    threads: usize,
    sink: &mut Sink<'_>,
) -> Result<ControlFlow<()>> {
    let (mut unfinished, finished) = (None, Cell::new(None));
    let fill = |job: &mut Job| {
        let (contig, block) = match unfinished.take() {
            Some(rest) => rest,
            None => match next(finished.take())? {
                Some(contig) => (contig, 0),
                None => return Ok(false),
            },
        };
        if block + 1 < contig.blocks.count() {
            unfinished = Some((Arc::clone(&contig), block + 1));
        }
        (job.contig, job.block) = (Some(contig), block);
        Ok(true)
    };
    let (mut waiting, mut sequence) = (Vec::new(), Vec::new());
    let drain = |job: &mut Job| {
        let contig = job.contig.take().expect("filled jobs have a contig");
        let must_sort = !waiting.is_empty();
        waiting.try_reserve(job.rows.len())?;
        waiting.append(&mut job.rows);
        if must_sort {
            sort(&mut waiting);
        }
        let later_starts = contig.blocks.starts(job.block).end;
        let settled = waiting.partition_point(|row: &Row| row.end <= later_starts);
        for row in waiting.drain(..settled) {
            if emit(searcher, &contig.blocks.text, &row, &mut sequence, sink)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        if let Some(done) = Arc::into_inner(contig) {
            finished.set(Some(done.blocks.text));
        }
        Ok(ControlFlow::Continue(()))
    };
    parallel::in_order(threads, fill, |job| job.find_rows(searcher, region), drain)
}

impl Job {
    fn find_rows(&mut self, searcher: &Searcher, region: Option<&Region>) -> Result<()> {
        let ContigBlocks { blocks, by_end } =
            &**self.contig.as_ref().expect("filled jobs have a contig");
        let (contig, starts) = (&blocks.text, blocks.starts(self.block));
        self.scan.block(searcher, blocks, self.block)?;
        if let Some(region) = region {
            self.scan.ends.retain(|end| region.contains(contig.offset + end.position));
        }
        keep_fewest(&mut self.scan.ends);
        for found in &self.scan.ends {
            let by_end = by_end.get_or_build(|| EditsByEnd::new(&contig.sequence))?;
            let (end, query) = (found.position, found.query);
            self.tracer.trace(&contig.sequence, by_end, searcher.set(), query, end, |path| {
                // A path that starts in another block is that block's to report.
                if starts.contains(&path.start) {
                    self.rows.try_push(Row { end, query, path })
                } else {
                    Ok(())
                }
            })?;
        }
        sort(&mut self.rows);
        Ok(())
    }
}

fn sort(rows: &mut [Row]) {
    rows.sort_unstable_by_key(|row| (row.end, row.path.start, row.query));
}

fn emit(
    searcher: &Searcher,
    contig: &Contig,
    row: &Row,
    sequence: &mut Vec<u8>,
    sink: &mut Sink<'_>,
) -> Result<ControlFlow<()>> {
    let (set, path) = (searcher.set(), &row.path);
    let (pattern, strand) = set.pattern_and_strand(row.query);
    path.spell(&contig.sequence, set.letters(row.query).len(), sequence)?;
    let alphabet = set.options().alphabet;
    sequence.iter_mut().for_each(|letter| *letter = alphabet.shown(*letter));
    let span = contig.offset + path.start..contig.offset + row.end;
    let place =
        Place::Reference { contig, span, sequence, edits: &path.edits, skipped: path.skipped };
    Ok(sink(&Hit { pattern, strand, mismatches: path.mismatches, place, carriers: None }))
}
