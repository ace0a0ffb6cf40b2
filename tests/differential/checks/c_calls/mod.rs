//! A sequence of C calls, sound or not, beside a model of each handle.
//!
//! Each line of the file is a call: its name, two slots of handles, and a set of strings.
#![allow(unsafe_code)]

mod matchers;
mod streams;

use std::ffi::{CStr, c_char, c_void};
use std::ptr::null_mut;

use fastrand::Rng;

use super::random::{self, letters, one_in, pick, size};
use super::{Case, number};

type Handle = *mut c_void;

/// The last slot is always NULL.
const SLOTS: usize = 4;
const OK: i32 = 0;
const NULL_POINTER: i32 = 1;

unsafe extern "C" {
    safe fn edsm_last_error() -> *const c_char;
}

/// Handles of one kind, each NULL or live.
struct Slots {
    handles: [Handle; SLOTS],
    free: unsafe extern "C" fn(Handle),
}

impl Slots {
    fn new(free: unsafe extern "C" fn(Handle)) -> Self {
        Self { handles: [null_mut(); SLOTS], free }
    }

    fn replace(&mut self, slot: usize, handle: Handle) {
        // SAFETY: the old handle is NULL or live, and is forgotten here.
        unsafe { (self.free)(std::mem::replace(&mut self.handles[slot], handle)) }
    }

    /// Keeps the handle that a call made, if it made one.
    fn keep(&mut self, slot: usize, made: Handle) {
        if !made.is_null() {
            self.replace(slot, made);
            self.replace(SLOTS - 1, null_mut());
        }
    }
}

impl Drop for Slots {
    fn drop(&mut self) {
        (0..SLOTS).for_each(|slot| self.replace(slot, null_mut()));
    }
}

struct Call<'a> {
    name: &'a [u8],
    slot: usize,
    /// A second slot, or any small argument.
    other: usize,
    strings: Vec<&'a [u8]>,
}

impl<'a> Call<'a> {
    fn new(line: &'a [u8]) -> Self {
        let mut words = line.splitn(4, |&byte| byte == b' ');
        let name = words.next().unwrap_or_default();
        let mut small = || str::from_utf8(words.next()?).ok().and_then(number);
        let (slot, other) = (small().unwrap_or(0) % SLOTS, small().unwrap_or(0) % 100);
        let strings = words.flat_map(|set| set.split(|&byte| byte == b',')).collect();
        Self { name, slot, other, strings }
    }
}

/// The pointers and lengths of a set, with NULL for an empty string.
fn pointers(strings: &[&[u8]]) -> (Vec<*const u8>, Vec<usize>) {
    let pointer =
        |string: &[u8]| if string.is_empty() { std::ptr::null() } else { string.as_ptr() };
    strings.iter().map(|string| (pointer(string), string.len())).unzip()
}

/// A call with `faults` must give the status of one of them. Says whether it succeeded.
#[track_caller]
fn expect(status: i32, faults: &[(bool, i32)]) -> bool {
    let wanted = Vec::from_iter(faults.iter().filter(|fault| fault.0).map(|fault| fault.1));
    assert!(
        wanted.contains(&status) || (wanted.is_empty() && status == OK),
        "{status}, not {wanted:?}"
    );
    // SAFETY: the detail is a C string, until the next failure.
    assert!(status == OK || !unsafe { CStr::from_ptr(edsm_last_error()) }.is_empty());
    status == OK
}

/// Makes a sequence of calls, most of them sound.
pub fn generate(random: &mut Rng) -> Vec<u8> {
    let (pool, period) = (random::pool(random), pick(random, &[1, 2, 3, 7, 500, 500]));
    let mut text = letters(random, pool, period).repeat(500 / period + 1);
    let flaw = random.usize(..text.len());
    text.replace_range(flaw..=flaw, "G");
    let (length, mut at) = (1 + size(random, 50).min(450), 0);
    let mut calls = format!("new 0 0 {}\nstream 0\n", &text[..length]);
    for _ in 0..random.usize(..30) {
        let names = [matchers::CALLS, streams::CALLS][usize::from(one_in(random, 3))];
        let (name, slot) = (pick(random, names), pick(random, &[0, 0, 0, 0, 1, 1, 2, 3]));
        calls += &format!("{name} {slot} {}", random.usize(..5));
        let longest = pick(random, &[2, 8, length + 2]);
        for index in 0..pick(random, &[0, 1, 1, 2, 2, 3, 8]) {
            let start = if index == 0 { at } else { random.usize(..length) };
            let end = text.len().min(start + random.usize(..longest));
            calls += &format!("{}{}", if index == 0 { ' ' } else { ',' }, &text[start..end]);
            at = if index == 0 && name.ends_with("feed") { end % length } else { at };
        }
        calls += "\n";
    }
    random::input(random, "", &text[..length], &[calls.into()])
}

/// Checks any input.
pub fn check(case: &Case) -> bool {
    let (mut matchers, mut streams) = (matchers::Matchers::new(), streams::Streams::new(case));
    let mut compared = false;
    for call in case.file(0).split(|&byte| byte == b'\n').map(Call::new) {
        compared |= matchers.call(&call) | streams.call(&call);
    }
    compared
}
