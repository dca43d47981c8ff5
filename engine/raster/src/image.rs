//! Images, decoded at the size that they cover.

use jopan_display::kurbo::{Affine, Rect, Shape};
use jopan_display::scene::{as_rect, side_lengths};
use jopan_display::{FillRule, Image, ImageError, ImageKey, Pixels};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::area::Area;
use crate::canvas::{Canvas, by_pixel};
use crate::{sample, shape};

/// Decoded images are kept for the tiles and pages that follow, until they take more than this together.
const MAX_CACHED_BYTES: usize = 4 << 20;

const UNIT_SQUARE: Rect = Rect::new(0.0, 0.0, 1.0, 1.0);

type Key = (ImageKey, u32, u32);

#[derive(Default)]
pub(crate) struct Images {
    decoded: FxHashMap<Key, Pixels>,
    cached_bytes: usize,
    /// On this page.
    broken: Vec<(ImageKey, ImageError)>,
}

/// An image, and the size at which it is decoded.
#[derive(Clone, Copy)]
pub(crate) struct Scaled<'a> {
    pub image: &'a Image,
    width: u32,
    height: u32,
}

impl<'a> Scaled<'a> {
    /// `to_pixels` leads from the unit square.
    pub fn new(image: &'a Image, to_pixels: Affine) -> Self {
        let size = side_lengths(on_whole_pixels(to_pixels).map_or(to_pixels, |(_, moved)| moved)).round();
        let (width, height) = (image.width().min(size.width as u32), image.height().min(size.height as u32));
        Self { image, width, height }
    }

    pub fn decode(self) -> Result<Pixels, ImageError> {
        self.image.scaled(self.width, self.height)
    }

    fn key(self) -> Key {
        (self.image.key(), self.width, self.height)
    }
}

impl Images {
    /// The first of the images that are not decoded yet, each once, and as many as there is room to keep.
    pub fn next_to_decode<'a>(&self, images: impl Iterator<Item = Scaled<'a>>) -> Vec<Scaled<'a>> {
        let mut seen = FxHashSet::from_iter(self.decoded.keys().copied());
        let mut room = MAX_CACHED_BYTES.saturating_sub(self.cached_bytes) as u64 / 4;
        let fits = |scaled: &Scaled| {
            let left = room.checked_sub(u64::from(scaled.width) * u64::from(scaled.height));
            left.inspect(|left| room = *left).is_some()
        };
        images.filter(|scaled| seen.insert(scaled.key())).take_while(fits).collect()
    }

    /// `to_pixels` leads from the unit square.
    pub fn draw(&mut self, canvas: &mut Canvas, image: &Image, to_pixels: Affine) {
        let scaled = Scaled::new(image, to_pixels);
        let (area, coverage, to_pixels) = match on_whole_pixels(to_pixels) {
            Some((area, moved)) => (area, None, moved),
            None => {
                let outline = to_pixels * UNIT_SQUARE.to_path(0.0);
                let coverage = shape::cover(&outline, FillRule::NonZero, canvas.scissor);
                (coverage.area, Some(coverage), to_pixels)
            }
        };
        let visible = area.intersect(canvas.scissor);
        if visible.is_empty() {
            return;
        }
        let size = side_lengths(to_pixels).round();
        let Some(pixels) = self.decode(scaled) else { return };
        let to_source = Affine::translate((-0.5, -0.5))
            * Affine::scale_non_uniform(pixels.width.into(), pixels.height.into())
            * to_pixels.inverse()
            * Affine::translate((0.5, 0.5));
        let fits = coverage.is_none() && (f64::from(pixels.width), f64::from(pixels.height)) == size.into();
        let [across, lean, slope, down, ..] = to_source.as_coeffs();
        let is_upright = coverage.is_none() && lean == 0.0 && slope == 0.0;
        match (fits, is_upright) {
            (true, true) if across > 0.0 && down > 0.0 => {
                canvas.shade(area, None, sample::copied(pixels, area))
            }
            (true, _) => canvas.shade(area, None, by_pixel(sample::nearest(pixels, to_source))),
            (false, true) => canvas.shade(area, None, sample::stretched(pixels, to_source, visible)),
            (false, false) => {
                canvas.shade(area, coverage.as_ref(), by_pixel(sample::mixed(pixels, to_source)))
            }
        }
    }

    fn decode(&mut self, scaled: Scaled) -> Option<&Pixels> {
        let key = scaled.key();
        if !self.decoded.contains_key(&key) && self.broken.iter().all(|(broken, _)| *broken != key.0) {
            self.trim();
            match scaled.decode() {
                Ok(pixels) => self.keep(scaled, pixels),
                Err(error) => self.broken.push((key.0, error)),
            }
        }
        self.decoded.get(&key)
    }

    pub fn keep(&mut self, scaled: Scaled, pixels: Pixels) {
        self.cached_bytes += pixels.data.len();
        self.decoded.insert(scaled.key(), pixels);
    }

    fn trim(&mut self) {
        if self.cached_bytes > MAX_CACHED_BYTES {
            self.decoded.clear();
            self.cached_bytes = 0;
        }
    }

    /// Gives what could not be decoded on the page.
    pub fn end_page(&mut self) -> Vec<ImageError> {
        self.trim();
        self.broken.drain(..).map(|(_, error)| error).collect()
    }
}

/// The pixels that an image fills, and the transform that fits it to them. `None` if it is askew.
fn on_whole_pixels(to_pixels: Affine) -> Option<(Area, Affine)> {
    let rect = as_rect((to_pixels * UNIT_SQUARE.to_path(0.0)).elements())?;
    let area = shape::visible_area(rect);
    Some((area, stretch(rect, area) * to_pixels))
}

fn stretch(from: Rect, to: Area) -> Affine {
    Affine::translate(-from.origin().to_vec2())
        .then_scale_non_uniform(to.width() as f64 / from.width(), to.height() as f64 / from.height())
        .then_translate((to.x0.into(), to.y0.into()).into())
}
