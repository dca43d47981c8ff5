//! Charts on two axes at right angles, flat or with depth.

mod axis;
mod bars;
mod lines;
mod ruler;
mod solid;
mod statistics;
mod surface;
mod table;

use kurbo::{Insets, Point, Rect, Vec2};

use self::ruler::Ruler;
pub(crate) use self::surface::bands as surface_bands;
use self::table::Table;
use crate::canvas::{Canvas, polygon};
use crate::frame::{shrunk, without};
use crate::model::{Chart, Grouping, Kind, Plot, Side};
use crate::scale::Scale;

/// The depth of a row, in widths of a category.
const ROW_DEPTH: f64 = 0.79;
/// What a chart with depth leaves free around its box, in fractions of the flat plot area.
const AROUND_COLUMNS: Insets = Insets::new(0.075, 0.008, 0.092, 0.02);
const AROUND_BARS: Insets = Insets::new(0.037, 0.082, 0.036, 0.046);

/// The plot area. Places in it are fractions: from the left, from the bottom and from the front.
#[derive(Clone, Copy)]
struct Space {
    front: Rect,
    /// From the front to the back.
    depth: Vec2,
    three_d: bool,
}

impl Space {
    fn at(&self, right: f64, up: f64, back: f64) -> Point {
        Point::new(self.front.x0 + right * self.front.width(), self.front.y1 - up * self.front.height())
            + self.depth * back
    }

    /// For an axis that is `vertical` or not.
    fn along(&self, vertical: bool, along: f64, across: f64, back: f64) -> Point {
        if vertical { self.at(across, along, back) } else { self.at(along, across, back) }
    }

    /// Where the side wall stands: on the side that does not hide the data.
    fn wall(&self) -> f64 {
        if self.depth.x < 0.0 { 1.0 } else { 0.0 }
    }
}

/// The space as one plot sees it: x counts categories, or is a number, and y is the value.
#[derive(Clone, Copy)]
struct Plane {
    space: Space,
    x: Scale,
    y: Scale,
    horizontal: bool,
    /// The value that bars and areas grow from.
    base: f64,
}

impl Plane {
    fn place(&self, x_fraction: f64, y_fraction: f64, back: f64) -> Point {
        self.space.along(self.horizontal, x_fraction, y_fraction, back)
    }

    fn at(&self, x: f64, y: f64) -> Point {
        self.place(self.x.fraction(x), self.y.fraction(y), 0.0)
    }

    fn contains(&self, x: f64, y: f64) -> bool {
        self.x.contains(x) && self.y.contains(y)
    }
}

/// How many rows lie one behind the other.
fn rows(plot: &Plot) -> usize {
    if plot.grouping == Grouping::Standard { plot.series.len().max(1) } else { 1 }
}

