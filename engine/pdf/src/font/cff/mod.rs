//! Cuts glyphs from a CID-keyed CFF table, and puts them in their cells. The table is that of a large built-in
//! Korean face, or what the `subsetter` crate has made of another.
//!
//! The `subsetter` crate lists all of a face's subroutines and parses every number of a glyph. This touches only the
//! bytes that it keeps: docs/architecture.md has the gain. The format is that of Adobe's Technical Note 5176.

mod charstring;
mod parts;

use charstring::Inliner;
use jopan_display::kurbo::{Affine, BezPath};
use parts::{Dict, Index, IndexWriter, Operator};
use rustc_hash::FxHashMap;

use super::CellGlyph;

const NOTICE: Operator = 1;
const FONT_BOUNDS: Operator = 5;
const CHARSET: Operator = 15;
const CHARSTRINGS: Operator = 17;
const PRIVATE: Operator = 18;
const SUBROUTINES: Operator = 19;
const DEFAULT_WIDTH: Operator = 20;
const NOMINAL_WIDTH: Operator = 21;
const COPYRIGHT: Operator = 0xC00;
const FONT_MATRIX: Operator = 0xC07;
/// Only a CID-keyed font has it.
const REGISTRY: Operator = 0xC1E;
const CID_COUNT: Operator = 0xC22;
const GROUPS: Operator = 0xC24;
const GROUP_SELECT: Operator = 0xC25;

/// Lower ids are those of the standard strings.
const FIRST_STRING: usize = 391;

pub(super) struct CidFont<'a> {
    table: &'a [u8],
    name: &'a [u8],
    top: Dict<'a>,
    strings: Index<'a>,
    global_subroutines: Index<'a>,
}

/// What some glyphs share. The specification calls it a Font DICT.
struct Group<'a> {
    number: u8,
    dict: Dict<'a>,
    private: Dict<'a>,
    subroutines: Index<'a>,
}

/// The parts of a subset that hold its glyphs.
struct Body<'a> {
    charset: Vec<u8>,
    group_select: Vec<u8>,
    charstrings: Vec<u8>,
    /// A subroutine for each outline, which all its cells call.
    outlines: Vec<u8>,
    groups: Vec<Group<'a>>,
}

impl<'a> CidFont<'a> {
    /// `None` if the font is keyed by names, or damaged.
    pub fn read(table: &'a [u8]) -> Option<Self> {
        let (names, rest) = Index::split(table.get(usize::from(*table.get(2)?)..)?)?;
        let (tops, rest) = Index::split(rest)?;
        let (strings, rest) = Index::split(rest)?;
        let (global_subroutines, _) = Index::split(rest)?;
        let top = Dict(tops.get(0)?);
        top.entry(REGISTRY)?;
        Some(Self { table, name: names.get(0)?, top, strings, global_subroutines })
    }

    /// A table with glyph 0 and then the given ones, whose CIDs are their places. `None` if one is damaged.
    /// A program cannot stretch what it calls, so a stretched glyph is written anew from its `outline`.
    pub fn cut(&self, glyphs: &[CellGlyph], outline: impl Fn(u16) -> BezPath) -> Option<Vec<u8>> {
        let body = self.body(glyphs, outline)?;
        // Offsets have a fixed length, so the first head tells where the body starts.
        let start = self.head(&body, 0).len();
        let mut table = self.head(&body, start);
        for part in [&body.charset, &body.group_select, &body.charstrings] {
            table.extend_from_slice(part);
        }
        Some(table)
    }

