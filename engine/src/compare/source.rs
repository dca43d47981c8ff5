//! One side of a comparison.

use std::fmt;
use std::sync::Arc;

use jopan_raster::Canvas;

use super::reference;
use super::words::PageText;
use crate::error::contain_panics;
use crate::{Bitmap, Document, Error, Limits, PageRanges, Resolution, Result, Warning};

/// One side of a comparison: a document, a PDF file, or an image of each page.
pub struct Source(Kind);

enum Kind {
    Document(Arc<Document>),
    Images(Vec<Arc<[u8]>>, Limits),
    /// With the warnings of the document that it was made from.
    #[cfg(feature = "pdf-input")]
    Pdf(Box<super::pdf::PdfFile>, Vec<Warning>),
}

/// The pixels of a page, in the form that their source gave them.
pub(super) enum Drawn {
    Canvas(Canvas),
    Bitmap(Bitmap),
}

impl Drawn {
    pub fn into_bitmap(self) -> Bitmap {
        match self {
            Self::Canvas(canvas) => Bitmap(canvas.to_rgba()),
            Self::Bitmap(bitmap) => bitmap,
        }
    }
}

impl Source {
    /// The pages of a document.
    pub fn document(document: impl Into<Arc<Document>>) -> Self {
        Self(Kind::Document(document.into()))
    }

    /// One image file for each page, in any format that [`Bitmap::decode`] reads. A
    /// [`reference_image`](super::reference_image) brings its words along.
    pub fn images(files: impl IntoIterator<Item = impl Into<Arc<[u8]>>>, limits: &Limits) -> Self {
        Self(Kind::Images(files.into_iter().map(Into::into).collect(), *limits))
    }

    /// The pages of a PDF file. This needs the cargo feature `pdf-input`.
    #[cfg(feature = "pdf-input")]
    pub fn pdf(file: Vec<u8>, limits: &Limits) -> Result<Self> {
        Ok(Self(Kind::Pdf(Box::new(super::pdf::PdfFile::open(file, limits.start())?), Vec::new())))
    }

    /// How many pages there are.
    pub fn page_count(&self) -> Result<usize> {
        match &self.0 {
            Kind::Document(document) => document.page_count(),
            Kind::Images(files, _) => Ok(files.len()),
            #[cfg(feature = "pdf-input")]
            Kind::Pdf(file, _) => Ok(file.page_count()),
        }
    }

    /// The page with this number, from 1, as it is compared. An image keeps its own resolution.
    pub fn page(&self, number: usize, dpi: f64) -> Result<Bitmap> {
        let count = self.page_count()?;
        if !(1..=count).contains(&number) {
            return Err(Error::NoSuchPage { page: number, count });
        }
        Ok(self.draw(number, dpi)?.0.into_bitmap())
    }

    /// Whether the words of the page with this number are known, and not only its pixels.
    pub fn has_words(&self, number: usize) -> bool {
        matches!(self.text(number), Ok(Some(_)))
    }

    pub(super) fn text(&self, number: usize) -> Result<Option<PageText>> {
        contain_panics(|| match &self.0 {
            Kind::Document(document) => PageText::read(document, number),
            Kind::Images(files, _) => {
                Ok(number.checked_sub(1).and_then(|index| reference::words_in(files.get(index)?)))
            }
            #[cfg(feature = "pdf-input")]
            Kind::Pdf(..) => Ok(None),
        })
    }

    /// Those of the chosen pages that there are. A document is typeset no further than the last of them.
    pub(super) fn numbers_among(&self, chosen: &PageRanges) -> Result<Vec<usize>> {
        if *chosen == PageRanges::all() {
            return Ok((1..=self.page_count()?).collect());
        }
        let exists = |number| match &self.0 {
            Kind::Document(document) => document.has_page(number),
            _ => self.page_count().map(|count| number <= count),
        };
        let found = chosen
            .numbers()
            .map_while(|number| exists(number).map(|exists| exists.then_some(number)).transpose());
        found.collect()
    }

    /// A page that is there, and what is missing from it.
    pub(super) fn draw(&self, number: usize, dpi: f64) -> Result<(Drawn, Vec<Warning>)> {
        match &self.0 {
            Kind::Document(document) => {
                let drawn = document.page(number)?.to_canvas(Resolution::Dpi(dpi))?;
                Ok((Drawn::Canvas(drawn.value), drawn.warnings))
            }
            Kind::Images(files, limits) => match Bitmap::decode(files[number - 1].clone(), limits) {
                Err(Error::Damaged(cause)) => {
                    Err(Error::Damaged(format!("the image of page {number}: {cause}")))
                }
                decoded => Ok((Drawn::Bitmap(decoded?), Vec::new())),
            },
            #[cfg(feature = "pdf-input")]
            Kind::Pdf(file, warnings) => {
                let warnings =
                    warnings.iter().filter(|warning| warning.page.is_none_or(|page| page == number));
                Ok((Drawn::Bitmap(file.draw(number, dpi)?), warnings.cloned().collect()))
            }
        }
    }

    /// Whether the page is an image of exactly these pixels, as far as that can be told without drawing it.
    pub(super) fn is_image_of(&self, number: usize, canvas: &Canvas) -> bool {
        let Kind::Images(files, limits) = &self.0 else { return false };
        let (width, height) = canvas.size();
        u64::from(width) * u64::from(height) <= limits.image_pixels
            && reference::shows(&files[number - 1], canvas)
    }

    pub(super) fn is_pdf(&self) -> bool {
        !matches!(self.0, Kind::Document(_) | Kind::Images(..))
    }

    /// What to compare with `other` in place of this, if anything.
    pub(super) fn to_match(&self, other: &Self) -> Result<Option<Self>> {
        match (&self.0, &other.0) {
            #[cfg(feature = "pdf-input")]
            (Kind::Document(document), Kind::Pdf(..)) => {
                let pdf = document.to_pdf(&crate::PdfOptions::default())?;
                let file = super::pdf::PdfFile::open(pdf.value, document.limits.clone())?;
                Ok(Some(Self(Kind::Pdf(Box::new(file), pdf.warnings))))
            }
            _ => Ok(None),
        }
    }

    /// The whole resolution at which the first page is as wide as the first of the images in `other`.
    pub(super) fn dpi_to_match(&self, other: &Self) -> Result<Option<f64>> {
        if !matches!(&other.0, Kind::Images(files, _) if !files.is_empty()) {
            return Ok(None);
        }
        let points = match &self.0 {
            Kind::Document(document) => document.page(1)?.width(),
            Kind::Images(..) => return Ok(None),
            #[cfg(feature = "pdf-input")]
            Kind::Pdf(file, _) => file.size(1)?.0,
        };
        let pixels = f64::from(other.page(1, 72.0)?.width());
        Ok(Some((pixels * 72.0 / points).round().max(1.0)))
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Source").finish_non_exhaustive()
    }
}
