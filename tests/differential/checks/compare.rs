//! Searches files in two ways, and compares the answers with each other and with the reference's.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::PathBuf;

use edsm::formats::{Format, HitWriter, Style};
use edsm::pattern::Strand;
use edsm::run::Source;
use edsm::search::Searcher;
use edsm::text::{Graph, Haplotype, Hit, Place, Step};
use edsm::{Engine, Error, VectorLevel};
use tempfile::TempDir;

use super::packing::{PACKINGS, looks_packed, pack};
use super::plain::{Query, Row, Spot, cheapest};
use super::{Case, Doubt, Verdict};

/// What the reference finds.
#[derive(Default)]
pub struct Expected {
    pub rows: Vec<Row>,
    /// Samples whose rows do not say which copy has them.
    pub unphased: BTreeSet<String>,
    /// Samples that it has no answer for.
    pub left_out: BTreeSet<String>,
}

impl From<Vec<Row>> for Expected {
    fn from(rows: Vec<Row>) -> Self {
        Self { rows, ..Self::default() }
    }
}

pub struct Answer {
    /// As the program prints it.
    pub table: Vec<u8>,
    rows: Vec<Row>,
}

impl Answer {
    pub fn has_hits(&self) -> bool {
        !self.rows.is_empty()
    }
}

/// A case's files on disk.
pub struct Trial<'a> {
    case: &'a Case<'a>,
    folder: TempDir,
    pub source: Source,
}

impl<'a> Trial<'a> {
    pub fn new(case: &'a Case, format: Format) -> Self {
        let mut trial = Self { case, folder: TempDir::new().unwrap(), source: Source::default() };
        for (index, file) in case.files.iter().enumerate() {
            std::fs::write(trial.path(index), file).unwrap();
        }
        trial.source.path = trial.path(0);
        trial.source.format = Some(format);
        trial.source.alphabet = case.options().alphabet;
        trial.source.haplotypes = case.has("haplotypes");
        trial
    }

    pub fn path(&self, index: usize) -> PathBuf {
        self.folder.path().join(format!("file{index}"))
    }

    /// Gives the answer, if the patterns and the files are accepted.
    pub fn compare(&self, expected: &Verdict<Expected>) -> Option<Answer> {
        self.case.pattern_set()?;
        let answer = self.search(&self.source, false);
        match (&answer, expected) {
            (Ok(answer), Ok(expected)) => self.compare_rows(answer.rows.clone(), expected),
            (Ok(_), Err(Doubt::Malformed)) => panic!("a malformed input is accepted"),
            (Err(error), Ok(_)) => panic!("a sound input is refused: {error}"),
            _ => {}
        }
        if self.case.has("show") {
            let measured = self.source.open().and_then(|text| text.measure(16));
            let _ = measured.inspect_err(|error| self.check_refusal(error));
        }
        match (&answer, &self.search(&self.varied_source(), true)) {
            (Ok(answer), Ok(other)) => assert_same_table(&other.table, &answer.table),
            (Err(_), Err(_)) => {}
            (Err(error), _) | (_, Err(error)) => panic!("only one way refuses: {error}"),
        }
        answer.ok()
    }

    fn compare_rows(&self, mut rows: Vec<Row>, expected: &Expected) {
        rows.retain(|row| !expected.left_out.contains(&row.carrier.0));
        for row in rows.iter_mut().filter(|row| expected.unphased.contains(&row.carrier.0)) {
            row.carrier.1 = 0;
        }
        rows.sort();
        if self.source.haplotypes {
            rows = cheapest(rows);
        }
        let wanted = cheapest(expected.rows.clone());
        let at = rows.iter().zip(&wanted).take_while(|(row, wanted)| row == wanted).count();
        assert_eq!(rows.get(at), wanted.get(at), "the library's row, and the reference's");
    }

    /// Compresses the files, and changes what must not change the answer.
    fn varied_source(&self) -> Source {
        let (case, mut source) = (self.case, self.source.clone());
        for (index, file) in case.files.iter().enumerate().filter(|file| !looks_packed(file.1)) {
            let packed = pack(file, case.number("pack", PACKINGS), self.piece());
            std::fs::write(self.path(index), packed).unwrap();
        }
        source.input.threads = case.number("threads", 4);
        if case.has("detect") {
            let mut detected = source.clone();
            detected.format = None;
            match detected.open() {
                Ok(text) if Some(text.format()) == source.format => return detected,
                Ok(_) => {}
                Err(error) => self.check_refusal(&error),
            }
        }
        source
    }

    /// The bytes in a compressed block.
    pub fn piece(&self) -> usize {
        let longest = self.case.files.iter().map(|file| file.len()).max().unwrap_or(0);
        (400 - self.case.number("piece", 400)).max(longest / 16)
    }

