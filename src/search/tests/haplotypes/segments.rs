//! Alignments, and ED texts with sources.

use std::collections::BTreeMap;
use std::{fs, ops::ControlFlow};

use fastrand::Rng;

use super::{letters, occurrences, patterns, pick};
use crate::pattern::{PatternSet, Strand};
use crate::run::Source;
use crate::search::Searcher;
use crate::text::{Hit, Place};

/// The fewest mismatches by segment, pattern, strand and carrier.
type Rows = BTreeMap<(usize, usize, Strand, String), u32>;

fn search(source: &Source, searcher: &Searcher) -> Rows {
    let mut rows = Rows::new();
    let sink = |hit: &Hit<'_>| {
        let Place::Segment { index, .. } = hit.place else { panic!() };
        for carrier in hit.carriers.unwrap().iter() {
            let key = (index, hit.pattern, hit.strand, carrier.to_string());
            assert_eq!(rows.insert(key, hit.mismatches), None);
        }
        ControlFlow::Continue(())
    };
    source.open().unwrap().search(searcher, sink).unwrap();
    rows
}

/// The rows of haplotypes that are named by their numbers, given the string of each segment.
fn plain_rows(set: &PatternSet, haplotypes: &[Vec<Vec<u8>>]) -> Rows {
    let mut rows = Rows::new();
    for (name, strings) in haplotypes.iter().enumerate() {
        let segments: Vec<usize> =
            (0..).zip(strings).flat_map(|(at, it)| vec![at; it.len()]).collect();
        for (pattern, strand, start, mismatches) in occurrences(set, &strings.concat()) {
            let segment = segments[start + set.patterns()[pattern].letters.len() - 1];
            let known =
                rows.entry((segment, pattern, strand, name.to_string())).or_insert(u32::MAX);
            *known = mismatches.min(*known);
        }
    }
    rows
}

#[test]
fn sources_carry_what_their_strings_spell() {
    let (folder, mut total) = (tempfile::tempdir().unwrap(), 0);
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let (count, segments) = pick(rng, &[(1, 30), (5, 30), (66, 12), (2, 1500)]);
        let (mut eds, mut lists) = (Vec::new(), format!("{count}\n"));
        let mut haplotypes = vec![Vec::new(); count];
        for _ in 0..segments {
            let string = |rng: &mut Rng, length| letters(rng, b"AC", length);
            let strings: Vec<_> =
                (0..rng.usize(1..5)).map(|at| string(rng, (at + eds.len()) % 4)).collect();
            let chosen: Vec<usize> = (0..count).map(|_| rng.usize(..strings.len())).collect();
            haplotypes.iter_mut().zip(&chosen).for_each(|(own, &at)| own.push(strings[at].clone()));
            let written =
                strings.iter().map(|it| if it.is_empty() && rng.bool() { b"E" } else { &it[..] });
            eds.extend([&b"{"[..], &written.collect::<Vec<_>>().join(&b','), b"}"].concat());
            let list = |string| {
                let sources = (0..count).filter(|&source| chosen[source] == string);
                format!("{{{}}}", sources.map(|it| it.to_string()).collect::<Vec<_>>().join(","))
            };
            let set: String = (0..strings.len() - 1).map(list).collect();
            let is_bare = strings.len() == 1 || strings.len() == 2 && rng.bool();
            lists += &if is_bare { set } else { format!("{{{set}}}\r\n") };
        }
        let mut source = Source::new(folder.path().join("t.eds"));
        (source.haplotypes, source.sources) = (true, Some(folder.path().join("t.edss")));
        source.input.threads = rng.usize(1..=2);
        fs::write(&source.path, eds).unwrap();
        fs::write(source.sources.as_ref().unwrap(), lists).unwrap();
        let searcher = Searcher::new(patterns(rng, &[3, 9], b"ACACN")).unwrap();
        let rows = search(&source, &searcher);
        assert!(rows == plain_rows(searcher.set(), &haplotypes), "{seed}");
        total += rows.len();
    }
    assert!(total > 10_000, "{total}");
}

#[test]
fn rows_of_an_alignment_carry_what_they_spell_and_so_do_its_written_sources() {
    let (folder, mut total) = (tempfile::tempdir().unwrap(), 0);
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let base = letters(rng, b"AACC-", 60);
        let vary =
            |rng: &mut Rng, &letter| if rng.u8(..12) == 0 { pick(rng, b"AC--") } else { letter };
        let rows: Vec<Vec<u8>> =
            (0..rng.usize(1..8)).map(|_| base.iter().map(|it| vary(rng, it)).collect()).collect();
        let agrees: Vec<bool> =
            (0..60).map(|at| rows.iter().all(|row| row[at] == rows[0][at])).collect();
        let strings = |row: &Vec<u8>| {
            let mut rest = row.iter().copied();
            let runs = agrees.chunk_by(|a, b| a == b);
            runs.map(|run| rest.by_ref().take(run.len()).filter(|&it| it != b'-').collect())
                .collect()
        };
        let searcher = Searcher::new(patterns(rng, &[3, 9], b"ACACN")).unwrap();
        let wanted = plain_rows(searcher.set(), &rows.iter().map(strings).collect::<Vec<_>>());
        let mut source = Source::new(folder.path().join("t.msa"));
        source.haplotypes = true;
        let records =
            (0..).zip(&rows).map(|(name, row)| format!(">{name}\n{}\n", row.escape_ascii()));
        fs::write(&source.path, records.collect::<String>()).unwrap();
        assert!(search(&source, &searcher) == wanted, "{seed}");

        let paths = ["t.eds", "t.edss"].map(|name| folder.path().join(name));
        let [eds, lists] = paths.each_ref().map(|path| (fs::File::create(path).unwrap(), "out"));
        source.open().unwrap().write_eds_with_sources(eds, lists).unwrap();
        let [eds, lists] = paths;
        (source.path, source.sources) = (eds, Some(lists));
        assert!(search(&source, &searcher) == wanted, "{seed}");
        source.samples = vec!["0".into()];
        assert!(search(&source, &searcher).iter().eq(wanted.iter().filter(|row| row.0.3 == "0")));
        total += wanted.len();
    }
    assert!(total > 1000, "{total}");
}
