//! The room that axes take, and their lines, ticks, labels, titles and grids.

use kurbo::{BezPath, Insets, Point, Rect, Vec2};

use super::ruler::Ruler;
use super::{Space, rows};
use crate::canvas::{Canvas, polyline};
use crate::model::{Axis, Chart, Grouping, Kind, Plot, Side, Ticks};
use crate::text::{Block, largest};

/// Between an axis and its labels.
const BESIDE_AXIS: f64 = 10.0;
const BELOW_AXIS: f64 = 8.75;
/// Categories are this much farther away, times their offset.
const CATEGORY_OFFSET: f64 = 1.25;
/// In a chart with depth, ticks are longer and labels farther away by this much.
const DEPTH_OFFSET: f64 = 2.3;
const TICK: f64 = 3.0;
/// Beyond a label that sticks out past the end of its axis.
const PAST_LABEL: f64 = 2.0;
/// Before an axis's title, and before each outer level of categories.
const BETWEEN_ROWS: f64 = 5.0;

impl Ruler<'_> {
    fn label_gap(&self) -> f64 {
        let offset = if self.is_categories() { CATEGORY_OFFSET * self.axis.label_offset } else { 0.0 };
        offset + if self.vertical { BESIDE_AXIS } else { BELOW_AXIS }
    }

    /// How far each row of labels reaches from the axis, from the innermost on.
    fn label_reaches(&self, side: Side) -> Vec<f64> {
        if self.labels.is_empty() {
            return Vec::new();
        }
        let mut reach = self.label_gap() + side.depth_of(largest(self.labels.iter().map(|(_, block)| block)));
        let mut reaches = vec![reach];
        for level in &self.groups {
            reach += BETWEEN_ROWS + side.depth_of(largest(level.iter().map(|(.., block)| block)));
            reaches.push(reach);
        }
        reaches
    }

    /// How far the labels reach out of the plot area: not at all where the axis runs through it.
    fn outer_reach(&self, other: &Ruler) -> f64 {
        let (across, side) = self.label_line(other);
        let at_edge = !(1e-9..=1.0 - 1e-9).contains(&across);
        self.label_reaches(side).last().copied().filter(|_| at_edge).unwrap_or(0.0)
    }
}

pub(super) fn margins(rulers: &[Ruler]) -> Insets {
    let mut margins = Insets::ZERO;
    let mut widen = |side: Side, depth: f64| {
        let margin = side.of(&mut margins);
        *margin = margin.max(depth);
    };
    for ruler in rulers {
        let other = &rulers[ruler.partner];
        let (_, side) = ruler.label_line(other);
        let title = ruler.title.as_ref().map_or(0.0, |block| BETWEEN_ROWS + side.depth_of(block.size()));
        widen(side, ruler.outer_reach(other) + title);
        let size = largest(ruler.labels.iter().map(|(_, block)| block));
        if !ruler.labels.is_empty() && (!ruler.is_categories() || ruler.scale.min() == 1.0) {
            for end in if ruler.vertical { [Side::Top, Side::Bottom] } else { [Side::Left, Side::Right] } {
                widen(end, end.depth_of(size) / 2.0 + PAST_LABEL);
            }
        }
        // The first of some slanted labels hangs to the left of its category.
        if let Some((_, block)) =
            ruler.labels.first().filter(|(_, block)| !ruler.vertical && block.angle() < 0.0)
        {
            widen(Side::Left, block.size().width - block.line_height());
        }
    }
    margins
}

pub(super) fn draw_grid(canvas: &mut Canvas, ruler: &Ruler, space: Space) {
    for (ticks, stroke) in
        [(ruler.minor_ticks(), &ruler.axis.minor_grid), (ruler.major_ticks(), &ruler.axis.major_grid)]
    {
        let near = if ruler.vertical { space.wall() } else { 0.0 };
        let line = |value| {
            let corners = [(near, 0.0), (near, 1.0), (1.0 - near, 1.0)];
            let at = |(across, back)| space.along(ruler.vertical, ruler.scale.fraction(value), across, back);
            polyline(corners.into_iter().skip(usize::from(!space.three_d)).map(at))
        };
        if stroke.is_some() && !ruler.end_on {
            canvas.stroke(ticks.into_iter().flat_map(line).collect::<BezPath>(), stroke.as_ref());
        }
    }
}

