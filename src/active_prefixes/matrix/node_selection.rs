//! Node Selection: a light set of nodes that has a neighbour of every string.
//!
//! Choosing each node with probability p = ln(4|U|) / d works with probability 1/4. The method of
//! conditional expectations makes the same choices one by one, with no chance involved.

use crate::{Result, memory};

/// A node on the weighted side of the graph.
pub(super) struct Node<Neighbours> {
    pub weight: usize,
    /// The strings that it covers, each once, numbered from 0.
    pub neighbours: Neighbours,
}

/// Says which nodes are selected, in a graph whose `strings` strings each have `degree`
/// neighbours. Every string is covered. The selected nodes weigh at most 4p of the total, and
/// have at most 8 |U| ln(4|U|) edges.
pub(super) fn select<N: ExactSizeIterator<Item = usize> + Clone>(
    nodes: impl Iterator<Item = Node<N>> + Clone,
    strings: usize,
    degree: usize,
) -> Result<Vec<bool>> {
    let log = (4.0 * strings as f64).ln();
    let chance = (log / degree as f64).min(1.0);
    let weight_allowed = 4.0 * chance * nodes.clone().map(|node| node.weight as f64).sum::<f64>();
    let edges_allowed = 8.0 * strings as f64 * log;

    // `risk[k]` is the chance that a string stays uncovered when the current one of its k
    // undecided neighbours is passed over. A covered string has k = 0.
    let powers = std::iter::successors(Some(1.0), |power| Some(power * (1.0 - chance)));
    let risk = memory::collected([0.0].into_iter().chain(powers.take(degree)))?;
    let mut undecided = memory::filled(degree, strings)?;

    memory::collected(nodes.map(|Node { weight, neighbours }| {
        let if_passed_over: f64 = neighbours.clone().map(|string| risk[undecided[string]]).sum();
        let if_selected = weight as f64 / weight_allowed + neighbours.len() as f64 / edges_allowed;
        // A string's last neighbour has a risk of 1, so no rounding can leave it uncovered.
        let selected = if_passed_over >= if_selected.min(1.0);
        for string in neighbours {
            undecided[string] = if selected { 0 } else { undecided[string].saturating_sub(1) };
        }
        selected
    }))
}
