//! Which samples to search.

use std::collections::HashMap;

use crate::formats::Input;
use crate::formats::patterns::text::{decode, lines};
use crate::{Error, Location, Result, memory::TryGrow, pattern::Alphabet};

/// What a table of samples calls its first column, in lower case and with letters only.
const HEADINGS: [&str; 7] = ["sample", "samples", "sampleid", "samplename", "name", "id", "iid"];

/// Reads the names of samples: one a line, or the first column of a table.
///
/// Blank lines, `#` comments, quotes and a table's heading are passed over. UTF-16 is read too.
pub fn read_samples(mut input: Input) -> Result<Vec<String>> {
    let content = decode(input.read_to_end()?, input.name(), Alphabet::Dna)?;
    let mut names = Vec::new();
    for line in lines(&content, Alphabet::Dna) {
        let text = String::from_utf8_lossy(line.bytes);
        let (name, has_more) = first_field(text.trim_matches(is_blank));
        let letters = name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
        let is_heading = names.is_empty() && has_more && HEADINGS.contains(&letters.as_str());
        if !(name.is_empty() || name.starts_with('#') || is_heading) {
            names.try_push(name.to_owned())?;
        }
    }
    if names.is_empty() {
        return Err(input.fault(Location::File, "there are no samples in it"));
    }
    Ok(names)
}

fn is_blank(letter: char) -> bool {
    letter != '\t' && letter.is_whitespace()
}

/// A row's first field, and whether others follow.
fn first_field(row: &str) -> (&str, bool) {
    let quoted = row.strip_prefix('"').and_then(|rest| rest.split_once('"'));
    let separators: &[char] = if row.contains('\t') { &['\t'] } else { &[',', ';'] };
    let (field, rest) = quoted.or_else(|| row.split_once(separators)).unwrap_or((row, ""));
    (field.trim(), !rest.trim().is_empty())
}

/// The samples that were asked for, and which of them have been met.
pub(crate) struct Selection<'a> {
    wanted: &'a [String],
    is_met: HashMap<&'a str, bool>,
}

impl<'a> Selection<'a> {
    /// With no names, it takes all.
    pub(crate) fn new(wanted: &'a [String]) -> Result<Self> {
        let mut is_met = HashMap::new();
        is_met.try_reserve(wanted.len())?;
        is_met.extend(wanted.iter().map(|name| (name.as_str(), false)));
        Ok(Self { wanted, is_met })
    }

    pub(crate) fn takes(&mut self, name: &str) -> bool {
        self.wanted.is_empty() || self.is_met.get_mut(name).map(|is_met| *is_met = true).is_some()
    }

    /// Refuses a name that was not met. `noun` is what `file` calls its samples.
    pub(crate) fn finish(self, file: &str, noun: &str) -> Result<()> {
        let mut unknown = self.wanted.iter().filter(|name| !self.is_met[name.as_str()]);
        let Some(name) = unknown.next().map(|name| name.escape_debug()) else { return Ok(()) };
        let cause = match unknown.count() {
            0 => format!("no {noun} is called '{name}'"),
            more => format!("no {noun} is called '{name}'; {more} more of the names are unknown"),
        };
        Err(Error::bad_input(file, Location::File, cause))
    }
}
