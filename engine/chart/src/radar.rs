//! Radar charts: one spoke for each category.

use std::f64::consts::{FRAC_PI_2, TAU};

use kurbo::{Insets, Point, Rect, Vec2};

use crate::canvas::{Canvas, polygon};
use crate::frame::shrunk;
use crate::label::{Datum, LABEL_GAP};
use crate::model::{Chart, Kind, Plot, Side, Style};
use crate::number::format;
use crate::scale::{Extent, Scale};
use crate::text::largest;

/// With more categories than this, only some have a spoke and a name.
const MAX_SPOKES: usize = 72;
/// Between a spoke and its name: enough for half of the highest value's label.
const NAME_GAP: f64 = 6.0;

struct Web {
    center: Point,
    radius: f64,
    spokes: usize,
    scale: Scale,
}

impl Web {
    fn direction(&self, spoke: usize) -> Vec2 {
        Vec2::from_angle(TAU * spoke as f64 / self.spokes as f64 - FRAC_PI_2)
    }

    fn at(&self, spoke: usize, value: f64) -> Point {
        self.center + self.direction(spoke) * self.radius * self.scale.clamped(value)
    }
}

pub(crate) fn draw(canvas: &mut Canvas, chart: &Chart, room: Rect) {
    let plots: Vec<_> = chart.plots.iter().filter(|plot| matches!(plot.kind, Kind::Radar { .. })).collect();
    let all_series = || plots.iter().flat_map(|plot| &plot.series);
    let (Some(first), Some(axes)) = (all_series().next(), plots.first().and_then(|plot| plot.axes)) else {
        return;
    };
    let [categories, values] = axes.map(|index| &chart.axes[index]);
    let spokes = plots.iter().map(|plot| plot.point_count()).max().unwrap_or(0).max(1);
    let shown = || (0..spokes).step_by(spokes.div_ceil(MAX_SPOKES));

    let name = |spoke| {
        (spoke, canvas.block(&first.category(spoke), &categories.text_style).wrapped(room.width() / 4.0))
    };
    let names: Vec<_> =
        shown().filter(|_| categories.visible && categories.labels.is_some()).map(name).collect();
    let margin = largest(names.iter().map(|(_, block)| block));
    let margin = Insets::uniform_xy(margin.width + NAME_GAP, margin.height + NAME_GAP);
    let area = if chart.plot_layout.is_exact() { room } else { shrunk(room, margin) };
    let radius = area.size().min_side() / 2.0;
    let line_height = canvas.block("0", &values.text_style).line_height();
    let extent = Extent::of(all_series().flat_map(|series| series.values.iter().flatten().copied()), values);
    let scale = Scale::values(values, Extent { headroom: false, ..extent }, |scale| {
        radius / scale.intervals() >= line_height
    });
    let web = Web { center: area.center(), radius, spokes, scale };

    let ring = |value| polygon(shown().map(|spoke| web.at(spoke, value)));
    canvas.shape(ring(scale.max()), &chart.plot_style);
    for (ticks, stroke) in [
        (scale.minor_ticks(values.minor_unit), &values.minor_grid),
        (scale.major_ticks(), &values.major_grid),
    ] {
        ticks
            .into_iter()
            .filter(|_| stroke.is_some())
            .for_each(|value| canvas.stroke(ring(value), stroke.as_ref()));
    }
    let spoke_stroke = values.stroke.as_ref().filter(|_| values.visible).or(categories.major_grid.as_ref());
    canvas.lines(shown().map(|spoke| (web.center, web.center + web.direction(spoke) * radius)), spoke_stroke);
    plots.iter().for_each(|plot| draw_series(canvas, plot, &web));

    for (spoke, block) in &names {
        let (direction, size) = (web.direction(*spoke), block.size());
        // A name is centred on its spoke only near the top and the bottom.
        let shift =
            Vec2::new((direction.x * 4.0).clamp(-1.0, 1.0) * size.width, direction.y * size.height) / 2.0;
        canvas.text(block, web.center + direction * (radius + NAME_GAP) + shift);
    }
    for value in scale.major_ticks().into_iter().filter(|_| values.visible && values.labels.is_some()) {
        let text = format(value / values.display_unit, values.format.as_ref().unwrap_or(&first.value_format));
        let block = canvas.block(&text, &values.text_style);
        canvas.text(&block, Side::Left.beside(web.at(0, value), block.size(), LABEL_GAP));
    }
}

fn draw_series(canvas: &mut Canvas, plot: &Plot, web: &Web) {
    let filled = matches!(plot.kind, Kind::Radar { filled: true });
    for series in &plot.series {
        let points: Vec<_> =
            (0..web.spokes).filter_map(|spoke| Some((spoke, web.at(spoke, series.value(spoke)?)))).collect();
        let style = Style {
            fill: series.look.style.fill.clone().filter(|_| filled),
            stroke: series.look.style.stroke.clone(),
        };
        canvas.shape(polygon(points.iter().map(|&(_, point)| point)), &style);
        for (spoke, point) in points {
            if let Some(marker) = series.look(spoke).marker.as_ref().filter(|_| !filled) {
                marker.draw(canvas, point, marker.size);
            }
            let direction = web.direction(spoke);
            Datum::new(plot, series, spoke).label(canvas, |_, size| {
                point
                    + direction * LABEL_GAP
                    + Vec2::new(direction.x * size.width, direction.y * size.height) / 2.0
            });
        }
    }
}
