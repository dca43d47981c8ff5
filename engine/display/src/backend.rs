//! What the output formats have in common.

use jopan_model::{LimitExceeded, Limits};

use crate::{ImageError, Page};

/// For a format that holds many pages: paints the page at an index, from 0, or gives `None` past the last one.
///
/// The writer asks for each page once, in roughly ascending order and from several threads, and may ask for
/// a few beyond the end. No count is needed, so later pages can be typeset while earlier ones are written.
/// A source that holds a lock must not wait for rayon under it, since the waiting thread may call it again.
pub type PageSource<'a> = dyn Fn(usize) -> Result<Option<Page>, LimitExceeded> + Sync + 'a;

/// An output format that has a file for each page, with its options.
pub trait Backend {
    /// Of the limits, a backend heeds the deadline and those on pixels.
    fn render(&self, page: &Page, limits: &Limits) -> Result<PageFile, RenderError>;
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