/// `area` is the plot area before depth is taken from it.
pub(super) fn draw(canvas: &mut Canvas, ruler: &Ruler, other: &Ruler, space: Space, area: Rect) {
    if !ruler.axis.visible || ruler.end_on {
        return;
    }
    let (label_line, side) = ruler.label_line(other);
    let extra = if space.three_d { DEPTH_OFFSET } else { 0.0 };
    let at = |value: f64, across: f64| space.along(ruler.vertical, ruler.scale.clamped(value), across, 0.0);
    let (line, outwards, stroke) =
        (other.scale.clamped(ruler.crossing(other)), side.outwards(), ruler.axis.stroke.as_ref());
    let marks = |values: Vec<f64>, ticks: Ticks, length: f64| {
        let [inside, outside] =
            [ticks.inside, ticks.outside].map(|shown| outwards * if shown { length } else { 0.0 });
        let shown = values.into_iter().filter(move |_| ticks.inside || ticks.outside);
        shown.map(move |value| (at(value, line) - inside, at(value, line) + outside))
    };
    let major = marks(ruler.major_ticks(), ruler.axis.major_ticks, TICK + extra);
    let minor = marks(ruler.minor_ticks(), ruler.axis.minor_ticks, TICK * 2.0 / 3.0);
    canvas.lines(
        major.chain(minor).chain([(at(ruler.scale.min(), line), at(ruler.scale.max(), line))]),
        stroke,
    );

    for (value, block) in &ruler.labels {
        let center = side.beside(at(*value, label_line), block.size(), ruler.label_gap() + extra);
        canvas.text(block, center + slant_shift(block, side));
    }
    let reaches = ruler.label_reaches(side);
    for (level, reach) in ruler.groups.iter().zip(reaches.iter().skip(1)) {
        for (start, end, block) in level {
            let depth = side.depth_of(block.size());
            canvas.text(block, side.beside(at((start + end) / 2.0, label_line), block.size(), reach - depth));
            canvas.lines(
                [start, end].map(|&edge| (at(edge, label_line), at(edge, label_line) + outwards * *reach)),
                stroke,
            );
        }
    }
    if let (Some(title), Some(block)) = (&ruler.axis.title, &ruler.title) {
        let edge = area.center() + outwards * side.depth_of(area.size()) / 2.0;
        title.draw(
            canvas,
            block,
            side.beside(edge, block.size(), ruler.outer_reach(other) + ruler.below + BETWEEN_ROWS),
        );
    }
}

/// A slanted label points at its tick with its nearer end.
fn slant_shift(block: &Block, side: Side) -> Vec2 {
    if side.is_vertical() || block.angle() == 0.0 {
        return Vec2::ZERO;
    }
    let half = block.unturned_size().width * block.angle().cos() / 2.0;
    Vec2::new(half * block.angle().signum() * side.outwards().y, 0.0)
}

/// The third axis: along the floor's right edge, or up the side of a surface that is seen from above.
pub(super) fn draw_series_names(canvas: &mut Canvas, chart: &Chart, plot: &Plot, space: Space) {
    let Some(axis) = series_axis(chart, plot) else { return };
    let at = |fraction: f64| -> Point {
        if space.three_d { space.at(1.0, 0.0, fraction) } else { space.at(1.0, fraction, 0.0) }
    };
    canvas.lines([(at(0.0), at(1.0))], axis.stroke.as_ref());
    let count = rows(plot);
    let pitch = (at(0.0).y - at(1.0).y) / count as f64;
    let skip = ((axis.text_style.size / pitch).ceil().min(count as f64) as usize).max(1);
    for (index, series) in plot.series.iter().enumerate().step_by(skip).filter(|_| axis.labels.is_some()) {
        let fraction = match plot.kind {
            Kind::Surface { .. } => index as f64 / (count - 1).max(1) as f64,
            _ => (index as f64 + 0.5) / count as f64,
        };
        let block = canvas.block(&series.name, &axis.text_style);
        canvas.text(&block, Side::Right.beside(at(fraction), block.size(), BESIDE_AXIS));
    }
}

fn series_axis<'a>(chart: &'a Chart, plot: &Plot) -> Option<&'a Axis> {
    Some(&chart.axes[plot.series_axis?]).filter(|axis| axis.visible && plot.grouping == Grouping::Standard)
}

/// The room that the third axis needs to the right of the plot area.
pub(super) fn series_names_width(canvas: &Canvas, chart: &Chart, plot: &Plot) -> f64 {
    let Some(axis) = series_axis(chart, plot).filter(|axis| axis.labels.is_some()) else { return 0.0 };
    let widths = plot.series.iter().map(|series| canvas.block(&series.name, &axis.text_style).size().width);
    widths.fold(0.0, f64::max) + if plot.three_d { 0.0 } else { BESIDE_AXIS }
}
