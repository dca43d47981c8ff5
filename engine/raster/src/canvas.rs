//! Opaque pixels, and the laying of colour over them.
//!
//! Most rows of a page are blank or grey, so a row holds only what it needs: nothing, one plane of levels, or one
//! each for red, green and blue. Planes also suit vector instructions, which pixels of three bytes do not.

use std::fmt;
use std::slice::ChunksExactMut;

use jopan_display::{Channels, Pixels, Rgba, RgbaPixels};
use wide::u8x16;
use xxhash_rust::xxh3::{xxh3_64, xxh3_128};

use crate::area::{Area, Coverage};
use crate::blend::{LANES, load, mix_into, multiply};

/// The pixels of a page.
pub struct Canvas {
    width: usize,
    /// The planes of each row, one after the other.
    rows: Vec<Vec<u8>>,
    /// A blank plane. Like all planes, it goes on for a vector's length beyond the last pixel.
    white: Vec<u8>,
    /// Nothing is drawn outside it. It lies within the canvas.
    pub(crate) scissor: Area,
}

/// The colours of some pixels in a row: red, green, blue and alpha, which is not premultiplied.
pub(crate) type Shades<'a> = [&'a mut [u8]; 4];

/// What an area held before a group was drawn over it.
pub(crate) struct Backdrop {
    area: Area,
    /// For each row, its red, green and blue.
    levels: Vec<u8>,
}

/// How much of a group's drawing stays.
pub(crate) enum Kept {
    Evenly(u8),
    Within(Coverage<'static>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hue {
    Gray = 1,
    Color = 3,
}

impl Hue {
    fn of<T: PartialEq>([red, green, blue]: [T; 3]) -> Self {
        if red == green && green == blue { Self::Gray } else { Self::Color }
    }
}

impl Canvas {
    /// White paper.
    pub(crate) fn new(width: u32, height: u32) -> Self {
        Self {
            width: width as usize,
            rows: vec![Vec::new(); height as usize],
            white: vec![u8::MAX; width as usize + LANES],
            scissor: Area { x0: 0, y0: 0, x1: width as i32, y1: height as i32 },
        }
    }

    /// The alpha of the pixels is ignored.
    pub fn from_rgba(pixels: &RgbaPixels) -> Self {
        let mut canvas = Self::new(pixels.width, pixels.height);
        let mut rows = pixels.data.as_chunks::<4>().0.chunks_exact(canvas.width.max(1));
        canvas.shade(canvas.scissor, None, |_, _, [red, green, blue, alpha]| {
            for (x, pixel) in rows.next().into_iter().flatten().enumerate() {
                [red[x], green[x], blue[x], _] = *pixel;
            }
            alpha.fill(u8::MAX);
        });
        canvas
    }

    /// The width and the height.
    pub fn size(&self) -> (u32, u32) {
        (self.width as u32, self.rows.len() as u32)
    }

    /// The red, green and blue levels of each row, from the top.
    pub fn rows(&self) -> impl Iterator<Item = [&[u8]; 3]> {
        (0..self.rows.len()).map(|y| self.planes(y).map(|plane| &plane[..self.width]))
    }

    /// The same for the same pixels, and all but certainly another for others.
    pub fn digest(&self) -> u128 {
        let white = &self.white[..self.width];
        let (mut last, mut hashes) = ((white, xxh3_64(white)), Vec::with_capacity(3 * self.rows.len()));
        for plane in self.rows().flatten() {
            // Blank and grey rows give one plane again and again.
            if !std::ptr::eq(plane, last.0) {
                last = (plane, xxh3_64(plane));
            }
            hashes.push(last.1.to_le_bytes());
        }
        xxh3_128(hashes.as_flattened())
    }

    pub fn to_rgba(&self) -> RgbaPixels {
        let (width, height) = self.size();
        RgbaPixels { width, height, data: self.interleaved(|[red, green, blue]| [red, green, blue, u8::MAX]) }
    }

    pub(crate) fn to_pixels(&self, hue: Hue) -> Pixels {
        let (width, height) = self.size();
        let (channels, data) = match hue {
            Hue::Gray => (Channels::Gray, self.interleaved(|[gray, _, _]| [gray])),
            Hue::Color => (Channels::Rgb, self.interleaved(|pixel| pixel)),
        };
        Pixels { width, height, channels, data }
    }

    fn interleaved<const N: usize>(&self, pixel: impl Fn([u8; 3]) -> [u8; N]) -> Vec<u8> {
        let mut pixels = Vec::with_capacity(self.width * self.rows.len());
        for [red, green, blue] in self.rows() {
            pixels.extend(
                red.iter().zip(green).zip(blue).map(|((red, green), blue)| pixel([*red, *green, *blue])),
            );
        }
        pixels.into_flattened()
    }

    pub(crate) fn hue(&self) -> Hue {
        let has_color =
            |y: usize| self.rows[y].len() > self.white.len() && Hue::of(self.planes(y)) == Hue::Color;
        if (0..self.rows.len()).any(has_color) { Hue::Color } else { Hue::Gray }
    }

    /// The red, green and blue of a row, each with its spare levels.
    pub(crate) fn planes(&self, y: usize) -> [&[u8]; 3] {
        let (row, pitch) = (&self.rows[y], self.white.len());
        match row.len() {
            0 => [&self.white; 3],
            length if length == pitch => [row; 3],
            _ => [&row[..pitch], &row[pitch..2 * pitch], &row[2 * pitch..]],
        }
    }

