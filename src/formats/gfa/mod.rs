//! GFA 1.0 and 1.1 with blunt links, in any order of lines.

mod line;
mod links;
mod names;
mod paths;
#[cfg(test)]
mod tests;

use super::{Input, Report, WarningKind};
use crate::error::show_field;
use crate::pattern::{Alphabet, dna};
use crate::text::Graph;
use crate::{Error, Location, Result, VectorLevel, limits};
use line::Line;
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
        let line = Line { file: &file, number, rest: Some(text.trim_ascii()) };
        let is_unended = !text.ends_with(b"\n");
        if (number == 1 || is_unended) && text.trim_ascii().contains(&b'\r') {
            return Err(line.fault("lines must end with LF or CRLF, not CR alone"));
        } else if is_unended {
            paths::check_uncut(&reader.nodes, line)?;
        }
        reader.add(line)?;
    }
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
        let whole = line;
        match line.optional().unwrap_or_default() {
            b"S" => self.add_node(line),
            b"L" => self.links.add(&self.nodes, line),
            b"P" | b"W" => match &mut self.paths {
                Some(paths) => paths.add(&self.nodes, whole),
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
            other => Err(line
                .fault(format!("'{}' is no GFA record type followed by a tab", show_field(other)))),
        }
    }

    fn add_node(&mut self, mut line: Line<'_>) -> Result<()> {
        let name = line.field("the node's name")?;
        let letters = line.optional().filter(|letters| !matches!(*letters, [] | b"*"));
        let letters = letters.ok_or_else(|| {
            line.fault(format!("the node '{}' has no sequence", show_field(name)))
        })?;
        if letters.iter().all(u8::is_ascii_digit) && line.rest.is_some() {
            return Err(line.fault(GFA_2));
        }
        if self.alphabet == Alphabet::Dna
            && let Some(at) = dna::first_foreign(self.level, letters)
        {
            let cause = dna::foreign_letter_cause(letters[at]);
            return Err(line.fault(format!(
                "letter {} of the node '{}': {cause}",
                at + 1,
                show_field(name)
            )));
        }
        if self.nodes.find(name).is_some() {
            return Err(line.fault(format!("there is already a node '{}'", show_field(name))));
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
            self.nodes.graph.paths = paths.finish(&self.nodes, file, &mut self.report)?;
        }
        Ok((self.nodes.graph, self.report))
    }
}

fn missing_node(file: &str, line: u64, name: &[u8]) -> Error {
    Error::bad_input(
        file,
        Location::Line(line),
        format!("the node '{}' is missing: no S line has it", show_field(name)),
    )
}
