//! The document summary, an OLE property set.

use jopan_model::Metadata;

use crate::bytes::Bytes;

const LEGACY_STRING: u32 = 0x1E;
const UTF16_STRING: u32 = 0x1F;

pub(super) fn metadata(stream: &[u8]) -> Metadata {
    let stream = Bytes::new(stream);
    let set = stream.at(stream.at(44).u32() as usize);
    let text = |id: u32| {
        let mut index = set.at(8).items(set.at(4).u32(), 8);
        let offset = index.find(|entry| entry.at(0).u32() == id)?.at(4).u32();
        string(set.at(offset as usize))
    };
    Metadata { title: text(2), subject: text(3), author: text(4), keywords: text(5) }
}

fn string(mut value: Bytes) -> Option<String> {
    let (kind, length) = (value.u32(), value.u32().min(u16::MAX.into()));
    let text = match kind {
        UTF16_STRING => value.utf16(length),
        LEGACY_STRING => encoding_rs::EUC_KR.decode(value.take(length as usize)).0.into_owned(),
        _ => return None,
    };
    text.split('\0').next().map(str::trim).filter(|text| !text.is_empty()).map(str::to_owned)
}
