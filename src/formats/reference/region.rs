//! The stretch of one contig that hits ending in a region can touch.

use std::{ops::Range, path::PathBuf};

use super::assemble::{Assembler, Backbone};
use super::near::NearbyCalls;
use super::ploidy::with_neighbours;
use super::target::Target;
use super::{ReferenceOptions, note_pairing, report_tally};
use crate::formats::variants::{Calls, Rules, Tally};
use crate::formats::{Input, InputOptions, Report};
use crate::text::{Contig, Edit, Region};
use crate::{Result, memory::TryGrow};

/// How far past the region and its context an index is asked at first.
const MARGIN: usize = 1 << 10;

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
    let target = Target::find(fasta, region, options.alphabet, report)?;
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
