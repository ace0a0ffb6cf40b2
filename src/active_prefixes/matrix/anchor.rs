//! The paper's D(H): all the occurrences of strings that hold one anchor H.
//!
//! A string occurs around an occurrence of the anchor, a *site*, when the site's contexts start
//! with what the string has on either side. On a pair of heavy paths of the two tries, that is a
//! red point (a site) dominating a blue one (a string).

use std::ops::Range;

use super::{
    dominance::{self, Point},
    heavy_paths::HeavyPaths,
    trie::{Leftward, Rightward, Trie},
};
use crate::{
    Result,
    active_prefixes::{products, step::Step},
    memory::{self, TryGrow},
};

#[derive(Debug)]
pub(super) struct Anchor {
    length: usize,
    /// Where the anchor starts in the pattern. Sites with the same contexts are together.
    sites: Vec<u32>,
    /// The nodes in the left and the right trie at which a range of sites ends.
    contexts: Vec<([u32; 2], Range<u32>)>,
    left: Trie<Leftward>,
    right: Trie<Rightward>,
    paths: [HeavyPaths; 2],
}

/// A string: the heavy paths on which its two sides end, and their lengths.
#[derive(Clone, Copy)]
pub(super) struct Blue {
    paths: [u32; 2],
    lengths: [u32; 2],
}

/// A range of sites: two heavy paths above them, and how far they follow each.
struct Red {
    paths: [u32; 2],
    depths: [u32; 2],
    sites: Range<u32>,
}

impl Point for Blue {
    fn at(&self) -> [u32; 2] {
        self.lengths
    }
}

impl Point for Red {
    fn at(&self) -> [u32; 2] {
        self.depths
    }
}

impl Anchor {
    /// An anchor of `length` letters with at least one site, for strings that have at most
    /// `reach` letters to its left and to its right.
    pub(super) fn new(
        letters: &[u8],
        sites: impl Iterator<Item = u32>,
        length: usize,
        reach: [usize; 2],
    ) -> Result<Self> {
        let mut sites = memory::collected(sites)?;
        let site_ends = memory::collected(sites.iter().map(|site| site + length as u32))?;
        let (left, left_nodes) = Trie::new(letters, &sites, reach[0])?;
        let (right, right_nodes) = Trie::new(letters, &site_ends, reach[1])?;

        let nodes = left_nodes.into_iter().zip(right_nodes).map(<[u32; 2]>::from);
        let mut by_context = memory::collected(nodes.zip(sites.drain(..)))?;
        by_context.sort_unstable();
        let mut contexts = Vec::new();
        for same in by_context.chunk_by(|a, b| a.0 == b.0) {
            let first = sites.len() as u32;
            sites.extend(same.iter().map(|&(_, site)| site));
            contexts.try_push((same[0].0, first..sites.len() as u32))?;
        }
        let paths = [HeavyPaths::new(&left.nodes)?, HeavyPaths::new(&right.nodes)?];
        Ok(Self { length, sites, contexts, left, right, paths })
    }

    /// The point of a string that has the anchor at `offset`; `None` when no site has one of its
    /// sides.
    #[inline]
    pub(super) fn place(&self, letters: &[u8], string: &[u8], offset: usize) -> Option<Blue> {
        let (left, right) = (&string[..offset], &string[offset + self.length..]);
        let paths = [
            self.paths[0].path_of(self.left.descend(letters, left)?),
            self.paths[1].path_of(self.right.descend(letters, right)?),
        ];
        Some(Blue { paths, lengths: [left.len() as u32, right.len() as u32] })
    }

    /// Extends by the strings with these points.
    pub(super) fn extend(&self, step: &mut Step, blues: &mut [Blue]) -> Result<()> {
        blues.sort_unstable_by_key(|blue| blue.paths);
        let mut lists = memory::collected(blues.chunk_by_mut(|a, b| a.paths == b.paths))?;
        let list_on = |lists: &[&mut [Blue]], paths| {
            lists.binary_search_by_key(&paths, |list| list[0].paths).ok()
        };
        let mut reds = Vec::new();
        for ([left, right], sites) in &self.contexts {
            for (left_path, left_depth) in self.paths[0].above(&self.left.nodes, *left) {
                for (right_path, right_depth) in self.paths[1].above(&self.right.nodes, *right) {
                    let (paths, depths) = ([left_path, right_path], [left_depth, right_depth]);
                    if list_on(&lists, paths).is_some() {
                        reds.try_push(Red { paths, depths, sites: sites.clone() })?;
                    }
                }
            }
        }
        reds.sort_unstable_by_key(|red| red.paths);

        let (mut sites, mut ones) = (Vec::new(), Vec::new());
        for reds in reds.chunk_by_mut(|a, b| a.paths == b.paths) {
            let Some(list) = list_on(&lists, reds[0].paths) else { continue };
            let splits = dominance::for_each_block(reds, lists[list], &mut |reds, blues| {
                sites.clear();
                for Red { sites: range, .. } in reds {
                    sites.try_extend(&self.sites[range.start as usize..range.end as usize])?;
                }
                ones.clear();
                ones.try_reserve(blues.len())?;
                ones.extend(blues.iter().map(|&Blue { lengths: [left, right], .. }| {
                    products::One { before: left, after: self.length as u32 + right }
                }));
                products::extend_sites(step, &sites, &mut ones)
            })?;
            step.workspace.counters.heavy_path_pairs += 1;
            step.workspace.counters.dominance_splits += splits;
        }
        Ok(())
    }
}
