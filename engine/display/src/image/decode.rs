//! Telling the formats apart, and decoding them row by row.

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};

use image::{DynamicImage, GenericImageView, ImageDecoder, ImageFormat, ImageReader};

use super::bmp::PlainBitmap;
use super::gif::PlainGif;
use super::resample::Scaler;
use super::tiff::Tiff;
use super::{Channels, ImageError, Pixels, jpeg, png, short};

/// The most that one decoded image may take, whatever the caller's limits.
pub(super) const MAX_BYTES: u64 = 768 << 20;

/// Only one thread at a time holds more than this for a decoder.
const LARGE_BYTES: u64 = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Png,
    Jpeg,
    Pcx,
    Tiff,
    Other(ImageFormat),
}

impl Format {
    pub(super) fn of(bytes: &[u8]) -> Option<Self> {
        Some(match bytes {
            [0x89, b'P', b'N', b'G', ..] => Self::Png,
            [0xFF, 0xD8, 0xFF, ..] => Self::Jpeg,
            [b'G', b'I', b'F', b'8', ..] => Self::Other(ImageFormat::Gif),
            [b'B', b'M', ..] => Self::Other(ImageFormat::Bmp),
            [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => Self::Tiff,
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => {
                Self::Other(ImageFormat::WebP)
            }
            [0x0A, 0..=5, 0 | 1, 1 | 2 | 4 | 8, ..] => Self::Pcx,
            _ => return None,
        })
    }

    pub(super) fn dimensions(self, bytes: &[u8]) -> Result<(u32, u32), ImageError> {
        contain_panic(|| match self {
            Self::Png => png::dimensions(bytes),
            Self::Jpeg => jpeg::Header::read(bytes).map(|header| (header.width.into(), header.height.into())),
            Self::Pcx => {
                let reader = pcx::Reader::from_mem(bytes).map_err(ImageError::damaged)?;
                Ok((reader.width().into(), reader.height().into()))
            }
            Self::Tiff => Tiff::open(bytes)?.dimensions(),
            Self::Other(format) => reader(bytes, format).into_dimensions().map_err(explain),
        })
    }

    /// Whether the file ends before its pixels do.
    pub(super) fn is_cut_short(self, bytes: &[u8]) -> bool {
        match self {
            Self::Png => !short::png_is_whole(bytes),
            Self::Jpeg => jpeg::Header::read(bytes).is_ok_and(|header| header.end().is_none()),
            Self::Tiff => {
                contain_panic(|| Ok(Tiff::open(bytes)?.whole_length() > bytes.len())).unwrap_or(false)
            }
            Self::Other(ImageFormat::Gif) => !short::gif_is_whole(bytes),
            Self::Other(ImageFormat::Bmp) => {
                short::bmp_lengths(bytes).is_some_and(|(least, _)| least > bytes.len())
            }
            Self::Pcx | Self::Other(_) => false,
        }
    }

    pub(super) fn is_surely_opaque(self, bytes: &[u8]) -> bool {
        let by_header = || match self {
            Self::Jpeg | Self::Pcx => true,
            Self::Png => png::is_surely_opaque(bytes),
            Self::Other(ImageFormat::Bmp) => PlainBitmap::read(bytes).is_some(),
            Self::Other(ImageFormat::Gif) => {
                PlainGif::read(bytes).is_some_and(|gif| gif.transparent.is_none())
            }
            Self::Tiff | Self::Other(_) => false,
        };
        contain_panic(|| Ok(by_header())).unwrap_or(false)
    }

    pub(super) fn decode(self, bytes: &[u8], scaler: &mut Scaler) -> Result<(), ImageError> {
        let outcome = match short::bmp_lengths(bytes).filter(|_| self == Self::Other(ImageFormat::Bmp)) {
            Some((_, padded)) => self.decode_rows(&short::filled_up(bytes, padded), scaler),
            None => self.decode_rows(bytes, scaler),
        };
        if scaler.is_part_way() && self.is_cut_short(bytes) {
            scaler.fill_up();
            return Ok(());
        }
        outcome
    }

    fn decode_rows(self, bytes: &[u8], scaler: &mut Scaler) -> Result<(), ImageError> {
        contain_panic(|| match self {
            Self::Png => png::decode(bytes, scaler),
            Self::Jpeg => decode_jpeg(bytes, scaler),
            Self::Pcx => decode_pcx(bytes, scaler),
            Self::Tiff => Tiff::open(bytes)?.decode(scaler),
            Self::Other(ImageFormat::Bmp) if let Some(bitmap) = PlainBitmap::read(bytes) => {
                bitmap.decode(scaler)
            }
            Self::Other(ImageFormat::Gif) if let Some(gif) = PlainGif::read(bytes) => gif.decode(scaler),
            Self::Other(format) => decode_whole(bytes, format, scaler),
        })
    }
}

/// The decoders are not ours, and one bad picture must not cost the document.
fn contain_panic<T>(decode: impl FnOnce() -> Result<T, ImageError>) -> Result<T, ImageError> {
    catch_unwind(AssertUnwindSafe(decode)).unwrap_or_else(|_| Err(ImageError::damaged("its decoder failed")))
}

fn explain(error: image::ImageError) -> ImageError {
    match error {
        image::ImageError::Unsupported(_) | image::ImageError::Limits(_) => {
            ImageError::Unsupported(error.to_string())
        }
        _ => ImageError::damaged(error),
    }
}

fn reader(bytes: &[u8], format: ImageFormat) -> ImageReader<Cursor<&[u8]>> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(MAX_BYTES);
    reader.limits(limits);
    reader
}

