//! Glyphs as shapes, which look the same whatever fonts a viewer has.

use jopan_display::kurbo::{Affine, Point};
use jopan_display::{Glyph, GlyphCell, TextRun};
use svg::Node;
use svg::node::element::{Element, Group, Path, Use};

use crate::outlines;
use crate::shape::{assign_fill, assign_stroke};
use crate::value::{Id, matrix, number, rounded_matrix};
use crate::writer::Writer;

impl Writer<'_> {
    pub(crate) fn text(&mut self, run: &TextRun, to_page: Affine) {
        // A stroke is in the coordinates of what it strokes, and must not be stretched with its glyph.
        let is_stretched = |glyph: &Glyph| run.stroke.is_some() && !(0.8..=1.25).contains(&glyph.scale_x);
        for glyphs in run.glyphs.chunk_by(|a, b| is_stretched(a) == is_stretched(b)) {
            self.glyphs(run, glyphs, to_page, is_stretched(&glyphs[0]));
        }
        if self.options.selectable_text && !run.text.is_empty() {
            self.selection.add(run, to_page);
        }
    }

    /// With `bake_stretch`, each glyph is defined at its own width.
    fn glyphs(&mut self, run: &TextRun, glyphs: &[Glyph], to_page: Affine, bake_stretch: bool) {
        let plain = Glyph { id: 0, x: 0.0, y: 0.0, scale_x: 1.0, source: 0..0, cell: GlyphCell::new(0.0) };
        let from_font = run.glyph_transform(&plain);
        let (to_font, units_per_point) = (from_font.inverse(), 1.0 / from_font.as_coeffs()[0]);
        let shown = Vec::from_iter(glyphs.iter().filter_map(|glyph| {
            let (id, stretch) = if bake_stretch {
                (self.define_glyph(run, glyph.id, glyph.scale_x.into())?, 1.0)
            } else {
                (self.glyph(run, glyph.id)?, glyph.scale_x.into())
            };
            Some(Shown { id, origin: to_font * run.glyph_origin(glyph), stretch })
        }));
        let (mut element, transform): (Element, _) = match &shown[..] {
            [] => return,
            // Most runs of an equation are of one glyph, which needs no group.
            [glyph] => (glyph.bare().into(), from_font * glyph.transform()),
            _ => (shown.iter().map(Shown::placed).fold(Group::new(), Group::add).into(), from_font),
        };
        element.assign("transform", matrix(to_page * transform));
        assign_fill(&mut element, run.fill);
        if let Some(stroke) = &run.stroke {
            let mut stroke = stroke.settled(1.0, || f64::from(run.size) * 16.0);
            stroke.width *= units_per_point;
            stroke.dashes.iter_mut().for_each(|dash| *dash *= units_per_point);
            assign_stroke(&mut element, &stroke);
        }
        self.body.add(&element);
    }

    fn glyph(&mut self, run: &TextRun, glyph: u16) -> Option<Id> {
        let key = (run.face.id(), glyph);
        self.glyphs.get(&key).copied().unwrap_or_else(|| {
            let id = self.define_glyph(run, glyph, 1.0);
            self.glyphs.insert(key, id);
            id
        })
    }

    fn define_glyph(&mut self, run: &TextRun, glyph: u16, stretch: f64) -> Option<Id> {
        let data = outlines::data(&run.face, glyph, stretch);
        (!data.is_empty()).then(|| self.define(data, |data| Path::new().set("d", data)))
    }
}

/// A glyph of a run, in font units.
struct Shown {
    id: Id,
    origin: Point,
    stretch: f64,
}

impl Shown {
    fn transform(&self) -> Affine {
        Affine::new([self.stretch, 0.0, 0.0, 1.0, self.origin.x, self.origin.y])
    }

    fn bare(&self) -> Use {
        Use::new().set("xlink:href", self.id.fragment())
    }

    /// At a place in whole font units, with no attribute that it can do without.
    fn placed(&self) -> Use {
        if (self.stretch - 1.0).abs() > 0.002 {
            return self.bare().set("transform", rounded_matrix(self.transform(), 3, 0));
        }
        let offsets = [("x", self.origin.x), ("y", self.origin.y)];
        let needed = offsets.into_iter().filter(|(_, offset)| offset.abs() >= 0.5);
        needed.fold(self.bare(), |glyph, (name, offset)| glyph.set(name, number(offset, 0)))
    }
}
