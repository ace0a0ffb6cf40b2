//! The compact trie of what the pattern has on one side of an anchor's occurrences.

use std::{marker::PhantomData, ops::Range};

use crate::{
    Result,
    active_prefixes::letters::{common_prefix, common_suffix},
    memory::{self, TryGrow},
};

/// The way in which strings are read, away from an anchor.
pub(super) trait Direction {
    /// The first `reach` letters from position `origin`, as far as the text has them.
    fn context(text: &[u8], origin: usize, reach: usize) -> &[u8];
    /// The letter that is read after `depth` others.
    fn letter(string: &[u8], depth: usize) -> Option<u8>;
    /// How many letters agree, after `known` that are known to.
    fn agreeing(a: &[u8], b: &[u8], known: usize) -> usize;
}

#[derive(Debug)]
pub(super) struct Leftward;
#[derive(Debug)]
pub(super) struct Rightward;

impl Direction for Leftward {
    fn context(text: &[u8], origin: usize, reach: usize) -> &[u8] {
        &text[origin.saturating_sub(reach)..origin]
    }

    fn letter(string: &[u8], depth: usize) -> Option<u8> {
        string.iter().nth_back(depth).copied()
    }

    #[inline(always)]
    fn agreeing(a: &[u8], b: &[u8], known: usize) -> usize {
        known + common_suffix(&a[..a.len() - known], &b[..b.len() - known])
    }
}

impl Direction for Rightward {
    fn context(text: &[u8], origin: usize, reach: usize) -> &[u8] {
        &text[origin..text.len().min(origin + reach)]
    }

    fn letter(string: &[u8], depth: usize) -> Option<u8> {
        string.get(depth).copied()
    }

    #[inline(always)]
    fn agreeing(a: &[u8], b: &[u8], known: usize) -> usize {
        known + common_prefix(&a[known..], &b[known..])
    }
}

/// Nodes are numbered breadth first, so the root is 0 and a node's children are consecutive.
#[derive(Debug)]
pub(super) struct Node {
    pub parent: u32,
    pub children: Range<u32>,
    /// The length of the node's label.
    pub depth: u32,
    /// How many origins have a context that starts with the label.
    pub weight: u32,
    /// One of those origins, from which to read the label.
    origin: u32,
    /// The first letter on the edge from the parent.
    letter: Option<u8>,
}

/// The root's label is what all the contexts share, which need not be empty.
#[derive(Debug)]
pub(super) struct Trie<D> {
    pub nodes: Vec<Node>,
    direction: PhantomData<D>,
}

impl<D: Direction> Trie<D> {
    /// The trie of the contexts, up to `reach` letters long, that are read from at least one
    /// origin; and the node at which each context ends.
    ///
    /// The paper spells the contexts to the ends of the pattern, and so needs two suffix trees.
    /// No string reaches further than O(ℓ), and that much can be compared directly.
    pub(super) fn new(text: &[u8], origins: &[u32], reach: usize) -> Result<(Self, Vec<u32>)> {
        let context = |item: u32| D::context(text, origins[item as usize] as usize, reach);
        let mut order = memory::collected(0..origins.len() as u32)?;
        order.sort_unstable_by(|&a, &b| {
            let same = D::agreeing(context(a), context(b), 0);
            D::letter(context(a), same).cmp(&D::letter(context(b), same))
        });
        let node_over = |items: &[u32], parent: usize, known: usize, letter| {
            let (first, last) = (items[0], items[items.len() - 1]);
            let depth = D::agreeing(context(first), context(last), known) as u32;
            let (weight, origin) = (items.len() as u32, origins[first as usize]);
            Node { parent: parent as u32, children: 0..0, depth, weight, origin, letter }
        };

        let mut nodes = memory::collected([node_over(&order, 0, 0, None)])?;
        let mut items_of = memory::collected([&order[..]])?;
        let mut ends = memory::filled(0, origins.len())?;
        let mut current = 0;
        while let Some(&(mut rest)) = items_of.get(current) {
            let (depth, first_child) = (nodes[current].depth as usize, nodes.len() as u32);
            while let Some(&first) = rest.first() {
                let letter = D::letter(context(first), depth);
                let count = rest.partition_point(|&item| D::letter(context(item), depth) == letter);
                let items;
                (items, rest) = rest.split_at(count);
                if letter.is_some() {
                    nodes.try_push(node_over(items, current, depth, letter))?;
                    items_of.try_push(items)?;
                } else {
                    items.iter().for_each(|&item| ends[item as usize] = current as u32);
                }
            }
            nodes[current].children = first_child..nodes.len() as u32;
            current += 1;
        }
        Ok((Self { nodes, direction: PhantomData }, ends))
    }

    /// The highest node whose label starts with `string`, if some context does.
    #[inline]
    pub(super) fn descend(&self, text: &[u8], string: &[u8]) -> Option<usize> {
        let (mut current, mut matched) = (0, 0);
        loop {
            let node = &self.nodes[current];
            let label = D::context(text, node.origin as usize, node.depth as usize);
            matched = D::agreeing(label, string, matched);
            if matched == string.len() {
                return Some(current);
            } else if matched < label.len() {
                return None;
            }
            let first = node.children.start as usize;
            let children = &self.nodes[first..node.children.end as usize];
            let letter = D::letter(string, matched);
            current = first + children.binary_search_by_key(&letter, |child| child.letter).ok()?;
        }
    }
}
