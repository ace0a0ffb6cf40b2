//! P and W lines, which may come before the nodes that they pass.

use super::{Line, Nodes, missing_node, shown};
use crate::memory::{self, TryGrow};
use crate::text::{GraphPathSteps, Step};
use crate::{Error, Location, Result};

#[derive(Default)]
pub(super) struct Paths(Vec<Pending>);

struct Pending {
    line: u64,
    path: GraphPathSteps,
    is_walk: bool,
    /// The steps from the first whose node had not been read yet.
    unresolved: Vec<u8>,
}

impl Paths {
    pub(super) fn add(&mut self, nodes: &Nodes, kind: u8, mut line: Line<'_>) -> Result<()> {
        let is_walk = kind == b'W';
        let mut name = memory::copied(line.field("the path's name")?)?;
        let mut offset = 0;
        if is_walk {
            for what in ["the walk's haplotype", "the walk's sequence name"] {
                name.try_push(b'#')?;
                name.try_extend(line.field(what)?)?;
            }
            let start = line.field("the walk's start")?;
            let number = str::from_utf8(start).ok().and_then(|text| text.parse::<isize>().ok());
            offset = number
                .and_then(|number| number.try_into().ok())
                .or((start == b"*").then_some(0))
                .ok_or_else(|| {
                    line.fault(format!("the walk's start {} is no position", shown(start)))
                })?;
            line.field("the walk's end")?;
        }
        let steps = line.field("the list of steps")?;
        if let Some(overlaps) = line.optional().filter(|field| !is_walk && !field.is_empty()) {
            overlaps
                .split(|&byte| byte == b',')
                .try_for_each(|overlap| line.check_blunt(overlap))?;
        }
        let path = GraphPathSteps { name: memory::string(name)?, offset, steps: Vec::new() };
        let mut pending = Pending { line: line.number, path, is_walk, unresolved: Vec::new() };
        pending.unresolved = memory::copied(pending.resolve(nodes, line.file, steps)?)?;
        self.0.try_push(pending)
    }

    /// The nodes must be linked by now.
    pub(super) fn finish(self, nodes: &Nodes, file: &str) -> Result<Vec<GraphPathSteps>> {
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
                return Err(missing_node(file, pending.line, pending.first_step(file, rest)?.0));
            }
            // Hits are found along links, so one across a gap in a path would be lost.
            let is_linked =
                |pair: &&[Step]| nodes.graph.successors(pair[0]).binary_search(&pair[1]).is_ok();
            if let Some(pair) = pending.path.steps.windows(2).find(|pair| !is_linked(pair)) {
                let [from, to] = [0, 1].map(|end| shown(nodes.graph.name(pair[end].node())));
                let cause = format!("the path goes from {from} to {to}, and no link does");
                return Err(Error::bad_input(file, Location::Line(pending.line), cause));
            }
            paths.push(pending.path);
        }
        Ok(paths)
    }
}

impl Pending {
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
                format!("the step {} has no orientation", shown(steps)),
            )
        })
    }
}