pub(crate) fn draw(canvas: &mut Canvas, chart: &Chart, room: Rect) {
    let mut plots: Vec<_> = chart
        .plots
        .iter()
        .filter(|plot| plot.axes.is_some() && !matches!(plot.kind, Kind::Radar { .. }))
        .collect();
    let Some(&leader) = plots.first() else { return };
    let mut rulers = ruler::for_plots(canvas, chart, &plots);
    let table = Table::new(canvas, chart, &plots, &mut rulers);
    let names =
        if chart.plot_layout.is_exact() { 0.0 } else { axis::series_names_width(canvas, chart, leader) };
    let room = without(room, Side::Right, names);
    let area = lay_out(canvas, chart, &mut rulers, table.as_ref(), room);
    let space = space(chart, leader, area);

    if space.three_d {
        let wall = space.wall();
        let face = |corners: [(f64, f64, f64); 4]| {
            polygon(corners.map(|(right, up, back)| space.at(right, up, back)))
        };
        canvas.shape(space.front + space.depth, &chart.view.back_wall);
        canvas.shape(
            face([(wall, 0.0, 0.0), (wall, 1.0, 0.0), (wall, 1.0, 1.0), (wall, 0.0, 1.0)]),
            &chart.view.side_wall,
        );
        canvas.shape(
            face([(0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (1.0, 0.0, 1.0), (0.0, 0.0, 1.0)]),
            &chart.view.floor,
        );
    } else {
        canvas.shape(area, &chart.plot_style);
    }
    rulers.iter().for_each(|ruler| axis::draw_grid(canvas, ruler, space));

    // On each pair of axes, areas lie behind bars, and bars behind lines. The axes cover the first two.
    let layer = |plot: &Plot| match plot.kind {
        Kind::Area | Kind::Surface { .. } => 0,
        Kind::Bar { .. } => 1,
        _ => 2,
    };
    plots.sort_by_key(|plot| (layer(plot) == 2, plot.axes != leader.axes, layer(plot)));
    let (filled, stroked) = plots.split_at(plots.partition_point(|plot| layer(plot) < 2));
    filled.iter().for_each(|plot| draw_plot(canvas, chart, plot, &rulers, space));
    for ruler in &rulers {
        axis::draw(canvas, ruler, &rulers[ruler.partner], space, area);
    }
    axis::draw_series_names(canvas, chart, leader, space);
    stroked.iter().for_each(|plot| draw_plot(canvas, chart, plot, &rulers, space));
    if let Some(table) = table {
        table.draw(canvas, space.front);
    }
}

/// Labels decide how much room the plot area has, and its size decides the labels, so this takes some rounds.
fn lay_out(canvas: &Canvas, chart: &Chart, rulers: &mut [Ruler], table: Option<&Table>, room: Rect) -> Rect {
    const ROUNDS: usize = 3;
    let mut area = room;
    for _ in 0..ROUNDS {
        rulers.iter_mut().for_each(|ruler| ruler.fit(canvas, area.size(), room.size()));
        if chart.plot_layout.is_exact() {
            break;
        }
        let mut margins = axis::margins(rulers);
        if let Some(table) = table {
            margins.y1 += table.height();
            margins.x0 = margins.x0.max(table.heading_width());
        }
        area = shrunk(room, margins);
    }
    area
}

/// Depth is drawn as an oblique projection, in which the front keeps its right angles.
fn space(chart: &Chart, plot: &Plot, area: Rect) -> Space {
    if !plot.three_d {
        return Space { front: area, depth: Vec2::ZERO, three_d: false };
    }
    let around = if plot.is_horizontal() { AROUND_BARS } else { AROUND_COLUMNS };
    let (width, height) = (area.width(), area.height());
    let around = Insets::new(around.x0 * width, around.y0 * height, around.x1 * width, around.y1 * height);
    let whole = if chart.plot_layout.is_exact() { area } else { shrunk(area, around) };
    let slope = Vec2::new(chart.view.rotation.sin(), chart.view.elevation.sin().abs());
    let share = ROW_DEPTH * chart.view.depth * rows(plot) as f64 / plot.point_count().max(1) as f64;
    // The depth is a share of the category axis, which gets what the depth leaves of the box.
    let (length, loss) =
        if plot.is_horizontal() { (whole.height(), slope.y) } else { (whole.width(), slope.x.abs()) };
    let depth = slope * (length * share / (1.0 + share * loss));
    let depth = Vec2::new(
        depth.x.abs().min(whole.width() / 2.0).copysign(depth.x),
        -depth.y.min(whole.height() / 2.0),
    );
    let front = shrunk(whole, Insets::new((-depth.x).max(0.0), -depth.y, depth.x.max(0.0), 0.0));
    Space { front, depth, three_d: true }
}

fn draw_plot(canvas: &mut Canvas, chart: &Chart, plot: &Plot, rulers: &[Ruler], space: Space) {
    let find = |index| rulers.iter().find(|ruler| ruler.index == index);
    let Some([Some(x), Some(y)]) = plot.axes.map(|axes| axes.map(find)) else { return };
    let plane = Plane { space, x: x.scale, y: y.scale, horizontal: x.vertical, base: x.crossing(y) };
    match plot.kind {
        Kind::Bar { .. } => bars::draw(canvas, plot, plane),
        Kind::Surface { wireframe } => surface::draw(canvas, chart, plot, plane, wireframe),
        Kind::Area | Kind::Line if plot.three_d => solid::draw_ribbons(canvas, plot, plane),
        Kind::Area => lines::draw_areas(canvas, plot, plane),
        Kind::Bubble { .. } => lines::draw_bubbles(canvas, plot, plane),
        _ => lines::draw_lines(canvas, plot, plane, chart.blanks),
    }
    if !plot.three_d {
        statistics::draw(canvas, plot, plane);
    }
}
