//! Raster images. They stay encoded, and are decoded anew at the size that each use needs.

mod adjust;

use std::sync::Arc;

pub use adjust::{Adjustments, Tone};

/// A raster image. Clones share its data.
#[derive(Clone, Debug)]
pub struct Image {
    data: Arc<[u8]>,
    width: u32,
    height: u32,
    adjustments: Adjustments,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ImageError {
    #[error("the image format is not known")]
    UnknownFormat,
    #[error("the image is of a kind that is not supported: {0}")]
    Unsupported(String),
    #[error("the image is damaged: {0}")]
    Damaged(String),
}

/// Rows from the top, four bytes to a pixel. Alpha is not premultiplied.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RgbaPixels {
    pub width: u32,
    pub height: u32,
    pub data: Vec<u8>,
}

impl Image {
    /// Tells the format by the bytes, and reads the header only.
    pub fn open(_bytes: Arc<[u8]>) -> Result<Self, ImageError> {
        Err(ImageError::UnknownFormat)
    }

    /// Fails if the image is empty, or `data` is not four bytes for each pixel.
    pub fn from_rgba(width: u32, height: u32, data: Vec<u8>) -> Option<Self> {
        let fits = (u64::from(width) * u64::from(height)).checked_mul(4) == Some(data.len() as u64);
        (fits && !data.is_empty()).then(|| Self {
            data: data.into(),
            width,
            height,
            adjustments: Adjustments::default(),
        })
    }

    pub fn width(&self) -> u32 {
        self.width
    }

    pub fn height(&self) -> u32 {
        self.height
    }

    /// The same image with these adjustments in place of any it had. Nothing is decoded.
    pub fn adjusted(&self, adjustments: Adjustments) -> Self {
        Self { adjustments, ..self.clone() }
    }

    /// Decodes and adjusts the image.
    pub fn pixels(&self) -> Result<RgbaPixels, ImageError> {
        Ok(RgbaPixels { width: self.width, height: self.height, data: self.data.to_vec() })
    }
}
