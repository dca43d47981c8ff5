//! Decoded pixels, and their encoding as PNG and JPEG.

use std::io::{self, Write};

use jopan_model::Limits;

use crate::RenderError;

/// Rows from the top, four bytes to a pixel. Alpha is not premultiplied.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RgbaPixels {
    pub width: u32,
    pub height: u32,
    pub data: Vec<u8>,
}

/// Rows from the top, a byte to each channel of a pixel. Alpha is not premultiplied.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pixels {
    pub width: u32,
    pub height: u32,
    pub channels: Channels,
    pub data: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channels {
    Gray,
    Rgb,
    Rgba,
}

impl Channels {
    pub fn count(self) -> usize {
        match self {
            Self::Gray => 1,
            Self::Rgb => 3,
            Self::Rgba => 4,
        }
    }

    // These tests look at whole blocks without an early exit, which is what gets them vectorised.

    pub(super) fn is_opaque(self, data: &[u8]) -> bool {
        let common_bits =
            |block: &[[u8; 4]]| block.iter().fold(u32::MAX, |all, &pixel| all & u32::from_le_bytes(pixel));
        self != Self::Rgba || data.as_chunks().0.chunks(1024).all(|block| common_bits(block) >> 24 == 255)
    }

    /// Whether the first channel tells all.
    pub(super) fn is_gray(self, data: &[u8]) -> bool {
        match self {
            Self::Gray => true,
            Self::Rgb => is_colorless(data),
            Self::Rgba => {
                // Red against green and green against blue, and what the alpha lacks.
                let faults = |pixel: u32| (pixel ^ pixel >> 8) & 0xFFFF | !pixel & 0xFF00_0000;
                let in_block = |block: &[[u8; 4]]| {
                    block.iter().fold(0, |all, &pixel| all | faults(u32::from_le_bytes(pixel)))
                };
                data.as_chunks().0.chunks(256).all(|block| in_block(block) == 0)
            }
        }
    }
}

/// Of pixels with three channels.
fn is_colorless(data: &[u8]) -> bool {
    const BLOCK: usize = 3 * 4 * 32;
    // Red is compared with the byte after it, and so is green.
    let compared = &const {
        let (mut mask, mut at) = ([0; BLOCK], 0);
        while at < BLOCK {
            (mask[at], mask[at + 1]) = (255, 255);
            at += 3;
        }
        mask
    };
    data.chunks(BLOCK).all(|block| {
        let pairs = block.iter().zip(&block[1..]).zip(compared);
        pairs.fold(0, |differences, ((level, next), mask)| differences | (level ^ next) & mask) == 0
    })
}

impl Pixels {
    pub fn into_rgba(self) -> RgbaPixels {
        let data = match self.channels {
            Channels::Gray => self.map(|&[gray]| [gray, gray, gray, 255]),
            Channels::Rgb => self.map(|&[red, green, blue]| [red, green, blue, 255]),
            Channels::Rgba => self.data,
        };
        RgbaPixels { width: self.width, height: self.height, data }
    }

    /// The same picture without the channels that tell nothing.
    pub fn reduced(mut self) -> Self {
        if self.channels != Channels::Gray && self.channels.is_gray(&self.data) {
            let mut gray = Self { channels: Channels::Gray, data: Vec::new(), ..self };
            gray.push_row(&self.data, self.channels);
            return gray;
        }
        if self.channels == Channels::Rgba && self.channels.is_opaque(&self.data) {
            self.drop_alpha();
        }
        self
    }

    /// The bytes of a row.
    pub(super) fn stride(&self) -> usize {
        self.width as usize * self.channels.count()
    }

    /// Adds a row with the picture's own channels, or the first channel of any row to a grey picture.
    pub(super) fn push_row(&mut self, row: &[u8], channels: Channels) {
        match (self.channels, channels) {
            (Channels::Gray, Channels::Rgb) => {
                self.data.extend(row.as_chunks().0.iter().map(|[gray, _, _]| gray))
            }
            (Channels::Gray, Channels::Rgba) => {
                self.data.extend(row.as_chunks().0.iter().map(|&pixel| u32::from_le_bytes(pixel) as u8));
            }
            _ => self.data.extend_from_slice(row),
        }
    }

    /// Gives a grey picture more channels, and keeps any room that it has reserved.
    pub(super) fn widen(&mut self, channels: Channels) {
        let grays = self.data.clone();
        self.data.resize(grays.len() * channels.count(), 255);
        for (pixel, gray) in self.data.chunks_exact_mut(channels.count()).zip(grays) {
            pixel.iter_mut().zip([gray, gray, gray, 255]).for_each(|(level, value)| *level = value);
        }
        self.channels = channels;
    }

    /// Whether most pixels repeat their neighbour, as in a page or a drawing and not in a photograph.
    pub fn is_flat(&self) -> bool {
        const SAMPLE_STEP: usize = 61;
        let count = self.channels.count();
        let samples = self.data.chunks_exact(2 * count).step_by(SAMPLE_STEP);
        samples.len() < 2 * samples.filter(|pair| pair[..count] == pair[count..]).count()
    }

