//! The calls on an `edsm_matcher`, whose model is a set of prefix lengths.

use std::collections::BTreeSet;
use std::ptr::null_mut;

use super::{Call, Handle, NULL_POINTER, SLOTS, Slots, expect, pointers};

pub const CALLS: &[&str] = &[
    "new", "clone", "clone", "free", "reset", "merge", "engine", "engine", "set", "solve", "solve",
    "feed", "feed", "feed", "feed", "feed",
];
const EMPTY_PATTERN: i32 = 2;
const EMPTY_SET: i32 = 3;
const SHORT_BUFFER: i32 = 4;
const PREFIX_PAST_END: i32 = 5;
const UNKNOWN_ENGINE: i32 = 6;
const INVALID_ARGUMENT: i32 = 7;

type Strings = *const *const u8;

unsafe extern "C" {
    fn edsm_new(pattern: *const u8, length: usize, out: &mut Handle) -> i32;
    fn edsm_clone(matcher: Handle, out: &mut Handle) -> i32;
    fn edsm_free(matcher: Handle);
    fn edsm_reset(matcher: Handle) -> i32;
    fn edsm_merge(matcher: Handle, other: Handle) -> i32;
    fn edsm_set_engine(matcher: Handle, engine: i32) -> i32;
    fn edsm_active_prefixes(matcher: Handle, words: *mut u64, count: usize) -> i32;
    fn edsm_set_active_prefixes(matcher: Handle, words: *const u64, count: usize) -> i32;
    fn edsm_feed_segment(
        matcher: Handle,
        strings: Strings,
        lengths: *const usize,
        count: usize,
        matched: &mut bool,
    ) -> i32;
    fn edsm_solve_active_prefixes(
        matcher: Handle,
        active: *const u64,
        strings: Strings,
        lengths: *const usize,
        count: usize,
        extended: *mut u64,
        words: usize,
    ) -> i32;
}

#[derive(Clone, Default)]
struct Model {
    pattern: Vec<u8>,
    active: BTreeSet<usize>,
}

impl Model {
    fn feed(&mut self, strings: &[&[u8]]) -> bool {
        let (before, mut matched) = (std::mem::take(&mut self.active), false);
        for string in strings {
            let mut active = before.clone();
            for letter in *string {
                let longer =
                    active.iter().chain([&0]).filter(|&&at| self.pattern.get(at) == Some(letter));
                active = longer.map(|length| length + 1).collect();
                matched |= active.contains(&self.pattern.len());
            }
            self.active.extend(active);
        }
        matched
    }

    fn extended(&self, active: &BTreeSet<usize>, strings: &[&[u8]]) -> BTreeSet<usize> {
        let pairs = active.iter().flat_map(|&length| strings.iter().map(move |it| (length, it)));
        let fitting = pairs.filter(|(length, string)| self.pattern[*length..].starts_with(string));
        fitting.map(|(length, string)| length + string.len()).collect()
    }
}

fn words(active: &BTreeSet<usize>, count: usize) -> Vec<u64> {
    let mut words = vec![0; count];
    for bit in active.iter().map(|length| length - 1).filter(|bit| bit / 64 < count) {
        words[bit / 64] |= 1 << (bit % 64);
    }
    words
}

pub struct Matchers {
    slots: Slots,
    models: [Model; SLOTS],
}

impl Matchers {
    pub fn new() -> Self {
        Self { slots: Slots::new(edsm_free), models: Default::default() }
    }

    /// Says whether the call is one of these, and succeeded.
    pub fn call(&mut self, call: &Call) -> bool {
        // SAFETY: each handle is NULL or live, and each pointer goes with its own length.
        let succeeded = unsafe { self.make(call) };
        for (&handle, model) in self.slots.handles.iter().zip(&self.models) {
            let mut found = vec![u64::MAX; model.pattern.len().div_ceil(64) + 1];
            // SAFETY: as above.
            let status = unsafe { edsm_active_prefixes(handle, found.as_mut_ptr(), found.len()) };
            if expect(status, &[(handle.is_null(), NULL_POINTER)]) {
                assert_eq!(found, words(&model.active, found.len()));
            }
        }
        succeeded
    }

