//! Glyphs. Small ones are covered by exact area, which keeps text legible in a thumbnail, and are cached.

use jopan_display::kurbo::{Affine, Shape, Vec2};
use jopan_display::scene::side_lengths;
use jopan_display::{FillRule, Glyph, TextRun};
use jopan_fonts::{Face, FaceId};
use jopan_model::Limits;
use rustc_hash::FxHashMap;

use crate::area::{Area, Coverage, snap};
use crate::canvas::Canvas;
use crate::outline::{Outline, Outlines};
use crate::shape;

/// Glyphs with a larger em, in pixels, are drawn as shapes.
const MAX_CACHED_EM: f64 = 160.0;

/// A stroke that widens a glyph by more, in pixels, shows its joins and is drawn as one.
const MAX_GROWTH: f64 = 1.5;

/// The outlines of a half are dropped when they take more, and so are its coverages.
const MAX_BYTES: usize = 4 << 20;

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

/// A glyph that is small enough for the cache, in its place.
struct Small {
    form: Form,
    phase: Phase,
    /// The pixel of its origin.
    at: (i32, i32),
}

/// Those with even ids and those with odd ones, so that two threads can cover them at once.
pub(crate) struct Glyphs([Half; 2]);

#[derive(Default)]
pub(crate) struct Half {
    parity: u16,
    outlines: Outlines,
    by_form: FxHashMap<Form, Option<Outline>>,
    /// The levels of all coverages. Thousands of small allocations would take a tenth of the time.
    levels: Vec<u8>,
    /// Each with the start of its levels.
    coverages: FxHashMap<(Form, Phase), (Area, usize)>,
}

impl Default for Glyphs {
    fn default() -> Self {
        Self([0, 1].map(|parity| Half { parity, ..Half::default() }))
    }
}

impl Glyphs {
    /// `to_pixels` leads from the run's coordinates.
    pub fn draw(&mut self, canvas: &mut Canvas, run: &TextRun, to_pixels: Affine) {
        let as_small = as_small(run, to_pixels);
        for glyph in &run.glyphs {
            if let (Some(Small { form, phase, at }), Some(color)) = (as_small(glyph), run.fill)
                && let Some(coverage) = self.0[usize::from(glyph.id % 2)].coverage(&run.face, form, phase)
            {
                canvas.stamp(&coverage, at, color);
            } else {
                draw_as_shape(canvas, run, glyph, to_pixels);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|half| half.by_form.is_empty())
    }

    pub fn halves(&mut self) -> impl Iterator<Item = &mut Half> {
        self.0.iter_mut()
    }
}

/// Tells for each glyph of the run whether it is drawn from the cache.
#[inline]
fn as_small(run: &TextRun, to_pixels: Affine) -> impl Fn(&Glyph) -> Option<Small> {
    let scale = side_lengths(to_pixels).max_side();
    // Synthetic bold is a thin stroke in the opaque colour of the fill: a slightly larger glyph.
    let growth = match (&run.stroke, run.fill) {
        (None, Some(_)) => Some(0.0),
        (Some(stroke), Some(fill))
            if stroke.color == fill && fill.alpha == 255 && stroke.dashes.is_empty() =>
        {
            Some(stroke.width.max(0.0) * scale / 2.0).filter(|growth| *growth <= MAX_GROWTH)
        }
        _ => None,
    };
    #[inline(always)]
    move |glyph| {
        let em = f64::from(run.size * (glyph.scale_x.abs().max(1.0) + run.skew.abs())) * scale;
        let growth = growth.filter(|_| em <= MAX_CACHED_EM)?;
        let [a, b, c, d, x, y] = (to_pixels * run.glyph_transform(glyph)).as_coeffs();
        let [x, y] = [x, y].map(|at| snap(at * f64::from(PHASES)));
        Some(Small {
            form: Form {
                face: run.face.id(),
                glyph: glyph.id,
                numbers: [a, b, c, d, growth].map(f64::to_bits),
            },
            phase: (x.rem_euclid(PHASES) as u8, y.rem_euclid(PHASES) as u8),
            at: (x.div_euclid(PHASES), y.div_euclid(PHASES)),
        })
    }
}

impl Half {
    /// Covers its glyphs of the runs, as long as there is time, and room to keep them.
    pub fn prepare<'a>(&mut self, runs: impl Iterator<Item = (&'a TextRun, Affine)>, limits: &Limits) {
        let parity = self.parity;
        for (run, to_pixels) in runs {
            let (own, covered) =
                (run.glyphs.iter().filter(|glyph| glyph.id % 2 == parity), self.coverages.len());
            for Small { form, phase, .. } in own.filter_map(as_small(run, to_pixels)) {
                self.coverage(&run.face, form, phase);
            }
            let is_filling_up = self.outline_bytes().max(self.coverage_bytes()) > MAX_BYTES / 2;
            if is_filling_up || (self.coverages.len() != covered && limits.check_time().is_err()) {
                return;
            }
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

    fn outline_bytes(&self) -> usize {
        self.outlines.bytes() + self.by_form.len() * size_of::<(Form, Outline)>()
    }

    fn coverage_bytes(&self) -> usize {
        self.levels.len() + self.coverages.len() * size_of::<(Form, Phase, Area, usize)>()
    }

    fn make_room(&mut self) {
        if self.outline_bytes() > MAX_BYTES {
            self.outlines.clear();
            self.by_form.clear();
        }
        if self.coverage_bytes() > MAX_BYTES {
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
