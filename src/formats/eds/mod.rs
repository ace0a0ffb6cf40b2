//! Elastic-degenerate texts such as `AC{G,T,}TA`.

mod fault;
mod parse;
mod reader;
#[cfg(test)]
mod tests;
mod written;

pub use reader::EdsReader;
pub(super) use written::Written;
