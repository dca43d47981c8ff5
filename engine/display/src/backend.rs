//! What the output formats have in common.

use jopan_model::{LimitExceeded, Limits};
use rayon::prelude::*;

use crate::{ImageError, Page};

/// Paints the page at an index, from 0, or gives `None` past the last one.
///
/// A backend asks for each page once, in roughly ascending order and from several threads, and may ask for
/// a few beyond the end. No count is needed, so later pages can be typeset while earlier ones are written.
/// A source that holds a lock must not wait for rayon under it, since the waiting thread may call it again.
pub type PageSource<'a> = dyn Fn(usize) -> Result<Option<Page>, LimitExceeded> + Sync + 'a;

/// An output format, with its options.
pub trait Backend: Sync {
    /// Writes all pages of the source, on the current rayon pool. Of the limits, a backend heeds the
    /// deadline and those on pixels.
    fn render(&self, pages: &PageSource<'_>, limits: &Limits) -> Result<Output, RenderError>;
}

#[derive(Clone, Debug, Default)]
pub struct Output {
    /// One file for a format that holds many pages, else one for each page.
    pub files: Vec<Vec<u8>>,
    /// In page order.
    pub broken_images: Vec<BrokenImage>,
}

/// An image that could not be decoded, and whose place stays empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BrokenImage {
    /// The index that the [`PageSource`] was given.
    pub page: usize,
    pub cause: ImageError,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RenderError {
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
    /// The format cannot hold what was asked for.
    #[error("{0}")]
    Encoding(String),
}

/// One page in a format that has a file for each.
#[derive(Clone, Debug, Default)]
pub struct PageFile {
    pub bytes: Vec<u8>,
    pub broken_images: Vec<ImageError>,
}

/// How many pages are in memory at once.
const PAGES_PER_BATCH: usize = 16;

/// Paints the batch of pages from `first` on, in parallel, and hands each to `work`. The batch is short if
/// it is the last.
fn map_batch<T: Send>(
    pages: &PageSource<'_>,
    first: usize,
    limits: &Limits,
    work: impl Fn(&Page) -> Result<T, RenderError> + Sync,
) -> Result<Vec<T>, RenderError> {
    let run = |index| {
        limits.check_time()?;
        pages(index)?.map(|page| work(&page)).transpose()
    };
    // The bridge hands out indices in ascending order, which suits a source that typesets as it goes.
    let indices = (first..first + PAGES_PER_BATCH).par_bridge();
    let mut results: Vec<_> = indices.map(|index| (index, run(index))).collect();
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map_while(|(_, result)| result.transpose()).collect()
}

/// Implements [`Backend::render`] for a format that has a file for each page.
pub fn render_each(
    pages: &PageSource<'_>,
    limits: &Limits,
    render: impl Fn(&Page) -> Result<PageFile, RenderError> + Sync,
) -> Result<Output, RenderError> {
    let mut output = Output::default();
    loop {
        let batch = map_batch(pages, output.files.len(), limits, &render)?;
        let is_last = batch.len() < PAGES_PER_BATCH;
        for file in batch {
            let page = output.files.len();
            output
                .broken_images
                .extend(file.broken_images.into_iter().map(|cause| BrokenImage { page, cause }));
            output.files.push(file.bytes);
        }
        if is_last {
            return Ok(output);
        }
    }
}
