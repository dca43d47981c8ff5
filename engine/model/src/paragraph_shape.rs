//! Paragraph shapes and tab stops.

use crate::{BorderFillId, BulletId, Hu, LineStyle, NumberingId, Sides, TabSetId};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ParaShape {
    pub align: TextAlign,
    pub vertical_align: LineAlign,
    pub left: Hu,
    pub right: Hu,
    /// Positive: moves the first line right. Negative: moves all other lines right.
    pub indent: Hu,
    pub before: Hu,
    pub after: Hu,
    pub line_spacing: LineSpacing,
    /// Line heights come from the font's ascent and descent.
    pub font_line_height: bool,
    pub snap_to_grid: bool,
    pub breaking: Breaking,
    pub keep: Keep,
    pub tabs: TabSetId,
    pub label: Option<Label>,
    pub border: Option<ParaBorder>,
    /// A gap between Korean and Latin letters.
    pub space_around_latin: bool,
    /// A gap between Korean and digits.
    pub space_around_digits: bool,
    pub suppress_line_numbers: bool,
    pub right_to_left: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TextAlign {
    #[default]
    Justify,
    Left,
    Right,
    Center,
    /// Slack goes between all characters, on the last line too (배분).
    Distribute,
    /// Slack goes to the spaces, on the last line too (나눔).
    DistributeSpaces,
}

/// How characters of different sizes line up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineAlign {
    #[default]
    Baseline,
    Top,
    Center,
    Bottom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineSpacing {
    Percent(i32),
    Fixed(Hu),
    Between(Hu),
    AtLeast(Hu),
}

impl Default for LineSpacing {
    fn default() -> Self {
        Self::Percent(160)
    }
}

/// Where lines may end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Breaking {
    pub korean: KoreanBreak,
    pub latin: LatinBreak,
    /// How much spaces may shrink to take in one more word, in percent (최소 공백).
    pub condense: u8,
    pub wrap: LineWrap,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KoreanBreak {
    #[default]
    Syllable,
    Word,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LatinBreak {
    #[default]
    Word,
    Hyphenate,
    Letter,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineWrap {
    #[default]
    Break,
    /// One line, with the characters pushed together (한 줄로 입력).
    Squeeze,
    /// One line, however wide.
    Keep,
}

/// Where pages and columns may end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Keep {
    pub widows_and_orphans: bool,
    pub with_next: bool,
    pub lines_together: bool,
    pub page_break_before: bool,
}

/// What stands before the first line. Levels count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    /// Numbered by the section's outline numbering.
    Outline {
        level: u8,
    },
    Number {
        numbering: NumberingId,
        level: u8,
    },
    Bullet {
        bullet: BulletId,
        level: u8,
        checked: bool,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ParaBorder {
    pub border_fill: BorderFillId,
    pub offsets: Sides<Hu>,
    /// Neighbours with the same border share one box.
    pub connect: bool,
    /// The box holds just the lines, and not the margins and spaces around them (`ignoreMargin`).
    pub inside_margins: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TabSet {
    /// In ascending order.
    pub stops: Vec<TabStop>,
    /// A stop at the hanging indent.
    pub at_indent: bool,
    /// A right stop at the paragraph's right edge.
    pub at_right_edge: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TabStop {
    /// From the left edge of the column or cell.
    pub position: Hu,
    pub kind: TabKind,
    pub leader: Option<LineStyle>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TabKind {
    #[default]
    Left,
    Right,
    Center,
    Decimal,
}
