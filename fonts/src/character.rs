//! The kinds of character that are measured and drawn differently.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use crate::old_syllables;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A modern Hangul syllable.
    Syllable,
    /// An old syllable under its Hanyang private-use code.
    OldSyllable,
    /// The jamo that starts a syllable.
    LeadingJamo,
    /// A vowel or final jamo, which joins what precedes it.
    TrailingJamo,
    /// Hanja and kana.
    Ideograph,
    /// A letter or digit of an alphabet that needs no shaping.
    Letter,
    /// A character of a script whose glyphs depend on their neighbours.
    Complex,
    /// A combining mark.
    Mark,
    Space,
    /// A control or format character, which takes no room.
    Invisible,
    /// A private-use symbol of Hancom's fonts.
    Hancom,
    /// Punctuation and everything else.
    Symbol,
}

impl Kind {
    pub(crate) fn of(character: char) -> Self {
        match character {
            '가'..='힣' => Self::Syllable,
            '0'..='9' | 'A'..='Z' | 'a'..='z' => Self::Letter,
            '!'..='~' => Self::Symbol,
            _ if character.is_whitespace() => Self::Space,
            '\u{1100}'..='\u{115F}' | '\u{A960}'..='\u{A97F}' => Self::LeadingJamo,
            '\u{1160}'..='\u{11FF}' | '\u{D7B0}'..='\u{D7FF}' => Self::TrailingJamo,
            '\u{3041}'..='\u{3096}' | '\u{30A1}'..='\u{30FA}' => Self::Ideograph,
            '\u{3400}'..='\u{4DBF}' | '\u{4E00}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' => Self::Ideograph,
            '\u{20000}'..='\u{3FFFF}' => Self::Ideograph,
            '\u{E000}'..='\u{EFFF}' | '\u{F100}'..='\u{F8FF}' if old_syllables::jamo(character).is_some() => {
                Self::OldSyllable
            }
            '\u{F0000}'..='\u{FFFFD}' => Self::Hancom,
            // Hangul 2002 kept the same signs here, where Unicode has since put Yi and two historic scripts.
            '\u{A000}'..='\u{A4CF}' | '\u{A800}'..='\u{A87F}' => Self::Hancom,
            '\u{34F}' | '\u{FE00}'..='\u{FE0F}' | '\u{FFFC}' | '\u{E0100}'..='\u{E01EF}' => Self::Invisible,
            '\u{590}'..='\u{109F}' | '\u{1780}'..='\u{18AF}' => Self::Complex,
            '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}' => Self::Complex,
            _ => match character.general_category() {
                GeneralCategory::NonspacingMark | GeneralCategory::EnclosingMark => Self::Mark,
                GeneralCategory::Control | GeneralCategory::Format => Self::Invisible,
                GeneralCategory::UppercaseLetter | GeneralCategory::LowercaseLetter
                    if character < '\u{2000}' =>
                {
                    Self::Letter
                }
                _ => Self::Symbol,
            },
        }
    }
}

/// Whether text with this character must go through [`Font::shape`](crate::Font::shape), together with
/// the characters around it.
#[inline]
pub fn needs_shaping(character: char) -> bool {
    !matches!(character, '\0'..'\u{300}' | '가'..='힣')
        && matches!(
            Kind::of(character),
            Kind::OldSyllable | Kind::LeadingJamo | Kind::TrailingJamo | Kind::Complex | Kind::Mark
        )
}

/// Whether the character belongs to a script that is written from right to left.
pub fn is_right_to_left(character: char) -> bool {
    let digit = matches!(character, '\u{660}'..='\u{669}' | '\u{6F0}'..='\u{6F9}');
    !digit && matches!(character, '\u{590}'..='\u{8FF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}')
}

/// Whether the character is in KS X 1001, the set that every Korean font covers.
pub(crate) fn is_in_korean_standard(character: char) -> bool {
    let mut bytes = [0; 4];
    let (_, _, written) = encoding_rs::EUC_KR.new_encoder().encode_from_utf8_without_replacement(
        character.encode_utf8(&mut [0; 4]),
        &mut bytes,
        true,
    );
    written > 0
}

/// The side of a wide cell that a narrow sign keeps to: 0 for the left, 1 for the right.
pub(crate) fn alignment(character: char) -> f64 {
    match character.general_category() {
        _ if character.is_ascii() => 0.5,
        GeneralCategory::OpenPunctuation | GeneralCategory::InitialPunctuation => 0.9,
        GeneralCategory::ClosePunctuation | GeneralCategory::FinalPunctuation => 0.1,
        _ => 0.5,
    }
}
