//! How the C library's allocator gets its memory.

/// Puts the next megabytes of the main thread's heap on huge pages, for a process that ends after one document.
///
/// Such a process spends much of its time on page faults, and each huge page saves 511 of them. `docs/performance.md`
/// has the gain. Where the system gives no huge pages, it gives ordinary ones.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
pub fn use_huge_pages() {
    const HUGE_PAGE: usize = 2 << 20;
    /// Enough for most documents. A huge page takes memory only once it is touched, but then all of it.
    const BYTES: usize = 8 * HUGE_PAGE;

    // glibc would map a block of this size apart from the heap, and give it back to the system when it is freed.
    for threshold in [libc::M_MMAP_THRESHOLD, libc::M_TRIM_THRESHOLD] {
        // SAFETY: the call takes no pointer, and jopan has started no other thread.
        unsafe { libc::mallopt(threshold, (BYTES + 2 * HUGE_PAGE) as i32) };
    }
    let mut block = Vec::<u8>::new();
    if block.try_reserve_exact(BYTES + HUGE_PAGE).is_err() {
        return;
    }
    let before = block.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
    let huge_pages = &mut block.spare_capacity_mut()[before..][..BYTES];
    // SAFETY: the memory is ours, and this advice changes neither its content nor its protection.
    unsafe { libc::madvise(huge_pages.as_mut_ptr().cast(), BYTES, libc::MADV_HUGEPAGE) };
    // The allocator gets the huge pages back, and hands them out next. What lies before them stays untouched.
    block.shrink_to(before);
    std::hint::black_box(block).leak();
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn use_huge_pages() {}