    /// Unless `is_varied`, it streams with the default engine.
    pub fn search(&self, source: &Source, is_varied: bool) -> edsm::Result<Answer> {
        use Engine::*;
        let (case, levels) = (self.case, Vec::from_iter(VectorLevel::available()));
        let set = case.pattern_set().unwrap();
        let engine = [Auto, BitParallel, Occurrences, Matrix][case.number("engine", 4)];
        let searcher = match is_varied {
            true => Searcher::with_engine(set, engine, levels[case.number("level", levels.len())]),
            false => Searcher::new(set),
        };
        let (searcher, format) = (searcher.unwrap(), self.source.format.unwrap());
        let (mut table, mut shown, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        let mut writers = [(&mut table, Style::Rows), (&mut shown, Style::Pretty { colour: true })]
            .map(|(out, style)| {
                HitWriter::new(out, searcher.set(), style, format, source.haplotypes)
            });
        let queries = Query::all(&case.patterns, &case.options());
        let sink = |hit: &Hit<'_>| {
            let styles = 1 + usize::from(case.has("show"));
            writers[..styles].iter_mut().for_each(|writer| writer.write(hit).unwrap());
            if !is_varied {
                add_rows(hit, &queries, case, &mut rows);
            }
            ControlFlow::Continue(())
        };
        let searched = source.open().and_then(|text| {
            if is_varied && case.has("load") && source.region.is_none() {
                text.load()?.search(&searcher, source.input.threads, sink)
            } else {
                text.search(&searcher, sink).map(drop)
            }
        });
        searched.inspect_err(|error| self.check_refusal(error))?;
        writers.into_iter().for_each(|writer| writer.finish().unwrap());
        Ok(Answer { table, rows })
    }

    fn check_refusal(&self, error: &Error) {
        let names_file = error.to_string().contains(self.folder.path().to_str().unwrap());
        let is_about_no_file = matches!(error, Error::Limit(_) | Error::InvalidOption(_));
        assert!(names_file || is_about_no_file, "this names no file: {error}");
    }
}

#[track_caller]
pub fn assert_same_table(found: &[u8], wanted: &[u8]) {
    let [found, wanted] = [found, wanted].map(String::from_utf8_lossy);
    let at = found.lines().zip(wanted.lines()).take_while(|pair| pair.0 == pair.1).count();
    assert_eq!(found.lines().nth(at), wanted.lines().nth(at), "line {at} of the tables differs");
}

/// Adds a row for each carrier, and checks that the hit's path spells its pattern.
fn add_rows(hit: &Hit<'_>, queries: &[Query], case: &Case, rows: &mut Vec<Row>) {
    let (pattern, is_reverse) = (hit.pattern, hit.strand == Strand::Reverse);
    let mismatches = hit.mismatches as usize;
    let mut row = Row { pattern, is_reverse, mismatches, ..Row::default() };
    let check_spelling = |letters: &[u8]| {
        let query = queries.iter().find(|it| (it.pattern, it.is_reverse) == (pattern, is_reverse));
        let costs = letters.iter().enumerate().map(|(at, &it)| query.unwrap().cost(at, it));
        assert_eq!((letters.len(), costs.sum()), (case.patterns[pattern].len(), mismatches));
    };
    match &hit.place {
        Place::Segment { index, .. } => row.last.1 = *index,
        Place::Reference { contig, span, sequence, edits, skipped, .. } => {
            [row.first, row.last] = [span.start, span.end].map(|at| (contig.name().into(), at));
            row.edits = if hit.carriers.is_some() { 0 } else { edits.len() };
            let (text, mut at, mut spelled) =
                (contig.sequence(), span.start - contig.offset(), Vec::new());
            for edit in edits.iter().map(|&edit| &text.edits()[edit]) {
                spelled.extend([&text.backbone()[at..edit.start()], text.alt(edit)].concat());
                at = edit.end();
            }
            spelled.extend(&text.backbone()[at..span.end - contig.offset()]);
            check_spelling(&spelled[*skipped..][..sequence.len()]);
            check_spelling(sequence);
        }
        Place::Graph { graph, steps, span, paths, .. } => {
            let letters = |&step: &Step| (0..graph.length(step)).map(move |at| (step, at));
            let walk = &Vec::from_iter(steps.iter().flat_map(letters))[span.clone()];
            check_spelling(&Vec::from_iter(walk.iter().map(|&(step, at)| graph.letter(step, at))));
            [row.first, row.last] = [walk[0], walk[walk.len() - 1]].map(|it| node_spot(graph, it));
            for position in *paths {
                let mut row = row.clone();
                let mut ends = [position.start, position.start + walk.len() - 1];
                ends.rotate_left(position.is_reverse.into());
                row.first.0 = format!("{} {}", row.first.0, ends[0]).into();
                row.last.0 = format!("{} {}", row.last.0, ends[1]).into();
                row.carrier = (graph.path_name(position.path).into(), position.is_reverse.into());
                rows.push(row);
            }
            if !paths.is_empty() {
                return;
            }
        }
        place => panic!("an unknown place: {place:?}"),
    }
    let Some(carriers) = hit.carriers else { return rows.push(row) };
    assert!(carriers.count() > 0 && carriers.count() == carriers.iter().count());
    rows.extend(carriers.iter().map(|carrier| {
        let copy = if let Haplotype::Copy(copy) = carrier.haplotype { copy } else { 0 };
        Row { carrier: (carrier.name.into(), copy), ..row.clone() }
    }));
}

fn node_spot(graph: &Graph, (step, offset): (Step, usize)) -> Spot {
    let sign = if step.is_reverse() { '<' } else { '>' };
    (format!("{sign}{}", String::from_utf8_lossy(graph.name(step.node()))).into(), offset)
}
