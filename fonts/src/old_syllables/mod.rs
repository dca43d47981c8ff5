//! The jamo that the Hanyang private-use codes stand for.

mod layout;

use layout::{CODES, ENTRY_BYTES};

static TABLE: &str = include_str!(concat!(env!("OUT_DIR"), "/old_syllables.txt"));

pub(crate) fn jamo(code: char) -> Option<&'static str> {
    let start = (code as usize).checked_sub(*CODES.start() as usize)? * ENTRY_BYTES;
    Some(TABLE.get(start..start + ENTRY_BYTES)?.trim_ascii_end()).filter(|jamo| !jamo.is_empty())
}

/// The text with jamo in place of such codes.
pub(crate) fn spelt_out(text: &str) -> String {
    text.split_inclusive(|_| true).map(|one| one.chars().next().and_then(jamo).unwrap_or(one)).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_table_says_what_its_source_does() {
        assert!(('\0'..'\u{11000}').all(|code| super::jamo(code) == hypua::to_ipf(code)));
        assert_eq!(super::spelt_out("\u{F53A}글"), "\u{1112}\u{119E}\u{11AB}글");
    }
}
