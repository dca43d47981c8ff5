//! Text, runs and paragraphs.

use super::{Node, element};

/// What a document, paragraph or cell is given: a string, a [`Node`], or an array, vector or tuple of them.
///
/// Where paragraphs are expected, anything else gets a paragraph of its own.
pub trait Content {
    /// The parts, in order.
    fn nodes(self) -> Vec<Node>;
}

impl Content for Node {
    fn nodes(self) -> Vec<Node> {
        vec![self]
    }
}

impl Content for &str {
    fn nodes(self) -> Vec<Node> {
        vec![Node::data(self)]
    }
}

impl Content for String {
    fn nodes(self) -> Vec<Node> {
        self.as_str().nodes()
    }
}

impl<T: Content> Content for Vec<T> {
    fn nodes(self) -> Vec<Node> {
        self.into_iter().flat_map(Content::nodes).collect()
    }
}

impl<T: Content, const N: usize> Content for [T; N] {
    fn nodes(self) -> Vec<Node> {
        self.into_iter().flat_map(Content::nodes).collect()
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Content, $($rest: Content),*> Content for ($first, $($rest),*) {
            #[allow(non_snake_case)]
            fn nodes(self) -> Vec<Node> {
                let ($first, $($rest),*) = self;
                [$first.nodes(), $($rest.nodes()),*].nodes()
            }
        }
        tuples!($($rest)*);
    };
}
tuples!(A B C D E F G H I J K L);

/// A paragraph of text, runs, objects and controls.
pub fn p(content: impl Content) -> Node {
    let runs = content.nodes().into_iter().map(|node| if node.name == "hp:run" { node } else { t(node) });
    element("hp:p", "id=0 styleIDRef=0 pageBreak=0 columnBreak=0").append("", runs.collect::<Vec<_>>())
}

/// A run, to format a part of a paragraph. In text, `\t` is a tab, `\n` a line break, U+00A0 a no-break space,
/// U+2005 a fixed-width space and U+00AD a soft hyphen.
pub fn t(content: impl Content) -> Node {
    let parts =
        content.nodes().into_iter().map(|node| if node.name.is_empty() { text(&node.text) } else { node });
    element("hp:run", "").append("", parts.collect::<Vec<_>>())
}

fn text(escaped: &str) -> Node {
    let text = escaped
        .replace('\t', r#"<hp:tab width="0" leader="0" type="0"/>"#)
        .replace('\n', "<hp:lineBreak/>")
        .replace('\u{A0}', "<hp:nbSpace/>")
        .replace('\u{2005}', "<hp:fwSpace/>")
        .replace('\u{AD}', "<hp:hypen/>");
    element("hp:t", "").append("", Node { text, ..Node::default() })
}

/// `count` one-line paragraphs: "`label` 1", "`label` 2"…
pub fn lines(label: &str, count: usize) -> Vec<Node> {
    (1..=count).map(|number| p(format!("{label} {number}"))).collect()
}

/// Korean filler text of `count` words.
pub fn words(count: usize) -> String {
    const TEXT: &str =
        "봄이 오면 강가의 버드나무가 먼저 푸른 잎을 내고 마을 사람들은 밭으로 나가 씨를 뿌린다.";
    TEXT.split(' ').cycle().take(count).collect::<Vec<_>>().join(" ")
}

pub(super) fn paragraphs(content: impl Content) -> Vec<Node> {
    content.nodes().into_iter().map(|node| if node.name == "hp:p" { node } else { p(node) }).collect()
}

/// The list of paragraphs in a cell, note, header, caption or text box.
pub fn sub_list(content: impl Content) -> Node {
    element("hp:subList", "textDirection=HORIZONTAL lineWrap=BREAK vertAlign=TOP")
        .append("", paragraphs(content))
}

impl Node {
    /// Starts this paragraph on a new page.
    pub fn page_break(self) -> Self {
        self.set("", "pageBreak=1")
    }

    /// Starts this paragraph in a new column.
    pub fn column_break(self) -> Self {
        self.set("", "columnBreak=1")
    }

    /// Adds a saved line segment to this paragraph: one line of 10 pt text that fills the default column,
    /// unless `attributes` say otherwise.
    pub fn saved_line(self, attributes: impl AsRef<str>) -> Self {
        let line = "textpos=0 vertpos=0 vertsize=1000 textheight=1000 baseline=850 spacing=600 \
                    horzpos=0 horzsize=18000 flags=393216";
        self.append("hp:linesegarray", element("hp:lineseg", line).set("", attributes))
    }
}
