//! The XML tree that documents are made of, and the ways to change any part of it.

use std::collections::VecDeque;
use std::rc::Rc;

use quick_xml::Reader;
use quick_xml::escape::escape;
use quick_xml::events::{BytesStart, Event};

use super::Content;

/// An element of an HWPX document: the whole document, a paragraph, a cell, a border…
///
/// A *path* names an element by local names, as in `"pos"` or `"pagePr/margin"`. Each step takes the
/// shallowest match, and `""` is the element itself. A last step with a prefix, such as `"hh:bold"`, is
/// created if it is missing; any other path that matches nothing panics.
#[derive(Clone, Default)]
#[must_use]
pub struct Node {
    /// Empty for character data.
    pub(super) name: String,
    /// Character data, escaped.
    pub(super) text: String,
    pub(super) attributes: Vec<(String, Value)>,
    pub(super) children: Vec<Node>,
    pub(super) cascade: Cascade,
}

#[derive(Clone)]
pub(super) enum Value {
    /// Escaped.
    Text(String),
    /// Goes to the header or to a part of its own, and is cited by id.
    Shared(Box<Node>),
    /// Goes to a file in the package.
    File(Rc<[u8]>),
}

/// Changes to the character and paragraph shapes of all text within an element, outermost first.
#[derive(Clone, Default)]
pub(super) struct Cascade {
    pub chars: Vec<Change>,
    pub paras: Vec<Change>,
}

pub(super) type Change = Rc<dyn Fn(Node) -> Node>;

impl Cascade {
    pub fn then(&self, inner: &Self) -> Self {
        Self {
            chars: [&self.chars[..], &inner.chars].concat(),
            paras: [&self.paras[..], &inner.paras].concat(),
        }
    }
}

/// Parses one element of raw XML. The prefixes `hp`, `hh` and `hc` need no declaration.
#[track_caller]
pub fn xml(source: impl AsRef<str>) -> Node {
    let source = source.as_ref();
    let mut reader = Reader::from_str(source);
    let mut open = Vec::new();
    let mut current = Node::default();
    loop {
        let child = match reader.read_event().unwrap_or_else(|error| panic!("{error} in {source}")) {
            Event::Start(start) => {
                open.push(std::mem::replace(&mut current, Node::parsed(&start)));
                continue;
            }
            Event::End(_) => std::mem::replace(&mut current, open.pop().expect("the reader pairs tags")),
            Event::Empty(start) => Node::parsed(&start),
            Event::Text(text) if current.name != "hp:t" && text.trim().is_empty() => continue,
            Event::Text(text) => Node { text: text.into_inner().into(), ..Node::default() },
            Event::GeneralRef(name) => Node { text: format!("&{};", name.into_inner()), ..Node::default() },
            Event::Eof => break,
            _ => continue,
        };
        current.children.push(child);
    }
    assert!(open.is_empty() && current.children.len() == 1, "expected one element in {source}");
    current.children.remove(0)
}

/// An empty element, with attributes written as for [`Node::set`].
#[track_caller]
pub fn element(name: &str, attributes: impl AsRef<str>) -> Node {
    Node { name: name.into(), ..Node::default() }.set("", attributes)
}

impl Node {
    fn parsed(start: &BytesStart<'_>) -> Self {
        let attributes = start.attributes().map(|attribute| {
            let attribute = attribute.expect("attributes are well formed");
            (attribute.key.0.to_owned(), Value::Text(attribute.value.into()))
        });
        Self { name: start.name().0.into(), attributes: attributes.collect(), ..Self::default() }
    }

    pub(super) fn data(text: &str) -> Self {
        Self { text: escape(text).into(), ..Self::default() }
    }

    /// Sets attributes: `.set("pos", "vertRelTo=PAPER vertOffset=500")`. A value with a space goes in single
    /// quotes, and the name `*` stands for every attribute that the element has.
    #[track_caller]
    pub fn set(mut self, path: &str, attributes: impl AsRef<str>) -> Self {
        let target = self.find(path);
        let mut rest = attributes.as_ref().trim_start();
        while !rest.is_empty() {
            let Some((name, after)) = rest.split_once('=') else { panic!("expected name=value at {rest}") };
            let (after, end) = after.strip_prefix('\'').map_or((after, ' '), |quoted| (quoted, '\''));
            let (value, after) = after.split_once(end).unwrap_or((after, ""));
            target.put(name, Value::Text(escape(value).into()));
            rest = after.trim_start();
        }
        self
    }

