//! Cuts XML into tokens. quick-xml reads all markup but the [`usual`] tags.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::events::Event;

use super::tag::Tag;
use super::text::reference;
use super::usual::{self, Attributes};

#[derive(Clone, Copy)]
pub(super) enum Token<'a> {
    /// A usual one comes with its attributes, and any other still holds them.
    Start(Tag<'a>),
    End(&'a str),
    Text(&'a str),
    /// With its character, if that is known.
    Reference(Option<char>),
    /// A comment, a declaration or an instruction.
    Other,
    /// Markup that cannot be read, and where it starts.
    Broken(usize),
    EndOfFile,
}

pub(super) struct Tokens<'a> {
    source: &'a str,
    /// Of the next token, in bytes.
    pub position: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, position: 0 }
    }

    /// `attributes` become those that have been read of a start tag. The position does not move past [`Token::Broken`].
    #[inline]
    pub fn next(&mut self, attributes: &mut Attributes<'a>) -> Token<'a> {
        attributes.clear();
        self.usual_token(attributes).unwrap_or_else(|| {
            attributes.clear();
            self.any_token()
        })
    }

    #[inline]
    fn usual_token(&mut self, attributes: &mut Attributes<'a>) -> Option<Token<'a>> {
        let rest = self.source.get(self.position..)?;
        let (token, length) = match rest.as_bytes() {
            [] | [b'&', ..] => return None,
            [b'<', b'/', ..] => {
                let name = usual::end_tag(&rest[2..])?;
                (Token::End(name), name.len() + "</>".len())
            }
            [b'<', ..] => {
                let start = usual::start_tag(&rest[1..], attributes)?;
                let length = start.end + "<>".len() + usize::from(start.empty);
                (Token::Start(Tag::already_read(self.source, self.position + 1, start)?), length)
            }
            text => {
                let length = memchr::memchr2(b'<', b'&', text).unwrap_or(text.len());
                (Token::Text(&rest[..length]), length)
            }
        };
        self.position += length;
        Some(token)
    }

    #[inline(never)]
    fn any_token(&mut self) -> Token<'a> {
        let (source, position) = (self.source, self.position);
        let mut reader = Reader::from_str(source.get(position..).unwrap_or_default());
        let config = reader.config_mut();
        config.check_end_names = false;
        config.allow_unmatched_ends = true;
        config.allow_dangling_amp = true;
        let Ok(event) = reader.read_event() else { return Token::Broken(position) };
        self.position += reader.buffer_position() as usize;
        let start_tag = |length: usize, empty| {
            let start = position + "<".len();
            Tag::new(source, start, start + length, empty).map_or(Token::Other, Token::Start)
        };
        match event {
            Event::Start(tag) => start_tag(tag.len(), false),
            Event::Empty(tag) => start_tag(tag.len(), true),
            Event::End(tag) => {
                let start = position + "</".len();
                source.get(start..start + tag.len()).map_or(Token::Other, Token::End)
            }
            Event::Text(text) => borrowed(text.into_inner()),
            Event::CData(text) => borrowed(text.into_inner()),
            Event::GeneralRef(name) => Token::Reference(reference(&name)),
            Event::Eof => Token::EndOfFile,
            _ => Token::Other,
        }
    }
}

/// Reading from a slice never copies.
fn borrowed(text: Cow<'_, str>) -> Token<'_> {
    match text {
        Cow::Borrowed(text) => Token::Text(text),
        Cow::Owned(_) => Token::Other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn described<'a>(token: Token<'a>, mut attributes: Attributes<'a>) -> String {
        match token {
            Token::Start(mut tag) => {
                while tag.has_more() {
                    attributes.push(tag.attribute().map(|it| (it.name, it.value)).unwrap());
                }
                format!("start {} {attributes:?} {} {}", tag.name, tag.length(), tag.empty)
            }
            Token::End(name) => format!("end {name}"),
            Token::Text(text) => format!("text {text}"),
            Token::Reference(character) => format!("{character:?}"),
            Token::Other => "other".into(),
            Token::Broken(position) => format!("broken {position}"),
            Token::EndOfFile => "end of file".into(),
        }
    }

    #[test]
    fn each_token_starts_where_the_last_ended() {
        let mut tokens = Tokens::new("<a b='>'>가&lt;\u{FEFF}& b&<!----><![CDATA[&]]></a ><b");
        let expected = [
            r#"start a [("b", ">")] 7 false"#,
            "text 가",
            "Some('<')",
            "text \u{FEFF}",
            "text & b",
            "text &",
            "other",
            "text &",
            "end a",
            "broken 48",
        ];
        let mut attributes = Vec::new();
        assert_eq!(expected.map(|_| described(tokens.next(&mut attributes), attributes.clone())), expected);
    }

    #[test]
    fn a_usual_token_is_read_as_any_other() {
        let (fills_window, long) = ("n".repeat(30), format!(" b=\"{}\"", "값".repeat(12)));
        let pieces =
            [" ", "\n", "a1", &fills_window, ":", "=", "\"", "'", "=\"", ">", "/", "?", " a=\"", &long];
        let mut usual_ones = 0;
        for number in 0..pieces.len().pow(4) {
            let written = [0, 1, 2, 3].map(|digit| pieces[number / pieces.len().pow(digit) % pieces.len()]);
            for start in ["<", "<a", "<a b"] {
                let source = format!("{start}{}> c=\"d\"{:32}", written.concat(), "");
                let (mut usual, mut general) = (Tokens::new(&source), Tokens::new(&source));
                let mut attributes = Vec::new();
                let Some(token) = usual.usual_token(&mut attributes) else { continue };
                assert_eq!(
                    described(token, attributes),
                    described(general.any_token(), Vec::new()),
                    "{source}"
                );
                assert_eq!(usual.position, general.position, "{source}");
                usual_ones += 1;
            }
        }
        assert!(usual_ones > 1000);
    }
}
