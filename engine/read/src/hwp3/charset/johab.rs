//! Hangul as Johab: five bits each for the initial, the vowel and the final. Hancom gave the values that the
//! standard leaves free to the commonest old letters.

use super::Spelling;

const NO_INITIAL: usize = 1;
const NO_VOWEL: usize = 2;
const NO_FINAL: usize = 1;

/// The conjoining jamo for each value of a field, with fillers for no initial and no vowel. 0 is no letter.
const INITIALS: [u16; 32] = [
    0x111E, 0x115F, 0x1100, 0x1101, 0x1102, 0x1103, 0x1104, 0x1105, 0x1106, 0x1107, 0x1108, 0x1109, 0x110A,
    0x110B, 0x110C, 0x110D, 0x110E, 0x110F, 0x1110, 0x1111, 0x1112, 0x1120, 0x1121, 0x1127, 0x112B, 0x112D,
    0x112F, 0x1132, 0x1136, 0x1140, 0x114C, 0x1158,
];
const VOWELS: [u16; 32] = [
    0, 0, 0x1160, 0x1161, 0x1162, 0x1163, 0x1164, 0x1165, 0, 0, 0x1166, 0x1167, 0x1168, 0x1169, 0x116A,
    0x116B, 0, 0x1188, 0x116C, 0x116D, 0x116E, 0x116F, 0x1170, 0x1171, 0x1191, 0x1194, 0x1172, 0x1173,
    0x1174, 0x1175, 0x119E, 0x11A1,
];
const FINALS: [u16; 32] = [
    0x11D9, 0, 0x11A8, 0x11A9, 0x11AA, 0x11AB, 0x11AC, 0x11AD, 0x11AE, 0x11AF, 0x11B0, 0x11B1, 0x11B2,
    0x11B3, 0x11B4, 0x11B5, 0x11B6, 0x11B7, 0x11E6, 0x11B8, 0x11B9, 0x11BA, 0x11BB, 0x11BC, 0x11BD, 0x11BE,
    0x11BF, 0x11C0, 0x11C1, 0x11C2, 0x11EB, 0x11F0,
];

/// The same letters where they stand alone. A space is no letter.
const LONE_INITIALS: &str = "ㅲ ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎㅳㅄㅶㅸㅺㅼㅽㅾㅿㆁㆅ";
const LONE_VOWELS: &str = "   ㅏㅐㅑㅒㅓ  ㅔㅕㅖㅗㅘㅙ ㆉㅚㅛㅜㅝㅞㅟㆊㆌㅠㅡㅢㅣ\u{119E}ㆎ";
const LONE_FINALS: &str = "ㅭ\u{3164}ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅸㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎㅿㆁ";

/// The values of the initial, the vowel and the final.
#[inline]
fn fields(code: u16) -> [usize; 3] {
    [code >> 10 & 31, code >> 5 & 31, code & 31].map(usize::from)
}

#[inline]
pub(super) fn modern_syllable(code: u16) -> Option<char> {
    let [initial, vowel, last] = fields(code);
    let jamo = [INITIALS[initial], VOWELS[vowel], FINALS[last]].map(u32::from);
    let [initial @ 0x1100..=0x1112, vowel @ 0x1161..=0x1175, last @ (0 | 0x11A8..=0x11C2)] = jamo else {
        return None;
    };
    char::from_u32(0xAC00 + (initial - 0x1100) * 588 + (vowel - 0x1161) * 28 + last.saturating_sub(0x11A7))
}

/// A lone letter, or the jamo of a syllable. Gives `None` for a code with no letter in its vowel field. Those number
/// the rarer old syllables.
pub(super) fn spelling(code: u16) -> Option<Spelling> {
    let [initial, vowel, last] = fields(code);
    let lone = |letters: &str, value| letters.chars().nth(value).filter(|&c| c != ' ').map(Spelling::from);
    let jamo = |code: u16| char::from_u32(code.into()).filter(|_| code != 0);
    match (initial, vowel, last) {
        (NO_INITIAL, NO_VOWEL, _) => lone(LONE_FINALS, last),
        (NO_INITIAL, _, NO_FINAL) => lone(LONE_VOWELS, vowel),
        (_, NO_VOWEL, NO_FINAL) => lone(LONE_INITIALS, initial),
        _ => Some(Spelling {
            first: jamo(INITIALS[initial])?,
            rest: [Some(jamo(VOWELS[vowel])?), jamo(FINALS[last])],
        }),
    }
}
