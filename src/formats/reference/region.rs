//! The stretch of one contig that hits ending in a region can touch.

use std::collections::HashSet;
use std::{ops::Range, path::PathBuf};

use super::assemble::{Assembler, Backbone};
use super::near::NearbyCalls;
use super::ploidy::with_neighbours;
use super::{ReferenceOptions, note_pairing, report_tally};
use crate::formats::fasta::{FastaIndex, FastaReader, Letters};
use crate::formats::variants::{Calls, Rules, Tally, bare};
use crate::formats::{Input, InputOptions, Report, sidecar};
use crate::memory;
use crate::text::{Contig, Edit, Region};
use crate::{Error, Location, Result, memory::TryGrow, pattern::Alphabet};

/// How far past the region and its context an index is asked at first.
const MARGIN: usize = 1 << 10;

/// The FASTA record that a region names.
struct Target {
    region: Region,
    length: usize,
    /// The names of all the records, and of the first.
    names: HashSet<String>,
    first_name: String,
    letters: TargetLetters,
}

enum TargetLetters {
    Loaded(Vec<u8>),
    Indexed(Box<FastaIndex>, usize, Box<Input>),
}

/// Gives the region under the FASTA's name, and its stretch.
pub(super) fn read(
    fasta: Input,
    vcfs: &[PathBuf],
    region: &Region,
    options: &ReferenceOptions,
    input_options: &InputOptions,
    report: &mut Report,
) -> Result<(Region, Contig)> {
    let fasta_name = fasta.name().to_owned();
    let target = match FastaIndex::find(&fasta, report) {
        Some(index) => Target::from_index(index, fasta, region, options.alphabet)?,
        None => Target::from_scan(fasta, region, options.alphabet)?,
    };
    let Target { region, length, .. } = &target;
    let (region, length, name) = (region.clone(), *length, region.name.clone());
    if region.from > length.max(1) {
        report
            .note(format!("the region starts past the end of {name}, which has {length} letters"));
    }
    let mut rules = Rules::new(options);
    rules.contig = Some(name.clone());
    let (mut sources, mut files) = (Vec::new(), Vec::new());
    for (index, path) in vcfs.iter().enumerate() {
        let (source, description) =
            NearbyCalls::open(path, index, &rules, &target.names, input_options, report)?;
        source.check_contigs(
            &description.name,
            &fasta_name,
            &target.names,
            &target.first_name,
            report,
        )?;
        if let Some(called) = source.called() {
            note_pairing(&description, called, &name, length, report);
        }
        sources.push(source);
        files.push(description);
    }

    let ends = region.from.saturating_sub(1).min(length)..region.to.min(length);
    let widened = |span: &Range<usize>, by: usize| {
        span.start.saturating_sub(by)..span.end.saturating_add(by).min(length)
    };
    let mut asked = widened(&(ends.start.saturating_sub(options.context)..ends.end), MARGIN);
    if !sources.iter().any(NearbyCalls::is_indexed) {
        asked = 0..length;
    }
    let (contig, span) = loop {
        let (mut calls, mut tally, mut skipped) =
            (Calls::default(), Tally::default(), Report::default());
        for source in &mut sources {
            source.append_to(
                &mut calls,
                &mut tally,
                asked.clone(),
                asked.len() == length,
                report,
            )?;
        }
        let contig = Assembler { fasta: &fasta_name, files: &files, options, report: &mut skipped }
            .prepare(calls, Vec::new(), &name, length)?;
        let mut ends = ends.clone();
        if options.haplotypes {
            let files = (0..sources.len()).filter(|&file| sources[file].called().is_some());
            ends = with_neighbours(&contig, files.collect(), ends, &asked, length);
        }
        let span = reach(&contig.sequence.edits, ends, options.context, length)?;
        if asked.start <= span.start && span.end <= asked.end {
            report_tally(tally, report);
            report.merge(skipped);
            break (contig, span);
        }
        // Doubling keeps a long chain of deletions from costing a read for each.
        asked = widened(&(asked.start.min(span.start)..asked.end.max(span.end)), asked.len() / 2);
    };
    drop(sources);
    let letters = target.into_letters(span.clone(), options.alphabet, report)?;
    let backbone = Backbone { name, letters, offset: span.start, length };
    let mut assembler = Assembler { fasta: &fasta_name, files: &files, options, report };
    Ok((region, assembler.assemble(backbone, contig)?))
}

/// The letters that a path of `context` letters can touch if it ends on one of `ends`, or on an
/// edit that ends with one. No edit straddles an end of the result.
fn reach(
    edits: &[Edit],
    ends: Range<usize>,
    context: usize,
    length: usize,
) -> Result<Range<usize>> {
    // Every path spends a letter on each reference letter that no longer edit covers.
    let mut covered: Vec<Range<usize>> = Vec::new();
    for edit in edits.iter().filter(|edit| edit.span > 0 && !edit.is_substitution()) {
        match covered.last_mut() {
            Some(last) if edit.start < last.end => last.end = last.end.max(edit.end()),
            _ => covered.try_push(edit.start..edit.end())?,
        }
    }
    let end = covered
        .iter()
        .find(|span| span.start < ends.end && ends.end < span.end)
        .map_or(ends.end, |span| span.end);
    let (mut start, mut needed) = (ends.start, context);
    for span in covered.iter().rev().skip_while(|span| span.start >= ends.start) {
        let solid = start.saturating_sub(span.end);
        if solid >= needed && span.end <= start {
            break;
        }
        (start, needed) = (span.start, needed - solid);
    }
    Ok(start.saturating_sub(needed)..end.min(length))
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

    fn into_letters(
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
