//! Reads the tags that are written as nearly all are: `<a:b c="d" e="f">`, `<a:b c="d"/>` and `</a:b>`.
//!
//! One look at a few bytes finds all parts of an attribute, and the last attribute tells where the tag ends.
//! `docs/architecture.md` has the gain over quick-xml, which takes every other tag.

use wide::u8x16;

/// Names, and values that are still escaped.
pub(super) type Attributes<'a> = Vec<(&'a str, &'a str)>;

/// Far more than any element has.
pub(super) const MOST_ATTRIBUTES: usize = 128;

/// A start tag, with positions from the start of its name.
pub(super) struct Start {
    pub name_end: usize,
    /// Before the closing `/` or `>`.
    pub end: usize,
    pub empty: bool,
}

/// `tag` follows the `<`. The attributes have no prefix, and declare no namespace.
#[inline]
pub(super) fn start_tag<'a>(tag: &'a str, attributes: &mut Attributes<'a>) -> Option<Start> {
    let name_end = name_length(tag)?;
    let mut rest = tag.get(name_end..)?;
    while let Some(next) = rest.strip_prefix(' ') {
        let Some((name, value, after)) = attribute(next).filter(|_| attributes.len() < MOST_ATTRIBUTES)
        else {
            rest = next;
            break;
        };
        attributes.push((name, value));
        rest = after;
    }
    let empty = match rest.as_bytes() {
        [b'>', ..] => false,
        [b'/', b'>', ..] => true,
        _ => return None,
    };
    Some(Start { name_end, end: tag.len() - rest.len(), empty })
}

/// The name, the value and what follows.
#[inline(always)]
fn attribute(text: &str) -> Option<(&str, &str, &str)> {
    let window = Window::of(text.as_bytes())?;
    let (name, rest) = text.split_at_checked(window.first(is_outside_words)?)?;
    let rest = rest.strip_prefix("=\"").filter(|_| name != "xmlns")?;
    // The first is the opening one.
    let quotes = window.places(|chunk| chunk.simd_eq(u8x16::splat(b'"')));
    let length = match quotes & quotes.wrapping_sub(1) {
        0 => memchr::memchr(b'"', rest.as_bytes())?,
        later => later.trailing_zeros() as usize - name.len() - "=\"".len(),
    };
    let (value, rest) = rest.split_at_checked(length)?;
    Some((name, value, rest.strip_prefix('"')?))
}

/// The name. `rest` follows the `</`.
#[inline]
pub(super) fn end_tag(rest: &str) -> Option<&str> {
    let (name, after) = rest.split_at_checked(name_length(rest)?)?;
    after.starts_with('>').then_some(name)
}

/// Of the name of an element, with its prefix.
#[inline(always)]
fn name_length(text: &str) -> Option<usize> {
    let ends_name = |chunk: u8x16| is_outside_words(chunk) & !chunk.simd_eq(u8x16::splat(b':'));
    Window::of(text.as_bytes())?.first(ends_name).filter(|length| *length > 0)
}

/// White space and all signs of markup: what comes before the letters in ASCII, but for the digits.
#[inline(always)]
fn is_outside_words(chunk: u8x16) -> u8x16 {
    let at_most = |chunk: u8x16, most: u8| chunk.simd_eq(chunk.min(u8x16::splat(most)));
    at_most(chunk, b'?') & !at_most(chunk - u8x16::splat(b'0'), 9)
}

struct Window([u8x16; 2]);

impl Window {
    const BYTES: usize = 32;

    #[inline(always)]
    fn of(bytes: &[u8]) -> Option<Self> {
        let (chunks, _) = bytes.first_chunk::<{ Self::BYTES }>()?.as_chunks();
        Some(Self([chunks[0], chunks[1]].map(u8x16::from_array)))
    }

    /// The place of the first byte that passes the test.
    #[inline(always)]
    fn first(&self, test: impl Fn(u8x16) -> u8x16) -> Option<usize> {
        let within =
            |chunk: u8x16| Some(test(chunk).to_bitmask()).filter(|hits| *hits != 0).map(u32::trailing_zeros);
        within(self.0[0]).or_else(|| Some(16 + within(self.0[1])?)).map(|place| place as usize)
    }

    /// A bit for each byte that passes the test.
    #[inline(always)]
    fn places(&self, test: impl Fn(u8x16) -> u8x16) -> u32 {
        test(self.0[0]).to_bitmask() | test(self.0[1]).to_bitmask() << 16
    }
}
