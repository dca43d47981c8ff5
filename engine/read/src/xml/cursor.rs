//! Walks through XML from parent to child, without building a tree.

use std::rc::Rc;

use jopan_model::{Limit, LimitExceeded, Warning, WarningKind};

use super::element::Element;
use super::namespaces::Namespaces;
use super::tag::{Attribute, Tag};
use super::text::Decoded;
use super::tokens::{Token, Tokens};
use super::usual::{Attributes, MOST_ATTRIBUTES};
use crate::budget::Budget;
use crate::paragraph::composed;

/// How the names of the namespaces end whose `case` we understand.
const UNDERSTOOD_CASES: [&str; 3] = ["/HwpUnitChar", "/paragraph", "/ooxmlchart"];
/// From one list of paragraphs to the next, there are fewer elements than this.
const ELEMENTS_PER_NESTING: usize = 16;
/// Each fresh start after broken markup may scan the rest of the file.
const MOST_RESTARTS: u32 = 16;
/// Each end tag that does not match is looked for among all open elements.
const MOST_MISMATCHES: u32 = 10_000;
/// The values in a longer tag are counted as memory, because they may be copied.
const LONG_TAG: usize = 512;
/// The limits are checked once in this many events.
const EVENTS_PER_CHECK: u32 = 1024;
/// Memory counted for every element and reference, which covers the small things that are made from one.
const BYTES_PER_ELEMENT: usize = 48;

pub(crate) enum Node<'a> {
    Element(Element<'a>),
    /// As it is written, with its white space.
    Text(&'a str),
    /// A character that was written as a reference.
    Escaped(char),
}

/// Asking for the next child of an element passes over whatever is left of the child before. A `switch` is
/// never seen: the content of its chosen branch stands in its place.
///
/// Walking never fails. Where nothing more can be read, or a limit is passed, every element just ends, and
/// [`Xml::finish`] tells why.
pub(crate) struct Xml<'a> {
    source: &'a str,
    tokens: Tokens<'a>,
    open: Vec<Open<'a>>,
    /// For each depth, those of its last element. The next one reuses their memory, unless that element is still held.
    attributes: Vec<Rc<Attributes<'a>>>,
    namespaces: Namespaces<'a>,
    ended: bool,
    restarts: u32,
    mismatches: u32,
    damage: Option<&'static str>,
    budget: &'a Budget,
    unspent: usize,
    events: u32,
    exceeded: Option<LimitExceeded>,
}

struct Open<'a> {
    name: &'a str,
    role: Role,
    in_case: bool,
    /// The depth of the element that this one's content belongs to: its own, unless it is part of a `switch`.
    owner: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Plain,
    Switch { chosen: bool },
    Branch,
}

impl<'a> Xml<'a> {
    pub fn new(decoded: &'a Decoded<'_>, budget: &'a Budget) -> Self {
        let source = decoded.text.trim_start_matches('\u{FEFF}');
        Self {
            source,
            tokens: Tokens::new(source),
            open: Vec::new(),
            attributes: vec![Rc::default()],
            namespaces: Namespaces::default(),
            ended: false,
            restarts: 0,
            mismatches: 0,
            damage: decoded.lossy.then_some("has bytes that are not text"),
            budget,
            unspent: 0,
            events: 0,
            exceeded: None,
        }
    }

