//! Images, decoded at the size that they cover.

use jopan_display::kurbo::{Affine, Point, Rect, Shape};
use jopan_display::scene::{as_rect, side_lengths};
use jopan_display::{Channels, FillRule, Image, ImageError, ImageKey, Pixels, Rgba};
use rustc_hash::FxHashMap;

use crate::canvas::{Area, Canvas};
use crate::shape;

/// Decoded images are kept for the tiles that follow, until they take more than this together.
const MAX_CACHED_BYTES: usize = 4 << 20;

const UNIT_SQUARE: Rect = Rect::new(0.0, 0.0, 1.0, 1.0);

#[derive(Default)]
pub(crate) struct Images {
    decoded: FxHashMap<(ImageKey, u32, u32), Pixels>,
    cached_bytes: usize,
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
        if area.intersect(canvas.scissor).is_empty() {
            return;
        }
        let size = side_lengths(to_pixels).round();
        let Some(pixels) = self.decode(image, size.width as u32, size.height as u32) else { return };
        let to_source = Affine::translate((-0.5, -0.5))
            * Affine::scale_non_uniform(pixels.width.into(), pixels.height.into())
            * to_pixels.inverse()
            * Affine::translate((0.5, 0.5));
        let source = |x: i32, y: i32| to_source * Point::new(x.into(), y.into());
        if coverage.is_none() && (f64::from(pixels.width), f64::from(pixels.height)) == size.into() {
            canvas.shade(area, None, |x, y| {
                let at = source(x, y);
                let [red, green, blue, alpha] = pixel(pixels, (at.x + 0.5) as u32, (at.y + 0.5) as u32);
                Rgba { red, green, blue, alpha }
            });
        } else {
            canvas.shade(area, coverage.as_ref(), |x, y| interpolate(pixels, source(x, y)));
        }
    }

    fn decode(&mut self, image: &Image, width: u32, height: u32) -> Option<&Pixels> {
        let key = (image.key(), width.min(image.width()), height.min(image.height()));
        if !self.decoded.contains_key(&key) && self.broken.iter().all(|(broken, _)| *broken != key.0) {
            if self.cached_bytes > MAX_CACHED_BYTES {
                self.decoded.clear();
                self.cached_bytes = 0;
            }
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

    pub fn into_broken(self) -> Vec<ImageError> {
        self.broken.into_iter().map(|(_, error)| error).collect()
    }
}

fn stretch(from: Rect, to: Area) -> Affine {
    Affine::translate(-from.origin().to_vec2())
        .then_scale_non_uniform(to.width() as f64 / from.width(), to.height() as f64 / from.height())
        .then_translate((to.x0.into(), to.y0.into()).into())
}

/// The pixel at a place, or the nearest one on the edge.
fn pixel(pixels: &Pixels, x: u32, y: u32) -> [u8; 4] {
    let index = y.min(pixels.height - 1) as usize * pixels.width as usize + x.min(pixels.width - 1) as usize;
    match pixels.channels {
        Channels::Gray => {
            let gray = pixels.data[index];
            [gray, gray, gray, 255]
        }
        Channels::Rgb => {
            let [red, green, blue] = pixels.data.as_chunks().0[index];
            [red, green, blue, 255]
        }
        Channels::Rgba => pixels.data.as_chunks().0[index],
    }
}

/// Mixes the four pixels around a place, each by its nearness and its alpha.
fn interpolate(pixels: &Pixels, at: Point) -> Rgba {
    let (x, y) = (at.x.clamp(0.0, pixels.width.into()), at.y.clamp(0.0, pixels.height.into()));
    let (left, top) = (x as u32, y as u32);
    let (across, down) = ((x - f64::from(left)) as f32, (y - f64::from(top)) as f32);
    let (mut color, mut alpha) = ([0.0; 3], 0.0);
    for (y, row_share) in [(top, 1.0 - down), (top + 1, down)] {
        for (x, column_share) in [(left, 1.0 - across), (left + 1, across)] {
            let levels = pixel(pixels, x, y).map(f32::from);
            let weight = row_share * column_share * levels[3];
            color = std::array::from_fn(|channel| color[channel] + weight * levels[channel]);
            alpha += weight;
        }
    }
    let [red, green, blue] = color.map(|level| (level / alpha + 0.5) as u8);
    Rgba { red, green, blue, alpha: (alpha + 0.5) as u8 }
}
