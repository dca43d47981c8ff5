//! Pages as pixels.

use std::fmt;
use std::sync::Arc;

use jopan_display::{Image, RgbaPixels};
use jopan_raster::Encoding;

use crate::error::contain_panics;
use crate::{Error, Limits, Result};

/// How many pixels a page gets. It keeps its proportions.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Resolution {
    /// Pixels to the inch.
    Dpi(f64),
    /// Pixels along the longer side, as for a thumbnail.
    Fit(u32),
}

impl Resolution {
    pub(crate) fn checked(self) -> Result<jopan_raster::Resolution> {
        match self {
            Self::Dpi(dpi) if dpi.is_finite() && dpi > 0.0 => Ok(jopan_raster::Resolution::Dpi(dpi)),
            Self::Fit(side) if side > 0 => Ok(jopan_raster::Resolution::Fit { width: side, height: side }),
            _ => Err(Error::InvalidOption("the resolution must be a number above zero".into())),
        }
    }
}

/// A format of image files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageFormat {
    /// PNG.
    Png,
    /// JPEG, at a quality from 1 to 100.
    Jpeg(u8),
    /// Lossless WebP.
    WebP,
}

impl ImageFormat {
    pub(crate) fn encoding(self) -> Encoding {
        match self {
            Self::Png => Encoding::Png,
            Self::Jpeg(quality) => Encoding::Jpeg { quality: quality.clamp(1, 100) },
            Self::WebP => Encoding::WebP,
        }
    }
}

/// Opaque sRGB pixels.
#[derive(Clone, PartialEq, Eq)]
pub struct Bitmap(pub(crate) RgbaPixels);

impl Bitmap {
    /// Takes rows from the top, four bytes to a pixel with alpha not premultiplied, and lays them on white. Gives
    /// `None` if there are no pixels, or not as many as the size says.
    pub fn from_rgba(width: u32, height: u32, mut rgba: Vec<u8>) -> Option<Self> {
        if rgba.is_empty() || u128::from(width) * u128::from(height) * 4 != rgba.len() as u128 {
            return None;
        }
        for pixel in rgba.as_chunks_mut::<4>().0.iter_mut().filter(|pixel| pixel[3] != 255) {
            let alpha = u32::from(pixel[3]);
            *pixel = pixel.map(|channel| 255 - (((255 - u32::from(channel)) * alpha + 127) / 255) as u8);
            pixel[3] = 255;
        }
        Some(Self(RgbaPixels { width, height, data: rgba }))
    }

    /// Reads a PNG, JPEG, BMP, GIF, TIFF, WebP or PCX file of at most [`Limits::image_pixels`].
    pub fn decode(file: impl Into<Arc<[u8]>>, limits: &Limits) -> Result<Self> {
        let damaged = |cause: jopan_display::ImageError| Error::Damaged(cause.to_string());
        contain_panics(|| {
            let image = Image::open(file.into().to_vec().into()).map_err(damaged)?;
            let pixels = u64::from(image.width()) * u64::from(image.height());
            limits.start().check(jopan_model::Limit::ImagePixels, pixels).map_err(Error::exceeded)?;
            let RgbaPixels { width, height, data } = image.pixels().map_err(damaged)?;
            Self::from_rgba(width, height, data).ok_or_else(|| Error::Damaged("the image is empty".into()))
        })
    }

    /// Writes an image file.
    pub fn encode(&self, format: ImageFormat) -> Result<Vec<u8>> {
        contain_panics(|| jopan_raster::encode(&self.0, format.encoding()).map_err(Error::rendering))
    }

    /// In pixels.
    pub fn width(&self) -> u32 {
        self.0.width
    }

    /// In pixels.
    pub fn height(&self) -> u32 {
        self.0.height
    }

    /// Rows from the top, four bytes to a pixel. Alpha is always 255.
    pub fn rgba(&self) -> &[u8] {
        &self.0.data
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Bitmap({} x {})", self.width(), self.height())
    }
}
