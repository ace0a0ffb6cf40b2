//! Type 1: strings with no periodic window. Node Selection picks windows of the pattern as
//! anchors, so that each string holds one and together they occur O(m/ℓ · log m) times.

use std::ops::Range;

use super::{
    anchor::Anchor,
    node_selection::{self, Node},
};
use crate::{
    Result,
    active_prefixes::{length_classes::LengthClass, step::Step},
    memory::{self, TryGrow},
};

/// A window of the strings that share a start in the pattern.
#[derive(Clone, Copy, Default)]
struct Edge {
    /// The rank of one suffix that starts with the window.
    rank: u32,
    /// The number of the start.
    group: u32,
    offset: u32,
}

/// One distinct window: a node of the graph.
struct Window<'a> {
    ranks: Range<usize>,
    edges: &'a [Edge],
}

pub(super) fn extend(step: &mut Step, class: LengthClass, strings: &[&[u8]]) -> Result<()> {
    if strings.is_empty() {
        return Ok(());
    }
    let (letters, index) = (step.pattern.letters(), step.pattern.suffix_array()?);
    let mut occurring = memory::collected(strings.iter().filter_map(|&string| {
        index.find(letters, string).next().map(|rank| (index.start(rank), string))
    }))?;
    // Strings that start at one position have the same first windows, so they count as one.
    occurring.sort_unstable_by_key(|&(start, string)| (start, string.len()));
    let groups = memory::collected(occurring.chunk_by(|a, b| a.0 == b.0))?;

    // These windows of a string differ, or they would have a period below ℓ/4.
    let (window, degree) = (class.window(), class.window() / 4);
    let edges = sorted_edges(index.ranks()?, groups.iter().map(|group| group[0].0), degree)?;
    let mut windows = Vec::new();
    let mut rest = &edges[..];
    while let Some(first) = rest.first() {
        let ranks = index.sharing(letters, first.rank as usize, window)?;
        let count = rest.iter().take_while(|edge| (edge.rank as usize) < ranks.end).count();
        windows.try_push(Window { ranks, edges: &rest[..count] })?;
        rest = &rest[count..];
    }
    let nodes = windows.iter().map(|window| Node {
        weight: window.ranks.len(),
        neighbours: window.edges.iter().map(|edge| edge.group as usize),
    });
    let selected = node_selection::select(nodes, groups.len(), degree)?;

    // Any one of a string's anchors finds all of its occurrences.
    let mut served = memory::filled(false, groups.len())?;
    let mut points = Vec::new();
    for (Window { ranks, edges }, _) in windows.into_iter().zip(selected).filter(|pair| pair.1) {
        let anchor = Anchor::new(letters, index.starts(ranks), window, [degree, 3 * window])?;
        points.clear();
        for edge in edges {
            if !std::mem::replace(&mut served[edge.group as usize], true) {
                for (_, string) in groups[edge.group as usize] {
                    if let Some(point) = anchor.place(letters, string, edge.offset as usize) {
                        points.try_push(point)?;
                    }
                }
            }
        }
        step.workspace.counters.selected_anchors += 1;
        anchor.extend(step, &mut points)?;
    }
    Ok(())
}

/// The first `degree` windows after each start, by rank, so that equal ones are together.
fn sorted_edges(
    ranks: &[u32],
    starts: impl ExactSizeIterator<Item = usize>,
    degree: usize,
) -> Result<Vec<Edge>> {
    let mut edges = memory::with_capacity(starts.len() * degree)?;
    for (group, start) in (0..).zip(starts) {
        let windows = (0..).zip(&ranks[start..start + degree]);
        edges.extend(windows.map(|(offset, &rank)| Edge { rank, group, offset }));
    }
    // A radix sort, as there can be an edge for every eighth letter of the strings.
    let mut sorted = memory::filled(Edge::default(), edges.len())?;
    for shift in (0..=ranks.len().ilog2()).step_by(8) {
        let digit = |edge: &Edge| usize::from((edge.rank >> shift) as u8);
        let mut places = [0; 257];
        edges.iter().for_each(|edge| places[digit(edge) + 1] += 1);
        (1..256).for_each(|digit| places[digit] += places[digit - 1]);
        for edge in &edges {
            sorted[places[digit(edge)]] = *edge;
            places[digit(edge)] += 1;
        }
        std::mem::swap(&mut edges, &mut sorted);
    }
    Ok(edges)
}
