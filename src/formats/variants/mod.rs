//! VCF and BCF files, read into edits by contig.

mod allele;
mod batch;
mod bcf;
mod calls;
mod collector;
mod genotypes;
mod header;
mod index;
mod lines;
mod names;
mod snps;
mod store;
mod typed;
mod vcf;

pub(super) use batch::{Rules, Tally, place};
pub(super) use calls::{Calls, Claim, for_each_claim};
pub(crate) use genotypes::VariantGenotypes;
pub(super) use index::VariantIndex;
pub(super) use names::bare;
pub(super) use store::Store;

use super::Input;
use crate::{Error, Location, Result, VectorLevel, text::Bookmark};
use batch::Batch;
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
        let source = Source { file: *file, start: Bookmark::default(), first_number: *next_number };
        collector::collect(input, description, source, *threads, rules, store)
    }
}
