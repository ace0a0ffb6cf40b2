//! Keeps the hits that a haplotype spells, and names their carriers.
//!
//! Every such hit ends where one of the unrestricted text does, so the scan is the usual one.
//! From each end, [`walk`] goes back through the edits and splits the haplotypes as it goes.
//! That runs on the calling thread, an end at a time: rows hold a bit for each haplotype, so
//! few may be held at once.

mod cache;
mod cohort;
mod overlaps;
mod phasing;
mod references;
mod segments;
mod walk;

use std::ops::ControlFlow;

pub(crate) use cohort::Cohort;
pub(crate) use references::CarriedContig;
pub(crate) use segments::CarriedSegments;

use super::Searcher;
use super::automaton::{End, keep_fewest};
use super::scan::{Blocks, Scan};
use crate::memory::TryGrow;
use crate::text::EditedSequence;
use crate::{Result, parallel};

/// Hands `visit` the ends at each position in turn, with each query once.
fn for_each_position<Text: AsRef<EditedSequence> + Sync>(
    searcher: &Searcher,
    blocks: &Blocks<Text>,
    threads: usize,
    mut visit: impl FnMut(usize, &[End]) -> Result<ControlFlow<()>>,
) -> Result<ControlFlow<()>> {
    let (mut unread, mut waiting) = (0..blocks.count(), Vec::new());
    parallel::in_order(
        threads.min(blocks.count()),
        |(block, _): &mut (usize, Scan)| Ok(unread.next().map(|next| *block = next).is_some()),
        |(block, scan)| {
            scan.block(searcher, blocks, *block)?;
            keep_fewest(&mut scan.ends);
            Ok(())
        },
        |(block, scan)| {
            waiting.try_extend(&scan.ends)?;
            keep_fewest(&mut waiting);
            let later_starts = blocks.starts(*block).end;
            let settled = waiting.partition_point(|end| end.position < later_starts);
            for ends in waiting[..settled].chunk_by(|a, b| a.position == b.position) {
                if visit(ends[0].position, ends)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
            waiting.drain(..settled);
            Ok(ControlFlow::Continue(()))
        },
    )
}
