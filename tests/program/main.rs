//! The `edsm` program, run as its users run it.

mod docs;
mod failures;
mod rows;
mod support;
