//! The one error type of the crate.

use std::{collections::TryReserveError, fmt, io};

/// The result of anything that can fail here.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A pattern has no letters, or a set has no patterns.
    #[error("the pattern is empty")]
    EmptyPattern,
    /// A segment has no strings.
    #[error("a segment needs at least one string, which may be empty")]
    EmptySet,
    /// A prefix vector is too short for the pattern.
    #[error("the buffer holds {given} words, and the pattern needs {needed}")]
    ShortBuffer {
        /// The words that the pattern needs.
        needed: usize,
        /// The words that were given.
        given: usize,
    },
    /// A prefix vector names a prefix longer than the pattern.
    #[error("the prefix of length {prefix} is set, but the pattern has {length} letters")]
    PrefixPastEnd {
        /// The length of the offending prefix.
        prefix: usize,
        /// The length of the pattern.
        length: usize,
    },
    /// A pattern cannot be searched for as asked.
    #[error("{0}")]
    InvalidPattern(String),
    /// An option has a value that makes no sense, alone or with the others.
    #[error("{0}")]
    InvalidOption(String),
    /// The input is past one of the [`limits`](crate::limits).
    #[error("{0}")]
    Limit(String),
    /// An allocation sized by the input failed.
    #[error("out of memory")]
    OutOfMemory,
    /// The system could not read or write a file.
    #[error("{file}: {source}")]
    Io {
        /// The file, as the caller named it.
        file: String,
        /// What the system reported.
        source: io::Error,
    },
    /// A file's content is truncated, corrupt or at odds with another file.
    #[error("{file}{location}: {cause}")]
    BadInput {
        /// The file, as the caller named it.
        file: String,
        /// Where in the file.
        location: Location,
        /// What is wrong there.
        cause: String,
    },
}

/// A place in a file. Lines, columns and records count from 1, bytes from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    /// The file as a whole.
    File,
    /// A line of the decompressed text.
    Line(u64),
    /// A line of the decompressed text, and a column of it.
    Column(u64, u64),
    /// A record of a binary file.
    Record(u64),
    /// An offset in the file as stored.
    Byte(u64),
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File => Ok(()),
            Self::Line(line) => write!(out, ", line {line}"),
            Self::Column(line, column) => write!(out, ", line {line}, column {column}"),
            Self::Record(record) => write!(out, ", record {record}"),
            Self::Byte(offset) => write!(out, ", byte {offset}"),
        }
    }
}

impl Error {
    /// An [`Error::BadInput`].
    pub fn bad_input(file: &str, location: Location, cause: impl Into<String>) -> Self {
        Self::BadInput { file: file.to_owned(), location, cause: cause.into() }
    }

    /// An [`Error::Io`].
    pub fn io(file: &str, source: io::Error) -> Self {
        Self::Io { file: file.to_owned(), source }
    }
}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

/// A byte as a message shows it: quoted when printable, else in hexadecimal.
pub(crate) fn show_byte(byte: u8) -> String {
    if byte.is_ascii_graphic() || byte == b' ' {
        format!("'{}'", char::from(byte))
    } else {
        format!("byte 0x{byte:02X}")
    }
}

/// A field as a message shows it: escaped, and cut short if it is long.
pub(crate) fn show_field(field: &[u8]) -> String {
    const SHOWN_BYTES: usize = 50;
    match field.get(..SHOWN_BYTES).filter(|_| field.len() > SHOWN_BYTES) {
        Some(start) => format!("{}...", start.escape_ascii()),
        None => field.escape_ascii().to_string(),
    }
}
