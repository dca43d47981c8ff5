//! Paints the glyphs of text in one style.

use jopan_display::{Group, Item, Rgba, Stroke, TextPen};
use jopan_drawing::{self as drawing, rgba};
use jopan_fonts::FittedGlyph;
use jopan_model::{CharShape, Color, GlyphOutline, Hu, Point, Relief, TextDirection};

use super::{CLOCKWISE, Canvas};
use crate::frame::{Atom, Atoms, Kind};
use crate::inline::{ASCENT, Placed, is_upright};

/// Atoms of one style on one baseline.
pub(super) struct Stretch<'s> {
    pub source: &'s Atoms,
    pub atoms: &'s [Placed],
    /// How many of the atoms get shade and lines.
    pub decorated: usize,
    /// On the baseline, where the atoms' x is zero.
    pub origin: Point,
    /// In place of the text's own.
    pub color: Option<Color>,
}

/// One of the copies of the glyphs that make up an effect.
#[derive(Clone, Copy)]
struct GlyphCopy {
    color: Rgba,
    offset: Point,
    outline: Option<GlyphOutline>,
    /// Only one copy stands for the text.
    is_text: bool,
}

impl Canvas<'_, '_> {
    pub(super) fn snippet(
        &mut self,
        source: &Atoms,
        origin: Point,
        color: Option<Color>,
        out: &mut Vec<Item>,
    ) {
        let mut pen = Hu::ZERO;
        let place = |atom: &Atom| {
            pen += atom.advance();
            Placed { atom: *atom, x: pen - atom.advance(), advance: atom.advance(), leader: None }
        };
        let atoms: Vec<_> = source.list.iter().map(place).collect();
        if !atoms.is_empty() {
            self.text.finish_into(out);
            self.stretch(&Stretch { source, atoms: &atoms, decorated: atoms.len(), origin, color }, out);
            self.text.finish_into(out);
        }
    }

    pub(super) fn stretch(&mut self, stretch: &Stretch<'_>, out: &mut Vec<Item>) {
        let shape = &self.resources.styles[stretch.atoms[0].atom.style.shape];
        self.decorate_behind(stretch, shape, out);
        let color = rgba(stretch.color.unwrap_or(shape.color));
        let face = GlyphCopy { color, offset: Point::ZERO, outline: shape.outline, is_text: true };
        for copy in copies_behind(shape, face) {
            self.glyphs(stretch, shape, copy, out);
        }
        self.glyphs(stretch, shape, face, out);
        self.decorate_in_front(stretch, shape, out);
    }

    fn glyphs(&mut self, stretch: &Stretch<'_>, shape: &CharShape, copy: GlyphCopy, out: &mut Vec<Item>) {
        for atoms in stretch.atoms.chunk_by(|a, b| a.atom.language == b.atom.language) {
            // Markers show nothing, so their font is not needed, nor is an estimate of its widths.
            if atoms.iter().all(|placed| placed.atom.kind == Kind::Marker) {
                continue;
            }
            let Atom { style, language, .. } = atoms[0].atom;
            let font = self.resources.font(style.shape, language);
            if self.resources.styles[shape.font[language]].embedded.is_some() {
                self.embedded_fonts.insert(shape.font[language]);
            }
            let em = style.em(shape, language);
            let pen = pen(em, shape.ratio[language], copy);
            let drop = shape.size.percent(i32::from(shape.offset[language]) - i32::from(style.rise));
            let origin = stretch.origin + copy.offset + Point::new(Hu::ZERO, drop);
            for placed in atoms {
                if !self.has_time_for_atom() {
                    return;
                }
                let mut buffer = [0; 4];
                let (glyphs, source): (&[FittedGlyph], &str) = match placed.atom.kind {
                    Kind::Char(character) => {
                        let form = if self.direction == TextDirection::Horizontal {
                            character
                        } else {
                            vertical_form(character)
                        };
                        (&[font.glyph(form)], character.encode_utf8(&mut buffer))
                    }
                    Kind::Cluster(index) => {
                        let cluster = &stretch.source.clusters[index as usize];
                        (&cluster.glyphs, &cluster.text)
                    }
                    Kind::Space | Kind::HardSpace | Kind::FixedSpace | Kind::Tab if copy.is_text => {
                        (&[font.glyph(' ')], " ")
                    }
                    _ => continue,
                };
                if glyphs.iter().any(|glyph| glyph.missing) {
                    self.missing.note(source);
                }
                let at = origin + Point::new(placed.x, Hu::ZERO);
                let upright =
                    source.starts_with(|character| character != ' ' && is_upright(character, self.direction));
                let source = &font.nearest_unicode(if copy.is_text { source } else { "" });
                if upright {
                    self.upright(glyphs, source, (at, placed.atom.width, em), &pen, out);
                } else {
                    self.text.push_cluster(
                        glyphs,
                        (drawing::point(at), placed.advance.to_points()),
                        source,
                        &pen,
                    );
                }
            }
        }
    }

