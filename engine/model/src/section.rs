//! Sections: paper, columns, notes and what stands on every page.

use crate::{
    BorderFillId, Hidden, Hu, Line, NumberStyle, NumberingId, Pages, Paragraph, Sides, Size, TextDirection,
    TextList,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Section {
    pub setup: SectionSetup,
    pub master_pages: Vec<MasterPage>,
    pub paragraphs: Vec<Paragraph>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SectionSetup {
    pub paper: Paper,
    pub direction: TextDirection,
    /// The distance between default tab stops.
    pub tab_interval: Hu,
    /// Between two sets of columns on one page.
    pub column_band_gap: Hu,
    /// Zero for none.
    pub line_grid: Hu,
    /// Zero for none.
    pub char_grid: Hu,
    pub outline: Option<NumberingId>,
    pub starts_on: Pages,
    /// `None` carries on from the section before.
    pub first_page: Option<u32>,
    pub first_picture: Option<u32>,
    pub first_table: Option<u32>,
    pub first_equation: Option<u32>,
    pub hidden_on_first_page: Hidden,
    pub border_on_first_page_only: bool,
    pub fill_on_first_page_only: bool,
    /// Empty paragraphs that would open a page take no room (빈 줄 감추기).
    pub hide_empty_lines: bool,
    pub line_numbers: Option<LineNumbers>,
    pub footnotes: NoteSetup,
    pub endnotes: NoteSetup,
    pub footnote_place: FootnotePlace,
    pub endnotes_after_section: bool,
    pub borders: Vec<PageBorder>,
}

impl Default for SectionSetup {
    fn default() -> Self {
        Self {
            paper: Paper::default(),
            direction: TextDirection::Horizontal,
            tab_interval: Hu::pt(40),
            column_band_gap: Hu(1134),
            line_grid: Hu::ZERO,
            char_grid: Hu::ZERO,
            outline: None,
            starts_on: Pages::Both,
            first_page: None,
            first_picture: None,
            first_table: None,
            first_equation: None,
            hidden_on_first_page: Hidden::default(),
            border_on_first_page_only: false,
            fill_on_first_page_only: false,
            hide_empty_lines: false,
            line_numbers: None,
            footnotes: NoteSetup::default(),
            endnotes: NoteSetup::default(),
            footnote_place: FootnotePlace::EachColumn,
            endnotes_after_section: false,
            borders: Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Paper {
    /// As the page is seen: wider than high for landscape.
    pub size: Size,
    pub margins: Sides<Hu>,
    /// The height of the band between the top margin and the body.
    pub header: Hu,
    pub footer: Hu,
    pub gutter: Hu,
    pub binding: Binding,
}

impl Default for Paper {
    /// A4 with Hangul's default margins.
    fn default() -> Self {
        Self {
            size: Size::new(Hu(59528), Hu(84188)),
            margins: Sides { left: Hu(8504), right: Hu(8504), top: Hu(5668), bottom: Hu(4252) },
            header: Hu(4252),
            footer: Hu(4252),
            gutter: Hu::ZERO,
            binding: Binding::Left,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Binding {
    #[default]
    Left,
    /// Facing pages: even pages mirror the side margins.
    Facing,
    Top,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LineNumbers {
    pub restart: Restart,
    /// Every n-th line is numbered.
    pub count_by: u32,
    /// From the text; zero for Hangul's default.
    pub distance: Hu,
    pub start: u32,
}

/// When a counter starts again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Restart {
    #[default]
    Never,
    EachSection,
    EachPage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoteSetup {
    pub number: NumberStyle,
    pub restart: Restart,
    pub start: u32,
    pub separator: Option<Line>,
    pub separator_length: SeparatorLength,
    pub above_separator: Hu,
    pub below_separator: Hu,
    pub between_notes: Hu,
    /// Notes follow the text at once, and do not sink to the foot of the page.
    pub beneath_text: bool,
}

impl Default for NoteSetup {
    fn default() -> Self {
        Self {
            number: NumberStyle { suffix: Some(')'), ..NumberStyle::default() },
            restart: Restart::Never,
            start: 1,
            separator: Some(Line { width: Hu::mm(0.12), ..Line::default() }),
            separator_length: SeparatorLength::Fixed(Hu::mm(50.0)),
            above_separator: Hu(850),
            below_separator: Hu(567),
            between_notes: Hu(283),
            beneath_text: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SeparatorLength {
    /// Cut to the column.
    Fixed(Hu),
    ThirdOfColumn,
    Column,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FootnotePlace {
    #[default]
    EachColumn,
    AcrossColumns,
    LastColumn,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PageBorder {
    pub pages: Pages,
    pub border_fill: BorderFillId,
    /// The offsets count inward from the paper's edge, not outward from the body.
    pub from_paper_edge: bool,
    pub around_header: bool,
    pub around_footer: bool,
    pub offsets: Sides<Hu>,
    pub fill_area: FillArea,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FillArea {
    #[default]
    Paper,
    Body,
    Border,
}

/// 바탕쪽
#[derive(Clone, Debug, PartialEq)]
pub struct MasterPage {
    pub kind: MasterPageKind,
    /// Adds to the ordinary master page, and does not replace it.
    pub overlaps: bool,
    pub in_front: bool,
    pub text: TextList,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MasterPageKind {
    Every(Pages),
    LastPage,
    /// One page of the section, from 1.
    Page(u32),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns {
    pub kind: ColumnKind,
    pub widths: ColumnWidths,
    pub direction: ColumnDirection,
    pub rule: Option<Line>,
}

impl Default for Columns {
    fn default() -> Self {
        let widths = ColumnWidths::Equal { count: 1, gap: Hu::ZERO };
        Self { kind: ColumnKind::Newspaper, widths, direction: ColumnDirection::LeftToRight, rule: None }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ColumnKind {
    #[default]
    Newspaper,
    Balanced,
    Parallel,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ColumnWidths {
    Equal {
        count: u8,
        gap: Hu,
    },
    /// The width of each column and the gap after it, as shares of their sum.
    Shares(Vec<(u32, u32)>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ColumnDirection {
    #[default]
    LeftToRight,
    RightToLeft,
    /// Right to left on even pages.
    Mirrored,
}
