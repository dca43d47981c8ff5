//! What saved lines say of the widths in them. Lengths are in steps.

use std::ops::Range;

use jopan_model::{FontId, Hu, Styles};
use rustc_hash::FxHashMap;

use super::{Doubt, name};
use crate::frame::{Atom, Kind, Opportunity, SavedBreak, Slot, Text};
use crate::inline::Scale;
use crate::resources::Resources;
use crate::steps::steps;

/// Few lines have more distinct glyphs, since all syllables are one.
const USUAL_GLYPHS: usize = 16;

/// A character of a font in doubt, at one size and spacing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Glyph {
    /// Its place among the fonts in doubt.
    pub font: usize,
    pub bold: bool,
    /// All syllables stand under one.
    pub character: char,
    pub scale: Scale,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Fitted,
    Overflowed,
}

/// A stretch of text that fitted its line, or did not.
pub(super) struct Bound {
    pub outcome: Outcome,
    /// What the characters of other fonts leave of the line.
    pub room: i32,
    /// Places in [`Evidence::glyphs`], each with how often it occurs.
    pub counts: Vec<(usize, i32)>,
}

pub(super) struct Evidence<'a> {
    pub doubts: &'a [Doubt<'a>],
    pub glyphs: Vec<Glyph>,
    /// For each of the document's fonts, and last for ids that do not exist, its place among those in doubt.
    fonts: Vec<Option<usize>>,
    places: FxHashMap<Glyph, usize>,
    bounds: Vec<Bound>,
    bounds_of_font: Vec<Vec<usize>>,
}

