//! The help of one more thread with a single page.
//!
//! Such a thread is none of rayon's: a thumbnail needs no pool, and a thread that waits for rayon takes up other jobs.

use std::sync::{LazyLock, Mutex, PoisonError};
use std::thread;

static HAS_SECOND_CORE: LazyLock<bool> =
    LazyLock::new(|| thread::available_parallelism().is_ok_and(|cores| cores.get() > 1));

/// Starting one takes about a tenth of a millisecond, so it pays only for work that takes several times as long.
#[derive(Clone, Copy, Debug, Default)]
pub struct SecondThread {
    pub allowed: bool,
}

impl SecondThread {
    pub(crate) fn is_available(self) -> bool {
        // WebAssembly has no threads, and is smaller without the code for them.
        !cfg!(target_family = "wasm") && self.allowed && *HAS_SECOND_CORE
    }

    /// Works through the jobs, which this thread and the second one take in turn. This one takes all if there is no
    /// other.
    pub(crate) fn share<Job>(self, jobs: impl Iterator<Item = Job> + Send, work: impl Fn(Job) + Sync) {
        let jobs = Mutex::new(jobs);
        let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work_on = || std::iter::from_fn(next).for_each(&work);
        if !self.is_available() {
            return work_on();
        }
        thread::scope(|scope| {
            _ = thread::Builder::new().spawn_scoped(scope, work_on);
            work_on();
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_job_is_done_once() {
        for allowed in [false, true] {
            let mut counts = [0; 1000];
            SecondThread { allowed }.share(counts.iter_mut(), |count| *count += 1);
            assert_eq!(counts, [1; 1000]);
        }
    }
}
