//! The calls on the case's `edsm_patterns`: streams, and the search of a loaded text.

use std::ffi::{CString, c_char, c_void};
use std::ptr::{null, null_mut};

use super::super::plain::{Letters, Query};
use super::super::{Case, eds};
use super::{Call, Handle, NULL_POINTER, OK, SLOTS, Slots, expect, pointers};

pub const CALLS: &[&str] = &[
    "stream",
    "stream-clone",
    "stream-clone",
    "stream-free",
    "stream-reset",
    "stream-merge",
    "stream-merge",
    "search",
    "stream-feed",
    "stream-feed",
    "stream-feed",
    "stream-feed",
    "stream-feed",
];
const EMPTY_SET: i32 = 3;
const INVALID_ARGUMENT: i32 = 7;
const BAD_INPUT: i32 = 12;
/// More mismatches than any search allows.
const DEAD: usize = 1000;

type Strings = *const *const u8;
type Callback = extern "C" fn(&HitStart, &mut Found) -> i32;

#[repr(C)]
struct PatternOptions {
    size: usize,
    alphabet: i32,
    flags: u32,
    numbers: [usize; 3],
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Match {
    pattern: usize,
    strand: i32,
    mismatches: u32,
}

/// The first fields of `edsm_hit`.
#[repr(C)]
struct HitStart {
    size: usize,
    found: Match,
    name: [usize; 2],
    segment: u64,
}

/// The hits so far, and how many make the callback stop the search.
#[repr(C)]
struct Found {
    hits: *mut c_void,
    most: usize,
}

unsafe extern "C" {
    fn edsm_patterns_new(
        strings: Strings,
        lengths: *const usize,
        count: usize,
        options: &PatternOptions,
        out: &mut Handle,
    ) -> i32;
    fn edsm_patterns_free(patterns: Handle);
    fn edsm_stream_new(patterns: Handle, out: &mut Handle) -> i32;
    fn edsm_stream_clone(stream: Handle, out: &mut Handle) -> i32;
    fn edsm_stream_free(stream: Handle);
    fn edsm_stream_reset(stream: Handle) -> i32;
    fn edsm_stream_merge(stream: Handle, other: Handle) -> i32;
    fn edsm_stream_feed(
        stream: Handle,
        strings: Strings,
        lengths: *const usize,
        count: usize,
        matches: &mut usize,
    ) -> i32;
    fn edsm_stream_match(stream: Handle, index: usize, found: &mut Match) -> i32;
    fn edsm_text_load(path: *const c_char, options: *const c_void, out: &mut Handle) -> i32;
    fn edsm_text_free(text: Handle);
    fn edsm_text_search(
        text: Handle,
        patterns: Handle,
        threads: usize,
        callback: Callback,
        context: &mut Found,
    ) -> i32;
}

/// By query and length from 1, the fewest mismatches with which that prefix is active.
type Model = Vec<Vec<usize>>;

pub struct Streams<'a> {
    case: &'a Case<'a>,
    patterns: Handle,
    queries: Vec<Query>,
    slots: Slots,
    models: [Model; SLOTS],
}

fn merge(model: &mut Model, other: &Model) {
    for (known, &other) in model.iter_mut().flatten().zip(other.iter().flatten()) {
        *known = other.min(*known);
    }
}

impl<'a> Streams<'a> {
    pub fn new(case: &'a Case) -> Self {
        let (rules, (set, lengths), mut patterns) =
            (case.options(), pointers(&case.patterns), null_mut());
        let options = PatternOptions {
            size: size_of::<PatternOptions>(),
            alphabet: (!case.is_dna()).into(),
            flags: case.has("forward").into(),
            numbers: [rules.mismatches, rules.exact_first, rules.exact_last],
        };
        // SAFETY: each pointer goes with its own length.
        let status = unsafe {
            edsm_patterns_new(set.as_ptr(), lengths.as_ptr(), set.len(), &options, &mut patterns)
        };
        assert_eq!([status == OK, !patterns.is_null()], [case.pattern_set().is_some(); 2]);
        let (slots, models) = (Slots::new(edsm_stream_free), Default::default());
        Self { case, patterns, queries: Query::all(&case.patterns, &rules), slots, models }
    }

