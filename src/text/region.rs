//! A stretch of one contig.

use std::str::FromStr;

use crate::{Error, Result};

/// The hits of one contig whose `end` lies in `from..=to`, counted from 1.
///
/// It parses from `NAME`, `NAME:FROM`, `NAME:FROM-` and `NAME:FROM-TO`, with commas allowed in
/// the numbers. Without `TO` it reaches the contig's end. `{NAME}` protects a name's colons.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    /// The contig.
    pub name: String,
    /// The first position.
    pub from: usize,
    /// The last position.
    pub to: usize,
    /// The text that was parsed, if all of it could be a name, as `HLA-A*01:01` is.
    pub(crate) whole_text: Option<String>,
}

impl Region {
    /// Positions `from..=to` of a contig.
    pub fn new(name: impl Into<String>, from: usize, to: usize) -> Self {
        Self { name: name.into(), from, to, whole_text: None }
    }

    /// Whether a hit with this `end` belongs to the region. One that lies wholly in an insertion
    /// before the contig's first letter ends at 0, and belongs with position 1.
    pub fn contains(&self, end: usize) -> bool {
        (self.from..=self.to).contains(&end.max(1))
    }
}

impl FromStr for Region {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let refuse = |cause| Error::InvalidOption(format!("the region '{text}' {cause}"));
        let braced = text.strip_prefix('{').and_then(|rest| rest.rsplit_once('}'));
        let (name, span) = match (braced, text.rsplit_once(':')) {
            (Some((name, "")), _) => (name, None),
            (Some((name, rest)), _) => {
                let span = rest.strip_prefix(':').and_then(parse_span);
                (name, Some(span.ok_or_else(|| refuse("is not {NAME}:FROM-TO"))?))
            }
            (None, Some((name, rest))) if parse_span(rest).is_some() => (name, parse_span(rest)),
            (None, _) => (text, None),
        };
        let (from, to) = span.unwrap_or((1, usize::MAX));
        if name.is_empty() {
            return Err(refuse("names no contig"));
        } else if from == 0 {
            return Err(refuse("starts at 0, but positions count from 1"));
        } else if to < from {
            return Err(refuse("ends before it starts"));
        }
        let whole_text = (braced.is_none() && span.is_some()).then(|| text.to_owned());
        Ok(Self { name: name.to_owned(), from, to, whole_text })
    }
}

fn parse_span(text: &str) -> Option<(usize, usize)> {
    let number = |text: &str| {
        let digits = text.replace(',', "");
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        is_number.then(|| digits.parse().unwrap_or(usize::MAX))
    };
    match text.split_once('-').unwrap_or((text, "")) {
        (from, "") => Some((number(from)?, usize::MAX)),
        (from, to) => Some((number(from)?, number(to)?)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_parses() {
        for (text, wanted) in [
            ("chr1", ("chr1", 1, usize::MAX)),
            ("chr1:5", ("chr1", 5, usize::MAX)),
            ("chr1:5-", ("chr1", 5, usize::MAX)),
            ("chr1:1,000-2,000", ("chr1", 1000, 2000)),
            ("a:b", ("a:b", 1, usize::MAX)),
            ("A*01:01:3-4", ("A*01:01", 3, 4)),
            ("{A*01:01}", ("A*01:01", 1, usize::MAX)),
            ("{c:1-9}:2-3", ("c:1-9", 2, 3)),
        ] {
            let region: Region = text.parse().unwrap();
            assert_eq!((region.name.as_str(), region.from, region.to), wanted);
        }
        for text in ["", ":1-2", "c:0-5", "c:9-8", "{c}5"] {
            assert!(text.parse::<Region>().is_err(), "{text}");
        }
    }
}
