//! Bars and columns.

use jopan_display::Rgba;
use kurbo::{Point, Rect, Size};

use super::solid::Solid;
use super::{Plane, rows};
use crate::canvas::Canvas;
use crate::label::{Datum, LABEL_GAP};
use crate::model::{Fill, Grouping, Kind, LabelPosition, Plot, Span, Style};

/// A bar in fractions of the space, along the categories, the values and the depth.
struct Bar {
    series: usize,
    index: usize,
    span: Span,
    across: [f64; 2],
    along: [f64; 2],
    back: [f64; 2],
}

/// Where the middle of a series' bars is from that of their categories, and how wide they are, in categories.
pub(super) fn slot(plot: &Plot, series: usize) -> (f64, f64) {
    let Kind::Bar { overlap, .. } = plot.kind else { return (0.0, 0.0) };
    let advance = if !plot.three_d {
        1.0 - overlap
    } else if plot.grouping == Grouping::Clustered {
        1.0
    } else {
        0.0
    };
    let others = plot.series.len().saturating_sub(1) as f64;
    let width = 1.0 / (1.0 + others * advance + plot.gap);
    ((series as f64 - others / 2.0) * advance * width, width)
}

/// From the front to the back of a series, in fractions of the depth.
pub(super) fn row(plot: &Plot, series: usize) -> [f64; 2] {
    let (count, half) = (rows(plot), 0.5 / (1.0 + plot.depth_gap));
    [-half, half].map(|edge| (series.min(count - 1) as f64 + 0.5 + edge) / count as f64)
}

fn bars(plot: &Plot, plane: Plane) -> Vec<Bar> {
    let mut bars = Vec::new();
    for (series, spans) in plot.spans().into_iter().enumerate() {
        let (offset, width) = slot(plot, series);
        for (index, span) in spans.into_iter().enumerate() {
            let Some(span) = span else { continue };
            let across =
                [-width, width].map(|edge| plane.x.fraction(index as f64 + 1.0 + offset + edge / 2.0));
            let along = [span.start.unwrap_or(plane.base), span.end].map(|value| plane.y.clamped(value));
            bars.push(Bar { series, index, span, across, along, back: row(plot, series) });
        }
    }
    bars
}

pub(super) fn draw(canvas: &mut Canvas, plot: &Plot, plane: Plane) {
    let mut bars = bars(plot, plane);
    for pair in bars.windows(2).filter(|pair| pair[0].series == pair[1].series && plot.is_stacked()) {
        let ends = (
            plane.place(pair[0].across[1], pair[0].along[1], 0.0),
            plane.place(pair[1].across[0], pair[1].along[1], 0.0),
        );
        canvas.lines([ends], plot.series_lines.as_ref());
    }
    let mut stack_ends = vec![[0.0_f64; 2]; plot.point_count()];
    for bar in &bars {
        let [low, high] = &mut stack_ends[bar.index];
        (*low, *high) = (low.min(bar.span.end), high.max(bar.span.end));
    }
    if plot.three_d {
        // What is nearer to the viewer is drawn later.
        let rightwards = 1.0_f64.copysign(plane.space.depth.x);
        let (across, along) = if plane.horizontal { (1.0, rightwards) } else { (rightwards, 1.0) };
        let order = |bar: &Bar| [-bar.back[0], across * bar.across[0], along * (bar.along[0] + bar.along[1])];
        bars.sort_by(|one, other| order(one).partial_cmp(&order(other)).unwrap_or(std::cmp::Ordering::Equal));
    }
    for bar in &bars {
        let series = &plot.series[bar.series];
        let datum = Datum::new(plot, series, bar.index);
        let own = &series.look(bar.index).style;
        let hollow = (series.invert && datum.value < 0.0).then(|| Style {
            fill: Some(Fill::Solid(Rgba::WHITE)),
            stroke: own.stroke.clone().or(Style::stroked(Rgba::BLACK, 0.75).stroke),
        });
        let style = hollow.as_ref().unwrap_or(own);
        let corner = |end: usize| plane.place(bar.across[end], bar.along[end], bar.back[0]);
        if bar.along[0] != bar.along[1] && plot.three_d {
            // The parts of a stack make one cone or pyramid.
            let tip = if plot.is_stacked() {
                stack_ends[bar.index][usize::from(bar.span.end > 0.0)]
            } else {
                bar.span.end
            };
            let (base, tip) = (plane.y.clamped(plane.base), plane.y.fraction(tip));
            let taper = |at: f64| {
                if series.shape.pointed && tip != base {
                    ((tip - at) / (tip - base)).clamp(0.0, 1.0)
                } else {
                    1.0
                }
            };
            let solid =
                Solid { across: bar.across, along: bar.along, back: bar.back, taper: bar.along.map(taper) };
            solid.draw(canvas, plane, series.shape.round, style);
        } else if bar.along[0] != bar.along[1] {
            canvas.shape(Rect::from_points(corner(0), corner(1)), style);
        }
        datum.label(canvas, |position, size| label_center(plot, plane, bar, position, size));
    }
}

fn label_center(plot: &Plot, plane: Plane, bar: &Bar, position: Option<LabelPosition>, size: Size) -> Point {
    let middle = (bar.across[0] + bar.across[1]) / 2.0;
    let [base, end] = bar.along.map(|along| plane.place(middle, along, bar.back[0]));
    let grows = plane.y.fraction(bar.span.end) - plane.y.fraction(bar.span.start.unwrap_or(plane.base));
    let (direction, extent) =
        if plane.horizontal { ((1.0, 0.0), size.width) } else { ((0.0, -1.0), size.height) };
    let clear = kurbo::Vec2::from(direction) * (extent / 2.0 + LABEL_GAP).copysign(grows);
    match position.unwrap_or(if plot.is_stacked() {
        LabelPosition::Center
    } else {
        LabelPosition::OutsideEnd
    }) {
        LabelPosition::Center => base.midpoint(end),
        LabelPosition::InsideBase => base + clear,
        LabelPosition::InsideEnd => end - clear,
        _ => end + clear + plane.space.depth * (bar.back[1] - bar.back[0]) / 2.0,
    }
}
