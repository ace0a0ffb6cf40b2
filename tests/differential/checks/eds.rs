//! An ED text, and with `haplotypes` its sources file.

use edsm::formats::Format;
use fastrand::Rng;

use super::Doubt::{Malformed, Open};
use super::compare::{Expected, Trial};
use super::plain::{Letters, Query, Row, is_dna};
use super::random::{self, letters, one_in, pick, saved, size, wrapped};
use super::{Case, Verdict, all_differ, number, require};

pub(super) type Segments = Vec<Vec<Vec<u8>>>;

/// Makes a sound input.
pub fn generate(random: &mut Rng) -> Vec<u8> {
    let (pool, count) = (random::pool(random), pick(random, &[1, 3, 5, 70]));
    let (mut text, mut spelled, mut sources) = (String::new(), String::new(), format!("{count}\n"));
    let spacing = pick(random, &[1, 4, 30, 150]);
    for _ in 0..=size(random, 20) {
        let length = random.usize(..spacing);
        let solid = letters(random, pool, length);
        let (strings, longest) =
            pick(random, &[(1, 3), (2, 1), (2, 1), (2, 9), (3, 3), (9, 3), (3, 80)]);
        let strings = Vec::from_iter((0..strings).map(|_| {
            let length = if one_in(random, 6) { 0 } else { random.usize(1..=longest) };
            letters(random, pool, length)
        }));
        spelled += &format!("{solid}{}", strings[random.usize(..strings.len())]);
        let written =
            strings.iter().map(|it| if it.is_empty() && random.bool() { "E" } else { it });
        text += &format!("{solid}{{{}}}", Vec::from_iter(written).join(","));
        let mut lists = vec![Vec::new(); strings.len()];
        (0..count).for_each(|source| lists[random.usize(..strings.len())].push(source.to_string()));
        let lists: String =
            lists[1..].iter().map(|list| format!("{{{}}}", list.join(","))).collect();
        sources += &if strings.len() > 2 { format!("{{{lists}}}") } else { lists };
    }
    if one_in(random, 3) {
        text = wrapped(&text, random.usize(1..100));
    }
    let files = [saved(random, text), saved(random, sources)];
    match one_in(random, 3) {
        true => random::input(random, "haplotypes", &spelled, &files),
        false => random::input(random, "", &spelled, &files[..1]),
    }
}

/// Checks any input.
pub fn check(case: &Case) -> bool {
    let mut trial = Trial::new(case, Format::Eds);
    let segments = case.content(0).and_then(|text| parse(text, case.is_dna()));
    let expected = segments.clone().and_then(|segments| match trial.source.haplotypes {
        true => Ok(search_sources(case, &segments)?.into()),
        false => Ok(Expected::from(Letters::of_segments(&segments).search(case))),
    });
    trial.source.sources = trial.source.haplotypes.then(|| trial.path(1));
    let has_hits = trial.compare(&expected).is_some_and(|answer| answer.has_hits());
    if let (Ok(segments), true) = (segments, case.has("show") && !trial.source.haplotypes) {
        check_conversion(case, &trial, &segments);
    }
    has_hits && expected.is_ok()
}

/// The EDS that the library writes must have the same segments.
pub(super) fn check_conversion(case: &Case, trial: &Trial, segments: &Segments) {
    let mut written = Vec::new();
    let outcome = trial.source.open().and_then(|text| text.write_eds(&mut written, "out", 16));
    if case.is_dna() {
        outcome.unwrap();
        let tidy = |string: &Vec<u8>| {
            string.to_ascii_uppercase().escape_ascii().to_string().replace('U', "T")
        };
        let sets = |segments: &Segments| -> Vec<std::collections::BTreeSet<String>> {
            segments.iter().map(|strings| strings.iter().map(tidy).collect()).collect()
        };
        assert_eq!(sets(&parse(&written, true).unwrap()), sets(segments));
    }
}

pub(super) fn parse(text: &[u8], under_dna: bool) -> Verdict<Segments> {
    let ignored: &[u8] = if under_dna { b"\r\n \t" } else { b"\r\n" };
    let text = Vec::from_iter(text.iter().copied().filter(|byte| !ignored.contains(byte)));
    let (mut segments, mut rest) = (Segments::new(), &text[..]);
    while !rest.is_empty() {
        let end_at = |stop| rest.iter().position(|&byte| byte == stop);
        if rest[0] == b'{' {
            let end = end_at(b'}').ok_or(Malformed)?;
            let strings = rest[1..end].split(|&byte| byte == b',');
            let is_empty = |string: &[u8]| under_dna && string.eq_ignore_ascii_case(b"E");
            segments.push(
                strings.map(|it| if is_empty(it) { Vec::new() } else { it.into() }).collect(),
            );
            rest = &rest[end + 1..];
        } else {
            let end = end_at(b'{').unwrap_or(rest.len());
            segments.push(vec![rest[..end].into()]);
            rest = &rest[end..];
        }
    }
    let is_sound = |string: &Vec<u8>| {
        (!under_dna || is_dna(string)) && !string.iter().any(|byte| b"{,}".contains(byte))
    };
    require(segments.iter().flatten().all(is_sound), Malformed).map(|()| segments)
}

/// Searches each of some named sequences, which take one string of each segment.
pub(super) fn search_carriers(case: &Case, carriers: &[(String, Segments)]) -> Vec<Row> {
    let queries = Query::all(&case.patterns, &case.options());
    let search = |(name, segments): &(String, Segments)| {
        Letters::of_segments(segments).search_for(&queries, case, (name, 0))
    };
    carriers.iter().flat_map(search).collect()
}

fn search_sources(case: &Case, segments: &Segments) -> Verdict<Vec<Row>> {
    let text = case.text(1)?;
    let (count, sets) = text.split_once('\n').ok_or(Open)?;
    let count = number(count).filter(|count| (1..100).contains(count)).ok_or(Open)?;
    require(!sets.contains([' ', '\t']), Open)?;
    let sets = sets.replace('\n', "");
    let mut rest = sets.as_str();
    let mut carriers =
        Vec::from_iter((0..count).map(|source| (source.to_string(), Segments::new())));
    for strings in segments {
        let mut lists = Vec::new();
        let is_nested = strings.len() > 1 && rest.starts_with("{{");
        require(is_nested || strings.len() <= 2, Malformed)?;
        rest = &rest[is_nested.into()..];
        for _ in 1..strings.len() {
            let list;
            (list, rest) =
                rest.strip_prefix('{').and_then(|it| it.split_once('}')).ok_or(Malformed)?;
            let sources = list.split(',').filter(|_| !list.is_empty());
            let sources = sources.map(|source| number(source).filter(|&source| source < count));
            lists.push(sources.collect::<Option<Vec<_>>>().ok_or(Malformed)?);
        }
        if is_nested {
            rest = rest.strip_prefix('}').ok_or(Malformed)?;
        }
        require(all_differ(lists.concat()), Malformed)?;
        for (source, (_, taken)) in carriers.iter_mut().enumerate() {
            let string = lists.iter().position(|list| list.contains(&source));
            taken.push(vec![strings[string.unwrap_or(lists.len())].clone()]);
        }
    }
    require(rest.is_empty(), Malformed).map(|()| search_carriers(case, &carriers))
}
