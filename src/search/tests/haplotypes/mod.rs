//! The search of haplotypes against spelling each one out, under every phasing.

mod cohorts;
mod segments;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use fastrand::Rng;

use super::random::{letters, pick};
use crate::pattern::{Pattern, PatternOptions, PatternSet, Strand};
use crate::run::Source;
use crate::search::Searcher;
use crate::text::{Haplotype, Hit, Place, Region};
use cohorts::Cohort;

/// End, start, pattern, strand, the edits as start, end and letters, and what they spell.
type Key = (usize, usize, usize, Strand, Vec<(usize, usize, Vec<u8>)>, Vec<u8>);
/// A sample's sure copies, and whether another may spell the hit.
type Answer = (BTreeSet<usize>, bool);

fn patterns(rng: &mut Rng, lengths: &[usize], supply: &[u8]) -> PatternSet {
    let mismatches = pick(rng, &[0, 0, 1]).min(lengths[0] - 1);
    let options = PatternOptions { mismatches, exact_last: rng.usize(..2), ..Default::default() };
    let patterns = lengths.iter().map(|&length| Pattern::unnamed(letters(rng, supply, length)));
    PatternSet::new(patterns.collect(), options).unwrap()
}

/// Where each pattern occurs in plain letters: its index, strand, start and mismatches.
fn occurrences(set: &PatternSet, text: &[u8]) -> Vec<(usize, Strand, usize, u32)> {
    let mut found = Vec::new();
    for query in set.queries() {
        let (wanted, (pattern, strand)) = (set.letters(query), set.pattern_and_strand(query));
        for (start, window) in text.windows(wanted.len()).enumerate() {
            let differs = |&at: &usize| !set.options().alphabet.matches(wanted[at], window[at]);
            let places: Vec<usize> = (0..wanted.len()).filter(differs).collect();
            if places.len() <= set.options().mismatches
                && places.iter().all(|at| set.lenient(query).contains(at))
            {
                found.push((pattern, strand, start, places.len() as u32));
            }
        }
    }
    found
}

fn search(source: &Source, searcher: &Searcher) -> Vec<(Key, BTreeMap<usize, Answer>, bool)> {
    let mut rows = Vec::new();
    let sink = |hit: &Hit<'_>| {
        let Place::Reference { contig, span, sequence, edits, .. } = &hit.place else { panic!() };
        let (text, offset) = (contig.sequence(), contig.offset());
        let edits = edits.iter().map(|&edit| &text.edits[edit]);
        let edits = edits.map(|it| (offset + it.start, offset + it.end(), text.alt(it).to_vec()));
        let key =
            (span.end, span.start, hit.pattern, hit.strand, edits.collect(), sequence.to_vec());
        let (carriers, mut answers) = (hit.carriers.unwrap(), BTreeMap::<_, Answer>::new());
        assert_eq!(carriers.iter().count(), carriers.count());
        for carrier in carriers.iter() {
            let answer = answers.entry(carrier.sample).or_default();
            match carrier.haplotype {
                Haplotype::Copy(copy) => _ = answer.0.insert(copy - 1),
                _ => answer.1 = true,
            }
        }
        rows.push((key, answers, carriers.is_everyone()));
        ControlFlow::Continue(())
    };
    source.open().unwrap().search(searcher, sink).unwrap();
    rows
}

/// Gives the number of sure answers and of open ones.
fn compare(rng: &mut Rng, cohort: &Cohort, set: PatternSet, seed: u64) -> [usize; 2] {
    let folder = tempfile::tempdir().unwrap();
    let mut source = cohort.write(rng, folder.path());
    source.input.threads = rng.usize(1..=2);
    let searcher = Searcher::new(set).unwrap();
    let rows = search(&source, &searcher);
    let found: BTreeMap<_, _> = rows.iter().map(|row| (&row.0, &row.1)).collect();
    assert!(found.len() == rows.len() && rows.is_sorted_by_key(|row| (row.0.0, row.0.1)), "{seed}");
    let mut counts = [0; 2];
    for sample in 0..cohort.ploidy.len() {
        let wanted = cohort.answers(sample, searcher.set());
        let listed = found.iter().filter(|row| row.1.contains_key(&sample)).map(|row| *row.0);
        assert_eq!(listed.collect::<Vec<_>>(), wanted.keys().collect::<Vec<_>>(), "{seed}");
        for (key, best) in &wanted {
            let answer = &found[key][&sample];
            assert!(best.contains(answer), "{seed}, {sample}, {key:?}: {answer:?} for {best:?}");
            counts[usize::from(answer.1)] += 1;
        }
    }
    for (_, answers, is_everyone) in &rows {
        let sure: usize = answers.values().map(|answer| answer.0.len()).sum();
        assert_eq!(*is_everyone, sure == cohort.ploidy.iter().sum(), "{seed}");
    }
    let cut = rng.usize(1..cohort.reference.len());
    let parts = [(1, cut), (cut + 1, usize::MAX)].map(|(from, to)| {
        source.region = Some(Region::new("c", from, to));
        search(&source, &searcher)
    });
    assert!(parts.concat() == rows, "{seed}: regions that meet at {cut}");
    counts
}

#[test]
fn phased_cohorts_give_what_each_haplotype_spells() {
    let mut rows = 0;
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let (length, records, samples) = pick(rng, &[(40, 25, 3), (40, 12, 70), (2100, 500, 2)]);
        let ploidy = (0..samples).map(|_| pick(rng, &[1, 2, 2, 4])).collect();
        let cohort = Cohort::random(rng, length, records, ploidy, true);
        let set =
            patterns(rng, &[if length > 40 { 6 } else { 1 + seed as usize % 4 }, 12], b"ACACN");
        let [sure, open] = compare(rng, &cohort, set, seed);
        assert_eq!(open, 0);
        rows += sure;
    }
    assert!(rows > 10_000, "{rows}");
}

#[test]
fn unphased_cohorts_give_what_every_phasing_does_and_what_some_does() {
    let mut counts = [0; 2];
    for seed in 0..250 {
        let rng = &mut Rng::with_seed(seed);
        let (ploidy, records) = pick(rng, &[([2, 2, 1], 7), ([2, 2, 2], 4), ([3, 2, 3], 3)]);
        let cohort = Cohort::random(rng, 14, records, ploidy.into(), false);
        let set = patterns(rng, &[1 + seed as usize % 5, 9], b"ACNNNN");
        let found = compare(rng, &cohort, set, seed);
        counts = [0, 1].map(|kind| counts[kind] + found[kind]);
    }
    assert!(counts.iter().all(|&count| count > 2000), "{counts:?}");
}
