//! A content stream that leaves out whatever would not change the graphics state. It writes the operators
//! itself: pdf-writer's `Content` takes longer and spells out glyph codes at greater length. docs/architecture.md
//! has the figures.

use jopan_display::kurbo::{Affine, BezPath, Cap, Join, PathEl, Point, QuadBez};
use jopan_display::number::{round_scaled, write_number, write_scaled};
use jopan_display::scene::as_rect;
use jopan_display::{Rgba, Stroke};
use rustc_hash::FxHashMap;

use super::text::{TextObject, TextState};
use crate::deflate::deflate;
use crate::resources::{Content, Resource, ResourceKey};

/// Coordinates are written to a hundredth of a point, the precision of the document itself.
pub(super) const PLACES: u32 = 2;

#[derive(Clone)]
pub(super) struct State {
    fill: Option<Rgba>,
    stroke: Option<Rgba>,
    /// Of fills and of strokes.
    alpha: (u8, u8),
    width: Option<f64>,
    cap: Option<Cap>,
    join: Option<Join>,
    dashes: Option<Vec<f64>>,
    pub text: TextState,
}

pub(super) struct Stream {
    pub bytes: Vec<u8>,
    pub state: State,
    /// `Some` between `BT` and `ET`.
    pub text_object: Option<TextObject>,
    saved: Vec<State>,
    resources: Vec<Resource>,
    names: FxHashMap<ResourceKey, usize>,
}

impl Stream {
    /// A form inherits the state of the stream that shows it, so nothing is assumed but the alpha, which
    /// starts anew in a transparency group.
    pub fn new() -> Self {
        let state = State {
            fill: None,
            stroke: None,
            alpha: (255, 255),
            width: None,
            cap: None,
            join: None,
            dashes: None,
            text: TextState::default(),
        };
        Self {
            bytes: Vec::with_capacity(16 << 10),
            state,
            text_object: None,
            saved: Vec::new(),
            resources: Vec::new(),
            names: FxHashMap::default(),
        }
    }

    pub fn finish(mut self) -> Content {
        self.end_text();
        Content { deflated: deflate(&self.bytes), resources: self.resources }
    }

    pub fn raw(&mut self, text: &str) -> &mut Self {
        self.bytes.extend_from_slice(text.as_bytes());
        self
    }

    pub fn number(&mut self, number: f64, places: u32) -> &mut Self {
        write_number(&mut self.bytes, number, places);
        self.raw(" ")
    }

    pub fn point(&mut self, point: Point) -> &mut Self {
        self.number(point.x, PLACES).number(point.y, PLACES)
    }

    /// Writes the name of a resource.
    pub fn resource(&mut self, resource: Resource) -> &mut Self {
        let next = self.resources.len();
        let index = resource.key().map_or(next, |key| *self.names.entry(key).or_insert(next));
        match self.resources.get_mut(index) {
            Some(known) => known.absorb(&resource),
            None => self.resources.push(resource),
        }
        self.raw("/R").number(index as f64, 0)
    }

    pub fn end_text(&mut self) -> &mut Self {
        if self.text_object.take().is_some() {
            self.raw("ET\n");
        }
        self
    }

    pub fn save(&mut self) -> &mut Self {
        self.saved.push(self.state.clone());
        self.end_text().raw("q ")
    }

    pub fn restore(&mut self) {
        if let Some(state) = self.saved.pop() {
            self.state = state;
            self.end_text().raw("Q\n");
        }
    }

    pub fn transform(&mut self, transform: Affine) -> &mut Self {
        for number in transform.as_coeffs() {
            self.number(number, 4);
        }
        self.raw("cm ")
    }

    /// Sets the alphas that are given.
    pub fn set_alpha(&mut self, fill: Option<u8>, stroke: Option<u8>) {
        let alpha = (fill.unwrap_or(self.state.alpha.0), stroke.unwrap_or(self.state.alpha.1));
        if std::mem::replace(&mut self.state.alpha, alpha) != alpha {
            self.resource(Resource::Alpha(alpha.0, alpha.1)).raw("gs ");
        }
    }

    pub fn set_fill(&mut self, color: Rgba) {
        if self.state.fill.replace(color) != Some(color) {
            self.color(color, "g ", "rg ");
        }
        self.set_alpha(Some(color.alpha), None);
    }

    pub fn set_stroke(&mut self, stroke: &Stroke) {
        if self.state.stroke.replace(stroke.color) != Some(stroke.color) {
            self.color(stroke.color, "G ", "RG ");
        }
        self.set_alpha(None, Some(stroke.color.alpha));
        if self.state.width.replace(stroke.width) != Some(stroke.width) {
            self.number(stroke.width, 3).raw("w ");
        }
        if self.state.cap.replace(stroke.cap) != Some(stroke.cap) {
            self.raw(match stroke.cap {
                Cap::Butt => "0 J ",
                Cap::Round => "1 J ",
                Cap::Square => "2 J ",
            });
        }
        if self.state.join.replace(stroke.join) != Some(stroke.join) {
            self.raw(match stroke.join {
                Join::Miter => "0 j ",
                Join::Round => "1 j ",
                Join::Bevel => "2 j ",
            });
        }
        if self.state.dashes.as_ref() != Some(&stroke.dashes) {
            self.state.dashes = Some(stroke.dashes.clone());
            self.raw("[");
            for dash in &stroke.dashes {
                self.number(*dash, 3);
            }
            self.raw("]0 d ");
        }
    }

    fn color(&mut self, Rgba { red, green, blue, .. }: Rgba, gray_operator: &str, rgb_operator: &str) {
        // Rounded up, since some viewers round a level down.
        let level = |level: u8| (f64::from(level) * 1000.0 / 255.0).ceil() / 1000.0;
        if red == green && green == blue {
            self.number(level(red), 3).raw(gray_operator);
        } else {
            self.number(level(red), 3).number(level(green), 3).number(level(blue), 3).raw(rgb_operator);
        }
    }

    /// Writes an outline that will be filled or will clip, and whose starting corner does not matter.
    pub fn area(&mut self, outline: &BezPath) -> &mut Self {
        let Some(rect) = as_rect(outline.elements()) else { return self.outline(outline) };
        // The edges are rounded, and not the size, so that neighbours still meet.
        let [x0, y0, x1, y1] = [rect.x0, rect.y0, rect.x1, rect.y1].map(|edge| round_scaled(edge, PLACES));
        self.end_text();
        for scaled in [x0, y0, (x1 - x0).max(1), (y1 - y0).max(1)] {
            write_scaled(&mut self.bytes, scaled, PLACES);
            self.bytes.push(b' ');
        }
        self.raw("re ")
    }

    pub fn outline(&mut self, outline: &BezPath) -> &mut Self {
        self.end_text();
        let mut at = Point::ZERO;
        for element in outline.iter() {
            match element {
                PathEl::MoveTo(to) => self.point(to).raw("m "),
                PathEl::LineTo(to) => self.point(to).raw("l "),
                PathEl::QuadTo(control, to) => {
                    let curve = QuadBez::new(at, control, to).raise();
                    self.point(curve.p1).point(curve.p2).point(to).raw("c ")
                }
                PathEl::CurveTo(first, second, to) => self.point(first).point(second).point(to).raw("c "),
                PathEl::ClosePath => self.raw("h "),
            };
            at = element.end_point().unwrap_or(at);
        }
        self
    }
}
