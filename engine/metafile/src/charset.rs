//! The character sets in which a font's text is stored.

use encoding_rs::Encoding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Charset {
    CodePage(&'static Encoding),
    Johab,
    /// The Symbol font's own order of Greek letters and mathematical signs.
    Symbol,
    /// Another font's own order, which Unicode keeps from U+F000 on.
    Pictorial,
}

const SYMBOL_FROM_0X20: &str =
    " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼";
const SYMBOL_FROM_0XA0: &str =
    "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪ ⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭";

impl Charset {
    /// The default set is that of the Korean Windows on which Hangul runs. Windows also gives a Korean face its
    /// own set when a Western one is asked of it.
    pub fn new(number: u8, face: &str) -> Self {
        let lowercase = face.to_ascii_lowercase();
        if lowercase == "symbol" {
            return Self::Symbol;
        }
        if lowercase.starts_with("wingdings") || lowercase == "webdings" {
            return Self::Pictorial;
        }
        Self::CodePage(match number {
            0 if face.is_ascii() => encoding_rs::WINDOWS_1252,
            2 => return Self::Pictorial,
            77 => encoding_rs::MACINTOSH,
            128 => encoding_rs::SHIFT_JIS,
            130 => return Self::Johab,
            134 => encoding_rs::GBK,
            136 => encoding_rs::BIG5,
            161 => encoding_rs::WINDOWS_1253,
            162 => encoding_rs::WINDOWS_1254,
            163 => encoding_rs::WINDOWS_1258,
            177 => encoding_rs::WINDOWS_1255,
            178 => encoding_rs::WINDOWS_1256,
            186 => encoding_rs::WINDOWS_1257,
            204 => encoding_rs::WINDOWS_1251,
            222 => encoding_rs::WINDOWS_874,
            238 => encoding_rs::WINDOWS_1250,
            _ => encoding_rs::EUC_KR,
        })
    }

    pub fn is_double_byte(self) -> bool {
        match self {
            Self::CodePage(encoding) => !encoding.is_single_byte(),
            other => other == Self::Johab,
        }
    }

    /// Each character, with the number of bytes that it takes.
    pub fn decode(self, mut bytes: &[u8]) -> Vec<(char, usize)> {
        let mut characters = Vec::new();
        while let Some(&first) = bytes.first() {
            let half_width_kana =
                self == Self::CodePage(encoding_rs::SHIFT_JIS) && (0xA0..0xE0).contains(&first);
            let leads = first > 0x80 && self.is_double_byte() && !half_width_kana;
            let (code, rest) = bytes.split_at(if leads { bytes.len().min(2) } else { 1 });
            let character = match (self, code) {
                (Self::CodePage(encoding), _) => encoding.decode_without_bom_handling(code).0.chars().next(),
                (Self::Johab, &[high, low]) => johab(high, low),
                _ => Some(self.resolve(first.into())),
            };
            characters.push((character.unwrap_or(char::REPLACEMENT_CHARACTER), code.len()));
            bytes = rest;
        }
        characters
    }

    /// The character that a font with an order of its own shows for `stored`.
    pub fn resolve(self, stored: char) -> char {
        let code = match u32::from(stored) {
            code @ (0x21..=0xFF | 0xF020..=0xF0FF) => code & 0xFF,
            _ => return stored,
        };
        match (self, code as usize) {
            (Self::Symbol, code @ 0xA0..) => SYMBOL_FROM_0XA0.chars().nth(code - 0xA0),
            (Self::Symbol, code) => SYMBOL_FROM_0X20.chars().nth(code - 0x20),
            (Self::Pictorial, _) => char::from_u32(0xF000 + code),
            _ => None,
        }
        .unwrap_or(stored)
    }
}

/// The name of a face, up to its terminator. Some writers store UTF-8.
pub(crate) fn face_name(bytes: &[u8], charset: u8) -> String {
    let name = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    match (str::from_utf8(name), Charset::new(charset, "")) {
        (Ok(name), _) if name.chars().all(|c| c.is_ascii() || c >= '\u{3000}') => name.to_owned(),
        (_, Charset::CodePage(encoding)) if !encoding.is_single_byte() => {
            encoding.decode_without_bom_handling(name).0.into_owned()
        }
        _ => encoding_rs::EUC_KR.decode_without_bom_handling(name).0.into_owned(),
    }
}

/// A syllable is three fields of five bits. Signs and Hanja are the rows of KS X 1001, two to a lead byte.
fn johab(high: u8, low: u8) -> Option<char> {
    if high >= 0xD9 {
        let first_row =
            if high < 0xE0 { 0xA1 + 2 * (high - 0xD9) } else { 0xCA_u8.checked_add(2 * (high - 0xE0))? };
        let cell = low.checked_sub(if low < 0x91 { 0x31 } else { 0x43 })?;
        let code = [first_row.checked_add(cell / 94)?, 0xA1 + cell % 94];
        return encoding_rs::EUC_KR.decode_without_bom_handling(&code).0.chars().next();
    }
    let code = u32::from(u16::from_be_bytes([high, low]));
    let initial = (code >> 10 & 31).checked_sub(2).filter(|&initial| initial < 19)?;
    let vowel = match code >> 5 & 31 {
        field @ (3..=7 | 10..=15 | 18..=23 | 26..=29) => field - 3 - field / 8 * 2,
        _ => return None,
    };
    let last = match code & 31 {
        field @ 1..=17 => field - 1,
        field @ 19..=29 => field - 2,
        _ => return None,
    };
    char::from_u32(0xAC00 + (initial * 21 + vowel) * 28 + last)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(number: u8, face: &str, bytes: &[u8]) -> String {
        Charset::new(number, face).decode(bytes).into_iter().map(|(character, _)| character).collect()
    }

    #[test]
    fn decodes_each_family_of_sets() {
        assert_eq!(text(129, "", b"\xC7\xD1 a"), "한 a");
        assert_eq!(text(0, "굴림", b"\xC7\xD1"), "한");
        assert_eq!(text(0, "Arial", b"\xC7\xD1"), "ÇÑ");
        assert_eq!(text(128, "", b"\xB1\x82\xA0"), "ｱあ");
        assert_eq!(text(130, "", b"\xD0\x65\x8B\x69\xE0\x31"), "한글伽");
        assert_eq!(text(2, "Symbol", b"a\xB1\xE5\xF2"), "α±∑∫");
    }
}
