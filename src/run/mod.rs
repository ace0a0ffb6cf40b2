//! Joins the readers to the search: a file searched as it is read, or loaded for many searches.
//!
//! ```
//! use std::ops::ControlFlow;
//! use edsm::pattern::{Pattern, PatternOptions, PatternSet};
//! use edsm::{run::Source, search::Searcher};
//!
//! let mut source = Source::new("tests/data/chr20-sample.fa.gz");
//! source.vcfs.push("tests/data/chr20-sample.vcf.gz".into());
//! let set = PatternSet::new(vec![Pattern::unnamed("GGATTT")], PatternOptions::default())?;
//! let mut hits = 0;
//! source.open()?.search(&Searcher::new(set)?, |_| {
//!     hits += 1;
//!     ControlFlow::Continue(())
//! })?;
//! assert!(hits > 0);
//! # Ok::<(), edsm::Error>(())
//! ```

mod carried;
mod convert;
mod loaded;
mod source;
mod streamed;

pub use convert::Measures;
pub use loaded::LoadedText;
pub use source::{OpenText, Source};
#[cfg(test)]
pub(crate) use streamed::search_eds;

use crate::pattern::Alphabet;
use crate::search::Searcher;
use crate::{Error, Result};

fn check_alphabet(searcher: &Searcher, text: Alphabet) -> Result<()> {
    if searcher.set().options().alphabet == text {
        return Ok(());
    }
    Err(Error::InvalidOption("the patterns and the text have different alphabets".into()))
}
