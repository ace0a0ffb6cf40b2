//! Spells out each cluster of clashing edits as one set of strings.

use std::ops::Range;

use super::Sink;
use crate::Result;
use crate::formats::{Report, WarningKind};
use crate::memory::{self, TryGrow};
use crate::text::{Contig, Edit};

/// What the combinations of one cluster may take, counted as their number times its width.
const COMBINED_LETTERS: usize = 1 << 28;
/// The same for a cluster past the cap, written with one edit a string.
const SINGLE_LETTERS: usize = 1 << 20;
/// A cluster this narrow takes space in proportion to its edits, however many they are.
const NARROW: usize = 64;

/// Passes a contig to `sink`. Each set ends with the reference's own string.
///
/// A cluster with more than `cap` combinations gets one string for each edit. Where that too
/// would be large, its longest edits are left out until the rest falls apart. Each is counted.
pub(super) fn pass_contig(
    contig: &Contig,
    cap: usize,
    report: &mut Report,
    sink: &mut impl Sink,
) -> Result<()> {
    let mut walk = Walk { contig, cap, sink, done: 0 };
    for (cluster, span) in clusters(&contig.sequence.edits) {
        if !walk.pass(cluster, span.clone())? {
            let (from, to) = (contig.offset + span.start + 1, contig.offset + span.end);
            report.warn(WarningKind::ClusterOverCap, 1, || {
                format!("{}:{from}-{}", contig.name, to.max(from))
            });
        }
    }
    walk.pass_solid(contig.sequence.backbone.len())
}

/// The maximal runs of sorted edits that are connected by clashes, with what they span.
pub(super) fn clusters(mut edits: &[Edit]) -> impl Iterator<Item = (&[Edit], Range<usize>)> {
    std::iter::from_fn(move || {
        let first = edits.first()?;
        let (mut count, mut end) = (1, first.end());
        while let Some(next) =
            edits.get(count).filter(|next| next.start < end || next.clashes_with(first))
        {
            (count, end) = (count + 1, end.max(next.end()));
        }
        Some((edits.split_off(..count)?, first.start..end))
    })
}

struct Walk<'a, S> {
    contig: &'a Contig,
    cap: usize,
    sink: &'a mut S,
    /// The backbone letters that have been passed on.
    done: usize,
}

impl<S: Sink> Walk<'_, S> {
    fn pass_solid(&mut self, end: usize) -> Result<()> {
        let letters = &self.contig.sequence.backbone[std::mem::replace(&mut self.done, end)..end];
        if letters.is_empty() { Ok(()) } else { self.sink.solid(letters) }
    }

    /// Says whether every combination was passed on.
    fn pass(&mut self, cluster: &[Edit], span: Range<usize>) -> Result<bool> {
        if cluster.len() == 1 {
            return self.pass_singly(cluster, span).map(|()| true);
        }
        let edits = self.distinct(cluster)?;
        // The edits that go with one, among those after it, are all from some index on.
        let partners = memory::collected(edits.iter().enumerate().map(|(index, edit)| {
            index + 1 + edits[index + 1..].partition_point(|later| later.clashes_with(edit))
        }))?;
        let mut combinations = memory::filled(1usize, edits.len() + 1)?;
        for index in (0..edits.len()).rev() {
            combinations[index] =
                combinations[index + 1].saturating_add(combinations[partners[index]]);
        }
        let size = |strings: usize| strings.saturating_mul(span.len());
        let all_clash = combinations[0] == edits.len() + 1;
        if combinations[0] <= self.cap && size(combinations[0]) <= COMBINED_LETTERS {
            self.pass_combinations(&edits, &partners, span).map(|()| true)
        } else if span.len() <= NARROW || size(edits.len()) <= SINGLE_LETTERS {
            self.pass_singly(&edits, span).map(|()| all_clash)
        } else {
            let longest = edits.iter().map(|edit| edit.span).max().unwrap_or(0);
            let shorter =
                memory::collected(edits.into_iter().filter(|edit| edit.span <= longest / 2))?;
            clusters(&shorter).try_for_each(|(part, span)| self.pass(part, span).map(drop))?;
            Ok(false)
        }
    }

    /// The edits without those that repeat another, still sorted.
    fn distinct(&self, cluster: &[Edit]) -> Result<Vec<Edit>> {
        let key = |edit: &Edit| (edit.start, edit.span, self.contig.sequence.alt(edit));
        let mut edits = memory::copied(cluster)?;
        edits.sort_unstable_by_key(|edit| (key(edit), edit.alt_offset));
        edits.dedup_by_key(|edit| key(edit));
        edits.sort_unstable_by_key(|edit| (edit.start, edit.span, edit.alt_offset));
        Ok(edits)
    }

    fn pass_singly(&mut self, edits: &[Edit], span: Range<usize>) -> Result<()> {
        let sequence = &self.contig.sequence;
        self.pass_solid(span.start)?;
        for edit in edits {
            let (before, after) = (span.start..edit.start, edit.end()..span.end);
            self.sink.string(&[
                &sequence.backbone[before],
                sequence.alt(edit),
                &sequence.backbone[after],
            ])?;
        }
        self.end_set(span)
    }

    fn pass_combinations(
        &mut self,
        edits: &[Edit],
        partners: &[usize],
        span: Range<usize>,
    ) -> Result<()> {
        let sequence = &self.contig.sequence;
        self.pass_solid(span.start)?;
        let (mut chosen, mut parts, mut next) = (Vec::new(), Vec::new(), 0);
        loop {
            if let Some(edit) = edits.get(next) {
                let start = chosen.last().map_or(span.start, |&last: &usize| edits[last].end());
                parts.truncate(2 * chosen.len());
                let (before, after) = (start..edit.start, edit.end()..span.end);
                parts.try_extend(&[
                    &sequence.backbone[before],
                    sequence.alt(edit),
                    &sequence.backbone[after],
                ])?;
                self.sink.string(&parts)?;
                chosen.try_push(next)?;
                next = partners[next];
            } else if let Some(last) = chosen.pop() {
                next = last + 1;
            } else {
                return self.end_set(span);
            }
        }
    }

    fn end_set(&mut self, span: Range<usize>) -> Result<()> {
        self.done = span.end;
        self.sink.string(&[&self.contig.sequence.backbone[span]])?;
        self.sink.end_set()
    }
}
