//! The legend: which entries it has, where it goes, and the keys.

use kurbo::{Line, Point, Rect, Size, Vec2};

use crate::canvas::Canvas;
use crate::cartesian::surface_bands;
use crate::frame::{MARGIN, without};
use crate::model::{Chart, Grouping, Kind, Legend, Look, Plot, Style};
use crate::text::{Block, largest};

/// More than any chart has room for.
const MAX_ENTRIES: usize = 512;
/// A swatch's side, in em.
const SWATCH: f64 = 0.58;
/// Between the entries of a row, in em.
const COLUMN_GAP: f64 = 0.25;

/// Hangul spaces a legend in one of two ways.
#[derive(Clone, Copy)]
struct Spacing {
    /// From the key's start to the text's, in em.
    key: f64,
    /// Between rows, in em.
    leading: f64,
    /// To the chart's edge.
    margin: f64,
    /// To the plot area.
    gap: f64,
}

const FOR_SWATCHES: Spacing = Spacing { key: 0.93, leading: 0.05, margin: 7.3, gap: 11.3 };
const FOR_LINES: Spacing = Spacing { key: 1.27, leading: 0.14, margin: 6.1, gap: 7.5 };
/// Above and below the chart, both ways are spaced alike.
const ROW_MARGIN: f64 = 6.5;
const ROW_GAP: f64 = 7.5;

pub(crate) struct Key {
    pub look: Look,
    pub is_line: bool,
}

impl Key {
    pub fn new(plot: &Plot, look: &Look) -> Self {
        let is_line =
            !plot.three_d && matches!(plot.kind, Kind::Line | Kind::Scatter | Kind::Radar { filled: false });
        Self { look: look.clone(), is_line }
    }

    /// From the key's start to that of the text after it.
    pub fn width(&self, em: f64) -> f64 {
        em * if self.is_line { FOR_LINES.key } else { FOR_SWATCHES.key }
    }

    /// `end` is where the text after it starts.
    pub fn draw(&self, canvas: &mut Canvas, end: Point, em: f64) {
        let center = end - Vec2::new(em * 0.66, 0.0);
        if !self.is_line {
            return canvas
                .shape(Rect::from_center_size(center, (SWATCH * em, SWATCH * em)), &self.look.style);
        }
        let half = Vec2::new(em * 0.48, 0.0);
        canvas.stroke(Line::new(center - half, center + half), self.look.style.stroke.as_ref());
        if let Some(marker) = &self.look.marker {
            marker.draw(canvas, center, marker.size.min(SWATCH * em));
        }
    }
}

fn entries(chart: &Chart, legend: &Legend) -> Vec<(String, Key)> {
    let plain = |style, is_line| Key { look: Look { style, marker: None, explosion: 0.0 }, is_line };
    let mut groups: Vec<(Vec<_>, bool)> = Vec::new();
    for plot in &chart.plots {
        let own = match plot.series.first() {
            _ if matches!(plot.kind, Kind::Surface { .. }) => surface_bands(chart, plot)
                .into_iter()
                .map(|(name, style)| (name, plain(style, false)))
                .collect(),
            Some(series) if plot.varied || plot.axes.is_none() => (0..plot.point_count().min(MAX_ENTRIES))
                .map(|index| (series.category(index), Key::new(plot, series.look(index))))
                .collect(),
            _ => {
                plot.series.iter().map(|series| (series.name.clone(), Key::new(plot, &series.look))).collect()
            }
        };
        // A legend at the side lists the series as they lie from top to bottom.
        let upwards =
            if plot.is_horizontal() { plot.grouping == Grouping::Clustered } else { plot.is_stacked() };
        groups.push((own, upwards && !plot.varied && legend.side.is_vertical()));
    }
    let trends = chart.plots.iter().flat_map(|plot| &plot.series).flat_map(|series| &series.trends);
    let of_trends = trends
        .map(|trend| (trend.name.clone(), plain(Style { fill: None, stroke: trend.stroke.clone() }, true)));
    groups.push((of_trends.collect(), false));

    let mut indices = 0..;
    let mut all = Vec::new();
    for (mut group, reversed) in groups {
        group.retain(|_| indices.next().is_some_and(|index| !legend.hidden_entries.contains(&index)));
        if reversed {
            group.reverse();
        }
        all.append(&mut group);
    }
    all.truncate(MAX_ENTRIES);
    all
}

