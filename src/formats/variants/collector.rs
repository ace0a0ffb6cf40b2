//! Takes a file's chunks through the parsers to the store.
//!
//! Threads inflate chunks and parse the whole lines in each. The calling thread parses the lines
//! that straddle chunks, and all of BCF, whose records can only be found in order.

use std::ops::ControlFlow::{self, Break, Continue};

use super::batch::{Batch, Halt};
use super::calls::Source;
use super::{Description, Rules, Store, Tally, bcf, vcf};
use crate::formats::{Input, input::Chunk};
use crate::{Result, memory::TryGrow, parallel};

#[derive(Default)]
struct Job {
    chunk: Chunk,
    /// The lines that start and end in the chunk.
    batch: Batch,
}

/// Reads on from `source` to the end, or to where the rules stop.
pub(super) fn collect(
    input: &mut Input,
    description: &Description,
    source: Source,
    threads: usize,
    rules: &Rules,
    store: &mut Store,
) -> Result<Tally> {
    let (tally, partial, batch) = Default::default();
    let mut collector = Collector { description, rules, store, tally, source, partial, batch };
    let work = |Job { chunk, batch }: &mut Job| {
        chunk.inflate(&description.name)?;
        if !description.is_binary {
            description.parse(split_lines(chunk.content())[1], rules, batch);
        }
        Ok(())
    };
    let fill = |job: &mut Job| input.next_chunk(&mut job.chunk);
    let drain = |job: &mut Job| match description.is_binary {
        true => collector.take_records(&job.chunk),
        false => collector.take_lines(job),
    };
    if parallel::in_order(threads, fill, work, drain)?.is_continue() {
        let _ = collector.finish_partial()?;
    }
    Ok(collector.tally)
}

/// The end of a line begun earlier, whole lines, and the start of a line that ends later.
fn split_lines(content: &[u8]) -> [&[u8]; 3] {
    let first = memchr::memchr(b'\n', content).map_or(content.len(), |end| end + 1);
    let last = memchr::memrchr(b'\n', &content[first..]).map_or(first, |end| first + end + 1);
    [&content[..first], &content[first..last], &content[last..]]
}

/// Takes chunks in order, and passes their records to the store.
struct Collector<'a> {
    description: &'a Description,
    rules: &'a Rules,
    store: &'a mut Store,
    tally: Tally,
    /// Where the next batch starts.
    source: Source,
    /// The start of a record whose end is in a later chunk.
    partial: Vec<u8>,
    batch: Batch,
}

impl Collector<'_> {
    fn take_lines(&mut self, Job { chunk, batch }: &mut Job) -> Result<ControlFlow<()>> {
        let [head, lines, tail] = split_lines(chunk.content());
        self.extend_partial(chunk, 0, head.len())?;
        if !head.ends_with(b"\n") {
            return Ok(Continue(()));
        }
        if self.finish_partial()?.is_break() {
            return Ok(Break(()));
        }
        self.source.start = chunk.bookmark(head.len());
        let flow = self.commit(batch)?;
        self.extend_partial(chunk, head.len() + lines.len(), tail.len())?;
        Ok(flow)
    }

    fn take_records(&mut self, chunk: &Chunk) -> Result<ControlFlow<()>> {
        let mut at = 0;
        while !self.partial.is_empty() {
            let length = bcf::lengths(&self.partial).map_or(bcf::LENGTH_BYTES as u64, |l| l.0);
            let missing = length - self.partial.len() as u64;
            let count = missing.min((chunk.len() - at) as u64) as usize;
            if missing == 0 && self.finish_partial()?.is_break() {
                return Ok(Break(()));
            } else if missing > 0 && count == 0 {
                return Ok(Continue(()));
            }
            self.extend_partial(chunk, at, count)?;
            at += count;
        }
        self.source.start = chunk.bookmark(at);
        let (length, flow) = self.parse(&chunk.content()[at..])?;
        self.extend_partial(chunk, at + length, chunk.len() - at - length)?;
        Ok(flow)
    }

    fn extend_partial(&mut self, chunk: &Chunk, at: usize, count: usize) -> Result<()> {
        if self.partial.is_empty() {
            self.source.start = chunk.bookmark(at);
        }
        self.partial.try_extend(&chunk.content()[at..at + count])
    }

    fn finish_partial(&mut self) -> Result<ControlFlow<()>> {
        let mut partial = std::mem::take(&mut self.partial);
        let Description { is_binary, header, .. } = self.description;
        let is_cut = !is_binary && vcf::lacks_last_sample(&partial, header);
        let (length, flow) = self.parse(if is_cut { &[] } else { &partial })?;
        if length < partial.len() && flow.is_continue() {
            let cause = "the file is truncated: it ends within this record".into();
            return Err(self.description.fault(self.source.first_number, cause));
        }
        partial.clear();
        self.partial = partial;
        Ok(flow)
    }

    fn parse(&mut self, bytes: &[u8]) -> Result<(usize, ControlFlow<()>)> {
        let mut batch = std::mem::take(&mut self.batch);
        let length = self.description.parse(bytes, self.rules, &mut batch);
        let flow = self.commit(&mut batch)?;
        self.batch = batch;
        Ok((length, flow))
    }

    fn commit(&mut self, batch: &mut Batch) -> Result<ControlFlow<()>> {
        batch.pieces().iter().try_for_each(|piece| self.store.push(piece, self.source))?;
        self.tally.merge(std::mem::take(&mut batch.tally));
        self.source.first_number = self.source.first_number.map(|first| first + batch.records);
        match batch.halt.take() {
            None => Ok(Continue(())),
            Some(Halt::Done) => Ok(Break(())),
            Some(Halt::Malformed(cause)) => {
                Err(self.description.fault(self.source.first_number, cause))
            }
            Some(Halt::Failed(error)) => Err(error),
        }
    }
}
