//! The logical structure. Tags say what each group is; this joins their parts across pages, and adds the
//! lists, rows and tables that PDF wants around them.

mod accessible;
mod blocks;
mod excerpts;
mod write;

use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use jopan_display::{Role, Tag};
use pdf_writer::Ref;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::blocks::Blocks;
pub(crate) use self::excerpts::Excerpt;
use self::excerpts::{Excerpts, Uses};
use crate::language::{Letters, in_language};
use crate::metadata::stated;

/// What happens to the structure on a page, in order.
pub(crate) enum Event {
    Begin(Tag),
    End,
    /// Marked content. The ids of a page count up from 0.
    Content(u32, Excerpt),
    /// The index of one of the page's links.
    Link(usize),
}

/// What a link's annotation learns from the structure.
pub(crate) struct TaggedLink {
    pub parent_key: i32,
    pub description: String,
}

#[derive(Clone, PartialEq)]
enum Kind {
    Document,
    Tagged(Role),
    /// What the tags leave out.
    Implied(Role),
    List {
        level: u8,
    },
    ListItem,
}

enum Kid {
    Element(usize),
    Content { page: usize, id: u32 },
    Annotation { page: usize, id: Ref },
}

/// A long table has hundreds of thousands of these, most of them with one kid.
struct Element {
    /// Shared with the elements that are like it.
    kind: Arc<Kind>,
    /// Earlier than the element itself, except for the root.
    parent: usize,
    kids: SmallVec<[Kid; 1]>,
    has_content: bool,
    /// It is a link or a caption, or lies in one.
    describes: bool,
    /// Of its own content, without that of the elements in it.
    letters: Letters,
}

impl Element {
    fn new(kind: Arc<Kind>, parent: usize) -> Self {
        let describes = matches!(*kind, Kind::Tagged(Role::Link | Role::Caption) | Kind::Implied(Role::Link));
        Self {
            kind,
            parent,
            kids: SmallVec::new(),
            has_content: false,
            describes,
            letters: Letters::default(),
        }
    }

    fn uses_of_text(&self) -> Uses {
        let is_drawing = matches!(*self.kind, Kind::Tagged(Role::Figure { .. } | Role::Formula { .. }));
        Uses { title: !is_drawing, description: self.describes }
    }

    fn children(&self) -> impl Iterator<Item = usize> {
        self.kids.iter().filter_map(|kid| if let Kid::Element(child) = kid { Some(*child) } else { None })
    }

    fn first_page(&self) -> Option<usize> {
        self.kids.iter().find_map(|kid| match kid {
            Kid::Content { page, .. } | Kid::Annotation { page, .. } => Some(*page),
            Kid::Element(_) => None,
        })
    }
}

const ROOT: usize = 0;

pub(crate) struct Structure {
    elements: Blocks<Element>,
    /// The last few that were new.
    kinds: Vec<Arc<Kind>>,
    excerpts: Excerpts,
    /// By the kind of a tag's role, and then by its key.
    by_tag: FxHashMap<Discriminant<Role>, FxHashMap<usize, usize>>,
    /// For each page, the element of each piece of marked content. The page's index is its parent key.
    content_owners: Vec<Vec<usize>>,
    /// The element of each link, by page and index.
    links: FxHashMap<(usize, usize), usize>,
    /// The elements of annotations, whose parent keys follow those of the pages.
    annotation_owners: Vec<usize>,
}

impl Structure {
    pub fn new() -> Self {
        Self {
            elements: Blocks::of(Element { has_content: true, ..Element::new(Kind::Document.into(), ROOT) }),
            kinds: Vec::new(),
            excerpts: Excerpts::default(),
            by_tag: FxHashMap::default(),
            content_owners: Vec::new(),
            links: FxHashMap::default(),
            annotation_owners: Vec::new(),
        }
    }

