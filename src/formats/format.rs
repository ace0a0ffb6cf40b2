//! Tells a text's format from its content.

use super::Input;
use crate::{Location, Result};

/// How much of a file its first lines may take.
const GLANCE_BYTES: usize = 1 << 16;
const ALIGNMENT_SUFFIXES: [&str; 3] = ["msa", "aln", "afa"];

/// The format of a text to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// An elastic-degenerate text, with its sets in braces.
    Eds,
    /// Reference sequences.
    Fasta,
    /// An alignment, in aligned FASTA or Clustal.
    Msa,
    /// A graph.
    Gfa,
}

impl Format {
    /// Tells the format without consuming anything. A known format that is no text is an error.
    ///
    /// FASTA is an alignment when its name has `.msa`, `.aln` or `.afa`, or its first record has
    /// a gap. That record stays in `input`, whose reader takes it over without a copy.
    pub fn detect(input: &mut Input) -> Result<Self> {
        Self::detect_within(input, usize::MAX)
    }

    /// As [`Self::detect`], but seeks a gap in the first 64 KiB only. It suits a caller who
    /// expects a reference, having variants or a region: no chromosome is read ahead.
    pub fn glance(input: &mut Input) -> Result<Self> {
        Self::detect_within(input, GLANCE_BYTES)
    }

    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Eds => "an ED text",
            Self::Fasta => "FASTA",
            Self::Msa => "an alignment",
            Self::Gfa => "a graph",
        }
    }

    fn detect_within(input: &mut Input, limit: usize) -> Result<Self> {
        let mut window = GLANCE_BYTES;
        // Lines that tell nothing may come first, in any number.
        let (first, line) = loop {
            let head = input.peek(window)?;
            if let Some(cause) = refusal(head) {
                return Err(input.fault(Location::File, cause));
            }
            match first_content(head) {
                Some(first) if first < window / 2 || head.len() < window => {
                    break (first, lines(&head[first..]).next().unwrap_or_default());
                }
                None if head.len() < window => return Ok(Self::Eds),
                _ => window *= 2,
            }
        };
        if line.starts_with(b">") {
            let mut suffixes =
                input.name().rsplit('/').next().unwrap_or_default().split('.').skip(1);
            let is_named = suffixes
                .any(|suffix| ALIGNMENT_SUFFIXES.iter().any(|s| s.eq_ignore_ascii_case(suffix)));
            let is_aligned = is_named || record_has_gap(input, first, limit)?;
            return Ok(if is_aligned { Self::Msa } else { Self::Fasta });
        }
        Ok(match line {
            _ if is_clustal_header(line) => Self::Msa,
            _ if is_gfa_line(line) => Self::Gfa,
            _ => Self::Eds,
        })
    }
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r')
}

/// Where the first line starts that is not blank, a comment, or GFA's header with no tags.
fn first_content(head: &[u8]) -> Option<usize> {
    let mut start = 0;
    for line in lines(head) {
        let content = line.trim_ascii_start();
        if !matches!(content.trim_ascii_end(), [] | b"H" | [b'#' | b';', ..]) {
            return Some(start + line.len() - content.len());
        }
        start += line.len();
    }
    None
}

pub(super) fn is_clustal_header(line: &[u8]) -> bool {
    let says = |words: &[u8]| memchr::memmem::find(line, words).is_some();
    line.starts_with(b"CLUSTAL") || says(b" multiple sequence alignment")
}

fn is_gfa_line(line: &[u8]) -> bool {
    let tabs = memchr::memchr_iter(b'\t', line).count();
    match line {
        [b'H', b'\t', ..] => line.contains(&b':'),
        [b'S' | b'L' | b'P' | b'W' | b'J' | b'C' | b'E', b'\t', ..] => tabs >= 2,
        _ => false,
    }
}

/// Why a file that starts with `head` is no text to search.
fn refusal(head: &[u8]) -> Option<&'static str> {
    let text = head.trim_ascii_start();
    let starts = |marks: &[&[u8]]| marks.iter().any(|mark| text.starts_with(mark));
    let third_line = text.split(|&byte| byte == b'\n').nth(2).unwrap_or_default();
    Some(if head.is_empty() {
        "the file is empty"
    } else if starts(&[b"##fileformat=VCF", b"#CHROM\t", b"BCF\x02", b"BCF\x04"]) {
        "this is a file of variants; give it with --vcf, and its reference FASTA as the text"
    } else if starts(&[b"BAM\x01", b"CRAM\x02", b"CRAM\x03", b"@HD\t", b"@SQ\t"]) {
        "this is a file of aligned reads; `samtools fasta` turns it into FASTA"
    } else if starts(&[b"@"]) && third_line.starts_with(b"+") {
        "this is FASTQ; `seqtk seq -a` turns it into FASTA"
    } else if starts(&[b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43"]) {
        "this is a 2bit file; `twoBitToFa` turns it into FASTA"
    } else if starts(&[b"# STOCKHOLM", b"##maf", b"#NEXUS"]) {
        "this kind of alignment is not supported; save it as aligned FASTA or Clustal"
    } else if starts(&[b"LOCUS   ", b"ID   "]) {
        "this is a GenBank or EMBL record; save it as FASTA"
    } else if starts(&[b"\xff\xfe", b"\xfe\xff"]) {
        "this is UTF-16, which only pattern files may be; save it as UTF-8 or ASCII"
    } else {
        return None;
    })
}

/// Whether the record whose header starts at `start` has a gap within about `limit` bytes.
fn record_has_gap(input: &mut Input, start: usize, limit: usize) -> Result<bool> {
    let (mut seen, mut in_header) = (start, true);
    while seen - start < limit {
        let head = input.peek(seen + GLANCE_BYTES)?;
        let rest = &head[seen..];
        let found = match in_header {
            true => memchr::memchr2(b'\n', b'\r', rest),
            false => memchr::memchr3(b'-', b'>', b';', rest),
        };
        match found.map(|at| seen + at) {
            None if rest.is_empty() => break,
            None => seen = head.len(),
            Some(at) => {
                let starts_line = !in_header && matches!(head[at - 1], b'\n' | b'\r');
                match head[at] {
                    b'-' => return Ok(true),
                    b'>' if starts_line => break,
                    byte => (seen, in_header) = (at + 1, byte == b';' && starts_line),
                }
            }
        }
    }
    Ok(false)
}
