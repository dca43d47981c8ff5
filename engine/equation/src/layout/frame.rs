//! Laid out parts of an equation.

use jopan_display::kurbo::{Line, Point, Rect, Vec2};
use jopan_fonts::Growth;
use jopan_model::Color;

use crate::metrics::FontSize;
use crate::tree::Style;

/// A box and what is drawn in it. Lengths are in points, with y pointing down from the axis: the line
/// through the middle of a character, on which the parts of a row are strung.
#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    pub width: f64,
    /// From the axis to the top.
    pub above: f64,
    /// From the axis to the bottom.
    pub below: f64,
    /// In reading order.
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub shape: Shape,
    pub size: FontSize,
    pub color: Color,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    /// A character in a cell that begins at `origin`, on the baseline.
    Glyph {
        character: char,
        style: Style,
        origin: Point,
        width: f64,
    },
    /// A sign whose ink fills `area` in the direction of its growth, and stays within it in the other.
    Sign {
        character: char,
        growth: Growth,
        area: Rect,
    },
    /// A radical sign whose ink fills `area`.
    Radical {
        area: Rect,
    },
    Rule(Line),
}

impl Frame {
    /// An empty box with the axis through its middle.
    pub(crate) fn blank(width: f64, height: f64) -> Self {
        Self { width, above: height / 2.0, below: height / 2.0, marks: Vec::new() }
    }

    pub(crate) fn height(&self) -> f64 {
        self.above + self.below
    }

    /// Adds `part` with the left end of its axis at (`x`, `y`), and grows to hold it.
    pub(crate) fn put(&mut self, mut part: Self, x: f64, y: f64) {
        self.width = self.width.max(x + part.width);
        self.above = self.above.max(part.above - y);
        self.below = self.below.max(part.below + y);
        for mark in &mut part.marks {
            mark.shape.shift(Vec2::new(x, y));
        }
        if self.marks.is_empty() {
            self.marks = part.marks;
        } else {
            self.marks.append(&mut part.marks);
        }
    }

    /// Adds `part` at the right end, on the axis.
    pub(crate) fn append(&mut self, part: Self) {
        self.put(part, self.width, 0.0);
    }

    /// Adds `part` with its bottom at `y`.
    pub(crate) fn put_over(&mut self, part: Self, x: f64, y: f64) {
        let axis = y - part.below;
        self.put(part, x, axis);
    }

    /// Adds `part` with its top at `y`.
    pub(crate) fn put_under(&mut self, part: Self, x: f64, y: f64) {
        let axis = y + part.above;
        self.put(part, x, axis);
    }

    /// Where `part` begins if it is centred in this frame.
    pub(crate) fn centering(&self, part: &Self) -> f64 {
        (self.width - part.width) / 2.0
    }
}

impl Shape {
    fn shift(&mut self, by: Vec2) {
        match self {
            Self::Glyph { origin, .. } => *origin += by,
            Self::Sign { area, .. } | Self::Radical { area } => *area = *area + by,
            Self::Rule(line) => *line = *line + by,
        }
    }
}
