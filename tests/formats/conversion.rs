//! The EDS writer and the measures of a text.

use std::collections::BTreeSet;

use edsm::formats::{DEFAULT_COMBINATIONS, EdsWriter, Report, TextStats};
use edsm::pattern::Alphabet;
use edsm::run::Source;
use edsm::text::{Contig, EdText};

use crate::support::*;

fn convert(fasta: &str, records: &[impl AsRef<str>], cap: usize) -> (Vec<Contig>, String, Report) {
    let (contigs, mut report) = read(fasta, &[vcf(records)], &options(|_| ())).unwrap();
    let mut writer = EdsWriter::new(Vec::new(), "out", Alphabet::Dna);
    contigs.iter().for_each(|contig| writer.write_contig(contig, cap, &mut report).unwrap());
    let text = String::from_utf8(writer.finish(&mut report).unwrap()).unwrap();
    (contigs, text.trim_end().to_owned(), report)
}

fn spelled_by_eds(text: &str) -> BTreeSet<String> {
    text.split(['{', '}']).fold([String::new()].into(), |starts, segment| {
        starts
            .iter()
            .flat_map(|start| segment.split(',').map(move |end| format!("{start}{end}")))
            .collect()
    })
}

fn spelled_by_edits(contig: &Contig) -> BTreeSet<String> {
    let sequence = contig.sequence();
    let subsets = (0..1u32 << sequence.edits().len()).filter_map(|subset| {
        let chosen: Vec<_> =
            sequence.edits().iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1).collect();
        let mut letters = sequence.backbone().to_vec();
        for (index, edit) in chosen.iter().rev() {
            if chosen.iter().any(|(other, with)| other != index && with.clashes_with(edit)) {
                return None;
            }
            letters.splice(edit.start()..edit.end(), sequence.alt(edit).iter().copied());
        }
        String::from_utf8(letters).ok()
    });
    subsets.collect()
}

#[test]
fn the_eds_spells_what_the_edits_do_or_says_that_it_does_not() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..150 {
        let reference = letters(&mut random, 14);
        let records = [(); 8].map(|()| {
            let (at, span, length) = (random.usize(..10), random.usize(1..5), random.usize(1..4));
            let new = [letters(&mut random, length), format!("{}G", &reference[at..at + span])];
            format!("c {} {} {}", at + 1, &reference[at..at + span], new[random.usize(..2)])
        });
        for cap in [DEFAULT_COMBINATIONS, 4] {
            let (contigs, text, report) = convert(&format!(">c\n{reference}"), &records, cap);
            let (found, wanted) = (spelled_by_eds(&text), spelled_by_edits(&contigs[0]));
            let is_exact = report.warnings().is_empty();
            assert!(
                if is_exact { found == wanted } else { cap == 4 && found.is_subset(&wanted) },
                "{text}"
            );
        }
    }
}

#[test]
fn the_reference_comes_last_and_contigs_stay_apart() {
    let (_, text, report) =
        convert(">c\nacgu\n>d\nGG", &["c 1 ACG A", "c 2 C T", "c 2 C T", "c 4 T TA"], 9);
    assert_eq!(text, format!("A{{TG,,CG}}T{{A,}}{}GG", "N".repeat(edsm::limits::MISMATCHES + 1)));
    assert!(report.notes()[0].contains("2 contigs"));
}

#[test]
fn a_long_deletion_over_many_snps_costs_only_its_size() {
    let mut records: Vec<_> = (1..3000).map(|snp| format!("c {} A C", snp * 30)).collect();
    records.push("c 1 A <DEL> END=99000".into());
    let (_, text, report) =
        convert(&format!(">c\n{}", "A".repeat(100_000)), &records, DEFAULT_COMBINATIONS);
    assert_eq!((text.len(), text.matches("{C,A}").count()), (100_000 + 2999 * 4, 2999));
    assert_eq!((report.warnings()[0].count, report.warnings()[0].first.as_str()), (1, "c:2-99000"));
}

#[test]
fn segments_keep_their_numbers_and_are_measured() {
    let mut text = EdText::new("t");
    for segment in [&["AC"][..], &["G"], &[""], &["TA", "TATA", ""], &["C"]] {
        text.push_segment(segment).unwrap();
    }
    let mut writer = EdsWriter::new(Vec::new(), "out", Alphabet::Dna);
    writer.write_text(&text).unwrap();
    assert_eq!(writer.finish(&mut Report::default()).unwrap(), b"AC{G,G}{,}{TATA,,TA}C\n");
    let mut stats = TextStats::default();
    stats.add_text(&text).unwrap();
    let TextStats {
        segments, size, sets, strings, empty_strings, largest_set, longest_string, ..
    } = stats;
    assert_eq!(
        [segments, size, sets, strings, empty_strings, largest_set, longest_string],
        [5, 12, 1, 7, 2, 3, 4]
    );

    text.push_segment(&["a,b"]).unwrap();
    assert_refused(EdsWriter::new(Vec::new(), "out", Alphabet::Bytes).write_text(&text), &["','"]);
}

#[test]
fn a_converted_file_has_the_measures_of_its_source() {
    let mut source = Source::new(data("chr20-sample.fa.gz"));
    source.vcfs.push(data("chr20-sample.vcf.gz"));
    let mut eds = Vec::new();
    source.open().unwrap().write_eds(&mut eds, "out", DEFAULT_COMBINATIONS).unwrap();
    let measure = |source: Source| source.open().unwrap().measure(DEFAULT_COMBINATIONS).unwrap().0;
    let (folder, measures) = (Folder::new(), measure(source));
    assert_eq!(measures[..3], [("contigs", 1), ("reference_letters", 60_000), ("alleles", 680)]);
    assert_eq!(measures[3..], measure(Source::new(folder.write("t.eds", eds))));

    let long = measure(Source::new(folder.write("t.eds", "A".repeat(500_000) + "{C,}G")));
    let counts: Vec<u64> = long.iter().map(|measure| measure.1).collect();
    assert_eq!(counts, [3, 500_003, 1, 4, 1, 2, 500_000]);
}
