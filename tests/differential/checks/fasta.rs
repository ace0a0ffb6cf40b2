//! The plain reader of FASTA.

use super::Doubt::{Malformed, Open};
use super::plain::is_dna;
use super::{Verdict, require};

pub type Records = Vec<(String, Vec<u8>)>;

/// Under DNA, the letters are IUPAC codes and `gaps`.
pub fn parse(text: &str, under_dna: bool, gaps: &[char]) -> Verdict<Records> {
    let mut records = Records::new();
    for line in
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(';'))
    {
        if let Some(header) = line.strip_prefix('>') {
            records.push((header.split_whitespace().next().ok_or(Malformed)?.into(), Vec::new()));
        } else if let Some((_, letters)) = records.last_mut() {
            let line = line.replace([' ', '\t'], "");
            require(!under_dna || is_dna(line.replace(gaps, "").as_bytes()), Malformed)?;
            letters.extend(line.bytes());
        } else {
            require(line.starts_with('#'), Malformed)?;
        }
    }
    let last = records.last().ok_or(Malformed)?;
    require(!last.1.is_empty(), Open).map(|()| records)
}