    fn drop_alpha(&mut self) {
        let pixels = self.data.len() / 4;
        // Moving four bytes is quicker than moving three. The fourth is overwritten by the next pixel.
        (0..pixels).for_each(|pixel| self.data.copy_within(4 * pixel..4 * pixel + 4, 3 * pixel));
        self.data.truncate(3 * pixels);
        self.channels = Channels::Rgb;
    }

    /// Removes the alpha channel, and returns it as a grey picture.
    pub fn take_alpha(&mut self) -> Option<Self> {
        if self.channels != Channels::Rgba {
            return None;
        }
        let alpha = self.map(|&pixel| [(u32::from_le_bytes(pixel) >> 24) as u8]);
        self.drop_alpha();
        Some(Self { channels: Channels::Gray, data: alpha, ..*self })
    }

    fn map<const FROM: usize, const TO: usize>(&self, convert: impl Fn(&[u8; FROM]) -> [u8; TO]) -> Vec<u8> {
        self.data.as_chunks().0.iter().map(convert).collect::<Vec<_>>().into_flattened()
    }

    /// Writes a PNG file, which states its resolution if one is given.
    pub fn to_png(&self, dpi: Option<f64>) -> Result<Vec<u8>, RenderError> {
        self.to_png_within(dpi, &Limits::default())
    }

    /// The same, which ends when the time is over.
    pub fn to_png_within(&self, dpi: Option<f64>, limits: &Limits) -> Result<Vec<u8>, RenderError> {
        const CHUNK_BYTES: usize = 64 << 10;
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width, self.height);
        encoder.set_color(match self.channels {
            Channels::Gray => png::ColorType::Grayscale,
            Channels::Rgb => png::ColorType::Rgb,
            Channels::Rgba => png::ColorType::Rgba,
        });
        encoder.set_deflate_compression(png::DeflateCompression::Level(2));
        encoder.set_filter(if self.is_flat() { png::Filter::NoFilter } else { png::Filter::Up });
        encoder.set_pixel_dims(dpi.map(png_density));
        let written = encoder.write_header().and_then(|mut writer| {
            let mut stream = writer.stream_writer_with_size(CHUNK_BYTES)?;
            let mut rows = Timed::new(&mut stream, limits);
            self.data.chunks(self.stride().max(1)).try_for_each(|row| rows.write_all(row))?;
            stream.finish()?;
            writer.finish()
        });
        limits.check_time()?;
        written.map_err(|error| RenderError::Encoding(format!("cannot write PNG: {error}")))?;
        Ok(file)
    }

    /// Writes a JPEG file of a quality from 1 to 100. Alpha is ignored.
    pub fn to_jpeg(&self, quality: u8) -> Result<Vec<u8>, RenderError> {
        self.to_jpeg_within(quality, &Limits::default())
    }

    /// The same, which ends when the time is over.
    pub fn to_jpeg_within(&self, quality: u8, limits: &Limits) -> Result<Vec<u8>, RenderError> {
        let (Ok(width), Ok(height)) = (self.width.try_into(), self.height.try_into()) else {
            return Err(RenderError::Encoding("a side of a JPEG image has at most 65535 pixels".into()));
        };
        let color = match self.channels {
            Channels::Gray => jpeg_encoder::ColorType::Luma,
            Channels::Rgb => jpeg_encoder::ColorType::Rgb,
            Channels::Rgba => jpeg_encoder::ColorType::Rgba,
        };
        let mut file = Vec::new();
        let written = jpeg_encoder::Encoder::new(Timed::new(&mut file, limits), quality.clamp(1, 100))
            .encode(&self.data, width, height, color);
        limits.check_time()?;
        written.map_err(|error| RenderError::Encoding(format!("cannot write JPEG: {error}")))?;
        Ok(file)
    }
}

/// Pixels to the inch, as a PNG file states them.
pub fn png_density(dpi: f64) -> png::PixelDimensions {
    let per_meter = (dpi / 0.0254).round() as u32;
    png::PixelDimensions { xppu: per_meter, yppu: per_meter, unit: png::Unit::Meter }
}

/// Fails to write once the time is over, which is the only way to stop an encoder.
struct Timed<'a, W> {
    inner: W,
    limits: &'a Limits,
    unchecked_bytes: usize,
}

impl<'a, W> Timed<'a, W> {
    fn new(inner: W, limits: &'a Limits) -> Self {
        Self { inner, limits, unchecked_bytes: 0 }
    }
}

impl<W: Write> Write for Timed<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const BYTES_PER_CHECK: usize = 4 << 10;
        self.unchecked_bytes += bytes.len();
        if self.unchecked_bytes >= BYTES_PER_CHECK {
            self.unchecked_bytes = 0;
            self.limits.check_time().map_err(io::Error::other)?;
        }
        self.inner.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
