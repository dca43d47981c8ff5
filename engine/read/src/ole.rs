//! Takes from the container of an OLE object what can be shown without the program that made it.

use std::ops::Deref;

use jopan_model::{Blob, Embedded, OleObject};

use crate::bytes::Bytes;
use crate::compound::Compound;
use crate::detect::COMPOUND_SIGNATURE;

const CHART_STREAM: &str = "OOXMLChartContents";
const NATIVE_STREAM: &str = "\u{1}Ole10Native";
/// A number of three digits follows.
const PRESENTATION_STREAMS: &str = "\u{2}OlePres";
const MOST_PRESENTATIONS: usize = 8;
/// The EMF that Microsoft Office keeps for printing.
const PRINT_STREAM: &str = "\u{3}EPRINT";

/// Tells an OLE object, which may be stored after its length, from any other file.
pub(crate) fn embedded(bytes: Vec<u8>) -> Embedded {
    let mut starts = [0, 4].into_iter().filter_map(|start| bytes.get(start..));
    let Some(container) = starts.find(|rest| rest.starts_with(COMPOUND_SIGNATURE)) else {
        return Embedded::File(bytes.into());
    };
    Embedded::Ole(Compound::open(container).map(|file| object(&file, "")).unwrap_or_default())
}

/// The object whose streams lie in this storage.
pub(crate) fn object(file: &Compound<impl Deref<Target = [u8]>>, storage: &str) -> OleObject {
    let stream = |name: &str| Some(file.read(file.stream(storage, name)?)).filter(|bytes| !bytes.is_empty());
    let numbered =
        (0..MOST_PRESENTATIONS).filter_map(|number| stream(&format!("{PRESENTATION_STREAMS}{number:03}")));
    let presentations = numbered.filter_map(|stream| presentation(&stream));
    // The object's own data may be a picture too. In the native stream it follows its length.
    let native = stream(NATIVE_STREAM).and_then(|bytes| Some(bytes.get(4..)?.to_vec()));
    let contents = stream("Contents").map(|bytes| Blob::new(bytes.into()));
    OleObject {
        chart: stream(CHART_STREAM).map(|xml| Blob::new(xml.into())),
        pictures: presentations
            .chain(stream(PRINT_STREAM).map(Vec::from))
            .chain(native)
            .map(Blob::new)
            .collect(),
        contents,
    }
}

/// The picture in a presentation stream, as a file of its format.
fn presentation(stream: &[u8]) -> Option<Vec<u8>> {
    /// The clipboard format of a bitmap without its file header.
    const DEVICE_INDEPENDENT_BITMAP: u32 = 8;
    let stream = Bytes::new(stream);
    // The format is a marker and a number, or the length of a name and that name.
    let device = match stream.at(0).u32() {
        0xFFFF_FFFE.. => stream.at(8),
        length => stream.at(4).at(length as usize),
    };
    // The description of the target device counts its own length. Seven numbers follow, the last a length.
    let after_device = device.at(device.at(0).u32() as usize);
    let data = after_device.at(28).take(after_device.at(24).u32() as usize);
    if stream.at(4).u32() == DEVICE_INDEPENDENT_BITMAP { bitmap_file(data) } else { Some(data.to_vec()) }
}

/// Puts a BMP file header before a bitmap.
fn bitmap_file(bitmap: &[u8]) -> Option<Vec<u8>> {
    const FILE_HEADER: u32 = 14;
    const BIT_FIELDS: u32 = 3;
    let fields = Bytes::new(bitmap);
    let (header, depth) = (fields.at(0).u32(), fields.at(14).u16());
    let colors = match fields.at(32).u32() {
        0 if depth <= 8 => 1 << depth,
        colors => colors,
    };
    let masks = if header == 40 && fields.at(16).u32() == BIT_FIELDS { 12 } else { 0 };
    let pixels_at = colors.checked_mul(4)?.checked_add(header)?.checked_add(FILE_HEADER + masks)?;
    let length = u32::try_from(bitmap.len()).ok()?.checked_add(FILE_HEADER)?;
    Some([b"BM".as_slice(), &length.to_le_bytes(), &[0; 4], &pixels_at.to_le_bytes(), bitmap].concat())
}

#[cfg(test)]
mod tests {
    use std::io::{Cursor, Write};

    use super::*;

    fn container(name: &str, stream: &[u8]) -> Vec<u8> {
        let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
        file.create_stream(name).unwrap().write_all(stream).unwrap();
        file.into_inner().into_inner()
    }

    fn opened(bytes: Vec<u8>) -> OleObject {
        let Embedded::Ole(object) = embedded(bytes) else { panic!("not taken for an OLE object") };
        object
    }

    #[test]
    fn a_presented_bitmap_gets_its_file_header() {
        let bitmap = [40u32, 1, 1, 1 | 24 << 16, 0, 4, 0, 0, 0, 0, 0];
        let header = [u32::MAX, 8, 4, 1, u32::MAX, 0, 0, 100, 100, 44];
        let stream: Vec<u8> = header.into_iter().chain(bitmap).flat_map(u32::to_le_bytes).collect();
        let object = opened(container("\u{2}OlePres000", &stream));
        assert_eq!(object.pictures[0][..18], *b"BM\x3A\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0");
    }

    #[test]
    fn a_container_is_found_after_its_length() {
        let stored = [&[0; 4], container(CHART_STREAM, b"<chart/>").as_slice()].concat();
        assert_eq!(*opened(stored).chart.unwrap(), b"<chart/>");
    }
}