    unsafe fn make(&mut self, &Call { name, slot, other, ref strings }: &Call) -> bool {
        let (handle, mut model) = (self.slots.handles[slot], self.models[slot].clone());
        let (second, second_model) =
            (self.slots.handles[other % SLOTS], self.models[other % SLOTS].clone());
        let (set, lengths) = pointers(strings);
        let (is_null, is_empty) = ((handle.is_null(), NULL_POINTER), (set.is_empty(), EMPTY_SET));
        // Prefixes that depend on the strings, in a vector that is a word short, or a bit long.
        let (length, stride) = (model.pattern.len(), 1 + lengths.iter().sum::<usize>() % 5);
        let mut chosen = BTreeSet::from_iter((1..=length).rev().step_by(stride));
        chosen.extend((other == 3).then_some(length + 1));
        let count =
            length.div_ceil(64) + usize::from(other == 3) - usize::from(other == 4 && length > 0);
        let (given, mut made) = (words(&chosen, count), null_mut());
        let (is_short, is_long) = ((other == 4, SHORT_BUFFER), (other == 3, PREFIX_PAST_END));
        // SAFETY: the caller's promise.
        let succeeded = unsafe {
            match name {
                b"new" => {
                    model = Model { pattern: strings.concat(), active: BTreeSet::new() };
                    let status = edsm_new(model.pattern.as_ptr(), model.pattern.len(), &mut made);
                    expect(status, &[(model.pattern.is_empty(), EMPTY_PATTERN)])
                }
                b"clone" => {
                    model = second_model;
                    expect(edsm_clone(second, &mut made), &[(second.is_null(), NULL_POINTER)])
                }
                b"free" => {
                    self.slots.replace(slot, null_mut());
                    true
                }
                b"reset" => {
                    model.active.clear();
                    expect(edsm_reset(handle), &[is_null])
                }
                b"merge" => {
                    model.active.extend(second_model.active);
                    let differs = (model.pattern != second_model.pattern, INVALID_ARGUMENT);
                    expect(
                        edsm_merge(handle, second),
                        &[is_null, (second.is_null(), NULL_POINTER), differs],
                    )
                }
                b"engine" => expect(
                    edsm_set_engine(handle, other as i32),
                    &[is_null, (other > 3, UNKNOWN_ENGINE)],
                ),
                b"set" => {
                    model.active = chosen;
                    let status = edsm_set_active_prefixes(handle, given.as_ptr(), count);
                    expect(status, &[is_null, is_short, is_long])
                }
                b"solve" => {
                    let mut found = vec![u64::MAX; count];
                    let status = edsm_solve_active_prefixes(
                        handle,
                        given.as_ptr(),
                        set.as_ptr(),
                        lengths.as_ptr(),
                        set.len(),
                        found.as_mut_ptr(),
                        count,
                    );
                    let succeeded = expect(status, &[is_null, is_empty, is_short, is_long]);
                    let wanted = succeeded.then(|| words(&model.extended(&chosen, strings), count));
                    assert_eq!(found, wanted.unwrap_or(vec![u64::MAX; count]));
                    succeeded
                }
                b"feed" => {
                    let (wanted, mut found) = (model.feed(strings), true);
                    let status = edsm_feed_segment(
                        handle,
                        set.as_ptr(),
                        lengths.as_ptr(),
                        set.len(),
                        &mut found,
                    );
                    let succeeded = expect(status, &[is_null, is_empty]);
                    assert_eq!(found, wanted || !succeeded);
                    succeeded
                }
                _ => false,
            }
        };
        assert!(succeeded || made.is_null());
        self.slots.keep(slot, made);
        if succeeded {
            self.models[slot] = model;
        }
        succeeded
    }
}
