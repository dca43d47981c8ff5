//! Values that many elements have.

use jopan_model::{
    Align, Color, Hu, Line, LineStyle, LineWrap, NumberFormat, NumberStyle, Pages, Point, Sides, Size,
    TextAlign, TextDirection, Transparency,
};

use crate::codes;
use crate::xml::{Element, Key};

/// In the order of the binary format's borders.
#[rustfmt::skip]
const LINE_STYLES: [&str; 18] = [
    "NONE", "SOLID", "DOT", "DASH", "DASH_DOT", "DASH_DOT_DOT", "LONG_DASH", "CIRCLE", "DOUBLE_SLIM",
    "SLIM_THICK", "THICK_SLIM", "SLIM_THICK_SLIM", "WAVE", "DOUBLE_WAVE", "THICK_3D", "THICK_REV_3D", "3D",
    "REV_3D",
];

#[rustfmt::skip]
const NUMBER_FORMATS: [&str; 17] = [
    "DIGIT", "CIRCLED_DIGIT", "ROMAN_CAPITAL", "ROMAN_SMALL", "LATIN_CAPITAL", "LATIN_SMALL",
    "CIRCLED_LATIN_CAPITAL", "CIRCLED_LATIN_SMALL", "HANGUL_SYLLABLE", "CIRCLED_HANGUL_SYLLABLE",
    "HANGUL_JAMO", "CIRCLED_HANGUL_JAMO", "HANGUL_PHONETIC", "IDEOGRAPH", "CIRCLED_IDEOGRAPH",
    "DECAGON_CIRCLE", "DECAGON_CIRCLE_HANJA",
];

pub(super) const ALIGNS: &[(&str, Align)] = &[
    ("LEFT", Align::Start),
    ("TOP", Align::Start),
    ("CENTER", Align::Center),
    ("RIGHT", Align::End),
    ("BOTTOM", Align::End),
];

pub(super) const TEXT_ALIGNS: &[(&str, TextAlign)] = &[
    ("JUSTIFY", TextAlign::Justify),
    ("LEFT", TextAlign::Left),
    ("RIGHT", TextAlign::Right),
    ("CENTER", TextAlign::Center),
    ("DISTRIBUTE", TextAlign::Distribute),
    ("DISTRIBUTE_SPACE", TextAlign::DistributeSpaces),
];

/// A length of a paragraph shape or a tab, before the size of a character is known.
#[derive(Clone, Copy, Debug)]
pub(super) enum Measure {
    Length(Hu),
    /// In hundredths.
    Characters(i32),
    /// As the binary format stores it.
    Doubled(i32),
}

impl Default for Measure {
    fn default() -> Self {
        Self::Length(Hu::ZERO)
    }
}

impl Measure {
    pub fn resolve(self, base_size: Hu) -> Hu {
        match self {
            Self::Length(length) => length,
            Self::Characters(hundredths) => codes::characters(hundredths, base_size),
            Self::Doubled(stored) => codes::doubled(stored, base_size),
        }
    }
}

impl Element<'_> {
    /// Only the `case` of a `switch` holds true lengths.
    pub(super) fn measure(&self, key: impl Key) -> Measure {
        let with_unit = || self.word(key)?.strip_suffix("ch")?.trim().parse::<f64>().ok();
        match self.int(key) {
            Some(value) if self.is("unit", "CHAR") => Measure::Characters(value),
            Some(value) if self.in_case => Measure::Length(Hu(value)),
            Some(value) => Measure::Doubled(value),
            None => Measure::Characters((with_unit().unwrap_or(0.0) * 100.0).round() as i32),
        }
    }

    /// Black if it is missing or none.
    pub(super) fn color(&self, key: impl Key) -> Color {
        self.optional_color(key).unwrap_or(Color::BLACK)
    }

    /// HWPX writes `#RRGGBB`, perhaps with a top byte before it, and HWPML the binary code in decimal.
    pub(super) fn optional_color(&self, key: impl Key) -> Option<Color> {
        let Some(digits) = self.word(key)?.strip_prefix('#') else {
            return codes::optional_color(self.int(key)?.cast_unsigned());
        };
        let [top, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        codes::optional_color(u32::from_le_bytes([red, green, blue, top]))
    }

    pub(super) fn transparency(&self) -> Transparency {
        Transparency(self.number("alpha").unwrap_or(0))
    }

    /// Solid if it is missing or unknown.
    pub(super) fn line_style(&self, key: impl Key) -> Option<LineStyle> {
        codes::line_style(self.code(key, &LINE_STYLES).unwrap_or(1))
    }

    /// A border, a column rule or a note separator.
    pub(super) fn line(&self) -> Option<Line> {
        let width = self.physical_length("width").unwrap_or(Hu::mm(0.12));
        Some(Line { style: self.line_style("type")?, width, color: self.color("color") })
    }

    /// A length such as `0.12 mm` or `5cm`.
    pub(super) fn physical_length(&self, key: impl Key) -> Option<Hu> {
        let word = self.word(key)?;
        let (number, unit) = word.split_at_checked(word.len().checked_sub(2)?)?;
        let millimetres = [("mm", 1.0), ("cm", 10.0)].iter().find(|(name, _)| name.is(unit))?.1;
        number.trim().parse().ok().map(|number: f64| Hu::mm(number * millimetres).non_negative())
    }

    pub(super) fn number_format(&self, key: impl Key) -> NumberFormat {
        let code = self.code(key, &NUMBER_FORMATS);
        let code = code.or_else(|| self.choice(key, &[("SYMBOL", 0x80), ("USER_CHAR", 0x81)]));
        codes::number_format(code.unwrap_or(0), self.character("userChar"))
    }

    pub(super) fn number_style(&self) -> NumberStyle {
        NumberStyle {
            format: self.number_format("type"),
            prefix: self.character("prefixChar"),
            suffix: self.character("suffixChar"),
            superscript: self.flag(["supscript", "Superscript"]),
        }
    }

    pub(super) fn pages(&self, key: impl Key) -> Pages {
        self.choice(key, &[("EVEN", Pages::Even), ("ODD", Pages::Odd)]).unwrap_or_default()
    }

    pub(super) fn line_wrap(&self) -> LineWrap {
        self.choice("lineWrap", &[("SQUEEZE", LineWrap::Squeeze), ("KEEP", LineWrap::Keep)])
            .unwrap_or_default()
    }

    pub(super) fn text_direction(&self) -> TextDirection {
        match self.code("textDirection", &["HORIZONTAL", "VERTICAL", "VERTICALALL"]) {
            Some(1) => TextDirection::Vertical,
            Some(2) => TextDirection::VerticalUpright,
            _ => TextDirection::Horizontal,
        }
    }

    pub(super) fn sides(&self) -> Sides<Hu> {
        self.sides_or(Sides::default())
    }

    pub(super) fn sides_or(&self, default: Sides<Hu>) -> Sides<Hu> {
        Sides {
            left: self.length_or("left", default.left),
            right: self.length_or("right", default.right),
            top: self.length_or("top", default.top),
            bottom: self.length_or("bottom", default.bottom),
        }
    }

    pub(super) fn size(&self) -> Size {
        Size::new(self.length("width"), self.length("height"))
    }

    pub(super) fn point(&self, x: &str, y: &str) -> Point {
        Point::new(self.length(x), self.length(y))
    }
}
