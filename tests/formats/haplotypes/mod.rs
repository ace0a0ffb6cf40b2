//! Genotypes, sources and lists of samples, as the rows of a search show them.

mod calls;
mod files;
mod sources;

use std::ops::ControlFlow;

use edsm::Result;
use edsm::formats::{HitWriter, Style};
use edsm::pattern::{Pattern, PatternOptions, PatternSet};
use edsm::run::Source;
use edsm::search::Searcher;

use crate::support::Folder;

fn searcher(pattern: &str, mismatches: usize) -> Searcher {
    let mut options = PatternOptions::default();
    (options.forward_only, options.mismatches) = (true, mismatches);
    Searcher::new(PatternSet::new(vec![Pattern::unnamed(pattern)], options).unwrap()).unwrap()
}

fn output(source: &Source, searcher: &Searcher, style: Style) -> Result<String> {
    let (text, mut out) = (source.open()?, Vec::new());
    let mut writer = HitWriter::new(&mut out, searcher.set(), style, text.format(), true);
    text.search(searcher, |hit| {
        writer.write(hit).map_or(ControlFlow::Break(()), ControlFlow::Continue)
    })?;
    writer.finish().unwrap();
    Ok(String::from_utf8(out).unwrap())
}

/// The second column of each row and its last three, with blanks between them.
fn rows(source: &Source, pattern: &str, mismatches: usize) -> Result<Vec<String>> {
    let row = |line: &str| {
        let fields: Vec<&str> = line.split('\t').collect();
        format!("{} {}", fields[1], fields[fields.len() - 3..].join(" "))
    };
    Ok(output(source, &searcher(pattern, mismatches), Style::Rows)?
        .lines()
        .skip(1)
        .map(row)
        .collect())
}

/// Records of CHROM, POS, REF, ALT, FORMAT and the calls, with blanks for tabs.
fn vcf(samples: &str, records: &[impl AsRef<str>]) -> String {
    let mut text = format!("#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT {samples}\n");
    for record in records {
        let fields: Vec<&str> = record.as_ref().splitn(5, ' ').collect();
        let [contig, position, old, new, rest] = fields[..] else { panic!("{fields:?}") };
        text += &format!("{contig} {position} . {old} {new} . . . {rest}\n");
    }
    text.replace(' ', "\t")
}

fn cohort(folder: &Folder, fasta: &str, vcfs: &[impl AsRef<[u8]>]) -> Source {
    let mut source = Source::new(folder.write("ref.fa", fasta));
    source.vcfs =
        (0..).zip(vcfs).map(|(at, vcf)| folder.write(&format!("{at}.vcf"), vcf)).collect();
    source.haplotypes = true;
    source
}
