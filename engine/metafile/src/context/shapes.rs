//! Lines, curves and closed figures in logical units, drawn at once or recorded into a path.

use std::f64::consts::TAU;

use kurbo::{Affine, Arc, BezPath, PathEl, Point, Rect, Shape, StrokeOpts, Vec2};

use super::{Context, mapping};
use crate::bytes::{Fault, Played};

/// For arcs of the unit circle, which are stretched afterwards.
const TOLERANCE: f64 = 1e-4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ArcKind {
    Open,
    /// Joined to the current position, which moves to its end.
    Continued,
    Chord,
    Pie,
}

pub(crate) fn polyline(points: &[Point]) -> BezPath {
    let Some((&first, rest)) = points.split_first() else { return BezPath::new() };
    std::iter::once(PathEl::MoveTo(first)).chain(rest.iter().map(|&point| PathEl::LineTo(point))).collect()
}

/// Cubic curves, from two control points and an end each.
pub(crate) fn curves(points: &[Point]) -> impl Iterator<Item = PathEl> {
    points.as_chunks().0.iter().map(|&[a, b, end]| PathEl::CurveTo(a, b, end))
}

fn unit_arc(start_angle: f64, sweep_angle: f64) -> Arc {
    Arc::new(Point::ZERO, (1.0, 1.0), start_angle, sweep_angle, 0.0)
}

/// Takes the unit circle to the ellipse in `bounds`.
fn inscribed(bounds: Rect) -> Affine {
    let bounds = bounds.abs();
    Affine::scale_non_uniform(bounds.width() / 2.0, bounds.height() / 2.0)
        .then_translate(bounds.center().to_vec2())
}

