//! Uncompressed true-colour BMP files, which documents hold in bulk. Their rows are read in place.

use super::resample::{Order, Scaler};
use super::{Channels, ImageError};

pub(super) struct PlainBitmap<'a> {
    width: u32,
    height: u32,
    is_top_down: bool,
    pixel_bytes: usize,
    stride: usize,
    rows: &'a [u8],
}

impl<'a> PlainBitmap<'a> {
    /// `None` if the file is of any other kind, or is not whole.
    pub(super) fn read(file: &'a [u8]) -> Option<Self> {
        let field = |at: usize| Some(u32::from_le_bytes(*file.get(at..)?.first_chunk()?));
        let (start, header_length, compression) = (field(10)?, field(14)?, field(30)?);
        let (width, height, bits) = (field(18)?, field(22)?.cast_signed(), field(26)? >> 16);
        if header_length < 40 || compression != 0 || !matches!(bits, 24 | 32) {
            return None;
        }
        let pixel_bytes = bits as usize / 8;
        let stride = (width as usize).checked_mul(pixel_bytes)?.checked_next_multiple_of(4)?;
        let rows = file.get(start as usize..)?.get(..stride.checked_mul(height.unsigned_abs() as usize)?)?;
        Some(Self {
            width,
            height: height.unsigned_abs(),
            is_top_down: height < 0,
            pixel_bytes,
            stride,
            rows,
        })
    }

    pub(super) fn decode(&self, scaler: &mut Scaler) -> Result<(), ImageError> {
        scaler.begin(self.width, self.height, Channels::Rgb)?;
        let order = if self.pixel_bytes == 3 { scaler.offer_blue_first() } else { Order::RedFirst };
        let mut row = vec![[0; 3]; self.width as usize];
        let mut stored = self.rows.chunks_exact(self.stride);
        while let Some(source) = if self.is_top_down { stored.next() } else { stored.next_back() } {
            if order == Order::BlueFirst {
                scaler.push_row(&source[..3 * row.len()]);
                continue;
            }
            match self.pixel_bytes {
                3 => reverse_channels::<3>(source, &mut row),
                _ => reverse_channels::<4>(source, &mut row),
            }
            scaler.push_row(row.as_flattened());
        }
        Ok(())
    }
}

fn reverse_channels<const N: usize>(source: &[u8], row: &mut [[u8; 3]]) {
    for (pixel, stored) in row.iter_mut().zip(source.as_chunks::<N>().0) {
        *pixel = [stored[2], stored[1], stored[0]];
    }
}