    fn body(&self, glyphs: &[CellGlyph], outline: impl Fn(u16) -> BezPath) -> Option<Body<'a>> {
        let (sources, _) = Index::split(self.part(CHARSTRINGS)?)?;
        let selection = self.part(GROUP_SELECT)?;
        let missing = CellGlyph::plain(0, 0);
        let cells = || [&missing].into_iter().chain(glyphs);
        let (mut groups, mut outlines) = (Vec::<Group>::new(), IndexWriter::default());
        // The subroutine, group and start of each outline.
        let mut written = FxHashMap::with_capacity_and_hasher(glyphs.len(), Default::default());
        for glyph in cells() {
            if written.contains_key(&(glyph.id, glyph.stretch)) {
                continue;
            }
            let number = group_of(glyph.id, selection)?;
            let place = groups.iter().position(|group| group.number == number).unwrap_or(groups.len());
            if place == groups.len() {
                groups.push(self.group(number)?);
            }
            let start = if glyph.stretch == CellGlyph::UNSTRETCHED {
                let inliner =
                    Inliner::new(self.global_subroutines, groups[place].subroutines, &mut outlines.data);
                inliner.write(sources.get(glyph.id.into())?)?
            } else {
                let stretched = Affine::scale_non_uniform(glyph.scale_x(), 1.0) * outline(glyph.id);
                charstring::write_outline(&mut outlines.data, &stretched)
            };
            outlines.end_item();
            written.insert((glyph.id, glyph.stretch), (written.len(), place as u8, start));
        }
        let (mut group_select, mut charstrings) = (vec![0], IndexWriter::default());
        for glyph in cells() {
            let &(subroutine, group, start) = written.get(&(glyph.id, glyph.stretch))?;
            group_select.push(group);
            charstring::write_cell(&mut charstrings.data, glyph, start, (subroutine, written.len()))?;
            charstrings.end_item();
        }
        let [high, low] = u16::try_from(glyphs.len().checked_sub(1)?).ok()?.to_be_bytes();
        let one_range_from_cid_1 = vec![2, 0, 1, high, low];
        let (charstrings, outlines) = (charstrings.finish(), outlines.finish());
        Some(Body { charset: one_range_from_cid_1, group_select, charstrings, outlines, groups })
    }

    fn part(&self, operator: Operator) -> Option<&'a [u8]> {
        let [offset] = self.top.integers(operator)?;
        self.table.get(offset..)
    }

    fn group(&self, number: u8) -> Option<Group<'a>> {
        let dict = Dict(Index::split(self.part(GROUPS)?)?.0.get(number.into())?);
        let [length, offset] = dict.integers(PRIVATE)?;
        let from_private = self.table.get(offset..)?;
        let private = Dict(from_private.get(..length)?);
        let subroutines = match private.integers(SUBROUTINES) {
            Some([offset]) => Index::split(from_private.get(offset..)?)?.0,
            None => Index::default(),
        };
        Some(Group { number, dict, private, subroutines })
    }

    /// Everything before the body, which is at `start`. It ends with the groups and their private dictionaries.
    fn head(&self, body: &Body, start: usize) -> Vec<u8> {
        let privates: Vec<_> = body
            .groups
            .iter()
            .map(|group| {
                group
                    .private
                    .filtered(|operator| !matches!(operator, SUBROUTINES | DEFAULT_WIDTH | NOMINAL_WIDTH))
            })
            .collect();
        let mut private_at = start.saturating_sub(privates.iter().map(Vec::len).sum());
        let groups_end = private_at;
        let groups = IndexWriter::of(body.groups.iter().zip(&privates).map(|(group, private)| {
            let mut dict = group.dict.filtered(|operator| operator == FONT_MATRIX);
            parts::write_entry(&mut dict, PRIVATE, &[private.len(), private_at]);
            private_at += private.len();
            dict
        }));

        let mut strings: Vec<&[u8]> = vec![b"Adobe", b"Identity"];
        let mut top = Vec::new();
        parts::write_entry(&mut top, REGISTRY, &[FIRST_STRING, FIRST_STRING + 1, 0]);
        for operator in [NOTICE, COPYRIGHT] {
            if let Some(text) = self.string(operator) {
                parts::write_entry(&mut top, operator, &[FIRST_STRING + strings.len()]);
                strings.push(text);
            }
        }
        top.extend(self.top.filtered(|operator| matches!(operator, FONT_BOUNDS | FONT_MATRIX)));
        let group_select_at = start + body.charset.len();
        for (operator, value) in [
            (CID_COUNT, body.group_select.len() - 1),
            (GROUPS, groups_end.saturating_sub(groups.len())),
            (CHARSET, start),
            (GROUP_SELECT, group_select_at),
            (CHARSTRINGS, group_select_at + body.group_select.len()),
        ] {
            parts::write_entry(&mut top, operator, &[value]);
        }

        let header = [1, 0, 4, 4];
        let (name, top, strings) =
            (IndexWriter::of([self.name]), IndexWriter::of([top]), IndexWriter::of(strings));
        [&header[..], &name, &top, &strings, &body.outlines, &groups, &privates.concat()].concat()
    }

    fn string(&self, operator: Operator) -> Option<&'a [u8]> {
        let [id] = self.top.integers(operator)?;
        self.strings.get(id.checked_sub(FIRST_STRING)?)
    }
}

