//! An input of a check: a line of settings, a line of patterns, and files. It is text wherever
//! its files are, so that people can read and shorten it.

use edsm::pattern::{Alphabet, Pattern, PatternOptions, PatternSet};

use super::{Doubt, Verdict, number, require};

pub const NEXT_FILE: &[u8] = b"\n--8<--\n";
const MOST_PATTERNS: usize = 24;
pub const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// Any bytes make one.
pub struct Case<'a> {
    settings: String,
    pub(super) patterns: Vec<&'a [u8]>,
    pub(super) files: Vec<&'a [u8]>,
}

impl<'a> Case<'a> {
    /// Splits an input into its parts.
    pub fn new(input: &'a [u8]) -> Self {
        let mut lines = input.splitn(3, |&byte| byte == b'\n');
        let [settings, patterns, mut rest] = [(); 3].map(|()| lines.next().unwrap_or_default());
        let mut files = Vec::new();
        while let Some(end) = memchr::memmem::find(rest, NEXT_FILE) {
            files.push(&rest[..end]);
            rest = &rest[end + NEXT_FILE.len()..];
        }
        files.push(rest);
        let patterns = patterns.split(|&byte| byte == b' ').filter(|word| !word.is_empty());
        let settings = String::from_utf8_lossy(settings).into_owned();
        Self { settings, patterns: patterns.take(MOST_PATTERNS).collect(), files }
    }

    pub(super) fn has(&self, flag: &str) -> bool {
        self.settings.split(' ').any(|word| word == flag)
    }

    /// What follows `key=`.
    pub(super) fn value(&self, key: &str) -> Option<&str> {
        self.settings.split(' ').find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
    }

    /// A setting that is below `bound`, and 0 by default.
    pub(super) fn number(&self, key: &str, bound: usize) -> usize {
        self.value(key).and_then(number).unwrap_or(0) % bound
    }

    pub(super) fn file(&self, index: usize) -> &'a [u8] {
        self.files.get(index).copied().unwrap_or_default()
    }

    /// A file without its byte-order mark, unless it looks compressed.
    pub(super) fn content(&self, index: usize) -> Verdict<&'a [u8]> {
        let file = self.file(index);
        require(!super::packing::looks_packed(file), Doubt::Open)?;
        Ok(file.strip_prefix(BYTE_ORDER_MARK).unwrap_or(file))
    }

    /// A file of ASCII lines, with LF for each CRLF.
    pub(super) fn text(&self, index: usize) -> Verdict<String> {
        let text = String::from_utf8_lossy(self.content(index)?).replace("\r\n", "\n");
        let is_plain = |byte| matches!(byte, b' '..=b'~' | b'\t' | b'\n');
        require(text.bytes().all(is_plain), Doubt::Open).map(|()| text)
    }

    pub(super) fn is_dna(&self) -> bool {
        !self.has("bytes")
    }

    pub(super) fn options(&self) -> PatternOptions {
        let mut options = PatternOptions::default();
        options.alphabet = if self.is_dna() { Alphabet::Dna } else { Alphabet::Bytes };
        options.forward_only = self.has("forward") || !self.is_dna();
        options.mismatches = self.number("k", 10);
        options.exact_first = self.number("first", 50);
        options.exact_last = self.number("last", 50);
        options
    }

    pub(super) fn pattern_set(&self) -> Option<PatternSet> {
        let patterns = self.patterns.iter().map(|&letters| Pattern::unnamed(letters));
        PatternSet::new(patterns.collect(), self.options()).ok()
    }
}
