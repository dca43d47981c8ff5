//! Encodings and escapes.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use encoding_rs::{EUC_KR, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use jopan_model::LimitExceeded;

use crate::budget::Budget;

/// The characters of an XML file.
pub(crate) struct Decoded<'a> {
    pub(super) text: Cow<'a, str>,
    /// Some bytes were not characters of the encoding.
    pub(super) lossy: bool,
}

/// Goes by the byte-order mark, then by the bytes. Programs that convert files often leave the declaration as
/// it was, so it only counts for bytes that are not UTF-8.
pub(crate) fn decode<'a>(bytes: &'a [u8], budget: &Budget) -> Result<Decoded<'a>, LimitExceeded> {
    let (marked, bytes) = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, length)), _) => (Some(encoding), &bytes[length..]),
        (None, [1..=0x7F, 0, _, 0, ..]) => (Some(UTF_16LE), bytes),
        (None, [0, 1..=0x7F, 0, _, ..]) => (Some(UTF_16BE), bytes),
        (None, _) => (None, bytes),
    };
    if marked.is_none_or(|encoding| encoding == UTF_8)
        && let Some(text) = UTF_8.decode_without_bom_handling_and_without_replacement(bytes)
    {
        return Ok(Decoded { text, lossy: false });
    }
    // No byte gives more than three.
    budget.spend(bytes.len().saturating_mul(3))?;
    let encoding = marked.or_else(|| declared_legacy_encoding(bytes)).unwrap_or_else(|| guess(bytes));
    let (text, lossy) = encoding.decode_without_bom_handling(bytes);
    Ok(Decoded { text, lossy })
}

/// For bytes that may lack their end, and so cannot tell another encoding.
pub(crate) fn utf8(bytes: &[u8]) -> Option<Decoded<'_>> {
    let text = UTF_8.decode_without_bom_handling_and_without_replacement(bytes)?;
    (!text.contains('\0')).then_some(Decoded { text, lossy: false })
}

fn declared_legacy_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = start.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|found| *found != UTF_8 && found.is_ascii_compatible())
}

/// Tells UTF-8 that is cut or spoilt from EUC-KR, in which hardly a character is also one of UTF-8.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let (mut syllable_bytes, mut bad_bytes) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        syllable_bytes += 3 * chunk.valid().chars().filter(|next| ('가'..='힣').contains(next)).count();
        bad_bytes += chunk.invalid().len();
    }
    if syllable_bytes >= bad_bytes { UTF_8 } else { EUC_KR }
}

/// The character that `&name;` stands for. Declared entities are never expanded, but Hangul's own files
/// declare `nbsp`.
pub(super) fn reference(name: &str) -> Option<char> {
    match name.as_bytes() {
        b"lt" => Some('<'),
        b"gt" => Some('>'),
        b"amp" => Some('&'),
        b"quot" => Some('"'),
        b"apos" => Some('\''),
        b"nbsp" => Some('\u{A0}'),
        [b'#', b'x' | b'X', ..] => char::from_u32(u32::from_str_radix(&name[2..], 16).ok()?),
        [b'#', ..] => char::from_u32(name[1..].parse().ok()?),
        _ => None,
    }
}

/// Replaces the references that [`reference`] knows, and leaves the others as they are.
pub(super) fn unescape(raw: &str) -> Cow<'_, str> {
    let Some((before, rest)) = raw.split_once('&') else { return Cow::Borrowed(raw) };
    let mut text = before.to_owned();
    for piece in rest.split('&') {
        let known = piece.split_once(';').and_then(|(name, after)| Some((reference(name)?, after)));
        let (character, after) = known.unwrap_or(('&', piece));
        text.push(character);
        text.push_str(after);
    }
    Cow::Owned(text)
}

/// Decodes Base64 that may be broken into lines.
pub(crate) fn base64(text: &str) -> Option<Vec<u8>> {
    const CONFIG: GeneralPurposeConfig = GeneralPurposeConfig::new()
        .with_decode_allow_trailing_bits(true)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent);
    let joined: String = text.split_ascii_whitespace().collect();
    GeneralPurpose::new(&base64::alphabet::STANDARD, CONFIG).decode(joined).ok()
}
