use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;

const ENGINES: [Engine; 4] =
    [Engine::Auto, Engine::BitParallel, Engine::Occurrences, Engine::Matrix];

type Lengths = BTreeSet<usize>;

fn lengths(matcher: &Matcher) -> Lengths {
    matcher.active_prefixes().unwrap().iter_ones().map(|bit| bit + 1).collect()
}

fn vector(lengths: &Lengths, size: usize) -> PrefixVec {
    (1..=size).map(|length| lengths.contains(&length)).collect()
}

/// The definition, letter by letter.
fn reference(pattern: &[u8], from: &Lengths, strings: &[Vec<u8>], start: bool) -> (bool, Lengths) {
    let (mut matched, mut merged) = (false, Lengths::new());
    for string in strings {
        let mut active: Vec<usize> = from.iter().copied().collect();
        for letter in string {
            active.extend(start.then_some(0));
            active.retain(|&length| pattern.get(length) == Some(letter));
            active.iter_mut().for_each(|length| *length += 1);
            matched |= active.contains(&pattern.len());
        }
        merged.extend(active);
    }
    (matched, merged)
}

fn letters(rng: &mut Rng, alphabet: &[u8], length: usize) -> Vec<u8> {
    (0..length).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

fn random_pattern(rng: &mut Rng, alphabet: &[u8]) -> Vec<u8> {
    let length = rng.choice([1, 2, 4, 5, 7, 8, 9, 15, 32, 63, 64, 65, 128, 129, 200]).unwrap();
    let period = rng.choice([1, 3, 11, length]).unwrap();
    let mut pattern: Vec<u8> =
        letters(rng, alphabet, period).into_iter().cycle().take(length).collect();
    pattern[rng.usize(..length)] = alphabet[0];
    pattern
}

/// Noise, mixed with pieces of the pattern that start, continue and complete prefixes.
fn random_string(rng: &mut Rng, alphabet: &[u8], pattern: &[u8], active: &Lengths) -> Vec<u8> {
    let mut string = Vec::new();
    for _ in 0..rng.choice([0, 1, 1, 1, 2, 4]).unwrap() {
        let most = rng.choice([1, 10, 130, 400]).unwrap();
        let length = rng.usize(1..=most);
        let start = match rng.u8(..5) {
            0 => 0,
            1 => rng.choice(active).copied().unwrap_or(0),
            _ => {
                string.extend(letters(rng, alphabet, length.min(130)));
                continue;
            }
        };
        string.extend(pattern[start..].iter().take(length));
    }
    string
}

fn follows_the_reference(seed: u64, level: VectorLevel, engine: Engine) {
    let mut rng = Rng::with_seed(seed);
    let alphabet = rng.choice([&b"ab"[..], b"ACGT", b"\0\x80\xFF"]).unwrap();
    let pattern = random_pattern(&mut rng, alphabet);
    let mut matcher = Matcher::with_level(&pattern, level).unwrap();
    matcher.set_engine(engine);
    let mut active = Lengths::new();
    for _ in 0..30 {
        if rng.u8(..8) == 0 {
            let longest = rng.choice([7, 8, pattern.len()]).unwrap();
            active = (1..=pattern.len().min(longest)).filter(|_| rng.bool()).collect();
            matcher.set_active_prefixes(&vector(&active, pattern.len())).unwrap();
        }
        let strings: Vec<_> = match rng.usize(..4) {
            0 => vec![letters(&mut rng, alphabet, 1), letters(&mut rng, alphabet, 1)],
            count => {
                (0..count).map(|_| random_string(&mut rng, alphabet, &pattern, &active)).collect()
            }
        };
        let start = rng.u8(..8) != 0;
        let matched = match start {
            true => matcher.feed(&strings),
            false => matcher.feed_each(strings.iter().map(Vec::as_slice), false),
        };
        let wanted = reference(&pattern, &active, &strings, start);
        assert_eq!((matched.unwrap(), lengths(&matcher)), wanted, "{seed} {level:?} {engine:?}");
        active = wanted.1;
    }
}

#[test]
fn streams_follow_the_reference_at_every_level() {
    for level in VectorLevel::available() {
        (0..400).for_each(|seed| follows_the_reference(seed, level, Engine::Auto));
        for engine in &ENGINES[1..] {
            (0..40).for_each(|seed| follows_the_reference(seed, level, *engine));
        }
    }
}

#[test]
fn the_papers_examples() {
    let text: [&[&str]; 7] = [
        &["ATGTA"],
        &["A", "T"],
        &["C"],
        &["G", "T"],
        &["CG"],
        &["TA", "TATA", ""],
        &["TATGC", "TTTTA"],
    ];
    for engine in ENGINES {
        let mut matcher = Matcher::new(b"GTAT").unwrap();
        matcher.set_engine(engine);
        let hits: Vec<_> = (0..7).filter(|&index| matcher.feed(text[index]).unwrap()).collect();
        assert_eq!(hits, [1, 5, 6]);
        assert_eq!(*matcher.counters() == Counters::default(), engine == Engine::Auto);

        let mut matcher = Matcher::new(b"ababbababab").unwrap();
        matcher.set_engine(engine);
        matcher.feed(&["a"]).unwrap();
        let extended = matcher.solve(&vector(&[2, 6].into(), 6), &["", "ab", "abb", "ba", "baba"]);
        assert_eq!(extended.unwrap(), vector(&[2, 4, 5, 6, 8, 10].into(), 11));
        assert_eq!(lengths(&matcher), [1].into());
    }
}

#[test]
fn clones_are_independent_and_merge_back() {
    let mut left = Matcher::new(b"ACGTTGCAAGGCT").unwrap();
    left.feed(&["TTAC"]).unwrap();
    let mut right = left.try_clone().unwrap();
    left.feed(&["G"]).unwrap();
    right.feed(&["GTTGCAA"]).unwrap();
    assert_eq!((lengths(&left), lengths(&right)), ([3].into(), [1, 9].into()));
    left.merge(&right).unwrap();
    assert_eq!(lengths(&left), [1, 3, 9].into());
    assert!(left.feed(&["GGCT"]).unwrap());
    left.reset();
    assert_eq!(left.sparse_words().count(), 0);
}

#[test]
fn a_failed_call_changes_nothing() {
    assert!(matches!(Matcher::new(b""), Err(Error::EmptyPattern)));
    let mut matcher = Matcher::new(b"ACGTTGCAA").unwrap();
    matcher.feed(&["AC"]).unwrap();
    let (none, past_end): ([&str; 0], _) = ([], vector(&[1, 70].into(), 70));
    assert!(matches!(matcher.feed(&none), Err(Error::EmptySet)));
    assert!(matches!(matcher.solve(&past_end[..9], &none), Err(Error::EmptySet)));
    assert!(matches!(matcher.solve(&past_end, &["C"]), Err(Error::PrefixPastEnd { .. })));
    let refusal = matcher.set_active_prefixes(&past_end);
    assert!(matches!(refusal, Err(Error::PrefixPastEnd { prefix: 70, length: 9 })));
    assert!(matches!(matcher.set_active_words(&[]), Err(Error::ShortBuffer { .. })));
    assert!(matches!(matcher.merge(&Matcher::new(b"A").unwrap()), Err(Error::InvalidOption(_))));
    assert_eq!(lengths(&matcher), [2].into());
}

#[test]
fn the_list_of_strings_keeps_its_room() {
    let mut matcher = Matcher::new(&[b'A'; 100]).unwrap();
    matcher.feed(&["AAAAAAAAAA"; 50]).unwrap();
    assert!(matcher.string_list.capacity() >= 50);
}
