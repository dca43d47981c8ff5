//! Sections, lists of paragraphs, and text.

use jopan_model::{
    Break, Color, MarkKind, MasterPage, Paragraph, Section, SectionSetup, TextList, WarningKind, special,
};

use super::Ids;
use super::values::ALIGNS;
use crate::codes;
use crate::paragraph::{CONTROL_UNITS, LineSegment, ParagraphBuilder};
use crate::tracked::{Deletions, FinalText};
use crate::warnings::Warnings;
use crate::xml::{Element, Node, Xml};

/// What building a paragraph takes for each text unit: its byte offset, and a byte of text.
pub(super) const MEMORY_PER_UNIT: usize = 5;

/// Reads one section or master page.
pub(crate) struct Body<'a, 'r> {
    pub(super) xml: &'r mut Xml<'a>,
    pub(super) ids: &'r Ids,
    /// How many lists and groups are open.
    pub(super) nesting: usize,
    pub(super) setup: Option<SectionSetup>,
    pub(super) master_pages: Vec<MasterPage>,
    /// The names of the master pages that lie in parts of their own.
    pub master_page_parts: Vec<String>,
    pub warnings: Warnings,
    /// Kept from paragraph to paragraph for their memory.
    spare_builders: Vec<ParagraphBuilder>,
}

/// A paragraph under way.
#[derive(Default)]
pub(super) struct Content {
    pub builder: ParagraphBuilder,
    highlight: Option<(u32, Color)>,
    deleted_from: Option<u32>,
}

impl<'a, 'r> Body<'a, 'r> {
    pub fn new(xml: &'r mut Xml<'a>, ids: &'r Ids) -> Self {
        Self {
            xml,
            ids,
            nesting: 0,
            setup: None,
            master_pages: Vec::new(),
            master_page_parts: Vec::new(),
            warnings: Warnings::default(),
            spare_builders: Vec::new(),
        }
    }

    pub fn section(&mut self, element: &Element<'a>) -> Section {
        let paragraphs = self.paragraphs(element);
        let setup = self.setup.take().unwrap_or_default();
        Section { setup, master_pages: std::mem::take(&mut self.master_pages), paragraphs }
    }

    /// A section whose XML breaks off, without the paragraph that it breaks off in. `None` if anything before that is
    /// wrong, or if the set-up is yet to come.
    pub fn opening(&mut self, element: &Element<'a>) -> Option<Section> {
        let (mut content, mut paragraphs) = (Content::default(), FinalText::default());
        let mut setup = None;
        while let Some(paragraph) = self.xml.child_named(element, &["p", "P"]) {
            self.paragraph(&paragraph, &mut content, &mut paragraphs);
            if self.xml.has_ended() {
                break;
            }
            if self.xml.is_damaged() || !self.warnings.is_empty() {
                return None;
            }
            setup = setup.or_else(|| self.setup.clone());
        }
        let mut paragraphs = paragraphs.finish();
        paragraphs.pop();
        Some(Section { setup: setup?, master_pages: std::mem::take(&mut self.master_pages), paragraphs })
    }

    /// The list of paragraphs that is a child of `owner`.
    pub(super) fn list_in(&mut self, owner: &Element<'a>) -> TextList {
        let list = self.xml.child_named(owner, &["subList", "PARALIST"]);
        list.map(|list| self.list(&list)).unwrap_or_default()
    }

    pub(super) fn list(&mut self, element: &Element<'a>) -> TextList {
        TextList {
            paragraphs: self.nested(|body| body.paragraphs(element)).unwrap_or_default(),
            direction: element.text_direction(),
            vertical_align: element.choice("vertAlign", ALIGNS).unwrap_or_default(),
            wrap: element.line_wrap(),
        }
    }

    /// Cuts the text of a control to what HWP 5 can hold. It is laid out in one go, with no look at the clock.
    pub(super) fn bounded(&mut self, mut text: String) -> String {
        if let Some((end, _)) = text.char_indices().nth(u16::MAX.into()) {
            text.truncate(end);
            self.warnings
                .add(WarningKind::Unsupported, "the text of a control is cut after 65,535 characters");
        }
        text
    }

    /// Reads something one level deeper, if the limit allows.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.nesting += 1;
        let value = self.xml.allows_nesting(self.nesting).then(|| read(self));
        self.nesting -= 1;
        value
    }

    fn paragraphs(&mut self, list: &Element<'a>) -> Vec<Paragraph> {
        // Most lists are cells with one paragraph.
        let mut paragraphs = FinalText::with_capacity(1);
        let builder = self.spare_builders.pop().unwrap_or_default();
        let mut content = Content { builder, ..Content::default() };
        while let Some(element) = self.xml.child_named(list, &["p", "P"]) {
            self.paragraph(&element, &mut content, &mut paragraphs);
        }
        if content.deleted_from.is_some() {
            self.warnings
                .add(WarningKind::Damaged, "a tracked deletion has no end, and takes all the text after it");
        }
        self.spare_builders.push(content.builder);
        paragraphs.finish()
    }

    fn paragraph(&mut self, element: &Element<'a>, content: &mut Content, list: &mut FinalText) {
        self.xml.allocate(2 * size_of::<Paragraph>());
        while let Some(child) = self.xml.child(element) {
            match child.name {
                "run" | "TEXT" => self.run(&child, content),
                "linesegarray" => {
                    while let Some(segment) = self.xml.child_named(&child, &["lineseg"]) {
                        content.builder.push_line(line_segment(&segment));
                    }
                }
                _ => content.mark(&child),
            }
        }
        let page = element.flag("pageBreak").then_some(Break::Page);
        let (text, deletions) = content.finish();
        let paragraph = Paragraph {
            shape: self.ids.para_shape(element),
            style: self.ids.style(element, ["styleIDRef", "Style"]),
            break_before: page.or_else(|| element.flag("columnBreak").then_some(Break::Column)),
            ..text
        };
        list.push(paragraph, deletions);
    }

    fn run(&mut self, element: &Element<'a>, content: &mut Content) {
        content
            .builder
            .set_shape(self.ids.char_shape(element, ["charPrIDRef", "CharShape"]).unwrap_or_default());
        while let Some(child) = self.xml.child(element) {
            match child.name {
                "t" | "CHAR" => self.text(&child, content),
                "ctrl" => {
                    while let Some(control) = self.xml.child(&child) {
                        self.control(&control, content);
                    }
                }
                _ => self.control(&child, content),
            }
        }
    }

    fn text(&mut self, element: &Element<'a>, content: &mut Content) {
        let mut indentation = Indentation::default();
        while let Some(node) = self.xml.node(element) {
            match node {
                Node::Text(text) if !self.xml.allocate(most_units(text).saturating_mul(MEMORY_PER_UNIT)) => {}
                Node::Text(text) => content.push_text(indentation.strip(text)),
                Node::Escaped(character) => content.push_text(character.encode_utf8(&mut [0; 4])),
                Node::Element(child) => self.control(&child, content),
            }
        }
    }
}

