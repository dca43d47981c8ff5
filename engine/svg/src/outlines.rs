//! The path data of glyphs. Reading and writing outlines is half the work of a page, and pages share most of their
//! glyphs, so each thread keeps those of the built-in faces.

use std::cell::RefCell;

use jopan_display::kurbo::Affine;
use jopan_fonts::{Face, FaceId};
use rustc_hash::FxHashMap;

use crate::path;

/// A tenth of a font unit. Most outlines have whole units.
const PLACES: u32 = 1;

/// About 1,500 syllables.
const MOST_BYTES: usize = 1 << 20;

#[derive(Default)]
struct Kept {
    data: FxHashMap<(FaceId, u16), String>,
    bytes: usize,
}

impl Kept {
    fn get(&mut self, face: &Face, glyph: u16) -> &str {
        if self.bytes > MOST_BYTES {
            *self = Self::default();
        }
        self.data.entry((face.id(), glyph)).or_insert_with(|| {
            let mut data = path::data(&face.outline(glyph), PLACES);
            data.shrink_to_fit();
            self.bytes += data.len();
            data
        })
    }
}

/// Empty for a blank glyph.
pub(crate) fn data(face: &Face, glyph: u16, stretch: f64) -> String {
    thread_local!(static KEPT: RefCell<Kept> = RefCell::default());
    // The id of another face holds only within its document.
    if stretch == 1.0 && face.is_built_in() {
        KEPT.with_borrow_mut(|kept| kept.get(face, glyph).to_owned())
    } else {
        path::data(&(Affine::scale_non_uniform(stretch, 1.0) * face.outline(glyph)), PLACES)
    }
}

#[cfg(test)]
mod tests {
    use jopan_fonts::{FontRequest, FontSet};

    use super::*;

    #[test]
    fn what_is_kept_stays_small_and_true() {
        let fonts = FontSet::built_in();
        let face = fonts.face(fonts.font(&FontRequest::named("바탕")).glyph('한').face);
        let (mut kept, mut written) = (Kept::default(), 0);
        for glyph in ('가'..).take(2500).filter_map(|syllable| face.glyph_id(syllable)) {
            written += kept.get(&face, glyph).len();
            assert!(kept.bytes < MOST_BYTES + 10_000);
        }
        assert!(written > kept.bytes);
        assert!(kept.data.iter().all(|(key, data)| *data == path::data(&face.outline(key.1), PLACES)));
    }
}
