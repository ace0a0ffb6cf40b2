//! The readers and the EDS writer, through the public API.

mod alignments;
mod conversion;
mod haplotypes;
mod inputs;
mod patterns;
mod regions;
mod support;
mod variants;
