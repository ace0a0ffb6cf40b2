//! The genotypes of VCF and BCF files. A record is read again when a hit needs its calls.

mod binary;
mod builder;
mod text;

use std::collections::HashMap;
use std::path::PathBuf;

use super::vcf::is_blank_or_comment;
use super::{Description, Header, VariantFile};
use crate::formats::InputOptions;
use crate::formats::haplotypes::Selection;
use crate::formats::input::{Tapes, Window, Windows};
use crate::memory::{self, TryGrow};
use crate::text::{Genotypes, Record, RecordKey, RecordReader};
use crate::{Error, Location, Result, limits};
use builder::RecordBuilder;

/// A file has no genotypes if none of this many first records has.
const FIRST_RECORDS: usize = 100;
/// The ploidy of a file that never states one.
const DIPLOID: u16 = 2;

/// The samples of all the files, joined by name.
pub(crate) struct VariantGenotypes {
    names: Vec<String>,
    ploidy: Vec<u16>,
    files: Vec<SampleFile>,
    tapes: Tapes,
}

struct SampleFile {
    description: Description,
    /// The sample of each column, unless that was not asked for.
    samples: Vec<Option<u32>>,
    /// The highest ploidy in the first record with genotypes.
    ploidy: u16,
}

impl VariantGenotypes {
    /// Reads the headers. The files must then be read with `options`, which know the copies.
    pub(crate) fn open(
        paths: &[PathBuf],
        mut selection: Selection<'_>,
        options: &mut InputOptions,
    ) -> Result<Self> {
        let (names, ploidy, files, tapes) = Default::default();
        let (mut all, mut numbers) = (Self { names, ploidy, files, tapes }, HashMap::new());
        for (index, path) in paths.iter().enumerate() {
            all.tapes.add(path, options)?;
            let VariantFile { mut description, input, .. } =
                VariantFile::with_header(all.tapes.open(index)?, Header::with_names(), index, 1)?;
            let line = description.header.column_names.take().unwrap_or_default();
            let mut samples = Vec::new();
            for name in line.split(|&byte| byte == b'\t').skip(text::SITE_COLUMNS) {
                let name = String::from_utf8_lossy(name);
                numbers.try_reserve(1)?;
                let (number, last_file) = match numbers.get_mut(&*name) {
                    Some(known) => known,
                    None => {
                        let number = selection.takes(&name).then_some(all.names.len() as u32);
                        if number.is_some() {
                            all.names.try_push(memory::string(&*name)?)?;
                        }
                        let what = format_args!("samples with those of {}", description.name);
                        limits::check(numbers.len() + 1, limits::SAMPLES, what)?;
                        numbers.entry(memory::string(&*name)?).or_insert((number, None))
                    }
                };
                if last_file.replace(index) == Some(index) {
                    return Err(description.fault(None, format!("two samples are called {name}")));
                }
                samples.try_push(*number)?;
            }
            all.add_file(SampleFile { description, samples, ploidy: DIPLOID }, Window::new(input))?;
        }
        let first = all.files.first().map_or("", |file| &file.description.name);
        selection.finish(
            first,
            if paths.len() > 1 { "sample, here or in the other files," } else { "sample" },
        )?;
        Ok(all)
    }

    /// Takes a file's usual ploidy from its first record with genotypes.
    fn add_file(&mut self, mut file: SampleFile, mut records: Window) -> Result<()> {
        let refuse = |file: &SampleFile, cause| {
            let cause = format!("haplotypes need genotypes, but {cause}");
            Err(Error::bad_input(&file.description.name, Location::File, cause))
        };
        if file.samples.is_empty() {
            return refuse(&file, "this file has no samples");
        }
        let (mut calls, mut has_records) = (RecordBuilder::new(&file, self.names.len())?, false);
        for index in 0..FIRST_RECORDS {
            let Some(record) = records.record(index, |bytes| file.length(bytes))? else { break };
            if file.description.is_binary || !is_blank_or_comment(record) {
                has_records = true;
                // If this record is malformed, the first reading has the better message.
                if !matches!(file.decode(record, &mut calls), Ok(false)) {
                    has_records = false;
                    break;
                }
            }
        }
        if has_records {
            return refuse(&file, "this file's first records have no GT field");
        }
        let (ploidy, highest) = (calls.assumed_ploidy()?, calls.usual_ploidy());
        self.ploidy.try_resize(self.names.len(), 0)?;
        self.ploidy.iter_mut().zip(ploidy).for_each(|(known, here)| *known = here.max(*known));
        file.ploidy = highest;
        self.files.try_push(file)
    }
}

impl SampleFile {
    /// The length of the record that starts `bytes`, if it is whole.
    fn length(&self, bytes: &[u8]) -> Option<usize> {
        if !self.description.is_binary {
            return memchr::memchr(b'\n', bytes).map(|end| end + 1);
        }
        let length = super::bcf::lengths(bytes)?.0;
        (length <= bytes.len() as u64).then_some(length as usize)
    }

    /// Says whether the record has a GT field.
    fn decode(&self, record: &[u8], calls: &mut RecordBuilder<'_>) -> Result<bool> {
        match self.description.is_binary {
            true => binary::decode(record, &self.description.header, calls),
            false => text::decode(record, calls),
        }
    }
}

impl Genotypes for VariantGenotypes {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn ploidy(&self) -> &[u16] {
        &self.ploidy
    }

    fn reader(&self) -> Box<RecordReader<'_>> {
        let mut windows = Windows::new(&self.tapes);
        Box::new(move |RecordKey { file: index, start, record }| -> Result<Record> {
            let file = &self.files[index];
            let record = windows.record((index, start, record), |bytes| file.length(bytes))?;
            let mut calls = RecordBuilder::new(file, self.names.len())?;
            file.decode(record, &mut calls)?;
            calls.finish()
        })
    }
}
