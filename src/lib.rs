//! Finds every occurrence of a sequence in a pangenome, with no index.

mod active_prefixes;
mod error;
mod ffi;
pub mod formats;
pub mod limits;
mod memory;
mod parallel;
pub mod pattern;
pub mod run;
pub mod search;
mod simd;
pub mod text;

pub use active_prefixes::{Counters, Engine};
pub use error::{Error, Location, Result};
pub use simd::VectorLevel;
