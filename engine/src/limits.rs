//! Bounds on the work that a document can cause.

use std::time::{Duration, Instant};

/// Bounds on the work that an untrusted document can cause. The defaults are far above real use.
///
/// ```
/// use std::time::Duration;
///
/// let mut options = jopan::OpenOptions::default();
/// options.limits.pages = 500;
/// options.limits.time = Some(Duration::from_secs(10));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in the file. The default is 512 MiB.
    pub file_bytes: u64,
    /// Bytes that all compressed parts of the file inflate to. The default is 512 MiB.
    pub inflated_bytes: u64,
    /// Tables within tables, and groups within groups. The default is 32.
    pub nesting: u64,
    /// Cells in one table. The default is a million.
    pub table_cells: u64,
    /// Pages in the document. The default is 20,000.
    pub pages: u64,
    /// Pixels in one picture. The default is 150 million.
    pub image_pixels: u64,
    /// Pixels in one rendered page. The default is 150 million.
    pub output_pixels: u64,
    /// The time for all work on the document, counted from when it is opened. There is none by default, so that
    /// a document can stay open.
    pub time: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        let inner = jopan_model::Limits::default();
        Self {
            file_bytes: inner.file_bytes,
            inflated_bytes: inner.inflated_bytes,
            nesting: inner.nesting,
            table_cells: inner.table_cells,
            pages: inner.pages,
            image_pixels: inner.image_pixels,
            output_pixels: inner.output_pixels,
            time: None,
        }
    }
}

impl Limits {
    /// Starts the clock.
    pub(crate) fn start(&self) -> jopan_model::Limits {
        jopan_model::Limits {
            file_bytes: self.file_bytes,
            inflated_bytes: self.inflated_bytes,
            nesting: self.nesting,
            table_cells: self.table_cells,
            pages: self.pages,
            image_pixels: self.image_pixels,
            output_pixels: self.output_pixels,
            deadline: self.time.and_then(|time| Instant::now().checked_add(time)),
        }
    }
}

/// Names a field of [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::file_bytes`]
    FileBytes,
    /// [`Limits::inflated_bytes`]
    InflatedBytes,
    /// [`Limits::nesting`]
    Nesting,
    /// [`Limits::table_cells`]
    TableCells,
    /// [`Limits::pages`]
    Pages,
    /// [`Limits::image_pixels`]
    ImagePixels,
    /// [`Limits::output_pixels`]
    OutputPixels,
}

impl Limit {
    /// The name of the field.
    pub fn name(self) -> &'static str {
        match self {
            Self::FileBytes => "file_bytes",
            Self::InflatedBytes => "inflated_bytes",
            Self::Nesting => "nesting",
            Self::TableCells => "table_cells",
            Self::Pages => "pages",
            Self::ImagePixels => "image_pixels",
            Self::OutputPixels => "output_pixels",
        }
    }

    pub(crate) fn unit(self) -> &'static str {
        match self {
            Self::FileBytes => "bytes in a file",
            Self::InflatedBytes => "inflated bytes",
            Self::Nesting => "levels of nesting",
            Self::TableCells => "cells in a table",
            Self::Pages => "pages",
            Self::ImagePixels => "pixels in a picture",
            Self::OutputPixels => "pixels in a rendered page",
        }
    }

    pub(crate) fn of(limit: jopan_model::Limit) -> Self {
        match limit {
            jopan_model::Limit::FileBytes => Self::FileBytes,
            jopan_model::Limit::InflatedBytes => Self::InflatedBytes,
            jopan_model::Limit::Nesting => Self::Nesting,
            jopan_model::Limit::TableCells => Self::TableCells,
            jopan_model::Limit::Pages => Self::Pages,
            jopan_model::Limit::ImagePixels => Self::ImagePixels,
            jopan_model::Limit::OutputPixels => Self::OutputPixels,
        }
    }
}
