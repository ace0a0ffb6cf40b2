//! The `edsm` program.

fn main() {}