pub(crate) struct Placed<'a> {
    legend: &'a Legend,
    area: Rect,
    /// Each with the middle of its text's left edge.
    entries: Vec<(Block, Key, Point)>,
}

/// Lays the legend out, and takes what it needs from `room`.
pub(crate) fn place<'a>(canvas: &Canvas, chart: &'a Chart, room: &mut Rect) -> Option<Placed<'a>> {
    let legend = chart.legend.as_ref()?;
    let (names, keys): (Vec<_>, Vec<_>) = entries(chart, legend).into_iter().unzip();
    let spacing = if keys.iter().any(|key| key.is_line) { FOR_LINES } else { FOR_SWATCHES };
    let (em, side) = (legend.text_style.size, legend.side);
    let (key_width, column_gap) = (spacing.key * em, COLUMN_GAP * em);
    let given = legend.layout.apply(*room, canvas.size).size();
    let is_sized = legend.layout.width.is_some() && legend.layout.height.is_some();
    let in_column = side.is_vertical() && !is_sized;
    let text_room = if in_column { room.width() / 3.0 } else { given.width - key_width }.max(2.0 * em);
    let blocks: Vec<_> = names
        .iter()
        .map(|name| canvas.block(name, &legend.text_style).wrapped(text_room).shortened(text_room))
        .collect();

    // One row of entries as wide as each needs, or else a grid of equal cells.
    let cell = largest(&blocks) + Size::new(key_width + column_gap, spacing.leading * em);
    let own_width = |block: &Block| block.size().width + key_width + column_gap;
    let row_width = blocks.iter().map(own_width).sum::<f64>() - column_gap;
    let one_row = !in_column && row_width <= given.width;
    let columns = if one_row {
        blocks.len()
    } else if in_column {
        1
    } else {
        ((given.width + column_gap) / cell.width) as usize
    }
    .max(1);
    let height_allowed =
        if side.is_vertical() || is_sized { given.height + cell.height / 2.0 } else { room.height() / 2.0 };
    let rows = blocks.len().div_ceil(columns).min(((height_allowed / cell.height) as usize).max(1));
    let size = Size::new(
        if one_row { row_width } else { columns as f64 * cell.width - column_gap },
        rows as f64 * cell.height,
    );
    if rows == 0 {
        return None;
    }

    let (margin, gap) =
        if side.is_vertical() { (spacing.margin, spacing.gap) } else { (ROW_MARGIN, ROW_GAP) };
    let edge = room.center() + side.outwards() * side.depth_of(room.size()) / 2.0;
    let mut center = side.beside(edge, size, MARGIN - margin - side.depth_of(size));
    if legend.in_corner {
        center.y = room.y0 + size.height / 2.0;
    }
    if !legend.overlay {
        *room = without(*room, side, side.depth_of(size) + margin - MARGIN + gap);
    }
    let area = legend.layout.apply(Rect::from_center_size(center, size), canvas.size);

    // The entries spread out over a box that the author enlarged.
    let spare =
        Vec2::new((area.width() - size.width) / columns as f64, (area.height() - size.height) / rows as f64);
    let mut x = 0.0;
    let placed =
        blocks.into_iter().zip(keys).take(rows * columns).enumerate().map(|(index, (block, key))| {
            if index % columns == 0 {
                x = area.x0 + spare.x / 2.0;
            }
            let at = Point::new(
                x + key_width,
                area.y0 + ((index / columns) as f64 + 0.5) * (cell.height + spare.y),
            );
            x += spare.x + if one_row { own_width(&block) } else { cell.width };
            (block, key, at)
        });
    Some(Placed { legend, area, entries: placed.collect() })
}

impl Placed<'_> {
    pub fn draw(&self, canvas: &mut Canvas) {
        let em = self.legend.text_style.size;
        canvas.shape(self.area.inflate(2.0, 1.0), &self.legend.style);
        for (block, key, at) in &self.entries {
            // The text's baseline is a fifth of an em below the middle of the key.
            let raised = (block.font.ascent() - 0.2) * em - block.line_height() / 2.0;
            key.draw(canvas, *at, em);
            canvas.text_lines(block, *at + Vec2::new(block.size().width / 2.0, -raised), 0.0);
        }
    }
}
