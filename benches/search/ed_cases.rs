//! The cases on ED texts, and on the graph made of one. All search one strand.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use edsm::pattern::{Pattern, PatternOptions, PatternSet};
use edsm::run::Source;
use edsm::search::{Matcher, Searcher};
use edsm::text::Place;

use crate::baseline::Segments;
use crate::inputs::{self, Inputs, work_file};
use crate::measure::{self, Cost, best, search, show};
use crate::peers;

/// Shift-Or takes each pattern in the same time, so a few are timed and the rest scaled.
const BASELINE_PATTERNS: usize = 4;

pub fn run(inputs: &Inputs, selected: &impl Fn(&str) -> bool) {
    let genome = || inputs.genome("eds");
    let texts: [(&str, &dyn Fn() -> PathBuf); 2] =
        [("genome", &genome), ("dense", &|| inputs.dense())];
    for (name, text) in texts {
        for (count, length) in [(1, 32), (1, 8), (100, 32)] {
            if selected(&format!("{name} eds {count}x{length}")) {
                let eds = text();
                compare(&eds, &inputs::patterns(&eds, count, length), length == 32);
            }
        }
    }
    if selected("genome eds long patterns") {
        long_patterns(&genome());
    }
    for (name, unit) in [("poly-A", "A"), ("microsatellite", "CA")] {
        let patterns = work_file("repeat.txt");
        fs::write(&patterns, unit.repeat(32 / unit.len())).unwrap();
        if selected(&format!("genome eds, {name} pattern")) {
            compare(&genome(), &patterns, false);
        }
        if selected(&format!("repeat eds, {name} pattern and text")) {
            compare(&inputs::repeat_text(unit), &patterns, false);
        }
    }
    if selected("genome eds, one short pattern among long ones") {
        let (eds, patterns) = (genome(), work_file("mixed.txt"));
        let read = |count, length| fs::read(inputs::patterns(&eds, count, length)).unwrap();
        fs::write(&patterns, [read(1, 6), read(1000, 64)].concat()).unwrap();
        compare(&eds, &patterns, false);
    }
    if selected("genome graph 1x32") {
        graph(&genome());
    }
}

/// The program's cost, and the segments that it gives each pattern.
fn program(eds: &Path, patterns: &Path) -> (Cost, HashMap<String, Vec<usize>>) {
    let arguments = search(&[&"--forward", &"-f", &patterns, &eds]);
    let mut hits: HashMap<_, Vec<usize>> = HashMap::new();
    for row in measure::rows(&measure::output(&arguments)) {
        hits.entry(row[2].to_owned()).or_default().push(row[1].parse().unwrap());
    }
    // A pattern that is listed twice has each row twice.
    hits.values_mut().for_each(Vec::dedup);
    (measure::process(&arguments), hits)
}

/// The cost of plain Shift-Or as `(reading, searching)`, having checked it against `found`.
pub fn baseline<const LEVELS: usize>(
    eds: &Path,
    patterns: &[&str],
    found: impl Fn(&str) -> Vec<usize>,
) -> (f64, f64) {
    let (reading, text) = (best(|| drop(Segments::read(eds))), Segments::read(eds));
    let sample = &patterns[..patterns.len().min(BASELINE_PATTERNS)];
    let mut hits = Vec::new();
    let searching =
        best(|| hits = sample.iter().map(|p| text.shift_or::<LEVELS>(p.as_bytes())).collect());
    assert!(sample.iter().map(|pattern| found(pattern)).eq(hits), "Shift-Or disagrees");
    (reading, searching * patterns.len() as f64 / sample.len() as f64)
}

