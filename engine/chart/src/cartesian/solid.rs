//! Bodies with depth: boxes, cylinders, cones and pyramids, and the ribbons of lines and areas.

use std::f64::consts::{FRAC_PI_2, SQRT_2, TAU};

use kurbo::{Point, Shape};

use super::Plane;
use super::bars::row;
use crate::canvas::{Canvas, polygon};
use crate::label::Datum;
use crate::model::{Kind, Plot, Side, Style};

/// The share of the light on faces that look up and sideways. The front has it all.
const TOP_LIGHT: f64 = 0.75;
const SIDE_LIGHT: f64 = 0.48;
const ROUND_LIGHT: [(f32, f64); 3] = [(0.0, 0.85), (0.35, 1.0), (1.0, 0.55)];
const RIBBON_EDGE: f64 = 1.0;
const ROUND_CORNERS: usize = 32;

/// In fractions of the space, along the categories, the values and the depth.
pub(super) struct Solid {
    pub across: [f64; 2],
    pub along: [f64; 2],
    pub back: [f64; 2],
    /// The size of each end, from 1 down to 0 for a tip.
    pub taper: [f64; 2],
}

impl Solid {
    /// The outline of one end.
    fn ring(&self, plane: Plane, end: usize, round: bool) -> Vec<Point> {
        let (corners, reach) = if round { (ROUND_CORNERS, 1.0) } else { (4, SQRT_2) };
        let within = |[from, to]: [f64; 2], unit: f64| {
            (from + to + (to - from).abs() * unit * reach * self.taper[end]) / 2.0
        };
        let corner = |index: usize| {
            let (sin, cos) = (TAU * (index as f64 + 0.5) / corners as f64).sin_cos();
            plane.place(within(self.across, cos), self.along[end], within(self.back, sin))
        };
        (0..corners).map(corner).collect()
    }

    pub fn draw(&self, canvas: &mut Canvas, plane: Plane, round: bool, style: &Style) {
        let low_end = usize::from(self.along[0] > self.along[1]);
        let (low, high) = (self.ring(plane, low_end, round), self.ring(plane, 1 - low_end, round));
        // A face is seen if its corners, as they fall on the page, run the way those of the front do.
        let front_turn = if plane.horizontal { 1.0 } else { -1.0 };
        let wall = |index: usize| {
            let next = (index + 1) % low.len();
            Some(polygon([low[index], low[next], high[next], high[index]]))
                .filter(|face| face.area() * front_turn > 0.0)
        };
        let (wall_light, end_light) =
            if plane.horizontal { (TOP_LIGHT, SIDE_LIGHT) } else { (SIDE_LIGHT, TOP_LIGHT) };
        if round {
            let count = low.len();
            let first = (0..count)
                .find(|&index| wall(index).is_some() && wall((index + count - 1) % count).is_none())
                .unwrap_or(0);
            let seen = (0..count).take_while(|step| wall((first + step) % count).is_some()).count();
            let edge = || (0..=seen).map(|step| (first + step) % count);
            let outline =
                polygon(edge().map(|index| low[index]).chain(edge().rev().map(|index| high[index])));
            canvas
                .shape(outline, &style.shaded(&ROUND_LIGHT, if plane.horizontal { FRAC_PI_2 } else { 0.0 }));
        } else {
            const FRONT: usize = 2;
            (0..4)
                .filter(|&index| index != FRONT)
                .filter_map(wall)
                .for_each(|face| canvas.shape(face, &style.lit(wall_light)));
            wall(FRONT).into_iter().for_each(|face| canvas.shape(face, style));
        }
        for (ring, turn) in [(high, front_turn), (low, -front_turn)] {
            let face = polygon(ring);
            if face.area() * turn > 0.0 {
                canvas.shape(face, &style.lit(end_light));
            }
        }
    }
}

/// Lines as ribbons, and areas as slabs, from the back row to the front.
pub(super) fn draw_ribbons(canvas: &mut Canvas, plot: &Plot, plane: Plane) {
    let mut all: Vec<_> = plot.series.iter().zip(plot.spans()).enumerate().collect();
    if !plot.is_stacked() {
        all.reverse();
    }
    let is_area = matches!(plot.kind, Kind::Area);
    for (position, (series, spans)) in all {
        let [front, back] = row(plot, position);
        let style = &series.look.style;
        let at = |index: usize, value: f64, depth: f64| {
            plane.place(plane.x.fraction(index as f64 + 1.0), plane.y.clamped(value), depth)
        };
        let ends = |index: usize| spans[index].map(|span| (span.start.unwrap_or(plane.base), span.end));
        let mut points: Vec<_> = (0..spans.len())
            .filter_map(|index| Some((index, ends(index).or(is_area.then_some((plane.base, plane.base)))?)))
            .collect();
        if (plane.space.depth.x < 0.0) != (plane.x.fraction(2.0) < plane.x.fraction(1.0)) {
            points.reverse();
        }
        for pair in points.windows(2) {
            let ((one, (_, from)), (other, (_, to))) = (pair[0], pair[1]);
            let face = polygon([
                at(one, from, front),
                at(other, to, front),
                at(other, to, back),
                at(one, from, back),
            ]);
            let from_above = (face.area() < 0.0) == (plane.space.depth.x >= 0.0);
            let light = if is_area {
                TOP_LIGHT
            } else if from_above {
                1.0
            } else {
                SIDE_LIGHT
            };
            let style = style.lit(light);
            // A ribbon that is seen edge-on would vanish without an outline.
            canvas.shape(face, &if is_area { style } else { style.outlined(RIBBON_EDGE) });
        }
        if let Some(&(last, (start, end))) = points.last().filter(|_| is_area) {
            let side =
                [at(last, start, front), at(last, end, front), at(last, end, back), at(last, start, back)];
            canvas.shape(polygon(side), &style.lit(SIDE_LIGHT));
            let top = points.iter().map(|&(index, (_, end))| at(index, end, front));
            canvas.shape(
                polygon(top.chain(points.iter().rev().map(|&(index, (start, _))| at(index, start, front)))),
                style,
            );
        }
        for (index, (_, end)) in points {
            Datum::new(plot, series, index).label_beside(canvas, at(index, end, back), 0.0, Side::Top);
        }
    }
}
