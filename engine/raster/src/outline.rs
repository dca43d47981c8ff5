//! The outlines of small glyphs as polygons.

use std::ops::Range;

use jopan_display::kurbo::{Affine, BezPath, CubicBez, ParamCurve, PathEl, Point, QuadBez, Rect, Vec2};
use wide::f64x2;

use crate::area::Area;
use crate::exact::{Accumulator, EDGES_PER_STEP};

/// How far a flattened curve may stray, in pixels.
const TOLERANCE: f64 = 0.04;

/// A font may hold any outline, but no small glyph that is meant to be seen reaches so many pixels from its origin.
const REACH: f64 = 640.0;

/// Real glyphs have a few thousand at most.
const MAX_CORNERS: usize = 1 << 17;

/// One of the [`Outlines`], until those are cleared.
pub(crate) struct Outline {
    polygons: Range<usize>,
    bounds: Rect,
}

#[derive(Default)]
pub(crate) struct Outlines {
    corners: Corners,
    /// Each is a range of the corners, and ends with its first.
    polygons: Vec<Range<usize>>,
    flattened: Polygons,
    grown: Polygons,
    accumulator: Accumulator,
}

/// In pixels from the origin of their glyph, and at most a pixel apart each way.
#[derive(Default)]
struct Corners {
    xs: Vec<f32>,
    ys: Vec<f32>,
}

impl Corners {
    #[inline]
    fn push(&mut self, corner: Point) {
        self.xs.push(corner.x as f32);
        self.ys.push(corner.y as f32);
    }

    /// Adds those between the ends of a long edge.
    fn cut_edge(&mut self, from: Point, to: Point) {
        let pieces = (to.x - from.x).abs().max((to.y - from.y).abs()) as u32 + 1;
        (1..pieces).for_each(|piece| self.push(from.lerp(to, f64::from(piece) / f64::from(pieces))));
    }
}

impl Outlines {
    /// Each edge is moved outwards by `growth`. `None` if the outline is too large or too intricate.
    pub fn add(&mut self, path: &BezPath, transform: Affine, growth: f64) -> Option<Outline> {
        self.flattened.flatten(path, transform);
        let polygons = if growth > 0.0 { self.grown.grow(&self.flattened, growth) } else { &self.flattened };
        let (first_polygon, first_corner) = (self.polygons.len(), self.corners.xs.len());
        let first = polygons.corners.first().copied().unwrap_or_default();
        let [mut least, mut most] = [f64x2::from_array([first.x, first.y]); 2];
        for polygon in polygons.ranges().map(|range| &polygons.corners[range]) {
            let start = self.corners.xs.len();
            let mut last = polygon[0];
            for &corner in polygon {
                if !(corner.x.abs() < REACH && corner.y.abs() < REACH)
                    || self.corners.xs.len() - first_corner > MAX_CORNERS
                {
                    return None;
                }
                let at = f64x2::from_array([corner.x, corner.y]);
                (least, most) = (least.fast_min(at), most.fast_max(at));
                if (corner.x - last.x).abs() >= 1.0 || (corner.y - last.y).abs() >= 1.0 {
                    self.corners.cut_edge(last, corner);
                }
                self.corners.push(corner);
                last = corner;
            }
            // Edges without a length fill up the last step.
            let end = start + 1 + (self.corners.xs.len() - start - 1).next_multiple_of(EDGES_PER_STEP);
            self.corners.xs.resize(end, last.x as f32);
            self.corners.ys.resize(end, last.y as f32);
            self.polygons.push(start..end);
        }
        let ([x0, y0], [x1, y1]) = (least.to_array(), most.to_array());
        Some(Outline { polygons: first_polygon..self.polygons.len(), bounds: Rect::new(x0, y0, x1, y1) })
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.corners.xs[..]) + size_of_val(&self.polygons[..])
    }

    pub fn clear(&mut self) {
        self.corners.xs.clear();
        self.corners.ys.clear();
        self.polygons.clear();
    }

    /// Adds the levels of the area that it gives, with the origin moved by a fraction of a pixel.
    pub fn cover(&mut self, outline: &Outline, offset: Vec2, levels: &mut Vec<u8>) -> Area {
        if outline.bounds.is_zero_area() {
            return Area::EMPTY;
        }
        // The margin keeps rounding errors from carrying an edge out of the area.
        let area = Area::around((outline.bounds + offset).inflate(0.01, 0.01));
        self.accumulator.begin(area, offset);
        for polygon in &self.polygons[outline.polygons.clone()] {
            self.accumulator.add(&self.corners.xs[polygon.clone()], &self.corners.ys[polygon.clone()]);
        }
        self.accumulator.finish(levels);
        area
    }
}

/// Closed polygons, each of which ends with its first corner.
#[derive(Default)]
struct Polygons {
    corners: Vec<Point>,
    ends: Vec<usize>,
}

