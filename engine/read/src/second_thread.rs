//! Whether reading may have the help of another thread.
//!
//! Such a thread is none of rayon's. A section is read under a lock, and a thread that waits for rayon takes up other
//! jobs, which may ask for the same section.

use std::sync::LazyLock;
use std::thread;

/// With fewer bytes to work on, starting a thread costs about what it saves.
const FEWEST_BYTES: usize = 128 << 10;

static HAS_SECOND_CORE: LazyLock<bool> =
    LazyLock::new(|| thread::available_parallelism().is_ok_and(|cores| cores.get() > 1));

#[derive(Clone, Copy)]
pub(crate) struct SecondThread {
    pub allowed: bool,
}

impl SecondThread {
    /// What starts a thread for work on this many bytes, if one is allowed and pays.
    pub fn for_bytes(self, bytes: usize) -> Option<thread::Builder> {
        // WebAssembly has no threads, and is smaller without the code for them.
        let is_possible = self.allowed && !cfg!(target_family = "wasm");
        (is_possible && bytes >= FEWEST_BYTES && *HAS_SECOND_CORE).then(thread::Builder::new)
    }
}
