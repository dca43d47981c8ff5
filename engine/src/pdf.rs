//! A document as a PDF file.

use std::io::Write;
use std::sync::{Mutex, PoisonError};

use jopan_display::{Backend, Item, Target};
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
        let page_at = |index| Some((0, options.pages.numbers().nth(index)?));
        let render = || Self::render_pdf(&[self], page_at, options);
        contain_panics(|| {
            if options.pages == PageRanges::all() { self.layout.typesetting_ahead(render) } else { render() }
        })
    }

    /// Renders the document as a PDF file into a writer, which gets nothing if rendering fails.
    pub fn write_pdf(&self, mut writer: impl Write, options: &PdfOptions) -> Result<Vec<Warning>> {
        let Rendered { value, warnings } = self.to_pdf(options)?;
        writer.write_all(&value)?;
        writer.flush()?;
        Ok(warnings)
    }

    /// Renders this document and then the `others` into one PDF file, which has this one's metadata and limits.
    /// The options' pages, and those of the warnings, count within each document.
    pub fn to_merged_pdf(&self, others: &[Self], options: &PdfOptions) -> Result<Rendered<Vec<u8>>> {
        let documents = Vec::from_iter([self].into_iter().chain(others));
        let mut pages = Vec::new();
        for (place, document) in documents.iter().enumerate() {
            document.require_pages(&options.pages)?;
            let count = document.page_count()?;
            let numbers = options.pages.numbers().take_while(|number| *number <= count);
            pages.extend(numbers.map(|number| (place, number)));
            self.limits.check(jopan_model::Limit::Pages, pages.len() as u64).map_err(Error::exceeded)?;
        }
        contain_panics(|| Self::render_pdf(&documents, |index| pages.get(index).copied(), options))
    }

    /// `page_at` says which of the documents, and which of its pages, each page of the file is.
    fn render_pdf(
        documents: &[&Self],
        page_at: impl Fn(usize) -> Option<(usize, usize)> + Sync,
        options: &PdfOptions,
    ) -> Result<Rendered<Vec<u8>>> {
        let warnings =
            Mutex::new(Vec::from_iter(documents.iter().flat_map(|document| document.general_warnings())));
        let source = |index| {
            let Some((place, number)) = page_at(index) else { return Ok(None) };
            Ok(documents[place].layout.paint(number)?.map(|(mut page, found)| {
                warnings.lock().unwrap_or_else(PoisonError::into_inner).extend(found.iter().map(Warning::of));
                if documents.len() > 1 {
                    keep_anchors_apart(&mut page.items, place);
                }
                page
            }))
        };
        let first = documents[0];
        let mut output =
            first.pdf_backend(options).render(&source, &first.limits).map_err(Error::rendering)?;
        let broken_images = (output.broken_images.iter())
            .filter_map(|image| Some(Warning::broken_image(page_at(image.page)?.1, &image.cause)));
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

/// Two documents may use one name, and a link must stay within its own.
fn keep_anchors_apart(items: &mut [Item], place: usize) {
    for item in items {
        match item {
            Item::Group(group) => keep_anchors_apart(&mut group.items, place),
            Item::Anchor(anchor) => anchor.name = format!("{place}:{}", anchor.name),
            Item::Link(link) => {
                if let Target::Anchor(name) = &mut link.target {
                    *name = format!("{place}:{name}");
                }
            }
            _ => {}
        }
    }
}