pub(super) fn decode_whole(bytes: &[u8], format: ImageFormat, scaler: &mut Scaler) -> Result<(), ImageError> {
    let decoder = reader(bytes, format).into_decoder().map_err(explain)?;
    let header = (format == ImageFormat::Jpeg).then(|| jpeg::Header::read(bytes)).transpose()?;
    let _turn = hold(decoder.total_bytes() + header.map_or(0, |header| header.coefficient_bytes()))?;
    let image = DynamicImage::from_decoder(decoder).map_err(explain)?;
    let (width, height) = (image.width(), image.height());
    let (channels, data) = match image {
        DynamicImage::ImageLuma8(gray) => (Channels::Gray, gray.into_raw()),
        DynamicImage::ImageRgb8(rgb) => (Channels::Rgb, rgb.into_raw()),
        DynamicImage::ImageRgba8(rgba) => (Channels::Rgba, rgba.into_raw()),
        other => {
            scaler.begin(width, height, Channels::Rgba)?;
            for y in 0..height {
                let row: Vec<_> = (0..width).map(|x| other.get_pixel(x, y).0).collect();
                scaler.push_row(row.as_flattened());
            }
            return Ok(());
        }
    };
    scaler.take(width, height, channels, data)
}

/// Waits until a decoder may take this much memory, so that a small file with several huge pictures does not
/// cost it once for each thread.
pub(super) fn hold(bytes: u64) -> Result<Option<MutexGuard<'static, ()>>, ImageError> {
    static TURN: Mutex<()> = Mutex::new(());
    if bytes > MAX_BYTES {
        return Err(ImageError::Unsupported(format!("decoding it would take {} MiB", bytes >> 20)));
    }
    Ok((bytes > LARGE_BYTES).then(|| TURN.lock().unwrap_or_else(PoisonError::into_inner)))
}

fn decode_jpeg(bytes: &[u8], scaler: &mut Scaler) -> Result<(), ImageError> {
    let header = jpeg::Header::read(bytes)?;
    let small = header.reduction_for(scaler.target()).and_then(|reduction| {
        let _turn = hold(header.coefficient_bytes()).ok()?;
        header.decode_small(bytes, reduction)
    });
    match small {
        Some(Pixels { width, height, channels, data }) => scaler.take(width, height, channels, data),
        None => decode_whole(bytes, ImageFormat::Jpeg, scaler),
    }
}

fn decode_pcx(bytes: &[u8], scaler: &mut Scaler) -> Result<(), ImageError> {
    let mut reader = pcx::Reader::from_mem(bytes).map_err(ImageError::damaged)?;
    let (width, height) = reader.dimensions();
    let mut palette = [[0; 3]; 256];
    if reader.is_paletted() {
        let whole = pcx::Reader::from_mem(bytes).map_err(ImageError::damaged)?;
        whole.read_palette(palette.as_flattened_mut()).map_err(ImageError::damaged)?;
    }
    scaler.begin(width.into(), height.into(), Channels::Rgb)?;
    let mut indices = vec![0; width.into()];
    let mut row = vec![[0; 3]; width.into()];
    for _ in 0..height {
        if reader.is_paletted() {
            reader.next_row_paletted(&mut indices).map_err(ImageError::damaged)?;
            row.iter_mut().zip(&indices).for_each(|(pixel, &index)| *pixel = palette[usize::from(index)]);
        } else {
            reader.next_row_rgb(row.as_flattened_mut()).map_err(ImageError::damaged)?;
        }
        scaler.push_row(row.as_flattened());
    }
    Ok(())
}
