//! The readers and the EDS writer, through the public API.

mod alignments;
mod conversion;
mod inputs;
mod patterns;
mod regions;
mod support;
mod variants;
