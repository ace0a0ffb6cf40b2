//! Which samples to search.

use std::collections::HashMap;

use crate::formats::Input;
use crate::formats::patterns::text::{decode, lines};
use crate::memory::{self, TryGrow};
use crate::{Error, Location, Result, pattern::Alphabet};

/// What a table calls its column of samples, in lower case and with letters only; best first.
const HEADINGS: [&str; 7] = ["sample", "samples", "sampleid", "samplename", "iid", "name", "id"];

/// Reads the names of samples: one a line, or a table's column headed `sample` or the like, or
/// else its first. Blank lines, `#` comments and quotes are passed over. UTF-16 is read too.
pub fn read_samples(mut input: Input) -> Result<Vec<String>> {
    let content = decode(input.read_to_end()?, input.name(), Alphabet::Dna)?;
    let (mut names, mut column) = (Vec::new(), None);
    for line in lines(&content, Alphabet::Dna) {
        let row = memory::string(line.bytes)?;
        let fields = memory::collected(fields(&row))?;
        if fields[0].starts_with('#') {
            continue;
        }
        if column.is_none() && names.is_empty() {
            column = heading(&fields);
            if column.is_some() {
                continue;
            }
        }
        if let Some(&name) = fields.get(column.unwrap_or(0)).filter(|name| !name.is_empty()) {
            names.try_push(memory::string(name)?)?;
        }
    }
    if names.is_empty() {
        return Err(input.fault(Location::File, "there are no names of samples in it"));
    }
    Ok(names)
}

fn fields(row: &str) -> impl Iterator<Item = &str> {
    let (separators, mut is_quoted) = (if row.contains('\t') { "\t" } else { ",;" }, false);
    let fields = row.split(move |letter| {
        is_quoted ^= letter == '"';
        !is_quoted && separators.contains(letter)
    });
    fields.map(|field| field.trim().trim_matches('"').trim())
}

/// The column of samples, if this row is a table's heading. A lone word may be a sample.
fn heading(fields: &[&str]) -> Option<usize> {
    let plain = |field: &str| field.to_lowercase().replace(|it: char| !it.is_alphanumeric(), "");
    let is_table = fields.iter().filter(|field| !field.is_empty()).count() > 1;
    let place = |heading: &&str| fields.iter().position(|field| plain(field) == *heading);
    HEADINGS.iter().filter(|_| is_table).find_map(place)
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
