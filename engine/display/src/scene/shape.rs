//! Fills and lines in page coordinates.

use kurbo::{Affine, BezPath, Join, ParamCurve, PathEl, Point, Rect};

use super::{is_invertible, side_lengths};
use crate::{FillRule, Gradient, GradientShape, Paint, Path, Rgba, Stroke};

/// A mitre longer than this many line widths is bevelled.
pub const MITER_LIMIT: f64 = 10.0;

/// How far beyond the paper an outline keeps its course, in points. No line is wider.
const MARGIN: f64 = 4000.0;

/// Formats disagree on a line of no width, so none is thinner than this, in points.
const HAIRLINE: f64 = 0.1;

/// A pattern of dashes that is shorter, in points, or that repeats more often, becomes a paler solid line.
const MIN_DASH_PERIOD: f64 = 0.2;
const MAX_DASHES: f64 = 50_000.0;

#[derive(Clone, Debug)]
pub struct Fill {
    pub outline: BezPath,
    pub rule: FillRule,
    /// A gradient has an extent, and ascending stops of which the first is at 0 and the last at 1.
    pub paint: Paint,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub outline: BezPath,
    /// Its dashes are none, or an even number.
    pub stroke: Stroke,
    /// From the outline's coordinates to the page's, if that deforms the pen. It preserves areas.
    pub distortion: Option<Affine>,
}

impl Fill {
    pub(super) fn new(path: &Path, transform: Affine, paper: Rect) -> Option<Self> {
        let paint = match path.fill.as_ref()? {
            Paint::Solid(color) => Paint::Solid(*color),
            Paint::Gradient(gradient) => settle_gradient(gradient, transform)?,
        };
        if matches!(paint, Paint::Solid(Rgba { alpha: 0, .. })) {
            return None;
        }
        let outline = confine(&path.outline, transform, paper)?;
        (outline.control_box().area() > 0.0).then_some(Self { outline, rule: path.fill_rule, paint })
    }
}

impl Line {
    pub(super) fn new(path: &Path, transform: Affine, paper: Rect) -> Option<Self> {
        let stroke =
            path.stroke.as_ref().filter(|stroke| stroke.color.alpha > 0 && !stroke.width.is_nan())?;
        let mut outline = confine(&path.outline, transform, paper)?;
        let scale = transform.determinant().abs().sqrt();
        let pen = transform.with_translation((0.0, 0.0).into()).then_scale(1.0 / scale);
        let sides = side_lengths(pen);
        // A pen that is flattened to a sliver would cost the outline its precision, and stays round.
        let distortion = (1.001..50.0).contains(&sides.max_side()).then_some(pen);
        if let Some(pen) = distortion {
            outline.apply_affine(pen.inverse());
        }
        let stroke = stroke.settled(scale, || rough_length(&outline));
        Some(Self { outline, stroke, distortion })
    }

    pub fn bounds(&self) -> Rect {
        let reach = self.stroke.width * if self.stroke.join == Join::Miter { MITER_LIMIT / 2.0 } else { 1.0 };
        self.distortion
            .unwrap_or_default()
            .transform_rect_bbox(self.outline.control_box().inflate(reach, reach))
    }
}

impl Stroke {
    /// The stroke at a scale, with a width and dashes that every format can draw along an outline of the
    /// given length.
    pub fn settled(&self, scale: f64, length: impl FnOnce() -> f64) -> Self {
        let width = (self.width * scale).clamp(HAIRLINE, MARGIN);
        let mut dashes: Vec<_> = self.dashes.iter().map(|dash| (dash * scale).min(MARGIN)).collect();
        if dashes.len() % 2 == 1 {
            dashes.extend_from_within(..);
        }
        let period: f64 = dashes.iter().sum();
        let mut color = self.color;
        if period <= 0.0 || !self.dashes.iter().all(|dash| *dash >= 0.0) {
            dashes.clear();
        } else if period < MIN_DASH_PERIOD || length() / period * dashes.len() as f64 > 2.0 * MAX_DASHES {
            let inked = dashes.drain(..).step_by(2).sum::<f64>() / period;
            color.alpha = (f64::from(color.alpha) * inked).round() as u8;
        }
        Self { color, width, dashes, ..*self }
    }
}

/// The length of the control polygon, which no curve exceeds.
fn rough_length(outline: &BezPath) -> f64 {
    let legs = |curve: kurbo::CubicBez| {
        curve.p0.distance(curve.p1) + curve.p1.distance(curve.p2) + curve.p2.distance(curve.p3)
    };
    outline.segments().map(|segment| legs(segment.to_cubic())).sum()
}

fn settle_gradient(gradient: &Gradient, transform: Affine) -> Option<Paint> {
    let (first, last) = (gradient.stops.first()?.1, gradient.stops.last()?.1);
    let transform = transform * gradient.transform;
    // The shape becomes a unit one, so that all its magnitude is in the transform.
    let (shape, placement) = match gradient.shape {
        GradientShape::Linear { start, end } => {
            let axis = end - start;
            let shape = GradientShape::Linear { start: Point::ZERO, end: Point::new(1.0, 0.0) };
            (shape, Affine::new([axis.x, axis.y, -axis.y, axis.x, start.x, start.y]))
        }
        GradientShape::Radial { center, radius } => {
            let shape = GradientShape::Radial { center: Point::ZERO, radius: 1.0 };
            (shape, Affine::scale(radius).then_translate(center.to_vec2()))
        }
    };
    let transform = transform * placement;
    let is_near = transform.as_coeffs().iter().all(|number| number.abs() < 1e7);
    if !is_invertible(transform) || !is_near || transform.determinant().abs() < 1e-4 {
        return Some(Paint::Solid(last));
    }
    let mut stops = vec![(0.0, first)];
    let mut reached = 0.0_f32;
    for &(offset, color) in &gradient.stops {
        reached = reached.max(offset).min(1.0);
        stops.push((reached, color.with_alpha(first.alpha)));
    }
    stops.push((1.0, last.with_alpha(first.alpha)));
    stops.dedup();
    Some(Paint::Gradient(Box::new(Gradient { shape, transform, stops })))
}

