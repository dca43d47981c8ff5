//! Surfaces over the grid of categories and series, coloured in bands of value.

use jopan_display::Stroke;
use kurbo::Point;

use super::Plane;
use crate::canvas::{Canvas, polygon};
use crate::model::{Axis, Chart, Plot, Style};
use crate::number::format;
use crate::read::automatic_color;
use crate::scale::{Extent, Scale};

const MAX_AUTOMATIC_BANDS: f64 = 6.0;
/// The width of the outline that hides the seams between faces.
const SEAM: f64 = 0.25;
/// Cells times bands.
const MAX_PIECES: usize = 400_000;

/// The legend is laid out before the axes, so the bands cannot depend on the axis's length.
pub(super) fn scale(plot: &Plot, axis: &Axis) -> Scale {
    let extent =
        Extent::of(plot.series.iter().flat_map(|series| series.values.iter().flatten().copied()), axis);
    Scale::values(axis, Extent { headroom: false, ..extent }, |scale| {
        scale.intervals() <= MAX_AUTOMATIC_BANDS
    })
}

fn levels(chart: &Chart, plot: &Plot) -> Vec<f64> {
    plot.axes.map_or_else(Vec::new, |[_, values]| scale(plot, &chart.axes[values]).major_ticks())
}

/// The name and the look of each band, for the legend.
pub(crate) fn bands(chart: &Chart, plot: &Plot) -> Vec<(String, Style)> {
    let band = |(index, pair): (usize, &[f64])| {
        (format!("{}-{}", format(pair[0], ""), format(pair[1], "")), Style::filled(automatic_color(index)))
    };
    levels(chart, plot).windows(2).enumerate().map(band).collect()
}

pub(super) fn draw(canvas: &mut Canvas, chart: &Chart, plot: &Plot, plane: Plane, wireframe: bool) {
    let levels = levels(chart, plot);
    let (rows, columns) = (plot.series.len(), plot.point_count());
    if rows * columns * levels.len() > MAX_PIECES {
        return canvas.warn("a surface chart has too many cells and bands, and is left out");
    }
    let corner = |row: usize, column: usize| {
        let value = plot.series[row].value(column).unwrap_or(0.0).max(plane.y.min()).min(plane.y.max());
        let (x, back) = (plane.x.fraction(column as f64 + 1.0), row as f64 / (rows - 1) as f64);
        (
            if plot.three_d {
                plane.place(x, plane.y.fraction(value), back)
            } else {
                plane.place(x, back, 0.0)
            },
            value,
        )
    };
    for row in (1..rows).rev() {
        for column in 1..columns {
            let [a, b, c, d] = [
                corner(row, column - 1),
                corner(row, column),
                corner(row - 1, column),
                corner(row - 1, column - 1),
            ];
            for (band, bounds) in levels.windows(2).enumerate() {
                let color = automatic_color(band);
                let within = |face: &[(Point, f64)]| {
                    polygon(
                        cut(&cut(face, bounds[0], 1.0), bounds[1], -1.0).into_iter().map(|(point, _)| point),
                    )
                };
                if wireframe {
                    canvas.stroke(within(&[a, b, c, d]), Some(&Stroke::new(color, 0.75)));
                    continue;
                }
                for face in [[a, b, d], [b, c, d]] {
                    let light = if plot.three_d { light(face, plane) } else { 1.0 };
                    canvas.shape(within(&face), &Style::filled(color).lit(light).outlined(SEAM));
                }
            }
        }
    }
}

/// A face is the darker the steeper it is, and darker still from below.
fn light([(a, first), (b, second), (c, third)]: [(Point, f64); 3], plane: Plane) -> f64 {
    let heights = [first, second, third].map(|value| plane.y.fraction(value));
    let rise = heights.into_iter().fold(0.0, f64::max) - heights.into_iter().fold(1.0, f64::min);
    let from_above = (b - a).cross(c - a) > 0.0;
    (1.0 - rise * 0.4) * if from_above { 1.0 } else { 0.7 }
}

/// The part of a face that is above `level`, or below it if `sign` is negative.
fn cut(face: &[(Point, f64)], level: f64, sign: f64) -> Vec<(Point, f64)> {
    let keeps = |value: f64| (value - level) * sign >= 0.0;
    let mut kept = Vec::new();
    for (&(from, start), &(to, end)) in face.iter().zip(face.iter().cycle().skip(1)) {
        kept.extend(keeps(start).then_some((from, start)));
        if keeps(start) != keeps(end) {
            kept.push((from.lerp(to, (level - start) / (end - start)), level));
        }
    }
    kept
}
