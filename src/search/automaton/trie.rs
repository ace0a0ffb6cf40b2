//! A compact trie of the queries, run with a list of its active places.
//!
//! Queries that share a prefix share its place, so a letter costs about the logarithm of their
//! number. A record of a state is `depth << 32 | node`, then the mismatches. Nodes are numbered
//! in preorder, so a step keeps the records sorted.

use std::ops::Range;

use super::{CHANCE_OF_A_LETTER, End, State, chance_within};
use crate::Result;
use crate::memory::{self, TryGrow};
use crate::pattern::{Alphabet, PatternSet, dna};

pub(crate) struct Trie {
    nodes: Vec<Node>,
    /// The children of each node, side by side.
    children: Vec<Child>,
    /// Queries by their lenient range, then by their letters.
    sorted: Vec<u32>,
    /// One for each lenient range: only queries that share it can share a place.
    roots: Vec<u32>,
}

struct Node {
    /// A query that passes through; its letters label the edge that leads here.
    query: u32,
    depth: u32,
    lenient: Range<u32>,
    children: Range<u32>,
    /// The queries that end here, in `sorted`.
    ending: Range<u32>,
}

#[derive(Clone, Copy)]
struct Child {
    letter: u8,
    node: u32,
}

impl Trie {
    pub(super) fn nanoseconds(set: &PatternSet) -> f64 {
        let (queries, allowed) = (set.queries().len() as f64, set.options().mismatches);
        // Deeper than this, hardly a prefix survives; with many mismatches, all the shallow do.
        let places: f64 = (0..set.longest().min(2 * allowed + 32).min(256))
            .map(|depth| {
                let prefixes = queries.min(4f64.powi(depth as i32));
                prefixes * chance_within(allowed, depth, CHANCE_OF_A_LETTER)
            })
            .sum();
        16.0 * places
    }

    pub(super) fn new(set: &PatternSet) -> Result<Self> {
        let sorted = sort(set)?;
        let mut trie = Self { nodes: Vec::new(), children: Vec::new(), sorted, roots: Vec::new() };
        let mut first = 0;
        while let Some(&query) = trie.sorted.get(first) {
            let shared = lenient(set, query);
            let count = trie.sorted[first..].partition_point(|&q| lenient(set, q) == shared);
            trie.roots.try_push(trie.nodes.len() as u32)?;
            trie.grow(set, first..first + count)?;
            first += count;
        }
        Ok(trie)
    }

    /// Adds the tree of a range of `sorted`. The stack is explicit, as trees can be deep.
    fn grow(&mut self, set: &PatternSet, all: Range<usize>) -> Result<()> {
        let mut stack = vec![(all, 0, None::<usize>)];
        while let Some((range, known, slot)) = stack.pop() {
            let queries = &self.sorted[range.clone()];
            let (low, high) = (set.letters(queries[0]), set.letters(queries[queries.len() - 1]));
            let shared = || low[known..].iter().zip(&high[known..]).take_while(|(a, b)| a == b);
            let depth = if queries.len() == 1 { low.len() } else { known + shared().count() };
            let ending = queries.iter().take_while(|&&q| set.letters(q).len() == depth).count();
            if let Some(slot) = slot {
                self.children[slot].node = self.nodes.len() as u32;
            }
            let (first_child, first_pushed) = (self.children.len(), stack.len());
            let mut rest = range.start + ending..range.end;
            while !rest.is_empty() {
                let letter = set.letters(self.sorted[rest.start])[depth];
                let same = |&query: &u32| set.letters(query)[depth] == letter;
                let end = rest.start + self.sorted[rest.clone()].partition_point(same);
                stack.try_push((rest.start..end, depth + 1, Some(self.children.len())))?;
                self.children.try_push(Child { letter, node: 0 })?;
                rest.start = end;
            }
            stack[first_pushed..].reverse();
            self.nodes.try_push(Node {
                query: queries[0],
                depth: depth as u32,
                lenient: lenient(set, queries[0]),
                children: first_child as u32..self.children.len() as u32,
                ending: range.start as u32..(range.start + ending) as u32,
            })?;
        }
        Ok(())
    }

