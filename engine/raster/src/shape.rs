//! Fills and lines. Upright edges are moved onto the pixel grid, so that rules are crisp and neighbouring
//! fills meet without a seam; tiny-skia strokes and covers everything else.

use std::f64::consts::FRAC_PI_4;

use jopan_display::kurbo::{Affine, BezPath, Cap, Join, PathEl, Point, Rect, Shape};
use jopan_display::scene::{Fill, Line, MITER_LIMIT, as_rect};
use jopan_display::{FillRule, Gradient, GradientShape, Paint, Rgba, Stroke};

use crate::area::{Area, Coverage, snap};
use crate::canvas::{Canvas, by_pixel};

/// A line thinner than a pixel is drawn a pixel wide and paler, but never paler than this.
const PALEST: f64 = 0.3;

pub(crate) struct Shapes {
    /// Pixels to a point.
    scale: f64,
    /// The last rectangle that was filled, in pixels.
    last_rect: Option<Rect>,
}

impl Shapes {
    pub fn new(scale: f64) -> Self {
        Self { scale, last_rect: None }
    }

    pub fn fill(&mut self, canvas: &mut Canvas, fill: &Fill) {
        let outline = Affine::scale(self.scale) * &fill.outline;
        match &fill.paint {
            Paint::Solid(color) => match separate_rects(&outline, fill.rule, *color) {
                Some(rects) => rects.into_iter().for_each(|rect| self.fill_rect(canvas, rect, *color)),
                None => canvas.stamp(&cover(&outline, fill.rule, canvas.scissor), (0, 0), *color),
            },
            Paint::Gradient(gradient) => {
                let color_at = by_pixel(gradient_colors(gradient, self.scale));
                if let Some(rect) = as_rect(outline.elements()) {
                    canvas.shade(visible_area(rect), None, color_at);
                } else {
                    let coverage = cover(&outline, fill.rule, canvas.scissor);
                    canvas.shade(coverage.area, Some(&coverage), color_at);
                }
            }
        }
    }

    fn fill_rect(&mut self, canvas: &mut Canvas, rect: Rect, color: Rgba) {
        // Thin strips that meet are the bands of one surface; a thin strip on its own is a rule.
        let is_band = self.last_rect.replace(rect).is_some_and(|last| {
            let (met, strip) = (last.inflate(0.01, 0.01).intersect(rect), rect.size());
            met.area() > 0.0 && met.size().max_side() > strip.max_side() / 2.0 && last.size().min_side() < 2.0
        });
        if is_band {
            canvas.fill(Area::nearest(rect), color);
        } else if rect.area() > 0.0 {
            canvas.fill(visible_area(rect), paled(color, rect.width().min(1.0) * rect.height().min(1.0)));
        }
    }

    pub fn line(&self, canvas: &mut Canvas, line: &Line) {
        let mut outline = Affine::scale(self.scale) * &line.outline;
        let width = line.stroke.width * self.scale;
        let mut stroke = Stroke {
            color: paled(line.stroke.color, width),
            width: width.max(1.0),
            dashes: line.stroke.dashes.iter().map(|dash| dash * self.scale).collect(),
            ..line.stroke
        };
        if line.distortion.is_none() && !stroke.dashes.is_empty() && stroke.dashes.iter().sum::<f64>() < 1.0 {
            stroke = evened(stroke);
        }
        if line.distortion.is_none() && is_upright(&outline) {
            stroke.width = stroke.width.round();
            let is_square = width < 2.0 || (stroke.cap != Cap::Round && stroke.join == Join::Miter);
            if stroke.dashes.is_empty() && is_square && (stroke.color.alpha == 255 || width < 2.0) {
                return draw_bars(canvas, &outline, &stroke);
            }
            outline = centered_on_pixels(&outline, stroke.width);
        }
        stroke_outline(canvas, &outline, &stroke, line.distortion.unwrap_or_default());
    }
}

/// A solid stroke with the tone of a dashed one. Dashes that repeat within a pixel cannot be told apart, and a
/// thumbnail of a ruled page would draw tens of thousands.
fn evened(stroke: Stroke) -> Stroke {
    let caps = match stroke.cap {
        Cap::Butt => 0.0,
        Cap::Square => stroke.width,
        Cap::Round => stroke.width * FRAC_PI_4,
    };
    let inked: f64 = stroke.dashes.as_chunks().0.iter().map(|[dash, gap]| dash + caps.min(*gap)).sum();
    let alpha = f64::from(stroke.color.alpha) * inked / stroke.dashes.iter().sum::<f64>();
    Stroke { color: stroke.color.with_alpha(alpha.round() as u8), dashes: Vec::new(), ..stroke }
}

