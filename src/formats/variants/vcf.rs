//! The lines of a VCF file.

use super::allele::{Field, Info};
use super::batch::{Batch, Halt, Rules, Site};
use super::header::{FIXED_COLUMNS, Header, split_pair};
use super::lines::{LineEnd, LineEnds, first_tabs};
use super::snps::Snps;
use crate::error::show_field;
use crate::formats::Input;
use crate::simd::{Kernel, Simd};
use crate::{Location, Result};

/// Reads up to the first record, and gives the number of lines read.
pub(super) fn read_header(input: &mut Input, header: &mut Header) -> Result<u64> {
    let (mut line, mut lines) = (Vec::new(), 0);
    loop {
        let cause = match input.peek(2)? {
            [b'#' | b'\n' | b'\r', ..] => {
                input.read_line(&mut line)?;
                header.push_line(&line)?;
                lines += 1;
                let hides_lines = line.starts_with(b"#CHROM") || !line.ends_with(b"\n");
                if !(hides_lines && line.trim_ascii().contains(&b'\r')) {
                    continue;
                }
                "lines must end with LF or CRLF, not CR alone"
            }
            [b'>', ..] => "this is FASTA, not a file of variants",
            [0xff, 0xfe] | [0xfe, 0xff] => "this is UTF-16; save it as UTF-8",
            [] if lines == 0 => "the file is empty",
            [] if header.columns == 0 => "the file is truncated: it ends before its #CHROM line",
            [] if header.columns < FIXED_COLUMNS && !line.ends_with(b"\n") => {
                "the file is truncated: it ends within its #CHROM line"
            }
            _ => return Ok(lines),
        };
        return Err(input.fault(Location::Line(lines.max(1)), cause));
    }
}

/// Parses whole lines into a batch. The last may lack its line break.
pub(super) struct ParseLines<'a> {
    pub(super) lines: &'a [u8],
    pub(super) file: &'a str,
    pub(super) header: &'a Header,
    pub(super) rules: &'a Rules,
    pub(super) batch: &'a mut Batch,
}

impl Kernel for ParseLines<'_> {
    type Output = Result<(), Halt>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Result<(), Halt> {
        let Self { lines, file, header, rules, batch } = self;
        let exact_columns = header.exact_columns();
        let regular = exact_columns.map_or(FIXED_COLUMNS..=usize::MAX, |exact| exact..=exact);
        let (mut finder, mut next) = (LineEnds::new(lines), LineEnd::default());
        while let mut ends @ [_, ..] = finder.next(simd) {
            loop {
                let record = batch.records;
                if let Some(piece) = batch.open_piece(rules) {
                    let snps = Snps { lines, rules, columns: regular.clone(), record };
                    let count = snps.push(simd, ends, &mut next, piece)?;
                    (ends, batch.records) = (&ends[count..], record + count as u64);
                }
                let Some(end) = ends.split_off_first() else { break };
                let (line, columns) = (&lines[next.at..end.at], end.tabs - next.tabs + 1);
                next = LineEnd { at: end.at + 1, ..*end };
                if (regular.contains(&columns) && line[0] != b'#')
                    || is_record(line, exact_columns)?
                {
                    let tabs = first_tabs(simd, line);
                    let field = |index: usize| &line[tabs[index - 1] + 1..tabs[index]];
                    let site = Site {
                        contig: &line[..tabs[0]],
                        position: parse_position(field(1))?,
                        reference: field(3),
                        info: TextInfo(&line[tabs[6] + 1..]),
                    };
                    let alternates = field(4).split(|&byte| byte == b',');
                    batch.push(file, rules, site, alternates, || has_passed(field(6)))?;
                }
                batch.records += 1;
            }
        }
        Ok(())
    }
}

pub(super) fn is_blank_or_comment(line: &[u8]) -> bool {
    matches!(line.trim_ascii(), [] | [b'#', ..])
}

/// Whether a file's last line, which has no line break, ends where its last sample should start.
pub(super) fn lacks_last_sample(line: &[u8], header: &Header) -> bool {
    !is_blank_or_comment(line)
        && line.ends_with(b"\t")
        && header.exact_columns() == Some(memchr::memchr_iter(b'\t', line).count() + 1)
}

#[inline(always)]
pub(super) fn has_passed(filter: &[u8]) -> bool {
    matches!(filter, b"PASS" | b".")
}

/// Looks again at a line that is a comment, is blank or has an unexpected number of tabs.
#[cold]
fn is_record(line: &[u8], exact_columns: Option<usize>) -> Result<bool, Halt> {
    if is_blank_or_comment(line) {
        return Ok(false);
    }
    let columns_of = |line: &[u8]| memchr::memchr_iter(b'\t', line).count() + 1;
    let (found, filled) = (columns_of(line), columns_of(line.trim_ascii_end()));
    let cause = match exact_columns {
        // The last sample may be empty, and empty columns may follow it.
        Some(columns) if (filled..=found).contains(&columns) => return Ok(true),
        _ if found == 1 && line.contains(&b' ') => "columns must be separated by tabs".into(),
        Some(columns) => format!(
            "this record has {found} columns, but the #CHROM line has {columns}; is the file cut?"
        ),
        None => format!(
            "this record has {found} of the {FIXED_COLUMNS} columns from CHROM to INFO; is the file cut?"
        ),
    };
    Err(Halt::Malformed(cause))
}

