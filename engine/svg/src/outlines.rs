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

/// What the map takes for a glyph, even a blank one.
const BYTES_PER_ENTRY: usize = 48;

#[derive(Default)]
struct Kept {
    /// By face, glyph and the bits of the stretch.
    data: FxHashMap<(FaceId, u16, u64), String>,
    bytes: usize,
}

impl Kept {
    fn get(&mut self, face: &Face, glyph: u16, stretch: f64) -> &str {
        if self.bytes > MOST_BYTES {
            *self = Self::default();
        }
        self.data.entry((face.id(), glyph, stretch.to_bits())).or_insert_with(|| {
            let mut data = written(face, glyph, stretch);
            data.shrink_to_fit();
            self.bytes += data.len() + BYTES_PER_ENTRY;
            data
        })
    }
}

/// Empty for a blank glyph.
pub(crate) fn data(face: &Face, glyph: u16, stretch: f64) -> String {
    thread_local!(static KEPT: RefCell<Kept> = RefCell::default());
    // The id of another face holds only within its document.
    if face.is_built_in() {
        KEPT.with_borrow_mut(|kept| kept.get(face, glyph, stretch).to_owned())
    } else {
        written(face, glyph, stretch)
    }
}

fn written(face: &Face, glyph: u16, stretch: f64) -> String {
    let mut outline = face.outline(glyph);
    outline.apply_affine(Affine::scale_non_uniform(stretch, 1.0));
    path::data(&outline, PLACES)
}

#[cfg(test)]
mod tests {
    use jopan_fonts::{FontRequest, FontSet};

    use super::*;

    #[test]
    fn what_is_kept_stays_small_and_true() {
        let fonts = FontSet::built_in();
        let face = fonts.face(fonts.font(&FontRequest::named("바탕")).glyph('한').face);
        let (mut kept, mut total) = (Kept::default(), 0);
        for glyph in ('가'..).take(1200).filter_map(|syllable| face.glyph_id(syllable)) {
            for stretch in [1.0, 0.5] {
                let expected = written(&face, glyph, stretch);
                assert!((0..2).all(|_| kept.get(&face, glyph, stretch) == expected));
                total += expected.len();
            }
        }
        assert!(total > MOST_BYTES && kept.bytes < total / 2);
    }
}
