//! Cuts XML into tokens with quick-xml, on the thread that takes them or ahead of it on another.

use std::borrow::Cow;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread::{Builder, Scope};
use std::vec;

use quick_xml::Reader;
use quick_xml::events::Event;

use super::text::reference;

/// Positions are in bytes from the start of the source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// `start..end` is the name and the attributes.
    Start {
        start: usize,
        end: usize,
        empty: bool,
    },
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

pub(super) enum Tokens<'a> {
    Here(Tokenizer<'a>),
    /// The other thread stops at the end of the file, or when this is dropped.
    Ahead {
        batch: vec::IntoIter<Token<'a>>,
        later: Receiver<Vec<Token<'a>>>,
    },
}

impl<'a> Tokens<'a> {
    /// Those of `source` from `position` on.
    pub fn here(source: &'a str, position: usize) -> Self {
        Self::Here(Tokenizer::new(source, position))
    }

    /// Those of `source`, from a thread of their own if one can be started.
    pub fn ahead<'scope>(source: &'a str, helper: Builder, scope: &'scope Scope<'scope, 'a>) -> Self {
        /// About a tenth of a millisecond of work.
        const BATCH: usize = 1024;
        const MOST_BATCHES: usize = 8;
        let (sender, later) = sync_channel(MOST_BATCHES);
        let started = helper.spawn_scoped(scope, move || {
            let mut tokenizer = Tokenizer::new(source, 0);
            loop {
                let batch = Vec::from_iter((0..BATCH).map(|_| tokenizer.next()));
                let is_last = batch.last() == Some(&Token::EndOfFile);
                if sender.send(batch).is_err() || is_last {
                    break;
                }
            }
        });
        match started {
            Ok(_) => Self::Ahead { batch: vec::IntoIter::default(), later },
            Err(_) => Self::here(source, 0),
        }
    }

    /// What follows [`Token::Broken`] means nothing.
    #[inline]
    pub fn next(&mut self) -> Token<'a> {
        match self {
            Self::Here(tokenizer) => tokenizer.next(),
            Self::Ahead { batch, later } => batch.next().unwrap_or_else(|| {
                *batch = later.recv().unwrap_or_default().into_iter();
                batch.next().unwrap_or(Token::EndOfFile)
            }),
        }
    }
}

pub(super) struct Tokenizer<'a> {
    source: &'a str,
    reader: Reader<&'a [u8]>,
    /// Where the reader began.
    origin: usize,
}

impl<'a> Tokenizer<'a> {
    fn new(source: &'a str, origin: usize) -> Self {
        let mut reader = Reader::from_str(&source[origin..]);
        let config = reader.config_mut();
        config.check_end_names = false;
        config.allow_unmatched_ends = true;
        config.allow_dangling_amp = true;
        Self { source, reader, origin }
    }

    fn next(&mut self) -> Token<'a> {
        let position = self.origin + self.reader.buffer_position() as usize;
        let start = position + "<".len();
        match self.reader.read_event() {
            Ok(Event::Start(tag)) => Token::Start { start, end: start + tag.len(), empty: false },
            Ok(Event::Empty(tag)) => Token::Start { start, end: start + tag.len(), empty: true },
            Ok(Event::End(tag)) => {
                let start = position + "</".len();
                self.source.get(start..start + tag.len()).map_or(Token::Other, Token::End)
            }
            Ok(Event::Text(text)) => borrowed(text.into_inner()),
            Ok(Event::CData(text)) => borrowed(text.into_inner()),
            Ok(Event::GeneralRef(name)) => Token::Reference(reference(&name)),
            Ok(Event::Eof) => Token::EndOfFile,
            Ok(_) => Token::Other,
            Err(_) => Token::Broken(position),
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
    use std::thread;

    use super::*;

    fn all(mut tokens: Tokens<'_>) -> Vec<Token<'_>> {
        std::iter::repeat_with(|| tokens.next()).take_while(|token| *token != Token::EndOfFile).collect()
    }

    #[test]
    fn tokens_have_their_place_in_the_whole_source() {
        let expected = [
            Token::Start { start: 5, end: 12, empty: false },
            Token::Text("가"),
            Token::Reference(Some('<')),
            Token::Other,
            Token::Text("&"),
            Token::End("a"),
            Token::Broken(45),
        ];
        assert_eq!(all(Tokens::here("skip<a b='>'>가&lt;<!----><![CDATA[&]]></a ><b", 4)), expected);
    }

    #[test]
    fn another_thread_gives_the_same_tokens() {
        let source = "<a b='c'>d&amp;<e/></a>".repeat(5000);
        let ahead = thread::scope(|scope| all(Tokens::ahead(&source, Builder::new(), scope)));
        assert_eq!(ahead.len(), 25_000);
        assert_eq!(ahead, all(Tokens::here(&source, 0)));
    }

    #[test]
    fn the_thread_ends_when_nobody_takes_its_tokens() {
        let source = "<a/>".repeat(100_000);
        let first = thread::scope(|scope| Tokens::ahead(&source, Builder::new(), scope).next());
        assert_eq!(first, Token::Start { start: 1, end: 2, empty: true });
    }
}
