//! Text whose glyphs depend on their neighbours.

use crate::{FittedGlyph, Font};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShapedGlyph {
    /// With kerning in its advance, and a mark's position in its offsets.
    pub glyph: FittedGlyph,
    /// Where the characters that it belongs to start in the text, in bytes.
    pub cluster: usize,
}

/// Whether text with this character must go through [`Font::shape`], together with the character before it.
pub fn needs_shaping(character: char) -> bool {
    matches!(
        character,
        '\u{300}'..='\u{36F}' | '\u{590}'..='\u{8FF}' | '\u{1100}'..='\u{11FF}' | '\u{A960}'..='\u{A97F}' | '\u{D7B0}'..='\u{D7FF}'
    )
}

impl Font {
    /// The glyphs of a text, with its clusters in logical order.
    pub fn shape(&self, text: &str, kerning: bool) -> Vec<ShapedGlyph> {
        let Some(first) = text.chars().next() else { return Vec::new() };
        let (face, _) = self.face_for(first);
        let mut buffer = rustybuzz::UnicodeBuffer::new();
        buffer.push_str(text);
        let kern = rustybuzz::Feature::new(ttf_parser::Tag::from_bytes(b"kern"), kerning.into(), ..);
        let shaped = face.with_shaper(|shaper| rustybuzz::shape(shaper, &[kern], buffer));
        let mut glyphs: Vec<_> = std::iter::zip(shaped.glyph_infos(), shaped.glyph_positions())
            .map(|(info, position)| ShapedGlyph {
                glyph: FittedGlyph {
                    id: info.glyph_id as u16,
                    advance: face.em(position.x_advance),
                    dx: face.em(position.x_offset) as f32,
                    dy: -face.em(position.y_offset) as f32,
                    missing: info.glyph_id == 0,
                    ..self.glyph(first)
                },
                cluster: info.cluster as usize,
            })
            .collect();
        glyphs.sort_by_key(|glyph| glyph.cluster);
        glyphs
    }
}