#[inline(always)]
fn parse_position(field: &[u8]) -> Result<usize, Halt> {
    // Few enough that adding an allele's length cannot overflow.
    const MOST_DIGITS: usize = usize::MAX.ilog10() as usize - 1;
    let (mut position, mut highest) = (0usize, 0);
    for digit in field.iter().map(|byte| byte.wrapping_sub(b'0')) {
        position = position.wrapping_mul(10).wrapping_add(digit.into());
        highest = highest.max(digit);
    }
    if highest > 9 || !(1..=MOST_DIGITS).contains(&field.len()) {
        return Err(bad_position(field));
    }
    Ok(position)
}

#[cold]
fn bad_position(field: &[u8]) -> Halt {
    Halt::Malformed(format!("POS '{}' is not a position", show_field(field)))
}

/// A line from its INFO column on.
struct TextInfo<'a>(&'a [u8]);

impl TextInfo<'_> {
    fn values(&self, field: Field) -> impl Iterator<Item = &[u8]> {
        let info = &self.0[..memchr::memchr(b'\t', self.0).unwrap_or(self.0.len())];
        let mut pairs = info.split(|&byte| byte == b';').filter_map(split_pair);
        let found = pairs.find(|pair| pair.0.trim_ascii() == Field::IDS[field as usize]);
        found.into_iter().flat_map(|pair| pair.1.split(|&byte| byte == b','))
    }
}

impl Info for TextInfo<'_> {
    fn number(&self, field: Field, index: usize) -> Option<f64> {
        let text = str::from_utf8(self.values(field).nth(index)?.trim_ascii()).ok()?;
        text.parse().ok().filter(|number: &f64| number.is_finite())
    }

    fn count(&self, field: Field) -> usize {
        self.values(field).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::VectorLevel;
    use crate::formats::ReferenceOptions;
    use crate::formats::variants::calls::{Calls, Source};

    /// Each edit with its note, and the number of records; or the number of the bad line.
    type Outcome = Result<(Vec<String>, u64), u64>;

    fn outcome(batch: &Batch, halt: Result<(), Halt>) -> Outcome {
        let edits = batch.pieces().iter().flat_map(|piece| {
            let mut calls = Calls::default();
            calls.push(piece, Source::default()).unwrap();
            let contig = calls.into_contig(Vec::new()).unwrap().0;
            let shown = |edit: &crate::text::Edit| {
                let (letters, note) = (contig.sequence.alt(edit), contig.note(edit));
                format!("{:?} {} {} {letters:?} {note:?}", piece.name, edit.start, edit.span)
            };
            Vec::from_iter(contig.sequence.edits.iter().map(shown))
        });
        let records = batch.pieces().iter().map(|piece| piece.records).sum();
        halt.map(|()| (edits.collect(), records)).map_err(|_| batch.records)
    }

    fn parse_plainly(text: &str, rules: &Rules) -> Outcome {
        let mut batch = Batch::default();
        let halt = text.lines().try_for_each(|line| {
            let fields: Vec<&[u8]> = line.split('\t').map(str::as_bytes).collect();
            if !line.is_empty() {
                if fields.len() != 11 {
                    return Err(Halt::Done);
                }
                let (position, info) = (parse_position(fields[1])?, TextInfo(fields[7]));
                let site = Site { contig: fields[0], position, reference: fields[3], info };
                let alternates = fields[4].split(|&byte| byte == b',');
                batch.push("", rules, site, alternates, || has_passed(fields[6]))?;
            }
            batch.records += 1;
            Ok(())
        });
        outcome(&batch, halt)
    }

    #[test]
    fn every_level_parses_as_splitting_at_tabs_does() {
        let mut random = fastrand::Rng::with_seed(3);
        let long = "x".repeat(63);
        let columns: [&[&str]; 9] = [
            &["c", "c1", &long],
            &[
                "12345678",
                "123456789",
                "7",
                "0",
                "000000000000012",
                "12345678901234567",
                "1234/678",
                "1234:678",
                "",
            ],
            &[".", &long[..40], &long],
            &["A", "a", "ACG", "N", "E"],
            &["C", "a", "G,T", "*", ".", "<DEL>", "!"],
            &["."],
            &["PASS", ".", "PASSED", &long[..50]],
            &["AF=0.5", "AF=0.1", &long],
            &["GT\t0\t1\n", "GT\t0\t1\n\n\n", "GT\t0\n"],
        ];
        let mut header = Header::default();
        header.columns = 11;
        for round in 0..400 {
            // Most rounds keep to the first choices, which are well formed.
            let (count, reach) =
                if round % 4 == 0 { (400, [3, 6, 3, 4, 6, 1, 4, 3, 2]) } else { (12, [9; 9]) };
            let mut pick = |(choices, reach): (&[&str], usize)| {
                let index =
                    if random.u8(..12) == 0 { random.usize(..reach.min(choices.len())) } else { 0 };
                choices[index].to_owned()
            };
            let lines = (0..count).map(|_| {
                columns.into_iter().zip(reach).map(&mut pick).collect::<Vec<_>>().join("\t")
            });
            let text: String = lines.collect();
            let text = if round % 3 == 0 { text.trim_end() } else { &text };
            let (pass_only, min_af) = (round % 5 == 0, (round % 7 == 0).then_some(0.2));
            let rules = &Rules::new(&ReferenceOptions { pass_only, min_af, ..Default::default() });
            for level in VectorLevel::available() {
                let (lines, batch) = (text.as_bytes(), &mut Batch::default());
                let halt = level.run(ParseLines { lines, file: "", header: &header, rules, batch });
                assert_eq!(outcome(batch, halt), parse_plainly(text, rules), "round {round}");
            }
        }
    }
}