/// The pixels nearest to a rectangle, and at least one each way.
pub(crate) fn visible_area(rect: Rect) -> Area {
    let span = |start: f64, end: f64| match end - start {
        length if length > 0.0 && length < 1.0 => band((start + end) / 2.0, 1.0),
        _ => (snap(start), snap(end)),
    };
    let ((x0, x1), (y0, y1)) = (span(rect.x0, rect.x1), span(rect.y0, rect.y1));
    Area { x0, y0, x1, y1 }
}

/// The edges of a band of a whole number of pixels, as near to `center` as can be.
fn band(center: f64, width: f64) -> (i32, i32) {
    let start = snap(center - width / 2.0);
    (start, snap(f64::from(start) + width))
}

/// The colour for a mark that is drawn over a whole pixel, but covers only a share of it.
fn paled(color: Rgba, share: f64) -> Rgba {
    color.with_alpha((f64::from(color.alpha) * share.sqrt().clamp(PALEST, 1.0)).round() as u8)
}

fn parts(outline: &BezPath) -> impl Iterator<Item = &[PathEl]> {
    outline.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
}

/// The rectangles that make up the outline, if filling them one by one gives the same picture.
fn separate_rects(outline: &BezPath, rule: FillRule, color: Rgba) -> Option<Vec<Rect>> {
    let rects = parts(outline).map(as_rect).collect::<Option<Vec<_>>>()?;
    let is_clockwise = |part: &[PathEl]| match part {
        [PathEl::MoveTo(a), PathEl::LineTo(b), PathEl::LineTo(c), ..] => (*b - *a).cross(*c - *b) > 0.0,
        _ => false,
    };
    let clockwise = parts(outline).filter(|part| is_clockwise(part)).count();
    let only_adds = rule == FillRule::NonZero && color.alpha == 255 && clockwise.is_multiple_of(rects.len());
    (rects.len() == 1 || only_adds).then_some(rects)
}

fn is_upright(outline: &BezPath) -> bool {
    outline.segments().all(|segment| match segment {
        jopan_display::kurbo::PathSeg::Line(line) => {
            (line.p0.x - line.p1.x).abs().min((line.p0.y - line.p1.y).abs()) < 1e-6
        }
        _ => false,
    })
}

/// Draws each segment of an upright outline as a rectangle of whole pixels.
fn draw_bars(canvas: &mut Canvas, outline: &BezPath, stroke: &Stroke) {
    for part in parts(outline) {
        let is_capped = stroke.cap != Cap::Butt || part.last() == Some(&PathEl::ClosePath);
        let mut segments = part.path_segments(0.0).map(|segment| segment.to_cubic()).peekable();
        let mut is_first = true;
        while let Some(segment) = segments.next() {
            let (from, to) = (segment.p0, segment.p3);
            // An end that joins another segment reaches across that one's width.
            let reaches = (is_capped || !is_first, is_capped || segments.peek().is_some());
            let along = |from: f64, to: f64| {
                let end =
                    |at: f64, reaches| if reaches { band(at, stroke.width) } else { (snap(at), snap(at)) };
                let (start, end) = (end(from, reaches.0), end(to, reaches.1));
                (start.0.min(end.0), start.1.max(end.1))
            };
            let ((x0, x1), (y0, y1)) = if (from.x - to.x).abs() > (from.y - to.y).abs() {
                (along(from.x, to.x), band(from.y, stroke.width))
            } else {
                (band(from.x, stroke.width), along(from.y, to.y))
            };
            canvas.fill(Area { x0, y0, x1, y1 }, stroke.color);
            is_first = false;
        }
    }
}

fn centered_on_pixels(outline: &BezPath, width: f64) -> BezPath {
    let center = |at: f64| f64::from(band(at, width).0) + width / 2.0;
    let moved = |point: Point| Point::new(center(point.x), center(point.y));
    let elements = outline.iter().map(|element| match element {
        PathEl::MoveTo(point) => PathEl::MoveTo(moved(point)),
        PathEl::LineTo(point) => PathEl::LineTo(moved(point)),
        other => other,
    });
    elements.collect()
}

