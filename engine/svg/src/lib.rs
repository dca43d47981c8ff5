//! The SVG backend. The `svg` crate builds, escapes and writes the elements.
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.

mod content;
mod image;
mod outlines;
mod path;
mod selection;
mod shape;
mod text;
mod value;
mod writer;

use jopan_display::scene::Scene;
use jopan_display::{Backend, Page, PageFile, RenderError};
use jopan_model::Limits;
use writer::Writer;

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

impl Backend for Svg {
    fn render(&self, page: &Page, limits: &Limits) -> Result<PageFile, RenderError> {
        Writer::new(self).page(&Scene::new(page, limits)?, limits)
    }
}
