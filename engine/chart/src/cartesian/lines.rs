//! Flat lines, scattered points, stock prices, areas and bubbles.

use jopan_display::Rgba;
use kurbo::{BezPath, Circle, PathEl, PathSeg, Point, Rect};

use super::Plane;
use crate::canvas::{Canvas, polygon, polyline};
use crate::label::Datum;
use crate::model::{Axis, Blanks, Kind, Plot, Series, Side, Span, Style};
use crate::scale::Extent;

/// The largest bubble's diameter, as a share of the plot area's shorter side.
const BUBBLE_SHARE: f64 = 0.25;

pub(super) fn x_of(plot: &Plot, series: &Series, index: usize) -> Option<f64> {
    if plot.has_numeric_x() { series.x(index) } else { Some(index as f64 + 1.0) }
}

/// A Catmull-Rom spline through the points.
fn smooth(points: &[Point]) -> BezPath {
    let mut path = polyline(points.first().copied());
    for index in 1..points.len() {
        let (before, from) = (points[index.saturating_sub(2)], points[index - 1]);
        let (to, after) = (points[index], points[(index + 1).min(points.len() - 1)]);
        path.curve_to(from + (to - before) / 6.0, to - (after - from) / 6.0, to);
    }
    path
}

pub(super) fn draw_lines(canvas: &mut Canvas, plot: &Plot, plane: Plane, blanks: Blanks) {
    let spans = plot.spans();
    draw_verticals(canvas, plot, plane, &spans);
    for (series, spans) in plot.series.iter().zip(&spans) {
        let point = |index: usize| {
            let y = spans[index].map(|span| span.end).or((blanks == Blanks::Zero).then_some(0.0))?;
            Some((index, x_of(plot, series, index)?, y))
        };
        let points: Vec<_> = (0..series.values.len()).filter_map(point).collect();
        let width = series.look.style.stroke.as_ref().map_or(0.0, |stroke| stroke.width);
        canvas.clipped(plane.space.front.inflate(width, width), |canvas| {
            for run in points.chunk_by(|one, next| blanks == Blanks::Span || one.0 + 1 == next.0) {
                let placed: Vec<_> = run.iter().map(|&(_, x, y)| plane.at(x, y)).collect();
                let path = if series.smooth { smooth(&placed) } else { polyline(placed) };
                stroke_run(canvas, series, &path, run.iter().map(|&(index, ..)| index));
            }
        });
        for &(index, x, y) in points.iter().filter(|&&(_, x, y)| plane.contains(x, y)) {
            let marker = series.look(index).marker.as_ref();
            if let Some(marker) = marker {
                marker.draw(canvas, plane.at(x, y), marker.size);
            }
            let radius = marker.map_or(width, |marker| marker.size) / 2.0;
            Datum::new(plot, series, index).label_beside(canvas, plane.at(x, y), radius, Side::Right);
        }
    }
    draw_up_down_bars(canvas, plot, plane, &spans);
}

/// A point's own line is the segment that leads to it.
fn stroke_run(canvas: &mut Canvas, series: &Series, path: &BezPath, indices: impl Iterator<Item = usize>) {
    let strokes = indices.skip(1).map(|index| series.look(index).style.stroke.as_ref());
    let segments: Vec<(PathSeg, _)> = path.segments().zip(strokes).collect();
    for alike in segments.chunk_by(|one, next| one.1 == next.1) {
        let start = PathEl::MoveTo(kurbo::ParamCurve::start(&alike[0].0));
        let part: BezPath =
            [start].into_iter().chain(alike.iter().map(|(segment, _)| segment.as_path_el())).collect();
        canvas.stroke(part, alike[0].1);
    }
}

/// High-low lines and drop lines.
fn draw_verticals(canvas: &mut Canvas, plot: &Plot, plane: Plane, spans: &[Vec<Option<Span>>]) {
    for (stroke, base) in [(&plot.high_low_lines, None), (&plot.drop_lines, Some(plane.base))] {
        let line = |index: usize| {
            let values = || spans.iter().filter_map(|row| Some(row[index]?.end)).chain(base);
            let at = |value| plane.place(plane.x.fraction(index as f64 + 1.0), plane.y.clamped(value), 0.0);
            Some((at(values().reduce(f64::min)?), at(values().reduce(f64::max)?)))
        };
        canvas.lines((0..plot.point_count()).filter_map(line), stroke.as_ref());
    }
}

