//! A stretch of one contig.

/// The hits of one contig whose `end` lies in `from..=to`, counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    /// The contig.
    pub name: String,
    /// The first position.
    pub from: usize,
    /// The last position.
    pub to: usize,
}
