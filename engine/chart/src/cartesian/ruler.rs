//! An axis with the scale and the labels that suit its data and its length.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use kurbo::Size;

use super::lines::bubble_reach;
use crate::canvas::Canvas;
use crate::model::{Axis, Chart, Crosses, Grouping, Kind, Plot, Series, Side, TickLabels};
use crate::number::format;
use crate::scale::{Extent, Scale};
use crate::text::{Block, largest};

/// Labels of values that lie above each other are at least this many lines apart.
const LINES_BETWEEN_VALUES: f64 = 1.5;
const MAX_CATEGORY_LABELS: usize = 500;
const MAX_LABEL_LINES: usize = 3;
/// The share of the room that category labels may take from the plot area.
const MAX_LABEL_SHARE: f64 = 0.45;

pub(super) enum Data<'a> {
    Categories { series: &'a Series, count: usize },
    Values { extent: Extent, format: &'a str },
}

pub(super) struct Ruler<'a> {
    /// Among the chart's axes.
    pub index: usize,
    pub axis: &'a Axis,
    pub data: Data<'a>,
    pub vertical: bool,
    /// The ruler that this one crosses.
    pub partner: usize,
    pub scale: Scale,
    pub labelled: bool,
    /// Each with its value.
    pub labels: Vec<(f64, Block)>,
    /// The outer levels of categories: each label with the values at which its group starts and ends.
    pub groups: Vec<Vec<(f64, f64, Block)>>,
    pub title: Option<Block>,
    /// The scale does not depend on the room.
    fixed: bool,
    /// The axis points at the viewer, as the values of a surface do that is seen from above.
    pub end_on: bool,
    /// The height of a data table between the axis and its title.
    pub below: f64,
}

