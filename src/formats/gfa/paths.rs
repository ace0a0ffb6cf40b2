//! P and W lines, which may come before the nodes that they pass.

use super::{Line, Nodes, missing_node};
use crate::error::show_field;
use crate::formats::Report;
use crate::memory::{self, TryGrow};
use crate::text::{GraphPathSteps, Step};
use crate::{Error, Location, Result};

const JUMP: &str = "this path has a jump, which is GFA 1.2; only GFA 1.0 and 1.1 are supported";

#[derive(Default)]
pub(super) struct Paths(Vec<Pending>);

struct Pending {
    line: u64,
    path: GraphPathSteps,
    is_walk: bool,
    /// The letters between a walk's start and end, if it gives both.
    stated_length: Option<usize>,
    /// The steps from the first whose node had not been read yet.
    unresolved: Vec<u8>,
}

/// Refuses a last line with no line break, if it is a path or walk that lacks its end.
pub(super) fn check_uncut(nodes: &Nodes, mut line: Line<'_>) -> Result<()> {
    if !matches!({ line }.optional(), Some(b"P" | b"W")) {
        return Ok(());
    }
    let (mut pending, steps) = Pending::start(&mut line)?;
    let is_cut = match (pending.is_walk, line.optional()) {
        (true, Some(_)) => false,
        (true, None) => pending.stated_length.is_some_and(|stated| {
            pending.resolve(nodes, line.file, steps).is_err() || pending.length(nodes) < stated
        }),
        (false, Some(overlaps)) => {
            let joints = steps.windows(2).filter(|pair| matches!(*pair, b"+," | b"-,")).count();
            let is_short = memchr::memchr_iter(b',', overlaps).count() + 1 < joints;
            let stops_midway = matches!(overlaps, [.., b',' | b'0'..=b'9']);
            overlaps != b"*" && line.rest.is_none() && (is_short || stops_midway)
        }
        (false, None) => true,
    };
    let cause =
        "the file seems truncated within this path; if it is whole, end it with a line break";
    if is_cut { Err(line.fault(cause)) } else { Ok(()) }
}

impl Paths {
    pub(super) fn add(&mut self, nodes: &Nodes, mut line: Line<'_>) -> Result<()> {
        let (mut pending, steps) = Pending::start(&mut line)?;
        if let Some(overlaps) = line.optional().filter(|it| !pending.is_walk && !it.is_empty()) {
            overlaps.split(|&byte| byte == b',').try_for_each(|overlap| match overlap {
                b"." | [.., b'J'] => Err(line.fault(JUMP)),
                _ => line.check_blunt(overlap),
            })?;
        }
        pending.unresolved = memory::copied(pending.resolve(nodes, line.file, steps)?)?;
        self.0.try_push(pending)
    }

    /// The nodes must be linked by now.
    pub(super) fn finish(
        self,
        nodes: &Nodes,
        file: &str,
        report: &mut Report,
    ) -> Result<Vec<GraphPathSteps>> {
        if self.0.is_empty() {
            return Err(Error::bad_input(
                file,
                Location::File,
                "haplotypes need P or W lines, and there are none",
            ));
        }
        let mut paths = memory::with_capacity(self.0.len())?;
        for mut pending in self.0 {
            let unresolved = std::mem::take(&mut pending.unresolved);
            let rest = pending.resolve(nodes, file, &unresolved)?;
            if !rest.is_empty() {
                let name = pending.first_step(file, rest)?.0;
                return Err(match name.windows(2).any(|pair| matches!(pair, b"+;" | b"-;")) {
                    true => Error::bad_input(file, Location::Line(pending.line), JUMP),
                    false => missing_node(file, pending.line, name),
                });
            }
            // Hits are found along links, so one across a gap in a path would be lost.
            let is_linked =
                |pair: &&[Step]| nodes.graph.successors(pair[0]).binary_search(&pair[1]).is_ok();
            if let Some(pair) = pending.path.steps.windows(2).find(|pair| !is_linked(pair)) {
                let [from, to] = [0, 1].map(|end| show_field(nodes.graph.name(pair[end].node())));
                let cause = format!("the path goes from '{from}' to '{to}', and no link does");
                return Err(Error::bad_input(file, Location::Line(pending.line), cause));
            }
            if let Some(stated) = pending.stated_length.filter(|&it| it != pending.length(nodes)) {
                let (line, length) = (pending.line, pending.length(nodes));
                report.note_once(
                    "positions on some walks may be off",
                    format_args!(
                        ": {file}, line {line} spans {stated} letters, but spells {length}"
                    ),
                );
            }
            paths.push(pending.path);
        }
        Ok(paths)
    }
}

