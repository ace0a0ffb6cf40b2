//! What only the system can do for memory: huge pages for long arrays, and a look at its cap.
#![allow(unsafe_code)]

/// Asks the system to back a vector with huge pages, which take a fraction of the time to fault
/// in. It is only advice, and changes no byte.
#[cfg(target_os = "linux")]
pub(super) fn prefer_huge_pages<T>(items: &Vec<T>) {
    const PAGE: usize = 4096;
    // Advice on part of the allocator's mapping would split it, and it could not grow in place.
    const ALLOCATOR_SLACK: usize = 16;
    let start = items.as_ptr().map_addr(|address| address / PAGE * PAGE);
    let end = items.as_ptr().addr() + items.capacity() * size_of::<T>() + ALLOCATOR_SLACK;
    // SAFETY: MADV_HUGEPAGE neither reads, writes nor unmaps memory, whatever the range.
    unsafe { libc::madvise(start.cast_mut().cast(), end - start.addr(), libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
pub(super) fn prefer_huge_pages<T>(_: &Vec<T>) {}

/// Whether the system would map this many more bytes. An allocation cannot tell, as it may be
/// served from memory that the process already has.
pub(crate) fn can_map(bytes: usize) -> bool {
    #[cfg(unix)]
    // SAFETY: the mapping is new, nothing uses it, and it is gone again.
    unsafe {
        let (access, kind) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
        let start = libc::mmap(std::ptr::null_mut(), bytes, access, kind, -1, 0);
        start != libc::MAP_FAILED && libc::munmap(start, bytes) == 0
    }
    #[cfg(not(unix))]
    super::headroom(bytes).is_ok()
}
