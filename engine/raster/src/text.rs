//! Glyphs. Small ones are covered by exact area, which keeps text legible in a thumbnail, and are cached.

use ab_glyph_rasterizer::{Rasterizer, point};
use jopan_display::kurbo::{
    Affine, BezPath, CubicBez, ParamCurve, PathEl, Point, QuadBez, Rect, Shape, Vec2,
};
use jopan_display::scene::side_lengths;
use jopan_display::{FillRule, Glyph, TextRun};
use jopan_fonts::FaceId;
use rustc_hash::FxHashMap;

use crate::canvas::{Area, Canvas, Coverage, snap};
use crate::shape;

/// Glyphs with a larger em, in pixels, are drawn as shapes.
const MAX_CACHED_EM: f64 = 160.0;

/// A stroke that widens a glyph by more, in pixels, shows its joins and is drawn as one.
const MAX_GROWTH: f64 = 1.5;

/// The cache is emptied when it holds more.
const MAX_CACHED_BYTES: usize = 8 << 20;

/// Glyphs are placed to this fraction of a pixel.
const PHASES: i32 = 4;

/// How far a flattened curve may stray, in pixels.
const TOLERANCE: f64 = 0.04;

#[derive(PartialEq, Eq, Hash)]
struct Key {
    face: FaceId,
    glyph: u16,
    phase: (u8, u8),
    /// The bits of the linear transform and of the growth.
    form: [u32; 5],
}

#[derive(Default)]
pub(crate) struct Glyphs {
    outlines: FxHashMap<(FaceId, u16), BezPath>,
    coverages: FxHashMap<Key, Coverage>,
    cached_bytes: usize,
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
            match (growth, run.fill) {
                (Some(growth), Some(color)) if em <= MAX_CACHED_EM => {
                    let placement = to_pixels * run.glyph_transform(glyph);
                    let [x, y] = [placement.translation().x, placement.translation().y]
                        .map(|at| snap(at * f64::from(PHASES)));
                    let phase = (x.rem_euclid(PHASES) as u8, y.rem_euclid(PHASES) as u8);
                    let coverage = self.coverage(run, glyph.id, placement, phase, growth);
                    canvas.stamp(coverage, (x.div_euclid(PHASES), y.div_euclid(PHASES)), color);
                }
                _ => draw_as_shape(canvas, run, glyph, to_pixels),
            }
        }
    }

    fn coverage(
        &mut self,
        run: &TextRun,
        glyph: u16,
        placement: Affine,
        phase: (u8, u8),
        growth: f64,
    ) -> &Coverage {
        if self.cached_bytes > MAX_CACHED_BYTES {
            *self = Self::default();
        }
        let [a, b, c, d, ..] = placement.as_coeffs();
        let face = run.face.id();
        let key =
            Key { face, glyph, phase, form: [a, b, c, d, growth].map(|number| (number as f32).to_bits()) };
        self.coverages.entry(key).or_insert_with(|| {
            let outline = self.outlines.entry((face, glyph)).or_insert_with(|| run.face.outline(glyph));
            let offset = Vec2::new(phase.0.into(), phase.1.into()) / f64::from(PHASES);
            let coverage = cover_exactly(&contours(outline, placement.with_translation(offset), growth));
            self.cached_bytes += coverage.levels.len() + size_of::<(Key, Coverage)>();
            coverage
        })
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

/// The outline as closed polygons, each edge moved outwards by `growth`.
fn contours(outline: &BezPath, transform: Affine, growth: f64) -> Vec<Vec<Point>> {
    let mut contours: Vec<Vec<Point>> = Vec::new();
    for element in outline.iter().map(|element| transform * element) {
        let contour = contours.last_mut().and_then(|contour| Some((*contour.last()?, contour)));
        match (element, contour) {
            (PathEl::MoveTo(start), _) => {
                let mut contour = Vec::with_capacity(64);
                contour.push(start);
                contours.push(contour);
            }
            (PathEl::LineTo(end), Some((_, contour))) => contour.push(end),
            (PathEl::QuadTo(a, end), Some((at, contour))) => {
                flatten(QuadBez::new(at, a, end).raise(), contour)
            }
            (PathEl::CurveTo(a, b, end), Some((at, contour))) => {
                flatten(CubicBez::new(at, a, b, end), contour)
            }
            _ => {}
        }
    }
    if growth > 0.0 {
        let area: f64 =
            contours.iter().flat_map(|it| edges(it)).map(|(a, b)| a.to_vec2().cross(b.to_vec2())).sum();
        for contour in &mut contours {
            let moved = edges(contour).filter(|(from, to)| from != to).flat_map(|(from, to)| {
                let outwards = (from - to).normalize().turn_90() * growth.copysign(area);
                [from + outwards, to + outwards]
            });
            *contour = moved.collect();
        }
    }
    contours
}

/// Cuts a curve into equal steps, counted by Wang's formula. For the short curves of a glyph this is several
/// times as fast as adaptive subdivision.
fn flatten(curve: CubicBez, polygon: &mut Vec<Point>) {
    let bend = |a: Point, b: Point, c: Point| ((a - b) + (c - b)).hypot2();
    let bend = bend(curve.p0, curve.p1, curve.p2).max(bend(curve.p1, curve.p2, curve.p3)).sqrt();
    let steps = ((0.75 * bend / TOLERANCE).sqrt() as u32).min(63) + 1;
    polygon.extend((1..steps).map(|step| curve.eval(f64::from(step) / f64::from(steps))));
    polygon.push(curve.p3);
}

fn edges(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

fn cover_exactly(contours: &[Vec<Point>]) -> Coverage {
    // A font may hold any outline, but none that is meant to be seen reaches so far from its origin.
    const REACH: f64 = 4.0 * MAX_CACHED_EM;
    let confined = |at: Point| Point::new(at.x.clamp(-REACH, REACH), at.y.clamp(-REACH, REACH));
    let points = contours.iter().flatten().map(|at| Rect::from_points(confined(*at), confined(*at)));
    let Some(bounds) = points.reduce(|all, one| all.union(one)) else {
        return Coverage { area: Area::nearest(Rect::ZERO), levels: Vec::new() };
    };
    // The margin keeps rounding errors from carrying coverage into the next row.
    let area = Area::around(bounds.inflate(0.01, 0.01));
    let corner = Vec2::new(area.x0.into(), area.y0.into());
    let local = |at: Point| point((confined(at).x - corner.x) as f32, (confined(at).y - corner.y) as f32);
    let mut rasterizer = Rasterizer::new(area.width(), area.height());
    for (from, to) in contours.iter().flat_map(|contour| edges(contour)) {
        rasterizer.draw_line(local(from), local(to));
    }
    let mut levels = vec![0; area.width() * area.height()];
    rasterizer.for_each_pixel(|index, share| levels[index] = (share * 255.0 + 0.5) as u8);
    Coverage { area, levels }
}