    pub fn add_page(&mut self, events: Vec<Event>) {
        let page = self.content_owners.len();
        let (mut open, mut owners) = (Vec::new(), Vec::new());
        for event in events {
            let current = open.last().copied().unwrap_or(ROOT);
            match event {
                Event::Begin(tag) => open.push(self.element_of(tag, current)),
                Event::End => open.truncate(open.len().saturating_sub(1)),
                Event::Content(id, excerpt) => {
                    let owner = self.holder_of_content(current);
                    self.add_content(owner, Kid::Content { page, id });
                    self.elements[owner].letters += excerpt.letters;
                    self.excerpts.add(owner, &excerpt, self.elements[owner].uses_of_text());
                    owners.push(owner);
                }
                Event::Link(index) => {
                    let link = match self.holder_of_content(current) {
                        link if self.role(link) == Some(&Role::Link) => link,
                        parent => self.add(parent, Kind::Implied(Role::Link)),
                    };
                    self.links.insert((page, index), link);
                }
            }
        }
        owners.shrink_to_fit();
        self.content_owners.push(owners);
    }

    /// Frees what only further pages would need.
    pub fn end_pages(&mut self) {
        self.by_tag = FxHashMap::default();
    }

    /// Gives a link, by page and index, its annotation, once all pages are in.
    pub fn add_annotation(&mut self, link: (usize, usize), id: Ref, language: &str) -> Option<TaggedLink> {
        let owner = *self.links.get(&link)?;
        self.add_content(owner, Kid::Annotation { page: link.0, id });
        self.annotation_owners.push(owner);
        let description = self.text(owner).or_else(|| self.description(self.elements[owner].parent));
        Some(TaggedLink {
            parent_key: (self.content_owners.len() + self.annotation_owners.len() - 1) as i32,
            description: description.unwrap_or_else(|| {
                in_language(language, ["문서 안으로 이동", "Go to a place in the document"]).into()
            }),
        })
    }

    /// The start of the first text in the document.
    pub fn opening_words(&self) -> Option<String> {
        self.excerpts.opening_words()
    }

    /// The start of the own text of an element that describes, or else that of its children.
    fn text(&self, element: usize) -> Option<String> {
        let children = self.elements[element].children();
        let of_children = || Vec::from_iter(children.filter_map(|child| self.text(child))).join(" ");
        self.excerpts.of(element).or_else(|| stated(&of_children()))
    }

    /// What is read in place of a figure or a formula: its description, or else its caption.
    fn description(&self, element: usize) -> Option<String> {
        let (Role::Figure { description } | Role::Formula { description }) = self.role(element)? else {
            return None;
        };
        let is_caption = |child: &usize| self.role(*child) == Some(&Role::Caption);
        stated(description).or_else(|| self.text(self.elements[element].children().find(is_caption)?))
    }

    fn add(&mut self, parent: usize, kind: Kind) -> usize {
        let index = self.elements.len();
        self.elements[parent].kids.push(Kid::Element(index));
        let mut element = Element::new(self.shared(kind), parent);
        element.describes |= self.elements[parent].describes;
        self.elements.push(element);
        index
    }

    fn shared(&mut self, kind: Kind) -> Arc<Kind> {
        const MOST_KINDS: usize = 16;
        if let Some(known) = self.kinds.iter().find(|known| ***known == kind) {
            return Arc::clone(known);
        }
        if self.kinds.len() == MOST_KINDS {
            self.kinds.clear();
        }
        Arc::clone(self.kinds.push_mut(Arc::new(kind)))
    }

    fn add_content(&mut self, mut element: usize, content: Kid) {
        self.elements[element].kids.push(content);
        while !std::mem::replace(&mut self.elements[element].has_content, true) {
            element = self.elements[element].parent;
        }
    }

    fn role(&self, element: usize) -> Option<&Role> {
        match &*self.elements[element].kind {
            Kind::Tagged(role) | Kind::Implied(role) => Some(role),
            _ => None,
        }
    }

