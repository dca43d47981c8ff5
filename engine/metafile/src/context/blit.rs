//! Bitmaps, and the raster operations that mix them with the brush and with what lies beneath.

use jopan_display::{Group, Item, PlacedImage, Rgba};
use kurbo::{Affine, Point, Rect, Shape};

use super::Context;
use crate::bitmap::{BLACK, Bitmap, CLEAR, Dib, Pixel, WHITE, pixel};
use crate::bytes::Played;

/// A truth table: the bit at `4 * pattern + 2 * source + destination` is the result for those three bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rop(u8);

impl Rop {
    pub const SOURCE: Self = Self(0xCC);
    pub const PATTERN: Self = Self(0xF0);
    pub const XOR_PATTERN: Self = Self(0x5A);

    pub fn ternary(code: u32) -> Self {
        Self((code >> 16) as u8)
    }

    /// One of the sixteen mixes of a pen or brush with the destination, which count from 1.
    pub fn binary(mode: u32) -> Self {
        let table = (mode.wrapping_sub(1) & 0xF) as u8;
        Self(((table & 3) * 0x05) | ((table >> 2) * 0x50))
    }

    pub fn uses_source(self) -> bool {
        (self.0 >> 2) & 0x33 != self.0 & 0x33
    }

    pub fn uses_pattern(self) -> bool {
        self.0 >> 4 != self.0 & 0xF
    }

    pub(super) fn apply(self, pattern: Pixel, source: Pixel, destination: Pixel) -> Pixel {
        let [pattern, source, destination] = [pattern, source, destination].map(u32::from_le_bytes);
        let choose = |selector: u32, clear: u32, set: u32| (selector & set) | (!selector & clear);
        let entry = |index: u8| 0_u32.wrapping_sub(u32::from(self.0 >> index & 1));
        let pair = |index| choose(destination, entry(index), entry(index + 1));
        let half = |index| choose(source, pair(index), pair(index + 2));
        (choose(pattern, half(0), half(4)) | 0xFF00_0000).to_le_bytes()
    }
}

/// What some raster operations make of a black and of a white destination, which tells what they make of any.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Effect {
    pub on_black: Pixel,
    pub on_white: Pixel,
}

impl Effect {
    pub const NONE: Self = Self { on_black: BLACK, on_white: WHITE };

    pub fn then(self, rop: Rop, pattern: Pixel, source: Pixel) -> Self {
        Self {
            on_black: rop.apply(pattern, source, self.on_black),
            on_white: rop.apply(pattern, source, self.on_white),
        }
    }

    /// The paint that comes nearest. An effect that only darkens is exact on white paper, and lets dark
    /// things show through as far as it can.
    pub fn paint(self) -> Pixel {
        let [red, green, blue, _] = self.on_white;
        match self {
            Self::NONE => CLEAR,
            Self { on_black: BLACK, .. } => {
                let light = red.min(green).min(blue);
                let over = |value: u8| (u32::from(value - light) * 255 / u32::from(255 - light).max(1)) as u8;
                [over(red), over(green), over(blue), 255 - light]
            }
            Self { on_white: WHITE, on_black } => on_black,
            _ => self.on_white,
        }
    }
}

/// Bitmaps drawn over each other in the same place.
pub(super) struct Layer {
    /// From the unit square to points.
    place: Affine,
    width: usize,
    height: usize,
    effects: Vec<Effect>,
}

impl Layer {
    pub fn into_item(self) -> Option<Item> {
        let pixels = self.effects.into_iter().map(Effect::paint).collect();
        placed(Bitmap { width: self.width, height: self.height, pixels }, self.place)
    }
}

const UNIT: Rect = Rect::new(0.0, 0.0, 1.0, 1.0);

/// Takes the unit square to a rectangle, which mirrors it if it is reversed.
pub(crate) fn placement(rect: Rect) -> Affine {
    Affine::new([rect.width(), 0.0, 0.0, rect.height(), rect.x0, rect.y0])
}

pub(super) fn placed(bitmap: Bitmap, place: Affine) -> Option<Item> {
    let image = bitmap.into_image()?;
    let [a, b, c, d, ..] = place.as_coeffs();
    if b == 0.0 && c == 0.0 && a > 0.0 && d > 0.0 {
        return Some(PlacedImage { image, area: place.transform_rect_bbox(UNIT) }.into());
    }
    let (width, height) = (a.hypot(b), c.hypot(d));
    let upright = PlacedImage { image, area: Rect::new(0.0, 0.0, width, height) };
    let turn = place * Affine::scale_non_uniform(1.0 / width, 1.0 / height);
    turn.is_finite().then(|| Group::new(vec![upright.into()]).transformed(turn).into())
}

