//! Charts, and the objects of other programs, which show the picture that their program left behind.

use std::io::{Cursor, Read};
use std::sync::Arc;

use cfb::CompoundFile;
use jopan_display::kurbo::Size;
use jopan_display::{ImageError, Item};
use jopan_model::{BinaryId, Blob, WarningKind};

use super::Painter;
use super::source::Source;

const CHART_STREAM: &str = "OOXMLChartContents";
const NATIVE_STREAM: &str = "\u{1}Ole10Native";
const PRESENTATION_STREAMS: [&str; 3] = ["\u{2}OlePres000", "\u{2}OlePres001", "\u{2}OlePres002"];

/// The clipboard format of a bitmap without its file header.
const DEVICE_INDEPENDENT_BITMAP: u32 = 8;

impl Painter<'_> {
    pub(super) fn chart(&mut self, binary: BinaryId, size: Size, out: &mut Vec<Item>) {
        if let Some(xml) = self.bytes(Some(binary), "a chart") {
            out.extend(self.draw_chart(&xml, size).unwrap_or_default());
        }
    }

    fn draw_chart(&mut self, xml: &[u8], size: Size) -> Option<Vec<Item>> {
        if self.exceeded.is_some() {
            return None;
        }
        match jopan_chart::draw(xml, size, self.fonts) {
            Ok((items, warnings)) => {
                self.warnings.extend(warnings);
                self.count_drawn(&items);
                Some(items)
            }
            Err(error) => {
                self.warn(WarningKind::Damaged, format!("a chart cannot be drawn: {error}"));
                None
            }
        }
    }

    pub(super) fn ole(&mut self, binary: Option<BinaryId>, size: Size, out: &mut Vec<Item>) {
        let (Some(bytes), Some(id)) = (self.bytes(binary, "an OLE object"), binary) else { return };
        let mut storage = Storage::open(&bytes);
        let xml = storage.as_mut().and_then(|storage| storage.stream(CHART_STREAM));
        if let Some(items) = xml.and_then(|xml| self.draw_chart(&xml, size)) {
            return out.extend(items);
        }
        let source = match &mut storage {
            Some(storage) => self.pictures.get(id, || storage.picture().ok_or(ImageError::UnknownFormat)),
            // Some writers store the picture in place of the object.
            None => self.pictures.get(id, || Source::open(Arc::clone(&bytes))),
        };
        let Ok(source) = source else {
            let message =
                "an OLE object, such as a chart in the old binary format, holds no picture of itself";
            return self.warn(WarningKind::Unsupported, message);
        };
        if self.is_within_limits(&source) {
            self.draw_source(&source, size.to_rect(), out);
        }
    }
}

struct Storage<'a> {
    file: CompoundFile<Cursor<&'a [u8]>>,
    /// No stream of a sound file is longer than the file.
    length: u64,
}

impl<'a> Storage<'a> {
    fn open(bytes: &'a [u8]) -> Option<Self> {
        Some(Self { file: CompoundFile::open(Cursor::new(bytes)).ok()?, length: bytes.len() as u64 })
    }

    fn stream(&mut self, name: &str) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        self.file.open_stream(name).ok()?.take(self.length).read_to_end(&mut bytes).ok()?;
        (!bytes.is_empty()).then_some(bytes)
    }

    /// The stored presentation, or else the object's own data if that is a picture.
    fn picture(&mut self) -> Option<Source> {
        PRESENTATION_STREAMS
            .iter()
            .find_map(|name| Source::open(presentation(&self.stream(name)?)?).ok())
            .or_else(|| Source::open(self.stream(NATIVE_STREAM)?.get(4..)?.to_vec().into()).ok())
            .or_else(|| Source::open(self.stream("Contents")?.into()).ok())
    }
}

fn u32_at(bytes: &[u8], offset: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?))
}

/// The picture in a presentation stream, as a file of its format.
fn presentation(stream: &[u8]) -> Option<Blob> {
    let format = u32_at(stream, 4)?;
    // The description of the target device counts its own length. Seven numbers follow, the last a length.
    let after_device = stream.get(8..)?.get(u32_at(stream, 8)? as usize..)?;
    let data = after_device.get(28..)?;
    let data = data.get(..u32_at(after_device, 24)? as usize).unwrap_or(data);
    Some(if format == DEVICE_INDEPENDENT_BITMAP { bitmap_file(data)?.into() } else { data.to_vec().into() })
}

/// Puts a BMP file header before a bitmap.
fn bitmap_file(bitmap: &[u8]) -> Option<Vec<u8>> {
    const FILE_HEADER: u32 = 14;
    const BIT_FIELDS: u32 = 3;
    let (header, depth) = (u32_at(bitmap, 0)?, u32_at(bitmap, 12)? >> 16);
    let colors = match u32_at(bitmap, 32)? {
        0 if depth <= 8 => 1 << depth,
        colors => colors,
    };
    let masks = if header == 40 && u32_at(bitmap, 16)? == BIT_FIELDS { 12 } else { 0 };
    let pixels_at = colors.checked_mul(4)?.checked_add(header)?.checked_add(FILE_HEADER + masks)?;
    let length = u32::try_from(bitmap.len()).ok()?.checked_add(FILE_HEADER)?;
    Some([b"BM".as_slice(), &length.to_le_bytes(), &[0; 4], &pixels_at.to_le_bytes(), bitmap].concat())
}
