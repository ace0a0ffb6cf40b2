use std::collections::BTreeMap;
use std::ops::ControlFlow;

use fastrand::Rng;

use super::plain::Letters;
use super::{random, searchers};
use crate::formats::{EdsReader, Input};
use crate::pattern::{PatternSet, Strand};
use crate::run::search_eds;
use crate::search::{Blocks, SetMatcher, Sink, search_segments};
use crate::text::{EdText, Place};

type Row = (usize, usize, Strand, u32);

fn random_segments(rng: &mut Rng) -> Vec<Vec<Vec<u8>>> {
    let (supply, solid) = (random::supply(rng), random::pick(rng, &[3, 70, 300]));
    let count = random::pick(rng, &[1, 8, 40]).min(if supply[1] == b'A' { 8 } else { 40 });
    let alternate = rng.bool();
    let mut segment =
        |index: u8| match if alternate { index % 2 * rng.u8(2..4) } else { rng.u8(..4) } {
            0 | 1 => vec![{
                let length = rng.usize(..solid);
                random::letters(rng, supply, length)
            }],
            2 => vec![random::letters(rng, supply, 1), random::letters(rng, supply, 1)],
            _ => (0..rng.usize(2..5))
                .map(|_| {
                    let length = random::pick(rng, &[0, 0, 1, 2, 5, 70]);
                    random::letters(rng, supply, length)
                })
                .collect(),
        };
    (0..count).map(&mut segment).collect()
}

/// With solid segments bare or in braces, and line breaks anywhere.
fn written(rng: &mut Rng, segments: &[Vec<Vec<u8>>]) -> Vec<u8> {
    let (mut eds, mut after_bare, braced) = (Vec::new(), false, random::pick(rng, &[0.0, 0.2]));
    for strings in segments {
        after_bare =
            !after_bare && strings.len() == 1 && !strings[0].is_empty() && rng.f64() >= braced;
        let [open, close] = if after_bare { [""; 2] } else { ["{", "}"] }.map(str::as_bytes);
        eds.extend([open, &strings.join(&b','), close].concat());
    }
    let width = random::pick(rng, &[1, 60, usize::MAX, usize::MAX]);
    eds.chunks(width).collect::<Vec<_>>().join(random::pick(rng, &[&b"\n"[..], b"\r\n"]))
}

fn expected(text: &EdText, letters: &Letters, set: &PatternSet) -> Vec<Row> {
    let mut fewest = BTreeMap::new();
    for ((end, _, pattern, strand), (mismatches, _)) in letters.search(set) {
        let segment = text.segment_ends.iter().position(|&bound| bound >= end).unwrap();
        let best = fewest.entry((segment, pattern, strand)).or_insert(mismatches);
        *best = mismatches.min(*best);
    }
    fewest
        .into_iter()
        .map(|((segment, pattern, strand), best)| (segment, pattern, strand, best))
        .collect()
}

fn rows(search: impl FnOnce(&mut Sink<'_>) -> crate::Result<ControlFlow<()>>) -> Vec<Row> {
    let mut rows = Vec::new();
    let flow = search(&mut |hit| {
        let Place::Segment { index, .. } = hit.place else { panic!("{hit:?}") };
        rows.push((index, hit.pattern, hit.strand, hit.mismatches));
        ControlFlow::Continue(())
    });
    assert!(flow.unwrap().is_continue());
    rows
}

#[test]
fn streamed_loaded_and_on_line_searches_match_the_reference() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let segments = random_segments(rng);
        let mut text = EdText::new("text");
        segments.iter().for_each(|strings| text.push_segment(strings).unwrap());
        let letters = Letters::of_sequence(&text.sequence);
        let set = match seed % 25 {
            0 => random::patterns(rng, &letters, 400, &[9, 16, 40]),
            _ => random::few_patterns(rng, &letters),
        };
        let (wanted, alphabet) = (expected(&text, &letters, &set), set.options().alphabet);
        let eds = written(rng, &segments);

        for searcher in searchers(rng, &set) {
            let (threads, piece_bytes) =
                (rng.usize(1..=2), random::pick(rng, &[1, 50, 700, 1 << 14]));
            let reader = || {
                let mut reader =
                    EdsReader::new(Input::from_bytes("text", eds.clone()).unwrap(), alphabet);
                (reader.level, reader.piece_bytes) = (searcher.level(), piece_bytes);
                reader
            };
            assert_eq!(
                rows(|sink| search_eds(reader(), &searcher, threads, sink)),
                wanted,
                "{seed}"
            );
            let blocks = Blocks::laid_out(reader().read_all(1).unwrap(), alphabet).unwrap();
            assert_eq!(
                rows(|sink| search_segments(&searcher, &blocks, threads, sink)),
                wanted,
                "{seed}"
            );

            let (mut matcher, mut fed) = (SetMatcher::new(&searcher), Vec::new());
            for (index, strings) in segments.iter().enumerate() {
                let mut joined = SetMatcher::new(&searcher);
                for string in strings {
                    let mut fork = matcher.try_clone().unwrap();
                    fork.feed(&[string]).unwrap();
                    joined.merge(&fork).unwrap();
                }
                let matches = matcher.feed(strings).unwrap().iter();
                fed.extend(
                    matches.map(|found| (index, found.pattern, found.strand, found.mismatches)),
                );
                assert_eq!(joined, matcher, "{seed}");
            }
            assert_eq!(fed, wanted, "{seed}");
        }
    }
}