impl Pending {
    /// Reads a P or W line as far as its list of steps, and gives that too.
    fn start<'a>(line: &mut Line<'a>) -> Result<(Self, &'a [u8])> {
        let is_walk = line.optional() == Some(b"W");
        let mut name = memory::copied(line.field("the path's name")?)?;
        let (mut start, mut end) = (None, None);
        if is_walk {
            for what in ["the walk's haplotype", "the walk's sequence name"] {
                name.try_push(b'#')?;
                name.try_extend(line.field(what)?)?;
            }
            let field = line.field("the walk's start")?;
            (start, end) = (position(field), position(line.field("the walk's end")?));
            if start.is_none() && field != b"*" {
                let field = show_field(field);
                return Err(line.fault(format!("the walk's start '{field}' is no position")));
            }
        }
        let (name, offset) = (memory::string(name)?, start.unwrap_or(0));
        let pending = Self {
            line: line.number,
            path: GraphPathSteps { name, offset, steps: Vec::new() },
            is_walk,
            stated_length: start.zip(end).map(|(start, end)| end.saturating_sub(start)),
            unresolved: Vec::new(),
        };
        Ok((pending, line.field("the list of steps")?))
    }

    /// The letters of the steps that are resolved.
    fn length(&self, nodes: &Nodes) -> usize {
        self.path.steps.iter().map(|&step| nodes.graph.length(step)).sum()
    }

    /// Takes steps as far as their nodes are known, and returns the rest.
    fn resolve<'a>(&mut self, nodes: &Nodes, file: &str, mut steps: &'a [u8]) -> Result<&'a [u8]> {
        while !steps.is_empty() {
            let (name, is_reverse, rest) = self.first_step(file, steps)?;
            let Some(node) = nodes.find(name) else { break };
            self.path.steps.try_push(Step::new(node, is_reverse))?;
            steps = rest;
        }
        Ok(steps)
    }

    /// Splits `>name…` or `name+,…` into the name, whether it is reversed, and the rest.
    fn first_step<'a>(&self, file: &str, steps: &'a [u8]) -> Result<(&'a [u8], bool, &'a [u8])> {
        let step = if self.is_walk {
            steps.split_first().filter(|(sign, _)| b"<>".contains(sign)).map(|(&sign, rest)| {
                let end = rest.iter().position(|byte| b"<>".contains(byte)).unwrap_or(rest.len());
                (&rest[..end], sign == b'<', &rest[end..])
            })
        } else {
            // A name may hold signs and commas, but not the one before the other.
            let is_sign = |&at: &usize| {
                b"+-".contains(&steps[at]) && matches!(steps.get(at + 1), None | Some(b','))
            };
            let sign = (0..steps.len()).find(is_sign);
            sign.map(|at| {
                (&steps[..at], steps[at] == b'-', steps.get(at + 2..).unwrap_or_default())
            })
        };
        step.ok_or_else(|| {
            Error::bad_input(
                file,
                Location::Line(self.line),
                format!("the step '{}' has no orientation", show_field(steps)),
            )
        })
    }
}

/// It leaves room for adding a walk's length.
fn position(field: &[u8]) -> Option<usize> {
    str::from_utf8(field).ok()?.parse::<isize>().ok()?.try_into().ok()
}
