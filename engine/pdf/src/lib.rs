//! The PDF backend.
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.

mod content;
mod document;
mod file;
mod font;
mod image;
mod metadata;
mod navigation;
mod resources;
mod srgb;
mod structure;

use document::Document;
use font::{Census, Fonts};
use jopan_display::scene::Scene;
use jopan_display::{Backend, Output, PAGES_PER_BATCH, Page, PageSource, RenderError, map_batch};
use jopan_model::Limits;
use rayon::prelude::*;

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
        let paint = |first| map_batch(pages, first, limits, |_, page| Ok((Census::of(&page), page)));
        let mut document = Document::new(self);
        let mut fonts = Fonts::default();
        let mut batch = paint(0)?;
        while !batch.is_empty() {
            // Glyphs get their codes in page order, so the bytes do not depend on the threads.
            batch.iter().for_each(|(census, _)| fonts.register(census));
            let next = (batch.len() == PAGES_PER_BATCH).then_some(document.page_count() + batch.len());
            let encode = |(_, page): (Census, Page)| {
                limits.check_time()?;
                Ok::<_, RenderError>(content::encode(&Scene::new(&page, limits)?, &fonts, self.tagged))
            };
            let (next_batch, encoded) = rayon::join(
                || next.map_or(Ok(Vec::new()), paint),
                || batch.into_par_iter().map(encode).collect::<Vec<_>>(),
            );
            for page in encoded {
                document.add_page(page?)?;
            }
            batch = next_batch?;
        }
        document.finish(&fonts, limits)
    }
}
