//! Colours, gradients and strokes.

use kurbo::{Affine, Cap, Join, Point};

/// An sRGB colour. Alpha is not premultiplied, and 255 is opaque.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rgba {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
    pub alpha: u8,
}

impl Rgba {
    pub const BLACK: Self = Self::opaque(0, 0, 0);
    pub const WHITE: Self = Self::opaque(255, 255, 255);

    pub const fn opaque(red: u8, green: u8, blue: u8) -> Self {
        Self { red, green, blue, alpha: 255 }
    }

    pub const fn with_alpha(self, alpha: u8) -> Self {
        Self { alpha, ..self }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Paint {
    Solid(Rgba),
    Gradient(Box<Gradient>),
}

impl From<Rgba> for Paint {
    fn from(color: Rgba) -> Self {
        Self::Solid(color)
    }
}

/// The colours at its ends go on for ever.
#[derive(Clone, Debug, PartialEq)]
pub struct Gradient {
    pub shape: GradientShape,
    /// From the gradient's coordinates to the path's.
    pub transform: Affine,
    /// Ascending offsets from 0 to 1. All stops have the same alpha.
    pub stops: Vec<(f32, Rgba)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GradientShape {
    Linear { start: Point, end: Point },
    Radial { center: Point, radius: f64 },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FillRule {
    #[default]
    NonZero,
    EvenOdd,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    pub color: Rgba,
    pub width: f64,
    pub cap: Cap,
    pub join: Join,
    /// The lengths of dashes and gaps in turn; empty for a solid line.
    pub dashes: Vec<f64>,
}

impl Stroke {
    pub fn new(color: Rgba, width: f64) -> Self {
        Self { color, width, cap: Cap::Butt, join: Join::Miter, dashes: Vec::new() }
    }
}
