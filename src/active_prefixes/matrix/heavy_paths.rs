//! The heavy path decomposition of a trie. From any node, the way to the root meets
//! logarithmically many paths.

use super::trie::Node;
use crate::{Result, memory};

/// A path is named by its highest node, the head.
#[derive(Debug)]
pub(super) struct HeavyPaths {
    heads: Vec<u32>,
}

impl HeavyPaths {
    pub(super) fn new(nodes: &[Node]) -> Result<Self> {
        let mut heads = memory::collected(0..nodes.len() as u32)?;
        for (parent, node) in nodes.iter().enumerate() {
            let children = node.children.clone().map(|child| child as usize);
            if let Some(heavy) = children.max_by_key(|&child| nodes[child].weight) {
                heads[heavy] = heads[parent];
            }
        }
        Ok(Self { heads })
    }

    pub(super) fn path_of(&self, node: usize) -> u32 {
        self.heads[node]
    }

    /// Each path between `node` and the root, with the depth at which the way to `node` leaves it.
    pub(super) fn above(&self, nodes: &[Node], node: u32) -> impl Iterator<Item = (u32, u32)> {
        let exits = std::iter::successors(Some(node as usize), |&exit| {
            let head = self.heads[exit] as usize;
            (head != 0).then(|| nodes[head].parent as usize)
        });
        exits.map(|exit| (self.heads[exit], nodes[exit].depth))
    }
}