    /// The planes of a row, which has at least as many as the hue needs from then on.
    #[inline]
    fn planes_mut(&mut self, y: i32, hue: Hue) -> ChunksExactMut<'_, u8> {
        let (row, pitch) = (&mut self.rows[y as usize], self.white.len());
        if row.len() < hue as usize * pitch {
            *row = if row.is_empty() { &self.white } else { &*row }.repeat(hue as usize);
        }
        row.chunks_exact_mut(pitch)
    }

    pub(crate) fn fill(&mut self, area: Area, color: Rgba) {
        let (area, levels) = (area.intersect(self.scissor), rgb(color));
        for y in area.rows() {
            // Many cells and boxes are filled with white, which blank paper already is.
            if levels == [u8::MAX; 3] && self.rows[y as usize].is_empty() {
                continue;
            }
            for (plane, level) in self.planes_mut(y, Hue::of(levels)).zip(levels) {
                match color.alpha {
                    u8::MAX => plane[area.columns()].fill(level),
                    alpha => mix_into(&mut plane[area.x0 as usize..], area.width(), |_| {
                        (u8x16::splat(level), u8x16::splat(alpha))
                    }),
                }
            }
        }
    }

    /// Lays a colour through a coverage that is moved by whole pixels.
    pub(crate) fn stamp(&mut self, coverage: &Coverage, (right, down): (i32, i32), color: Rgba) {
        let (area, levels) = (coverage.area.moved(right, down).intersect(self.scissor), rgb(color));
        let (hue, colors) = (Hue::of(levels), levels.map(u8x16::splat));
        for y in area.rows() {
            let covered = coverage.starting_at(area.x0 - right, y - down);
            // The box around a frame or a long slanted line is mostly empty, and its rows should stay blank.
            if area.width() > 4 * LANES
                && covered[..area.width()].iter().fold(0, |all, level| all | level) == 0
            {
                continue;
            }
            let alpha = |offset| match color.alpha {
                u8::MAX => load(&covered[offset..]),
                alpha => multiply(load(&covered[offset..]), u8x16::splat(alpha)),
            };
            for (plane, color) in self.planes_mut(y, hue).zip(&colors) {
                mix_into(&mut plane[area.x0 as usize..], area.width(), |offset| (*color, alpha(offset)));
            }
        }
    }

    /// Gives each pixel of an area its own colour, through a coverage of that area if there is one. `shader` is told
    /// where the visible part of each row starts, from the top down, and fills in its colours.
    pub(crate) fn shade(
        &mut self,
        area: Area,
        coverage: Option<&Coverage>,
        mut shader: impl FnMut(i32, i32, Shades),
    ) {
        let area = area.intersect(self.scissor);
        let mut shades: [_; 4] = std::array::from_fn(|_| vec![0; area.width() + LANES]);
        for y in area.rows() {
            shader(area.x0, y, shades.each_mut().map(|plane| &mut plane[..area.width()]));
            let [red, green, blue, alphas] = &shades;
            let covered = coverage.map(|coverage| coverage.starting_at(area.x0, y));
            let alpha = |offset| match covered {
                Some(covered) => multiply(load(&alphas[offset..]), load(&covered[offset..])),
                None => load(&alphas[offset..]),
            };
            for (plane, levels) in self.planes_mut(y, Hue::of([red, green, blue])).zip([red, green, blue]) {
                mix_into(&mut plane[area.x0 as usize..], area.width(), |offset| {
                    (load(&levels[offset..]), alpha(offset))
                });
            }
        }
    }

    /// Copies what is within the scissor.
    pub(crate) fn backdrop(&self) -> Backdrop {
        let area = self.scissor;
        let mut levels = Vec::with_capacity(3 * area.width() * area.height());
        for plane in area.rows().flat_map(|y| self.planes(y as usize)) {
            levels.extend_from_slice(&plane[area.columns()]);
        }
        Backdrop { area, levels }
    }

    /// Lets a backdrop show through what has been drawn since. The result equals drawing the group apart and
    /// blending it in.
    pub(crate) fn restore(&mut self, backdrop: &Backdrop, kept: &Kept) {
        let area = backdrop.area;
        let mut earlier = backdrop.levels.chunks_exact(area.width().max(1));
        self.shade(area, None, |x, y, [red, green, blue, alpha]| {
            [red, green, blue].into_iter().zip(&mut earlier).for_each(|(to, from)| to.copy_from_slice(from));
            match kept {
                Kept::Evenly(level) => alpha.fill(!level),
                Kept::Within(clip) => {
                    alpha.iter_mut().zip(clip.starting_at(x, y)).for_each(|(to, level)| *to = !level)
                }
            }
        });
    }
}

impl fmt::Debug for Canvas {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Canvas({} x {})", self.width, self.rows.len())
    }
}

/// A shader that asks for one pixel at a time.
pub(crate) fn by_pixel(color_at: impl Fn(i32, i32) -> [u8; 4]) -> impl FnMut(i32, i32, Shades) {
    move |left, y, [red, green, blue, alpha]| {
        for ((((red, green), blue), alpha), x) in red.iter_mut().zip(green).zip(blue).zip(alpha).zip(left..) {
            [*red, *green, *blue, *alpha] = color_at(x, y);
        }
    }
}

fn rgb(color: Rgba) -> [u8; 3] {
    [color.red, color.green, color.blue]
}
