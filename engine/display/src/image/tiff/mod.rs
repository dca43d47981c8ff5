//! TIFF files. The general decoder reads the common kinds, and the modules below what scanners and fax machines
//! write besides.

mod fax;
mod jpeg;
mod samples;

use std::borrow::Cow;
use std::io::Cursor;

use image::ImageFormat;
use tiff::decoder::Decoder;
use tiff::tags::Tag;

use super::decode::decode_whole;
use super::resample::{Scaler, unpremultiply};
use super::{Adjustments, Channels, ImageError, Pixels};

const BLACK_IS_ZERO: u32 = 1;
const PALETTE: u32 = 3;
const PREMULTIPLIED_ALPHA: u32 = 1;
const LOWEST_BIT_FIRST: u32 = 2;

/// The first image of a file.
pub(super) struct Tiff<'a> {
    file: &'a [u8],
    tags: Decoder<Cursor<&'a [u8]>>,
}

impl<'a> Tiff<'a> {
    pub(super) fn open(file: &'a [u8]) -> Result<Self, ImageError> {
        Ok(Self { file, tags: Decoder::new(Cursor::new(file)).map_err(ImageError::damaged)? })
    }

    pub(super) fn dimensions(&mut self) -> Result<(u32, u32), ImageError> {
        self.tags.dimensions().map_err(ImageError::damaged)
    }

    fn number(&mut self, tag: Tag) -> Option<u32> {
        self.tags.get_tag_u32(tag).ok()
    }

    /// Where each strip or tile starts, and how long it is.
    fn spans(&mut self) -> Vec<(usize, usize)> {
        let mut list = |strips, tiles| {
            let numbers = self.tags.get_tag_u32_vec(strips).or_else(|_| self.tags.get_tag_u32_vec(tiles));
            numbers.unwrap_or_default().into_iter().map(|number| number as usize)
        };
        list(Tag::StripOffsets, Tag::TileOffsets)
            .zip(list(Tag::StripByteCounts, Tag::TileByteCounts))
            .collect()
    }

    /// As much of each strip or tile as the file has.
    fn pieces(&mut self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let file = self.file;
        self.spans().into_iter().map(move |(start, length)| {
            let rest = file.get(start..).unwrap_or_default();
            rest.get(..length).unwrap_or(rest)
        })
    }

    /// How long the file would be if it held all its pixels.
    pub(super) fn whole_length(&mut self) -> usize {
        self.spans().into_iter().map(|(start, length)| start.saturating_add(length)).max().unwrap_or(0)
    }

    fn has_reversed_bits(&mut self) -> bool {
        self.number(Tag::FillOrder) == Some(LOWEST_BIT_FIRST)
    }

    pub(super) fn decode(mut self, scaler: &mut Scaler) -> Result<(), ImageError> {
        let extra = self.tags.get_tag_u32_vec(Tag::ExtraSamples).unwrap_or_default();
        if extra.first() != Some(&PREMULTIPLIED_ALPHA) {
            return self.decode_as_stored(scaler);
        }
        let mut whole = Scaler::new(self.dimensions()?, Adjustments::default());
        self.decode_as_stored(&mut whole)?;
        let Pixels { width, height, channels, mut data } = whole.finish()?;
        if channels == Channels::Rgba {
            unpremultiply(&mut data);
        }
        scaler.take(width, height, channels, data)
    }

    fn decode_as_stored(mut self, scaler: &mut Scaler) -> Result<(), ImageError> {
        let compression = self.number(Tag::Compression).unwrap_or(1);
        if let Some(coding) = fax::Coding::of(compression) {
            return fax::decode(&mut self, coding, scaler);
        }
        if jpeg::COMPRESSIONS.contains(&compression) {
            return jpeg::decode(&mut self, scaler);
        }
        let file = self.mended();
        match (self.number(Tag::PhotometricInterpretation), self.number(Tag::SamplesPerPixel)) {
            (Some(PALETTE), _) => samples::decode_palette(&file, scaler),
            (_, Some(2)) => samples::decode_gray_and_alpha(&file, scaler),
            _ => decode_whole(&file, ImageFormat::Tiff, scaler),
        }
    }

    /// The file with its bits in the usual order, and filled up if it is a little short.
    fn mended(&mut self) -> Cow<'a, [u8]> {
        let mut file = super::short::filled_up(self.file, self.whole_length());
        if self.has_reversed_bits() {
            // Sound pieces do not overlap, so together they are no longer than the file.
            let mut allowance = file.len();
            for (start, length) in self.spans() {
                let piece = file.to_mut().iter_mut().skip(start).take(length.min(allowance));
                piece.for_each(|byte| *byte = byte.reverse_bits());
                allowance = allowance.saturating_sub(length);
            }
        }
        file
    }
}
