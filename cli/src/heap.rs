//! How the C library's allocator gets its memory.

/// Lets the heap grow in large steps and keep what is freed, for a process that ends after one document.
///
/// By default glibc asks the kernel for each page of a thread's heap, and returns large blocks only to fault them
/// in again. `docs/performance.md` has what that costs.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
pub fn prepare_for_one_document() {
    const STEP_BYTES: i32 = 32 << 20;
    for parameter in [libc::M_TOP_PAD, libc::M_MMAP_THRESHOLD, libc::M_TRIM_THRESHOLD] {
        // SAFETY: the call takes no pointer, and no other thread has started. A value that is refused changes nothing.
        unsafe { libc::mallopt(parameter, STEP_BYTES) };
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn prepare_for_one_document() {}
