//! The information dictionary, and the same facts as XMP. Neither has a date: equal input gives equal bytes.

use pdf_writer::{Name, Ref, TextStr};
use xmp_writer::{LangId, XmpWriter};

use crate::Metadata;
use crate::file::File;

const PRODUCER: &str = "jopan";

/// Keeps a string within the 32,767 bytes that PDF/A allows, whatever its characters.
const MAX_CHARACTERS: usize = 8000;

/// Text on one line, with nothing that XML or a PDF string cannot hold.
pub(crate) fn plain(text: &str) -> String {
    let is_void = |character: char| character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}');
    let spaced =
        text.chars().take(MAX_CHARACTERS).map(|character| if is_void(character) { ' ' } else { character });
    spaced.collect::<String>().trim().to_owned()
}

fn stated(text: &str) -> Option<String> {
    Some(plain(text)).filter(|text| !text.is_empty())
}

impl Metadata {
    pub(crate) fn has_title(&self) -> bool {
        stated(&self.title).is_some()
    }

    /// The language, if it is a well-formed tag.
    pub(crate) fn language_tag(&self) -> Option<&str> {
        let is_subtag = |part: &str| {
            (1..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric())
        };
        self.language.split('-').all(is_subtag).then_some(&self.language)
    }

    pub(crate) fn write_info(&self, file: &mut File) -> Ref {
        let id = file.reserve();
        let fields = [
            ("Title", &self.title),
            ("Author", &self.author),
            ("Subject", &self.subject),
            ("Keywords", &self.keywords),
        ];
        file.object(id, |chunk| {
            let mut info = chunk.indirect(id).dict();
            for (key, text) in fields {
                if let Some(text) = stated(text) {
                    info.pair(Name(key.as_bytes()), TextStr(&text));
                }
            }
            info.pair(Name(b"Producer"), TextStr(PRODUCER));
        });
        id
    }

    pub(crate) fn write_xmp(&self, file: &mut File, pdf_a: bool) -> Ref {
        let mut xmp = XmpWriter::new();
        if let Some(title) = stated(&self.title) {
            xmp.title([(None, &*title)]);
        }
        if let Some(author) = stated(&self.author) {
            xmp.creator([&*author]);
        }
        if let Some(subject) = stated(&self.subject) {
            xmp.description([(None, &*subject)]);
        }
        if let Some(keywords) = stated(&self.keywords) {
            xmp.pdf_keywords(&keywords);
        }
        if let Some(language) = self.language_tag() {
            xmp.language([LangId(language)]);
        }
        xmp.format("application/pdf").producer(PRODUCER);
        if pdf_a {
            xmp.pdfa_part(2).pdfa_conformance("B");
        }
        let (id, packet) = (file.reserve(), xmp.finish(None));
        file.stream(id, |chunk| {
            chunk.metadata(id, packet.as_bytes());
        });
        id
    }
}