    pub(super) fn advance(
        &self,
        set: &PatternSet,
        [state, spare]: [&mut State; 2],
        letters: &[u8],
        start: bool,
        position: usize,
        ends: &mut Vec<End>,
    ) -> Result<()> {
        let roots = if start { &self.roots[..] } else { &[] };
        for (position, &letter) in (position + 1..).zip(letters) {
            if !start && state.is_empty() {
                break;
            }
            spare.clear();
            let mut step = Step { trie: self, set, position, next: spare, ends };
            match set.options().alphabet {
                Alphabet::Dna => {
                    let offered = dna::text_bases(letter);
                    step.take(roots, state, |wanted| dna::bases(wanted) & offered != 0)
                }
                Alphabet::Bytes => step.take(roots, state, |wanted| wanted == letter),
            }?;
            std::mem::swap(state, spare);
        }
        Ok(())
    }
}

/// The reading of one letter.
struct Step<'a> {
    trie: &'a Trie,
    set: &'a PatternSet,
    position: usize,
    next: &'a mut State,
    ends: &'a mut Vec<End>,
}

impl Step<'_> {
    #[inline(always)]
    fn take(&mut self, roots: &[u32], state: &State, matches: impl Fn(u8) -> bool) -> Result<()> {
        for &root in roots {
            self.leave(root, 0, 0, &matches)?;
        }
        for &[place, mismatches] in state.as_chunks().0 {
            self.leave(place as u32, (place >> 32) as u32, mismatches as u32, &matches)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn leave(
        &mut self,
        at: u32,
        depth: u32,
        spent: u32,
        matches: impl Fn(u8) -> bool,
    ) -> Result<()> {
        let node = &self.trie.nodes[at as usize];
        let may_differ =
            (spent as usize) < self.set.options().mismatches && node.lenient.contains(&depth);
        let along_edge;
        let children = if depth < node.depth {
            along_edge = [Child { letter: self.set.letters(node.query)[depth as usize], node: at }];
            &along_edge
        } else {
            &self.trie.children[node.children.start as usize..node.children.end as usize]
        };
        for child in children {
            let differs = !matches(child.letter);
            if may_differ || !differs {
                self.enter(child.node, depth + 1, spent + u32::from(differs))?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn enter(&mut self, at: u32, depth: u32, mismatches: u32) -> Result<()> {
        let node = &self.trie.nodes[at as usize];
        if !node.ending.is_empty() && depth == node.depth {
            for index in node.ending.clone() {
                let query = self.trie.sorted[index as usize];
                self.ends.try_push(End { position: self.position, query, mismatches })?;
            }
        }
        self.next.try_extend(&[u64::from(depth) << 32 | u64::from(at), mismatches.into()])
    }
}

/// The depths at which a query may mismatch, in a form that as many queries as possible share.
fn lenient(set: &PatternSet, query: u32) -> Range<u32> {
    if set.options().mismatches == 0 {
        return 0..0;
    }
    let Range { start, end } = set.lenient(query);
    start as u32..if end == set.letters(query).len() { u32::MAX } else { end as u32 }
}

fn sort(set: &PatternSet) -> Result<Vec<u32>> {
    // The first letters ride along, so that few comparisons follow a pointer.
    let mut keyed = memory::collected(set.queries().map(|query| {
        let (letters, mut head) = (set.letters(query), [0; 16]);
        let known = letters.len().min(head.len());
        head[..known].copy_from_slice(&letters[..known]);
        let Range { start, end } = lenient(set, query);
        (u64::from(start) << 32 | u64::from(end), u128::from_be_bytes(head), query)
    }))?;
    keyed.sort_unstable_by(|a, b| {
        (a.0, a.1).cmp(&(b.0, b.1)).then_with(|| set.letters(a.2).cmp(set.letters(b.2)))
    });
    memory::collected(keyed.iter().map(|&(_, _, query)| query))
}
