//! Pens, brushes, fonts, palettes and regions.

use std::rc::Rc;

use jopan_display::{Rgba, Stroke};
use kurbo::{Cap, Join, Rect};

use super::PIXEL;
use crate::bitmap::Bitmap;
use crate::bytes::{Bytes, Played};
use crate::charset::Charset;

/// A pen without a width, in points.
const HAIRLINE: f64 = 0.24;

#[derive(Clone)]
pub(crate) enum Object {
    Pen(Rc<Pen>),
    Brush(Brush),
    Font(Rc<LogFont>),
    Palette(Rc<[Rgba]>),
    Region(Rc<[Rect]>),
}

impl Object {
    /// The objects that every device has.
    pub fn stock(number: u32) -> Option<Self> {
        let grey = |level| Rgba::opaque(level, level, level);
        Some(match number {
            0..=4 => Self::Brush(Brush::Solid(grey([255, 192, 128, 64, 0][number as usize]))),
            5 => Self::Brush(Brush::None),
            6 => Pen::new(0, 0.0, Rgba::WHITE).into(),
            7 | 19 => Pen::new(0, 0.0, Rgba::BLACK).into(),
            8 => Pen::new(Pen::NONE, 0.0, Rgba::BLACK).into(),
            10..=14 | 16 | 17 => Self::Font(Rc::default()),
            15 => Self::Palette(Rc::default()),
            18 => Self::Brush(Brush::Solid(Rgba::WHITE)),
            _ => return None,
        })
    }

    /// Reads a version, a count and that many colours.
    pub fn palette(fields: &mut Bytes) -> Played<Self> {
        let count = fields.at(2)?.u16()?;
        let entry =
            |fields: &mut Bytes| fields.array().map(|[red, green, blue, _]| Rgba::opaque(red, green, blue));
        Ok(Self::Palette(fields.at(4)?.list(count.into(), entry)?.into()))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Pen {
    /// The dash pattern, cap and join, a nibble each.
    pub style: u32,
    /// In logical units; 0 for the thinnest line.
    pub width: f64,
    pub color: Rgba,
    /// In logical units, for the style that has its own.
    pub dashes: Vec<f64>,
}

impl From<Pen> for Object {
    fn from(pen: Pen) -> Self {
        Self::Pen(Rc::new(pen))
    }
}

impl Pen {
    pub const NONE: u32 = 5;

    pub fn new(style: u32, width: f64, color: Rgba) -> Self {
        Self { style, width: width.abs(), color, dashes: Vec::new() }
    }

    /// `scale` is the points in a logical unit.
    pub fn stroke(&self, scale: f64) -> Option<Stroke> {
        let width = (self.width * scale).max(HAIRLINE);
        let unit = width.max(PIXEL / 2.0);
        let thin = width < unit || self.width <= 1.0;
        let pattern: &[f64] = match (self.style & 0xF, thin) {
            (Self::NONE, _) => return None,
            (1, true) => &[18.0, 6.0],
            (2, true) => &[3.0, 3.0],
            (3, true) => &[9.0, 6.0, 3.0, 6.0],
            (4, true) => &[9.0, 3.0, 3.0, 3.0, 3.0, 3.0],
            (1, false) => &[3.0, 1.0],
            (2 | 8, _) => &[1.0, 1.0],
            (3, false) => &[3.0, 1.0, 1.0, 1.0],
            (4, false) => &[3.0, 1.0, 1.0, 1.0, 1.0, 1.0],
            _ => &[],
        };
        let own = self.dashes.iter().map(|length| (length * scale).clamp(HAIRLINE, 1e6));
        let dashes: Vec<f64> = pattern.iter().map(|length| length * unit).chain(own).collect();
        // A cap would close the gaps, which the patterns measure from ink to ink.
        let cap = match self.style >> 8 & 0xF {
            0 if pattern.is_empty() => Cap::Round,
            1 if pattern.is_empty() => Cap::Square,
            _ => Cap::Butt,
        };
        let join = match self.style >> 12 & 0xF {
            0 => Join::Round,
            1 => Join::Bevel,
            _ => Join::Miter,
        };
        Some(Stroke { color: self.color, width, cap, join, dashes })
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Brush {
    None,
    Solid(Rgba),
    Hatch {
        style: u32,
        color: Rgba,
    },
    Pattern {
        tile: Rc<Bitmap>,
        average: Rgba,
    },
    /// A pattern whose black takes the text colour, and whose white the background's.
    Stencil {
        tile: Rc<Bitmap>,
        average: Rgba,
    },
}

impl Brush {
    pub fn new(style: u32, color: Rgba, hatch: u32) -> Self {
        match style {
            1 => Self::None,
            2 if hatch <= 5 => Self::Hatch { style: hatch, color },
            _ => Self::Solid(color),
        }
    }

    pub fn pattern(tile: Bitmap, stencil: bool) -> Self {
        let (average, tile) = (tile.average(), Rc::new(tile));
        if stencil { Self::Stencil { tile, average } } else { Self::Pattern { tile, average } }
    }

    /// The one colour that stands for the brush.
    pub fn color(&self) -> Option<Rgba> {
        match *self {
            Self::None => None,
            Self::Solid(color) | Self::Hatch { color, .. } => Some(color),
            Self::Pattern { average, .. } | Self::Stencil { average, .. } => Some(average),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct LogFont {
    pub face: String,
    pub charset: Charset,
    /// In logical units: the em if negative, the line if positive, and the default if 0.
    pub height: f64,
    /// Of an average character, in logical units; 0 keeps the font's proportions.
    pub width: f64,
    /// Of the baseline, anticlockwise in radians.
    pub angle: f64,
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub strikeout: bool,
    pub serif: bool,
}

impl Default for LogFont {
    fn default() -> Self {
        Self::new([0.0; 5], [0, 0, 0, 1, 0, 0, 0, 0], String::new())
    }
}

impl LogFont {
    /// From the five numbers, eight bytes and name that both formats store.
    pub fn new([height, width, escapement, _, weight]: [f64; 5], flags: [u8; 8], face: String) -> Self {
        let [italic, underline, strikeout, charset, .., family] = flags;
        Self {
            charset: Charset::new(charset, &face),
            face,
            height,
            width: width.abs(),
            angle: (escapement % 3600.0 / 10.0).to_radians(),
            bold: weight >= 600.0,
            italic: italic != 0,
            underline: underline != 0,
            strikeout: strikeout != 0,
            serif: family >> 4 == 1,
        }
    }
}
