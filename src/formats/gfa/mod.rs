//! GFA 1.0 and 1.1 with blunt links, in any order of lines.

mod links;
mod names;
mod paths;
#[cfg(test)]
mod tests;

use super::{Input, Report, WarningKind};
use crate::pattern::{Alphabet, dna};
use crate::text::Graph;
use crate::{Error, Location, Result, VectorLevel, limits};
use links::Links;
use names::NameIndex;
use paths::Paths;

const GFA_2: &str = "this is GFA 2, and only GFA 1.0 and 1.1 are supported";

/// Reads a graph, and `with_paths` its P and W lines, of which there must then be one.
pub fn read_gfa(mut input: Input, alphabet: Alphabet, with_paths: bool) -> Result<(Graph, Report)> {
    let file = input.name().to_owned();
    let mut reader =
        Reader { alphabet, paths: with_paths.then(Paths::default), ..Reader::default() };
    let (mut text, mut number) = (Vec::new(), 0);
    loop {
        input.read_line(&mut text)?;
        if text.is_empty() {
            return reader.finish(&file);
        }
        number += 1;
        reader.add(Line { file: &file, number, rest: Some(text.trim_ascii()) })?;
    }
}

/// The fields of a line that are still to be read.
struct Line<'a> {
    file: &'a str,
    number: u64,
    rest: Option<&'a [u8]>,
}

impl<'a> Line<'a> {
    #[inline(always)]
    fn optional(&mut self) -> Option<&'a [u8]> {
        let rest = self.rest.take()?;
        // Most fields are too short for memchr to pay.
        let near = rest.iter().take(16).position(|&byte| byte == b'\t');
        let tab = near.or_else(|| memchr::memchr(b'\t', rest));
        self.rest = tab.map(|tab| &rest[tab + 1..]);
        Some(&rest[..tab.unwrap_or(rest.len())])
    }

    #[inline(always)]
    fn field(&mut self, what: &str) -> Result<&'a [u8]> {
        let field = self.optional().filter(|field| !field.is_empty());
        field.ok_or_else(|| self.missing(what))
    }

    #[cold]
    fn missing(&self, what: &str) -> Error {
        self.fault(format!("{what} is missing"))
    }

    fn fault(&self, cause: impl Into<String>) -> Error {
        Error::bad_input(self.file, Location::Line(self.number), cause)
    }

    /// Accepts no overlap, and an unstated one.
    #[inline]
    fn check_blunt(&self, overlap: &[u8]) -> Result<()> {
        let is_zero = |byte: &u8| b"0MIDNSHPX=".contains(byte);
        if matches!(overlap, b"0M" | b"*")
            || (overlap.starts_with(b"0") && overlap.iter().all(is_zero))
        {
            return Ok(());
        }
        Err(self.fault(format!(
            "the overlap {} is not supported: links must be blunt (0M or *), so remove the overlaps first",
            shown(overlap)
        )))
    }
}

/// The start of a field, for a message.
fn shown(field: &[u8]) -> String {
    format!("'{}'", field[..field.len().min(60)].escape_ascii())
}

/// The nodes so far, and the way to them by name.
#[derive(Default)]
struct Nodes {
    graph: Graph,
    index: NameIndex,
}

impl Nodes {
    #[inline]
    fn find(&self, name: &[u8]) -> Option<usize> {
        self.index.find(&self.graph.names, name)
    }
}

#[derive(Default)]
struct Reader {
    alphabet: Alphabet,
    level: VectorLevel,
    nodes: Nodes,
    links: Links,
    paths: Option<Paths>,
    report: Report,
}

impl Reader {
    fn add(&mut self, mut line: Line<'_>) -> Result<()> {
        match line.optional().unwrap_or_default() {
            b"S" => self.add_node(line),
            b"L" => self.links.add(&self.nodes, line),
            [kind @ (b'P' | b'W')] => match &mut self.paths {
                Some(paths) => paths.add(&self.nodes, *kind, line),
                None => Ok(()),
            },
            b"H" => {
                match std::iter::from_fn(|| line.optional()).any(|tag| tag.starts_with(b"VN:Z:2")) {
                    true => Err(line.fault(GFA_2)),
                    false => Ok(()),
                }
            }
            b"E" | b"F" | b"G" | b"O" | b"U" => Err(line.fault(GFA_2)),
            [] | [b'#', ..] => Ok(()),
            [kind] if kind.is_ascii_alphabetic() && line.rest.is_some() => {
                let place = || format!("{}, line {}", line.file, line.number);
                self.report.warn(WarningKind::GraphLine, 1, place);
                Ok(())
            }
            other => {
                Err(line.fault(format!("{} is no GFA record type followed by a tab", shown(other))))
            }
        }
    }

    fn add_node(&mut self, mut line: Line<'_>) -> Result<()> {
        let name = line.field("the node's name")?;
        let letters = line.optional().filter(|letters| !matches!(*letters, [] | b"*"));
        let letters = letters
            .ok_or_else(|| line.fault(format!("the node {} has no sequence", shown(name))))?;
        if letters.iter().all(u8::is_ascii_digit) && line.rest.is_some() {
            return Err(line.fault(GFA_2));
        }
        if self.alphabet == Alphabet::Dna
            && let Some(at) = dna::first_foreign(self.level, letters)
        {
            let cause = dna::foreign_letter_cause(letters[at]);
            return Err(line.fault(format!(
                "letter {} of the node {}: {cause}",
                at + 1,
                shown(name)
            )));
        }
        if self.nodes.find(name).is_some() {
            return Err(line.fault(format!("there is already a node {}", shown(name))));
        }
        let Nodes { graph, index } = &mut self.nodes;
        let count = graph.node_count() + 1;
        limits::check(count, limits::GRAPH_ITEMS, format_args!("nodes in {}", line.file))?;
        index.add(&mut graph.names, name)?;
        graph.sequences.push(letters)
    }

    fn finish(mut self, file: &str) -> Result<(Graph, Report)> {
        if self.nodes.graph.node_count() == 0 {
            return Err(Error::bad_input(file, Location::File, "the graph has no nodes (S lines)"));
        }
        let links = self.links.finish(&self.nodes, file)?;
        self.nodes.graph.link(&links)?;
        if let Some(paths) = self.paths {
            self.nodes.graph.paths = paths.finish(&self.nodes, file)?;
        }
        Ok((self.nodes.graph, self.report))
    }
}

fn missing_node(file: &str, line: u64, name: &[u8]) -> Error {
    Error::bad_input(
        file,
        Location::Line(line),
        format!("the node {} is missing: no S line has it", shown(name)),
    )
}
