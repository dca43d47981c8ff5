//! Numbers written in Hangul's number formats.

use jopan_model::{NumberFormat, NumberStyle};

/// Formats that repeat a mark stop growing here.
const MOST_REPEATS: u32 = 16;
const CONSONANTS: [char; 14] =
    ['ㄱ', 'ㄴ', 'ㄷ', 'ㄹ', 'ㅁ', 'ㅂ', 'ㅅ', 'ㅇ', 'ㅈ', 'ㅊ', 'ㅋ', 'ㅌ', 'ㅍ', 'ㅎ'];

pub(crate) fn styled(number: u32, style: NumberStyle) -> String {
    style.prefix.into_iter().chain(written(number, style.format).chars()).chain(style.suffix).collect()
}

pub(crate) fn written(number: u32, format: NumberFormat) -> String {
    let Some(index) = number.checked_sub(1) else { return "0".into() };
    let from = |first: char, count: u32| char::from_u32(first as u32 + index % count).into_iter().collect();
    let among = |symbols: &str| -> String {
        symbols.chars().nth(index as usize % symbols.chars().count()).into_iter().collect()
    };
    match format {
        NumberFormat::Digit => number.to_string(),
        NumberFormat::CircledDigit => from('①', 20),
        NumberFormat::UpperRoman => roman(number),
        NumberFormat::LowerRoman => roman(number).to_lowercase(),
        NumberFormat::UpperLatin => from('A', 26),
        NumberFormat::LowerLatin => from('a', 26),
        NumberFormat::CircledUpperLatin => from('Ⓐ', 26),
        NumberFormat::CircledLowerLatin => from('ⓐ', 26),
        NumberFormat::Syllable => syllable(index).into_iter().collect(),
        NumberFormat::CircledSyllable => from('㉮', 14),
        NumberFormat::Jamo => CONSONANTS[index as usize % CONSONANTS.len()].into(),
        NumberFormat::CircledJamo => from('㉠', 14),
        NumberFormat::KoreanNumeral => positional(number, "일이삼사오육칠팔구", "천백십"),
        NumberFormat::Ideograph => positional(number, "一二三四五六七八九", "千百十"),
        NumberFormat::CircledIdeograph => from('㊀', 10),
        NumberFormat::HeavenlyStem => among("갑을병정무기경신임계"),
        NumberFormat::HeavenlyStemHanja => among("甲乙丙丁戊己庚辛壬癸"),
        NumberFormat::Symbols => among("*†‡§").repeat((index / 4 + 1).min(MOST_REPEATS) as usize),
        NumberFormat::Repeated(mark) => mark.to_string().repeat(number.min(MOST_REPEATS) as usize),
    }
}

/// 가 to 하, then the same consonants with ㅓ, ㅗ, ㅜ, ㅡ and ㅣ.
fn syllable(index: u32) -> Option<char> {
    const INITIALS: [u32; 14] = [0, 2, 3, 5, 6, 7, 9, 11, 12, 14, 15, 16, 17, 18];
    const VOWELS: [u32; 6] = [0, 4, 8, 13, 18, 20];
    let index = index as usize;
    char::from_u32('가' as u32 + 588 * INITIALS[index % 14] + 28 * VOWELS[index / 14 % 6])
}

fn roman(number: u32) -> String {
    const DIGITS: [&str; 10] = ["", "a", "aa", "aaa", "ab", "b", "ba", "baa", "baaa", "ac"];
    if number >= 4000 {
        return number.to_string();
    }
    let places = [(1000, ['M'; 3]), (100, ['C', 'D', 'M']), (10, ['X', 'L', 'C']), (1, ['I', 'V', 'X'])];
    let letters = places.into_iter().flat_map(|(place, letters)| {
        DIGITS[(number / place % 10) as usize].bytes().map(move |slot| letters[usize::from(slot - b'a')])
    });
    letters.collect()
}

/// As in 이십삼: a one is not written before the name of a place.
fn positional(number: u32, digits: &str, places: &str) -> String {
    if number >= 10_000 {
        return number.to_string();
    }
    let mut text = String::new();
    let names = places.chars().map(Some).chain([None]);
    for (place, name) in [1000, 100, 10, 1].into_iter().zip(names) {
        let digit = (number / place % 10) as usize;
        if digit > 1 || (digit == 1 && name.is_none()) {
            text.extend(digits.chars().nth(digit - 1));
        }
        text.extend(name.filter(|_| digit > 0));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_each_kind_of_number() {
        assert_eq!(written(1994, NumberFormat::UpperRoman), "MCMXCIV");
        assert_eq!(written(4, NumberFormat::LowerRoman), "iv");
        assert_eq!(written(211, NumberFormat::KoreanNumeral), "이백십일");
        assert_eq!(written(10, NumberFormat::Ideograph), "十");
        assert_eq!(written(3, NumberFormat::HeavenlyStem), "병");
        assert_eq!(written(6, NumberFormat::Symbols), "††");
    }

    #[test]
    fn lettered_formats_go_on_when_they_run_out() {
        assert_eq!(written(14, NumberFormat::Syllable), "하");
        assert_eq!(written(15, NumberFormat::Syllable), "거");
        assert_eq!(written(27, NumberFormat::LowerLatin), "a");
        assert_eq!(written(21, NumberFormat::CircledDigit), "①");
    }
}
