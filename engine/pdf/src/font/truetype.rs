//! A TrueType font made from glyph outlines, for what cannot be cut from a face's own file.

use jopan_display::kurbo::{BezPath, CubicBez, PathEl, Point};
use jopan_fonts::Face;

/// How far a quadratic curve may stray from a cubic one, in font units.
const TOLERANCE: f64 = 0.5;

/// A font with an empty glyph 0, and then the given glyphs of a face, which may repeat.
pub(super) fn build(face: &Face, glyphs: &[u16]) -> Vec<u8> {
    let (mut glyf, mut loca, mut hmtx) = (Vec::new(), vec![0; 8], vec![0; 4]);
    let (mut most_points, mut most_contours) = (0, 0);
    for &id in glyphs {
        let outline = Outline::new(&face.outline(id));
        outline.write(&mut glyf);
        loca.extend((glyf.len() as u32).to_be_bytes());
        hmtx.extend(words([face.glyph_advance(id).into(), outline.bounds()[0].into()]));
        most_points = most_points.max(outline.points.len() as i32);
        most_contours = most_contours.max(outline.ends.len() as i32);
    }
    let metrics = face.metrics();
    let [left, bottom, right, top] = metrics.bounds.map(i32::from);
    let (count, em) = (glyphs.len() as i32 + 1, face.units_per_em().into());
    let (ascender, descender) = (metrics.ascender.into(), metrics.descender.into());
    let head = [
        words([1, 0, 1, 0, 0, 0, 0x5F0F, 0x3CF5, 0, em]), // versions, checksum, magic, flags, em
        vec![0; 16],                                      // dates
        words([left, bottom, right, top, 0, 8, 2, 1, 0]), // bounds, style, smallest size, long offsets
    ];
    let hhea = words([1, 0, ascender, descender, 0, right, left, 0, right, 1, 0, 0, 0, 0, 0, 0, 0, count]);
    let maxp = words([1, 0, count, most_points, most_contours, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0]);
    assemble(&[
        (b"glyf", glyf),
        (b"head", head.concat()),
        (b"hhea", hhea),
        (b"hmtx", hmtx),
        (b"loca", loca),
        (b"maxp", maxp),
    ])
}

fn words(values: impl IntoIterator<Item = i32>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u16).to_be_bytes()).collect()
}

/// Joins tables that are sorted by tag.
fn assemble(tables: &[(&[u8; 4], Vec<u8>); 6]) -> Vec<u8> {
    let mut directory = words([1, 0, 6, 64, 2, 32]);
    let start = directory.len() + 16 * tables.len();
    let mut body = Vec::new();
    for (tag, table) in tables {
        let offset = body.len();
        body.extend_from_slice(table);
        body.resize(body.len().next_multiple_of(4).max(offset + 4), 0);
        let padded = body[offset..].as_chunks().0;
        let checksum = padded.iter().fold(0_u32, |sum, word| sum.wrapping_add(u32::from_be_bytes(*word)));
        directory.extend_from_slice(*tag);
        let fields = [checksum, (start + offset) as u32, table.len().max(4) as u32];
        directory.extend(fields.into_iter().flat_map(u32::to_be_bytes));
    }
    [directory, body].concat()
}

/// A table of an OpenType font, or of the font at `index` in a collection.
pub(super) fn table<'a>(font: &'a [u8], index: u32, tag: &[u8; 4]) -> Option<&'a [u8]> {
    const COLLECTION: [u8; 4] = *b"ttcf";
    let directory = match font.as_chunks().0 {
        [COLLECTION, _, _, starts @ ..] => {
            font.get(u32::from_be_bytes(*starts.get(index as usize)?) as usize..)?
        }
        _ => font,
    };
    let count = u16::from_be_bytes(*directory.get(4..)?.first_chunk()?);
    let records = directory.get(12..)?.as_chunks::<4>().0.as_chunks::<4>().0;
    let [_, _, offset, length] = records.iter().take(count.into()).find(|[name, ..]| name == tag)?;
    font.get(u32::from_be_bytes(*offset) as usize..)?.get(..u32::from_be_bytes(*length) as usize)
}

#[derive(Default)]
struct Outline {
    /// Each with whether it lies on the curve.
    points: Vec<(i16, i16, bool)>,
    /// The last point of each contour.
    ends: Vec<i32>,
}

impl Outline {
    fn new(path: &BezPath) -> Self {
        let mut outline = Self::default();
        let mut at = Point::ZERO;
        for element in path.iter() {
            match element {
                PathEl::MoveTo(_) | PathEl::ClosePath => outline.end_contour(),
                PathEl::LineTo(_) => {}
                PathEl::QuadTo(control, _) => outline.push(control, false),
                PathEl::CurveTo(first, second, end) => {
                    for (_, to, quad) in CubicBez::new(at, first, second, end).to_quads(TOLERANCE) {
                        outline.push(quad.p1, false);
                        if to < 1.0 {
                            outline.push(quad.p2, true);
                        }
                    }
                }
            }
            if let Some(end) = element.end_point() {
                outline.push(end, true);
                at = end;
            }
        }
        outline.end_contour();
        if outline.points.len() > i16::MAX as usize { Self::default() } else { outline }
    }

    fn push(&mut self, point: Point, is_on_curve: bool) {
        self.points.push((point.x.round() as i16, point.y.round() as i16, is_on_curve));
    }

    fn end_contour(&mut self) {
        let last = self.points.len() as i32 - 1;
        if last > self.ends.last().copied().unwrap_or(-1) {
            self.ends.push(last);
        }
    }

    /// Left, bottom, right and top.
    fn bounds(&self) -> [i16; 4] {
        let xs = || self.points.iter().map(|point| point.0);
        let ys = || self.points.iter().map(|point| point.1);
        [xs().min(), ys().min(), xs().max(), ys().max()].map(Option::unwrap_or_default)
    }

    fn write(&self, glyf: &mut Vec<u8>) {
        if self.points.is_empty() {
            return;
        }
        glyf.extend(words([self.ends.len() as i32]));
        glyf.extend(words(self.bounds().map(i32::from)));
        glyf.extend(words(self.ends.iter().copied()));
        glyf.extend(words([0])); // no instructions
        glyf.extend(self.points.iter().map(|point| u8::from(point.2)));
        let steps = || self.points.iter().zip([(0, 0, true)].iter().chain(&self.points));
        glyf.extend(words(steps().map(|(to, from)| i32::from(to.0) - i32::from(from.0))));
        glyf.extend(words(steps().map(|(to, from)| i32::from(to.1) - i32::from(from.1))));
        glyf.resize(glyf.len().next_multiple_of(2), 0);
    }
}

#[cfg(test)]
mod tests {
    use jopan_fonts::FontSet;

    use super::*;

    #[test]
    fn a_table_is_found_in_a_collection() {
        let font = build(&FontSet::built_in().math_face(), &[40]);
        // The header takes the place of the directory, whose copy at the end is that of the second font.
        let mut collection = font.repeat(2);
        let header = [*b"ttcf", [0, 1, 0, 0], [0, 0, 0, 2], [255; 4], (font.len() as u32).to_be_bytes()];
        collection[..20].copy_from_slice(header.as_flattened());
        assert_eq!(table(&collection, 1, b"head").unwrap(), table(&font, 0, b"head").unwrap());
        assert_eq!(table(&collection, 0, b"head"), None);
    }
}
