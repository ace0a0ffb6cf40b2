//! The cases that involve the FASTA reference, with or without its variants.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use crate::ed_cases::baseline;
use crate::inputs::{self, Inputs, work_file};
use crate::measure::{self, Cost, output, process, rows, search, show};
use crate::peers;

pub fn run(inputs: &Inputs, selected: &impl Fn(&str) -> bool) {
    let files = || ["eds", "fa", "vcf.gz"].map(|kind| inputs.genome(kind));
    if selected("genome eds 100000x32") {
        let [eds, fasta, _] = files();
        many_patterns(&eds, &fasta);
    }
    if selected("genome vcf 1x32") {
        let [eds, fasta, vcf] = files();
        let ours = with_variants::<1>(&eds, &fasta, &vcf, &inputs::patterns(&eds, 1, 32));
        if peers::on_path("bgzip") {
            show("bgzip -dc of the VCF alone", process(&[&"bgzip", &"-dc", &vcf]), ours);
        }
    }
    if selected("genome vcf 100x20 -k 2") {
        let [eds, fasta, vcf] = files();
        let patterns = inputs::patterns(&eds, 100, 20);
        let ours = with_variants::<3>(&eds, &fasta, &vcf, &patterns);
        if peers::on_path("sassy") {
            show("sassy --v2, reference alone without its Ns", sassy(&fasta, &patterns), ours);
        }
    }
    if selected("genome as ten contigs") {
        let [eds, fasta, vcf] = files();
        ten_contigs(&fasta, &vcf, &inputs::patterns(&eds, 1, 32));
    }
    if selected("cohort haplotypes")
        && let Some(cohort) = inputs.cohort()
    {
        let [eds, fasta, _] = files();
        for (count, length, mismatches) in [(1, 32, "0"), (100, 20, "2"), (1, 8, "0")] {
            haplotypes(
                &fasta,
                &cohort,
                &inputs::patterns(&eds, count, length),
                mismatches,
                &format!("{count}x{length} -k {mismatches}"),
            );
        }
    }
}

/// Prints the cost of Shift-Or on the EDS, having checked it against the program there.
fn show_baseline<const LEVELS: usize>(eds: &Path, file: &Path, strands: f64, ours: Cost) {
    let (listed, mismatches) = (fs::read_to_string(file).unwrap(), (LEVELS - 1).to_string());
    let printed = output(&search(&[&"--forward", &"-k", &mismatches, &"-f", &file, &eds]));
    let found = |pattern: &str| {
        let mut segments: Vec<usize> = rows(&printed)
            .filter(|row| row[2] == pattern)
            .map(|row| row[1].parse().unwrap())
            .collect();
        segments.dedup();
        segments
    };
    let (reading, searching) = baseline::<LEVELS>(eds, &listed.lines().collect::<Vec<_>>(), found);
    show("Shift-Or on the EDS, with reading", reading + strands * searching, ours);
}

fn many_patterns(eds: &Path, fasta: &Path) {
    let patterns = inputs::patterns(eds, 100_000, 32);
    let ours = process(&search(&[&"--forward", &"-f", &patterns, &eds]));
    show("edsm search", ours, ours);
    show_baseline::<1>(eds, &patterns, 1.0, ours);
    if let Some(hyperscan) = peers::hyperscan_program() {
        let hits = rows(&output(&search(&[&"--forward", &"-f", &patterns, &fasta]))).count();
        assert_eq!(
            output(&[&hyperscan, &patterns, &fasta]).trim(),
            hits.to_string(),
            "Hyperscan disagrees"
        );
        show("Hyperscan, reference alone", process(&[&hyperscan, &patterns, &fasta]), ours);
    }
}

