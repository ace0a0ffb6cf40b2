//! L lines, which may come before the nodes that they join.

use super::{Line, Nodes, missing_node};
use crate::error::show_field;
use crate::memory::TryGrow;
use crate::text::{Step, Strings};
use crate::{Result, limits};

/// Early links are tried again when they are this many, and twice what the last try left.
const FEWEST_TO_RETRY: usize = 1 << 12;

#[derive(Default)]
pub(super) struct Links {
    known: Vec<[Step; 2]>,
    /// Each early link's line and orientations, with two names for each.
    early: Vec<(u64, [bool; 2])>,
    early_names: Strings,
    left_by_last_try: usize,
}

impl Links {
    pub(super) fn add(&mut self, nodes: &Nodes, mut line: Line<'_>) -> Result<()> {
        let mut end = || {
            let name = line.field("a node of the link")?;
            match line.field("an orientation of the link")? {
                sign @ (b"+" | b"-") => Ok((name, sign == b"-")),
                other => Err(line
                    .fault(format!("the orientation '{}' is neither + nor -", show_field(other)))),
            }
        };
        let (from, to) = (end()?, end()?);
        let overlap = line.field("the link's overlap")?;
        line.check_blunt(overlap)?;
        let count = self.known.len() + self.early.len() + 1;
        limits::check(count, limits::GRAPH_ITEMS, format_args!("links in {}", line.file))?;
        self.resolve(nodes, line.number, [from.0, to.0], [from.1, to.1])?;
        if self.early.len() >= FEWEST_TO_RETRY.max(2 * self.left_by_last_try) {
            self.retry(nodes)?;
        }
        Ok(())
    }

    #[inline]
    fn resolve(
        &mut self,
        nodes: &Nodes,
        line: u64,
        names: [&[u8]; 2],
        reverse: [bool; 2],
    ) -> Result<()> {
        if let (Some(from), Some(to)) = (nodes.find(names[0]), nodes.find(names[1])) {
            return self.known.try_push([Step::new(from, reverse[0]), Step::new(to, reverse[1])]);
        }
        names.iter().try_for_each(|name| self.early_names.push(name))?;
        self.early.try_push((line, reverse))
    }

    fn retry(&mut self, nodes: &Nodes) -> Result<()> {
        let names = std::mem::take(&mut self.early_names);
        for (index, (line, reverse)) in std::mem::take(&mut self.early).into_iter().enumerate() {
            self.resolve(nodes, line, [names.get(2 * index), names.get(2 * index + 1)], reverse)?;
        }
        self.left_by_last_try = self.early.len();
        Ok(())
    }

    pub(super) fn finish(mut self, nodes: &Nodes, file: &str) -> Result<Vec<[Step; 2]>> {
        self.retry(nodes)?;
        let Some(&(line, _)) = self.early.first() else { return Ok(self.known) };
        let first_is_there = nodes.find(self.early_names.get(0)).is_some();
        Err(missing_node(file, line, self.early_names.get(usize::from(first_is_there))))
    }
}
