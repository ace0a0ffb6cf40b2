//! The text of rows, on its way out.

use std::io::{self, Write};

/// Appends the parts of rows. If memory runs out, that is an error when it is next drained.
#[derive(Debug, Default)]
pub(super) struct Buffer {
    bytes: Vec<u8>,
    has_failed: bool,
}

impl Buffer {
    /// Writes the text out, if there are more than `bytes` of it.
    #[inline]
    pub(super) fn drain_past(&mut self, bytes: usize, out: &mut impl Write) -> io::Result<()> {
        if self.has_failed {
            return Err(io::ErrorKind::OutOfMemory.into());
        } else if self.bytes.len() > bytes {
            out.write_all(&self.bytes)?;
            self.bytes.clear();
        }
        Ok(())
    }

    /// Notes that memory ran out for some part of a row.
    #[cold]
    pub(super) fn fail(&mut self) {
        self.has_failed = true;
    }

    /// Text of ours, which cannot break a row.
    #[inline]
    pub(super) fn put(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        let text = text.as_ref();
        let has_room = self.bytes.capacity() - self.bytes.len() >= text.len();
        if has_room || (!self.has_failed && self.bytes.try_reserve(text.len()).is_ok()) {
            self.bytes.extend_from_slice(text);
        } else {
            self.fail();
        }
        self
    }

    /// Text of the user's: tabs and line breaks become `\t`, `\n` and `\r`.
    #[inline]
    pub(super) fn name(&mut self, name: impl AsRef<[u8]>) -> &mut Self {
        let name = name.as_ref();
        if name.iter().fold(u8::MAX, |lowest, &byte| lowest.min(byte)) > b'\r' {
            return self.put(name);
        }
        name.iter().fold(self, |out, &byte| match byte {
            b'\t' => out.put("\\t"),
            b'\n' => out.put("\\n"),
            b'\r' => out.put("\\r"),
            _ => out.put([byte]),
        })
    }

    /// A name within a list. The bytes that would split it become `%2C` and the like, as in VCF.
    #[inline]
    pub(super) fn item<const N: usize>(
        &mut self,
        name: impl AsRef<[u8]>,
        separators: &[u8; N],
    ) -> &mut Self {
        let name = name.as_ref();
        if name.iter().all(|byte| *byte > b'\r' && !separators.contains(byte)) {
            return self.put(name);
        }
        name.iter().fold(self, |out, byte| match separators.contains(byte) {
            true => out.put(format!("%{byte:02X}")),
            false => out.name([*byte]),
        })
    }

    #[inline]
    pub(super) fn number(&mut self, number: usize) -> &mut Self {
        self.put(itoa::Buffer::new().format(number))
    }

    #[inline]
    pub(super) fn tab(&mut self) -> &mut Self {
        self.put("\t")
    }

    pub(super) fn append(&mut self, other: &Self) {
        self.put(&other.bytes).has_failed |= other.has_failed;
    }

    /// Takes back the last byte.
    pub(super) fn pop(&mut self) {
        self.bytes.pop();
    }

    /// Takes back the blanks at the end.
    pub(super) fn trim(&mut self) -> &Self {
        self.bytes.truncate(self.bytes.trim_ascii_end().len());
        self
    }
}
