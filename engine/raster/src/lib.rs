//! The pixel backend.
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.

mod area;
mod blend;
mod cache;
mod canvas;
mod exact;
mod image;
mod outline;
mod painter;
mod png;
mod sample;
mod shape;
mod text;

pub use cache::Cache;
pub use canvas::Canvas;
use canvas::Hue;
use jopan_display::kurbo::Size;
use jopan_display::scene::Scene;
use jopan_display::{Backend, ImageError, Page, PageFile, RenderError, RgbaPixels};
use jopan_model::{Limit, Limits};

/// Keeps pixel coordinates exact in an `f32`.
const MAX_SIDE: u32 = 1 << 20;

/// Draws each page on white paper, and writes it as an image file.
#[derive(Clone, Default)]
pub struct Raster {
    pub resolution: Resolution,
    pub encoding: Encoding,
    pub cache: Cache,
}

/// How many pixels a page gets. It keeps its proportions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Resolution {
    Dpi(f64),
    /// As large as fits in so many pixels. `u32::MAX` leaves a side free.
    Fit {
        width: u32,
        height: u32,
    },
}

impl Default for Resolution {
    fn default() -> Self {
        Self::Dpi(96.0)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Png,
    /// The quality runs from 1 to 100.
    Jpeg { quality: u8 },
    /// Lossless.
    WebP,
}

/// A drawn page.
#[derive(Debug)]
pub struct Drawn {
    pub canvas: Canvas,
    pub broken_images: Vec<ImageError>,
}

impl Resolution {
    /// The width and height in pixels of a page of that size in points.
    pub fn pixels(self, page: Size) -> Result<(u32, u32), RenderError> {
        let scale = self.scale(page);
        if !(scale.is_finite() && scale > 0.0) {
            return Err(RenderError::Encoding("the resolution must be above zero".into()));
        }
        let side = |points: f64| ((points * scale).round() as u32).max(1);
        Ok((side(page.width), side(page.height)))
    }

    /// Pixels to a point.
    fn scale(self, page: Size) -> f64 {
        match self {
            Self::Dpi(dpi) => dpi / 72.0,
            Self::Fit { width, height } => {
                (f64::from(width) / page.width).min(f64::from(height) / page.height)
            }
        }
    }
}

impl Raster {
    /// Draws a page without encoding it.
    pub fn draw(&self, page: &Page, limits: &Limits) -> Result<Drawn, RenderError> {
        let scene = Scene::new(page, limits)?;
        let (width, height) = self.resolution.pixels(scene.size)?;
        limits.check(Limit::OutputPixels, u64::from(width) * u64::from(height))?;
        if width.max(height) > MAX_SIDE || !has_memory_for(width, height) {
            return Err(RenderError::Encoding(format!("{width} x {height} pixels are too many to draw")));
        }
        let canvas = Canvas::new(width, height);
        self.cache.lend(|drawings| {
            let canvas = painter::paint(&scene, canvas, self.resolution.scale(scene.size), drawings, limits);
            let broken_images = drawings.images.end_page();
            Ok(Drawn { canvas: canvas?, broken_images })
        })
    }
}

impl Backend for Raster {
    fn render(&self, page: &Page, limits: &Limits) -> Result<PageFile, RenderError> {
        let Drawn { canvas, broken_images } = self.draw(page, limits)?;
        let dpi = match self.resolution {
            Resolution::Dpi(dpi) => Some(dpi),
            Resolution::Fit { .. } => None,
        };
        Ok(PageFile { bytes: self.encoding.write(&canvas, dpi, limits)?, broken_images })
    }
}

/// A canvas takes its memory row by row, too late to give an error. Memory that is asked for and not touched costs
/// nothing.
fn has_memory_for(width: u32, height: u32) -> bool {
    const SURELY_FITS: usize = 64 << 20;
    let pixels = (width as usize).saturating_mul(height as usize);
    pixels <= SURELY_FITS
        || std::hint::black_box(&mut Vec::<[u8; 3]>::new()).try_reserve_exact(pixels).is_ok()
}

impl Encoding {
    /// A PNG file states the resolution, if one is given.
    pub fn write(self, canvas: &Canvas, dpi: Option<f64>, limits: &Limits) -> Result<Vec<u8>, RenderError> {
        limits.check_time()?;
        match self {
            Self::Png => png::write(canvas, dpi, limits),
            Self::Jpeg { quality } => canvas.to_pixels(Hue::Color).to_jpeg_within(quality, limits),
            Self::WebP => {
                let (pixels, mut file) = (canvas.to_pixels(Hue::Color), Vec::new());
                image_webp::WebPEncoder::new(&mut file)
                    .encode(&pixels.data, pixels.width, pixels.height, image_webp::ColorType::Rgb8)
                    .map_err(|error| RenderError::Encoding(format!("cannot write WebP: {error}")))?;
                Ok(file)
            }
        }
    }
}

/// Writes pixels as an image file. Their alpha is ignored.
pub fn encode(pixels: &RgbaPixels, encoding: Encoding) -> Result<Vec<u8>, RenderError> {
    let RgbaPixels { width, height, data } = pixels;
    if (u64::from(*width) * u64::from(*height)).checked_mul(4) != Some(data.len() as u64) {
        return Err(RenderError::Encoding("the pixels do not fill the image".into()));
    }
    encoding.write(&Canvas::from_rgba(pixels), None, &Limits::default())
}
