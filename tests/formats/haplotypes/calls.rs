//! What calls mean.

use edsm::formats::Style;
use edsm::{limits, text::Region};

use super::{cohort, output, rows, searcher, vcf};
use crate::support::{Folder, assert_refused};

const FASTA: &str = ">c\nGGGGACGTTTTTCCCC\n";

#[test]
fn each_carried_path_has_a_row_though_another_would_match_better() {
    let folder = Folder::new();
    let records = ["c 5 A T GT 1|0 0|0", "c 7 G C GT 0|1 0|1"];
    let source = cohort(&folder, FASTA, &[vcf("a b,c", &records)]);
    assert_eq!(rows(&source, "GTCCT", 0).unwrap(), [""; 0]);
    assert_eq!(rows(&source, "GTCCT", 1).unwrap(), ["3 5:A>T 1 a:1", "3 7:G>C 2 a:2,b%2Cc:2"]);
    let pretty = output(&source, &searcher("GACCT", 0), Style::Pretty { colour: false }).unwrap();
    assert!(pretty.contains("  carriers   2: a:2,b%2Cc:2\n"), "{pretty}");
}

#[test]
fn phase_matters_only_where_it_changes_the_answer() {
    let folder = Folder::new();
    let records = [
        "c 5 A T GT:PS 0/1 1/1 0|1:5 0|1:5 0|1:5 |1/0/1 ./1",
        "c 7 G C GT:PS 0/1 1/1 0|1:5 0|1:7 1|1:7 1/1/1 0|0",
    ];
    let source = cohort(&folder, FASTA, &[vcf("het hom same apart free partly no", &records)]);
    let wanted = "3 5:A>T,7:G>C 8 het:?,hom:1,hom:2,same:2,apart:?,free:2,partly:1,partly:?";
    assert_eq!(rows(&source, "GTCCT", 0).unwrap(), [wanted]);
}

#[test]
fn ploidy_is_that_of_the_records_on_the_path_or_else_of_the_last_one_before() {
    let folder = Folder::new();
    let fasta = format!(">X\n{}\n>Y\nGATCGG\n>other\nGATC\n", "GATC".repeat(1000));
    let x = vcf("she he", &["X 6 A C GT 0|0 0|0", "X 14 A C GT 0|1 0", "X 22 A C GT . 1"]);
    let mut source = cohort(&folder, &fasta, &[x, vcf("he", &["Y 6 G C GT 1"])]);
    let found = rows(&source, "GATC", 0).unwrap();
    let start = ["0 . 4 all", "4 . 4 all", "8 . 4 all", "12 . 2 she:1,he:1", "16 . 3 all"];
    assert_eq!(found[..5], start);
    assert_eq!(found[5], "20 . 1 she:1");
    assert_eq!(found[1000..], ["0 . 1 all", "0 . 4 all"]);
    source.region = Some(Region::new("X", 3997, 4000));
    assert_eq!(rows(&source, "GATC", 0).unwrap(), found[999..1000]);
}

#[test]
fn files_with_different_samples_share_the_row_of_a_variant() {
    let folder = Folder::new();
    let files = [vcf("a", &["c 5 A T GT 1|0"]), vcf("b c", &["c 5 AC TC GT 0|1 0|0"])];
    let mut source = cohort(&folder, FASTA, &files);
    assert_eq!(rows(&source, "GTCG", 0).unwrap(), ["3 5:A>T 2 a:1,b:2"]);
    source.samples = vec!["c".into()];
    assert_eq!(rows(&source, "GNCG", 0).unwrap(), ["3 . 2 all"]);
    source.samples.extend(["d".into(), "e".into()]);
    assert_refused(rows(&source, "GNCG", 0), &["0.vcf", "'d'", "1 more"]);
}

#[test]
fn a_long_chain_of_clashes_decides_what_lies_at_its_end() {
    let folder = Folder::new();
    // Each deletion clashes with the next, so every other one applies, from the first called.
    let call = |at| format!("c {at} AAA A GT {}|1", u8::from(at > 1));
    let records: Vec<String> = (1..=20_000).map(call).collect();
    let source = cohort(&folder, &format!(">c\n{}CC\n", "A".repeat(20_002)), &[vcf("s", &records)]);
    assert_eq!(rows(&source, "CC", 0).unwrap(), ["20002 . 2 all"]);
    let found = rows(&source, "ACC", 0).unwrap();
    assert!(found[0].starts_with("1 2:AAA>A,4:AAA>A,") && found[0].ends_with(" 1 s:1"));
    assert_eq!(found[1..], ["20001 . 1 s:2"]);
}

#[test]
fn many_variants_under_a_hit_cost_their_haplotypes_and_not_their_combinations() {
    let folder = Folder::new();
    let (fasta, pattern) = (format!(">c\nT{}T\n", "A".repeat(60)), format!("T{}T", "N".repeat(60)));
    let source = |call: &dyn Fn(usize) -> String| {
        let records: Vec<String> =
            (2..62).map(|at| format!("c {at} A C GT:PS {}", call(at))).collect();
        cohort(&folder, &fasta, &[vcf("s", &records)])
    };
    assert_eq!(rows(&source(&|_| "0|1".into()), &pattern, 0).unwrap().len(), 2);
    assert_eq!(rows(&source(&|at| format!("0|1:{}", at / 32)), &pattern, 0).unwrap().len(), 4);
    let found = rows(&source(&|_| "0/1".into()), &"C".repeat(60), 0).unwrap();
    assert!(found.len() == 1 && found[0].ends_with(" 1 s:?"));
}

#[test]
fn bad_genotypes_are_refused() {
    let folder = Folder::new();
    let refused = |vcf: String, words: &[&str]| {
        assert_refused(rows(&cohort(&folder, FASTA, &[vcf]), "GTCG", 0), words);
    };
    refused(crate::support::vcf(&["c 5 A T"]), &["0.vcf", "no samples"]);
    refused(vcf("a", &["c 5 A T DS 1.5"]), &["0.vcf", "no GT"]);
    refused(vcf("a a", &["c 5 A T GT 0 1"]), &["two samples are called a"]);
    refused(vcf("a b", &["c 5 A T GT 0|1 0|2"]), &["0.vcf", "c:5", "number 2", "allele 2"]);
    for call in ["0|", "x", "0||1", "1-0", "-1"] {
        refused(vcf("a", &[format!("c 5 A T GT {call}")]), &["c:5", "no genotype"]);
    }
    let polyploid = |ploidy| vcf("a", &[format!("c 5 A T GT {}", "|1".repeat(ploidy))]);
    let at_limit = cohort(&folder, FASTA, &[polyploid(limits::PLOIDY)]);
    assert_eq!(rows(&at_limit, "GTCG", 0).unwrap(), ["3 5:A>T 1024 all"]);
    refused(polyploid(limits::PLOIDY + 1), &["1025 alleles", "limit"]);
}
