//! The small values that pattern sets and texts share, and how option structs are read.

use std::ffi::{CStr, c_char};
use std::{mem::MaybeUninit, path::PathBuf};

use super::guard::Outcome;
use super::pointers::{array, invalid};
use crate::pattern::{Alphabet, Strand};

/// Case is ignored, U is T, and two IUPAC codes match when their sets meet. N in a text matches
/// nothing.
pub const EDSM_ALPHABET_DNA: i32 = 0;
/// Exact bytes, on one strand.
pub const EDSM_ALPHABET_BYTES: i32 = 1;

/// The text spells the pattern.
pub const EDSM_STRAND_FORWARD: i32 = 0;
/// The text spells the pattern's reverse complement.
pub const EDSM_STRAND_REVERSE: i32 = 1;

/// Bytes that the library lends. They do not end in NUL, and the pointer is never NULL.
#[repr(C)]
pub struct edsm_string {
    pub bytes: *const c_char,
    pub length: usize,
}

impl edsm_string {
    pub(super) fn lend(string: &(impl AsRef<[u8]> + ?Sized)) -> Self {
        let string = string.as_ref();
        let bytes = if string.is_empty() { c"".as_ptr() } else { string.as_ptr().cast() };
        Self { bytes, length: string.len() }
    }
}

pub(super) fn alphabet(number: i32) -> Outcome<Alphabet> {
    match number {
        EDSM_ALPHABET_DNA => Ok(Alphabet::Dna),
        EDSM_ALPHABET_BYTES => Ok(Alphabet::Bytes),
        _ => Err(invalid(format_args!("there is no alphabet {number}"))),
    }
}

pub(super) fn strand(strand: Strand) -> i32 {
    match strand {
        Strand::Forward => EDSM_STRAND_FORWARD,
        Strand::Reverse => EDSM_STRAND_REVERSE,
    }
}

pub(super) fn check_flags(flags: u64, known: u64) -> Outcome {
    match flags & !known {
        0 => Ok(()),
        unknown => Err(invalid(format_args!("the flags {unknown:#x} are unknown"))),
    }
}

pub(super) fn path(name: &CStr) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name.to_bytes()).into();
    #[cfg(not(unix))]
    return name.to_string_lossy().into_owned().into();
}

/// An option struct of any version, as this version has it. `T` must start with its size, have
/// no padding, and be valid with any bytes.
pub(super) unsafe fn options<T>(given: *const T) -> Outcome<T> {
    let mut options = MaybeUninit::<T>::zeroed();
    // SAFETY: this function's condition, and the header's: `size` bytes can be read.
    unsafe {
        if let Some(&size) = given.cast::<usize>().as_ref() {
            if size < size_of::<usize>() {
                return Err(invalid("`options.size` must be the size of the struct"));
            }
            let bytes = array(given.cast::<u8>(), size, "options")?;
            let (known, later) = bytes.split_at(size.min(size_of::<T>()));
            if later.iter().any(|&byte| byte != 0) {
                return Err(invalid("an option is set that this version of the library lacks"));
            }
            options.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(known.as_ptr(), known.len());
        }
        Ok(options.assume_init())
    }
}