impl<'a> Evidence<'a> {
    pub fn new(doubts: &'a [Doubt<'a>], styles: &Styles) -> Self {
        let faces = styles.fonts.iter().chain([&styles[FontId(u32::MAX)]]);
        let fonts = faces.map(|face| doubts.iter().position(|doubt| name(doubt.face) == name(face)));
        Self {
            doubts,
            glyphs: Vec::new(),
            fonts: fonts.collect(),
            places: FxHashMap::default(),
            bounds: Vec::new(),
            bounds_of_font: vec![Vec::new(); doubts.len()],
        }
    }

    pub fn font_of(&self, id: FontId) -> Option<usize> {
        *self.fonts.get(id.index()).or(self.fonts.last())?
    }

    pub fn all_bounds(&self) -> &[Bound] {
        &self.bounds
    }

    /// Where the bounds that hold one of the font's glyphs are among all.
    pub fn places_of_bounds(&self, font: usize) -> &[usize] {
        &self.bounds_of_font[font]
    }

    pub fn bounds(&self, font: usize) -> impl Iterator<Item = &Bound> {
        self.bounds_of_font[font].iter().map(|&place| &self.bounds[place])
    }

    /// Whether one of the font's lines also holds another font in doubt.
    pub fn shares_lines(&self, font: usize) -> bool {
        self.bounds(font).flat_map(|bound| &bound.counts).any(|&(place, _)| self.glyphs[place].font != font)
    }

    /// Most lines give two bounds.
    pub fn line_count(&self, font: usize) -> usize {
        self.bounds_of_font[font].len().div_ceil(2)
    }

    pub fn add(&mut self, resources: &Resources<'_>, text: &Text<'_>) {
        // Lines beside an object share their room, and a hyphen may take some of it.
        if text.hyphen > Hu::ZERO
            || text.paragraph.saved_lines.iter().any(|it| !it.opens_line || !it.closes_line)
        {
            return;
        }
        let glyphs: Vec<_> = text.atoms.list.iter().map(|atom| self.glyph(resources, text, atom)).collect();
        for &SavedBreak { start, end, line } in &text.saved {
            let slot = Slot { left: Hu::ZERO, width: line.width, opens_line: true };
            let has_tab = text.atoms.list[start..end].iter().any(|atom| atom.kind == Kind::Tab);
            if has_tab || text.saved_line_end(start, slot).is_none() {
                continue;
            }
            let room = text.text_end(start, slot) - text.text_start(start, slot);
            let line = without_last_spaces(text, start..end);
            let inked = text.after_leading_spaces(start).min(line.end)..line.end;
            let spaces = text.atoms.list[inked].iter().filter(|atom| atom.kind == Kind::Space);
            let shrinkage =
                spaces.map(|space| space.width).sum::<Hu>().percent(text.shape.breaking.condense.into());
            self.push(Outcome::Fitted, room + shrinkage, &text.atoms.list[line.clone()], &glyphs[line]);
            if let Some(longer) = with_next_word(text, start..end) {
                // Spaces shrink to finish a word, but a new one may have been refused without that. [rule:condense]
                let room = if text.atoms.list[end - 1].kind == Kind::Space { room } else { room + shrinkage };
                self.push(Outcome::Overflowed, room, &text.atoms.list[longer.clone()], &glyphs[longer]);
            }
        }
    }

    fn glyph(&self, resources: &Resources<'_>, text: &Text<'_>, atom: &Atom) -> Option<Glyph> {
        let shape = &resources.styles[atom.style.shape];
        let font = self.font_of(shape.font[atom.language])?;
        let character = match text.atoms.character(atom) {
            Some('가'..='힣') => '가',
            None if atom.kind == Kind::Space && shape.font_space => ' ',
            other => other?,
        };
        Some(Glyph { font, bold: shape.bold, character, scale: Scale::new(shape, atom.style, atom.language) })
    }

    fn push(&mut self, outcome: Outcome, mut room: Hu, atoms: &[Atom], glyphs: &[Option<Glyph>]) {
        let mut counts: Vec<(usize, i32)> = Vec::with_capacity(atoms.len().min(USUAL_GLYPHS));
        for (index, (atom, glyph)) in atoms.iter().zip(glyphs).enumerate() {
            // The letter spacing of the last character does not count.
            let is_last = index + 1 == atoms.len();
            let Some(mut glyph) = *glyph else {
                room -= if is_last { atom.width } else { atom.advance() };
                continue;
            };
            if is_last {
                glyph.scale = glyph.scale.without_spacing();
            } else {
                // What a grid or another script adds to the gap does not depend on the font.
                room -= atom.gap - glyph.scale.gap(atom.width);
            }
            match counts.iter_mut().find(|(place, _)| self.glyphs[*place] == glyph) {
                Some((_, count)) => *count += 1,
                None => counts.push((self.place_of(glyph), 1)),
            }
        }
        for &(place, _) in &counts {
            let bounds = &mut self.bounds_of_font[self.glyphs[place].font];
            if bounds.last() != Some(&self.bounds.len()) {
                bounds.push(self.bounds.len());
            }
        }
        self.bounds.push(Bound { outcome, room: steps(room), counts });
    }

    fn place_of(&mut self, glyph: Glyph) -> usize {
        *self.places.entry(glyph).or_insert_with(|| {
            self.glyphs.push(glyph);
            self.glyphs.len() - 1
        })
    }
}

/// The least that the line would hold if it ended later. `None` where something other than widths ended it.
fn with_next_word(text: &Text<'_>, line: Range<usize>) -> Option<Range<usize>> {
    let atoms = &text.atoms.list;
    let may_break = |atom: &Atom| atom.break_before != Opportunity::None;
    let next = atoms.get(line.end).filter(|atom| atom.kind != Kind::Space)?;
    let end = if may_break(next) {
        let after = &atoms[line.end + 1..];
        line.end
            + 1
            + after
                .iter()
                .position(|atom| may_break(atom) || atom.kind == Kind::LineBreak)
                .unwrap_or(after.len())
    } else if atoms[line.start + 1..line.end].iter().any(may_break) {
        return None;
    } else {
        // A word that is longer than the line is cut at any letter.
        line.end + 1
    };
    let is_plain = |atom: &Atom| !matches!(atom.kind, Kind::Tab | Kind::LineBreak);
    atoms[line.start..end].iter().all(is_plain).then(|| without_last_spaces(text, line.start..end))
}

fn without_last_spaces(text: &Text<'_>, atoms: Range<usize>) -> Range<usize> {
    let takes_room = |atom: &Atom| !matches!(atom.kind, Kind::Space | Kind::Marker);
    atoms.start..atoms.start + text.atoms.list[atoms].iter().rposition(takes_room).map_or(0, |last| last + 1)
}
