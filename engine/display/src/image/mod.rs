//! Raster images. They stay encoded, and are decoded anew at the size that each use needs.

mod adjust;
mod bmp;
mod decode;
mod density;
mod embed;
mod filter;
mod gif;
mod jpeg;
mod palette;
mod pixels;
mod png;
mod resample;
mod short;
mod tiff;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub use adjust::{Adjustments, Tone};
use decode::Format;
pub use embed::Embedded;
use jopan_model::Blob;
pub use jpeg::Jpeg;
pub use pixels::{Channels, Pixels, RgbaPixels, png_density};

/// A raster image. Clones share its data.
#[derive(Clone)]
pub struct Image {
    source: Arc<Source>,
    adjustments: Adjustments,
}

struct Source {
    content: Content,
    width: u32,
    height: u32,
    hash: OnceLock<u128>,
}

enum Content {
    File(Format, Blob),
    Rgba(Vec<u8>),
}

/// Equal for images with the same data and adjustments, wherever they came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ImageKey(u128, Adjustments);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ImageError {
    #[error("the image format is not known")]
    UnknownFormat,
    #[error("the image is of a kind that is not supported: {0}")]
    Unsupported(String),
    #[error("the image is damaged: {0}")]
    Damaged(String),
}

impl ImageError {
    fn damaged(cause: impl fmt::Display) -> Self {
        Self::Damaged(cause.to_string())
    }
}

impl Image {
    /// Tells PNG, JPEG, GIF, BMP, TIFF, WebP and PCX by their bytes, and reads the header only.
    pub fn open(bytes: Blob) -> Result<Self, ImageError> {
        let format = Format::of(&bytes).ok_or(ImageError::UnknownFormat)?;
        match format.dimensions(&bytes)? {
            (0, _) | (_, 0) => Err(ImageError::damaged("it has no pixels")),
            (width, height) => Ok(Self::new(Content::File(format, bytes), width, height)),
        }
    }

    /// Fails if the image is empty, or `data` is not four bytes for each pixel.
    pub fn from_rgba(width: u32, height: u32, data: Vec<u8>) -> Option<Self> {
        let fits = (u64::from(width) * u64::from(height)).checked_mul(4) == Some(data.len() as u64);
        (fits && !data.is_empty()).then(|| Self::new(Content::Rgba(data), width, height))
    }

    fn new(content: Content, width: u32, height: u32) -> Self {
        let source = Arc::new(Source { content, width, height, hash: OnceLock::new() });
        Self { source, adjustments: Adjustments::default() }
    }

    pub fn width(&self) -> u32 {
        self.source.width
    }

    pub fn height(&self) -> u32 {
        self.source.height
    }

    /// Whether the file ends before its pixels do. The rest is then left blank.
    pub fn is_cut_short(&self) -> bool {
        matches!(&self.source.content, Content::File(format, bytes) if format.is_cut_short(bytes))
    }

    /// Whether the file's header rules out transparent pixels. Nothing is decoded.
    pub fn is_surely_opaque(&self) -> bool {
        matches!(&self.source.content, Content::File(format, bytes) if format.is_surely_opaque(bytes))
    }

    /// Pixels per inch, across and down, if the file states them.
    pub fn density(&self) -> Option<(f64, f64)> {
        match &self.source.content {
            Content::File(_, bytes) => density::density(bytes),
            Content::Rgba(_) => None,
        }
    }

    /// The same image with these adjustments in place of any it had. Nothing is decoded.
    pub fn adjusted(&self, adjustments: Adjustments) -> Self {
        Self { source: Arc::clone(&self.source), adjustments }
    }

    pub fn key(&self) -> ImageKey {
        let hash = self.source.hash.get_or_init(|| {
            let bytes = match &self.source.content {
                Content::File(_, bytes) => &bytes[..],
                Content::Rgba(bytes) => bytes,
            };
            xxhash_rust::xxh3::xxh3_128_with_seed(bytes, self.width().into())
        });
        ImageKey(*hash, self.adjustments)
    }

    /// Decodes and adjusts the image.
    pub fn pixels(&self) -> Result<RgbaPixels, ImageError> {
        self.scaled(self.width(), self.height()).map(Pixels::into_rgba)
    }

    /// Decodes and adjusts the image, and scales down each side that is longer than asked for.
    pub fn scaled(&self, width: u32, height: u32) -> Result<Pixels, ImageError> {
        let target = (width.clamp(1, self.width()), height.clamp(1, self.height()));
        let mut scaler = resample::Scaler::new(target, self.adjustments);
        match &self.source.content {
            Content::File(format, bytes) => format.decode(bytes, &mut scaler)?,
            Content::Rgba(data) => {
                scaler.begin(self.width(), self.height(), Channels::Rgba)?;
                data.chunks_exact(self.width() as usize * 4).for_each(|row| scaler.push_row(row));
            }
        }
        scaler.finish()
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Image({} x {}, {:?})", self.width(), self.height(), self.adjustments)
    }
}
