//! The syntax of a sources file: the number of sources on a line, and then for each set of the
//! text the sources of each string but the last, as `{{0,2}{3}}`, or `{0,2}` for one list.

use crate::error::show_byte;

/// Takes the bytes of the sets one at a time, so that a file is never held.
#[derive(Default)]
pub(super) struct Lists {
    depth: u8,
    /// Whether the current set has braces of its own around each list.
    is_nested: bool,
    /// The last byte that was no blank.
    last: u8,
    number: Option<usize>,
    /// The lists of the current set that are complete.
    lists: usize,
}

/// What a byte completes.
#[derive(Default)]
pub(super) struct Step {
    pub(super) opens_set: bool,
    /// A source and the index of its list.
    pub(super) source: Option<(usize, usize)>,
    /// A set of this many lists.
    pub(super) set: Option<usize>,
}

impl Lists {
    pub(super) fn is_within_set(&self) -> bool {
        self.depth > 0
    }

    #[inline(always)]
    pub(super) fn push(&mut self, byte: u8) -> Result<Step, String> {
        let in_list = self.depth == 1 + u8::from(self.is_nested);
        let mut step = Step::default();
        match (byte, self.last) {
            (b'\n' | b'\r', _) => return Ok(step),
            (b' ' | b'\t', b'0'..=b'9') => {}
            (b' ' | b'\t', _) => return Ok(step),
            (b'0'..=b'9', b'{' | b',' | b'0'..=b'9') if in_list => {
                let tens = self.number.unwrap_or(0).saturating_mul(10);
                self.number = Some(tens.saturating_add((byte - b'0').into()));
            }
            (b',', _) if self.number.is_some() => {
                step.source = self.number.take().map(|source| (source, self.lists));
            }
            (b'{', _) if self.depth == 0 => {
                (self.depth, self.is_nested, self.lists, step.opens_set) = (1, false, 0, true);
            }
            (b'{', b'{' | b'}') if self.depth == 1 => (self.depth, self.is_nested) = (2, true),
            (b'}', last) if self.depth > 0 && last != b',' => {
                step.source = self.number.take().map(|source| (source, self.lists));
                self.lists += usize::from(in_list);
                self.depth -= 1;
                step.set = (self.depth == 0).then_some(self.lists);
            }
            _ => return Err(unexpected(byte)),
        }
        self.last = byte;
        Ok(step)
    }
}

#[cold]
fn unexpected(byte: u8) -> String {
    format!("unexpected {}: a set's sources look like {{{{0,2}}{{3}}}}", show_byte(byte))
}

/// The length of the set that starts `bytes`, if it is whole.
pub(super) fn set_length(bytes: &[u8]) -> Option<usize> {
    let mut depth = 0;
    let last = memchr::memchr2_iter(b'{', b'}', bytes).find(|&at| {
        depth += if bytes[at] == b'{' { 1 } else { -1 };
        depth <= 0
    });
    last.map(|last| last + 1)
}
