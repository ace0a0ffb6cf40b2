//! A pattern set, matched on-line.

use std::{ffi::c_char, ptr};

use super::guard::guard;
use super::patterns::edsm_patterns;
use super::pointers::{self, Strings, exclusive, invalid, offer, output, shared};
use super::status::edsm_status;
use super::values;
use crate::search::SetMatcher;

/// The active prefixes of a pattern set in a text that arrives a segment at a time.
pub struct edsm_stream(SetMatcher);

/// A pattern that has its last letter in a segment.
#[repr(C)]
pub struct edsm_match {
    /// The pattern's index in its set.
    pub pattern: usize,
    /// One of the `EDSM_STRAND_` values.
    pub strand: i32,
    /// The fewest mismatches with which it ends here.
    pub mismatches: u32,
}

/// Makes a stream at the start of a text. It shares the compiled patterns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_stream_new(
    patterns: *const edsm_patterns,
    out: *mut *mut edsm_stream,
) -> edsm_status {
    // SAFETY: the header's conventions.
    guard(|| unsafe {
        pointers::create(out, || Ok(edsm_stream(SetMatcher::new(&shared(patterns, "patterns")?.0))))
    })
}

/// Makes an independent stream with the same active prefixes, and no matches yet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_stream_clone(
    stream: *const edsm_stream,
    out: *mut *mut edsm_stream,
) -> edsm_status {
    // SAFETY: the header's conventions.
    guard(|| unsafe {
        pointers::create(out, || Ok(edsm_stream(shared(stream, "stream")?.0.try_clone()?)))
    })
}

/// Frees a stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_stream_free(stream: *mut edsm_stream) {
    // SAFETY: the header's conventions.
    unsafe { pointers::destroy(stream) }
}

/// Takes the text's next segment, a set of strings. `*match_count` says how many matches
/// edsm_stream_match() then has; `match_count` may be NULL. Under DNA, a byte that is no IUPAC
/// code matches nothing, like N.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_stream_feed(
    stream: *mut edsm_stream,
    strings: *const *const c_char,
    lengths: *const usize,
    count: usize,
    match_count: *mut usize,
) -> edsm_status {
    // SAFETY: the header's conventions.
    guard(|| unsafe {
        let stream = &mut exclusive(stream, "stream")?.0;
        offer(match_count, stream.feed_each(Strings { strings, lengths, count }.checked()?)?.len());
        Ok(())
    })
}

/// Writes one of the matches of the segment last fed. They are in order of pattern, then strand.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_stream_match(
    stream: *const edsm_stream,
    index: usize,
    found: *mut edsm_match,
) -> edsm_status {
    // SAFETY: the header's conventions.
    guard(|| unsafe {
        let ended = shared(stream, "stream")?.0.matches().get(index);
        let ended = ended.ok_or_else(|| invalid(format_args!("there is no match {index}")))?;
        output(found, "found")?.write(edsm_match {
            pattern: ended.pattern,
            strand: values::strand(ended.strand),
            mismatches: ended.mismatches,
        });
        Ok(())
    })
}

/// Goes back to the start of a text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_stream_reset(stream: *mut edsm_stream) -> edsm_status {
    guard(|| {
        // SAFETY: the header's conventions.
        unsafe { exclusive(stream, "stream") }?.0.reset();
        Ok(())
    })
}

/// Adds the active prefixes of `other`, a stream of the same edsm_patterns, as where two paths
/// join. After edsm_stream_reset(), this copies them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_stream_merge(
    stream: *mut edsm_stream,
    other: *const edsm_stream,
) -> edsm_status {
    // SAFETY: the header's conventions, and one handle is not borrowed twice.
    guard(|| unsafe {
        let into = exclusive(stream, "stream")?;
        if !ptr::eq(stream, other) {
            into.0.merge(&shared(other, "other")?.0)?;
        }
        Ok(())
    })
}

/// Writes whether two streams have the same edsm_patterns and the same active prefixes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_stream_equal(
    stream: *const edsm_stream,
    other: *const edsm_stream,
    equal: *mut bool,
) -> edsm_status {
    // SAFETY: the header's conventions.
    guard(|| unsafe {
        output(equal, "equal")?.write(shared(stream, "stream")?.0 == shared(other, "other")?.0);
        Ok(())
    })
}
