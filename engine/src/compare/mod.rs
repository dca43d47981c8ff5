//! Finds what moved between two renderings.
//!
//! ```no_run
//! use jopan::Engine;
//! use jopan::compare::{self, Options, Report, Source};
//!
//! let engine = Engine::new();
//! let expected = Source::document(engine.open(std::fs::read("old.hwpx")?)?);
//! let actual = Source::document(engine.open(std::fs::read("new.hwpx")?)?);
//!
//! let mut options = Options::default();
//! options.keep_pictures = true;
//! let comparison = compare::pages(&expected, &actual, &options)?;
//! for page in &comparison.changed {
//!     println!("page {}: {} pixels", page.page, page.difference.pixels);
//! }
//!
//! let mut report = Report::new("old and new");
//! report.add("new.hwpx", comparison);
//! std::fs::write("report.html", report.to_html())?;
//! # Ok::<(), jopan::Error>(())
//! ```

#[cfg(feature = "pdf-input")]
mod pdf;
mod pixels;
mod regions;
mod report;
mod source;

use rayon::prelude::*;

pub use self::pixels::{Difference, Tolerance, bitmaps, overlay};
pub use self::regions::Region;
pub use self::report::Report;
pub use self::source::Source;
use crate::{Bitmap, ImageFormat, Result, Warning, warning};

/// The resolution of a comparison that nothing else decides.
const DEFAULT_DPI: f64 = 96.0;

/// How to compare pages.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The resolution at which documents and PDF files are drawn. Without one it is that of the images on the
    /// other side, or else 96 dpi.
    pub dpi: Option<f64>,
    /// What does not count as a change.
    pub tolerance: Tolerance,
    /// Whether to keep pictures of the changed pages, which a [`Report`] shows.
    pub keep_pictures: bool,
}

/// What differs between two sets of pages.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// How many pages the expected side has.
    pub expected_pages: usize,
    /// How many pages the actual side has.
    pub actual_pages: usize,
    /// The resolution at which pages were drawn.
    pub dpi: f64,
    /// In order. It is empty if the two sides match.
    pub changed: Vec<ChangedPage>,
    /// What was left out of the expected side, if that is a document.
    pub expected_warnings: Vec<Warning>,
    /// What was left out of the actual side, if that is a document.
    pub actual_warnings: Vec<Warning>,
}

/// A page that differs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ChangedPage {
    /// Its number, from 1.
    pub page: usize,
    /// In what way it differs.
    pub change: Change,
    /// Where it differs. A page that only one side has is held against blank paper.
    pub difference: Difference,
    /// Its width and height in pixels on the expected side.
    pub expected_size: Option<(u32, u32)>,
    /// Its width and height in pixels on the actual side.
    pub actual_size: Option<(u32, u32)>,
    pictures: Option<Pictures>,
}

/// The way in which a page differs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// What is on the page.
    Content,
    /// The size of the page, and perhaps what is on it.
    Size,
    /// Only the actual side has the page.
    Added,
    /// Only the expected side has the page.
    Removed,
}

impl Change {
    /// A stable name: `content`, `size`, `added` or `removed`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Content => "content",
            Self::Size => "size",
            Self::Added => "added",
            Self::Removed => "removed",
        }
    }
}

/// PNG files, which are a small part of the size of their pixels.
#[derive(Clone, Debug)]
struct Pictures {
    expected: Option<Vec<u8>>,
    actual: Option<Vec<u8>>,
    overlay: Vec<u8>,
}

/// Compares two sets of pages, in parallel, each page with the one of the same number.
///
/// Against a PDF file, a document is first made a PDF itself, so that one rasteriser draws both sides.
pub fn pages(expected: &Source, actual: &Source, options: &Options) -> Result<Comparison> {
    let (expected_pdf, actual_pdf) = (expected.to_match(actual)?, actual.to_match(expected)?);
    let (expected, actual) =
        (expected_pdf.as_ref().unwrap_or(expected), actual_pdf.as_ref().unwrap_or(actual));
    let dpi = match options.dpi {
        Some(dpi) => dpi,
        None => expected.dpi_to_match(actual)?.or(actual.dpi_to_match(expected)?).unwrap_or(DEFAULT_DPI),
    };
    crate::Resolution::Dpi(dpi).checked()?;
    // Programs that write PDF files round the size of the paper to a point.
    let size_slack = if expected.is_pdf() || actual.is_pdf() { (dpi / 72.0).ceil() as u32 } else { 0 };

    let (expected_pages, actual_pages) = rayon::join(|| expected.page_count(), || actual.page_count());
    let (expected_pages, actual_pages) = (expected_pages?, actual_pages?);
    let compare_page = |page| -> Result<_> {
        let (expected, expected_warnings) = expected.draw(page, dpi)?;
        let (actual, actual_warnings) = actual.draw(page, dpi)?;
        let changed = changed_page(page, expected.as_ref(), actual.as_ref(), size_slack, options)?;
        Ok((changed, expected_warnings, actual_warnings))
    };
    // Collecting before the first error is taken makes it the same one on any number of threads.
    let results: Vec<_> = (1..=expected_pages.max(actual_pages)).into_par_iter().map(compare_page).collect();
    let (changed, expected_warnings, actual_warnings): (Vec<_>, Vec<_>, Vec<_>) =
        results.into_iter().collect::<Result<_>>()?;
    Ok(Comparison {
        expected_pages,
        actual_pages,
        dpi,
        changed: changed.into_iter().flatten().collect(),
        expected_warnings: warning::sorted(expected_warnings.into_iter().flatten()),
        actual_warnings: warning::sorted(actual_warnings.into_iter().flatten()),
    })
}

fn changed_page(
    page: usize,
    expected: Option<&Bitmap>,
    actual: Option<&Bitmap>,
    size_slack: u32,
    options: &Options,
) -> Result<Option<ChangedPage>> {
    let size = |bitmap: &Bitmap| (bitmap.width(), bitmap.height());
    let (expected_size, actual_size) = (expected.map(size), actual.map(size));
    let blank = pixels::blank();
    let (before, after) = (expected.unwrap_or(&blank), actual.unwrap_or(&blank));
    let difference = bitmaps(before, after, &options.tolerance);
    let change = match (expected_size, actual_size) {
        (None, _) => Change::Added,
        (_, None) => Change::Removed,
        (Some(a), Some(b)) if a.0.abs_diff(b.0).max(a.1.abs_diff(b.1)) > size_slack => Change::Size,
        _ if difference.pixels > options.tolerance.pixels => Change::Content,
        _ => return Ok(None),
    };
    let png = |bitmap: &Bitmap| bitmap.encode(ImageFormat::Png);
    let pictures = options.keep_pictures.then(|| -> Result<_> {
        let overlay = png(&overlay(before, after, &options.tolerance))?;
        Ok(Pictures {
            expected: expected.map(png).transpose()?,
            actual: actual.map(png).transpose()?,
            overlay,
        })
    });
    Ok(Some(ChangedPage {
        page,
        change,
        difference,
        expected_size,
        actual_size,
        pictures: pictures.transpose()?,
    }))
}
