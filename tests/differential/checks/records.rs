//! The plain reader of VCF.

use super::Doubt::{Malformed, Open};
use super::plain::is_dna;
use super::{Case, Verdict, number, require};

/// Puts `letters` in place of the reference's from `start` to `end`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edit {
    pub start: usize,
    pub end: usize,
    pub letters: Vec<u8>,
}

pub struct Record<'a> {
    pub contig: &'a str,
    pub position: usize,
    pub reference: &'a [u8],
    /// False if its FILTER leaves it out.
    pub is_kept: bool,
    /// One for each ALT allele.
    pub edits: Vec<Option<Edit>>,
    /// The columns from FORMAT on.
    pub calls: Vec<&'a str>,
}

#[derive(Default)]
pub struct Vcf<'a> {
    pub samples: Vec<&'a str>,
    pub records: Vec<Record<'a>>,
}

pub fn least_frequency(case: &Case) -> Option<f64> {
    case.value("af").map(|_| case.number("af", 11) as f64 / 10.0)
}

pub fn parse<'a>(text: &'a str, case: &Case) -> Verdict<Vcf<'a>> {
    let (mut vcf, mut has_columns) = (Vcf::default(), false);
    for line in text.lines().filter(|line| !line.is_empty()) {
        require(line.trim() == line && !line.starts_with('>'), Open)?;
        let fields = Vec::from_iter(line.split('\t'));
        if line.starts_with("#CHROM") {
            require(!has_columns && vcf.records.is_empty() && fields.len() >= 8, Open)?;
            (has_columns, vcf.samples) = (true, fields.get(9..).unwrap_or_default().into());
        } else if !line.starts_with('#') {
            let has_samples = vcf.samples.is_empty() || fields.len() == 9 + vcf.samples.len();
            require(fields.len() >= 8 && has_samples, Malformed)?;
            vcf.records.push(record(&fields, case)?);
        }
    }
    require(has_columns || !vcf.records.is_empty(), Malformed).map(|()| vcf)
}

fn record<'a>(fields: &[&'a str], case: &Case) -> Verdict<Record<'a>> {
    let is_sequence = |allele: &str| match case.is_dna() {
        true => !allele.is_empty() && is_dna(allele.as_bytes()),
        false => !allele.is_empty() && allele.bytes().all(|byte| byte.is_ascii_alphabetic()),
    };
    let (reference, info) = (fields[3], fields[7]);
    require(fields[1].len() < 10 && !info.contains(' '), Open)?;
    let position = number(fields[1]).filter(|_| is_sequence(reference)).ok_or(Malformed)?;
    require(position > 0, Open)?;
    let is_kept = !case.has("pass") || ["PASS", "."].contains(&fields[6]);
    let mut edits = Vec::new();
    for (index, allele) in fields[4].split(',').enumerate() {
        let edit = match allele {
            _ if !is_kept => None,
            _ if is_sequence(allele) => trimmed(position, reference.as_bytes(), allele.as_bytes()),
            "<DEL>" | "<CN0>" | "<DEL:ME>" => deletion(position, info, index)?,
            "*" | "." | "<*>" | "<NON_REF>" | "<INS>" | "A[c:1[" => None,
            _ if allele.contains(['<', '[', ']', '.']) => return Err(Open),
            _ => return Err(Malformed),
        };
        let is_rare = match least_frequency(case) {
            Some(least) => frequency(info, index).is_some_and(|it| (it as f32) < least as f32),
            None => false,
        };
        edits.push(edit.filter(|_| !is_rare));
    }
    let (reference, calls) = (reference.as_bytes(), fields[8..].into());
    Ok(Record { contig: fields[0], position, reference, is_kept, edits, calls })
}

fn trimmed(position: usize, old: &[u8], new: &[u8]) -> Option<Edit> {
    let same =
        |a: Option<&u8>, b: Option<&u8>| a.is_some() && a.map(|a| a & !32) == b.map(|b| b & !32);
    let (mut old, mut new, mut start) = (old.to_vec(), new.to_vec(), position - 1);
    while old.len() > 1 && new.len() > 1 && same(old.last(), new.last()) {
        let _ = (old.pop(), new.pop());
    }
    while same(old.first(), new.first()) {
        let _ = (old.remove(0), new.remove(0));
        start += 1;
    }
    while same(old.last(), new.last()) {
        let _ = (old.pop(), new.pop());
    }
    (old.len() + new.len() > 0).then(|| Edit { start, end: start + old.len(), letters: new })
}

fn values(info: &str, key: &str) -> Vec<Option<f64>> {
    let list = info.split(';').find_map(|pair| pair.strip_prefix(key)?.strip_prefix('='));
    let values = list.into_iter().flat_map(|list| list.split(','));
    values.map(|value| value.parse().ok().filter(|value: &f64| value.is_finite())).collect()
}

fn value(info: &str, key: &str, index: usize) -> Option<f64> {
    *values(info, key).get(index)?
}

fn deletion(position: usize, info: &str, index: usize) -> Verdict<Option<Edit>> {
    let index = if values(info, "SVLEN").len() == 1 { 0 } else { index };
    let by_length = value(info, "SVLEN", index).map(|length| position as f64 + length.abs());
    let Some(end) = value(info, "END", 0).or(by_length) else { return Ok(None) };
    require(end.fract() == 0.0, Open)?;
    let edit = Edit { start: position, end: end as usize, letters: Vec::new() };
    Ok((edit.end > edit.start).then_some(edit))
}

fn frequency(info: &str, index: usize) -> Option<f64> {
    let counted = || Some(value(info, "AC", index)? / value(info, "AN", 0).filter(|&it| it > 0.0)?);
    value(info, "AF", index).or_else(counted)
}
