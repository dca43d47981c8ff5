//! TIFF files whose strips or tiles are JPEG files.

use image::ImageFormat;
use tiff::tags::Tag;

use super::Tiff;
use crate::image::decode::{decode_whole, hold};
use crate::image::jpeg::Header;
use crate::image::resample::Scaler;
use crate::image::{Channels, Image, ImageError};

/// The scheme of TIFF 6.0, and the one that replaced it.
pub(super) const COMPRESSIONS: [u32; 2] = [6, 7];
/// Where the older scheme has a whole JPEG file.
const INTERCHANGE_FORMAT: Tag = Tag::Unknown(513);
const RGB: u32 = 2;
const CMYK: u32 = 5;
/// Says that the components are red, green and blue as they are. Without it they are taken for YCbCr.
const UNTRANSFORMED: &[u8] = b"\xFF\xEE\0\x0EAdobe\0\x64\0\0\0\0\0";
/// A piece may be filled up to whole blocks of this many pixels.
const LARGEST_BLOCK: u32 = 32;

pub(super) fn decode(tiff: &mut Tiff, scaler: &mut Scaler) -> Result<(), ImageError> {
    if let Some(whole) = tiff.number(INTERCHANGE_FORMAT).and_then(|start| tiff.file.get(start as usize..)) {
        return decode_whole(whole, ImageFormat::Jpeg, scaler);
    }
    let (width, height) = tiff.dimensions()?;
    scaler.begin(width, height, Channels::Rgba)?;
    let piece_width = tiff.number(Tag::TileWidth).unwrap_or(width).max(1);
    let piece_height = tiff.number(Tag::TileLength).or_else(|| tiff.number(Tag::RowsPerStrip));
    let piece_height = piece_height.unwrap_or(height).clamp(1, height.saturating_add(1024));
    let head = shared_head(tiff);
    let interpretation = tiff.number(Tag::PhotometricInterpretation);
    let mut pieces = tiff.pieces();
    for top in (0..height).step_by(piece_height as usize) {
        let (rows, stride) = (piece_height.min(height - top) as usize, 4 * width as usize);
        let mut band = vec![255; rows * stride];
        for left in (0..width).step_by(piece_width as usize) {
            let piece = pieces.next().and_then(|piece| piece.get(2..));
            let piece = piece.ok_or(ImageError::damaged("a part of it is missing"))?;
            let file = [&head, piece].concat();
            let image = Image::open(file.clone().into())?;
            let fits = |side: u32, room: u32| side <= room.saturating_add(LARGEST_BLOCK);
            if !fits(image.width(), piece_width.min(width.saturating_add(1024)))
                || !fits(image.height(), piece_height)
            {
                return Err(ImageError::damaged("a part of it is larger than its place"));
            }
            let pixels = if interpretation == Some(CMYK) { from_inks(&file)? } else { image.pixels()?.data };
            let source = pixels.chunks_exact(4 * image.width() as usize);
            for (row, source) in band.chunks_exact_mut(stride).zip(source) {
                row[4 * left as usize..].iter_mut().zip(source).for_each(|(level, &source)| *level = source);
            }
        }
        band.chunks_exact(stride).for_each(|row| scaler.push_row(row));
    }
    Ok(())
}

/// Four levels to a pixel. A JPEG file of its own stores what each ink leaves of white, but one in a TIFF stores the ink.
fn from_inks(file: &[u8]) -> Result<Vec<u8>, ImageError> {
    let header = Header::read(file)?;
    if header.components != 4 {
        return Err(ImageError::damaged("it has other than four inks"));
    }
    let _turn = hold(4 * u64::from(header.width) * u64::from(header.height) + header.coefficient_bytes())?;
    // This decoder turns each level round.
    let mut levels = jpeg_decoder::Decoder::new(file).decode().map_err(ImageError::damaged)?;
    for pixel in levels.as_chunks_mut::<4>().0 {
        *pixel = pixel.map(|level| ((u16::from(level) * u16::from(pixel[3]) + 127) / 255) as u8);
        pixel[3] = u8::MAX;
    }
    Ok(levels)
}

/// The start of a JPEG file, with the tables that all pieces share.
fn shared_head(tiff: &mut Tiff) -> Vec<u8> {
    let tables = tiff.tags.get_tag_u8_vec(Tag::JPEGTables).unwrap_or_default();
    // The tables are a JPEG file of their own, with two bytes at either end.
    let tables = tables.get(2..tables.len().saturating_sub(2)).unwrap_or_default();
    let is_rgb = tiff.number(Tag::PhotometricInterpretation) == Some(RGB);
    [[0xFF, 0xD8].as_slice(), if is_rgb { UNTRANSFORMED } else { &[] }, tables].concat()
}
