//! A document as a PDF file.

use std::io::Write;
use std::sync::{Mutex, PoisonError};

use jopan_display::{Item, PageSource, Target};
use jopan_model::Limits;
use jopan_pdf::{Losses, Pdf, WriteError};

use crate::error::contain_panics;
use crate::layout::Afterwards;
use crate::{Document, Error, PageRanges, PdfOptions, Rendered, Result, Warning, warning};

/// Runs the backend, and puts its bytes where they are wanted.
trait Deliver<T>: FnOnce(&Pdf, &PageSource<'_>, &Limits) -> Result<(T, Losses)> {}

impl<T, F: FnOnce(&Pdf, &PageSource<'_>, &Limits) -> Result<(T, Losses)>> Deliver<T> for F {}

fn in_memory(pdf: &Pdf, pages: &PageSource<'_>, limits: &Limits) -> Result<(Vec<u8>, Losses)> {
    pdf.to_bytes(pages, limits).map_err(Error::rendering)
}

impl Document {
    /// Renders the document as a PDF file.
    ///
    /// ```no_run
    /// # let document = jopan::Engine::new().open(std::fs::read("notice.hwp")?)?;
    /// let options = jopan::PdfOptions::default().pages("1-3".parse()?).pdf_a(jopan::PdfA::A2b);
    /// let bytes: Vec<u8> = document.to_pdf(&options)?.value;
    /// # Ok::<(), jopan::Error>(())
    /// ```
    pub fn to_pdf(&self, options: &PdfOptions) -> Result<Rendered<Vec<u8>>> {
        self.render_own_pdf(options, in_memory)
    }

    /// Renders the document as a PDF file into a writer, with the bytes of [`to_pdf`](Self::to_pdf).
    ///
    /// A long document's pages are written as they are finished, so after an error the writer may hold the start of
    /// a file. Write to a temporary file and rename it if that matters.
    pub fn write_pdf(&self, mut writer: impl Write, options: &PdfOptions) -> Result<Vec<Warning>> {
        let stream = |pdf: &Pdf, pages: &PageSource<'_>, limits: &Limits| match pdf.write(
            pages,
            limits,
            &mut writer,
        ) {
            Ok(losses) => Ok(((), losses)),
            Err(WriteError::Render(error)) => Err(Error::rendering(error)),
            Err(WriteError::Io(error)) => Err(error.into()),
        };
        Ok(self.render_own_pdf(options, stream)?.warnings)
    }

    fn render_own_pdf<T>(&self, options: &PdfOptions, deliver: impl Deliver<T>) -> Result<Rendered<T>> {
        self.require_pages(&options.pages)?;
        let page_at = |index| Some((0, options.pages.numbers().nth(index)?));
        let render = || Self::render_pdf(&[self], page_at, options, deliver);
        contain_panics(|| {
            if options.pages == PageRanges::all() { self.layout.typesetting_ahead(render) } else { render() }
        })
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
        contain_panics(|| Self::render_pdf(&documents, |index| pages.get(index).copied(), options, in_memory))
    }

    /// `page_at` says which of the documents, and which of its pages, each page of the file is.
    fn render_pdf<T>(
        documents: &[&Self],
        page_at: impl Fn(usize) -> Option<(usize, usize)> + Sync,
        options: &PdfOptions,
        deliver: impl Deliver<T>,
    ) -> Result<Rendered<T>> {
        let warnings =
            Mutex::new(Vec::from_iter(documents.iter().flat_map(|document| document.general_warnings())));
        let source = |index| {
            let Some((place, number)) = page_at(index) else { return Ok(None) };
            let painted = documents[place].layout.paint(number, Afterwards::LetGo)?;
            let Some((_, (mut page, found))) = painted else { return Ok(None) };
            warnings.lock().unwrap_or_else(PoisonError::into_inner).extend(found.iter().map(Warning::of));
            if documents.len() > 1 {
                keep_anchors_apart(&mut page.items, place);
            }
            Ok(Some(page))
        };
        let first = documents[0];
        let (value, losses) = deliver(&options.backend(first.metadata()), &source, &first.limits)?;
        let broken_images = (losses.broken_images.iter())
            .filter_map(|image| Some(Warning::broken_image(page_at(image.page)?.1, &image.cause)));
        let undescribed = (losses.undescribed_figures.iter())
            .filter_map(|&page| Some(Warning::undescribed_figure(page_at(page)?.1)));
        let warnings = warnings.into_inner().unwrap_or_else(PoisonError::into_inner);
        let warnings = warning::sorted(warnings.into_iter().chain(broken_images).chain(undescribed));
        Ok(Rendered { value, warnings })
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
