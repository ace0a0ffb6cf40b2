//! One pattern of exact bytes, matched on-line.

use std::{ffi::c_char, ptr, slice};

use super::feed::feed;
use super::guard::{Failure, guard};
use super::pointers::{self, Strings, array, check_array, exclusive, output, shared};
use super::status::{EDSM_ERROR_UNKNOWN_ENGINE, edsm_status};
use crate::{Counters, Engine, search::Matcher};

/// One pattern of exact bytes, and its active prefixes in a text that arrives a segment at a
/// time. Its memory does not grow with the text.
pub struct edsm_matcher(pub(super) Matcher);

/// The engine that a cost model expects to be fastest, segment by segment. The default.
pub const EDSM_ENGINE_AUTO: i32 = 0;
/// Compares each string after each active prefix, 64 prefixes at a time.
pub const EDSM_ENGINE_BIT_PARALLEL: i32 = 1;
/// Looks each string up in an index of the pattern, and walks its occurrences.
pub const EDSM_ENGINE_OCCURRENCES: i32 = 2;
/// Anchors, periodicity, Fourier transforms and matrix products.
pub const EDSM_ENGINE_MATRIX: i32 = 3;

/// Makes a matcher at the start of a text, for a pattern of at least one byte. All 256 values
/// are letters, NUL included, and match only themselves. Free it with edsm_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_new(
    pattern: *const c_char,
    length: usize,
    out: *mut *mut edsm_matcher,
) -> edsm_status {
    // SAFETY: the header's conventions.
    guard(|| unsafe {
        let pattern = array(pattern.cast(), length, "pattern")?;
        pointers::create(out, || Ok(edsm_matcher(Matcher::new(pattern)?)))
    })
}

/// Makes an independent matcher with the same active prefixes and engine, and counters at 0.
/// The two share the compiled pattern, so this costs only the state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_clone(
    matcher: *const edsm_matcher,
    out: *mut *mut edsm_matcher,
) -> edsm_status {
    // SAFETY: the header's conventions.
    guard(|| unsafe {
        pointers::create(out, || Ok(edsm_matcher(shared(matcher, "matcher")?.0.try_clone()?)))
    })
}

/// Frees a matcher.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_free(matcher: *mut edsm_matcher) {
    // SAFETY: the header's conventions.
    unsafe { pointers::destroy(matcher) }
}

/// Takes the text's next segment, a set of strings. `*matched` says whether an occurrence of the
/// pattern has its last letter in it; `matched` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_feed_segment(
    matcher: *mut edsm_matcher,
    strings: *const *const c_char,
    lengths: *const usize,
    count: usize,
    matched: *mut bool,
) -> edsm_status {
    // SAFETY: the header's conventions.
    unsafe { feed(matcher, strings, lengths, count, matched) }
}

/// Goes back to the start of a text. The engine and the counters stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_reset(matcher: *mut edsm_matcher) -> edsm_status {
    guard(|| {
        // SAFETY: the header's conventions.
        unsafe { exclusive(matcher, "matcher") }?.0.reset();
        Ok(())
    })
}

/// Writes the active prefixes as a prefix vector of `word_count` words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_active_prefixes(
    matcher: *const edsm_matcher,
    words: *mut u64,
    word_count: usize,
) -> edsm_status {
    // SAFETY: the header's conventions, and the check of the array.
    guard(|| unsafe {
        let matcher = &shared(matcher, "matcher")?.0;
        check_array(words, word_count, "words")?;
        Ok(matcher.active_words(slice::from_raw_parts_mut(words, word_count))?)
    })
}

/// Replaces the active prefixes with any set at all. The bitwise OR of two states is the state
/// where their paths join, so with edsm_active_prefixes() this walks any graph.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_set_active_prefixes(
    matcher: *mut edsm_matcher,
    words: *const u64,
    word_count: usize,
) -> edsm_status {
    // SAFETY: the header's conventions.
    guard(|| unsafe {
        let matcher = &mut exclusive(matcher, "matcher")?.0;
        Ok(matcher.set_active_words(array(words, word_count, "words")?)?)
    })
}

/// Adds the active prefixes of `other`, a matcher of the same pattern, as where two paths join.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_merge(
    matcher: *mut edsm_matcher,
    other: *const edsm_matcher,
) -> edsm_status {
    // SAFETY: the header's conventions, and one handle is not borrowed twice.
    guard(|| unsafe {
        let into = exclusive(matcher, "matcher")?;
        if !ptr::eq(matcher, other) {
            into.0.merge(&shared(other, "other")?.0)?;
        }
        Ok(())
    })
}

/// Solves the Active Prefixes problem alone: `extended` becomes every prefix that is one of
/// `active` followed by one of the strings. It starts no new prefixes, and leaves the matcher's
/// own as they are. Both vectors have `word_count` words, and they may be the same.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_solve_active_prefixes(
    matcher: *mut edsm_matcher,
    active: *const u64,
    strings: *const *const c_char,
    lengths: *const usize,
    count: usize,
    extended: *mut u64,
    word_count: usize,
) -> edsm_status {
    // SAFETY: the header's conventions. `active` is no longer borrowed when `extended` is
    // written, and the solver has refused a `word_count` below the length of its answer.
    guard(|| unsafe {
        let matcher = &mut exclusive(matcher, "matcher")?.0;
        let strings = Strings { strings, lengths, count }.checked()?;
        check_array(extended, word_count, "extended")?;
        let answer = matcher.solve_words(array(active, word_count, "active")?, strings)?;
        extended.copy_from_nonoverlapping(answer.as_ptr(), answer.len());
        extended.add(answer.len()).write_bytes(0, word_count - answer.len());
        Ok(())
    })
}

/// Chooses how active prefixes are extended: one of the `EDSM_ENGINE_` values. All give the
/// same answers. Any but EDSM_ENGINE_AUTO runs on every segment, however small.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_set_engine(matcher: *mut edsm_matcher, engine: i32) -> edsm_status {
    guard(|| {
        // SAFETY: the header's conventions.
        unsafe { exclusive(matcher, "matcher") }?.0.set_engine(match engine {
            EDSM_ENGINE_AUTO => Engine::Auto,
            EDSM_ENGINE_BIT_PARALLEL => Engine::BitParallel,
            EDSM_ENGINE_OCCURRENCES => Engine::Occurrences,
            EDSM_ENGINE_MATRIX => Engine::Matrix,
            _ => {
                let detail = format_args!("there is no engine {engine}");
                return Err(Failure::new(EDSM_ERROR_UNKNOWN_ENGINE, detail));
            }
        });
        Ok(())
    })
}

/// The static name of a counter, for `index` from 0, or NULL after the last. The counters follow
/// the engines' inner workings, so their names may change between versions.
#[unsafe(no_mangle)]
pub extern "C" fn edsm_counter_name(index: usize) -> *const c_char {
    Counters::C_NAMES.get(index).map_or(ptr::null(), |name| name.as_ptr())
}

/// Writes how often the engines' path called `name` has run for this matcher. Segments that
/// need no engine count nowhere.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn edsm_counter(
    matcher: *const edsm_matcher,
    name: *const c_char,
    value: *mut u64,
) -> edsm_status {
    // SAFETY: the header's conventions.
    guard(|| unsafe {
        let mut counters = shared(matcher, "matcher")?.0.counters().iter();
        let name = pointers::c_string(name, "name")?;
        let (_, count) = counters
            .find(|(known, _)| known.as_bytes() == name.to_bytes())
            .ok_or_else(|| pointers::invalid(format_args!("there is no counter {name:?}")))?;
        output(value, "value")?.write(count);
        Ok(())
    })
}
