//! Opaque pixels, and the blending of colour into them.

use std::ops::Range;

use jopan_display::kurbo::Rect;
use jopan_display::{Channels, Pixels, Rgba};

/// Keeps pixel coordinates exact in an `f32`.
const MAX_SIDE: u32 = 1 << 20;

/// A rectangle of whole pixels. It is empty if an end is not beyond its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Area {
    pub x0: i32,
    pub y0: i32,
    pub x1: i32,
    pub y1: i32,
}

impl Area {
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
        if area.is_empty() { Self { x0: 0, y0: 0, x1: 0, y1: 0 } } else { area }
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

    pub fn moved(self, x: i32, y: i32) -> Self {
        Self { x0: self.x0 + x, y0: self.y0 + y, x1: self.x1 + x, y1: self.y1 + y }
    }
}

/// The nearest edge between pixels. A value that misses a half by a rounding error counts as the half.
pub(crate) fn snap(coordinate: f64) -> i32 {
    const REACH: f64 = (1 << 28) as f64;
    (coordinate.clamp(-REACH, REACH) + 0.500_001).floor() as i32
}

/// How much of each pixel of an area a shape covers, from 0 to 255.
pub(crate) struct Coverage {
    pub area: Area,
    pub levels: Vec<u8>,
}

impl Coverage {
    /// The levels of one row of `part`, which lies within the area.
    fn row(&self, part: Area, y: i32) -> &[u8] {
        let start = (y - self.area.y0) as usize * self.area.width() + (part.x0 - self.area.x0) as usize;
        &self.levels[start..start + part.width()]
    }
}

/// What an area held before a group was drawn over it.
pub(crate) struct Backdrop {
    area: Area,
    pixels: Vec<[u8; 3]>,
}

pub(crate) struct Canvas {
    width: usize,
    pixels: Vec<[u8; 3]>,
    /// Nothing is drawn outside it. It lies within the canvas.
    pub scissor: Area,
}

impl Canvas {
    /// White paper, or `None` if there is no memory for it.
    pub fn new(width: u32, height: u32) -> Option<Self> {
        let count =
            (width as usize).checked_mul(height as usize).filter(|_| width.max(height) <= MAX_SIDE)?;
        let mut pixels = Vec::new();
        pixels.try_reserve_exact(count).ok()?;
        pixels.resize(count, [255; 3]);
        let scissor = Area { x0: 0, y0: 0, x1: width as i32, y1: height as i32 };
        Some(Self { width: width as usize, pixels, scissor })
    }

    pub fn into_pixels(self) -> Pixels {
        let (width, height) = (self.width as u32, (self.pixels.len() / self.width) as u32);
        Pixels { width, height, channels: Channels::Rgb, data: self.pixels.into_flattened() }
    }

    fn row(&mut self, part: Area, y: i32) -> &mut [[u8; 3]] {
        let start = y as usize * self.width + part.x0 as usize;
        &mut self.pixels[start..start + part.width()]
    }

    pub fn fill(&mut self, area: Area, color: Rgba) {
        let area = area.intersect(self.scissor);
        for y in area.rows() {
            match color.alpha {
                255 => self.row(area, y).fill(rgb(color)),
                alpha => self.row(area, y).iter_mut().for_each(|pixel| blend(pixel, rgb(color), alpha)),
            }
        }
    }

    /// Lays a colour through a coverage that is moved by whole pixels.
    pub fn stamp(&mut self, coverage: &Coverage, (right, down): (i32, i32), color: Rgba) {
        const BLOCK: usize = 32;
        let area = coverage.area.moved(right, down).intersect(self.scissor);
        for y in area.rows() {
            let levels = coverage.row(area.moved(-right, -down), y - down);
            for (pixels, levels) in self.row(area, y).chunks_mut(BLOCK).zip(levels.chunks(BLOCK)) {
                if levels.len() == BLOCK && levels == [0; BLOCK] {
                    continue;
                }
                for (pixel, &level) in pixels.iter_mut().zip(levels) {
                    blend(pixel, rgb(color), multiply(level, color.alpha));
                }
            }
        }
    }

    /// Gives each pixel of an area its own colour, through a coverage of that area if there is one.
    pub fn shade(&mut self, area: Area, coverage: Option<&Coverage>, color_at: impl Fn(i32, i32) -> Rgba) {
        let area = area.intersect(self.scissor);
        for y in area.rows() {
            let levels = coverage.map(|coverage| coverage.row(area, y));
            for (column, pixel) in self.row(area, y).iter_mut().enumerate() {
                let level = levels.map_or(255, |levels| levels[column]);
                if level > 0 {
                    let color = color_at(area.x0 + column as i32, y);
                    blend(pixel, rgb(color), multiply(level, color.alpha));
                }
            }
        }
    }

    /// Copies what is within the scissor.
    pub fn backdrop(&mut self) -> Backdrop {
        let area = self.scissor;
        let mut pixels = Vec::with_capacity(area.width() * area.height());
        area.rows().for_each(|y| pixels.extend_from_slice(self.row(area, y)));
        Backdrop { area, pixels }
    }

    /// Lets a backdrop show through what has been drawn since. `kept` says, for each of its pixels in turn,
    /// how much of the drawing stays. The result equals drawing the group apart and blending it in.
    pub fn restore(&mut self, backdrop: &Backdrop, kept: impl Fn(usize) -> u8) {
        let area = backdrop.area;
        for (y, first) in area.rows().zip((0..).step_by(area.width().max(1))) {
            for (pixel, index) in self.row(area, y).iter_mut().zip(first..) {
                blend(pixel, backdrop.pixels[index], 255 - kept(index));
            }
        }
    }
}

fn rgb(color: Rgba) -> [u8; 3] {
    [color.red, color.green, color.blue]
}

fn blend(pixel: &mut [u8; 3], color: [u8; 3], alpha: u8) {
    let (alpha, rest) = (u32::from(alpha), u32::from(255 - alpha));
    *pixel = std::array::from_fn(|at| by_255(u32::from(color[at]) * alpha + u32::from(pixel[at]) * rest));
}

fn multiply(one: u8, other: u8) -> u8 {
    by_255(u32::from(one) * u32::from(other))
}

/// Divides, with rounding, a value of at most 255 squared.
fn by_255(value: u32) -> u8 {
    (((value + 128) * 257) >> 16) as u8
}