impl Context<'_> {
    /// Draws the `source` pixels of a bitmap on the parallelogram, in logical units, that `target` makes of
    /// the unit square.
    pub fn blit(&mut self, bitmap: Bitmap, source: Rect, target: Affine, rop: Rop) -> Played {
        if !rop.uses_source() {
            return self.pattern_blit(target, rop);
        }
        let part = source.abs().intersect(bitmap.bounds());
        if part.area() < 1.0 {
            return Ok(());
        }
        let place = self.state.mapping.transform() * target * placement(source).inverse() * placement(part);
        if !self.admit(place.transform_rect_bbox(UNIT), 16)? {
            return Ok(());
        }
        let bitmap = bitmap.cropped(part);
        if rop == Rop::SOURCE {
            placed(bitmap, place).into_iter().for_each(|image| self.canvas.push(&self.state.clip, image));
            return Ok(());
        }
        let below = self.canvas.take_layer(|layer| layer.place == place);
        let below =
            below.unwrap_or_else(|| Layer { place, width: 1, height: 1, effects: vec![Effect::NONE] });
        let (width, height) = (bitmap.width.max(below.width), bitmap.height.max(below.height));
        self.spend_pixels(width as u64 * height as u64)?;
        let pattern = pixel(self.state.brush.color().unwrap_or(Rgba::WHITE));
        let mut effects = Vec::with_capacity(width * height);
        for y in 0..height {
            let old_row = &below.effects[y * below.height / height * below.width..];
            let new_row = &bitmap.pixels[y * bitmap.height / height * bitmap.width..];
            effects.extend((0..width).map(|x| {
                let (old, new) = (old_row[x * below.width / width], new_row[x * bitmap.width / width]);
                if new == CLEAR { old } else { old.then(rop, pattern, new) }
            }));
        }
        self.canvas.push_layer(&self.state.clip, Layer { place, width, height, effects });
        Ok(())
    }

    /// Like [`Self::blit`], for the records whose `source` counts rows in the order in which they are stored.
    pub fn blit_dib(&mut self, dib: Dib, source: Rect, target: Rect, rop: Rop) -> Played {
        let bitmap = self.decode(dib)?;
        let height = bitmap.height as f64;
        let flipped = Rect { y0: height - source.y1, y1: height - source.y0, ..source };
        self.blit(bitmap, if dib.is_top_down() { source } else { flipped }, placement(target), rop)
    }

    /// A raster operation without a bitmap.
    pub fn pattern_blit(&mut self, target: Affine, rop: Rop) -> Played {
        let brush =
            if rop.uses_pattern() { self.state.brush.clone() } else { super::Brush::Solid(Rgba::BLACK) };
        self.fill(self.state.mapping.transform() * target * UNIT.to_path(0.0), &brush, rop)
    }

    /// A triangle in logical units whose colour runs from corner to corner.
    pub fn shade_triangle(&mut self, corners: [(Point, Rgba); 3]) -> Played {
        // The colour is linear, so a small bitmap that is smoothed when enlarged loses nothing.
        const SIDE: usize = 32;
        let transform = self.state.mapping.transform();
        let [a, b, c] = corners.map(|(corner, _)| transform * corner);
        let mut outline = super::polyline(&[a, b, c]);
        outline.close_path();
        let (area, twice_size) = (outline.control_box(), (b - a).cross(c - a));
        if twice_size == 0.0 || !self.admit(area, SIDE * SIDE / 8)? {
            return Ok(());
        }
        let colors = corners.map(|(_, color)| pixel(color).map(f64::from));
        let bitmap = Bitmap::from_fn(SIDE, SIDE, |x, y| {
            let at =
                placement(area) * Point::new((x as f64 + 0.5) / SIDE as f64, (y as f64 + 0.5) / SIDE as f64);
            let weights = [(b, c), (c, a), (a, b)].map(|(from, to)| (from - at).cross(to - at) / twice_size);
            std::array::from_fn(|channel| {
                (0..3).map(|i| weights[i] * colors[i][channel]).sum::<f64>().round() as u8
            })
        });
        let image = placed(bitmap, placement(area)).into_iter().collect();
        self.canvas.push(&self.state.clip, Group::new(image).clipped(outline));
        Ok(())
    }
}