impl Polygons {
    fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        self.ends.iter().scan(0, |start, end| Some(std::mem::replace(start, *end)..*end))
    }

    /// Becomes the path, with its curves cut into straight pieces.
    fn flatten(&mut self, path: &BezPath, transform: Affine) {
        self.clear();
        for element in path.iter().map(|element| transform * element) {
            match (element, self.corners.last().copied()) {
                (PathEl::MoveTo(start), _) => {
                    self.close();
                    self.corners.push(start);
                }
                (PathEl::LineTo(end), Some(_)) => self.corners.push(end),
                (PathEl::QuadTo(a, end), Some(at)) => self.add_curve(QuadBez::new(at, a, end).raise()),
                (PathEl::CurveTo(a, b, end), Some(at)) => self.add_curve(CubicBez::new(at, a, b, end)),
                _ => {}
            }
        }
        self.close();
    }

    /// Cuts a curve into equal steps, counted by Wang's formula. For the short curves of a glyph this is several
    /// times as fast as adaptive subdivision.
    #[inline(always)]
    fn add_curve(&mut self, curve: CubicBez) {
        let bend = |a: Point, b: Point, c: Point| ((a - b) + (c - b)).hypot2();
        let bends = [bend(curve.p0, curve.p1, curve.p2), bend(curve.p1, curve.p2, curve.p3)];
        if bends.iter().all(|bend| *bend < (TOLERANCE / 0.75).powi(2)) {
            return self.corners.push(curve.p3);
        }
        let steps = ((0.75 * bends[0].max(bends[1]).sqrt() / TOLERANCE).sqrt() as u32).min(63) + 1;
        for step in 1..steps {
            self.corners.push(curve.eval(f64::from(step) / f64::from(steps)));
        }
        self.corners.push(curve.p3);
    }

    /// Becomes the other polygons, with each edge moved outwards.
    fn grow(&mut self, other: &Self, growth: f64) -> &Self {
        self.clear();
        let edges = |polygon: Range<usize>| other.corners[polygon].windows(2);
        // Its sign tells which side of an edge is outside.
        let area: f64 =
            other.ranges().flat_map(edges).map(|edge| edge[0].to_vec2().cross(edge[1].to_vec2())).sum();
        for polygon in other.ranges() {
            for edge in edges(polygon).filter(|edge| edge[0] != edge[1]) {
                let along = edge[0] - edge[1];
                let outwards = along.turn_90() * (growth.copysign(area) / along.hypot2().sqrt());
                self.corners.extend([edge[0] + outwards, edge[1] + outwards]);
            }
            self.close();
        }
        self
    }

    /// Ends the polygon that has been begun, if there is one.
    fn close(&mut self) {
        if let Some(&first) = self.corners.get(self.ends.last().copied().unwrap_or(0)) {
            self.corners.push(first);
            self.ends.push(self.corners.len());
        }
    }

    fn clear(&mut self) {
        self.corners.clear();
        self.ends.clear();
    }
}

#[cfg(test)]
mod tests {
    use jopan_display::kurbo::Shape;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    /// Cuts off what lies where `inside` is negative.
    fn clipped(polygon: Vec<Point>, inside: impl Fn(Point) -> f64) -> Vec<Point> {
        let mut kept = Vec::new();
        for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            kept.extend((inside(from) >= 0.0).then_some(from));
            if inside(from) * inside(to) < 0.0 {
                kept.push(from.lerp(to, inside(from) / (inside(from) - inside(to))));
            }
        }
        kept
    }

    fn path(corners: &[Point]) -> BezPath {
        let corners = corners.iter().chain(corners.first()).enumerate();
        corners
            .map(|(index, at)| if index == 0 { PathEl::MoveTo(*at) } else { PathEl::LineTo(*at) })
            .collect()
    }

    proptest! {
        #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

        /// Quarters of a pixel give many edges that are upright, level, or on the grid.
        #[test]
        fn each_pixel_has_the_area_of_the_polygon_within_it(quarters in prop::collection::vec((-40..40, -12..12), 3..7)) {
            let corners = Vec::from_iter(quarters.iter().map(|&(x, y)| Point::new(f64::from(x) / 4.0, f64::from(y) / 4.0)));
            let (mut outlines, mut levels) = (Outlines::default(), Vec::new());
            let outline = outlines.add(&path(&corners), Affine::IDENTITY, 0.0).unwrap();
            let area = outlines.cover(&outline, Vec2::new(0.25, 0.5), &mut levels);
            prop_assert_eq!(levels.len(), area.width() * area.height());
            let pixels = area.rows().flat_map(|y| (area.x0..area.x1).map(move |x| (x, y)));
            for ((x, y), level) in pixels.zip(levels) {
                let (x, y) = (f64::from(x) - 0.25, f64::from(y) - 0.5);
                let across = clipped(clipped(corners.clone(), |at| at.x - x), |at| x + 1.0 - at.x);
                let within = clipped(clipped(across, |at| at.y - y), |at| y + 1.0 - at.y);
                let share = if within.is_empty() { 0.0 } else { path(&within).area().abs().min(1.0) };
                prop_assert!((share * 255.0 - f64::from(level)).abs() < 0.6, "{share} and {level} at {x}, {y}");
            }
        }
    }

    #[test]
    fn a_wild_outline_is_refused() {
        let far = path(&[Point::ZERO, Point::new(REACH, 0.0), Point::new(0.0, 9.0)]);
        let scribble = path(&[Point::new(-600.0, 0.0), Point::new(600.0, 1.0)].repeat(100));
        for outline in [far, scribble] {
            assert!(Outlines::default().add(&outline, Affine::IDENTITY, 0.0).is_none());
        }
    }
}
