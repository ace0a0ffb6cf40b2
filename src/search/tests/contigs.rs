use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Arc;

use fastrand::Rng;

use super::plain::{Letters, Rows};
use super::{random, searchers};
use crate::pattern::{Pattern, PatternOptions, PatternSet};
use crate::search::automaton::Automaton;
use crate::search::{Blocks, ContigBlocks, Searcher, search_contigs};
use crate::text::{Contig, Edit, EditedSequence, Hit, Place};

/// The rows, having checked their order and that each path spells its hit.
fn search(searcher: &Searcher, text: &EditedSequence, loaded: bool, threads: usize) -> Rows {
    let (set, mut rows) = (searcher.set(), Rows::new());
    let alphabet = set.options().alphabet;
    let contig = Contig { sequence: text.clone(), ..Contig::default() };
    let blocks =
        if loaded { Blocks::laid_out(contig, alphabet).unwrap() } else { Blocks::new(contig) };
    let mut contig = Some(Arc::new(ContigBlocks::from(blocks)));
    let mut sink = |hit: &Hit<'_>| {
        let Place::Reference { span, sequence, edits, .. } = &hit.place else { panic!("{hit:?}") };
        let wanted = set.oriented(hit.pattern, hit.strand);
        let differing = wanted.iter().zip(*sequence).filter(|&(&w, &l)| !alphabet.matches(w, l));
        assert_eq!((sequence.len(), differing.count()), (wanted.len(), hit.mismatches as usize));
        let key = (span.end, span.start, hit.pattern, hit.strand);
        assert!(rows.last_key_value().is_none_or(|(last, _)| *last < key));
        rows.insert(key, (hit.mismatches, edits.len()));
        ControlFlow::Continue(())
    };
    let _ = search_contigs(searcher, |_| Ok(contig.take()), None, threads, &mut sink).unwrap();
    rows
}

fn compare(rng: &mut Rng, text: &EditedSequence, letters: &Letters, set: &PatternSet) -> usize {
    let (wanted, seed) = (letters.search(set), rng.get_seed());
    for searcher in searchers(rng, set) {
        let found = search(&searcher, text, rng.bool(), rng.usize(1..=2));
        let missing: Vec<_> =
            wanted.iter().filter(|&(key, row)| found.get(key) != Some(row)).take(3).collect();
        assert!(
            found == wanted,
            "{seed}: {searcher:?} on {:?} misses {missing:?}",
            searcher.level()
        );
    }
    wanted.len()
}

#[test]
fn the_reference_agrees_with_applying_every_set_of_edits() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let text = random::sequence(rng, b"AC", 14, 2);
        let pattern = Pattern::unnamed(random::letters(rng, b"AC", 1 + seed as usize % 5));
        let options = PatternOptions { forward_only: true, ..PatternOptions::default() };
        let mut spans = BTreeSet::new();
        for chosen in 0..1 << text.edits.len() {
            let edits: Vec<&Edit> = (0..)
                .zip(&text.edits)
                .filter(|(bit, _)| chosen >> bit & 1 == 1)
                .map(|pair| pair.1)
                .collect();
            if (0..edits.len()).any(|i| edits[..i].iter().any(|other| other.clashes_with(edits[i])))
            {
                continue;
            }
            let plain =
                |range: std::ops::Range<usize>| range.map(|at| (text.backbone[at], at, at + 1));
            let (mut spelled, mut position) = (Vec::new(), 0);
            for edit in edits {
                spelled.extend(plain(position..edit.start));
                spelled
                    .extend(text.alt(edit).iter().map(|&letter| (letter, edit.start, edit.end())));
                position = edit.end();
            }
            spelled.extend(plain(position..text.backbone.len()));
            let windows = spelled.windows(pattern.letters.len());
            let hits =
                windows.filter(|window| window.iter().map(|letter| &letter.0).eq(&pattern.letters));
            spans.extend(hits.map(|window| (window[window.len() - 1].2, window[0].1)));
        }
        let rows =
            Letters::of_sequence(&text).search(&PatternSet::new(vec![pattern], options).unwrap());
        assert_eq!(rows.keys().map(|key| (key.0, key.1)).collect::<BTreeSet<_>>(), spans, "{seed}");
    }
}

