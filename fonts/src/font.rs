//! A font as a document names it.

use std::sync::Arc;

use crate::built_in::BuiltIn;
use crate::face::{Face, FaceId};

/// The font that a document names: its widths, and the glyphs that stand in for its own.
#[derive(Clone, Debug)]
pub struct Font(Arc<Resolved>);

#[derive(Debug)]
struct Resolved {
    face: Face,
    bold: bool,
    italic: bool,
}

/// A glyph, and how to draw it so that it fills the named font's advance. Lengths are in em.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FittedGlyph {
    pub face: FaceId,
    pub id: u16,
    pub advance: f64,
    /// Multiplies the font size.
    pub scale: f32,
    /// Stretches the scaled outline sideways about its origin.
    pub scale_x: f32,
    /// From the pen to the glyph's origin, with y pointing down.
    pub dx: f32,
    pub dy: f32,
    /// The width of the stroke that makes the glyph bold, or 0.
    pub embolden: f32,
    /// How far the glyph leans right for each unit of height.
    pub skew: f32,
    /// No face has the character, and the glyph is a box.
    pub missing: bool,
}

impl Font {
    pub(crate) fn new(face: Face, bold: bool, italic: bool) -> Self {
        Self(Arc::new(Resolved { face, bold, italic }))
    }

    /// A font that measures and draws with one face, and with the built-in ones where that has no glyph.
    pub(crate) fn of_face(face: Face) -> Self {
        Self::new(face, false, false)
    }

    pub(crate) fn face_for(&self, character: char) -> (&Face, Option<u16>) {
        std::iter::once(&self.0.face)
            .chain(BuiltIn::ALL.iter().map(|built_in| built_in.face()))
            .find_map(|face| Some((face, Some(face.glyph_id(character)?))))
            .unwrap_or((&self.0.face, None))
    }

    /// The named font's advance, in em.
    pub fn advance(&self, character: char) -> f64 {
        if ('가'..='힣').contains(&character) {
            return 1.0;
        }
        let (face, id) = self.face_for(character);
        face.em(face.glyph_advance(id.unwrap_or(0)))
    }

    /// The sum of the advances, in em.
    pub fn width(&self, text: &str) -> f64 {
        text.chars().map(|character| self.advance(character)).sum()
    }

    pub fn glyph(&self, character: char) -> FittedGlyph {
        let (face, id) = self.face_for(character);
        FittedGlyph {
            face: face.id(),
            id: id.unwrap_or(0),
            advance: self.advance(character),
            scale: 1.0,
            scale_x: 1.0,
            dx: 0.0,
            dy: 0.0,
            embolden: if self.0.bold { 0.02 } else { 0.0 },
            skew: if self.0.italic { 1.0 / 3.0 } else { 0.0 },
            missing: id.is_none(),
        }
    }

    /// In em, above the baseline.
    pub fn ascent(&self) -> f64 {
        0.86
    }

    /// In em, below the baseline.
    pub fn descent(&self) -> f64 {
        0.14
    }
}
