//! The one way out of the library: failures and panics become a status and a message.

use std::cell::{Cell, RefCell};
use std::ffi::c_char;
use std::fmt::{self, Display, Write};
use std::panic::{self, AssertUnwindSafe, catch_unwind};
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::status::{EDSM_ERROR_INTERNAL, EDSM_OK, edsm_status, status_of};
use crate::Error;

const MESSAGE_BYTES: usize = 2048;

thread_local! {
    static LAST_ERROR: RefCell<Message> =
        const { RefCell::new(Message { bytes: [0; MESSAGE_BYTES], length: 0 }) };
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// The calls under way that may have threads of their own, which `GUARDED` does not reach.
static CALLS_WITH_WORKERS: AtomicUsize = AtomicUsize::new(0);

/// A status whose detail is already this thread's last error.
pub(super) struct Failure(edsm_status);

pub(super) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    #[cold]
    pub(super) fn new(status: edsm_status, detail: impl Display) -> Self {
        LAST_ERROR.with_borrow_mut(|message| {
            message.length = 0;
            // The only error is that of a detail cut short.
            let _ = write!(message, "{detail}");
            message.bytes[message.length] = 0;
        });
        Self(status)
    }
}

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        Self::new(status_of(&error), error)
    }
}

/// A C string of fixed size, so that running out of memory can be reported too.
struct Message {
    bytes: [u8; MESSAGE_BYTES],
    length: usize,
}

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let fitting = text.floor_char_boundary(MESSAGE_BYTES - 1 - self.length);
        self.bytes[self.length..][..fitting].copy_from_slice(&text.as_bytes()[..fitting]);
        self.length += fitting;
        if fitting == text.len() { Ok(()) } else { Err(fmt::Error) }
    }
}

pub(super) fn last_error() -> *const c_char {
    LAST_ERROR.with_borrow(|message| message.bytes.as_ptr().cast())
}

/// Runs the body of an exported function.
#[inline(never)]
pub(super) fn guard(body: impl FnOnce() -> Outcome) -> edsm_status {
    silence_panics();
    let outcome = GUARDED.with(|guarded| {
        // A callback may call the library again.
        let outer = guarded.replace(true);
        let outcome = catch_unwind(AssertUnwindSafe(body));
        guarded.set(outer);
        outcome
    });
    let outcome = outcome.unwrap_or_else(|panic| {
        let owned = || panic.downcast_ref::<String>().map(String::as_str);
        let cause = panic.downcast_ref::<&str>().copied().or_else(owned).unwrap_or("a panic");
        Err(Failure::new(EDSM_ERROR_INTERNAL, format_args!("internal error: {cause}")))
    });
    outcome.map_or_else(|Failure(status)| status, |()| EDSM_OK)
}

/// Tries a fast path that has no failure to report, at no cost beyond its own.
#[inline(always)]
pub(super) fn succeeds(attempt: impl FnOnce() -> bool) -> bool {
    catch_unwind(AssertUnwindSafe(attempt)).unwrap_or(false)
}

/// [`guard`] for a body that may start threads.
pub(super) fn guard_with_workers(body: impl FnOnce() -> Outcome) -> edsm_status {
    CALLS_WITH_WORKERS.fetch_add(1, Relaxed);
    let status = guard(body);
    CALLS_WITH_WORKERS.fetch_sub(1, Relaxed);
    status
}

/// The default hook prints. Other Rust code that shares the static library's runtime keeps it.
#[inline]
fn silence_panics() {
    static HOOKED: Once = Once::new();
    HOOKED.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !GUARDED.get() && CALLS_WITH_WORKERS.load(Relaxed) == 0 {
                previous(panic);
            }
        }));
    });
}

#[cfg(test)]
mod tests {
    use std::{env, ffi::CStr, process::Command};

    use super::*;

    fn detail() -> String {
        // SAFETY: the message ends in NUL, and is copied before the next failure.
        unsafe { CStr::from_ptr(last_error()) }.to_str().unwrap().to_owned()
    }

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(guard(|| panic!("lost {}", detail().len())), EDSM_ERROR_INTERNAL);
        assert_eq!(detail(), "internal error: lost 0");
        let on_a_worker = || std::thread::spawn(|| panic!("lost too")).join().unwrap();
        assert_eq!(guard_with_workers(on_a_worker), EDSM_ERROR_INTERNAL);
    }

    #[test]
    fn a_panic_prints_nothing() {
        let test = ["--exact", "ffi::guard::tests::a_panic_becomes_a_status", "--nocapture"];
        let run = Command::new(env::current_exe().unwrap()).args(test).output().unwrap();
        assert!(String::from_utf8_lossy(&run.stdout).contains("1 passed"));
        assert_eq!(String::from_utf8_lossy(&run.stderr), "");
    }

    #[test]
    fn a_long_detail_is_cut_between_characters() {
        guard(|| Err(Error::Limit("é".repeat(MESSAGE_BYTES)).into()));
        assert_eq!(detail(), "é".repeat(MESSAGE_BYTES / 2 - 1));
    }
}
