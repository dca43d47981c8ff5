//! The PDF backend.
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.

mod content;
mod deflate;
mod document;
mod file;
mod font;
mod image;
mod metadata;
mod navigation;
mod pipeline;
mod resources;
mod srgb;
mod structure;

use jopan_display::{Backend, Output, PageSource, RenderError};
use jopan_model::Limits;

/// Writes all pages into one PDF file.
#[derive(Clone, Debug)]
pub struct Pdf {
    pub metadata: Metadata,
    /// Whether to write the logical structure that screen readers use.
    pub tagged: bool,
    /// Whether to conform to PDF/A-2b.
    pub pdf_a: bool,
    /// Images that are far finer than this are resampled to it. `None` keeps every pixel.
    pub image_dpi: Option<f64>,
}

impl Default for Pdf {
    fn default() -> Self {
        Self { metadata: Metadata::default(), tagged: true, pdf_a: false, image_dpi: Some(300.0) }
    }
}

/// What a PDF says about its document. Empty fields are left out.
#[derive(Clone, Debug, Default)]
pub struct Metadata {
    pub title: String,
    pub author: String,
    pub subject: String,
    pub keywords: String,
    /// A BCP 47 tag, such as `ko-KR`.
    pub language: String,
}

impl Backend for Pdf {
    fn render(&self, pages: &PageSource<'_>, limits: &Limits) -> Result<Output, RenderError> {
        pipeline::run(self, pages, limits)
    }
}
