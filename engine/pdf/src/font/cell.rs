//! Glyphs that fill the cells that their text was set in.
//!
//! A PDF does not say where words end. Readers guess it from the gap between the end of one glyph's width and the
//! origin of the next, and poppler takes as little as 0.03 em for a space. A stand-in's glyph is seldom as wide as
//! the named font's, so the embedded font gets a glyph whose origin and width are those of the cell, and whose
//! outline is stretched and shifted to where it is drawn. A word is then one string, too: PDFium may part the
//! strings that a change of stretch would cut it into.

use jopan_display::{Glyph, TextRun};
use jopan_fonts::Face;
use subsetter::GlyphRemapper;

use super::CellGlyph;

/// Letter spacing below this, in em, is no gap to any reader, and is not part of the width.
const HARMLESS_SPACING: f32 = 0.015;

/// Wider spacing is rounded up to a multiple of this, in em, so that few widths need a glyph of their own.
const SPACING_STEP: f32 = 0.1;

/// TrueType can state no greater stretch, and below the least an outline in whole font units is too coarse.
const OUTLINE_STRETCHES: std::ops::Range<f32> = 0.4..2.0;

impl CellGlyph {
    /// `up` is the run's font units to the point, and `text` is what the glyph stands for.
    pub fn new(run: &TextRun, up: f32, glyph: &Glyph, text: &str) -> Self {
        let cell = glyph.cell;
        let across = up / cell_stretch(glyph);
        // The gap after a space does no harm, and differs in every justified line.
        if text == " " {
            return Self::plain(glyph.id, whole(cell.advance * across).max(0));
        }
        let step = SPACING_STEP * run.size;
        let spacing = if cell.spacing > HARMLESS_SPACING * run.size {
            (cell.spacing / step).ceil() * step
        } else {
            0.0
        };
        Self {
            id: glyph.id,
            stretch: whole(outline_stretch(glyph) * f32::from(Self::UNSTRETCHED)),
            // The text matrix leans what is raised, which has to be taken back.
            shift: [whole((cell.dx + run.skew * cell.dy) * across), whole(-cell.dy * up)],
            width: whole((cell.advance + spacing) * across).max(0),
        }
    }
}

/// The nearest that there is. `round` is a library call on the baseline x86-64.
fn whole(units: f32) -> i16 {
    (units + 0.5_f32.copysign(units)) as i16
}

/// The part of a glyph's stretch that its font holds.
fn outline_stretch(glyph: &Glyph) -> f32 {
    if OUTLINE_STRETCHES.contains(&glyph.cell.fit_x) { glyph.cell.fit_x } else { 1.0 }
}

/// The part that is left to the content stream.
pub(crate) fn cell_stretch(glyph: &Glyph) -> f32 {
    glyph.scale_x / outline_stretch(glyph)
}

/// Numbers the outlines in the order of their first use, after that of glyph 0, and calls them by those numbers.
pub(super) fn renumbered(glyphs: &[CellGlyph]) -> (GlyphRemapper, Vec<CellGlyph>) {
    let mut remapper = GlyphRemapper::new();
    let glyphs = glyphs.iter().map(|glyph| CellGlyph { id: remapper.remap(glyph.id), ..*glyph }).collect();
    (remapper, glyphs)
}

/// Font units in whole thousandths of an em, since some viewers drop the fraction.
pub(super) fn thousandths(face: &Face, units: i16) -> f32 {
    (f32::from(units) * 1000.0 / f32::from(face.units_per_em())).round()
}
