//! The lines of a VCF file.

use super::allele::{Field, Info};
use super::batch::{Batch, Halt, Rules, Site, shown};
use super::header::{FIXED_COLUMNS, Header, split_pair};
use crate::formats::Input;
use crate::simd::{Kernel, Simd, low_bits};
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
                if !(line.starts_with(b"#CHROM") && line.trim_ascii().contains(&b'\r')) {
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
        let Self { mut lines, file, header, rules, batch } = self;
        // Only the count of sample columns shows that a line was cut, or joined to another.
        let exact_columns = (header.columns > FIXED_COLUMNS + 1).then_some(header.columns);
        while !lines.is_empty() {
            let (tabs, tab_count, length) = split_line(simd, lines);
            let line = &lines[..length];
            lines = lines.get(length + 1..).unwrap_or_default();
            let is_regular = match exact_columns {
                Some(columns) => tab_count + 1 == columns && !line.ends_with(b"\t"),
                None => tab_count + 1 >= FIXED_COLUMNS,
            };
            if (is_regular && line[0] != b'#') || is_record(line, exact_columns)? {
                let field = |index: usize| &line[tabs[index - 1] + 1..tabs[index]];
                let site = Site {
                    contig: &line[..tabs[0]],
                    position: parse_position(field(1))?,
                    reference: field(3),
                    info: TextInfo(&line[tabs[6] + 1..]),
                };
                let alternates = field(4).split(|&byte| byte == b',');
                batch.push(file, rules, site, alternates, || matches!(field(6), b"PASS" | b"."))?;
            }
            batch.records += 1;
        }
        Ok(())
    }
}

/// The first line's tabs up to INFO, the count of all its tabs, and its length.
#[inline(always)]
fn split_line<S: Simd>(simd: S, lines: &[u8]) -> ([usize; FIXED_COLUMNS - 1], usize, usize) {
    let (mut places, mut count, mut start) = ([0; FIXED_COLUMNS - 1], 0, 0);
    while start < lines.len() {
        let block = simd.load_partial(&lines[start..]);
        let end = simd.equal(block, simd.splat(b'\n')).trailing_zeros() as usize;
        let mut tabs = simd.equal(block, simd.splat(b'\t')) & low_bits(end);
        let found = tabs.count_ones() as usize;
        let mut next_place = || {
            let place = start + tabs.trailing_zeros() as usize;
            tabs &= tabs.wrapping_sub(1);
            place
        };
        // Places past those found are overwritten by a later block. The first case is unrolled.
        if count == 0 {
            places.iter_mut().for_each(|place| *place = next_place());
        } else if let Some(rest) = places.get_mut(count..) {
            rest.iter_mut().for_each(|place| *place = next_place());
        }
        count += found;
        if end < 64 {
            return (places, count, start + end);
        }
        start += 64;
    }
    (places, count, lines.len())
}

/// Looks again at a line that is a comment, is blank or has an unexpected number of tabs.
#[cold]
fn is_record(line: &[u8], exact_columns: Option<usize>) -> Result<bool, Halt> {
    if matches!(line.trim_ascii(), [] | [b'#', ..]) {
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
    Halt::Malformed(format!("POS '{}' is not a position", shown(field)))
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

    #[test]
    fn lines_split_as_a_plain_scan_does_at_every_level() {
        struct Split<'a>(&'a [u8]);
        impl Kernel for Split<'_> {
            type Output = ([usize; 7], usize, usize);
            fn run<S: Simd>(self, simd: S) -> Self::Output {
                split_line(simd, self.0)
            }
        }
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..2000 {
            let gap = random.usize(1..90);
            let mut text: Vec<u8> = (0..random.usize(1..400))
                .map(|_| if random.usize(..gap) == 0 { b'\t' } else { b'x' })
                .collect();
            let length = random.usize(..=text.len());
            text.get_mut(length).into_iter().for_each(|end| *end = b'\n');
            let tabs: Vec<usize> = (0..length).filter(|&at| text[at] == b'\t').collect();
            for level in VectorLevel::available() {
                let (places, count, end) = level.run(Split(&text));
                assert_eq!(
                    (&places[..count.min(7)], count, end),
                    (&tabs[..tabs.len().min(7)], tabs.len(), length)
                );
            }
        }
    }
}
