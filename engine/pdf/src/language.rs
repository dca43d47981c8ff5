//! The language of a text, as far as its letters tell. Hangul's documents do not state it.

use std::ops::AddAssign;

pub(crate) const KOREAN: &str = "ko-KR";

/// A syllable or an ideograph says about as much as this many letters.
const LETTERS_PER_SYLLABLE: u64 = 3;

/// Fewer letters than this are a name or an abbreviation, for which a screen reader should not change its voice.
const MIN_FOREIGN_LETTERS: u32 = 20;

/// English has fewer letters with accents or of other alphabets than one in this many.
const LETTERS_PER_ACCENT: u64 = 50;

/// How many letters of each script a text has.
#[derive(Clone, Copy, Default)]
pub(crate) struct Letters {
    hangul: u32,
    kana: u32,
    han: u32,
    ascii: u32,
    other: u32,
}

impl Letters {
    pub fn of(text: &str) -> Self {
        let mut letters = Self::default();
        for character in text.chars() {
            match character {
                '가'..='힣' | 'ㄱ'..='ㆎ' | '\u{1100}'..='\u{115F}' => letters.hangul += 1,
                'A'..='Z' | 'a'..='z' => letters.ascii += 1,
                'ぁ'..='ゖ' | 'ァ'..='ヺ' => letters.kana += 1,
                '\u{3400}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' => letters.han += 1,
                '\u{C0}'..'\u{1100}' | '\u{1200}'..'\u{2000}' if character.is_alphabetic() => {
                    letters.other += 1
                }
                _ => {}
            }
        }
        letters
    }

    /// The language of a whole document.
    pub fn document_language(self) -> &'static str {
        self.language().unwrap_or(match self {
            Self { hangul: 0, kana: 0, han: MIN_FOREIGN_LETTERS.., .. } => "zh",
            Self { hangul: 0, han: 0, ascii: 1.., other: 0, .. } => "en",
            _ => KOREAN,
        })
    }

    /// The language of a part of a document, if it shows one. Ideographs alone do not, since Korean has them too.
    pub fn language(self) -> Option<&'static str> {
        let [hangul, kana, han, ascii, other] =
            [self.hangul, self.kana, self.han, self.ascii, self.other].map(u64::from);
        let alphabetic = ascii + other;
        if (hangul + kana + han) * LETTERS_PER_SYLLABLE >= alphabetic {
            (hangul + kana > 0).then_some(if kana > hangul { "ja" } else { KOREAN })
        } else if alphabetic < MIN_FOREIGN_LETTERS.into() {
            None
        } else {
            // An alphabet does not tell which of its languages it is.
            Some(if other * LETTERS_PER_ACCENT < alphabetic { "en" } else { "und" })
        }
    }

    /// Like [`Self::language`], but a sentence with any Hangul in it is Korean, however many terms it quotes.
    pub fn paragraph_language(self) -> Option<&'static str> {
        if self.hangul > self.kana { Some(KOREAN) } else { self.language() }
    }
}

impl AddAssign for Letters {
    fn add_assign(&mut self, more: Self) {
        self.hangul = self.hangul.saturating_add(more.hangul);
        self.kana = self.kana.saturating_add(more.kana);
        self.han = self.han.saturating_add(more.han);
        self.ascii = self.ascii.saturating_add(more.ascii);
        self.other = self.other.saturating_add(more.other);
    }
}

/// What stands for a text that the document lacks: the first in a Korean document, and the second in any other.
pub(crate) fn in_language<'a>(language: &str, [korean, english]: [&'a str; 2]) -> &'a str {
    if language.split('-').next() == Some("ko") { korean } else { english }
}

#[cfg(test)]
mod tests {
    use super::Letters;

    #[test]
    fn the_letters_tell_the_language() {
        for (text, language) in [
            ("大韓民國의 PDF 문서", "ko-KR"),
            ("A report on the province of 제주, in English", "en"),
            ("日本語の文書です", "ja"),
            (&"中华人民共和国".repeat(3), "zh"),
            ("Tài liệu này được viết bằng tiếng Việt", "und"),
            ("2024. 3. 1.", "ko-KR"),
        ] {
            assert_eq!(Letters::of(text).document_language(), language, "{text}");
        }
    }
}