impl Content {
    /// Some programs write tabs and line breaks as plain characters.
    fn push_text(&mut self, mut text: &str) {
        // Hardly any text has one, and a search without an early exit is done many bytes at a time.
        let has_controls = text.bytes().min().is_some_and(|byte| byte < b' ');
        while has_controls && let Some(position) = text.bytes().position(|byte| byte < b' ') {
            self.builder.push_str(&text[..position]);
            match text.as_bytes()[position] {
                b'\t' => self.builder.push_special(special::TAB),
                b'\n' => self.builder.push_special(special::LINE_BREAK),
                _ => {}
            }
            text = &text[position + 1..];
        }
        self.builder.push_str(text);
    }

    /// Adds the character that `element` stands for, and tells whether it is one.
    pub fn push_special(&mut self, element: &Element<'_>) -> bool {
        match element.name {
            "tab" | "TAB" => self.builder.push_tab(element.number("leader").and_then(codes::tab_leader)),
            "lineBreak" | "LINEBREAK" => self.builder.push_special(special::LINE_BREAK),
            "hypen" | "hyphen" | "HYPEN" => self.builder.push_special(special::SOFT_HYPHEN),
            "nbSpace" | "nbspace" | "NBSPACE" => self.builder.push_special(special::NO_BREAK_SPACE),
            "fwSpace" | "fwspace" | "FWSPACE" => self.builder.push_special(special::FIXED_SPACE),
            "titleMark" | "TITLEMARK" => self.builder.skip(CONTROL_UNITS),
            _ => return false,
        }
        true
    }

    /// Starts or ends a highlight or a tracked deletion, if that is what `element` does.
    pub fn mark(&mut self, element: &Element<'_>) {
        let position = self.builder.position();
        match element.name {
            "markpenBegin" | "MARKPENBEGIN" => {
                self.end_highlight();
                self.highlight = element.optional_color("color").map(|color| (position, color));
            }
            "markpenEnd" | "MARKPENEND" => self.end_highlight(),
            "deleteBegin" | "DELETEBEGIN" => self.deleted_from = self.deleted_from.or(Some(position)),
            "deleteEnd" | "DELETEEND" => {
                if let Some(start) = self.deleted_from.take() {
                    self.builder.delete(start..position);
                    if element.flag("paraend") {
                        self.builder.delete_paragraph_mark();
                    }
                }
            }
            _ => {}
        }
    }

    fn end_highlight(&mut self) {
        if let Some((start, color)) = self.highlight.take() {
            self.builder.mark(start..self.builder.position(), MarkKind::Highlight(color));
        }
    }

    /// A deletion that is still open goes on in the next paragraph.
    fn finish(&mut self) -> (Paragraph, Deletions) {
        self.end_highlight();
        if let Some(start) = &mut self.deleted_from {
            self.builder.delete(std::mem::take(start)..u32::MAX);
        }
        self.builder.finish_tracked()
    }
}

/// White space in text is significant, but for the lines that an indenting program puts around it.
#[derive(Default)]
struct Indentation {
    /// The widest that was seen in this text element, which is that of its children.
    width: usize,
}

impl Indentation {
    fn strip<'t>(&mut self, text: &'t str) -> &'t str {
        let is_blank = |text: &str| text.bytes().all(|byte| byte == b' ' || byte == b'\t');
        let Some(lines) = text.strip_prefix('\n').or_else(|| text.strip_prefix("\r\n")) else { return text };
        let (line, last) = lines.rsplit_once('\n').unwrap_or(("", lines));
        if last.is_empty() || !is_blank(last) {
            return text;
        }
        self.width = self.width.max(last.len());
        let indent = line.get(..self.width).filter(|indent| is_blank(indent));
        &line[indent.map_or(0, str::len)..]
    }
}

fn most_units(text: &str) -> usize {
    let tabs = memchr::memchr_iter(b'\t', text.as_bytes()).count();
    text.len().saturating_add(tabs.saturating_mul(CONTROL_UNITS as usize))
}

fn line_segment(element: &Element<'_>) -> LineSegment {
    LineSegment {
        start: element.number("textpos").unwrap_or(0),
        top: element.length("vertpos"),
        height: element.length("textheight"),
        baseline: element.length("baseline"),
        spacing: element.length("spacing"),
        left: element.length("horzpos"),
        width: element.length("horzsize"),
        flags: element
            .int("flags")
            .map_or(LineSegment::OPENS_LINE | LineSegment::CLOSES_LINE, i32::cast_unsigned),
    }
}
