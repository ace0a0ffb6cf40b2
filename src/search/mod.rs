//! Matchers, filters and the trace from a hit's end to its path.