    pub fn root(&mut self) -> Option<Element<'a>> {
        self.element_within(0)
    }

    pub fn child(&mut self, parent: &Element<'a>) -> Option<Element<'a>> {
        self.element_within(parent.depth?)
    }

    /// The next child of this name.
    pub fn child_named(&mut self, parent: &Element<'a>, names: &[&str]) -> Option<Element<'a>> {
        std::iter::from_fn(|| self.child(parent)).find(|child| names.contains(&child.name))
    }

    pub fn node(&mut self, parent: &Element<'a>) -> Option<Node<'a>> {
        self.node_within(parent.depth?)
    }

    /// The rest of the text that lies directly in an element, with line ends as `\n`.
    pub fn text(&mut self, element: &Element<'a>) -> String {
        let mut text = String::new();
        while let Some(node) = self.node(element) {
            match node {
                Node::Text(piece) if !self.allocate(piece.len()) => {}
                Node::Text(piece) if piece.contains('\r') => text.push_str(&piece.replace("\r\n", "\n")),
                Node::Text(piece) => text.push_str(piece),
                Node::Escaped(character) => text.push(character),
                Node::Element(_) => {}
            }
        }
        composed(text.into()).into_owned()
    }

    /// `None` if there is only white space.
    pub fn trimmed_text(&mut self, element: &Element<'a>) -> Option<String> {
        Some(self.text(element).trim().to_owned()).filter(|text| !text.is_empty())
    }

    /// Counts memory that is about to be taken, and tells whether it may be.
    pub fn allocate(&mut self, bytes: usize) -> bool {
        self.unspent = self.unspent.saturating_add(bytes);
        if self.unspent > 1 << 20 {
            self.check_limits();
        }
        self.exceeded.is_none()
    }

    /// Ends the walk if a table may not have this many cells.
    pub fn check_cells(&mut self, count: usize) {
        self.stop_on(self.budget.limits.check(Limit::TableCells, count as u64));
    }

    /// Ends the walk if lists may not nest this deep, and tells whether they may.
    pub fn allows_nesting(&mut self, depth: usize) -> bool {
        self.stop_on(self.budget.check_nesting(depth as u64));
        self.exceeded.is_none()
    }

    /// Whether the walk has come to the end of the text, or passed a limit.
    pub fn has_ended(&self) -> bool {
        self.ended
    }

    pub fn is_damaged(&self) -> bool {
        self.damage.is_some()
    }

    /// Gives a warning if the XML of `part` was broken.
    pub fn finish(mut self, part: &str) -> Result<Option<Warning>, LimitExceeded> {
        self.check_limits();
        match self.exceeded {
            Some(exceeded) => Err(exceeded),
            None => {
                Ok(self.damage.map(|cause| Warning::new(WarningKind::Damaged, format!("{part} {cause}"))))
            }
        }
    }

    fn element_within(&mut self, depth: usize) -> Option<Element<'a>> {
        loop {
            if let Node::Element(element) = self.node_within(depth)? {
                return Some(element);
            }
        }
    }

    /// The next node that belongs to the open element at `depth`.
    fn node_within(&mut self, depth: usize) -> Option<Node<'a>> {
        while !self.ended && self.open.len() >= depth {
            self.events = self.events.wrapping_add(1);
            if self.events.is_multiple_of(EVENTS_PER_CHECK) {
                self.check_limits();
            }
            let wanted = self.open.last().map_or(0, |open| open.owner) == depth;
            let node = match self.tokens.next(Rc::make_mut(&mut self.attributes[self.open.len()])) {
                Token::Start(tag) if wanted || !tag.empty => self.start(tag, wanted),
                Token::End(name) => self.end(name),
                Token::Text(text) if wanted => Some(Node::Text(text)),
                Token::Reference(character) if wanted => self.escaped(character),
                Token::Broken(position) => self.restart_after(position + 1),
                Token::EndOfFile => self.end_of_file(),
                _ => None,
            };
            if node.is_some() {
                return node;
            }
        }
        None
    }

    #[inline]
    fn start(&mut self, tag: Tag<'a>, wanted: bool) -> Option<Node<'a>> {
        let depth = self.open.len();
        let (owner, in_case) = self.open.last().map_or((0, false), |open| (open.owner, open.in_case));
        let mut opened = Open { name: tag.name, role: Role::Plain, in_case, owner: depth + 1 };
        let mut node = None;
        if wanted && let Some(element) = self.element(tag, in_case) {
            let parent = self.open.last_mut().map(|open| &mut open.role);
            match (parent, element.name) {
                (Some(Role::Switch { chosen }), name) => {
                    let is_case = name == "case" && is_understood(&element);
                    if !*chosen && (is_case || name == "default") {
                        *chosen = true;
                        opened = Open { role: Role::Branch, in_case: is_case, owner, ..opened };
                    }
                }
                (Some(_), "switch") => {
                    opened = Open { role: Role::Switch { chosen: false }, owner, ..opened }
                }
                _ => node = Some(Node::Element(element)),
            }
        }
        if !tag.empty && self.allows_nesting((depth / ELEMENTS_PER_NESTING).saturating_sub(2)) {
            self.open.push(opened);
            if self.attributes.len() == self.open.len() {
                self.attributes.push(Rc::default());
            }
        }
        node
    }

    /// Takes a tag apart, unless its element is foreign.
    #[inline]
    fn element(&mut self, mut tag: Tag<'a>, in_case: bool) -> Option<Element<'a>> {
        let depth = self.open.len();
        self.namespaces.leave(depth);
        let copies = if tag.length() > LONG_TAG { tag.length().saturating_mul(3) } else { 0 };
        if !self.allocate(copies.saturating_add(BYTES_PER_ELEMENT)) {
            return None;
        }
        if tag.has_more() {
            self.read_attributes(tag);
        }
        let ((prefix, name), attributes) = (tag.split_name(), self.attributes[depth].clone());
        let element = Element { name, in_case, attributes, depth: (!tag.empty).then_some(depth + 1) };
        (depth == 0 || !self.namespaces.is_foreign(prefix)).then_some(element)
    }

    /// Those of a tag that is not a usual one.
    #[inline(never)]
    fn read_attributes(&mut self, mut tag: Tag<'a>) {
        let (depth, mut attributes) = (self.open.len(), Vec::new());
        while tag.has_more() && attributes.len() < MOST_ATTRIBUTES {
            let Some(Attribute { prefix, name, value }) = tag.attribute() else {
                self.note_damage("has a broken attribute");
                if let Some(swallowed) = tag.swallowed() {
                    self.restart_after(swallowed);
                }
                break;
            };
            match (prefix, name) {
                ("xmlns", prefix) => self.namespaces.bind(prefix, value, depth),
                ("", "xmlns") => self.namespaces.bind("", value, depth),
                ("", name) => attributes.push((name, value)),
                (prefix, name) if !self.namespaces.is_foreign(prefix) => attributes.push((name, value)),
                _ => {}
            }
        }
        self.attributes[depth] = Rc::new(attributes);
    }

    /// Closes the innermost element of this name, and any that were left open inside it.
    fn end(&mut self, name: &str) -> Option<Node<'a>> {
        let position = self.open.iter().rposition(|open| open.name == name);
        if position.map(|position| position + 1) != Some(self.open.len()) {
            self.note_damage("has tags that do not match");
            self.mismatches += 1;
            if self.mismatches > MOST_MISMATCHES {
                return self.end_of_file();
            }
        }
        self.open.truncate(position?);
        None
    }

    fn escaped(&mut self, character: Option<char>) -> Option<Node<'a>> {
        self.unspent += BYTES_PER_ELEMENT;
        if character.is_none() {
            self.note_damage("uses an XML entity, which is not expanded");
        }
        character.map(Node::Escaped)
    }

    fn end_of_file(&mut self) -> Option<Node<'a>> {
        self.ended = true;
        self.damage = Some(if self.open.is_empty() { "holds no XML" } else { "is cut short" });
        None
    }

    /// Goes on with the first tag from `position`.
    fn restart_after(&mut self, position: usize) -> Option<Node<'a>> {
        self.note_damage("has broken markup");
        self.restarts += 1;
        let rest = self.source.as_bytes().get(position..).unwrap_or_default();
        match rest.iter().position(|&byte| byte == b'<').filter(|_| self.restarts <= MOST_RESTARTS) {
            Some(offset) => {
                self.tokens.position = position + offset;
                None
            }
            None => self.end_of_file(),
        }
    }

    fn note_damage(&mut self, cause: &'static str) {
        self.damage.get_or_insert(cause);
    }

    fn check_limits(&mut self) {
        let spent = self.budget.spend(std::mem::take(&mut self.unspent));
        self.stop_on(spent.and_then(|()| self.budget.limits.check_time()));
    }

    fn stop_on(&mut self, result: Result<(), LimitExceeded>) {
        if let Err(exceeded) = result {
            self.exceeded.get_or_insert(exceeded);
            self.ended = true;
        }
    }
}

fn is_understood(case: &Element<'_>) -> bool {
    let required = case.word("required-namespace").unwrap_or_default();
    UNDERSTOOD_CASES.iter().any(|ending| required.ends_with(ending))
}