/// Looks a glyph up in a list with a byte for each, or in one of ranges.
fn group_of(glyph: u16, selection: &[u8]) -> Option<u8> {
    match selection {
        [0, groups @ ..] => groups.get(usize::from(glyph)).copied(),
        [3, high, low, ranges @ ..] => {
            let ranges = ranges.as_chunks().0.get(..u16::from_be_bytes([*high, *low]).into())?;
            let after = ranges.partition_point(|&[high, low, _]| u16::from_be_bytes([high, low]) <= glyph);
            Some(ranges.get(after.checked_sub(1)?)?[2])
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use jopan_fonts::{Face, FontRequest, FontSet};

    use super::*;
    use crate::font::truetype;

    fn korean_faces() -> Vec<Face> {
        let fonts = FontSet::built_in();
        let styles = [("바탕", false), ("돋움", false), ("함초롬바탕", true), ("돋움", true)];
        let font = |(name, bold)| fonts.font(&FontRequest { bold, ..FontRequest::named(name) });
        styles.map(|style| fonts.face(font(style).glyph('한').face)).into()
    }

    #[derive(Debug, Default, PartialEq)]
    struct Points(Vec<f32>);

    impl ttf_parser::OutlineBuilder for Points {
        fn move_to(&mut self, x: f32, y: f32) {
            self.0.extend([x, y]);
        }

        fn line_to(&mut self, x: f32, y: f32) {
            self.0.extend([x, y]);
        }

        fn quad_to(&mut self, _: f32, _: f32, _: f32, _: f32) {
            unreachable!("charstrings have cubic curves");
        }

        fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
            self.0.extend([x1, y1, x2, y2, x, y]);
        }

        fn close(&mut self) {}
    }

    fn points(table: &ttf_parser::cff::Table, glyph: u16) -> Points {
        let mut points = Points::default();
        _ = table.outline(ttf_parser::GlyphId(glyph), &mut points);
        points
    }

    fn in_cell(id: u16) -> CellGlyph {
        CellGlyph::plain(id, 1000)
    }

    #[test]
    fn glyphs_keep_their_outlines_and_are_called_by_their_places() {
        for face in korean_faces() {
            let table = truetype::table(face.data(), 0, b"CFF ").unwrap();
            let whole = ttf_parser::cff::Table::parse(table).unwrap();
            let glyphs: Vec<_> = (1..whole.number_of_glyphs()).rev().step_by(13).collect();
            let cells = Vec::from_iter(glyphs.iter().copied().map(in_cell));
            let cut = CidFont::read(table).unwrap().cut(&cells, |id| face.outline(id)).unwrap();
            let cut = ttf_parser::cff::Table::parse(&cut).unwrap();
            assert_eq!(usize::from(cut.number_of_glyphs()), glyphs.len() + 1);
            assert!(!points(&cut, 50).0.is_empty());
            for (place, &glyph) in (1..).zip(&glyphs) {
                assert_eq!(points(&cut, place), points(&whole, glyph), "glyph {glyph} of {face:?}");
                assert_eq!(cut.glyph_cid(ttf_parser::GlyphId(place)), Some(place));
            }
        }
    }

    #[test]
    fn a_font_that_is_keyed_by_names_is_left_alone() {
        let face = FontSet::built_in().math_face();
        assert!(CidFont::read(truetype::table(face.data(), 0, b"CFF ").unwrap()).is_none());
    }

    #[test]
    fn damage_is_refused_without_a_panic() {
        let face = &korean_faces()[0];
        let table = truetype::table(face.data(), 0, b"CFF ").unwrap();
        let small =
            CidFont::read(table).unwrap().cut(&[40, 3000].map(in_cell), |id| face.outline(id)).unwrap();
        let cut = |table: &[u8]| CidFont::read(table)?.cut(&[1, 2].map(in_cell), |id| face.outline(id));
        assert_eq!(cut(&small).as_ref(), Some(&small));
        for at in 0..small.len() {
            assert_eq!(cut(&small[..at]), None);
            for byte in [0, 10, 28, 30, 255] {
                let mut damaged = small.clone();
                damaged[at] = byte;
                cut(&damaged);
            }
        }
    }
}
