//! The reference: a text as one node per letter, searched by trying every walk.

use std::collections::BTreeMap;

use crate::pattern::{PatternSet, Strand};
use crate::text::{Edit, EditedSequence, Graph, Step};

#[derive(Default)]
pub struct Letters {
    pub letters: Vec<u8>,
    /// What a row calls the start and the end of each letter.
    places: Vec<(usize, usize)>,
    /// The edits that it takes to begin on each letter.
    opening: Vec<usize>,
    /// What can follow each letter, and the edits that it takes to get there.
    pub next: Vec<Vec<(usize, usize)>>,
}

/// `(end, start, pattern, strand)` to `(mismatches, edits)`.
pub type Rows = BTreeMap<(usize, usize, usize, Strand), (u32, usize)>;

impl Letters {
    /// Adds a chain, and returns its first letter.
    fn chain(
        &mut self,
        letters: &[u8],
        edits: usize,
        place: impl Fn(usize) -> (usize, usize),
    ) -> usize {
        let first = self.letters.len();
        for (index, &letter) in letters.iter().enumerate() {
            self.letters.push(letter);
            self.places.push(place(index));
            self.opening.push(edits);
            self.next.push(if index + 1 < letters.len() {
                vec![(first + index + 1, 0)]
            } else {
                vec![]
            });
        }
        first
    }

    pub fn of_sequence(text: &EditedSequence) -> Self {
        let mut all = Self::default();
        all.chain(&text.backbone, 0, |index| (index, index + 1));
        let chain = |edit: &Edit| all.chain(text.alt(edit), 1, |_| (edit.start, edit.end()));
        let firsts: Vec<usize> = text.edits.iter().map(chain).collect();
        // From each point, right to left: the letters that can be read next, by the fewest edits.
        let length = text.backbone.len();
        let mut onward = vec![[BTreeMap::new(), BTreeMap::new()]; length + 1];
        for point in (0..=length).rev() {
            let here = text.first_edit_from(point)..text.first_edit_from(point + 1);
            for may_insert in [0, 1] {
                let mut options: Vec<(usize, usize)> =
                    (point < length).then_some((point, 0)).into_iter().collect();
                for (edit, &first) in text.edits[here.clone()].iter().zip(&firsts[here.clone()]) {
                    if edit.alt_length == 0 {
                        options.extend(
                            onward[edit.end()][1].iter().map(|(&to, &edits)| (to, edits + 1)),
                        );
                    } else if edit.span > 0 || may_insert == 1 {
                        options.push((first, 1));
                    }
                }
                options.sort_by_key(|&(_, edits)| std::cmp::Reverse(edits));
                onward[point][may_insert].extend(options);
            }
        }
        let listed = |point: usize, may_insert: bool| {
            onward[point][usize::from(may_insert)].clone().into_iter().collect()
        };
        (0..length).for_each(|position| all.next[position] = listed(position + 1, true));
        for (edit, first) in text.edits.iter().zip(firsts).filter(|(edit, _)| edit.alt_length > 0) {
            all.next[first + edit.alt_length as usize - 1] = listed(edit.end(), edit.span > 0);
        }
        all
    }

    /// A letter's place is its number, as [`Graph::first_position`] counts.
    pub fn of_graph(graph: &Graph) -> Self {
        let mut all = Self::default();
        for step in (0..graph.step_count()).map(Step::from_index) {
            let letters: Vec<u8> =
                (0..graph.length(step)).map(|at| graph.letter(step, at)).collect();
            let first = all.letters.len();
            all.chain(&letters, 0, |index| (first + index, first + index));
            let successors = graph.successors(step).iter();
            all.next[first + letters.len() - 1] =
                successors.map(|&to| (graph.first_position(to), 1)).collect();
        }
        all
    }

    pub fn search(&self, set: &PatternSet) -> Rows {
        let options = set.options();
        let mut rows = Rows::new();
        let (mut walks, mut longer) = (Vec::new(), Vec::new());
        for query in set.queries() {
            let (wanted, (pattern, strand)) = (set.letters(query), set.pattern_and_strand(query));
            let must_match = |index: usize| {
                let from_first =
                    if strand == Strand::Forward { index } else { wanted.len() - 1 - index };
                from_first < options.exact_first || wanted.len() - from_first <= options.exact_last
            };
            for first in 0..self.letters.len() {
                walks.clear();
                walks.push((first, 0, self.opening[first]));
                for (index, &wanted) in wanted.iter().enumerate() {
                    if index > 0 {
                        for (at, mismatches, edits) in walks.drain(..) {
                            longer.extend(
                                self.next[at]
                                    .iter()
                                    .map(|&(to, more)| (to, mismatches, edits + more)),
                            );
                        }
                        std::mem::swap(&mut walks, &mut longer);
                        walks.sort();
                        walks.dedup_by_key(|walk| walk.0);
                    }
                    walks.retain_mut(|(at, mismatches, _)| {
                        options.alphabet.matches(wanted, self.letters[*at]) || {
                            *mismatches += 1;
                            *mismatches as usize <= options.mismatches && !must_match(index)
                        }
                    });
                    if walks.is_empty() {
                        break;
                    }
                }
                for &(last, mismatches, edits) in &walks {
                    let key = (self.places[last].1, self.places[first].0, pattern, strand);
                    let best = rows.entry(key).or_insert((mismatches, edits));
                    *best = (mismatches, edits).min(*best);
                }
            }
        }
        rows
    }
}
