//! The fields of one line.

use crate::error::show_field;
use crate::{Error, Location, Result};

/// The fields of a line that are still to be read.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) file: &'a str,
    pub(super) number: u64,
    pub(super) rest: Option<&'a [u8]>,
}

impl<'a> Line<'a> {
    #[inline(always)]
    pub(super) fn optional(&mut self) -> Option<&'a [u8]> {
        let rest = self.rest.take()?;
        // Most fields are too short for memchr to pay.
        let near = rest.iter().take(16).position(|&byte| byte == b'\t');
        let tab = near.or_else(|| memchr::memchr(b'\t', rest));
        self.rest = tab.map(|tab| &rest[tab + 1..]);
        Some(&rest[..tab.unwrap_or(rest.len())])
    }

    #[inline(always)]
    pub(super) fn field(&mut self, what: &str) -> Result<&'a [u8]> {
        let field = self.optional().filter(|field| !field.is_empty());
        field.ok_or_else(|| self.missing(what))
    }

    #[cold]
    fn missing(&self, what: &str) -> Error {
        self.fault(format!("{what} is missing"))
    }

    pub(super) fn fault(&self, cause: impl Into<String>) -> Error {
        Error::bad_input(self.file, Location::Line(self.number), cause)
    }

    /// Accepts no overlap, and an unstated one.
    #[inline]
    pub(super) fn check_blunt(&self, overlap: &[u8]) -> Result<()> {
        let is_zero = |byte: &u8| b"0MIDNSHPX=".contains(byte);
        if matches!(overlap, b"0M" | b"*")
            || (overlap.starts_with(b"0") && overlap.iter().all(is_zero))
        {
            return Ok(());
        }
        Err(self.fault(format!(
            "the overlap '{}' is not supported: links must be blunt (0M or *), so remove the overlaps first",
            show_field(overlap)
        )))
    }
}
