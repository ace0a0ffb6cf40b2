//! VCF and BCF files, read into edits by contig.
//!
//! Threads inflate chunks and parse the whole lines in each. The calling thread parses the lines
//! that straddle chunks, and all of BCF, whose records can only be found in order.

mod allele;
mod batch;
mod bcf;
mod calls;
mod genotypes;
mod header;
mod index;
mod lines;
mod names;
mod snps;
mod store;
mod vcf;

use std::ops::ControlFlow::{self, Break, Continue};

pub(super) use batch::{Rules, Tally, place};
pub(super) use calls::{Calls, Claim, for_each_claim};
pub(crate) use genotypes::VariantGenotypes;
pub(super) use index::VariantIndex;
pub(super) use names::bare;
pub(super) use store::Store;

use super::{Input, input::Chunk};
use crate::{Error, Location, Result, VectorLevel, memory::TryGrow, parallel, text::Bookmark};
use batch::{Batch, Halt};
use calls::Source;
use header::Header;

/// What is known of a file from its header.
pub(super) struct Description {
    pub(super) name: String,
    pub(super) header: Header,
    is_binary: bool,
}

impl Description {
    /// An error at the line, or BCF record, with this number.
    pub(super) fn fault(&self, number: Option<u64>, cause: String) -> Error {
        let place = if self.is_binary { Location::Record } else { Location::Line };
        Error::bad_input(&self.name, number.map_or(Location::File, place), cause)
    }

    /// Parses the whole records that start `bytes` into a fresh batch, and gives their length.
    fn parse(&self, bytes: &[u8], rules: &Rules, batch: &mut Batch) -> usize {
        let (file, header, mut rest) = (self.name.as_str(), &self.header, bytes);
        batch.clear();
        let outcome = if self.is_binary {
            bcf::parse_records(&mut rest, file, header, rules, batch)
        } else {
            let lines = std::mem::take(&mut rest);
            VectorLevel::default().run(vcf::ParseLines { lines, file, header, rules, batch })
        };
        batch.halt = outcome.err();
        bytes.len() - rest.len()
    }
}

pub(super) struct VariantFile {
    pub(super) description: Description,
    input: Input,
    /// Its place among the files.
    file: usize,
    threads: usize,
    /// The number of the next line or record, unless an index led to it.
    next_number: Option<u64>,
}

#[derive(Default)]
struct Job {
    chunk: Chunk,
    /// The lines that start and end in the chunk.
    batch: Batch,
}

impl VariantFile {
    /// Reads the header.
    pub(super) fn new(input: Input, file: usize, threads: usize) -> Result<Self> {
        Self::with_header(input, Header::default(), file, threads)
    }

    fn with_header(
        mut input: Input,
        mut header: Header,
        file: usize,
        threads: usize,
    ) -> Result<Self> {
        let is_binary = matches!(input.peek(4)?.strip_prefix(bcf::MAGIC), Some([0..=8]));
        let lines = match is_binary {
            true => bcf::read_header(&mut input, &mut header).map(|()| 0)?,
            false => vcf::read_header(&mut input, &mut header)?,
        };
        let description = Description { name: input.name().to_owned(), header, is_binary };
        Ok(Self { description, input, file, threads, next_number: Some(lines + 1) })
    }

    /// Reads on to the end, or to where the rules stop.
    pub(super) fn read(&mut self, rules: &Rules, store: &mut Store) -> Result<Tally> {
        let Self { description, input, file, threads, next_number } = self;
        let description = &*description;
        let source = Source { file: *file, start: Bookmark::default(), first_number: *next_number };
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
        if parallel::in_order(*threads, fill, work, drain)?.is_continue() {
            let _ = collector.finish_partial()?;
        }
        Ok(collector.tally)
    }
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
        let (length, flow) = self.parse(&partial)?;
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
