//! The nearest Unicode for private-use codes, which mean nothing outside the fonts of Hangul and Windows.

use std::borrow::Cow;

use crate::old_syllables;
use crate::symbol_codes::SymbolCodes;

const DIGITS: &str = "0123456789";
const NONZERO_DIGITS: &str = "123456789";
const FRAMED_LETTERS: &str = concat!(
    "ⒶⒷⒸⒹⒺⒻⒼⒽⒾⒿⓀⓁⓂⓃⓄⓅⓆⓇⓈⓉⓊⓋⓌⓍⓎⓏⓐⓑⓒⓓⓔⓕⓖⓗⓘⓙⓚⓛⓜⓝⓞⓟⓠⓡⓢⓣⓤⓥⓦⓧⓨⓩ",
    "㉠㉡㉢㉣㉤㉥㉦㉧㉨㉩㉪㉫㉬㉭㉮㉯㉰㉱㉲㉳㉴㉵㉶㉷㉸㉹㉺㉻㊀㊁㊂㊃㊄㊅㊆㊇㊈㊉",
);
const FRAMED_DAYS: &str = "㊐㊊㊋㊌㊍㊎㊏";
const LIGHT_RULES: &str = "┌┬┐├┼┤└┴┘─│";
const HEAVY_RULES: &str = "┏┳┓┣╋┫┗┻┛━┃";
const DOUBLE_RULES: &str = "╔╦╗╠╬╣╚╩╝═║";

/// Hancom's signs in ascending order: the first code of a row, and a character for each code from there on.
/// A framed number of several digits is printed as overlaid signs, each of which stands for its digit.
const HANCOM_SIGNS: [(char, &str); 44] = [
    ('\u{F003B}', "⬇"),
    ('\u{F007F}', "⇩"),
    ('\u{F0090}', "✺"),
    ('\u{F0095}', "㉾"),
    ('\u{F0147}', FRAMED_LETTERS),
    ('\u{F01AB}', FRAMED_DAYS),
    ('\u{F01B2}', FRAMED_LETTERS),
    ('\u{F0216}', FRAMED_DAYS),
    ('\u{F021D}', FRAMED_LETTERS),
    ('\u{F0281}', FRAMED_DAYS),
    ('\u{F0288}', "⓪"),
    ('\u{F0289}', NONZERO_DIGITS),
    ('\u{F0292}', DIGITS),
    ('\u{F029C}', "⓿"),
    ('\u{F029D}', NONZERO_DIGITS),
    ('\u{F02A6}', DIGITS),
    ('\u{F02B0}', "⓪①②③④⑤⑥⑦⑧⑨"),
    ('\u{F02BA}', NONZERO_DIGITS),
    ('\u{F02C3}', DIGITS),
    ('\u{F02CD}', "⓿❶❷❸❹❺❻❼❽❾"),
    ('\u{F02D7}', NONZERO_DIGITS),
    ('\u{F02E0}', DIGITS),
    ('\u{F02EA}', "◻◻◇◇◆⬩"),
    ('\u{F02F0}', "▵▵▴▿▿▾◃◃◂▹▹▸►"),
    ('\u{F0308}', "┌┬┐├┼┤└┴┘"),
    ('\u{F031C}', "◼"),
    ('\u{F03A0}', "↵"),
    ('\u{F03A7}', "⊟⊞"),
    ('\u{F03C5}', "❏"),
    ('\u{F03DA}', "▢"),
    ('\u{F03EF}', "한글과컴퓨터"),
    ('\u{F03FF}', "□"),
    ('\u{F0491}', NONZERO_DIGITS),
    ('\u{F049A}', DIGITS),
    ('\u{F04A4}', DIGITS),
    ('\u{F0806}', LIGHT_RULES),
    ('\u{F0811}', HEAVY_RULES),
    ('\u{F081C}', "┈┊"),
    ('\u{F081E}', DOUBLE_RULES),
    ('\u{F0829}', DOUBLE_RULES),
    ('\u{F0834}', LIGHT_RULES),
    ('\u{F083F}', HEAVY_RULES),
    ('\u{F0850}', "‘’“”"),
    ('\u{F0854}', "『』"),
];

/// How far Hancom's signs lie above the codes that Hangul 2002 gave them.
const ABOVE_OLD_CODES: u32 = 0xF0000 - 0xA000;

/// The text with each private-use code of a known meaning replaced.
pub(crate) fn nearest_unicode(text: &str, codes: SymbolCodes) -> Cow<'_, str> {
    if !text.chars().any(|character| matches!(character, '\u{A000}'..'가' | '\u{E000}'..)) {
        return text.into();
    }
    let mut nearest = String::new();
    for character in text.chars() {
        match character {
            '\u{A000}'..='\u{A4CF}' | '\u{A800}'..='\u{A87F}' | '\u{F0000}'.. => {
                nearest.push_str(hancom_sign(character).unwrap_or(character.encode_utf8(&mut [0; 4])));
            }
            '\u{E000}'..='\u{F8FF}' => match (codes.read(character), old_syllables::jamo(character)) {
                (Some((look_alike, _)), _) => nearest.push(look_alike),
                (None, Some(jamo)) => nearest.push_str(jamo),
                (None, None) => nearest.push(character),
            },
            _ => nearest.push(character),
        }
    }
    nearest.into()
}

fn hancom_sign(character: char) -> Option<&'static str> {
    let is_old = character < '\u{F0000}';
    match char::from_u32(u32::from(character) + if is_old { ABOVE_OLD_CODES } else { 0 })? {
        '\u{F0099}' | '\u{F012B}' => Some("(인)"),
        '\u{F0124}' => Some("(예)"),
        code => {
            let (first, row) = HANCOM_SIGNS.iter().rfind(|(first, _)| *first <= code)?;
            row.split_inclusive(|_| true).nth(code as usize - *first as usize)
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{FontRequest, FontSet};

    #[test]
    fn codes_are_read_as_their_font_draws_them() {
        let fonts = FontSet::built_in();
        let read = |name, text| fonts.font(&FontRequest::named(name)).nearest_unicode(text).into_owned();
        assert_eq!(read("바탕", "\u{F0854}한 a\u{F0855}\u{F02B1}\u{A2B9}\u{F012B}"), "『한 a』①⑨(인)");
        assert_eq!(read("바탕", "\u{F53A}"), "\u{1112}\u{119E}\u{11AB}");
        assert_eq!([read("바탕", "\u{F06C}"), read("Symbol", "\u{F06C}")], ["●", "λ"]);
        assert_eq!(read("바탕", "\u{F0FFF}\u{A0FF}😀"), "\u{F0FFF}\u{A0FF}😀");
    }

    #[test]
    fn every_sign_that_is_drawn_has_a_text() {
        let font = FontSet::built_in().font(&FontRequest::named("바탕"));
        for code in ('\u{F0000}'..'\u{F0900}').filter(|&code| !font.glyph(code).missing) {
            let text = font.nearest_unicode(code.encode_utf8(&mut [0; 4])).into_owned();
            assert!(!text.contains(code), "U+{:X}", u32::from(code));
        }
    }
}
