//! The measures of Hangul's equation font, HYhwpEQ, at one size.
//!
//! Hangul lays equations out on a screen of 96 dpi and prints them as laid out, so that its glyphs are a
//! whole number of pixels wide and high even on paper.

use crate::tree::Style;

/// In points.
const PIXEL: f64 = 0.75;
/// The size of a script, as a share of the size of its base.
const SCRIPT: f64 = 0.68;
/// In points. Scripts of scripts shrink no further.
const SMALLEST: f64 = 3.0;

/// A font size, in points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FontSize(pub f64);

impl FontSize {
    /// A length in em, in points.
    pub(crate) fn em(self, length: f64) -> f64 {
        self.0 * length
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        Self(self.0 * factor)
    }

    pub(crate) fn script(self) -> Self {
        Self(self.em(SCRIPT).max(SMALLEST.min(self.0)))
    }

    /// Of any character.
    pub(crate) fn height(self) -> f64 {
        (self.0 / PIXEL).round().max(1.0) * PIXEL
    }

    /// How far the baseline lies under the middle of a character.
    pub(crate) fn baseline(self) -> f64 {
        self.em(0.355)
    }

    /// The width of a glyph whose advance is `advance` em. The em is an even number of pixels wide.
    pub(crate) fn width(self, advance: f64) -> f64 {
        let em = (self.0 / PIXEL / 2.0).round().max(1.0) * 2.0;
        (advance * em).round().max(1.0) * PIXEL
    }

    /// The thickness of rules.
    pub(crate) fn rule(self) -> f64 {
        self.em(0.04)
    }
}

// In thousandths of an em. Letters that were not seen in Hangul's output have the widths of their like.
const ITALIC_CAPITALS: [u16; 26] = [
    750, 709, 722, 764, 681, 651, 784, 750, 361, 514, 776, 625, 916, 750, 776, 680, 776, 735, 555, 722, 750,
    750, 1026, 750, 750, 610,
];
const ITALIC_SMALL: [u16; 26] = [
    528, 429, 432, 520, 465, 540, 476, 576, 344, 412, 520, 298, 878, 600, 484, 503, 446, 451, 469, 360, 571,
    484, 716, 571, 490, 465,
];
const UPRIGHT_CAPITALS: [u16; 26] = [
    750, 667, 667, 709, 667, 625, 709, 750, 334, 417, 750, 625, 917, 750, 709, 625, 709, 667, 625, 709, 750,
    709, 959, 667, 667, 625,
];
const UPRIGHT_SMALL: [u16; 26] = [
    500, 542, 500, 542, 500, 375, 542, 542, 292, 292, 542, 292, 834, 542, 542, 542, 542, 417, 500, 375, 542,
    542, 750, 542, 542, 459,
];
/// From α to ω, the final sigma included.
const GREEK_SMALL: [u16; 25] = [
    640, 565, 518, 444, 466, 438, 497, 469, 354, 576, 583, 603, 494, 438, 484, 570, 517, 363, 571, 437, 540,
    654, 626, 651, 622,
];

/// The advance of a character in em, if the equation font is known to have it.
pub(crate) fn advance(character: char, style: Style) -> Option<f64> {
    let from = |first: char, table: &[u16]| table.get(character as usize - first as usize).copied();
    let thousandths = match character {
        'A'..='Z' => from('A', if style.upright { &UPRIGHT_CAPITALS } else { &ITALIC_CAPITALS })?,
        'a'..='z' => from('a', if style.upright { &UPRIGHT_SMALL } else { &ITALIC_SMALL })?,
        'α'..='ω' => from('α', &GREEK_SMALL)?,
        '0'..='9' | '/' | '\\' | '*' | ' ' | '°' | '∣' => 500,
        '(' | ')' => 389,
        '[' | ']' | '.' | ',' | ':' | ';' | '!' | '․' => 276,
        '{' | '}' => 580,
        '|' => 200,
        '′' => 276,
        '+' | '=' => 776,
        '-' => 756,
        '<' | '>' => 844,
        '%' => 833,
        '×' | '÷' | '±' | '∓' => 812,
        '⌈'..='⌋' | '⟨' | '⟩' | '‖' | '″' | 'ℓ' | 'ℏ' | '∂' => return None,
        '\u{2000}'.. => 1000,
        _ => return None,
    };
    Some(f64::from(thousandths) / 1000.0)
}
