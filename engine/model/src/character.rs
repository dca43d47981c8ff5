//! Fonts and character shapes.

use std::ops::Index;

use crate::{BinaryId, BorderFillId, Color, FontId, Hu, LineStyle};

/// The classes of characters that each have their own font and proportions, in the order of the files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Hangul,
    Latin,
    Hanja,
    Japanese,
    Other,
    Symbol,
    User,
}

impl Language {
    pub const ALL: [Self; 7] =
        [Self::Hangul, Self::Latin, Self::Hanja, Self::Japanese, Self::Other, Self::Symbol, Self::User];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PerLanguage<T>(pub [T; 7]);

impl<T: Copy> PerLanguage<T> {
    pub const fn all(value: T) -> Self {
        Self([value; 7])
    }
}

impl<T> Index<Language> for PerLanguage<T> {
    type Output = T;
    fn index(&self, language: Language) -> &T {
        &self.0[language as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FontFace {
    pub name: String,
    pub technology: FontTechnology,
    /// The face that the author chose for machines without this one.
    pub substitute: Option<String>,
    /// Family, serif style, weight, proportion, contrast, stroke variation, arm style, letterform, midline
    /// and x-height, as PANOSE numbers.
    pub type_info: Option<[u8; 10]>,
    pub embedded: Option<BinaryId>,
}

impl FontFace {
    pub fn named(name: impl Into<String>) -> Self {
        let technology = FontTechnology::Unknown;
        Self { name: name.into(), technology, substitute: None, type_info: None, embedded: None }
    }
}

impl Default for FontFace {
    fn default() -> Self {
        Self::named("함초롬바탕")
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FontTechnology {
    #[default]
    Unknown,
    TrueType,
    /// Hancom's own font format.
    Hft,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CharShape {
    pub size: Hu,
    pub font: PerLanguage<FontId>,
    /// Width, in percent (장평).
    pub ratio: PerLanguage<u8>,
    /// Added to each advance, in percent of it (자간).
    pub spacing: PerLanguage<i8>,
    /// In percent of `size`.
    pub relative_size: PerLanguage<u8>,
    /// Downwards, in percent of `size`.
    pub offset: PerLanguage<i8>,
    pub color: Color,
    pub shade: Option<Color>,
    pub border_fill: Option<BorderFillId>,
    pub bold: bool,
    pub italic: bool,
    pub script: Script,
    pub underline: Option<Underline>,
    pub strikeout: Option<TextLine>,
    /// Hollow glyphs, outlined in this style.
    pub outline: Option<GlyphOutline>,
    pub shadow: Option<TextShadow>,
    pub relief: Option<Relief>,
    pub emphasis: Option<EmphasisMark>,
    /// A space is as wide as the font says, not half an em.
    pub font_space: bool,
    pub kerning: bool,
}

impl Default for CharShape {
    fn default() -> Self {
        Self {
            size: Hu::pt(10),
            font: PerLanguage::default(),
            ratio: PerLanguage::all(100),
            spacing: PerLanguage::all(0),
            relative_size: PerLanguage::all(100),
            offset: PerLanguage::all(0),
            color: Color::BLACK,
            shade: None,
            border_fill: None,
            bold: false,
            italic: false,
            script: Script::Normal,
            underline: None,
            strikeout: None,
            outline: None,
            shadow: None,
            relief: None,
            emphasis: None,
            font_space: false,
            kerning: false,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Script {
    #[default]
    Normal,
    Superscript,
    Subscript,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TextLine {
    pub style: LineStyle,
    pub color: Color,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Underline {
    pub line: TextLine,
    pub above: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlyphOutline {
    Solid,
    Dotted,
    Thick,
    Dashed,
    DashDot,
    DashDotDot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextShadow {
    /// The shadow reaches back to the glyph, like an extrusion.
    pub continuous: bool,
    pub color: Color,
    /// Right and down, in percent of the size.
    pub offset: (i8, i8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relief {
    Emboss,
    Engrave,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmphasisMark {
    DotAbove,
    RingAbove,
    Tilde,
    Caron,
    SideDot,
    SideColon,
    Grave,
    Acute,
    Circumflex,
    Macron,
    HookAbove,
    DotBelow,
}
