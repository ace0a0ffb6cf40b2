//! The FASTA record that a region names, found through an index or by reading them all.

use std::{collections::HashSet, ops::Range};

use crate::formats::fasta::{FastaIndex, FastaReader, Letters};
use crate::formats::variants::bare;
use crate::formats::{Input, Report, sidecar};
use crate::{Error, Location, Result, memory, pattern::Alphabet, text::Region};

pub(super) struct Target {
    pub(super) region: Region,
    pub(super) length: usize,
    /// The names of all the records, and of the first.
    pub(super) names: HashSet<String>,
    pub(super) first_name: String,
    letters: TargetLetters,
}

enum TargetLetters {
    Loaded(Vec<u8>),
    Indexed(Box<FastaIndex>, usize, Box<Input>),
}

/// How well a record's name answers to a region, if at all, the best being lowest; and the
/// region that it then is.
fn rank(name: &str, region: &Region) -> Option<(u8, Region)> {
    let pairs = |wanted: &str| bare(wanted.as_bytes()) == bare(name.as_bytes());
    let (whole, part) =
        (|| Region::new(name, 1, usize::MAX), || Region::new(name, region.from, region.to));
    match region.whole_text.as_deref() {
        Some(text) if text == name => Some((0, whole())),
        _ if region.name == name => Some((1, part())),
        Some(text) if pairs(text) => Some((2, whole())),
        _ => pairs(&region.name).then(|| (3, part())),
    }
}

impl Target {
    pub(super) fn find(
        fasta: Input,
        region: &Region,
        alphabet: Alphabet,
        report: &mut Report,
    ) -> Result<Self> {
        match FastaIndex::find(&fasta, report) {
            Some(index) => Self::from_index(index, fasta, region, alphabet),
            None => Self::from_scan(fasta, region, alphabet),
        }
    }

    fn from_index(
        index: FastaIndex,
        fasta: Input,
        region: &Region,
        alphabet: Alphabet,
    ) -> Result<Self> {
        let ranked = index
            .records
            .iter()
            .enumerate()
            .filter_map(|(at, record)| Some((rank(&record.name, region)?, at)));
        let Some(((_, found), at)) = ranked.min_by_key(|((rank, _), _)| *rank) else {
            // Only the file itself can show that the contig is missing.
            return Self::from_scan(fasta, region, alphabet);
        };
        let mut names = HashSet::new();
        names.try_reserve(index.records.len())?;
        for record in &index.records {
            names.insert(memory::string(&record.name)?);
        }
        Ok(Self {
            region: found,
            length: index.records[at].length,
            names,
            first_name: memory::string(&index.records[0].name)?,
            letters: TargetLetters::Indexed(index.into(), at, fasta.into()),
        })
    }

    /// Reads to the end, where a better name may come, and where gzip has its checksum.
    fn from_scan(fasta: Input, region: &Region, alphabet: Alphabet) -> Result<Self> {
        let mut reader = FastaReader::new(fasta, Letters { alphabet, with_gaps: false });
        let (mut names, mut first_name) = (HashSet::new(), None);
        let mut best: Option<(u8, Region, Vec<u8>)> = None;
        while let Some(name) = reader.next_name()? {
            match (rank(&name, region), &best) {
                (Some(_), Some((_, known, _))) if known.name == name => {
                    return Err(reader.fault(format!("an earlier record is called {name} too")));
                }
                (Some((rank, region)), _) if best.as_ref().is_none_or(|best| rank < best.0) => {
                    best = Some((rank, region, reader.read_letters(Vec::new())?));
                }
                _ => reader.skip_letters()?,
            }
            if first_name.is_none() {
                first_name = Some(memory::string(&name)?);
            }
            names.try_reserve(1)?;
            names.insert(name);
        }
        let first_name = first_name.unwrap_or_default();
        let Some((_, region, letters)) = best else {
            let cause = format!(
                "the region's contig {} is not here; the first is {first_name}",
                region.name
            );
            return Err(Error::bad_input(reader.file(), Location::File, cause));
        };
        Ok(Self {
            region,
            length: letters.len(),
            names,
            first_name,
            letters: TargetLetters::Loaded(letters),
        })
    }

    pub(super) fn into_letters(
        self,
        span: Range<usize>,
        alphabet: Alphabet,
        report: &mut Report,
    ) -> Result<Vec<u8>> {
        match self.letters {
            TargetLetters::Loaded(mut letters) => {
                letters.truncate(span.end);
                letters.drain(..span.start);
                letters.shrink_to_fit();
                Ok(letters)
            }
            TargetLetters::Indexed(mut index, record, fasta) => {
                if let Some(letters) = index.read(record, span.clone(), alphabet)? {
                    return Ok(letters);
                }
                let scanned = Self::from_scan(*fasta, &self.region, alphabet)?;
                if scanned.length != self.length {
                    let cause =
                        "the index does not fit its file; make it again with `samtools faidx`";
                    return Err(Error::bad_input(
                        &index.path.display().to_string(),
                        Location::File,
                        cause,
                    ));
                }
                sidecar::pass_over(&index.path, "does not fit its file", report);
                scanned.into_letters(span, alphabet, report)
            }
        }
    }
}