impl Context<'_> {
    /// Outlines a figure, and fills it first if it is `closed`.
    pub fn figure(&mut self, figure: BezPath, closed: bool) -> Played {
        let outline = self.state.mapping.transform() * figure;
        if self.recording {
            self.spend(outline.elements().len())?;
            self.path.extend(outline);
            return Ok(());
        }
        if closed {
            self.fill(outline.clone(), &self.state.brush.clone(), self.state.mix)?;
        }
        self.stroke(outline)
    }

    pub fn polygons(&mut self, rings: &[Vec<Point>], closed: bool) -> Played {
        let mut figure = BezPath::new();
        for ring in rings.iter().filter(|ring| ring.len() > 1) {
            figure.extend(polyline(ring));
            if closed {
                figure.close_path();
            }
        }
        self.figure(figure, closed)
    }

    pub fn move_to(&mut self, point: Point) {
        self.state.position = point;
        if self.recording {
            self.path.move_to(self.state.mapping.transform() * point);
        }
    }

    /// Goes on from the current position, and leaves it at the end.
    pub fn continue_with(&mut self, elements: impl IntoIterator<Item = PathEl>) -> Played {
        let mut figure = BezPath::new();
        figure.move_to(self.state.position);
        figure.extend(elements);
        let transform = self.state.mapping.transform();
        let start = transform * self.state.position;
        self.state.position =
            figure.iter().filter_map(|element| element.end_point()).last().unwrap_or_default();
        if self.recording && self.path.elements().last().and_then(PathEl::end_point) == Some(start) {
            self.spend(figure.elements().len())?;
            self.path.extend((transform * figure).iter().skip(1));
            return Ok(());
        }
        self.figure(figure, false)
    }

    pub fn rectangle(&mut self, rect: Rect) -> Played {
        self.figure(rect.abs().to_path(0.0), true)
    }

    pub fn ellipse(&mut self, bounds: Rect) -> Played {
        let mut circle = unit_arc(0.0, TAU).to_path(TOLERANCE);
        circle.close_path();
        self.figure(inscribed(bounds) * circle, true)
    }

    /// `corner` is the size of the ellipse that rounds the corners.
    pub fn round_rectangle(&mut self, rect: Rect, corner: Vec2) -> Played {
        let rect = rect.abs();
        let (x, y) = (corner.x.abs().min(rect.width()) / 2.0, corner.y.abs().min(rect.height()) / 2.0);
        if x == 0.0 || y == 0.0 {
            return self.rectangle(rect);
        }
        let unit = Rect::new(rect.x0 / x, rect.y0 / y, rect.x1 / x, rect.y1 / y).to_rounded_rect(1.0);
        self.figure(Affine::scale_non_uniform(x, y) * unit.to_path(TOLERANCE), true)
    }

    /// The part of an ellipse between the rays from its centre through `from` and `to`.
    pub fn arc(&mut self, bounds: Rect, from: Point, to: Point, kind: ArcKind) -> Played {
        let angle = |point: Point| {
            let ray = point - bounds.center();
            (ray.y * bounds.width().abs()).atan2(ray.x * bounds.height().abs())
        };
        // The direction is that on the page, whichever way the window's axes point.
        let mapping = &self.state.mapping;
        let mirrored = mapping.transform().determinant() * mapping.world.determinant() < 0.0;
        let direction = if self.state.clockwise == mirrored { -1.0 } else { 1.0 };
        let turn = ((angle(to) - angle(from)) * direction).rem_euclid(TAU);
        let sweep = direction * if turn == 0.0 { TAU } else { turn };
        self.finish_arc(inscribed(bounds), unit_arc(angle(from), sweep), kind)
    }

    /// The angles are in degrees, anticlockwise.
    pub fn angle_arc(&mut self, center: Point, radius: f64, start: f64, sweep: f64) -> Played {
        let arc = unit_arc(-start.to_radians(), -sweep.clamp(-360.0, 360.0).to_radians());
        self.finish_arc(Affine::scale(radius).then_translate(center.to_vec2()), arc, ArcKind::Continued)
    }

    fn finish_arc(&mut self, ellipse: Affine, arc: Arc, kind: ArcKind) -> Played {
        let mut figure = ellipse * arc.to_path(TOLERANCE);
        match kind {
            ArcKind::Open => return self.figure(figure, false),
            ArcKind::Continued => {
                return self.continue_with(figure.iter().map(|element| match element {
                    PathEl::MoveTo(start) => PathEl::LineTo(start),
                    curve => curve,
                }));
            }
            ArcKind::Pie => figure.line_to(ellipse * Point::ZERO),
            ArcKind::Chord => {}
        }
        figure.close_path();
        self.figure(figure, true)
    }

    pub fn begin_path(&mut self) {
        self.path = BezPath::new();
        self.recording = true;
    }

    pub fn end_path(&mut self) {
        self.recording = false;
    }

    pub fn abort_path(&mut self) {
        self.begin_path();
        self.end_path();
    }

    pub fn close_figure(&mut self) {
        if self.recording && self.path.elements().last().is_some_and(|last| *last != PathEl::ClosePath) {
            self.path.close_path();
        }
    }

    /// Replaces the path by the area that the pen would cover.
    pub fn widen_path(&mut self) -> Played {
        let scale = self.state.mapping.transform().determinant().abs().sqrt();
        let Some(stroke) = self.state.pen.stroke(scale) else { return Ok(()) };
        let area = self.path.control_box().inflate(stroke.width, stroke.width);
        if !mapping::is_sane(area) {
            return Err(Fault::Damaged);
        }
        self.spend(self.path.elements().len().saturating_mul(32))?;
        let style = kurbo::Stroke::new(stroke.width).with_caps(stroke.cap).with_join(stroke.join);
        let tolerance = (area.size().max_side() * TOLERANCE).max(0.01);
        self.path = kurbo::stroke(self.path.iter(), &style, &StrokeOpts::default(), tolerance);
        Ok(())
    }

    pub fn draw_path(&mut self, fill: bool, stroke: bool) -> Played {
        let mut path = std::mem::take(&mut self.path);
        if fill {
            path = closed(&path);
            self.fill(path.clone(), &self.state.brush.clone(), self.state.mix)?;
        }
        if stroke { self.stroke(path) } else { Ok(()) }
    }
}

fn closed(path: &BezPath) -> BezPath {
    let mut elements = Vec::new();
    for figure in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
        if figure.len() > 1 {
            elements.extend_from_slice(figure.strip_suffix(&[PathEl::ClosePath]).unwrap_or(figure));
            elements.push(PathEl::ClosePath);
        }
    }
    BezPath::from_vec(elements)
}
