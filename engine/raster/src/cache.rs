//! What one page leaves for the next: the glyphs that it has covered and the images that it has decoded.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::image::Images;
use crate::text::Glyphs;

/// Serves the pages of one document, since fonts are told apart by their numbers in it. Clones share their content.
/// Pixels are the same with it and without.
#[derive(Clone, Default)]
pub struct Cache(Arc<Mutex<Vec<Drawings>>>);

#[derive(Default)]
pub(crate) struct Drawings {
    pub glyphs: Glyphs,
    pub images: Images,
}

impl Cache {
    /// Each page that is being drawn has drawings to itself, so that threads do not wait for each other.
    pub(crate) fn lend<T>(&self, work: impl FnOnce(&mut Drawings) -> T) -> T {
        let mut drawings = self.idle().pop().unwrap_or_default();
        let result = work(&mut drawings);
        self.idle().push(drawings);
        result
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Drawings>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
