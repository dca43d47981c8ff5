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
    /// All syllables stand under one.
    pub character: char,
    /// Its place among the fonts in doubt.
    pub font: usize,
    pub bold: bool,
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

/// The atoms of a line up to `end`, each with the gap after it. Both bounds of the line start with them.
struct Sum {
    end: usize,
    /// What does not depend on the fonts in doubt.
    others: Hu,
    counts: Vec<(usize, i32)>,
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
        let mut glyphs = Vec::with_capacity(text.len());
        for atoms in text.atoms.list.chunk_by(|a, b| (a.style, a.language) == (b.style, b.language)) {
            self.add_glyphs(resources, text, atoms, &mut glyphs);
        }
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
            let mut sum = Sum { end: line.start, others: Hu::ZERO, counts: Vec::with_capacity(USUAL_GLYPHS) };
            self.push(Outcome::Fitted, room + shrinkage, &mut sum, &text.atoms.list[..line.end], &glyphs);
            if let Some(longer) = with_next_word(text, start..end) {
                // Spaces shrink to finish a word, but a new one may have been refused without that. [rule:condense]
                let room = if text.atoms.list[end - 1].kind == Kind::Space { room } else { room + shrinkage };
                self.push(Outcome::Overflowed, room, &mut sum, &text.atoms.list[..longer.end], &glyphs);
            }
        }
    }

    /// Adds one for each atom. They all have one style and language.
    fn add_glyphs(
        &self,
        resources: &Resources<'_>,
        text: &Text<'_>,
        atoms: &[Atom],
        glyphs: &mut Vec<Option<Glyph>>,
    ) {
        let Atom { style, language, .. } = atoms[0];
        let shape = &resources.styles[style.shape];
        let (font, scale) = (self.font_of(shape.font[language]), Scale::new(shape, style, language));
        glyphs.extend(atoms.iter().map(|atom| {
            let character = match text.atoms.character(atom) {
                Some('가'..='힣') => '가',
                None if atom.kind == Kind::Space && shape.font_space => ' ',
                other => other?,
            };
            Some(Glyph { font: font?, bold: shape.bold, character, scale })
        }));
    }

    /// Adds the bound on the line that ends with the last of `atoms`.
    fn push(&mut self, outcome: Outcome, room: Hu, sum: &mut Sum, atoms: &[Atom], glyphs: &[Option<Glyph>]) {
        let last = (sum.end..atoms.len()).next_back();
        for index in sum.end..last.unwrap_or(sum.end) {
            let atom = &atoms[index];
            // What a grid or another script adds to the gap does not depend on the font.
            sum.others +=
                glyphs[index].map_or(atom.advance(), |glyph| atom.gap - glyph.scale.gap(atom.width));
            glyphs[index].iter().for_each(|glyph| self.count(glyph, &mut sum.counts));
            sum.end += 1;
        }
        let (mut room, mut counts) = (room - sum.others, sum.counts.clone());
        // The letter spacing of the last character does not count.
        match last.map(|last| (atoms[last].width, glyphs[last])) {
            Some((_, Some(glyph))) => {
                self.count(&Glyph { scale: glyph.scale.without_spacing(), ..glyph }, &mut counts)
            }
            Some((width, None)) => room -= width,
            None => {}
        }
        for &(place, _) in &counts {
            let bounds = &mut self.bounds_of_font[self.glyphs[place].font];
            if bounds.last() != Some(&self.bounds.len()) {
                bounds.push(self.bounds.len());
            }
        }
        self.bounds.push(Bound { outcome, room: steps(room), counts });
    }

    #[inline]
    fn count(&mut self, glyph: &Glyph, counts: &mut Vec<(usize, i32)>) {
        match counts.iter_mut().find(|(place, _)| self.glyphs[*place] == *glyph) {
            Some((_, count)) => *count += 1,
            None => counts.push((self.place_of(*glyph), 1)),
        }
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