    /// Says whether the call is one of these, and succeeded.
    pub fn call(&mut self, &Call { name, slot, other, ref strings }: &Call) -> bool {
        let (handle, second) = (self.slots.handles[slot], self.slots.handles[other % SLOTS]);
        let (mut model, mut made) = (self.models[slot].clone(), null_mut());
        let [is_null, second_is_null] = [handle, second].map(|it| (it.is_null(), NULL_POINTER));
        // SAFETY: each handle is NULL or live, and each pointer goes with its own length.
        let succeeded = unsafe {
            match name {
                b"stream" => {
                    model = self.start();
                    expect(
                        edsm_stream_new(self.patterns, &mut made),
                        &[(self.patterns.is_null(), NULL_POINTER)],
                    )
                }
                b"stream-clone" => {
                    model = self.models[other % SLOTS].clone();
                    expect(edsm_stream_clone(second, &mut made), &[second_is_null])
                }
                b"stream-free" => {
                    self.slots.replace(slot, null_mut());
                    true
                }
                b"stream-reset" => {
                    model = self.start();
                    expect(edsm_stream_reset(handle), &[is_null])
                }
                b"stream-merge" => {
                    merge(&mut model, &self.models[other % SLOTS]);
                    expect(edsm_stream_merge(handle, second), &[is_null, second_is_null])
                }
                b"stream-feed" => {
                    let ((set, lengths), mut count) = (pointers(strings), 0);
                    let status = edsm_stream_feed(
                        handle,
                        set.as_ptr(),
                        lengths.as_ptr(),
                        set.len(),
                        &mut count,
                    );
                    let succeeded = expect(status, &[is_null, (set.is_empty(), EMPTY_SET)]);
                    if succeeded {
                        let mut found = vec![Match::default(); count + 1];
                        for (index, found) in found.iter_mut().enumerate() {
                            expect(
                                edsm_stream_match(handle, index, found),
                                &[(index == count, INVALID_ARGUMENT)],
                            );
                        }
                        assert_eq!(found[..count], self.feed(&mut model, strings));
                    }
                    succeeded
                }
                b"search" => self.search(strings, slot, other),
                _ => false,
            }
        };
        self.slots.keep(slot, made);
        if succeeded {
            self.models[slot] = model;
        }
        succeeded
    }

    fn start(&self) -> Model {
        self.queries.iter().map(|query| vec![DEAD; query.costs.len()]).collect()
    }

    fn feed(&self, model: &mut Model, strings: &[&[u8]]) -> Vec<Match> {
        let before = std::mem::replace(model, self.start());
        let mut fewest = vec![DEAD; self.queries.len()];
        for string in strings {
            let mut state = before.clone();
            for ((query, prefixes), fewest) in self.queries.iter().zip(&mut state).zip(&mut fewest)
            {
                for &letter in *string {
                    prefixes.rotate_right(1);
                    prefixes[0] = 0;
                    prefixes
                        .iter_mut()
                        .enumerate()
                        .for_each(|(at, it)| *it += query.cost(at, letter));
                    *fewest = prefixes[prefixes.len() - 1].min(*fewest);
                }
            }
            merge(model, &state);
        }
        let ended =
            self.queries.iter().zip(fewest).filter(|it| it.1 <= self.case.options().mismatches);
        let found = |(query, fewest): (&Query, usize)| Match {
            pattern: query.pattern,
            strand: query.is_reverse.into(),
            mismatches: fewest as u32,
        };
        ended.map(found).collect()
    }

    /// Searches a text that has the strings in a row, as a set, and in a row again.
    fn search(&self, strings: &[&[u8]], threads: usize, most: usize) -> bool {
        extern "C" fn keep(hit: &HitStart, found: &mut Found) -> i32 {
            // SAFETY: `search` points this at its vector.
            let hits = unsafe { &mut *found.hits.cast::<Vec<(u64, Match)>>() };
            hits.push((hit.segment, hit.found));
            (hits.len() == found.most).into()
        }
        let row = strings.concat();
        let content = [b"A", &row[..], b"{", &strings.join(&b','), b"}", &row].concat();
        if !content.iter().all(u8::is_ascii_graphic) {
            return false;
        }
        let (file, segments) =
            (tempfile::NamedTempFile::new().unwrap(), eds::parse(&content, true));
        std::fs::write(&file, &content).unwrap();
        let path = CString::new(file.path().to_str().unwrap()).unwrap();
        let (mut text, mut hits) = (null_mut(), Vec::<(u64, Match)>::new());
        // SAFETY: each handle is NULL or live, and `keep` gets the context that it expects.
        let status = unsafe {
            expect(
                edsm_text_load(path.as_ptr(), null(), &mut text),
                &[(segments.is_err(), BAD_INPUT)],
            );
            let found = &mut Found { hits: (&raw mut hits).cast(), most };
            let status = edsm_text_search(text, self.patterns, threads, keep, found);
            edsm_text_free(text);
            status
        };
        let is_null = text.is_null() || self.patterns.is_null();
        if !expect(status, &[(is_null, NULL_POINTER), (!self.case.is_dna(), INVALID_ARGUMENT)]) {
            return false;
        }
        let wanted =
            Letters::of_segments(&segments.unwrap()).search(self.case).into_iter().map(|row| {
                let (strand, mismatches) = (row.is_reverse.into(), row.mismatches as u32);
                (row.last.1 as u64, Match { pattern: row.pattern, strand, mismatches })
            });
        assert_eq!(hits, Vec::from_iter(wanted.take(if most == 0 { usize::MAX } else { most })));
        true
    }
}

impl Drop for Streams<'_> {
    fn drop(&mut self) {
        // SAFETY: it is NULL or live, and streams outlive their patterns.
        unsafe { edsm_patterns_free(self.patterns) };
    }
}