fn with_variants<const LEVELS: usize>(
    eds: &Path,
    fasta: &Path,
    vcf: &Path,
    patterns: &Path,
) -> Cost {
    let mismatches = (LEVELS - 1).to_string();
    let [one, two] = [&"1", &"2"].map(|threads| {
        search(&[&"-t", threads, &"-k", &mismatches, &"-f", &patterns, &"--vcf", &vcf, &fasta])
    });
    let printed = output(&one);
    assert!(printed == output(&two), "two threads disagree with one");
    let found: HashSet<&str> = rows(&printed).map(|row| row[3]).collect();
    let listed = fs::read_to_string(patterns).unwrap();
    assert!(listed.lines().all(|pattern| found.contains(pattern)), "a walk of the text was missed");
    let ours = process(&one);
    show("edsm search", ours, ours);
    show("edsm search -t 2", process(&two), ours);
    show_baseline::<LEVELS>(eds, patterns, 2.0, ours);
    ours
}

/// The one contig is written anew too, so that both are compressed alike.
fn ten_contigs(fasta: &Path, vcf: &Path, patterns: &Path) {
    let files = [1, 10].map(|count| inputs::copied_contigs(fasta, vcf, count));
    let [one, ten] =
        files.each_ref().map(|[fasta, vcf]| search(&[&"-f", &patterns, &"--vcf", vcf, fasta]));
    let without_names =
        |arguments| Vec::from_iter(rows(&output(arguments)).map(|row| row[1..].join("\t")));
    assert!(vec![without_names(&one); 10].concat() == without_names(&ten), "the copies disagree");
    let alone = process(&one);
    show("edsm search, one contig", alone, alone);
    show("edsm search, ten contigs", process(&ten), alone);
}

/// The two distances differ, so only the exact hits are compared.
fn sassy(reference: &Path, patterns: &Path) -> Cost {
    // To sassy a run of Ns matches everything, and would cost it ten times the search.
    let (letters, fasta) = (fs::read_to_string(reference).unwrap(), work_file("no-n.fa"));
    let without_n =
        |line: &str| if line.starts_with('>') { line.into() } else { line.replace('N', "") };
    let lines: Vec<String> =
        letters.lines().map(without_n).filter(|line| !line.is_empty()).collect();
    fs::write(&fasta, lines.join("\n")).unwrap();
    let named = work_file("patterns.fa");
    let listed = fs::read_to_string(patterns).unwrap();
    fs::write(&named, listed.lines().map(|line| format!(">{line}\n{line}\n")).collect::<String>())
        .unwrap();
    let arguments: &measure::Arguments<'_> =
        &[&"sassy", &"search", &"--v2", &"-j", &"1", &"-k", &"2", &"-f", &named, &fasta];
    let (theirs, ours) = (output(arguments), output(&search(&[&"-f", &patterns, &fasta])));
    let exact = rows(&theirs).filter(|row| row[2] == "0");
    let theirs: HashSet<_> = exact.map(|row| (row[0], row[3], row[4])).collect();
    let ours: HashSet<_> = rows(&ours).map(|row| (row[3], row[5], row[1])).collect();
    // Of overlapping exact hits, sassy may give just one.
    let patterns_of = |hits: &HashSet<(&str, &str, &str)>| {
        hits.iter().map(|hit| [hit.0, hit.1].concat()).collect::<HashSet<_>>()
    };
    assert!(
        theirs.is_subset(&ours) && patterns_of(&theirs) == patterns_of(&ours),
        "sassy disagrees"
    );
    process(arguments)
}

fn haplotypes(fasta: &Path, cohort: &Path, patterns: &Path, mismatches: &str, name: &str) {
    let plain = search(&[&"-k", &mismatches, &"-f", &patterns, &"--vcf", &cohort, &fasta]);
    let carried = [&plain[..], &[&"--haplotypes"]].concat();
    let (all, kept) = (output(&plain), output(&carried));
    let place = |row: Vec<&str>| [row[0], row[1], row[2], row[3], row[5]].join(" ");
    let all: HashSet<String> = rows(&all).map(place).collect();
    assert!(rows(&kept).all(|row| all.contains(&place(row))), "a carried hit is no hit");
    let without = process(&plain);
    show(&format!("edsm search, {name}"), without, without);
    show("  with --haplotypes", process(&carried), without);
}
