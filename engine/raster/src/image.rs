//! Images, decoded at the size that they cover.

use jopan_display::kurbo::{Affine, Rect, Shape};
use jopan_display::scene::{as_rect, side_lengths};
use jopan_display::{FillRule, Image, ImageError, ImageKey, Pixels};
use rustc_hash::FxHashMap;

use crate::area::Area;
use crate::canvas::{Canvas, by_pixel};
use crate::{sample, shape};

/// Decoded images are kept for the tiles and pages that follow, until they take more than this together.
const MAX_CACHED_BYTES: usize = 4 << 20;

const UNIT_SQUARE: Rect = Rect::new(0.0, 0.0, 1.0, 1.0);

#[derive(Default)]
pub(crate) struct Images {
    decoded: FxHashMap<(ImageKey, u32, u32), Pixels>,
    cached_bytes: usize,
    /// On this page.
    broken: Vec<(ImageKey, ImageError)>,
}

impl Images {
    /// `to_pixels` leads from the unit square.
    pub fn draw(&mut self, canvas: &mut Canvas, image: &Image, mut to_pixels: Affine) {
        let outline = to_pixels * UNIT_SQUARE.to_path(0.0);
        let (area, coverage) = match as_rect(outline.elements()) {
            Some(rect) => {
                let area = shape::visible_area(rect);
                to_pixels = stretch(rect, area) * to_pixels;
                (area, None)
            }
            None => {
                let coverage = shape::cover(&outline, FillRule::NonZero, canvas.scissor);
                (coverage.area, Some(coverage))
            }
        };
        let visible = area.intersect(canvas.scissor);
        if visible.is_empty() {
            return;
        }
        let size = side_lengths(to_pixels).round();
        let Some(pixels) = self.decode(image, size.width as u32, size.height as u32) else { return };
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

    fn decode(&mut self, image: &Image, width: u32, height: u32) -> Option<&Pixels> {
        let key = (image.key(), width.min(image.width()), height.min(image.height()));
        if !self.decoded.contains_key(&key) && self.broken.iter().all(|(broken, _)| *broken != key.0) {
            self.trim();
            match image.scaled(width, height) {
                Ok(pixels) => {
                    self.cached_bytes += pixels.data.len();
                    self.decoded.insert(key, pixels);
                }
                Err(error) => self.broken.push((key.0, error)),
            }
        }
        self.decoded.get(&key)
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

fn stretch(from: Rect, to: Area) -> Affine {
    Affine::translate(-from.origin().to_vec2())
        .then_scale_non_uniform(to.width() as f64 / from.width(), to.height() as f64 / from.height())
        .then_translate((to.x0.into(), to.y0.into()).into())
}
