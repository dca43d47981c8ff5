//! Keeping documents apart while several are worked on.

use crate::failure::{Failure, Result};

/// What a program's main thread has, so that a document may nest as deeply here as there.
const STACK_BYTES: usize = 8 << 20;

/// Runs the work on one document on threads of its own. In a shared pool, a thread that waits takes up
/// another document, whose time then counts against the first one's limit.
pub fn apart<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> Result<T> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.max(1)).stack_size(STACK_BYTES).build();
    Ok(pool.map_err(|cause| Failure::cannot("start", "the threads", cause))?.install(work))
}
