//! Finds the names and sequences among the rows and cells of a pattern file.

use std::borrow::Cow;

use super::cells::{delimiter, split_cells};
use super::text::{Line, is_dna};
use crate::pattern::Alphabet;

/// How many rows may come before a header, as a title does.
const TITLE_ROWS: usize = 4;
/// Far above any header, and far below a row that would be slow to look at.
const HEADER_BYTES: usize = 1 << 12;
/// Words that head a column of sequences, the surest first. None is made of IUPAC codes alone.
const SEQUENCE_WORDS: [&[&str]; 2] = [
    &["sequence", "seq", "bases"],
    &["pattern", "primer", "probe", "oligo", "guide", "spacer", "kmer", "mer", "motif", "query"],
];
/// Headings that IUPAC codes alone could spell. Only a numbered name makes one a pattern.
const MOLECULES: [&str; 7] = ["dna", "rna", "cdna", "grna", "sgrna", "crrna", "sirna"];
/// Bases in a row that no name has by chance.
const SURELY_A_SEQUENCE: usize = 12;
const NAME_WORDS: &[&str] = &["name", "id", "label", "identifier"];

pub(super) enum Layout {
    /// Each line is a pattern, byte for byte.
    Verbatim,
    /// Each line is a name, a tab and a pattern, byte for byte.
    VerbatimAfterTab,
    /// Each line is a sequence, or a name and a sequence.
    Headless {
        has_names: bool,
    },
    Headed(Header),
}

pub(super) struct Header {
    line: u64,
    delimiter: Option<u8>,
    columns: usize,
    name: Option<usize>,
    sequence: usize,
    trims: bool,
}

type NameAndSequence<'a> = (&'a [u8], &'a [u8]);

impl Layout {
    pub(super) fn detect<'a>(
        lines: impl Iterator<Item = Line<'a>> + Clone,
        alphabet: Alphabet,
    ) -> Result<Self, (Line<'a>, String)> {
        let mut rows = lines.filter(|line| !line.is_comment());
        let is_dna = alphabet == Alphabet::Dna;
        let filled = rows.clone().filter(|line| !line.bytes.iter().all(|b| b",;\t ".contains(b)));
        for line in filled.take(if is_dna { TITLE_ROWS + 1 } else { 1 }) {
            // A row that may be a mistyped pattern must reach the check of its letters.
            if line.bytes.len() > HEADER_BYTES || words(line.bytes).any(|word| is_like_dna(&word)) {
                break;
            }
            match Header::parse(line, is_dna).map_err(|cause| (line, cause))? {
                Some(header) if is_dna || header.columns > 1 => return Ok(Self::Headed(header)),
                _ if could_be_pattern(line) => break,
                _ => {}
            }
        }
        Ok(match alphabet {
            Alphabet::Dna => Self::Headless { has_names: rows.any(has_two_cells) },
            _ if rows.clone().next().is_some() && rows.all(|line| line.bytes.contains(&b'\t')) => {
                Self::VerbatimAfterTab
            }
            _ => Self::Verbatim,
        })
    }

    /// The name, which may be empty, and the sequence of a line, if it has a pattern.
    pub(super) fn split<'a: 'b, 'b>(
        &self,
        line: Line<'a>,
        cells: &'b mut Vec<Cow<'a, [u8]>>,
    ) -> Result<Option<NameAndSequence<'b>>, String> {
        match self {
            Self::Verbatim => Ok(Some((b"", line.bytes))),
            _ if line.is_comment() => Ok(None),
            Self::VerbatimAfterTab => {
                let tab = memchr::memchr(b'\t', line.bytes);
                Ok(tab.map(|tab| (&line.bytes[..tab], &line.bytes[tab + 1..])))
            }
            Self::Headless { .. } if is_dna(line.bytes) => Ok(Some((b"", line.bytes))),
            Self::Headless { .. } if matches!(line.bytes, [b's', b'e', b'p', b'=', _]) => Ok(None),
            Self::Headless { has_names } => {
                split_cells(line.bytes, delimiter(line.bytes), true, cells)?;
                let first = cells.iter().position(|cell| !cell.is_empty());
                match &cells[first.unwrap_or(0)..] {
                    [] => Ok(None),
                    [name] if *has_names && first == Some(0) && has_delimiter(line) => {
                        Ok(Some((name, b"")))
                    }
                    [sequence] => Ok(Some((b"", sequence))),
                    [name, sequence]
                        if is_surely_a_sequence(name) && !name.eq_ignore_ascii_case(sequence) =>
                    {
                        Err("the name in this row is a sequence; give each sequence its own row, \
                         or a header row that calls one column 'sequence'"
                            .into())
                    }
                    [name, sequence] => Ok(Some((name, sequence))),
                    more => Err(too_many(more.len(), 2)),
                }
            }
            Self::Headed(header) if line.number <= header.line => Ok(None),
            Self::Headed(header) => {
                let delimiter = header.delimiter.or_else(|| delimiter(line.bytes));
                split_cells(line.bytes, delimiter, header.trims, cells)?;
                if cells.len() > header.columns {
                    return Err(too_many(cells.len(), header.columns));
                }
                let cell = |at: usize| cells.get(at).map_or(&b""[..], |cell| cell);
                let row = (header.name.map_or(&b""[..], cell), cell(header.sequence));
                Ok((!cells.is_empty()).then_some(row))
            }
        }
    }
}

