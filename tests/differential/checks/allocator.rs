//! Refuses an allocation that no input of a few kilobytes can justify. The library then gives an
//! error that names no file, or aborts, and either fails the check.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

const MOST_BYTES: usize = 1 << 28;

struct Modest;

#[global_allocator]
static ALLOCATOR: Modest = Modest;

// SAFETY: each request either fails or goes to the system's allocator as it is.
unsafe impl GlobalAlloc for Modest {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() > MOST_BYTES {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the system's allocator gave the pointer.
        unsafe { System.dealloc(pointer, layout) }
    }
}
