//! What the library answers, compared with what plain, slow code answers.
//!
//! Each public module is a target. Its `generate` makes a sound input, and its `check` takes any
//! input, panics at a fault, and says whether it had something to compare, such as hits.

pub mod alignments;
pub mod bcf;
pub mod c_calls;
pub mod compression;
pub mod eds;
pub mod gfa;
pub mod indexes;
pub mod lists;
pub mod vcf;

mod allocator;
mod case;
mod compare;
mod fasta;
mod genotypes;
mod packing;
mod plain;
mod random;
mod records;
mod variation;

pub use case::Case;

/// Why a reference has no answer.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Doubt {
    /// The library must refuse the input.
    Malformed,
    /// The manual leaves it open, so the library only has to agree with itself.
    Open,
}

type Verdict<T> = Result<T, Doubt>;

fn require(condition: bool, otherwise: Doubt) -> Verdict<()> {
    condition.then_some(()).ok_or(otherwise)
}

fn all_differ<T: Ord>(items: impl IntoIterator<Item = T>) -> bool {
    let mut seen = std::collections::BTreeSet::new();
    items.into_iter().all(|item| seen.insert(item))
}

/// A number of nothing but digits.
fn number(text: &str) -> Option<usize> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}
