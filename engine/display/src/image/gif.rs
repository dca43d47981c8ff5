//! GIF files whose first frame is the whole picture, from the top down. They are decoded row by row.

use super::resample::Scaler;
use super::{Channels, ImageError};

pub(super) struct PlainGif<'a> {
    decoder: gif::Decoder<&'a [u8]>,
    palette: [[u8; 4]; 256],
    /// The index of the transparent colour, if there is one.
    pub transparent: Option<u8>,
}

impl<'a> PlainGif<'a> {
    /// `None` if the file is of any other kind.
    pub(super) fn read(file: &'a [u8]) -> Option<Self> {
        let mut decoder = gif::Decoder::new(file).ok()?;
        let whole = (0, 0, decoder.width(), decoder.height());
        let frame = decoder.next_frame_info().ok()??;
        if frame.interlaced || (frame.left, frame.top, frame.width, frame.height) != whole {
            return None;
        }
        let transparent = frame.transparent;
        let mut palette = [[0; 4]; 256];
        for (index, &[red, green, blue]) in (0..=255).zip(decoder.palette().ok()?.as_chunks().0) {
            palette[usize::from(index)] =
                [red, green, blue, if transparent == Some(index) { 0 } else { 255 }];
        }
        Some(Self { decoder, palette, transparent })
    }

    pub(super) fn decode(mut self, scaler: &mut Scaler) -> Result<(), ImageError> {
        let (width, height) = (self.decoder.width(), self.decoder.height());
        scaler.begin(width.into(), height.into(), Channels::Rgba)?;
        let (mut indices, mut row) = (vec![0; width.into()], vec![[0; 4]; width.into()]);
        for _ in 0..height {
            if !self.decoder.fill_buffer(&mut indices).map_err(ImageError::damaged)? {
                break;
            }
            row.iter_mut()
                .zip(&indices)
                .for_each(|(pixel, &index)| *pixel = self.palette[usize::from(index)]);
            scaler.push_row(row.as_flattened());
        }
        Ok(())
    }
}
