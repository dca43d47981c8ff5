//! The PDF backend.
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.

mod content;
mod date;
mod deflate;
mod document;
mod file;
mod font;
mod image;
mod language;
mod metadata;
mod navigation;
mod pipeline;
mod resources;
mod srgb;
mod structure;

use std::io::{self, Write};

pub use date::Date;
use jopan_display::{BrokenImage, PageSource, RenderError};
use jopan_model::Limits;
use pipeline::Pipeline;

/// How many pages are gathered before their bytes go to a writer. The threads wait for each other at each write.
const PAGES_PER_WRITE: usize = 128;

/// Writes all pages into one PDF file.
#[derive(Clone, Debug)]
pub struct Pdf {
    pub metadata: Metadata,
    /// Whether to write the logical structure that screen readers use.
    pub tagged: bool,
    pub pdf_a: Option<PdfA>,
    /// Whether to conform to PDF/UA-1, which needs the tags.
    pub pdf_ua: bool,
    /// Images that are far finer than this are resampled to it. `None` keeps every pixel.
    pub image_dpi: Option<f64>,
}

impl Default for Pdf {
    fn default() -> Self {
        Self {
            metadata: Metadata::default(),
            tagged: true,
            pdf_a: None,
            pdf_ua: false,
            image_dpi: Some(300.0),
        }
    }
}

/// A part of ISO 19005, with a level of conformance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PdfA {
    A2b,
    A2u,
    A3b,
}

/// What a PDF says about its document. Empty fields are left out.
#[derive(Clone, Debug, Default)]
pub struct Metadata {
    pub title: String,
    pub author: String,
    pub subject: String,
    pub keywords: String,
    pub copyright: String,
    /// The program that the document was written with.
    pub creator: String,
    /// The program that wrote the PDF. If empty, it is jopan.
    pub producer: String,
    pub created: Option<Date>,
    pub modified: Option<Date>,
    /// A BCP 47 tag, such as `ko-KR`. If empty, the language is taken from the text.
    pub language: String,
}

/// What a file lacks. Pages are the indices that the [`PageSource`] was given.
#[derive(Clone, Debug, Default)]
pub struct Losses {
    pub broken_images: Vec<BrokenImage>,
    /// In PDF/UA, the page of each figure that has neither a description nor a caption.
    pub undescribed_figures: Vec<usize>,
}

#[derive(Debug)]
pub enum WriteError {
    Render(RenderError),
    Io(io::Error),
}

impl Pdf {
    /// The whole file.
    pub fn to_bytes(
        &self,
        pages: &PageSource<'_>,
        limits: &Limits,
    ) -> Result<(Vec<u8>, Losses), RenderError> {
        let mut pipeline = Pipeline::new(self, pages, limits)?;
        pipeline.advance(usize::MAX);
        pipeline.finish()
    }

    /// Writes the same bytes as pages are finished, from the calling thread. Fonts, images and the structure
    /// follow the last page.
    pub fn write(
        &self,
        pages: &PageSource<'_>,
        limits: &Limits,
        out: &mut dyn Write,
    ) -> Result<Losses, WriteError> {
        let mut pipeline = Pipeline::new(self, pages, limits).map_err(WriteError::Render)?;
        pipeline.advance(PAGES_PER_WRITE);
        while let Some(bytes) = pipeline.take_bytes() {
            out.write_all(&bytes).map_err(WriteError::Io)?;
            pipeline.advance(PAGES_PER_WRITE);
        }
        let (rest, losses) = pipeline.finish().map_err(WriteError::Render)?;
        out.write_all(&rest).and_then(|()| out.flush()).map_err(WriteError::Io)?;
        Ok(losses)
    }
}
