//! Variation graphs.

use super::Strings;
use crate::Result;
use crate::memory;
use crate::pattern::dna;

/// A node in one orientation. Nodes count from 0, in the order of their file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step(u32);

impl Step {
    #[inline]
    pub(crate) fn new(node: usize, is_reverse: bool) -> Self {
        Self::from_index(2 * node + usize::from(is_reverse))
    }

    /// The node.
    #[inline]
    pub fn node(self) -> usize {
        self.index() / 2
    }

    /// Whether the step reads the node's reverse complement.
    #[inline]
    pub fn is_reverse(self) -> bool {
        self.0 % 2 == 1
    }

    #[inline]
    pub(crate) fn flipped(self) -> Self {
        Self(self.0 ^ 1)
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

/// Where one of a graph's paths spells a hit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct PathPosition {
    /// The path, for [`Graph::path_name`].
    pub path: usize,
    /// The hit's leftmost letter on the path, from 0. A W line's own start is added in.
    pub start: usize,
    /// Whether the path spells the hit's reverse complement.
    pub is_reverse: bool,
}

/// A P or W line.
#[derive(Debug)]
pub(crate) struct GraphPathSteps {
    pub(crate) name: String,
    /// The position of its first letter on the sequence that it names.
    pub(crate) offset: usize,
    pub(crate) steps: Vec<Step>,
}

/// Nodes of at least one letter, joined by blunt links, each of which can be walked both ways.
#[derive(Debug, Default)]
pub struct Graph {
    pub(crate) names: Strings,
    pub(crate) sequences: Strings,
    /// Empty unless haplotypes were asked for.
    pub(crate) paths: Vec<GraphPathSteps>,
    /// Where each step's successors begin.
    link_bounds: Vec<u32>,
    successors: Vec<Step>,
}

impl Graph {
    /// Sets the links, once all nodes are there.
    pub(crate) fn link(&mut self, links: &[[Step; 2]]) -> Result<()> {
        let both_ways = || links.iter().flat_map(|&[a, b]| [[a, b], [b.flipped(), a.flipped()]]);
        let mut bounds = memory::filled(0, self.step_count() + 1)?;
        both_ways().for_each(|[from, _]| bounds[from.index()] += 1);
        let mut total = 0;
        for bound in &mut bounds {
            total += *bound;
            *bound = total;
        }
        self.successors = memory::filled(Step(0), total as usize)?;
        for [from, to] in both_ways() {
            bounds[from.index()] -= 1;
            self.successors[bounds[from.index()] as usize] = to;
        }
        // The order of the lines then has no say in which of two equal walks is shown.
        for pair in bounds.windows(2).filter(|pair| pair[1] - pair[0] > 1) {
            self.successors[pair[0] as usize..pair[1] as usize].sort_unstable();
        }
        self.link_bounds = bounds;
        Ok(())
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.names.len()
    }

    /// The number of links, as the file listed them.
    pub fn link_count(&self) -> usize {
        self.successors.len() / 2
    }

    /// A node's name in its file.
    pub fn name(&self, node: usize) -> &[u8] {
        self.names.get(node)
    }

    /// A node's letters, forward.
    #[inline]
    pub fn sequence(&self, node: usize) -> &[u8] {
        self.sequences.get(node)
    }

    /// The name of a P line, or `sample#haplotype#sequence` for a W line.
    pub fn path_name(&self, path: usize) -> &str {
        &self.paths[path].name
    }

    /// The number of letters that a step reads.
    #[inline]
    pub fn length(&self, step: Step) -> usize {
        self.sequences.span(step.node()).len()
    }

    /// One of the letters that a step reads.
    #[inline]
    pub fn letter(&self, step: Step, offset: usize) -> u8 {
        let letters = self.sequence(step.node());
        if step.is_reverse() {
            dna::opposite(letters[letters.len() - 1 - offset])
        } else {
            letters[offset]
        }
    }

    pub(crate) fn step_count(&self) -> usize {
        2 * self.node_count()
    }

    #[inline]
    pub(crate) fn successors(&self, step: Step) -> &[Step] {
        let bound = |index: usize| self.link_bounds[index] as usize;
        &self.successors[bound(step.index())..bound(step.index() + 1)]
    }

    #[inline]
    pub(crate) fn predecessors(&self, step: Step) -> impl Iterator<Item = Step> {
        self.successors(step.flipped()).iter().map(|step| step.flipped())
    }

    /// The number of a step's first letter, when each node's are counted forward, then reverse.
    #[inline]
    pub(crate) fn first_position(&self, step: Step) -> usize {
        let span = self.sequences.span(step.node());
        span.start + if step.is_reverse() { span.end } else { span.start }
    }

    /// The step and offset of the letter with this number.
    pub(crate) fn locate(&self, position: usize) -> (Step, usize) {
        let node = self.sequences.ends.partition_point(|&end| 2 * end <= position);
        let step = Step::new(node, position >= self.first_position(Step::new(node, true)));
        (step, position - self.first_position(step))
    }
}
