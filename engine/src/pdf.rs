//! A document as a PDF file.

use std::io::Write;
use std::sync::{Mutex, PoisonError};

use jopan_display::Backend;
use jopan_pdf::Pdf;

use crate::error::contain_panics;
use crate::{Document, Error, PageRanges, Rendered, Result, Warning, warning};

/// How to write a PDF.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PdfOptions {
    /// The default is all of them.
    pub pages: PageRanges,
    /// Whether to write the structure that screen readers use. The default is to.
    pub tagged: bool,
    /// Whether to conform to PDF/A-2b.
    pub pdf_a: bool,
    /// Whether to keep every pixel of pictures. Otherwise those far finer than 300 dpi are resampled to that.
    pub keep_image_resolution: bool,
}

impl Default for PdfOptions {
    fn default() -> Self {
        Self { pages: PageRanges::all(), tagged: true, pdf_a: false, keep_image_resolution: false }
    }
}

impl Document {
    /// Renders the document as a PDF file.
    ///
    /// ```no_run
    /// # let document = jopan::Engine::new().open(std::fs::read("notice.hwp")?)?;
    /// let mut options = jopan::PdfOptions::default();
    /// options.pages = "1-3".parse()?;
    /// options.pdf_a = true;
    /// let bytes: Vec<u8> = document.to_pdf(&options)?.value;
    /// # Ok::<(), jopan::Error>(())
    /// ```
    pub fn to_pdf(&self, options: &PdfOptions) -> Result<Rendered<Vec<u8>>> {
        self.require_pages(&options.pages)?;
        let render = || self.render_pdf(options);
        contain_panics(|| {
            if options.pages == PageRanges::all() { self.layout.reading_ahead(render) } else { render() }
        })
    }

    /// Renders the document as a PDF file into a writer, which gets nothing if rendering fails.
    pub fn write_pdf(&self, mut writer: impl Write, options: &PdfOptions) -> Result<Vec<Warning>> {
        let Rendered { value, warnings } = self.to_pdf(options)?;
        writer.write_all(&value)?;
        writer.flush()?;
        Ok(warnings)
    }

    fn render_pdf(&self, options: &PdfOptions) -> Result<Rendered<Vec<u8>>> {
        let number_at = |index| options.pages.numbers().nth(index);
        let warnings = Mutex::new(Vec::from_iter(self.general_warnings()));
        let source = |index| {
            let Some(number) = number_at(index) else { return Ok(None) };
            Ok(self.layout.paint(number)?.map(|(page, found)| {
                warnings.lock().unwrap_or_else(PoisonError::into_inner).extend(found.iter().map(Warning::of));
                page
            }))
        };
        let mut output = self.pdf_backend(options).render(&source, &self.limits).map_err(Error::rendering)?;
        let broken_images = (output.broken_images.iter())
            .filter_map(|image| Some(Warning::broken_image(number_at(image.page)?, &image.cause)));
        let warnings = warnings.into_inner().unwrap_or_else(PoisonError::into_inner);
        let warnings = warning::sorted(warnings.into_iter().chain(broken_images));
        Ok(Rendered { value: output.files.pop().unwrap_or_default(), warnings })
    }

    fn pdf_backend(&self, options: &PdfOptions) -> Pdf {
        let known = self.metadata().clone();
        let metadata = jopan_pdf::Metadata {
            title: known.title.unwrap_or_default(),
            author: known.author.unwrap_or_default(),
            subject: known.subject.unwrap_or_default(),
            keywords: known.keywords.unwrap_or_default(),
            language: "ko-KR".into(),
        };
        let image_dpi = Pdf::default().image_dpi.filter(|_| !options.keep_image_resolution);
        Pdf { metadata, tagged: options.tagged, pdf_a: options.pdf_a, image_dpi }
    }
}
