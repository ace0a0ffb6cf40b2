//! Statuses, their messages, and the version.

use std::ffi::{CStr, c_char};

use super::guard;
use crate::Error;

/// What a call came to. Each error keeps its number, and later versions may add more.
pub type edsm_status = i32;

/// The call succeeded.
pub const EDSM_OK: edsm_status = 0;
/// A pointer is NULL where that is not allowed.
pub const EDSM_ERROR_NULL_POINTER: edsm_status = 1;
/// A pattern has no letters.
pub const EDSM_ERROR_EMPTY_PATTERN: edsm_status = 2;
/// A set has no strings.
pub const EDSM_ERROR_EMPTY_SET: edsm_status = 3;
/// A buffer has fewer words than the pattern needs.
pub const EDSM_ERROR_SHORT_BUFFER: edsm_status = 4;
/// A prefix vector has a bit set past the pattern's length.
pub const EDSM_ERROR_PREFIX_PAST_END: edsm_status = 5;
/// The engine is none of the `EDSM_ENGINE_` values.
pub const EDSM_ERROR_UNKNOWN_ENGINE: edsm_status = 6;
/// An argument or an option makes no sense, alone or with the others.
pub const EDSM_ERROR_INVALID_ARGUMENT: edsm_status = 7;
/// A pattern cannot be searched for as asked.
pub const EDSM_ERROR_INVALID_PATTERN: edsm_status = 8;
/// The input is past one of the library's stated limits.
pub const EDSM_ERROR_LIMIT: edsm_status = 9;
/// There is not enough memory.
pub const EDSM_ERROR_OUT_OF_MEMORY: edsm_status = 10;
/// The system could not read a file.
pub const EDSM_ERROR_IO: edsm_status = 11;
/// A file is truncated, corrupt, malformed or at odds with another.
pub const EDSM_ERROR_BAD_INPUT: edsm_status = 12;
/// The library has a bug. The handle can still be freed.
pub const EDSM_ERROR_INTERNAL: edsm_status = 13;

pub(super) fn status_of(error: &Error) -> edsm_status {
    match error {
        Error::EmptyPattern => EDSM_ERROR_EMPTY_PATTERN,
        Error::EmptySet => EDSM_ERROR_EMPTY_SET,
        Error::ShortBuffer { .. } => EDSM_ERROR_SHORT_BUFFER,
        Error::PrefixPastEnd { .. } => EDSM_ERROR_PREFIX_PAST_END,
        Error::InvalidPattern(_) => EDSM_ERROR_INVALID_PATTERN,
        Error::InvalidOption(_) => EDSM_ERROR_INVALID_ARGUMENT,
        Error::Limit(_) => EDSM_ERROR_LIMIT,
        Error::OutOfMemory => EDSM_ERROR_OUT_OF_MEMORY,
        Error::Io { .. } => EDSM_ERROR_IO,
        Error::BadInput { .. } => EDSM_ERROR_BAD_INPUT,
    }
}

/// A static description of any status, never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn edsm_status_message(status: edsm_status) -> *const c_char {
    let message: &CStr = match status {
        EDSM_OK => c"success",
        EDSM_ERROR_NULL_POINTER => c"a required pointer is NULL",
        EDSM_ERROR_EMPTY_PATTERN => c"the pattern is empty",
        EDSM_ERROR_EMPTY_SET => c"the set has no strings",
        EDSM_ERROR_SHORT_BUFFER => c"the buffer is too short for the pattern",
        EDSM_ERROR_PREFIX_PAST_END => c"a prefix is longer than the pattern",
        EDSM_ERROR_UNKNOWN_ENGINE => c"unknown engine",
        EDSM_ERROR_INVALID_ARGUMENT => c"invalid argument",
        EDSM_ERROR_INVALID_PATTERN => c"invalid pattern",
        EDSM_ERROR_LIMIT => c"the input is past a limit",
        EDSM_ERROR_OUT_OF_MEMORY => c"out of memory",
        EDSM_ERROR_IO => c"a file could not be read",
        EDSM_ERROR_BAD_INPUT => c"a file has bad content",
        EDSM_ERROR_INTERNAL => c"internal error",
        _ => c"unknown status",
    };
    message.as_ptr()
}

/// The detail of the calling thread's last failure, or "" before the first. It lasts until that
/// thread fails again or ends.
#[unsafe(no_mangle)]
pub extern "C" fn edsm_last_error() -> *const c_char {
    guard::last_error()
}

/// The library's version, as a static "MAJOR.MINOR.PATCH".
#[unsafe(no_mangle)]
pub extern "C" fn edsm_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
