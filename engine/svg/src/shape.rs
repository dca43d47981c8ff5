//! Fills and lines.

use jopan_display::kurbo::{Cap, Join};
use jopan_display::scene::{Fill, Line, as_rect};
use jopan_display::{FillRule, Gradient, GradientShape, Paint, Stroke};

use crate::markup::{Id, Markup, PLACES};
use crate::writer::Writer;

/// A rectangle at least this thick, in points, keeps a pixel of its own even in a small view.
const CRISP_FROM: f64 = 6.0;

impl Writer<'_> {
    pub(crate) fn fill(&mut self, fill: &Fill) {
        self.body.raw("<path").outline(&fill.outline, PLACES);
        match &fill.paint {
            Paint::Solid(color) => self.body.color("fill", "fill-opacity", *color),
            Paint::Gradient(gradient) => {
                let id = self.define_gradient(gradient);
                self.body.reference("fill", id)
            }
        };
        if fill.rule == FillRule::EvenOdd {
            self.body.raw(" fill-rule=\"evenodd\"");
        }
        // Smoothed edges would leave a seam between the fills of neighbouring cells.
        if as_rect(fill.outline.elements()).is_some_and(|rect| rect.size().min_side() >= CRISP_FROM) {
            self.body.raw(" shape-rendering=\"crispEdges\"");
        }
        self.body.raw("/>\n");
    }

    pub(crate) fn line(&mut self, line: &Line) {
        self.body.raw("<path").outline(&line.outline, PLACES).raw(" fill=\"none\"").stroke(&line.stroke);
        if let Some(distortion) = line.distortion {
            self.body.transform("transform", distortion);
        }
        self.body.raw("/>\n");
    }

    /// A scene's gradients have the unit shape.
    fn define_gradient(&mut self, gradient: &Gradient) -> Id {
        let (name, shape) = match gradient.shape {
            GradientShape::Linear { .. } => ("linearGradient", " x2=\"1\""),
            GradientShape::Radial { .. } => ("radialGradient", " cx=\"0\" cy=\"0\" r=\"1\""),
        };
        self.define(name, |markup| {
            markup.raw(shape).raw(" gradientUnits=\"userSpaceOnUse\"");
            markup.transform("gradientTransform", gradient.transform).raw(">");
            for &(offset, color) in &gradient.stops {
                markup.raw("<stop").attribute("offset", offset.into(), 4);
                markup.color("stop-color", "stop-opacity", color).raw("/>");
            }
            markup.raw("</").raw(name).raw(">");
        })
    }
}

impl Markup {
    pub(crate) fn stroke(&mut self, stroke: &Stroke) -> &mut Self {
        self.color("stroke", "stroke-opacity", stroke.color).attribute("stroke-width", stroke.width, 3);
        self.raw(match stroke.cap {
            Cap::Butt => "",
            Cap::Round => " stroke-linecap=\"round\"",
            Cap::Square => " stroke-linecap=\"square\"",
        });
        self.raw(match stroke.join {
            Join::Miter => "",
            Join::Round => " stroke-linejoin=\"round\"",
            Join::Bevel => " stroke-linejoin=\"bevel\"",
        });
        if !stroke.dashes.is_empty() {
            self.open("stroke-dasharray").numbers(stroke.dashes.iter().copied(), 3).raw("\"");
        }
        self
    }
}
