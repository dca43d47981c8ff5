//! Counts the work that a document causes, and ends it at the time limit or when it is cancelled.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{PoisonError, RwLock};

use jopan_model::Limits;

use crate::Result;

/// Every loop that a document can make long reports here. The count is the same on any machine, so a test can
/// hold it against the size of the document.
pub(crate) struct Work {
    /// Those of the caller for whom a page is being laid out. Painters run meanwhile, and bring their own.
    limits: RwLock<Limits>,
    units: AtomicU64,
}

impl Work {
    pub fn new(limits: Limits) -> Self {
        Self { limits: RwLock::new(limits), units: AtomicU64::new(0) }
    }

    pub fn limits(&self) -> Limits {
        self.limits.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn heed(&self, limits: &Limits) {
        self.limits.write().unwrap_or_else(PoisonError::into_inner).clone_from(limits);
    }

    /// A unit is about what one character, control or object costs in one pass.
    pub fn spend(&self, units: usize) -> Result<()> {
        /// A look at the clock costs more than a unit.
        const UNITS_PER_LOOK: u64 = 128;
        let before = self.units.fetch_add(units as u64, Ordering::Relaxed);
        if before % UNITS_PER_LOOK + (units as u64) < UNITS_PER_LOOK { Ok(()) } else { self.check_time() }
    }

    pub fn check_time(&self) -> Result<()> {
        self.limits.read().unwrap_or_else(PoisonError::into_inner).check_time()
    }

    pub fn spend_within(&self, units: usize, limits: &Limits) -> Result<()> {
        self.units.fetch_add(units as u64, Ordering::Relaxed);
        limits.check_time()
    }

    pub fn spent(&self) -> u64 {
        self.units.load(Ordering::Relaxed)
    }
}
