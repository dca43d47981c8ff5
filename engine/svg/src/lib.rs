//! The SVG backend.
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.

use jopan_display::{Backend, Output, Page, PageFile, PageSource, RenderError, render_each};
use jopan_model::Limits;

/// Writes each page as a self-contained SVG file.
#[derive(Clone, Debug)]
pub struct Svg {
    /// Whether transparent text lies over the glyphs, so that a browser can select and search it.
    pub selectable_text: bool,
    /// Images that are far finer than this are resampled to it. `None` keeps every pixel.
    pub image_dpi: Option<f64>,
}

impl Default for Svg {
    fn default() -> Self {
        Self { selectable_text: true, image_dpi: Some(300.0) }
    }
}

impl Svg {
    pub fn render_page(&self, _page: &Page, _limits: &Limits) -> Result<PageFile, RenderError> {
        Err(RenderError::Encoding("SVG output is not available".into()))
    }
}

impl Backend for Svg {
    fn render(&self, pages: &PageSource<'_>, limits: &Limits) -> Result<Output, RenderError> {
        render_each(pages, limits, |page| self.render_page(page, limits))
    }
}
