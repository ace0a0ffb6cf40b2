//! Each limit, at its value and just past it. Where such an input would take gigabytes, the limit
//! is lowered instead.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::path::PathBuf;

use tempfile::TempDir;

use super::*;
use crate::formats::{Input, read_patterns};
use crate::pattern::{Alphabet, Pattern, PatternOptions, PatternSet};
use crate::run::Source;
use crate::search::{Matcher, Searcher};
use crate::text::Edit;

const LOW: usize = 4;
const COLUMNS: &str = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT";

thread_local! {
    /// No limit is higher than this.
    pub(super) static CEILING: Cell<usize> = const { Cell::new(usize::MAX) };
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T>, limit: usize, what: &str) {
    let Err(Error::Limit(message)) = outcome else { panic!("too many {what} are not refused") };
    assert!(message.starts_with(&format!("{} {what}", limit + 1)), "{message}");
    assert!(message.ends_with(&format!("the limit is {limit}")), "{message}");
}

#[track_caller]
fn assert_edge<T>(limit: usize, what: &str, attempt: impl Fn(usize) -> Result<T>) {
    attempt(limit).unwrap();
    assert_refused(attempt(limit + 1), limit, what);
}

#[track_caller]
fn assert_lowered_edge<T>(what: &str, attempt: impl Fn(usize) -> Result<T>) {
    CEILING.set(LOW);
    assert_edge(LOW, what, attempt);
    CEILING.set(usize::MAX);
}

fn repeated(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

fn searcher(letters: &str) -> Result<Searcher> {
    Searcher::new(PatternSet::new(vec![Pattern::unnamed(letters)], PatternOptions::default())?)
}

/// Searches a text, which `prepare` may give a second file.
fn search(files: [&str; 2], pattern: &str, prepare: impl Fn(&mut Source, PathBuf)) -> Result<()> {
    let folder = TempDir::new().unwrap();
    let [text, other] = ["text", "other"].map(|name| folder.path().join(name));
    std::fs::write(&text, files[0]).and_then(|()| std::fs::write(&other, files[1])).unwrap();
    let mut source = Source::new(text);
    prepare(&mut source, other);
    source.open()?.search(&searcher(pattern)?, |_| ControlFlow::Continue(())).map(drop)
}

fn search_text(text: &str) -> Result<()> {
    search([text, ""], "A", |_, _| {})
}

fn search_cohort(vcf: &str, pattern: &str) -> Result<()> {
    search([">c\nAAAAAAAA\n", vcf], pattern, |source, vcf| {
        (source.vcfs, source.haplotypes) = (vec![vcf], true);
    })
}

#[test]
fn pattern_letters() {
    // Zeroed memory costs nothing until it is touched.
    let zeros = |count| Pattern { name: "p".into(), letters: vec![0; count] };
    let options = PatternOptions { alphabet: Alphabet::Bytes, ..PatternOptions::default() };
    let set = |count: usize| PatternSet::new(vec![zeros(count - 1), zeros(1)], options);
    let matcher = |count| Matcher::new(&zeros(count).letters);
    assert_refused(set(PATTERN_LETTERS + 1), PATTERN_LETTERS, "pattern letters");
    assert_refused(matcher(PATTERN_LETTERS + 1), PATTERN_LETTERS, "letters in the pattern");
    assert_lowered_edge("pattern letters", set);
    assert_lowered_edge("letters in the pattern", matcher);
}

#[test]
fn patterns() {
    assert_lowered_edge("patterns", |count| {
        PatternSet::new(vec![Pattern::unnamed("A"); count], PatternOptions::default())
    });
    assert_lowered_edge("patterns in p.txt", |count| {
        read_patterns(Input::from_bytes("p.txt", b"AC\n".repeat(count))?, Alphabet::Dna)
    });
}

#[test]
fn mismatches() {
    assert_edge(MISMATCHES, "mismatches", |mismatches| {
        let options = PatternOptions { mismatches, ..PatternOptions::default() };
        Searcher::new(PatternSet::new(vec![Pattern::unnamed(vec![b'A'; mismatches + 1])], options)?)
    });
}

#[test]
fn allele_letters() {
    let what = "letters in one allele";
    assert_edge(ALLELE_LETTERS, what, |count| Edit::new(0, count, 0, 1));
    assert_edge(ALLELE_LETTERS, what, |count| Edit::new(0, 1, 0, count));
    // Short groups take a way of their own, with no check.
    CEILING.set(100);
    assert_edge(100, what, |count| search_text(&format!("A{{T,{}}}", "C".repeat(count))));
    assert_lowered_edge(what, |count| {
        let alternate = "C".repeat(count);
        search_cohort(&format!("{COLUMNS}\tS\nc\t1\t.\tA\t{alternate}\t.\t.\t.\tGT\t1\n"), "A")
    });
}

#[test]
fn graph_items() {
    let nodes = |count| repeated(count, |node| format!("S\t{node}\tA\n"));
    assert_lowered_edge("nodes in", |count| search_text(&nodes(count)));
    assert_lowered_edge("links in", |count| {
        let link = |link: usize| format!("L\t{}\t+\t{}\t+\t0M\n", link / LOW, link % LOW);
        search_text(&(nodes(LOW) + &repeated(count, link)))
    });
}

#[test]
fn threads() {
    let folder = TempDir::new().unwrap();
    let mut source = Source::new(folder.path().join("text"));
    std::fs::write(&source.path, "A").unwrap();
    let (text, searcher) = (source.open().unwrap().load().unwrap(), searcher("A").unwrap());
    assert_edge(THREADS, "threads", |count| {
        text.search(&searcher, count, |_| ControlFlow::Continue(()))
    });
    source.input.threads = THREADS + 1;
    assert_refused(source.open(), THREADS, "threads");
}

#[test]
fn samples() {
    let sources = |count| {
        search(["A{C,G}", &format!("{count}\n{{0}}")], "A", |source, sources| {
            (source.sources, source.haplotypes) = (Some(sources), true);
        })
    };
    assert_refused(sources(SAMPLES + 1), SAMPLES, "sources in");
    assert_lowered_edge("sources in", sources);
    assert_lowered_edge("rows in", |count| {
        let rows = repeated(count, |row| format!(">{row}\nA-\n"));
        search([&rows, ""], "A", |source, _| source.haplotypes = true)
    });
    assert_lowered_edge("samples with those of", |count| {
        let (names, calls) = (repeated(count, |it| format!("\tS{it}")), "\t1".repeat(count));
        search_cohort(&format!("{COLUMNS}{names}\nc\t1\t.\tA\tC\t.\t.\t.\tGT{calls}\n"), "A")
    });
}

#[test]
fn ploidy() {
    assert_edge(PLOIDY, "alleles in one call at c:1 in", |count| {
        let call = vec!["1"; count].join("|");
        search_cohort(&format!("{COLUMNS}\tS\nc\t1\t.\tA\tC\t.\t.\t.\tGT\t{call}\n"), "C")
    });
}

#[test]
fn unphased_paths() {
    let attempt = |calls, joint| {
        let record = |at: usize| format!("c\t{}\t.\tA\tC\t.\t.\t.\tGT\t0{joint}1\n", at + 1);
        search_cohort(&format!("{COLUMNS}\tS\n{}", repeated(calls, record)), "NNNN")
    };
    attempt(4, '/').unwrap();
    CEILING.set(LOW);
    attempt(1, '/').and_then(|()| attempt(4, '|')).unwrap();
    assert_refused(attempt(4, '/'), LOW, "paths through unphased calls to c:");
}
