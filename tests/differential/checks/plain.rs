//! The plain search: every text is a graph of single letters, walked from each of them.

use std::collections::BTreeMap;
use std::rc::Rc;

use edsm::pattern::{Alphabet, PatternOptions};

use super::Case;

/// Each IUPAC code stands at the index whose bits are its bases: A, C, G and T.
const CODES: &[u8; 16] = b"-ACMGRSVTWYHKDBN";

/// The bases of an IUPAC code, as bits; none for any other byte.
pub fn bases(letter: u8) -> usize {
    let letter =
        if letter.eq_ignore_ascii_case(&b'U') { b'T' } else { letter.to_ascii_uppercase() };
    CODES.iter().position(|&code| code == letter).unwrap_or(0)
}

pub fn is_dna(letters: &[u8]) -> bool {
    letters.iter().all(|&letter| bases(letter) != 0)
}

pub fn complement(letter: u8) -> u8 {
    CODES[usize::from((bases(letter) as u8).reverse_bits() >> 4)]
}

/// A pattern on one strand.
pub struct Query {
    pub pattern: usize,
    pub is_reverse: bool,
    /// For each letter, what each byte of text costs there.
    pub costs: Vec<[u8; 256]>,
}

impl Query {
    /// The cost of a mismatch where none is allowed.
    const BARRED: u8 = 100;

    pub fn all(patterns: &[&[u8]], options: &PatternOptions) -> Vec<Self> {
        let text_bases: [usize; 256] = std::array::from_fn(|byte| bases(byte as u8) % 15);
        let query = |pattern: usize, is_reverse: bool| {
            let letters = patterns[pattern];
            let costs = letters.iter().enumerate().map(|(at, &letter)| {
                let wanted = bases(if is_reverse { complement(letter) } else { letter });
                let is_exact = at < options.exact_first || at + options.exact_last >= letters.len();
                std::array::from_fn(|byte| match options.alphabet {
                    Alphabet::Dna if wanted & text_bases[byte] != 0 => 0,
                    Alphabet::Bytes if usize::from(letter) == byte => 0,
                    _ if is_exact => Self::BARRED,
                    _ => 1,
                })
            });
            let costs = if is_reverse { costs.rev().collect() } else { costs.collect() };
            Self { pattern, is_reverse, costs }
        };
        let strands: &[bool] = if options.forward_only { &[false] } else { &[false, true] };
        (0..patterns.len()).flat_map(|at| strands.iter().map(move |&it| query(at, it))).collect()
    }

    pub fn cost(&self, at: usize, letter: u8) -> usize {
        self.costs[at][usize::from(letter)].into()
    }
}

/// A contig or a node, and a position.
pub type Spot = (Rc<str>, usize);

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row {
    pub first: Spot,
    pub last: Spot,
    pub pattern: usize,
    pub is_reverse: bool,
    /// A name, and a copy from 1 or else 0.
    pub carrier: (String, usize),
    pub mismatches: usize,
    pub edits: usize,
}

/// Sorts rows, and keeps the cheapest of those that differ only in their cost.
pub fn cheapest(mut rows: Vec<Row>) -> Vec<Row> {
    rows.sort();
    rows.dedup_by(|later, row| {
        *row == Row { mismatches: row.mismatches, edits: row.edits, ..later.clone() }
    });
    rows
}

pub struct Letter {
    pub byte: u8,
    /// Where a row starts that starts here, and where one ends.
    pub first: Spot,
    pub last: Spot,
    /// 1 if an edit brings this letter.
    pub edits: usize,
    /// The letters that may follow, each with the edits that the step to it enters or passes.
    pub next: Vec<(usize, usize)>,
}

#[derive(Default)]
pub struct Letters(pub Vec<Letter>);

impl Letters {
    /// Adds a chain of at least one letter, and gives its first and last.
    pub fn chain(&mut self, bytes: &[u8], spots: impl Fn(usize) -> [Spot; 2]) -> [usize; 2] {
        let start = self.0.len();
        for (at, &byte) in bytes.iter().enumerate() {
            let [first, last] = spots(at);
            let next = if at + 1 < bytes.len() { vec![(start + at + 1, 0)] } else { Vec::new() };
            self.0.push(Letter { byte, first, last, edits: 0, next });
        }
        [start, self.0.len() - 1]
    }

    /// One sequence, each letter with its spots.
    pub fn line(letters: Vec<(u8, [Spot; 2])>) -> Self {
        let (mut line, bytes) = (Self::default(), Vec::from_iter(letters.iter().map(|it| it.0)));
        if !bytes.is_empty() {
            line.chain(&bytes, |at| letters[at].1.clone());
        }
        line
    }

    pub fn of_segments(segments: &[Vec<Vec<u8>>]) -> Self {
        let (mut letters, mut open) = (Self::default(), Vec::<usize>::new());
        for (index, strings) in segments.iter().enumerate() {
            let mut ends =
                if strings.iter().any(Vec::is_empty) { open.clone() } else { Vec::new() };
            for string in strings.iter().filter(|string| !string.is_empty()) {
                let [first, last] =
                    letters.chain(string, |_| [Spot::default(), (Rc::default(), index)]);
                open.iter().for_each(|&end| letters.0[end].next.push((first, 0)));
                ends.push(last);
            }
            open = ends;
        }
        letters
    }

    pub fn search(&self, case: &Case) -> Vec<Row> {
        self.search_for(&Query::all(&case.patterns, &case.options()), case, ("", 0))
    }

    pub fn search_for(&self, queries: &[Query], case: &Case, carrier: (&str, usize)) -> Vec<Row> {
        let (mut rows, most) = (Vec::new(), case.options().mismatches);
        for query @ &Query { pattern, is_reverse, .. } in queries {
            for (start, letter) in self.0.iter().enumerate() {
                for (end, (mismatches, edits)) in self.walks(query, start, most) {
                    let (first, last) = (letter.first.clone(), self.0[end].last.clone());
                    let carrier = (carrier.0.to_owned(), carrier.1);
                    rows.push(Row { first, last, pattern, is_reverse, carrier, mismatches, edits });
                }
            }
        }
        cheapest(rows)
    }

    /// The last letters of the walks that spell the query, with their mismatches and edits.
    fn walks(&self, query: &Query, start: usize, most: usize) -> BTreeMap<usize, (usize, usize)> {
        let mut front = BTreeMap::new();
        if query.cost(0, self.0[start].byte) <= most {
            front.insert(start, (query.cost(0, self.0[start].byte), self.0[start].edits));
        }
        let mut at = 1;
        while at < query.costs.len() && !front.is_empty() {
            for (letter, (mismatches, edits)) in std::mem::take(&mut front) {
                for &(next, passed) in &self.0[letter].next {
                    let cost = (mismatches + query.cost(at, self.0[next].byte), edits + passed);
                    if cost.0 <= most {
                        front.entry(next).and_modify(|it| *it = cost.min(*it)).or_insert(cost);
                    }
                }
            }
            at += 1;
        }
        front
    }
}