/// Strokes an outline, and then transforms the result into pixels.
pub(crate) fn stroke_outline(canvas: &mut Canvas, outline: &BezPath, stroke: &Stroke, transform: Affine) {
    let style = tiny_skia::Stroke {
        width: stroke.width as f32,
        miter_limit: MITER_LIMIT as f32,
        line_cap: match stroke.cap {
            Cap::Butt => tiny_skia::LineCap::Butt,
            Cap::Square => tiny_skia::LineCap::Square,
            Cap::Round => tiny_skia::LineCap::Round,
        },
        line_join: match stroke.join {
            Join::Bevel => tiny_skia::LineJoin::Bevel,
            Join::Miter => tiny_skia::LineJoin::Miter,
            Join::Round => tiny_skia::LineJoin::Round,
        },
        dash: None,
    };
    let [a, b, c, d, e, f] = transform.as_coeffs().map(|number| number as f32);
    let transform = tiny_skia::Transform::from_row(a, b, c, d, e, f);
    let precision = tiny_skia::PathStroker::compute_resolution_scale(&transform);
    let stroked = || {
        let mut path = to_skia(outline)?;
        if let Some(dashes) =
            tiny_skia::StrokeDash::new(stroke.dashes.iter().map(|&at| at as f32).collect(), 0.0)
        {
            path = path.dash(&dashes, precision)?;
        }
        path.stroke(&style, precision)?.transform(transform)
    };
    canvas.stamp(&cover_path(stroked(), FillRule::NonZero, canvas.scissor), (0, 0), stroke.color);
}

/// The coverage of as much of an outline, in pixels, as lies within an area.
pub(crate) fn cover(outline: &BezPath, rule: FillRule, within: Area) -> Coverage<'static> {
    cover_path(to_skia(outline), rule, within)
}

fn cover_path(path: Option<tiny_skia::Path>, rule: FillRule, within: Area) -> Coverage<'static> {
    let covered = path.and_then(|path| {
        let bounds = path.bounds();
        let [x0, y0, x1, y1] = [bounds.left(), bounds.top(), bounds.right(), bounds.bottom()].map(f64::from);
        let area = Area::around(Rect::new(x0, y0, x1, y1)).intersect(within);
        let mut mask = tiny_skia::Mask::new(area.width() as u32, area.height() as u32)?;
        let rule = match rule {
            FillRule::NonZero => tiny_skia::FillRule::Winding,
            FillRule::EvenOdd => tiny_skia::FillRule::EvenOdd,
        };
        let path = path.transform(tiny_skia::Transform::from_translate(-area.x0 as f32, -area.y0 as f32))?;
        mask.fill_path(&path, rule, true, tiny_skia::Transform::identity());
        Some(Coverage { area, levels: mask.take().into() })
    });
    covered.unwrap_or(Coverage::NONE)
}

fn to_skia(outline: &BezPath) -> Option<tiny_skia::Path> {
    let mut path = tiny_skia::PathBuilder::with_capacity(outline.elements().len(), outline.elements().len());
    for element in outline.iter() {
        match element {
            PathEl::MoveTo(to) => path.move_to(to.x as f32, to.y as f32),
            PathEl::LineTo(to) => path.line_to(to.x as f32, to.y as f32),
            PathEl::QuadTo(a, to) => path.quad_to(a.x as f32, a.y as f32, to.x as f32, to.y as f32),
            PathEl::CurveTo(a, b, to) => {
                path.cubic_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32, to.x as f32, to.y as f32);
            }
            PathEl::ClosePath => path.close(),
        }
    }
    path.finish()
}

/// The colour of a gradient at each pixel. A scene's gradients have the unit shape.
fn gradient_colors(gradient: &Gradient, scale: f64) -> impl Fn(i32, i32) -> [u8; 4] {
    const STEPS: usize = 1024;
    let mut spans = gradient.stops.windows(2).peekable();
    let ramp: Vec<[u8; 4]> = (0..STEPS)
        .map(|step| {
            let offset = (step as f32 + 0.5) / STEPS as f32;
            while spans.next_if(|span| span[1].0 < offset).is_some() {}
            let Some(&&[(start, from), (end, to)]) = spans.peek() else { return [u8::MAX; 4] };
            let share = (offset - start) / (end - start);
            let mix =
                |from: u8, to: u8| (f32::from(from) * (1.0 - share) + f32::from(to) * share + 0.5) as u8;
            [mix(from.red, to.red), mix(from.green, to.green), mix(from.blue, to.blue), from.alpha]
        })
        .collect();
    let to_gradient = gradient.transform.then_scale(scale).inverse() * Affine::translate((0.5, 0.5));
    let is_radial = matches!(gradient.shape, GradientShape::Radial { .. });
    move |x, y| {
        let point = to_gradient * Point::new(x.into(), y.into());
        let offset = if is_radial { point.to_vec2().hypot2().sqrt() } else { point.x };
        ramp[((offset * STEPS as f64) as usize).min(STEPS - 1)]
    }
}
