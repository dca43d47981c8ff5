// How `build.rs` lays the table out: an entry for each code, padded with spaces.

pub(crate) const CODES: std::ops::RangeInclusive<char> = '\u{E0BC}'..='\u{F8F7}';

/// Three jamo.
pub(crate) const ENTRY_BYTES: usize = 9;
