//! C arguments as Rust references. Each `unsafe` function needs its pointers to be NULL, or
//! valid as the header's conventions say for as long as the result is used.

use std::ffi::{CStr, c_char};
use std::{mem::MaybeUninit, slice};

use super::guard::{Failure, Outcome, guard};
use super::status::{EDSM_ERROR_INVALID_ARGUMENT, EDSM_ERROR_NULL_POINTER};

#[cold]
pub(super) fn null(name: impl std::fmt::Display) -> Failure {
    Failure::new(EDSM_ERROR_NULL_POINTER, format_args!("`{name}` is NULL"))
}

#[cold]
pub(super) fn invalid(detail: impl std::fmt::Display) -> Failure {
    Failure::new(EDSM_ERROR_INVALID_ARGUMENT, detail)
}

pub(super) unsafe fn shared<'a, T>(pointer: *const T, name: &str) -> Outcome<&'a T> {
    // SAFETY: this module's condition.
    unsafe { pointer.as_ref() }.ok_or_else(|| null(name))
}

pub(super) unsafe fn exclusive<'a, T>(pointer: *mut T, name: &str) -> Outcome<&'a mut T> {
    // SAFETY: this module's condition.
    unsafe { pointer.as_mut() }.ok_or_else(|| null(name))
}

/// A place for a result, which C may not have initialised.
pub(super) unsafe fn output<'a, T>(pointer: *mut T, name: &str) -> Outcome<&'a mut MaybeUninit<T>> {
    // SAFETY: this module's condition.
    unsafe { exclusive(pointer.cast(), name) }
}

/// Writes a result that the caller may decline with NULL.
#[inline(always)]
pub(super) unsafe fn offer<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        // SAFETY: this module's condition.
        unsafe { pointer.write(value) }
    }
}

/// Refuses NULL, and a count that no array can have, such as a negative one that was cast.
pub(super) fn check_array<T>(pointer: *const T, count: usize, name: &str) -> Outcome {
    if pointer.is_null() {
        Err(null(name))
    } else if count > isize::MAX as usize / size_of::<T>() {
        Err(invalid(format_args!("`{name}` cannot have {count} items")))
    } else {
        Ok(())
    }
}

/// An array, which may be NULL when it is empty.
pub(super) unsafe fn array<'a, T>(pointer: *const T, count: usize, name: &str) -> Outcome<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check_array(pointer, count, name)?;
    // SAFETY: this module's condition, and the check above.
    Ok(unsafe { slice::from_raw_parts(pointer, count) })
}

pub(super) unsafe fn c_string<'a>(pointer: *const c_char, name: &str) -> Outcome<&'a CStr> {
    check_array(pointer, 1, name)?;
    // SAFETY: this module's condition, and the check above.
    Ok(unsafe { CStr::from_ptr(pointer) })
}

/// Gives the caller a new handle.
pub(super) unsafe fn create<T>(out: *mut *mut T, make: impl FnOnce() -> Outcome<T>) -> Outcome {
    check_array(out, 1, "out")?;
    let handle = Box::into_raw(Box::new(make()?));
    // SAFETY: this module's condition, and the check above.
    unsafe { out.write(handle) };
    Ok(())
}

/// Frees a handle from [`create`], or nothing for NULL.
pub(super) unsafe fn destroy<T>(handle: *mut T) {
    guard(|| {
        // SAFETY: a handle is a box that the caller now gives up.
        drop((!handle.is_null()).then(|| unsafe { Box::from_raw(handle) }));
        Ok(())
    });
}

/// Keeps a rare case a branch, off the path of the usual one.
#[cold]
fn cold() {}

/// The header's "set of strings".
#[derive(Clone, Copy)]
pub(super) struct Strings {
    pub(super) strings: *const *const c_char,
    pub(super) lengths: *const usize,
    pub(super) count: usize,
}

impl Strings {
    /// `None` for a NULL string that is not empty, or an impossible length. `strings` must not
    /// be NULL, and `index` must be below `count`.
    pub(super) unsafe fn get<'a>(self, index: usize) -> Option<&'a [u8]> {
        // SAFETY: this module's condition, and this function's.
        unsafe {
            if !self.lengths.is_null() {
                return self.get_counted(index);
            }
            let start = *self.strings.add(index);
            (!start.is_null()).then(|| CStr::from_ptr(start).to_bytes())
        }
    }

    /// [`get`](Self::get), where `lengths` is not NULL either.
    #[inline(always)]
    pub(super) unsafe fn get_counted<'a>(self, index: usize) -> Option<&'a [u8]> {
        // SAFETY: this module's condition, and this function's.
        unsafe {
            let (start, length) = (*self.strings.add(index), *self.lengths.add(index));
            if start.is_null() {
                cold();
                // Not a dangling slice: even a fully masked load is slow on an unmapped page.
                return (length == 0).then(|| c"".to_bytes());
            }
            (length <= isize::MAX as usize).then(|| slice::from_raw_parts(start.cast(), length))
        }
    }

    /// The string, if the set has just one and it is not NULL. Neither array may be NULL.
    #[inline(always)]
    pub(super) unsafe fn solid<'a>(self) -> Option<&'a [u8]> {
        // SAFETY: this module's condition, and this function's.
        unsafe {
            if self.count == 1 && !(*self.strings).is_null() { self.get_counted(0) } else { None }
        }
    }

    /// The letters, if the set is two strings of one letter each. Neither array may be NULL.
    #[inline(always)]
    pub(super) unsafe fn snp(self) -> Option<[u8; 2]> {
        if self.count != 2 {
            return None;
        }
        // SAFETY: this module's condition, and this function's.
        unsafe {
            let [one, other] = self.strings.cast::<[*const u8; 2]>().read();
            let single = self.lengths.cast::<[usize; 2]>().read() == [1, 1];
            (single && !one.is_null() && !other.is_null()).then(|| [*one, *other])
        }
    }

    /// All the strings, once each has been found usable.
    pub(super) unsafe fn checked<'a>(
        self,
    ) -> Outcome<impl ExactSizeIterator<Item = &'a [u8]> + Clone> {
        // SAFETY: this module's condition.
        let starts = unsafe { array(self.strings, self.count, "strings") }?;
        // SAFETY: there are indexes only if `strings` is not NULL.
        let each = (0..self.count).map(move |index| unsafe { self.get(index) });
        match each.clone().position(|string| string.is_none()) {
            None => Ok(each.map(Option::unwrap_or_default)),
            Some(index) if starts[index].is_null() => Err(null(format_args!("strings[{index}]"))),
            Some(index) => Err(invalid(format_args!("no string is as long as `lengths[{index}]`"))),
        }
    }
}
