//! The three types of strings, by how many of their windows of ℓ letters are strongly periodic.

use super::periodicity::{Run, runs};
use crate::active_prefixes::length_classes::LengthClass;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::active_prefixes) enum StringType {
    /// Type 1: no window has a period of ℓ/4 or less.
    Aperiodic,
    /// Type 2: some windows have. This is the first run.
    PartlyPeriodic(Run),
    /// Type 3: all have, so the string is one run.
    Periodic(Run),
}

impl StringType {
    /// Takes linear time. The class is not short.
    #[inline]
    pub(in crate::active_prefixes) fn of(string: &[u8], class: LengthClass) -> Self {
        match runs(string, class.window()).next() {
            None => Self::Aperiodic,
            Some(run) if run.end - run.start == string.len() => Self::Periodic(run),
            Some(run) => Self::PartlyPeriodic(run),
        }
    }
}
