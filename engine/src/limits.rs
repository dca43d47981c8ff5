//! Bounds on the work that a document can cause.

use std::time::Duration;

use jopan_model::clock::Instant;

/// Bounds on the work that an untrusted document can cause. The defaults are far above real use.
///
/// ```
/// use std::time::Duration;
///
/// let limits = jopan::Limits::default().pages(500).time(Duration::from_secs(10));
/// let options = jopan::OpenOptions::default().limits(limits);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in the file. The default is 512 MiB.
    pub file_bytes: u64,
    /// Bytes that all compressed parts of the file inflate to. The default is 512 MiB. It also bounds the
    /// memory that a small file can ask for in other ways, which [`Error::Limit`](crate::Error::Limit) then names.
    pub inflated_bytes: u64,
    /// Tables within tables, and groups within groups. The default is 32, and more than 128 counts as 128.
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
    /// Sets [`file_bytes`](field@Self::file_bytes).
    #[must_use]
    pub fn file_bytes(self, file_bytes: u64) -> Self {
        Self { file_bytes, ..self }
    }

    /// Sets [`inflated_bytes`](field@Self::inflated_bytes).
    #[must_use]
    pub fn inflated_bytes(self, inflated_bytes: u64) -> Self {
        Self { inflated_bytes, ..self }
    }

    /// Sets [`nesting`](field@Self::nesting).
    #[must_use]
    pub fn nesting(self, nesting: u64) -> Self {
        Self { nesting, ..self }
    }

    /// Sets [`table_cells`](field@Self::table_cells).
    #[must_use]
    pub fn table_cells(self, table_cells: u64) -> Self {
        Self { table_cells, ..self }
    }

    /// Sets [`pages`](field@Self::pages).
    #[must_use]
    pub fn pages(self, pages: u64) -> Self {
        Self { pages, ..self }
    }

    /// Sets [`image_pixels`](field@Self::image_pixels).
    #[must_use]
    pub fn image_pixels(self, image_pixels: u64) -> Self {
        Self { image_pixels, ..self }
    }

    /// Sets [`output_pixels`](field@Self::output_pixels).
    #[must_use]
    pub fn output_pixels(self, output_pixels: u64) -> Self {
        Self { output_pixels, ..self }
    }

    /// Sets [`time`](field@Self::time).
    #[must_use]
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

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
            cancellations: Vec::new(),
        }
    }
}

/// Names a field of [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::file_bytes`](field@Limits::file_bytes)
    FileBytes,
    /// [`Limits::inflated_bytes`](field@Limits::inflated_bytes)
    InflatedBytes,
    /// [`Limits::nesting`](field@Limits::nesting)
    Nesting,
    /// [`Limits::table_cells`](field@Limits::table_cells)
    TableCells,
    /// [`Limits::pages`](field@Limits::pages)
    Pages,
    /// [`Limits::image_pixels`](field@Limits::image_pixels)
    ImagePixels,
    /// [`Limits::output_pixels`](field@Limits::output_pixels)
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

    /// The field that bounds an amount, and what the amount counts.
    pub(crate) fn of(limit: jopan_model::Limit) -> (Self, &'static str) {
        use jopan_model::Limit::*;
        match limit {
            FileBytes => (Self::FileBytes, "bytes in a file"),
            InflatedBytes => (Self::InflatedBytes, "inflated bytes"),
            DocumentMemory => (Self::InflatedBytes, "bytes of memory for the document's content"),
            ParagraphMemory => (Self::InflatedBytes, "bytes of memory for laying out one paragraph"),
            FurnitureMemory => (Self::InflatedBytes, "bytes of memory for headers, footers and master pages"),
            DrawingMemory => (Self::InflatedBytes, "bytes of memory for the drawings on one page"),
            Nesting => (Self::Nesting, "levels of nesting"),
            TableCells => (Self::TableCells, "cells in a table"),
            Pages => (Self::Pages, "pages"),
            ImagePixels => (Self::ImagePixels, "pixels in a picture"),
            OutputPixels => (Self::OutputPixels, "pixels in a rendered page"),
        }
    }
}
