//! The part of the file that is never compressed: paper, note settings and summary.

use jopan_model::{
    BorderFill, Fill, FirstNumbers, Hu, Metadata, NoteSetup, NumberStyle, PageBorder, Pages, Paper,
    SectionSetup, SeparatorLength, Settings, Sides, Size,
};

use super::shapes::{self, Shapes};
use super::{Lengths, charset};
use crate::ReadError;
use crate::bytes::Bytes;
use crate::detect::HWP3_SIGNATURE;

pub(super) struct Header<'a> {
    info: Bytes<'a>,
    summary: Bytes<'a>,
    pub rest: &'a [u8],
}

impl<'a> Header<'a> {
    pub fn new(file: &'a [u8]) -> Result<Self, ReadError> {
        let mut data = Bytes::new(file).at(HWP3_SIGNATURE.len());
        let (info, summary) = (data.part(128), data.part(1008));
        data.skip(info.at(126).u16().into());
        if !data.has(1) {
            return Err(ReadError::damaged("the file ends before its text"));
        }
        Ok(Self { info, summary, rest: data.rest() })
    }

    pub fn has_password(&self) -> bool {
        self.info.at(96).u16() != 0
    }

    pub fn is_compressed(&self) -> bool {
        self.info.at(124).u8() != 0
    }

    /// A converter wrote the file, and its lines were never laid out.
    pub fn is_converted(&self) -> bool {
        self.info.at(28).bits16().has(0)
    }

    pub fn note_number_style(&self) -> NumberStyle {
        NumberStyle { suffix: (self.info.at(110).u8() == b')').then_some(')'), ..NumberStyle::default() }
    }

    pub fn metadata(&self) -> Metadata {
        let text = |index: usize| {
            let text = charset::wide_string(self.summary.at(index * 112).part(112));
            Some(text.trim().to_owned()).filter(|text| !text.is_empty())
        };
        let keywords =
            [text(4), text(5)].into_iter().flatten().reduce(|first, second| format!("{first}, {second}"));
        Metadata { title: text(0), subject: text(1), author: text(2), keywords }
    }

    pub fn settings(&self) -> Settings {
        let [page, footnote] = [98, 100].map(|offset| self.info.at(offset).u16().max(1).into());
        Settings {
            first_numbers: FirstNumbers { page, footnote, ..FirstNumbers::default() },
            ..Settings::default()
        }
    }

    pub fn paper(&self) -> Paper {
        let mut data = self.info.at(5);
        let is_landscape = data.u8() != 0;
        let [long, short, top, bottom, left, right, header, footer, gutter] =
            std::array::from_fn(|_| data.length());
        let size = if is_landscape { Size::new(long, short) } else { Size::new(short, long) };
        Paper {
            size,
            margins: Sides { left, right, top, bottom },
            header,
            footer,
            gutter,
            ..Paper::default()
        }
    }

    /// `background` is the fill of some pages, and which ones.
    pub fn section_setup(&self, shapes: &mut Shapes, background: Option<(Fill, Pages)>) -> SectionSetup {
        let endnotes = NoteSetup {
            number: self.note_number_style(),
            separator: None,
            separator_length: SeparatorLength::Fixed(Hu::ZERO),
            above_separator: Hu(864),
            below_separator: Hu(576),
            between_notes: Hu::ZERO,
            ..NoteSetup::default()
        };
        SectionSetup {
            paper: self.paper(),
            hide_empty_lines: self.info.at(122).u8() != 0,
            footnotes: self.footnotes(),
            endnotes,
            borders: self.page_borders(shapes, background),
            ..SectionSetup::default()
        }
    }

    fn footnotes(&self) -> NoteSetup {
        let mut data = self.info.at(104);
        let (above_separator, below_separator, between_notes) = (data.length(), data.length(), data.length());
        let mut setup = NoteSetup {
            number: self.note_number_style(),
            start: self.settings().first_numbers.footnote,
            above_separator,
            below_separator,
            between_notes,
            ..NoteSetup::default()
        };
        match self.info.at(111).u8() {
            1 => setup.separator_length = SeparatorLength::ThirdOfColumn,
            2 => setup.separator_length = SeparatorLength::Column,
            3 => setup.separator = None,
            _ => {}
        }
        setup
    }

    fn page_borders(&self, shapes: &mut Shapes, background: Option<(Fill, Pages)>) -> Vec<PageBorder> {
        let mut data = self.info.at(112);
        let (offsets, line) = (data.sides(Lengths::length), shapes::line(data.u8()));
        let mut borders = Vec::new();
        let mut add = |fill: Fill, pages: Pages| {
            let border_fill =
                shapes.add_border_fill(BorderFill { sides: Sides::all(line), fill, ..BorderFill::default() });
            borders.push(PageBorder { pages, border_fill, offsets, ..PageBorder::default() });
        };
        if line.is_some() && background.as_ref().is_none_or(|(_, pages)| *pages != Pages::Both) {
            add(Fill::default(), Pages::Both);
        }
        if let Some((fill, pages)) = background {
            add(fill, pages);
        }
        borders
    }
}