impl Header {
    fn parse(line: Line, trims: bool) -> Result<Option<Self>, String> {
        let (delimiter, mut cells) = (delimiter(line.bytes), Vec::new());
        if split_cells(line.bytes, delimiter, true, &mut cells).is_err() {
            return Ok(None);
        }
        let filled: Vec<usize> = (0..cells.len()).filter(|&at| !cells[at].is_empty()).collect();
        let headed_by = |known: &[&str]| -> Vec<usize> {
            filled.iter().copied().filter(|&at| is_heading(&cells[at], known)).collect()
        };
        let is_numbered_word = |cell: &[u8]| is_numbered(cell) && !cell.contains(&b' ');
        let names = headed_by(NAME_WORDS);
        let mut candidates = SEQUENCE_WORDS.into_iter().map(|known| {
            headed_by(known).into_iter().filter(|at| !names.contains(at)).collect::<Vec<_>>()
        });
        let found = candidates.find(|found| !found.is_empty()).unwrap_or_default();
        let sequence = match (&found[..], &filled[..]) {
            (_, &[last] | &[_, last])
                if MOLECULES
                    .iter()
                    .any(|word| cells[last].eq_ignore_ascii_case(word.as_bytes()))
                    && headed_by(SEQUENCE_WORDS[0]).is_empty()
                    && !(is_numbered_word(&cells[filled[0]]) && is_dna(&cells[last])) =>
            {
                last
            }
            // `primer,AC` is a pattern that is called primer.
            (&[first], &[a, b]) if first == a && names.is_empty() && is_dna(&cells[b]) => {
                return Ok(None);
            }
            (&[first], &[a, _]) if first == a && names.is_empty() => {
                if !is_heading(&cells[a], SEQUENCE_WORDS[0]) {
                    return Ok(None);
                }
                first
            }
            (&[only], _) => only,
            ([], &[a, b])
                if names == [a]
                    && is_heading(&cells[b], &["dna", "rna", "grna", "sgrna", "target"]) =>
            {
                b
            }
            ([], _) => return Ok(None),
            _ => {
                let count = found.len();
                return Err(format!("{count} columns hold sequences; give each its own row"));
            }
        };
        let other = filled.iter().copied().find(|&at| at != sequence);
        let name = names.first().copied().or(other);
        Ok(Some(Self { line: line.number, delimiter, columns: cells.len(), name, sequence, trims }))
    }
}

fn too_many(found: usize, wanted: usize) -> String {
    format!(
        "this row has {found} columns, not {wanted}; give a name and a sequence, \
         or a header row that calls one column 'sequence'"
    )
}

fn has_delimiter(line: Line) -> bool {
    memchr::memchr3(b',', b';', b'\t', line.bytes).is_some()
}

fn has_two_cells(line: Line) -> bool {
    let cells = line.bytes.split(|byte| b",;\t".contains(byte));
    has_delimiter(line) && cells.filter(|cell| !cell.trim_ascii().is_empty()).nth(1).is_some()
}

fn is_surely_a_sequence(cell: &[u8]) -> bool {
    cell.len() >= SURELY_A_SEQUENCE && cell.iter().all(|letter| b"ACGTUacgtu".contains(letter))
}

fn could_be_pattern(line: Line) -> bool {
    let mut cells = Vec::new();
    let is_split = split_cells(line.bytes, delimiter(line.bytes), true, &mut cells).is_ok();
    !is_split
        || cells.len() > 1
        || cells.iter().any(|cell| !cell.contains(&b' ') && !cell.starts_with(b"sep="))
}

/// The runs of letters, in lower case.
fn words(cell: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let words = cell.split(|byte| !byte.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    words.map(<[u8]>::to_ascii_lowercase)
}

/// Whether a word has so many bases that it may be a sequence with a slip in it.
fn is_like_dna(word: &[u8]) -> bool {
    let bases = word.iter().filter(|letter| b"acgtu".contains(letter)).count();
    bases >= 3 && 5 * bases >= 4 * word.len()
}

/// A number makes a cell a name, as in `primer1`, unless it marks an end, as in `5'-3'`.
fn is_numbered(cell: &[u8]) -> bool {
    cell.iter().any(|byte| b"01246789".contains(byte))
        || cell.contains(&b'5') != cell.contains(&b'3')
}

/// Whether a cell has one of the `known` words, its plural, or a compound such as `PrimerName`.
fn is_heading(cell: &[u8], known: &[&str]) -> bool {
    let all = || SEQUENCE_WORDS.into_iter().flatten().chain(NAME_WORDS).map(|word| word.as_bytes());
    let is_known = |word: &[u8]| {
        known.iter().any(|known| {
            let before = word.strip_suffix(known.as_bytes());
            before.is_some_and(|before| before.is_empty() || all().any(|word| word == before))
        })
    };
    !is_numbered(cell)
        && words(cell).any(|word| is_known(&word) || word.strip_suffix(b"s").is_some_and(is_known))
}
