//! Fills and lines.

use jopan_display::kurbo::{Cap, Join};
use jopan_display::scene::{Fill, Line, as_rect};
use jopan_display::{FillRule, Gradient, GradientShape, Paint, Rgba, Stroke};
use svg::Node;
use svg::node::element::{Element, LinearGradient, Path, RadialGradient, Stop};

use crate::path;
use crate::value::{Id, PLACES, assign_color, matrix, number, numbers};
use crate::writer::Writer;

/// A rectangle at least this thick, in points, keeps a pixel of its own even in a small view.
const CRISP_FROM: f64 = 6.0;

impl Writer<'_> {
    pub(crate) fn fill(&mut self, fill: &Fill) {
        let mut shape = Path::new().set("d", path::data(&fill.outline, PLACES));
        match &fill.paint {
            Paint::Solid(color) => assign_fill(&mut shape, Some(*color)),
            Paint::Gradient(gradient) => shape.assign("fill", self.define_gradient(gradient).url()),
        }
        if fill.rule == FillRule::EvenOdd {
            shape.assign("fill-rule", "evenodd");
        }
        // Smoothed edges would leave a seam between the fills of neighbouring cells.
        if as_rect(fill.outline.elements()).is_some_and(|rect| rect.size().min_side() >= CRISP_FROM) {
            shape.assign("shape-rendering", "crispEdges");
        }
        self.body.add(&shape);
    }

    pub(crate) fn line(&mut self, line: &Line) {
        let mut shape = Path::new().set("d", path::data(&line.outline, PLACES)).set("fill", "none");
        assign_stroke(&mut shape, &line.stroke);
        if let Some(distortion) = line.distortion {
            shape.assign("transform", matrix(distortion));
        }
        self.body.add(&shape);
    }

    /// A scene's gradients have the unit shape.
    fn define_gradient(&mut self, gradient: &Gradient) -> Id {
        let mut element: Element = match gradient.shape {
            GradientShape::Linear { .. } => LinearGradient::new().set("x2", 1).into(),
            GradientShape::Radial { .. } => {
                RadialGradient::new().set("cx", 0).set("cy", 0).set("r", 1).into()
            }
        };
        element.assign("gradientUnits", "userSpaceOnUse");
        element.assign("gradientTransform", matrix(gradient.transform));
        for &(offset, color) in &gradient.stops {
            let mut stop = Stop::new().set("offset", number(offset.into(), 4));
            assign_color(&mut stop, "stop-color", "stop-opacity", color);
            element.append(stop);
        }
        self.define(element.to_string(), |_| element)
    }
}

/// Black is inherited from the group around all that is drawn.
pub(crate) fn assign_fill(element: &mut impl Node, fill: Option<Rgba>) {
    match fill {
        Some(Rgba::BLACK) => {}
        Some(color) => assign_color(element, "fill", "fill-opacity", color),
        None => element.assign("fill", "none"),
    }
}

pub(crate) fn assign_stroke(element: &mut impl Node, stroke: &Stroke) {
    assign_color(element, "stroke", "stroke-opacity", stroke.color);
    element.assign("stroke-width", number(stroke.width, 3));
    match stroke.cap {
        Cap::Butt => {}
        Cap::Round => element.assign("stroke-linecap", "round"),
        Cap::Square => element.assign("stroke-linecap", "square"),
    }
    match stroke.join {
        Join::Miter => {}
        Join::Round => element.assign("stroke-linejoin", "round"),
        Join::Bevel => element.assign("stroke-linejoin", "bevel"),
    }
    if !stroke.dashes.is_empty() {
        element.assign("stroke-dasharray", numbers(&stroke.dashes, 3));
    }
}
