//! Putting the glyphs of a CFF table in cells. That is done to what `subsetter` has made of a document's font.

// The cutter is private to the PDF backend, and needs nothing else of it but its glyphs.
#[path = "../../../engine/pdf/src/font/cff/mod.rs"]
mod cff;
#[path = "../../../engine/pdf/src/font/glyph.rs"]
mod glyph;

use jopan_display::kurbo::{Rect, Shape};

use self::cff::CidFont;
use self::glyph::CellGlyph;

/// The length of the input chooses the glyphs. What was cut must be a font that can be cut again.
pub fn cut(table: &[u8]) {
    let first = (table.len() % 7) as u16;
    // Glyphs are copied as they are, shifted, or drawn anew with a stretch.
    let in_cell = |id: u16| match id % 3 {
        0 => CellGlyph::plain(id, 1000),
        1 => CellGlyph { shift: [40, -20], ..CellGlyph::plain(id, 900) },
        _ => CellGlyph { stretch: CellGlyph::UNSTRETCHED / 2, ..CellGlyph::plain(id, 500) },
    };
    let glyphs: Vec<_> = (first..).take(1 + table.len() % 11).map(in_cell).collect();
    let outline = |_| Rect::new(100.0, 0.0, 900.0, 800.0).to_path(1.0);
    if let Some(subset) = CidFont::read(table).and_then(|font| font.cut(&glyphs, outline)) {
        assert!(CidFont::read(&subset).is_some(), "the subset cannot be read");
    }
}

/// The CFF table of an OpenType font, if it is of the kind that is cut.
pub fn table(font: &[u8]) -> Option<&[u8]> {
    let records = font.strip_prefix(b"OTTO")?.get(8..)?.as_chunks::<16>().0;
    let fields = records.iter().find(|record| record.starts_with(b"CFF "))?.as_chunks().0;
    let [start, length] = [fields[2], fields[3]].map(|field| u32::from_be_bytes(field) as usize);
    font.get(start..start + length).filter(|table| CidFont::read(table).is_some())
}
