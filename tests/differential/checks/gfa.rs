//! A graph, and with `haplotypes` its paths.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use edsm::formats::Format;
use fastrand::Rng;

use super::Doubt::{Malformed, Open};
use super::compare::Trial;
use super::plain::{Letters, Query, Row, complement, is_dna};
use super::random::{self, letters, one_in, pick, saved, size};
use super::{Case, Verdict, number, require};

/// A node's name, and whether it is reversed.
type Step<'a> = (&'a str, bool);

#[derive(Default)]
struct Graph<'a> {
    nodes: BTreeMap<&'a str, &'a [u8]>,
    links: BTreeSet<[Step<'a>; 2]>,
    /// The name, the first position and the steps of each.
    paths: Vec<(String, usize, Vec<Step<'a>>)>,
}

/// Makes a sound input.
pub fn generate(random: &mut Rng) -> Vec<u8> {
    let (pool, count) = (random::pool(random), 1 + size(random, 12));
    let (prefix, longest) = (pick(random, &["", "", "s", "0"]), pick(random, &[1, 4, 12, 60]));
    let nodes = Vec::from_iter((0..count).map(|node| {
        let length = random.usize(1..=longest);
        (format!("{prefix}{}", node + 1), letters(random, pool, length))
    }));
    let mut lines =
        Vec::from_iter(nodes.iter().map(|(name, letters)| format!("S\t{name}\t{letters}")));
    let (mut spelled, mut links) = (Vec::new(), BTreeSet::new());
    for path in 0..random.usize(1..4) {
        let (mut node, mut steps) = (0, Vec::new());
        while node < count {
            steps.push((nodes[node].0.as_str(), one_in(random, 8)));
            spelled.extend(oriented(nodes[node].1.as_bytes(), steps[steps.len() - 1].1));
            node = (node + pick(random, &[1, 2, 3, 3, 3, 4, 4])).saturating_sub(2);
        }
        let sign = |step: &Step| if step.1 { '-' } else { '+' };
        for [from, to] in steps.windows(2).map(|pair| [pair[0], pair[1]]) {
            links.insert(format!("L\t{}\t{}\t{}\t{}\t0M", from.0, sign(&from), to.0, sign(&to)));
        }
        lines.push(if random.bool() {
            let steps =
                Vec::from_iter(steps.iter().map(|step| format!("{}{}", step.0, sign(step))));
            format!("P\tp{path}\t{}\t*", steps.join(","))
        } else {
            let steps: String = steps.iter().map(|&step| name(step)).collect();
            format!("W\tw\t{path}\tc\t{}\t*\t{steps}", random.u8(..))
        });
    }
    lines.extend(links);
    if random.bool() {
        random.shuffle(&mut lines);
    }
    let file = saved(random, format!("H\tVN:Z:1.1\n{}\n", lines.join("\n")));
    let settings = pick(random, &["", "haplotypes"]);
    random::input(random, settings, str::from_utf8(&spelled).unwrap(), &[file])
}

/// Checks any input.
pub fn check(case: &Case) -> bool {
    let trial = Trial::new(case, Format::Gfa);
    let expected = case.text(0).and_then(|text| {
        require(case.is_dna(), Open)?;
        let graph = parse(&text, trial.source.haplotypes)?;
        let mut options = case.options();
        options.forward_only = true;
        let queries = Query::all(&case.patterns, &options);
        let mut rows = match trial.source.haplotypes {
            true => graph.search_paths(&queries, case),
            false => graph.letters().search_for(&queries, case, ("", 0)),
        };
        if case.has("forward") {
            rows.retain(|row| row.first.0.starts_with('>') || row.last.0.starts_with('>'));
        }
        Ok(rows.into())
    });
    trial.compare(&expected).is_some_and(|answer| answer.has_hits()) && expected.is_ok()
}

fn name((node, is_reverse): Step) -> String {
    format!("{}{node}", if is_reverse { '<' } else { '>' })
}

fn oriented(letters: &[u8], is_reverse: bool) -> Vec<u8> {
    if is_reverse {
        letters.iter().rev().map(|&it| complement(it)).collect()
    } else {
        letters.into()
    }
}

fn step<'a>(node: &'a str, sign: &str) -> Verdict<Step<'a>> {
    require(sign == "+" || sign == "-", Malformed).map(|()| (node, sign == "-"))
}

