//! The body of `edsm_feed_segment`, where a call takes a few nanoseconds.
//!
//! Each shape of segment has a function of its own, reached by a jump, so that none saves
//! registers for another. The guard's thread-local costs as much as a whole fast path, so only
//! what those refuse goes through it.

use std::{ffi::c_char, slice};

use super::guard::{guard, succeeds};
use super::matcher::edsm_matcher;
use super::pointers::{Strings, exclusive, offer};
use super::status::{EDSM_OK, edsm_status};
use crate::search::Matcher;

#[inline(always)]
pub(super) unsafe fn feed(
    matcher: *mut edsm_matcher,
    strings: *const *const c_char,
    lengths: *const usize,
    count: usize,
    matched: *mut bool,
) -> edsm_status {
    // SAFETY: the header's conventions, and no pointer that is read here is NULL.
    unsafe {
        if strings.is_null() || lengths.is_null() || matcher.is_null() {
            return feed_guarded(matcher, strings, lengths, count, matched);
        }
        let segment = Strings { strings, lengths, count };
        if let Some(string) = segment.solid() {
            return feed_solid(&mut (*matcher).0, string.as_ptr(), string.len(), matched);
        }
        if segment.snp().is_some_and(|letters| (*matcher).0.feed_snp_if_quiet(letters)) {
            offer(matched, false);
            return EDSM_OK;
        }
        feed_set(matcher, strings, lengths, count, matched)
    }
}

#[inline(never)]
unsafe extern "C" fn feed_solid(
    matcher: &mut Matcher,
    start: *const u8,
    length: usize,
    matched: *mut bool,
) -> edsm_status {
    // SAFETY: the caller has taken a slice apart, and `matched` follows the conventions.
    unsafe {
        if succeeds(|| matcher.feed_solid_if_quiet(slice::from_raw_parts(start, length))) {
            offer(matched, false);
            return EDSM_OK;
        }
        feed_busy_solid(matcher, start, length, matched)
    }
}

#[inline(never)]
unsafe extern "C" fn feed_busy_solid(
    matcher: &mut Matcher,
    start: *const u8,
    length: usize,
    matched: *mut bool,
) -> edsm_status {
    // SAFETY: as for `feed_solid`.
    unsafe {
        let string = slice::from_raw_parts(start, length);
        if succeeds(|| answers(matched, matcher.feed_one_word([Some(string)].into_iter()))) {
            return EDSM_OK;
        }
        guard(move || {
            offer(matched, matcher.feed_each([string].into_iter(), true)?);
            Ok(())
        })
    }
}

#[inline(never)]
unsafe extern "C" fn feed_set(
    matcher: *mut edsm_matcher,
    strings: *const *const c_char,
    lengths: *const usize,
    count: usize,
    matched: *mut bool,
) -> edsm_status {
    let segment = Strings { strings, lengths, count };
    // SAFETY: the caller has ruled out NULL, and the matcher asks only for indexes below `count`.
    unsafe {
        if succeeds(|| (*matcher).0.feed_set_if_quiet(count, move |at| segment.get_counted(at))) {
            offer(matched, false);
            return EDSM_OK;
        }
        let each = (0..count).map(move |at| segment.get_counted(at));
        if count > 0 && succeeds(|| answers(matched, (*matcher).0.feed_one_word(each))) {
            return EDSM_OK;
        }
        feed_guarded(matcher, strings, lengths, count, matched)
    }
}

/// Writes the answer, and says whether there was one.
#[inline(always)]
unsafe fn answers(matched: *mut bool, answer: Option<bool>) -> bool {
    // SAFETY: `matched` follows the header's conventions.
    answer.map(|answer| unsafe { offer(matched, answer) }).is_some()
}

#[inline(never)]
unsafe extern "C" fn feed_guarded(
    matcher: *mut edsm_matcher,
    strings: *const *const c_char,
    lengths: *const usize,
    count: usize,
    matched: *mut bool,
) -> edsm_status {
    let segment = Strings { strings, lengths, count };
    // SAFETY: the header's conventions; the matcher asks only for indexes below `count`.
    guard(|| unsafe {
        let (matcher, strings) = (&mut exclusive(matcher, "matcher")?.0, segment.checked()?);
        let untried = lengths.is_null();
        let quiet = untried && matcher.feed_if_quiet(count, |at| segment.get(at));
        offer(matched, !quiet && matcher.feed_each(strings, true)?);
        Ok(())
    })
}