fn compare(eds: &Path, file: &Path, with_peers: bool) {
    let listed = fs::read_to_string(file).unwrap();
    let patterns: Vec<&str> = listed.lines().collect();
    let (ours, hits) = program(eds, file);
    let found = |pattern: &str| hits.get(pattern).cloned().unwrap_or_default();
    let wanted: Vec<_> = patterns.iter().map(|pattern| found(pattern)).collect();
    let (reading, searching) = baseline::<1>(eds, &patterns, found);
    let sopang = with_peers.then(|| peers::sopang(eds, file)).flatten();
    show("edsm search", ours, ours);
    show("Shift-Or, with reading", reading + searching, ours);
    if let Some(sopang) = &sopang {
        assert!(sopang.hits == wanted, "SOPanG disagrees");
        show("SOPanG", sopang.whole, ours);
    }
    let against_searches_alone = |name, ours: f64| {
        show(name, ours, ours);
        show("  Shift-Or, search alone", searching, ours);
        if let Some(sopang) = &sopang {
            show("  SOPanG, search alone", sopang.search_seconds * patterns.len() as f64, ours);
        }
    };
    against_searches_alone("loaded text", loaded(eds, &patterns, &wanted));
    if patterns.len() == 1 {
        let printed = measure::output(&[&peers::feed_program(), &eds, &file]);
        let [seconds, segments] = &measure::rows(&printed).collect::<Vec<_>>()[..] else {
            panic!("{printed}")
        };
        assert!(
            segments[1..].iter().map(|s| s.parse().ok()).eq(wanted[0].iter().copied().map(Some)),
            "feeding disagrees"
        );
        against_searches_alone("edsm_feed_segment, from C", seconds[1].parse().unwrap());
    }
}

/// Compiling the patterns is timed too.
fn loaded(eds: &Path, patterns: &[&str], wanted: &[Vec<usize>]) -> f64 {
    let text = Source::new(eds).open().unwrap().load().unwrap();
    let mut options = PatternOptions::default();
    options.forward_only = true;
    let mut hits = Vec::new();
    let seconds = best(|| {
        hits = vec![Vec::new(); patterns.len()];
        let set = PatternSet::new(patterns.iter().map(|&p| Pattern::unnamed(p)).collect(), options);
        let keep = |hit: &edsm::text::Hit<'_>| {
            let Place::Segment { index, .. } = hit.place else { unreachable!() };
            hits[hit.pattern].push(index);
            ControlFlow::Continue(())
        };
        text.search(&Searcher::new(set.unwrap()).unwrap(), 1, keep).unwrap();
    });
    assert!(hits == wanted, "the loaded text disagrees");
    seconds
}

/// Shift-Or stops at 64 letters, so the on-line matcher is the check.
fn long_patterns(eds: &Path) {
    let text = Segments::read(eds);
    let (short, _) = program(eds, &inputs::patterns(eds, 1, 32));
    show("edsm search, 1x32", short, short);
    for length in [1000, 100_000] {
        let file = inputs::patterns(eds, 1, length);
        let (cost, hits) = program(eds, &file);
        let pattern = fs::read_to_string(file).unwrap();
        let mut matcher = Matcher::new(pattern.trim().as_bytes()).unwrap();
        let ends_in =
            |&segment: &usize| matcher.feed(&text.strings(segment).collect::<Vec<_>>()).unwrap();
        let fed: Vec<usize> = (0..text.segments.len()).filter(ends_in).collect();
        assert!(fed == hits[pattern.trim()], "the on-line matcher disagrees");
        show(&format!("edsm search, 1x{length}"), cost, short);
    }
}

fn graph(eds: &Path) {
    let (file, gfa, tenth) =
        (inputs::patterns(eds, 1, 32), inputs::graph(eds, 1), inputs::graph(eds, 10));
    let pattern = fs::read_to_string(&file).unwrap();
    let text = Segments::read(eds);
    let nodes = |segment| text.strings(segment).filter(|s| !s.is_empty()).map(move |_| segment);
    let segment_of: Vec<usize> = (0..text.segments.len()).flat_map(nodes).collect();
    let arguments = search(&[&"-f", &file, &gfa]);
    let printed = measure::output(&arguments);
    let last_nodes =
        measure::rows(&printed).filter_map(|row| row[5].rsplit_once('>')?.1.parse().ok());
    let segments: BTreeSet<usize> = last_nodes.map(|node: usize| segment_of[node - 1]).collect();
    let (reading, searching) =
        baseline::<1>(eds, &[pattern.trim()], |_| segments.iter().copied().collect());
    let ours = measure::process(&arguments);
    show(&format!("edsm search, {} nodes, both strands", segment_of.len()), ours, ours);
    show(
        "edsm search, a tenth of the graph",
        measure::process(&search(&[&"-f", &file, &tenth])),
        ours,
    );
    show("Shift-Or on the EDS, with reading", reading + searching, ours);
    if let Some(sopang) = peers::sopang(eds, &file) {
        assert!(segments.iter().eq(&sopang.hits[0]), "SOPanG disagrees");
        show("SOPanG on the EDS", sopang.whole, ours);
    }
}