/// From the first series, the opening price, to the last, the closing price.
fn draw_up_down_bars(canvas: &mut Canvas, plot: &Plot, plane: Plane, spans: &[Vec<Option<Span>>]) {
    let (Some(bars), [opening, .., closing]) = (&plot.up_down_bars, spans) else { return };
    let half = 0.5 / (1.0 + bars.gap);
    for (index, pair) in opening.iter().zip(closing).enumerate() {
        if let (Some(open), Some(close)) = pair {
            let at = |offset: f64, value| {
                plane.place(plane.x.clamped(index as f64 + 1.0 + offset), plane.y.clamped(value), 0.0)
            };
            let style = if close.end >= open.end { &bars.up } else { &bars.down };
            canvas.shape(Rect::from_points(at(-half, open.end), at(half, close.end)), style);
        }
    }
}

pub(super) fn draw_areas(canvas: &mut Canvas, plot: &Plot, plane: Plane) {
    let spans = plot.spans();
    for (series, spans) in plot.series.iter().zip(&spans) {
        let edges = |(index, span): (usize, &Option<Span>)| {
            let (start, end) = span.map_or((None, 0.0), |span| (span.start, span.end));
            [start.unwrap_or(plane.base), end].map(|value| plane.at(index as f64 + 1.0, value))
        };
        let edges: Vec<_> = spans.iter().enumerate().map(edges).collect();
        let outline = polygon(edges.iter().map(|edge| edge[1]).chain(edges.iter().rev().map(|edge| edge[0])));
        canvas.clipped(plane.space.front, |canvas| canvas.shape(outline, &series.look.style));
        for (index, [bottom, top]) in
            edges.into_iter().enumerate().filter(|&(index, _)| series.value(index).is_some())
        {
            Datum::new(plot, series, index).label(canvas, |_, _| bottom.midpoint(top));
        }
    }
    draw_verticals(canvas, plot, plane, &spans);
}

/// Widens an axis so that the bubbles at its ends are whole.
pub(super) fn bubble_reach(plots: &[&Plot], extent: Extent, axis: &Axis) -> Extent {
    let scales = plots
        .iter()
        .filter_map(|plot| if let Kind::Bubble { scale, .. } = plot.kind { Some(scale) } else { None });
    let Some(scale) = scales.reduce(f64::max).filter(|_| axis.log_base.is_none()) else { return extent };
    let reach = (extent.high - extent.low).max(extent.high.abs() / 2.0) * scale * BUBBLE_SHARE * 0.75;
    Extent { low: extent.low - reach, high: extent.high + reach, ..extent }
}

pub(super) fn draw_bubbles(canvas: &mut Canvas, plot: &Plot, plane: Plane) {
    let Kind::Bubble { scale, by_width, negatives } = plot.kind else { return };
    let size_of = |series: &Series, index: usize| {
        let size = if series.sizes.is_empty() { 1.0 } else { (*series.sizes.get(index)?)? };
        (size > 0.0 || (negatives && size < 0.0)).then_some(size)
    };
    let sizes = plot
        .series
        .iter()
        .flat_map(|series| (0..series.values.len()).filter_map(|index| size_of(series, index)));
    let greatest = sizes.map(f64::abs).fold(0.0, f64::max);
    let full_radius = plane.space.front.size().min_side() * BUBBLE_SHARE * scale / 2.0;
    let hollow = Style { stroke: Style::stroked(Rgba::BLACK, 0.75).stroke, ..Style::filled(Rgba::WHITE) };
    canvas.clipped(plane.space.front, |canvas| {
        for series in &plot.series {
            for index in 0..series.values.len() {
                let (Some(x), Some(y), Some(size)) =
                    (series.x(index), series.value(index), size_of(series, index))
                else {
                    continue;
                };
                let share = size.abs() / greatest;
                let radius = full_radius * if by_width { share } else { share.sqrt() };
                canvas.shape(
                    Circle::new(plane.at(x, y), radius),
                    if size < 0.0 { &hollow } else { &series.look(index).style },
                );
                if plane.contains(x, y) {
                    Datum::new(plot, series, index).label_beside(canvas, plane.at(x, y), radius, Side::Right);
                }
            }
        }
    });
}
