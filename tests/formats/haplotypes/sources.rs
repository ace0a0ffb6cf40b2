//! SOPanG's sources files, read and written.

use edsm::formats::WarningKind;
use edsm::run::Source;

use super::{cohort, rows, vcf};
use crate::support::{Folder, assert_refused, gzip};

fn with_sources(folder: &Folder, eds: &str, lists: impl AsRef<[u8]>) -> Source {
    let mut source = Source::new(folder.write("t.eds", eds));
    (source.haplotypes, source.sources) = (true, Some(folder.write("t.edss", lists)));
    source
}

#[test]
fn a_long_sources_file_is_entered_at_any_set() {
    let folder = Folder::new();
    let eds = format!("{}TT", "{C,G,A}".repeat(999)).repeat(60);
    let sets = (0..999 * 60).map(|set| format!("{{{{{}}}{{{}}}}}", set % 11, 11 + set % 7));
    let lists = format!("20\n{}\n", sets.collect::<String>());
    let row = |run: usize| format!("{} + 1 {}", 1000 * run + 999, (999 * run + 998) % 11);
    for lists in [lists.clone().into_bytes(), gzip(lists.as_bytes())] {
        let found = rows(&with_sources(&folder, &eds, lists), "CTT", 0).unwrap();
        assert_eq!(found, (0..60).map(row).collect::<Vec<_>>());
    }
}

#[test]
fn a_sources_file_that_does_not_fit_is_refused() {
    let folder = Folder::new();
    for (lists, words) in [
        ("", &["line 1", "number of sources"][..]),
        ("{0}{{1}{2}}", &["number of sources"]),
        ("16777217\n", &["limit"]),
        ("3\n{0}", &["before set 2 of the 2"]),
        ("3\n{0}{{1}{2", &["within set 2"]),
        ("3\n{0}{{1}{2}}{0}", &["line 2, column 12", "only 2 sets"]),
        ("3\n{0}{1,2}", &["needs 2 lists", "not 1"]),
        ("3\n{3}{{1}{2}}", &["source 3", "last, 2"]),
        ("3\n{0}{{1}{1}}", &["source 1", "twice"]),
        ("3\n{0}\n{{1},{2}}", &["line 3, column 5", "','"]),
        ("3\n{0 1}{{1}{2}}", &["column 4"]),
        ("3\n{0,}{{1}{2}}", &["'}'"]),
        ("3\n{0}{{{1}}{2}}", &["'{'"]),
    ] {
        assert_refused(rows(&with_sources(&folder, "A{C,G}{A,C,}", lists), "AC", 0), words);
    }
}

#[test]
fn a_cohort_is_written_as_the_strings_that_its_haplotypes_have() {
    let folder = Folder::new();
    let records = [
        "c 2 G T GT 0|0 0|0 0",
        "c 4 GACG G GT 1|0 0|0 0",
        "c 5 A C GT 1|1 0|1 0",
        "c 7 G T GT 0|1 0|0 0",
        "c 9 T A GT 1|1 1|1 1",
        "c 13 C G,T GT 0/1 1|2 2",
    ];
    let source = cohort(&folder, ">c\nGGGGACGTTTTTCCCC\n", &[vcf("a b haploid", &records)]);
    let (mut eds, mut lists) = (Vec::new(), Vec::new());
    let report = source.open().unwrap().write_eds_with_sources((&mut eds, ""), (&mut lists, ""));
    assert_eq!(str::from_utf8(&eds), Ok("GGGG{,CCG,CCT,ACG}TATTT{G,T,C}CCC\n"));
    assert_eq!(str::from_utf8(&lists), Ok("6\n{{0}{3}{1}}{{1,2}{3,4,5}}\n"));
    let warnings: Vec<_> =
        report.unwrap().warnings().iter().map(|it| (it.kind, it.count)).collect();
    assert_eq!(warnings, [(WarningKind::UnknownPhase, 1)]);
}