#[test]
fn few_patterns_match_the_reference() {
    let mut rows = 0;
    for seed in 0..160 {
        let rng = &mut Rng::with_seed(seed);
        let (length, supply) =
            (random::pick(rng, &[0, 5, 90, 600, 2048, 4500]), random::supply(rng));
        let spacing = random::pick(rng, &[6, 25, 25, 200]);
        let text = random::sequence(
            rng,
            supply,
            if supply[1] == b'A' { length.min(90) } else { length },
            spacing,
        );
        let letters = Letters::of_sequence(&text);
        let set = random::few_patterns(rng, &letters);
        rows += compare(rng, &text, &letters, &set);
    }
    assert!(rows > 10_000);
}

#[test]
fn large_sets_match_the_reference() {
    let (mut tables, mut tries) = (0, 0);
    for seed in 0..14 {
        let rng = &mut Rng::with_seed(seed);
        let supply = random::pick(rng, &[&b"ACGT"[..], b"ACGTACGTACGTACGTACGTacgtNY"]);
        let spacing = random::pick(rng, &[3, 30, 30]);
        let text = random::sequence(rng, supply, 2200, spacing);
        let letters = Letters::of_sequence(&text);
        let lengths = random::pick(rng, &[&[32][..], &[20], &[14, 21, 27, 40, 70]]);
        let set = random::patterns(rng, &letters, 900, lengths);
        assert!(compare(rng, &text, &letters, &set) > 100);
        let searcher = Searcher::new(set).unwrap();
        tables += searcher.filter().unwrap().map_or(0, |filter| filter.table_count());
        tries += usize::from(matches!(searcher.automaton(), Automaton::Trie(_)));
    }
    assert!(tables >= 5 && tries >= 5, "{tables} tables of seeds and {tries} tries were tested");
}

#[test]
fn long_periodic_patterns_are_handed_to_the_engines() {
    let mut text = EditedSequence {
        backbone: b"AC".repeat(4500),
        pool: b"ACAC".to_vec(),
        ..Default::default()
    };
    for (start, span, alt) in [(4400, 2, 0), (4400, 2, 4), (7000, 0, 1), (8200, 1, 1)] {
        text.edits.push(Edit::new(start, span, 0, alt).unwrap());
    }
    let pattern = [&b"AC".repeat(1500)[..], b"AA", &b"CA".repeat(300)].concat();
    let [auto, plain] =
        [crate::active_prefixes::Engine::Auto, crate::active_prefixes::Engine::BitParallel].map(
            |engine| {
                let set = PatternSet::new(
                    vec![Pattern::unnamed(&pattern[..])],
                    PatternOptions::default(),
                )
                .unwrap();
                Searcher::with_engine(set, engine, crate::VectorLevel::default()).unwrap()
            },
        );
    assert!(matches!(auto.automaton(), Automaton::Words(_, Some(_))));
    let wanted = search(&plain, &text, false, 1);
    assert!(!wanted.is_empty());
    assert_eq!(search(&auto, &text, false, 1), wanted);
}

#[test]
fn overlapping_indels_in_a_repeat_cost_their_size_and_not_their_combinations() {
    let backbone = [&b"GGTT"[..], &b"CA".repeat(100), b"TTGG"].concat();
    let mut text = EditedSequence { backbone, pool: b"CA".repeat(30), ..Default::default() };
    for index in 0..60 {
        let size = 2 + 2 * (index % 7);
        let (span, alt) = if index % 2 == 0 { (size, 0) } else { (0, size) };
        text.edits.push(Edit::new(4 + 2 * index, span, 0, alt).unwrap());
    }
    let pattern = Pattern::unnamed([&b"GGTT"[..], &b"CA".repeat(90), b"TTGG"].concat());
    let set = PatternSet::new(vec![pattern], PatternOptions::default()).unwrap();
    assert_eq!(compare(&mut Rng::with_seed(0), &text, &Letters::of_sequence(&text), &set), 1);
}