    /// Turns a cluster back about the middle of its box.
    fn upright(
        &mut self,
        glyphs: &[FittedGlyph],
        source: &str,
        (at, width, em): (Point, Hu, Hu),
        pen: &TextPen,
        out: &mut Vec<Item>,
    ) {
        let above_baseline = em.percent(ASCENT) - em / 2;
        let middle = at + Point::new(width / 2, -above_baseline);
        self.text.finish_into(out);
        let advance: f64 = glyphs.iter().map(|glyph| glyph.advance * f64::from(pen.size * pen.scale_x)).sum();
        let at = Point::new(-middle.y - Hu::from_points(advance) / 2, middle.x + above_baseline);
        self.text.push_cluster(glyphs, (drawing::point(at), advance), source, pen);
        let mut items = Vec::new();
        self.text.finish_into(&mut items);
        out.push(Group::new(items).transformed(CLOCKWISE.inverse()).into());
    }
}

/// Full stops and commas move to the top right of their box in vertical lines.
fn vertical_form(character: char) -> char {
    match character {
        '、' => '︑',
        '。' => '︒',
        _ => character,
    }
}

fn pen(em: Hu, ratio: u8, copy: GlyphCopy) -> TextPen {
    let size = em.to_points();
    let hollow = copy.outline.map(|outline| {
        let width = size / if outline == GlyphOutline::Thick { 25.0 } else { 50.0 };
        let pattern: &[f64] = match outline {
            GlyphOutline::Solid | GlyphOutline::Thick => &[],
            GlyphOutline::Dotted => &[1.5, 1.5],
            GlyphOutline::Dashed => &[5.0, 2.0],
            GlyphOutline::DashDot => &[5.0, 2.0, 1.5, 2.0],
            GlyphOutline::DashDotDot => &[5.0, 2.0, 1.5, 2.0, 1.5, 2.0],
        };
        Stroke {
            dashes: pattern.iter().map(|length| length * width).collect(),
            ..Stroke::new(copy.color, width)
        }
    });
    TextPen { scale_x: f32::from(ratio) / 100.0, hollow, ..TextPen::new(size as f32, copy.color) }
}

/// The copies that go under the text itself: its shadow, and the dark and light edges of raised or sunken letters.
fn copies_behind(shape: &CharShape, face: GlyphCopy) -> Vec<GlyphCopy> {
    /// Enough copies for a continuous shadow to look solid.
    const SHADOW_STEPS: i32 = 6;
    const RELIEF_PERCENT: i32 = 2;
    const RELIEF_SHADE: Rgba = Rgba::opaque(153, 153, 153);
    let plain = GlyphCopy { outline: None, is_text: false, ..face };
    let mut copies = Vec::new();
    if let Some(shadow) = shape.shadow {
        let (x, y) = (shape.size.percent(shadow.offset.0.into()), shape.size.percent(shadow.offset.1.into()));
        let steps = if shadow.continuous { SHADOW_STEPS } else { 1 };
        let offsets = (1..=steps).rev().map(|step| Point::new(x.scaled(step, steps), y.scaled(step, steps)));
        copies.extend(offsets.map(|offset| GlyphCopy { color: rgba(shadow.color), offset, ..plain }));
        if shape.outline.is_some() {
            copies.push(GlyphCopy { color: Rgba::WHITE, ..plain });
        }
    }
    if let Some(relief) = shape.relief {
        let depth =
            shape.size.percent(if relief == Relief::Emboss { RELIEF_PERCENT } else { -RELIEF_PERCENT });
        copies.push(GlyphCopy { color: RELIEF_SHADE, offset: Point::new(depth, depth), ..plain });
        copies.push(GlyphCopy { color: Rgba::WHITE, offset: Point::new(-depth, -depth), ..plain });
    }
    copies
}
