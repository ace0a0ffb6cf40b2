//! One instance of the AP problem, while the engines work on it.

use super::{
    Counters, PrefixSet, PreparedPattern, cost_model::Tuning, occurrences, products::PackedScratch,
};
use crate::VectorLevel;

/// The instance but for its strings. Each engine adds to `extended` what the strings that it is
/// given make of `active`.
pub(super) struct Step<'a> {
    pub pattern: &'a PreparedPattern,
    pub active: &'a PrefixSet,
    pub extended: &'a mut PrefixSet,
    pub workspace: &'a mut Workspace,
}

/// What a stream keeps from one step to the next.
#[derive(Debug, Default)]
pub(super) struct Workspace {
    pub level: VectorLevel,
    pub tuning: Tuning,
    pub counters: Counters,
    /// The nanoseconds that a suffix array would have saved so far.
    pub spent_without_index: f64,
    pub occurrences: occurrences::Scratch,
    pub packed: PackedScratch,
}

impl Step<'_> {
    /// Keeps the active prefixes if one of the strings is empty.
    pub(super) fn extend_by_empty(&mut self, strings: &[&[u8]]) {
        if strings.iter().any(|string| string.is_empty()) {
            self.extended.union_with(self.active);
        }
    }
}
