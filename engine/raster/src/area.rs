//! Places on the pixel grid.

use std::borrow::Cow;
use std::ops::Range;

use jopan_display::kurbo::Rect;

/// A rectangle of whole pixels. It is empty if an end is not beyond its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Area {
    pub x0: i32,
    pub y0: i32,
    pub x1: i32,
    pub y1: i32,
}

impl Area {
    pub const EMPTY: Self = Self { x0: 0, y0: 0, x1: 0, y1: 0 };

    /// All pixels that the rectangle touches.
    pub fn around(rect: Rect) -> Self {
        Self::nearest(rect.expand())
    }

    /// The pixels whose centres are in the rectangle. Rectangles that meet get areas that meet.
    pub fn nearest(rect: Rect) -> Self {
        Self { x0: snap(rect.x0), y0: snap(rect.y0), x1: snap(rect.x1), y1: snap(rect.y1) }
    }

    pub fn intersect(self, other: Self) -> Self {
        let (x0, y0) = (self.x0.max(other.x0), self.y0.max(other.y0));
        let area = Self { x0, y0, x1: self.x1.min(other.x1), y1: self.y1.min(other.y1) };
        if area.is_empty() { Self::EMPTY } else { area }
    }

    pub fn is_empty(self) -> bool {
        self.x1 <= self.x0 || self.y1 <= self.y0
    }

    pub fn width(self) -> usize {
        (self.x1 - self.x0).max(0) as usize
    }

    pub fn height(self) -> usize {
        (self.y1 - self.y0).max(0) as usize
    }

    pub fn rows(self) -> Range<i32> {
        self.y0..self.y1
    }

    /// Of an area within a canvas.
    pub fn columns(self) -> Range<usize> {
        self.x0 as usize..self.x1 as usize
    }

    pub fn moved(self, x: i32, y: i32) -> Self {
        Self { x0: self.x0 + x, y0: self.y0 + y, x1: self.x1 + x, y1: self.y1 + y }
    }
}

/// The nearest edge between pixels. A value that misses a half by a rounding error counts as the half.
pub(crate) fn snap(coordinate: f64) -> i32 {
    const REACH: f64 = (1 << 28) as f64;
    let raised = coordinate.clamp(-REACH, REACH) + 0.500_001;
    // `floor` is a call into the C library on most x86 builds, and this runs twice for each glyph.
    let cut = raised as i32;
    cut - i32::from(raised < f64::from(cut))
}

/// How much of each pixel of an area a shape covers, from 0 to 255.
pub(crate) struct Coverage<'a> {
    pub area: Area,
    /// By rows. Anything may follow the last.
    pub levels: Cow<'a, [u8]>,
}

impl Coverage<'_> {
    pub const NONE: Self = Self { area: Area::EMPTY, levels: Cow::Borrowed(&[]) };

    /// The levels from a pixel within the area on. They do not end with its row.
    pub fn starting_at(&self, x: i32, y: i32) -> &[u8] {
        &self.levels[(y - self.area.y0) as usize * self.area.width() + (x - self.area.x0) as usize..]
    }
}