fn parse(text: &str, with_paths: bool) -> Verdict<Graph<'_>> {
    let mut graph = Graph::default();
    // A path with no line break after it may be taken for cut.
    let last = text.rsplit('\n').next().unwrap_or_default().trim();
    require(!last.starts_with(['P', 'W']), Open)?;
    for line in text.lines().map(str::trim) {
        let fields = Vec::from_iter(line.split('\t'));
        require(line.is_empty() || !fields.contains(&""), Open)?;
        match fields[..] {
            ["S", node, letters, ..] => {
                let is_new = graph.nodes.insert(node, letters.as_bytes()).is_none();
                require(is_new && is_dna(letters.as_bytes()), Malformed)?;
            }
            ["L", from, from_sign, to, to_sign, overlap, ..] => {
                require(overlap == "*" || overlap.starts_with('0'), Malformed)?;
                require(overlap == "*" || overlap == "0M", Open)?;
                let (from, to) = (step(from, from_sign)?, step(to, to_sign)?);
                graph.links.extend([[from, to], [(to.0, !to.1), (from.0, !from.1)]]);
            }
            ["S" | "L", ..] => return Err(Malformed),
            ["P" | "W", ..] if !with_paths => {}
            ["P", path, steps, "*"] => {
                let steps = steps.split(',').map(|it| it.split_at(it.len().saturating_sub(1)));
                let steps = steps.map(|(node, sign)| step(node, sign).or(Err(Open)));
                graph.paths.push((path.into(), 0, steps.collect::<Verdict<_>>()?));
            }
            ["W", sample, copy, contig, start, _, steps] => {
                require(steps.starts_with(['<', '>']), Malformed)?;
                let signs = steps.matches(['<', '>']).map(|sign| sign == "<");
                let steps = steps.split(['<', '>']).skip(1).zip(signs).collect();
                let start = number(start).filter(|&start| start < 1 << 60).ok_or(Open)?;
                graph.paths.push((format!("{sample}#{copy}#{contig}"), start, steps));
            }
            [""] | ["H", "VN:Z:1.0" | "VN:Z:1.1"] => {}
            _ => require(line.starts_with('#'), Open)?,
        }
    }
    let paths = || graph.paths.iter().map(|path| &path.2);
    let mut steps = graph.links.iter().flatten().chain(paths().flatten());
    let is_whole = !graph.nodes.is_empty()
        && with_paths != graph.paths.is_empty()
        && steps.all(|step| graph.nodes.contains_key(step.0))
        && paths().flat_map(|path| path.windows(2)).all(|it| graph.links.contains(&[it[0], it[1]]));
    require(is_whole, Malformed).map(|()| graph)
}

impl Graph<'_> {
    fn letters(&self) -> Letters {
        let (mut letters, mut ends) = (Letters::default(), BTreeMap::new());
        for step in self.nodes.keys().flat_map(|&node| [(node, false), (node, true)]) {
            let name: Rc<str> = name(step).into();
            let spots = |at| [(name.clone(), at), (name.clone(), at)];
            ends.insert(step, letters.chain(&oriented(self.nodes[step.0], step.1), spots));
        }
        for [from, to] in &self.links {
            letters.0[ends[from][1]].next.push((ends[to][0], 0));
        }
        letters
    }

    /// A spot's name here has its position on the path too.
    fn search_paths(&self, queries: &[Query], case: &Case) -> Vec<Row> {
        let mut rows = Vec::new();
        for ((path, start, steps), is_reverse) in
            self.paths.iter().flat_map(|it| [(it, false), (it, true)])
        {
            let mut line = Vec::new();
            for step in steps.iter().map(|step| (step.0, step.1 != is_reverse)) {
                let mut letters =
                    Vec::from_iter(oriented(self.nodes[step.0], step.1).into_iter().enumerate());
                if is_reverse {
                    letters.reverse();
                }
                for (offset, letter) in letters {
                    let spot = (format!("{} {}", name(step), start + line.len()).into(), offset);
                    line.push((letter, [spot.clone(), spot]));
                }
            }
            if is_reverse {
                line.reverse();
            }
            rows.extend(Letters::line(line).search_for(queries, case, (path, is_reverse.into())));
        }
        rows
    }
}