/// The outline on the page, with what strays far from the paper pulled in. Each part starts with a move.
/// `None` if it is empty, or has a point that is not a number.
pub(super) fn confine(outline: &BezPath, transform: Affine, paper: Rect) -> Option<BezPath> {
    let mut elements = Vec::with_capacity(outline.elements().len());
    let mut start = None;
    for &element in outline.elements() {
        match (transform * element, elements.last()) {
            (element, _) if !element.is_finite() => return None,
            (PathEl::MoveTo(point), _) => start = Some(point),
            (PathEl::ClosePath, last)
                if start.is_some() || matches!(last, None | Some(PathEl::ClosePath)) => {}
            (element, last) => {
                if start.is_none() && matches!(last, None | Some(PathEl::ClosePath)) {
                    start = last_move(&elements).or(element.end_point());
                }
                elements.extend(start.take().map(PathEl::MoveTo));
                elements.push(element);
            }
        }
    }
    let outline = Some(BezPath::from_vec(elements)).filter(|outline| !outline.elements().is_empty())?;
    let room = paper.inflate(MARGIN, MARGIN);
    Some(if room.contains_rect(outline.control_box()) { outline } else { fold_into(&outline, room) })
}

fn last_move(elements: &[PathEl]) -> Option<Point> {
    elements.iter().rev().find(|element| matches!(element, PathEl::MoveTo(_)))?.end_point()
}

/// Lays what is outside the room along its walls, which changes nothing inside.
fn fold_into(outline: &BezPath, room: Rect) -> BezPath {
    const CHORDS: u32 = 64;
    let mut folded = BezPath::new();
    for part in outline.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
        folded.move_to(clamp(part[0].end_point().unwrap_or_default(), room));
        for segment in kurbo::segments(part.iter().copied()) {
            if let kurbo::PathSeg::Line(line) = segment {
                fold_line(line.p0, line.p1, room, &mut folded);
            } else if room.contains_rect(hull(segment)) {
                folded.push(segment.as_path_el());
            } else {
                let at = |chord| segment.eval(f64::from(chord) / f64::from(CHORDS));
                (0..CHORDS).for_each(|chord| fold_line(at(chord), at(chord + 1), room, &mut folded));
            }
        }
        if part.last() == Some(&PathEl::ClosePath) {
            folded.close_path();
        }
    }
    folded
}

fn hull(segment: kurbo::PathSeg) -> Rect {
    let curve = segment.to_cubic();
    Rect::from_points(curve.p0, curve.p1).union_pt(curve.p2).union_pt(curve.p3)
}

fn fold_line(from: Point, to: Point, room: Rect, folded: &mut BezPath) {
    let step = to - from;
    let at_x = |x: f64| ((x - from.x) / step.x, Point::new(x, from.y + (x - from.x) * (step.y / step.x)));
    let at_y = |y: f64| ((y - from.y) / step.y, Point::new(from.x + (y - from.y) * (step.x / step.y), y));
    let mut crossings = [at_x(room.x0), at_x(room.x1), at_y(room.y0), at_y(room.y1)];
    // Along a very long line, both walls are crossed at the same fraction.
    let progress = |point: Point| point.x * step.x.signum() + point.y * step.y.signum();
    crossings.sort_by(|a, b| a.0.total_cmp(&b.0).then(progress(a.1).total_cmp(&progress(b.1))));
    for (_, point) in crossings.into_iter().filter(|(fraction, _)| *fraction > 0.0 && *fraction < 1.0) {
        folded.line_to(clamp(point, room));
    }
    folded.line_to(clamp(to, room));
}

pub(super) fn clamp(point: Point, room: Rect) -> Point {
    Point::new(point.x.max(room.x0).min(room.x1), point.y.max(room.y0).min(room.y1))
}

/// The upright rectangle that the elements enclose, if they are one.
pub fn as_rect(elements: &[PathEl]) -> Option<Rect> {
    use PathEl::{ClosePath, LineTo, MoveTo};
    let [MoveTo(a), LineTo(b), LineTo(c), LineTo(d), rest @ ..] = elements else { return None };
    let same = |one: f64, other: f64| (one - other).abs() < 1e-6;
    let ends = match rest {
        [] | [ClosePath] => true,
        [LineTo(end)] | [LineTo(end), ClosePath] => same(end.x, a.x) && same(end.y, a.y),
        _ => false,
    };
    let across_first = same(a.y, b.y) && same(b.x, c.x) && same(c.y, d.y) && same(d.x, a.x);
    let down_first = same(a.x, b.x) && same(b.y, c.y) && same(c.x, d.x) && same(d.y, a.y);
    (ends && (across_first || down_first)).then(|| Rect::from_points(*a, *c))
}
