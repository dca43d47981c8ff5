//! The pixel backend.
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.

use jopan_display::{
    Backend, ImageError, Output, Page, PageFile, PageSource, RenderError, RgbaPixels, render_each,
};
use jopan_model::Limits;

/// Draws each page on white paper, and writes it as an image file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Raster {
    pub resolution: Resolution,
    pub encoding: Encoding,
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
#[derive(Clone, Debug)]
pub struct Drawn {
    /// All opaque.
    pub pixels: RgbaPixels,
    pub broken_images: Vec<ImageError>,
}

impl Raster {
    /// Draws a page without encoding it.
    pub fn draw(&self, _page: &Page, _limits: &Limits) -> Result<Drawn, RenderError> {
        Err(RenderError::Encoding("pixel output is not available".into()))
    }

    pub fn render_page(&self, page: &Page, limits: &Limits) -> Result<PageFile, RenderError> {
        let Drawn { pixels, broken_images } = self.draw(page, limits)?;
        Ok(PageFile { bytes: encode(&pixels, self.encoding)?, broken_images })
    }
}

/// Writes pixels as an image file. Their alpha is ignored.
pub fn encode(_pixels: &RgbaPixels, _encoding: Encoding) -> Result<Vec<u8>, RenderError> {
    Err(RenderError::Encoding("pixel output is not available".into()))
}

impl Backend for Raster {
    fn render(&self, pages: &PageSource<'_>, limits: &Limits) -> Result<Output, RenderError> {
        render_each(pages, limits, |page| self.render_page(page, limits))
    }
}
