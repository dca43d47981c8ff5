//! Glyphs. Small ones are covered by exact area, which keeps text legible in a thumbnail, and are cached.

use jopan_display::kurbo::{Affine, Shape, Vec2};
use jopan_display::scene::side_lengths;
use jopan_display::{FillRule, Glyph, TextRun};
use jopan_fonts::{Face, FaceId};
use rustc_hash::FxHashMap;

use crate::area::{Area, Coverage, snap};
use crate::canvas::Canvas;
use crate::outline::{Outline, Outlines};
use crate::shape;

/// Glyphs with a larger em, in pixels, are drawn as shapes.
const MAX_CACHED_EM: f64 = 160.0;

/// A stroke that widens a glyph by more, in pixels, shows its joins and is drawn as one.
const MAX_GROWTH: f64 = 1.5;

/// Each cache is emptied when it holds more.
const MAX_OUTLINE_BYTES: usize = 8 << 20;
const MAX_COVERAGE_BYTES: usize = 8 << 20;

/// Glyphs are placed to this fraction of a pixel.
const PHASES: i32 = 4;

/// A glyph at one size, slant and weight.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Form {
    face: FaceId,
    glyph: u16,
    /// The bits of the linear transform and of the growth.
    numbers: [u64; 5],
}

/// Where a glyph's origin lies within its pixel.
type Phase = (u8, u8);

#[derive(Default)]
pub(crate) struct Glyphs {
    outlines: Outlines,
    by_form: FxHashMap<Form, Option<Outline>>,
    /// The levels of all coverages. Thousands of small allocations would take a tenth of the time.
    levels: Vec<u8>,
    /// Each with the start of its levels.
    coverages: FxHashMap<(Form, Phase), (Area, usize)>,
}

impl Glyphs {
    /// `to_pixels` leads from the run's coordinates.
    pub fn draw(&mut self, canvas: &mut Canvas, run: &TextRun, to_pixels: Affine) {
        let scale = side_lengths(to_pixels).max_side();
        // Synthetic bold is a thin stroke in the opaque colour of the fill: a slightly larger glyph.
        let growth = match (&run.stroke, run.fill) {
            (None, _) => Some(0.0),
            (Some(stroke), Some(fill))
                if stroke.color == fill && fill.alpha == 255 && stroke.dashes.is_empty() =>
            {
                Some(stroke.width.max(0.0) * scale / 2.0).filter(|growth| *growth <= MAX_GROWTH)
            }
            _ => None,
        };
        for glyph in &run.glyphs {
            let em = f64::from(run.size * (glyph.scale_x.abs().max(1.0) + run.skew.abs())) * scale;
            if let (Some(growth), Some(color), ..=MAX_CACHED_EM) = (growth, run.fill, em) {
                let [a, b, c, d, x, y] = (to_pixels * run.glyph_transform(glyph)).as_coeffs();
                let [x, y] = [x, y].map(|at| snap(at * f64::from(PHASES)));
                let form = Form {
                    face: run.face.id(),
                    glyph: glyph.id,
                    numbers: [a, b, c, d, growth].map(f64::to_bits),
                };
                let phase = (x.rem_euclid(PHASES) as u8, y.rem_euclid(PHASES) as u8);
                if let Some(coverage) = self.coverage(&run.face, form, phase) {
                    canvas.stamp(&coverage, (x.div_euclid(PHASES), y.div_euclid(PHASES)), color);
                    continue;
                }
            }
            draw_as_shape(canvas, run, glyph, to_pixels);
        }
    }

    /// `None` if the glyph is not a small one after all.
    fn coverage(&mut self, face: &Face, form: Form, phase: Phase) -> Option<Coverage<'_>> {
        let known = self.coverages.get(&(form, phase)).copied();
        let (area, start) = known.or_else(|| self.cover(face, form, phase))?;
        Some(Coverage { area, levels: self.levels[start..].into() })
    }

    fn cover(&mut self, face: &Face, form: Form, phase: Phase) -> Option<(Area, usize)> {
        self.make_room();
        let outline = self.by_form.entry(form).or_insert_with(|| {
            let [a, b, c, d, growth] = form.numbers.map(f64::from_bits);
            self.outlines.add(&face.outline(form.glyph), Affine::new([a, b, c, d, 0.0, 0.0]), growth)
        });
        let (offset, start) =
            (Vec2::new(phase.0.into(), phase.1.into()) / f64::from(PHASES), self.levels.len());
        let area = self.outlines.cover(outline.as_ref()?, offset, &mut self.levels);
        self.coverages.insert((form, phase), (area, start));
        Some((area, start))
    }

    fn make_room(&mut self) {
        if self.outlines.bytes() + self.by_form.len() * size_of::<(Form, Outline)>() > MAX_OUTLINE_BYTES {
            self.outlines.clear();
            self.by_form.clear();
        }
        if self.levels.len() + self.coverages.len() * size_of::<(Form, Phase, Area, usize)>()
            > MAX_COVERAGE_BYTES
        {
            self.levels.clear();
            self.coverages.clear();
        }
    }
}

fn draw_as_shape(canvas: &mut Canvas, run: &TextRun, glyph: &Glyph, to_pixels: Affine) {
    let outline = run.glyph_transform(glyph) * run.face.outline(glyph.id);
    if let Some(color) = run.fill {
        canvas.stamp(
            &shape::cover(&(to_pixels * &outline), FillRule::NonZero, canvas.scissor),
            (0, 0),
            color,
        );
    }
    if let Some(stroke) = &run.stroke {
        shape::stroke_outline(canvas, &outline, &stroke.settled(1.0, || outline.perimeter(1.0)), to_pixels);
    }
}
