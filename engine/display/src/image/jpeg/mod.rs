//! JPEG files: their segments, which are read without decoding them.

mod entropy;
mod small;

use super::ImageError;

const HUFFMAN_TABLES: u8 = 0xC4;
const ADOBE: u8 = 0xEE;
const START_OF_SCAN: u8 = 0xDA;
const END_OF_IMAGE: u8 = 0xD9;

/// A grey or RGB JPEG file that every viewer shows alike: it has no orientation and no colour profile.
#[derive(Clone, Debug)]
pub struct Jpeg {
    pub width: u32,
    pub height: u32,
    pub gray: bool,
    pub file: Vec<u8>,
}

#[derive(Default)]
pub(super) struct Header<'a> {
    pub width: u16,
    pub height: u16,
    pub components: u8,
    /// Eight bits, Huffman-coded, sequential or progressive.
    common: bool,
    progressive: bool,
    /// The segments before the first scan that decoding needs.
    segments: Vec<&'a [u8]>,
    scans: &'a [u8],
}

impl<'a> Header<'a> {
    pub(super) fn read(file: &'a [u8]) -> Result<Self, ImageError> {
        let mut header = Self::default();
        let mut rest = file;
        loop {
            match *rest {
                [0xFF, START_OF_SCAN, ..] => return Ok(Self { scans: rest, ..header }),
                [0xFF, marker @ (0xC0..=0xCF | 0xDB..=0xFE), high, low, ..] => {
                    let length = usize::from(u16::from_be_bytes([high, low])) + 2;
                    let Some((segment, after)) = rest.split_at_checked(length) else { break };
                    header.note(marker, segment);
                    rest = after;
                }
                [_, ref after @ ..] => rest = after,
                [] => break,
            }
        }
        Err(ImageError::damaged("the JPEG data ends before its pixels"))
    }

    fn note(&mut self, marker: u8, segment: &'a [u8]) {
        let is_frame = matches!(marker, 0xC0..=0xCF) && !matches!(marker, HUFFMAN_TABLES | 0xC8 | 0xCC);
        if is_frame && let [_, _, _, _, bits, height_1, height_0, width_1, width_0, components, ..] = *segment
        {
            self.width = u16::from_be_bytes([width_1, width_0]);
            self.height = u16::from_be_bytes([height_1, height_0]);
            self.components = components;
            self.common = marker <= 0xC2 && bits == 8;
            self.progressive = marker & 3 == 2;
        }
        if marker <= 0xE0 || marker == ADOBE {
            self.segments.push(segment);
        }
    }

    /// What a decoder holds beside the pixels: at most two bytes for each sample of a progressive file.
    pub(super) fn coefficient_bytes(&self) -> u64 {
        let samples = u64::from(self.width) * u64::from(self.height) * u64::from(self.components);
        if self.progressive { 2 * samples } else { 0 }
    }

    /// Where the scans end, unless the file is cut short.
    pub(super) fn end(&self) -> Option<usize> {
        self.scans.windows(2).rposition(|pair| pair == [0xFF, END_OF_IMAGE])
    }

    /// The file without its metadata, if it is whole and of a kind that every viewer reads.
    pub(super) fn portable(&self) -> Option<Jpeg> {
        if !self.common || !matches!(self.components, 1 | 3) {
            return None;
        }
        let end = self.end()?;
        let mut file = vec![0xFF, 0xD8];
        self.segments.iter().for_each(|segment| file.extend_from_slice(segment));
        file.extend_from_slice(&self.scans[..end + 2]);
        Some(Jpeg { width: self.width.into(), height: self.height.into(), gray: self.components == 1, file })
    }
}
