//! Elastic-degenerate texts such as `AC{G,T,}TA`.

mod fault;
mod parse;
mod reader;
#[cfg(test)]
mod tests;

pub use reader::EdsReader;