pub(super) fn for_plots<'a>(canvas: &Canvas, chart: &'a Chart, plots: &[&'a Plot]) -> Vec<Ruler<'a>> {
    let mut rulers: Vec<Ruler> = Vec::new();
    for &plot in plots {
        let (Some(axes), Some(series)) = (plot.axes, plot.series.first()) else { continue };
        for (place, index) in axes.into_iter().enumerate() {
            if rulers.iter().any(|ruler| ruler.index == index) {
                continue;
            }
            let axis = &chart.axes[index];
            let users: Vec<_> = plots
                .iter()
                .copied()
                .filter(|plot| plot.axes.is_some_and(|axes| axes[place] == index))
                .collect();
            let count = users.iter().map(|plot| plot.point_count()).max().unwrap_or(0);
            let data = match place {
                0 if plot.has_numeric_x() => {
                    Data::Values { extent: x_extent(&users, axis), format: &series.x_format }
                }
                0 => Data::Categories { series, count },
                _ if plot.grouping == Grouping::Percent => {
                    Data::Values { extent: y_extent(&users, axis), format: "0%" }
                }
                _ => Data::Values { extent: y_extent(&users, axis), format: &series.value_format },
            };
            let has_bars = users.iter().any(|plot| matches!(plot.kind, Kind::Bar { .. }));
            let between = has_bars || chart.axes[axes[1]].between.unwrap_or(matches!(plot.kind, Kind::Line));
            let is_surface = place == 1 && matches!(plot.kind, Kind::Surface { .. });
            let vertical = plot.is_horizontal() == (place == 0);
            let title = axis.title.as_ref().filter(|_| axis.visible).map(|title| {
                let angle = title.text_style.angle.unwrap_or(if vertical { -FRAC_PI_2 } else { 0.0 });
                canvas.block(&title.text, &title.text_style).turned(angle)
            });
            rulers.push(Ruler {
                index,
                axis,
                data,
                vertical,
                partner: axes[1 - place],
                scale: if is_surface {
                    super::surface::scale(plot, axis)
                } else {
                    Scale::categories(count, between, axis.reversed)
                },
                labelled: axis.visible && axis.labels.is_some() && (plot.three_d || !is_surface),
                labels: Vec::new(),
                groups: Vec::new(),
                title,
                fixed: is_surface,
                end_on: is_surface && !plot.three_d,
                below: 0.0,
            });
        }
    }
    // So far, a partner is an index into the chart's axes.
    let indices: Vec<_> = rulers.iter().map(|ruler| ruler.index).collect();
    for ruler in &mut rulers {
        ruler.partner = indices.iter().position(|&index| index == ruler.partner).unwrap_or(0);
    }
    rulers
}

fn x_extent(plots: &[&Plot], axis: &Axis) -> Extent {
    let all = plots.iter().flat_map(|plot| &plot.series);
    let xs = all.flat_map(|series| (0..series.values.len()).filter_map(|index| series.x(index)));
    bubble_reach(plots, Extent::of(xs, axis), axis)
}

fn y_extent(plots: &[&Plot], axis: &Axis) -> Extent {
    let spans = plots.iter().flat_map(|plot| plot.spans()).flatten().flatten();
    let errors = plots.iter().flat_map(|plot| super::statistics::error_ends(plot));
    let mut extent = Extent::of(spans.map(|span| span.end).chain(errors), axis);
    if plots.iter().any(|plot| plot.is_stacked()) && axis.log_base.is_none() {
        (extent.low, extent.high) = (extent.low.min(0.0), extent.high.max(0.0));
    }
    extent.headroom = !plots.iter().all(|plot| plot.three_d || plot.grouping == Grouping::Percent);
    bubble_reach(plots, extent, axis)
}

impl Ruler<'_> {
    /// The value of the `other` ruler at which this one stands.
    pub fn crossing(&self, other: &Ruler) -> f64 {
        let value = match self.axis.crosses {
            Crosses::Zero => 0.0,
            Crosses::Min => other.scale.min(),
            Crosses::Max => other.scale.max(),
            Crosses::At(category) if other.is_categories() => category - 1.0 + other.scale.min(),
            Crosses::At(value) => value,
        };
        value.max(other.scale.min()).min(other.scale.max())
    }

    pub fn is_categories(&self) -> bool {
        matches!(self.data, Data::Categories { .. })
    }

    /// The fraction of the `other` ruler at which the labels stand, and the side of it that they are on.
    pub fn label_line(&self, other: &Ruler) -> (f64, Side) {
        let across = other.scale.clamped(match self.axis.labels {
            Some(TickLabels::Low) => other.scale.min(),
            Some(TickLabels::High) => other.scale.max(),
            _ => self.crossing(other),
        });
        let side = match (self.vertical, across > 1.0 - 1e-9) {
            (true, false) => Side::Left,
            (true, true) => Side::Right,
            (false, false) => Side::Bottom,
            (false, true) => Side::Top,
        };
        (across, side)
    }

    pub fn major_ticks(&self) -> Vec<f64> {
        match self.data {
            Data::Categories { count, .. } => {
                self.scale.every(self.axis.tick_skip.max(count.div_ceil(MAX_CATEGORY_LABELS)) as f64)
            }
            Data::Values { .. } => self.scale.major_ticks(),
        }
    }

    pub fn minor_ticks(&self) -> Vec<f64> {
        self.scale.minor_ticks(if self.is_categories() { Some(0.5) } else { self.axis.minor_unit })
    }

    /// Chooses the scale and the labels for a plot area of `area` within `room`.
    pub fn fit(&mut self, canvas: &Canvas, area: Size, room: Size) {
        let (length, depth) =
            if self.vertical { (area.height, room.width) } else { (area.width, room.height) };
        match self.data {
            Data::Values { extent, format: source_format } => {
                let axis = self.axis;
                let code = axis.format.as_deref().unwrap_or(source_format);
                let labels = |scale: &Scale| -> Vec<_> {
                    let label = |value| {
                        (value, canvas.block(&format(value / axis.display_unit, code), &axis.text_style))
                    };
                    scale.major_ticks().into_iter().map(label).collect()
                };
                let fits = |scale: &Scale| {
                    let size = largest(labels(scale).iter().map(|(_, block)| block));
                    let needed = if self.vertical {
                        size.height * LINES_BETWEEN_VALUES
                    } else {
                        size.width + axis.text_style.size / 2.0
                    };
                    length / scale.intervals() >= needed
                };
                if !self.fixed {
                    self.scale = Scale::values(axis, extent, fits);
                }
                let all = if self.labelled { labels(&self.scale) } else { Vec::new() };
                // On a very short axis, or with the author's step, labels would print over each other.
                let needed = if self.vertical {
                    axis.text_style.size
                } else {
                    largest(all.iter().map(|(_, block)| block)).width
                };
                let skip = (needed * self.scale.intervals() / length).ceil() as usize;
                self.labels = all.into_iter().step_by(skip.max(1)).collect();
            }
            Data::Categories { series, count } if self.labelled => {
                let pitch = length / self.scale.intervals();
                self.labels = self.category_labels(canvas, series, count, pitch, depth * MAX_LABEL_SHARE);
                self.groups = self.group_labels(canvas, series, count, pitch);
            }
            Data::Categories { .. } => {}
        }
    }

    /// Labels that are too wide wrap, or else slant. Where even that is too tight, some are skipped.
    fn category_labels(
        &self,
        canvas: &Canvas,
        series: &Series,
        count: usize,
        pitch: f64,
        depth: f64,
    ) -> Vec<(f64, Block)> {
        let style = &self.axis.text_style;
        let least_skip = self.axis.label_skip.unwrap_or(1).max(count.div_ceil(MAX_CATEGORY_LABELS));
        let skip_for = |needed: f64| match self.axis.label_skip {
            Some(_) => least_skip,
            None => ((needed / pitch).ceil().min(count as f64) as usize).max(least_skip),
        };
        let labels = |skip: usize, shape: &dyn Fn(Block) -> Block| -> Vec<_> {
            let label =
                |index: usize| (index as f64 + 1.0, shape(canvas.block(&series.category(index), style)));
            (0..count).step_by(skip).map(label).collect()
        };
        let line_height = canvas.block("0", style).line_height();
        if self.vertical {
            let skip = skip_for(style.size);
            let wraps = pitch * skip as f64 >= 2.0 * line_height;
            return labels(skip, &|block| if wraps { block.wrapped(depth) } else { block }.shortened(depth));
        }
        let angle = match style.angle {
            Some(angle) if angle != 0.0 => angle,
            _ => {
                let width = pitch * least_skip as f64;
                let wrapped = labels(least_skip, &|block| block.wrapped(width));
                let size = largest(wrapped.iter().map(|(_, block)| block));
                if size.width <= width
                    && wrapped.iter().all(|(_, block)| block.lines.len() <= MAX_LABEL_LINES)
                {
                    return wrapped;
                }
                // Slanting gains nothing for labels that are about as wide as they are high.
                if style.angle.is_some() || size.width < 1.5 * line_height && size.height <= line_height {
                    let skip = skip_for(size.width + style.size / 4.0);
                    return labels(skip, &|block| block.wrapped(pitch * skip as f64));
                }
                -FRAC_PI_4
            }
        };
        let sin = angle.sin().abs().max(0.1);
        labels(skip_for(style.size / sin), &|block| block.shortened(depth / sin).turned(angle))
    }

    fn group_labels(
        &self,
        canvas: &Canvas,
        series: &Series,
        count: usize,
        pitch: f64,
    ) -> Vec<Vec<(f64, f64, Block)>> {
        let level = |names: &std::collections::BTreeMap<usize, String>| {
            let ends = names.range(..count).map(|(&start, _)| start).skip(1).chain([count]);
            let group = |((&start, name), end): ((&usize, &String), usize)| {
                let block = canvas.block(name, &self.axis.text_style).shortened((end - start) as f64 * pitch);
                (
                    start as f64 + 0.5,
                    end as f64 + 0.5,
                    block.turned(if self.vertical { -FRAC_PI_2 } else { 0.0 }),
                )
            };
            names.range(..count).zip(ends).take(MAX_CATEGORY_LABELS).map(group).collect()
        };
        series.categories.iter().skip(1).map(level).collect()
    }
}
