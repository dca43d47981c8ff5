//! Uncompressed BMP files, which documents hold in bulk. Their rows are read in place.

use super::palette::Palette;
use super::resample::{Order, Scaler};
use super::{Channels, ImageError};

const FILE_HEADER: usize = 14;

pub(super) struct PlainBitmap<'a> {
    width: u32,
    height: u32,
    is_top_down: bool,
    /// Of a pixel.
    bits: usize,
    /// Blue, green, red and a spare byte. There are none if the pixels have their own colours.
    colors: &'a [[u8; 4]],
    stride: usize,
    pixels: &'a [u8],
}

impl<'a> PlainBitmap<'a> {
    /// `None` if the file is of any other kind, or is not whole.
    pub(super) fn read(file: &'a [u8]) -> Option<Self> {
        let field = |at: usize| Some(u32::from_le_bytes(*file.get(at..)?.first_chunk()?));
        let (start, header_length, compression) = (field(10)?, field(14)?, field(30)?);
        let (width, height, bits) = (field(18)?, field(22)?.cast_signed(), field(26)? as usize >> 16);
        if header_length < 40 || compression != 0 {
            return None;
        }
        let color_count = match (bits, field(46)?) {
            (24 | 32, _) => 0,
            (1 | 2 | 4 | 8, 0) => 1 << bits,
            (1 | 2 | 4 | 8, stated) => stated as usize,
            _ => return None,
        };
        let colors = file[FILE_HEADER..].get(header_length as usize..)?.as_chunks().0.get(..color_count)?;
        let stride = (width as usize).checked_mul(bits)?.div_ceil(32) * 4;
        let (is_top_down, height) = (height < 0, height.unsigned_abs());
        let pixels = file.get(start as usize..)?.get(..stride.checked_mul(height as usize)?)?;
        Some(Self { width, height, is_top_down, bits, colors, stride, pixels })
    }

    pub(super) fn decode(&self, scaler: &mut Scaler) -> Result<(), ImageError> {
        if !self.colors.is_empty() {
            return self.decode_indices(scaler);
        }
        scaler.begin(self.width, self.height, Channels::Rgb)?;
        let order = if self.bits == 24 { scaler.offer_blue_first() } else { Order::RedFirst };
        let mut row = vec![[0; 3]; self.width as usize];
        for source in self.rows() {
            if order == Order::BlueFirst {
                scaler.push_row(&source[..3 * row.len()]);
                continue;
            }
            match self.bits {
                24 => reverse_channels::<3>(source, &mut row),
                _ => reverse_channels::<4>(source, &mut row),
            }
            scaler.push_row(row.as_flattened());
        }
        Ok(())
    }

    fn decode_indices(&self, scaler: &mut Scaler) -> Result<(), ImageError> {
        let palette = Palette::new(self.bits, |index| {
            let [blue, green, red, _] = self.colors.get(index).copied().unwrap_or_default();
            [red, green, blue, u8::MAX]
        });
        scaler.begin(self.width, self.height, palette.channels)?;
        let mut row = Vec::new();
        for indices in self.rows() {
            palette.look_up(indices, &mut row);
            scaler.push_row(&row[..self.width as usize * palette.channels.count()]);
        }
        Ok(())
    }

    /// From the top down.
    fn rows(&self) -> impl Iterator<Item = &'a [u8]> {
        let (mut stored, is_top_down) = (self.pixels.chunks_exact(self.stride), self.is_top_down);
        std::iter::from_fn(move || if is_top_down { stored.next() } else { stored.next_back() })
    }
}

fn reverse_channels<const N: usize>(source: &[u8], row: &mut [[u8; 3]]) {
    for (pixel, stored) in row.iter_mut().zip(source.as_chunks::<N>().0) {
        *pixel = [stored[2], stored[1], stored[0]];
    }
}
