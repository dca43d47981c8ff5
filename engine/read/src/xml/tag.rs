//! Takes any start tag apart, and tells how to go on after a broken one.

use wide::u8x16;

use super::usual;

const WHITE_SPACE: [u8; 5] = *b" \t\n\r\x0C";

/// A start tag, and how far its attributes have been read.
#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    /// With its prefix.
    pub name: &'a str,
    pub empty: bool,
    /// All of the file, so that a search may look beyond the tag instead of slowing down near its end.
    source: &'a str,
    start: usize,
    position: usize,
    end: usize,
}

pub(super) struct Attribute<'a> {
    /// May be empty.
    pub prefix: &'a str,
    pub name: &'a str,
    /// Still escaped.
    pub value: &'a str,
}

impl<'a> Tag<'a> {
    /// `start..end` of `source` is the name and the attributes.
    #[inline]
    pub fn new(source: &'a str, start: usize, end: usize, empty: bool) -> Option<Self> {
        let mut tag = Self { name: "", empty, source, start, position: start, end };
        tag.position = tag.find(start, WHITE_SPACE).unwrap_or(end);
        tag.name = source.get(start..tag.position)?;
        Some(tag)
    }

    /// A usual tag whose name is at `start`. It has no attributes left.
    #[inline]
    pub fn already_read(source: &'a str, start: usize, tag: usual::Start) -> Option<Self> {
        let (name, end) = (source.get(start..start + tag.name_end)?, start + tag.end);
        Some(Self { name, empty: tag.empty, source, start, position: end, end })
    }

    /// In bytes, between the angle brackets.
    pub fn length(&self) -> usize {
        self.end - self.start
    }

    /// The prefix, which may be empty, and the local name.
    #[inline]
    pub fn split_name(&self) -> (&'a str, &'a str) {
        split_name(self.name)
    }

    /// Where the first tag starts that this one has swallowed, as it does when a quotation mark is missing.
    pub fn swallowed(&self) -> Option<usize> {
        self.find(self.start, [b'<'])
    }

    /// Whether anything but white space is left.
    #[inline]
    pub fn has_more(&mut self) -> bool {
        if self.position < self.end {
            self.position = self.skip_white_space(self.position);
        }
        self.position < self.end
    }

    /// The attribute that [`Self::has_more`] has come to. `None` if it is broken.
    pub fn attribute(&mut self) -> Option<Attribute<'a>> {
        let bytes = self.source.as_bytes();
        let stop = self.find(self.position, [b'=', b':'])?;
        let has_prefix = bytes[stop] == b':';
        let equals = if has_prefix { self.find(stop, [b'='])? } else { stop };
        let name = self.source.get(self.position..equals)?.trim_ascii_end();
        let (prefix, name) = if has_prefix { split_name(name) } else { ("", name) };

        let opening = self.skip_white_space(equals + 1);
        let closing = match bytes.get(opening)? {
            b'"' => self.find(opening + 1, [b'"'])?,
            b'\'' => self.find(opening + 1, [b'\''])?,
            _ => return None,
        };
        self.position = closing + 1;
        Some(Attribute { prefix, name, value: self.source.get(opening + 1..closing)? })
    }

    /// The tag's closing `/` or `>` ends this at the latest.
    #[inline(always)]
    fn skip_white_space(&self, mut position: usize) -> usize {
        while self.source.as_bytes().get(position).is_some_and(u8::is_ascii_whitespace) {
            position += 1;
        }
        position
    }

    /// The first of some bytes in the tag from `position` on. Most names and values are too short to repay a call
    /// of `memchr`, and take one step here.
    #[inline(always)]
    fn find<const N: usize>(&self, mut position: usize, wanted: [u8; N]) -> Option<usize> {
        loop {
            let rest = self.source.as_bytes().get(position..)?;
            let chunk = u8x16::from_array(rest.first_chunk().copied().unwrap_or_else(|| padded(rest)));
            match among(chunk, wanted).to_bitmask() {
                0 if position + 16 < self.end => position += 16,
                0 => return None,
                hits => return Some(position + hits.trailing_zeros() as usize).filter(|&hit| hit < self.end),
            }
        }
    }
}

/// All bits are set in the bytes that are wanted.
#[inline(always)]
fn among<const N: usize>(chunk: u8x16, wanted: [u8; N]) -> u8x16 {
    wanted.iter().fold(u8x16::ZERO, |hits, &byte| hits | chunk.simd_eq(u8x16::splat(byte)))
}

#[cold]
fn padded(last: &[u8]) -> [u8; 16] {
    std::array::from_fn(|index| last.get(index).copied().unwrap_or(0))
}

#[inline]
fn split_name(name: &str) -> (&str, &str) {
    match name.bytes().position(|byte| byte == b':') {
        Some(colon) => (&name[..colon], &name[colon + 1..]),
        None => ("", name),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The name and the attributes of the tag that ends at `>`, or `None` if one is broken.
    fn parts(source: &str) -> Option<(&str, Vec<[&str; 3]>)> {
        let mut tag = Tag::new(source, 0, source.find('>')?, false)?;
        let mut attributes = Vec::new();
        while tag.has_more() {
            let Attribute { prefix, name, value } = tag.attribute()?;
            attributes.push([prefix, name, value]);
        }
        Some((tag.name, attributes))
    }

    #[test]
    fn attributes_may_have_any_length_spacing_and_quotation_marks() {
        for length in 0..40 {
            let (name, value) = ("n".repeat(length + 1), "값".repeat(length));
            let source = format!("h:{name}\n{name}=\"{value}\"x:{name} =\t'a=\":' >");
            let attributes = vec![["", &name, &value], ["x", &name, "a=\":"]];
            assert_eq!(parts(&source), Some((&*format!("h:{name}"), attributes)));
        }
    }

    #[test]
    fn nothing_after_the_tag_is_part_of_it() {
        assert_eq!(parts("a> b='c'"), Some(("a", Vec::new())));
        for source in ["a b>='c'", "a b:c>='d'", "a b=>'c'", "a b='c>'", "a b=c>"] {
            assert_eq!(parts(source), None, "{source}");
        }
    }
}
