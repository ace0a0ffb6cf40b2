//! Aligned FASTA and Clustal.

use edsm::formats::read_alignment;
use edsm::{Result, pattern::Alphabet};

use crate::support::*;

fn segments(file: &str, alphabet: Alphabet) -> Result<Vec<String>> {
    let text = read_alignment(input("t.aln", file), alphabet)?.to_ed_text()?;
    let shown = (0..text.segment_count()).map(|index| {
        let strings: Vec<_> = text.segment(index).map(String::from_utf8_lossy).collect();
        format!("{:?} {}", text.columns(index).unwrap(), strings.join(","))
    });
    Ok(shown.collect())
}

#[test]
fn both_formats_give_the_runs_of_columns() {
    let clustal = "CLUSTAL O(1.2.4)\r\n\r\na  AC-GT 4\r\nb  ACTGT 5\r\nc  acTGt 5\r\n   ** **\r\n\r\na  A--C\r\nb  -A-G\r\nc  A--C\r\n";
    for file in
        [">a\nAC-GT\nA--C\n>b\nACTGT-A-G\n>c x\nacTGtA..C", clustal, &clustal.replace('\n', "")]
    {
        let wanted = ["0..2 AC", "2..3 T,", "3..5 GT", "5..7 A", "7..8 ", "8..9 C,G"];
        assert_eq!(segments(file, Alphabet::Dna).unwrap(), wanted);
        let alignment = read_alignment(input("t.aln", file), Alphabet::Dna).unwrap();
        assert!(alignment.rows().map(|row| row.0).eq(["a", "b", "c"]));
    }
    assert_eq!(segments(">a\nMk-\n>b\nMK.", Alphabet::Bytes).unwrap(), ["0..1 M", "1..3 k,K."]);
}

#[test]
fn a_large_set_has_each_string_once() {
    let rows = (0..60).map(|row| {
        format!(">r\n{}\n", format!("{:04b}", row % 16).replace('0', "A").replace('1', "C"))
    });
    let found = segments(&rows.collect::<String>(), Alphabet::Dna).unwrap();
    assert_eq!((found.len(), found[0].split(',').count()), (1, 16));
}

#[test]
fn bad_rows_are_refused() {
    let read = |file| segments(file, Alphabet::Dna);
    assert_refused(read(">a\nAC-\n>b\nAC\n"), &["line 3", "row b has 2 columns"]);
    assert_refused(read("CLUSTAL\n\na AC\nb AC\n\na GT\n"), &["line 4", "row b has 2 columns"]);
    assert_refused(read("CLUSTAL\n\na  AE\n"), &["line 3, column 5", "--alphabet bytes"]);
    assert_refused(read("CLUSTAL\n"), &["no rows"]);
}
