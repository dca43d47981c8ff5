//! Runs of positioned glyphs.

use std::ops::Range;

use jopan_fonts::Face;
use kurbo::Point;

use crate::{Rgba, Stroke};

/// Glyphs of one face, size and colour along one baseline.
#[derive(Clone, Debug)]
pub struct TextRun {
    pub face: Face,
    /// The em, in points.
    pub size: f32,
    /// On the baseline.
    pub origin: Point,
    /// How far the glyphs lean right for each unit of height, after their horizontal scaling.
    pub skew: f32,
    pub fill: Option<Rgba>,
    /// Drawn over the fill: for synthetic bold and for hollow glyphs.
    pub stroke: Option<Box<Stroke>>,
    pub glyphs: Vec<Glyph>,
    /// What the glyphs stand for, spaces included. Empty for ornament, such as a shadow.
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Glyph {
    pub id: u16,
    /// From the run's origin to the glyph's, in points.
    pub x: f32,
    pub y: f32,
    /// Stretches the outline sideways about the glyph's origin.
    pub scale_x: f32,
    /// Its bytes in the run's text. The first glyph of a cluster has them all, and the others none.
    pub source: Range<u32>,
}