    /// Appends children, as they are. A string is character data.
    #[track_caller]
    pub fn append(mut self, path: &str, children: impl Content) -> Self {
        self.find(path).children.extend(children.nodes());
        self
    }

    /// Replaces an element by what `change` makes of it.
    #[track_caller]
    pub fn edit(mut self, path: &str, change: impl FnOnce(Self) -> Self) -> Self {
        let target = self.find(path);
        *target = change(std::mem::take(target));
        self
    }

    /// Takes an element out.
    #[track_caller]
    pub fn remove(self, path: &str) -> Self {
        self.edit(path, |_| Self::default())
    }

    /// Makes an attribute cite `target`, which is a `borderFill`, `charPr`, `paraPr`, `tabPr`, `numbering`,
    /// `bullet`, `font` or `masterPage`. Equal targets get the same id.
    #[track_caller]
    pub fn refer(mut self, path: &str, attribute: &str, target: Self) -> Self {
        self.find(path).put(attribute, Value::Shared(Box::new(target)));
        self
    }

    /// Stores a file in the package, and makes an attribute (`binaryItemIDRef` or `chartIDRef`) cite it.
    #[track_caller]
    pub fn attach(mut self, path: &str, attribute: &str, bytes: impl AsRef<[u8]>) -> Self {
        self.find(path).put(attribute, Value::File(bytes.as_ref().into()));
        self
    }

    /// Changes the `charPr` of all text within this element. Inner elements have the last word.
    pub fn chars(mut self, change: impl Fn(Self) -> Self + 'static) -> Self {
        self.cascade.chars.push(Rc::new(change));
        self
    }

    /// Changes the `paraPr` of this paragraph, or of all paragraphs within any other element. Inner elements have
    /// the last word.
    pub fn paras(mut self, change: impl Fn(Self) -> Self + 'static) -> Self {
        self.cascade.paras.push(Rc::new(change));
        self
    }

    /// [`set`](Self::set) on the `charPr`: `.char("underline", "type=BOTTOM")`.
    pub fn char(self, path: &'static str, attributes: impl Into<String>) -> Self {
        let attributes = attributes.into();
        self.chars(move |shape| shape.set(path, &attributes))
    }

    /// [`set`](Self::set) on the `paraPr`: `.para("breakSetting", "keepWithNext=1")`.
    pub fn para(self, path: &'static str, attributes: impl Into<String>) -> Self {
        let attributes = attributes.into();
        self.paras(move |shape| shape.set(path, &attributes))
    }

    pub(super) fn local_name(&self) -> &str {
        self.name.rsplit(':').next().unwrap_or_default()
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&Value> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value)
    }

    /// The value of a whole-number attribute, or zero.
    #[track_caller]
    pub(super) fn number(&mut self, path: &str, name: &str) -> i64 {
        match self.find(path).attribute(name) {
            Some(Value::Text(text)) => text.parse().unwrap_or(0),
            _ => 0,
        }
    }

    pub(super) fn put(&mut self, name: &str, value: Value) {
        let mut found = name == "*";
        for (_, old) in self.attributes.iter_mut().filter(|(key, _)| name == "*" || key == name) {
            *old = value.clone();
            found = true;
        }
        if !found {
            self.attributes.push((name.into(), value));
        }
    }

    #[track_caller]
    pub(super) fn find(&mut self, path: &str) -> &mut Self {
        let mut node = self;
        for step in path.split('/').filter(|step| !step.is_empty()) {
            let route = if step.contains(':') {
                if node.children.iter().all(|child| child.name != step) {
                    node.children.push(element(step, ""));
                }
                node.route_to(|child| child.name == step)
            } else {
                node.route_to(|child| child.local_name() == step)
            };
            let Some(route) = route else { panic!("<{}> has no <{step}>", node.name) };
            node = route.into_iter().fold(node, |node, index| &mut node.children[index]);
        }
        node
    }

    /// The positions of the children that lead to the shallowest match.
    fn route_to(&self, matches: impl Fn(&Self) -> bool) -> Option<Vec<usize>> {
        let mut queue = VecDeque::from([(self, Vec::new())]);
        while let Some((node, route)) = queue.pop_front() {
            for (index, child) in node.children.iter().enumerate() {
                let route = [&route[..], &[index]].concat();
                if matches(child) {
                    return Some(route);
                }
                queue.push_back((child, route));
            }
        }
        None
    }
}