    fn last_kid(&self, element: usize) -> Option<usize> {
        match self.elements[element].kids.last()? {
            Kid::Element(kid) => Some(*kid),
            _ => None,
        }
    }

    /// The element itself or its nearest ancestor that is not `unfit`.
    fn climb(&self, mut element: usize, unfit: impl Fn(&Kind) -> bool) -> usize {
        while element != ROOT && unfit(&self.elements[element].kind) {
            element = self.elements[element].parent;
        }
        element
    }

    /// Where a block that begins within `current` goes: beside a paragraph or table, not in it.
    fn holder_of_blocks(&self, current: usize) -> usize {
        self.climb(current, |kind| match kind {
            Kind::Tagged(role) | Kind::Implied(role) => {
                matches!(role, Role::Paragraph | Role::Heading(_) | Role::Link | Role::Table | Role::Row)
            }
            _ => false,
        })
    }

    fn holder_of_content(&mut self, current: usize) -> usize {
        if current == ROOT || matches!(self.role(current), Some(Role::Table | Role::Row)) {
            self.implied(self.holder_of_blocks(current), Role::Paragraph)
        } else {
            current
        }
    }

    /// The implied element that ends `parent`, or a new one.
    fn implied(&mut self, parent: usize, role: Role) -> usize {
        match self.last_kid(parent) {
            Some(kid) if matches!(&*self.elements[kid].kind, Kind::Implied(last) if *last == role) => kid,
            _ => self.add(parent, Kind::Implied(role)),
        }
    }

    fn element_of(&mut self, tag: Tag, current: usize) -> usize {
        let role = discriminant(&tag.role);
        if let Some(&element) = self.by_tag.get(&role).and_then(|by_key| by_key.get(&tag.key)) {
            return element;
        }
        let parent = match (&tag.role, self.role(current)) {
            (Role::Row, _) => self.table(current),
            (Role::Cell { .. }, Some(Role::Row)) | (Role::Caption, Some(Role::Table)) => current,
            (Role::Cell { .. }, _) => {
                let table = self.table(current);
                self.implied(table, Role::Row)
            }
            (Role::ListItem(level), _) => {
                let list = self.list(self.holder_of_blocks(current), *level);
                self.add(list, Kind::ListItem)
            }
            (
                Role::Figure { .. } | Role::Formula { .. } | Role::Note,
                Some(Role::Paragraph | Role::Heading(_) | Role::Link),
            ) => current,
            (Role::Link, _) => self.holder_of_content(current),
            _ => self.holder_of_blocks(current),
        };
        let element = self.add(parent, Kind::Tagged(tag.role));
        self.keep_caption_last(parent);
        self.by_tag.entry(role).or_default().insert(tag.key, element);
        element
    }

    /// A caption at the right of a table comes with its first piece, but may not stand between its rows.
    fn keep_caption_last(&mut self, table: usize) {
        if self.role(table) == Some(&Role::Table)
            && let kids @ [_, .., Kid::Element(previous), _] = &self.elements[table].kids[..]
            && self.role(*previous) == Some(&Role::Caption)
        {
            let last = kids.len() - 1;
            self.elements[table].kids.swap(last - 1, last);
        }
    }

    fn table(&mut self, current: usize) -> usize {
        match self.role(current) {
            Some(Role::Table) => current,
            _ => self.implied(self.holder_of_blocks(current), Role::Table),
        }
    }

    /// The list that an item of this level continues or starts. A deeper list lies in the item before it.
    fn list(&mut self, mut parent: usize, level: u8) -> usize {
        while let Some(list) = self.last_kid(parent)
            && let Kind::List { level: outer } = *self.elements[list].kind
        {
            let last_body = self.last_kid(list).and_then(|item| self.last_kid(item));
            match last_body {
                _ if outer == level => return list,
                Some(body) if outer < level => parent = body,
                _ => break,
            }
        }
        self.add(parent, Kind::List { level })
    }
}
