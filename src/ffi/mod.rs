//! The C interface: pointers and statuses, and no logic.
//!
//! The doc comments here become `include/edsm.h`. Its conventions, which are also what every
//! `unsafe` function asks of its caller, are stated once, in `cbindgen.toml`.
#![allow(unsafe_code, non_camel_case_types)]

// The header has the modules in this order, which the blank lines keep from being sorted.
mod status;

mod feed;
mod guard;
mod matcher;
mod pointers;
mod values;

mod patterns;
mod stream;
mod text;

mod hit;
