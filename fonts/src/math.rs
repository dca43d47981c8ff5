//! The maths face, and the signs that its MATH table lets grow.

use std::sync::OnceLock;

use kurbo::{Rect, Vec2};
use ttf_parser::GlyphId;
use ttf_parser::math::GlyphAssembly;

use crate::built_in::BuiltIn;
use crate::{Face, Font, FontSet};

/// An assembled sign repeats its middle pieces at most this often.
const MOST_REPEATS: usize = 256;

/// The way in which a sign grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Growth {
    Taller,
    Wider,
}

/// A sign at some size. Lengths are in em, with y pointing down.
#[derive(Clone, Debug, PartialEq)]
pub struct GrownSign {
    /// The glyphs that make it up, and their origins.
    pub pieces: Vec<(u16, Vec2)>,
    /// The bounds of their outlines.
    pub ink: Rect,
}

impl FontSet {
    /// The font of equations. What the maths face lacks comes from the other built-in faces.
    pub fn math(&self) -> Font {
        static MATH: OnceLock<Font> = OnceLock::new();
        MATH.get_or_init(|| Font::of_face(self.math_face())).clone()
    }

    pub fn math_face(&self) -> Face {
        BuiltIn::Math.face().clone()
    }
}

impl Face {
    /// The form of a character that comes nearest to `length` em: one of its sizes, or an assembly of
    /// pieces where the largest is too small. Gives `None` if the face lacks the character.
    pub fn grow(&self, character: char, growth: Growth, length: f64) -> Option<GrownSign> {
        let plain = GlyphId(self.glyph_id(character)?);
        let wanted = length * f64::from(self.units_per_em());
        self.with_tables(|face| {
            let mut pieces = vec![(plain, 0.0)];
            if let Some(variants) = face.tables().math.and_then(|math| math.variants)
                && let Some(construction) = match growth {
                    Growth::Taller => variants.vertical_constructions.get(plain),
                    Growth::Wider => variants.horizontal_constructions.get(plain),
                }
            {
                let sizes = || construction.variants.into_iter();
                let largest = sizes().map(|size| size.advance_measurement).max().unwrap_or(0);
                if let Some(assembly) = construction.assembly.filter(|_| wanted > f64::from(largest)) {
                    pieces = assemble(assembly, variants.min_connector_overlap, wanted);
                } else if let Some(nearest) =
                    sizes().min_by_key(|size| (f64::from(size.advance_measurement) - wanted).abs() as u32)
                {
                    pieces = vec![(nearest.variant_glyph, 0.0)];
                }
            }
            let origin = |along: f64| match growth {
                Growth::Taller => Vec2::new(0.0, -self.em(along)),
                Growth::Wider => Vec2::new(self.em(along), 0.0),
            };
            let ink = (pieces.iter())
                .filter_map(|&(id, along)| {
                    let bounds = face.glyph_bounding_box(id)?;
                    let (left, right) = (self.em(bounds.x_min), self.em(bounds.x_max));
                    Some(
                        Rect::new(left, -self.em(bounds.y_max), right, -self.em(bounds.y_min))
                            + origin(along),
                    )
                })
                .reduce(|a, b| a.union(b))?;
            Some(GrownSign { pieces: pieces.iter().map(|&(id, along)| (id.0, origin(along))).collect(), ink })
        })
    }
}

/// The pieces from bottom to top or from left to right, each with its offset in font units.
fn assemble(assembly: GlyphAssembly, least_overlap: u16, wanted: f64) -> Vec<(GlyphId, f64)> {
    let least_overlap = f64::from(least_overlap);
    let reach = |extenders: bool| -> f64 {
        let parts = assembly.parts.into_iter().filter(|part| part.part_flags.extender() == extenders);
        parts.map(|part| f64::from(part.full_advance) - least_overlap).sum()
    };
    let (fixed, step) = (reach(false) + least_overlap, reach(true).max(1.0));
    let repeats = (((wanted - fixed) / step).ceil() as usize).clamp(1, MOST_REPEATS);
    let parts: Vec<_> = (assembly.parts.into_iter())
        .flat_map(|part| std::iter::repeat_n(part, if part.part_flags.extender() { repeats } else { 1 }))
        .collect();
    // The joints share the excess evenly, as far as their straight ends allow.
    let excess = (fixed + step * repeats as f64 - wanted).max(0.0);
    let overlap = least_overlap + excess / (parts.len().max(2) - 1) as f64;
    let (mut end, mut connector) = (0.0, 0);
    (parts.iter())
        .map(|part| {
            let start = end - overlap.min(f64::from(part.start_connector_length.min(connector)));
            (end, connector) = (start + f64::from(part.full_advance), part.end_connector_length);
            (part.glyph_id, start)
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_brace_takes_larger_forms_and_then_pieces() {
        let face = FontSet::built_in().math_face();
        for (length, assembled) in [(1.0, false), (2.4, false), (4.0, true), (20.0, true)] {
            let brace = face.grow('{', Growth::Taller, length).unwrap();
            assert!((brace.ink.height() / length - 1.0).abs() < 0.05, "{length}: {brace:?}");
            assert_eq!(brace.pieces.len() > 1, assembled);
        }
    }

    #[test]
    fn an_endless_arrow_has_a_bounded_number_of_pieces() {
        let arrow = FontSet::built_in().math_face().grow('→', Growth::Wider, f64::INFINITY).unwrap();
        assert_eq!(arrow.pieces.len(), MOST_REPEATS + 2);
    }
}
