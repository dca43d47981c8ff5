//! Walks the records of a stream. Their levels imply a tree, which is never built.

use crate::bytes::Bytes;

pub(super) mod tag {
    pub const DOCUMENT_PROPERTIES: u16 = 16;
    pub const ID_MAPPINGS: u16 = 17;
    pub const BIN_DATA: u16 = 18;
    pub const FACE_NAME: u16 = 19;
    pub const BORDER_FILL: u16 = 20;
    pub const CHAR_SHAPE: u16 = 21;
    pub const TAB_DEF: u16 = 22;
    pub const NUMBERING: u16 = 23;
    pub const BULLET: u16 = 24;
    pub const PARA_SHAPE: u16 = 25;
    pub const STYLE: u16 = 26;
    pub const DOC_DATA: u16 = 27;
    pub const DISTRIBUTION_DATA: u16 = 28;
    pub const COMPATIBLE_DOCUMENT: u16 = 30;
    pub const LAYOUT_COMPATIBILITY: u16 = 31;
    pub const PARA_HEADER: u16 = 66;
    pub const PARA_TEXT: u16 = 67;
    pub const PARA_CHAR_SHAPE: u16 = 68;
    pub const PARA_LINE_SEG: u16 = 69;
    pub const PARA_RANGE_TAG: u16 = 70;
    pub const CTRL_HEADER: u16 = 71;
    pub const LIST_HEADER: u16 = 72;
    pub const PAGE_DEF: u16 = 73;
    pub const FOOTNOTE_SHAPE: u16 = 74;
    pub const PAGE_BORDER_FILL: u16 = 75;
    pub const SHAPE_COMPONENT: u16 = 76;
    pub const TABLE: u16 = 77;
    pub const LINE: u16 = 78;
    pub const RECTANGLE: u16 = 79;
    pub const ELLIPSE: u16 = 80;
    pub const ARC: u16 = 81;
    pub const POLYGON: u16 = 82;
    pub const CURVE: u16 = 83;
    pub const OLE: u16 = 84;
    pub const PICTURE: u16 = 85;
    pub const CTRL_DATA: u16 = 87;
    pub const EQUATION: u16 = 88;
    pub const TEXT_ART: u16 = 90;
    pub const FORM: u16 = 91;
    pub const MEMO_LIST: u16 = 93;
    pub const FORBIDDEN_CHAR: u16 = 94;
    pub const VIDEO: u16 = 98;
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Record<'a> {
    pub tag: u16,
    pub level: u16,
    pub data: Bytes<'a>,
}

impl Record<'_> {
    pub fn children(&self) -> Children {
        Children { parent_level: self.level, last_level: u16::MAX }
    }
}

/// How far a walk over the children of one record has come.
pub(super) struct Children {
    parent_level: u16,
    last_level: u16,
}

pub(super) struct Records<'a> {
    upcoming: Option<Record<'a>>,
    rest: Bytes<'a>,
    /// The bytes of `upcoming` and `rest` together.
    unread: usize,
}

impl<'a> Records<'a> {
    pub fn new(stream: &'a [u8]) -> Self {
        let mut records = Self { upcoming: None, rest: Bytes::new(stream), unread: 0 };
        records.next();
        records
    }

    /// Whether the stream ended inside a record.
    pub fn is_cut_short(&self) -> bool {
        self.rest.overrun()
    }

    /// How many bytes of the stream follow the records that have been given.
    pub fn unread(&self) -> usize {
        self.unread
    }

    pub fn is_at_end(&self) -> bool {
        self.upcoming.is_none()
    }

    pub fn next_if(&mut self, wanted: impl FnOnce(&Record) -> bool) -> Option<Record<'a>> {
        self.upcoming.filter(wanted).and_then(|_| self.next())
    }

    /// The next child, after whatever is left unread below the one before it.
    pub fn next_child(&mut self, children: &mut Children) -> Option<Record<'a>> {
        while self.next_if(|record| record.level > children.last_level).is_some() {}
        let child = self.next_if(|record| record.level > children.parent_level)?;
        children.last_level = child.level;
        Some(child)
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Record<'a>;

    fn next(&mut self) -> Option<Record<'a>> {
        self.unread = self.rest.rest().len();
        let following = self.rest.has(4).then(|| {
            let header = self.rest.bits();
            let size = match header.get(20, 31) {
                0xFFF => self.rest.u32(),
                size => size,
            };
            let data = self.rest.part(size as usize);
            Record { tag: header.get(0, 9) as u16, level: header.get(10, 19) as u16, data }
        });
        std::mem::replace(&mut self.upcoming, following)
    }
}
