//! The slow look at a malformed piece of EDS, which says where and why.

use super::parse::is_ignored;
use crate::pattern::{Alphabet, dna};

/// The offset and cause of the first fault.
pub(super) fn first_fault(
    bytes: &[u8],
    alphabet: Alphabet,
    ends_file: bool,
) -> Option<(usize, String)> {
    let kept = |range: std::ops::Range<usize>| range.filter(|&at| !is_ignored(alphabet, bytes[at]));
    let (mut open, mut previous) = (None, 0);
    for at in kept(0..bytes.len()) {
        let byte = bytes[at];
        let is_lone_e = || {
            let next = kept(at + 1..bytes.len()).next().map_or(b'}', |next| bytes[next]);
            byte.eq_ignore_ascii_case(&b'E') && b"{,".contains(&previous) && b",}".contains(&next)
        };
        match (byte, open) {
            (b'{', None) => open = Some(at),
            (b'{', Some(_)) => break,
            (b'}', Some(_)) => open = None,
            (b',', Some(_)) => {}
            (b'}', None) => return Some((at, "this '}' closes no '{'".into())),
            (b',', None) => return Some((at, "this comma is outside braces".into())),
            _ if alphabet == Alphabet::Bytes || dna::bases(byte) != 0 || is_lone_e() => {}
            _ => return Some((at, dna::foreign_letter_cause(byte))),
        }
        previous = byte;
    }
    let open = open?;
    let cause = match ends_file && !bytes[open + 1..].contains(&b'{') {
        true => "this '{' is not closed before the file ends",
        false => "this '{' is not closed before the next '{', and braces do not nest",
    };
    Some((open, cause.into()))
}
