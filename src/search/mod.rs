//! Matchers, filters and the trace from a hit's end to its path.

mod matcher;

pub use matcher::{Matcher, PrefixSlice, PrefixVec};
