//! Hangul's own two-byte code, and the Johab of names.

mod johab;
mod signs;

use std::collections::BTreeSet;

use crate::bytes::Bytes;

/// What one code stands for: a character, or the jamo of an old syllable.
#[derive(Clone, Copy)]
pub(super) struct Spelling {
    pub first: char,
    pub rest: [Option<char>; 2],
}

impl From<char> for Spelling {
    fn from(first: char) -> Self {
        Self { first, rest: [None; 2] }
    }
}

impl Spelling {
    pub const UNKNOWN: Self = Self { first: char::REPLACEMENT_CHARACTER, rest: [None; 2] };

    fn characters(self) -> impl Iterator<Item = char> {
        std::iter::once(self.first).chain(self.rest.into_iter().flatten())
    }
}

/// The character of a code for ASCII or a modern syllable, which is most of any text.
#[inline]
pub(super) fn common(code: u16) -> Option<char> {
    match code {
        0x20..=0x7E => Some(char::from(code as u8)),
        0x8000.. => johab::modern_syllable(code),
        _ => None,
    }
}

/// What a two-byte code stands for, if that is known.
pub(super) fn spelling(code: u16) -> Option<Spelling> {
    match common(code) {
        Some(character) => Some(character.into()),
        None if code >= 0x8000 => johab::spelling(code),
        None => signs::character(code).map(Spelling::from),
    }
}

/// The warning for the codes of a document that are not known, if it has any.
pub(super) fn unknown_codes(codes: &BTreeSet<u16>) -> Option<String> {
    const MOST_NAMED: usize = 12;
    let named: Vec<_> = codes.iter().take(MOST_NAMED).map(|code| format!("0x{code:04X}")).collect();
    let more = match codes.len() - named.len() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    (!codes.is_empty()).then(|| format!("no character is known for HWP 3's code {}{more}", named.join(", ")))
}

/// Two-byte codes, up to the first zero.
pub(super) fn wide_string(mut data: Bytes) -> String {
    let codes = data.items(u32::MAX, 2).map(|mut code| code.u16()).take_while(|code| *code != 0);
    codes.flat_map(|code| spelling(code).unwrap_or(Spelling::UNKNOWN).characters()).collect()
}

/// Standard Johab (code page 1361), up to the first zero.
pub(super) fn narrow_string(bytes: &[u8]) -> String {
    let mut bytes = bytes.iter().map(|byte| u16::from(*byte)).take_while(|byte| *byte != 0);
    let mut next = || {
        let lead = bytes.next()?;
        let decoded =
            if lead < 0x80 { char::from_u32(lead.into()) } else { double_byte(lead, bytes.next()?) };
        Some(decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
    };
    std::iter::from_fn(&mut next).collect()
}

/// Beyond Hangul, each lead byte holds two rows of KS X 1001.
fn double_byte(lead: u16, trail: u16) -> Option<char> {
    let first_row = match lead {
        0xD9..=0xDE => 0xA1 + (lead - 0xD9) * 2,
        0xE0..=0xF9 => 0xCA + (lead - 0xE0) * 2,
        _ => return Some(spelling(lead << 8 | trail)?.first),
    };
    let index = trail.checked_sub(if trail < 0x91 { 0x31 } else { 0x43 })?;
    signs::standard(first_row + index / 94, 0xA1 + index % 94)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(codes: &[u16]) -> String {
        wide_string(Bytes::new(&codes.iter().flat_map(|code| code.to_le_bytes()).collect::<Vec<_>>()))
    }

    #[test]
    fn codes_cover_hangul_jamo_hanja_and_the_standard_signs() {
        let codes = [0xD065, 0x8B69, 0xB441, 0x8461, 0x8444, 0x4000, 0x5317, 0x3438, 0x36E7, 0x1F02, 0x41];
        assert_eq!(text(&codes), "한글ㅇㅏㄳ伽詰※①あA");
        assert_eq!(text(&[0x3761, 0x3481, 0x7000]), "А◉\u{FFFD}");
    }

    #[test]
    fn codes_cover_hancoms_own_pages() {
        assert_eq!(text(&[0x0161, 0x0524, 0x0541, 0x0559, 0x0659, 0x0730]), "šΔαωᾮа");
        assert_eq!(text(&[0x2051, 0x2053, 0x2032, 0x2103, 0x2113, 0x2264, 0x2312]), "±×′℃ℓ≤⌒");
        assert_eq!(text(&[0x2C50, 0x2E23, 0x2F16, 0x2E41, 0x3048]), "㉮❸●\u{F02B1}\u{F0832}");
    }

    #[test]
    fn old_syllables_are_spelled_in_jamo() {
        assert_eq!(text(&[0xD3C5]), "\u{1112}\u{119E}\u{11AB}");
        assert_eq!(text(&[0xF461, 0x887F]), "\u{1140}\u{1161}\u{1100}\u{1161}\u{11F0}");
        assert_eq!(text(&[0xF441, 0x87E1, 0x8440]), "ㅿㆎㅭ");
    }

    #[test]
    fn the_warning_names_the_first_codes() {
        assert_eq!(unknown_codes(&BTreeSet::new()), None);
        let message = unknown_codes(&(0x7000..0x7010).collect()).unwrap();
        assert!(message.contains("code 0x7000, 0x7001,") && message.ends_with("0x700B and 4 more"));
    }

    #[test]
    fn names_are_standard_johab() {
        assert_eq!(narrow_string(b"A\xD0\x65\xE0\x31\xD9\x32\0B"), "A한伽、");
    }
}
