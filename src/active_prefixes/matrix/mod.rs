//! The paper's algorithm. Short strings are looked up; the others are split by length and by
//! periodicity, and each type ends in matrix products.

mod anchor;
mod dominance;
mod heavy_paths;
mod node_selection;
mod periodicity;
mod roots;
mod run_edge_anchors;
mod run_grid;
mod selected_anchors;
mod string_types;
#[cfg(test)]
mod tests;
mod trie;

pub(super) use roots::RunsByRoot;
pub(super) use run_edge_anchors::{EdgeAnchors, EdgeCount};
pub(super) use string_types::StringType;

use super::{
    length_classes::{ByClass, LengthClass},
    occurrences,
    step::Step,
};
use crate::{Result, memory::TryGrow};

pub(super) fn extend(step: &mut Step, strings: &[&[u8]]) -> Result<()> {
    step.extend_by_empty(strings);
    step.workspace.occurrences.found.clear();
    for (class, strings) in ByClass::new(strings, step.pattern.len())?.iter() {
        if class.is_short() {
            step.workspace.counters.short_strings += strings.len() as u64;
            strings.iter().try_for_each(|string| occurrences::look_up(step, string).map(drop))?;
        } else {
            extend_class(step, class, strings)?;
        }
    }
    // All short lengths fit one word, so this takes O(m).
    occurrences::walk(step, u64::MAX).map(drop)
}

/// Extends by strings of one class that is not short.
pub(super) fn extend_class(step: &mut Step, class: LengthClass, strings: &[&[u8]]) -> Result<()> {
    let (mut aperiodic, mut partly_periodic, mut periodic) = (Vec::new(), Vec::new(), Vec::new());
    step.workspace.counters.length_classes += 1;
    for &string in strings {
        // Types 2 and 3 boil a string down to a few numbers, while it is in the cache.
        match StringType::of(string, class) {
            StringType::Aperiodic => {
                step.workspace.counters.type_1_strings += 1;
                aperiodic.try_push(string)?;
            }
            StringType::PartlyPeriodic(run) => {
                step.workspace.counters.type_2_strings += 1;
                let anchors = step.pattern.edge_anchors(class)?;
                if let Some(point) = anchors.place(step.pattern.letters(), string, run)? {
                    partly_periodic.try_push(point)?;
                }
            }
            StringType::Periodic(run) => {
                step.workspace.counters.type_3_strings += 1;
                let runs = step.pattern.runs_by_root(class)?;
                if let Some(power) = runs.place(step.pattern.letters(), string, run) {
                    periodic.try_push(power)?;
                }
            }
        }
    }
    selected_anchors::extend(step, class, &aperiodic)?;
    run_edge_anchors::extend(step, class, &mut partly_periodic)?;
    roots::extend(step, class, &mut periodic)
}
