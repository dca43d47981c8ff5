//! Rows, and the distances between their parts.

use super::{Frame, Setter};
use crate::tree::Node;

/// What the end of a part is to its neighbour.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Edge {
    /// A letter, a digit, a blank or a symbol that asks for no room.
    Plain,
    /// The start of a row, or the end of a construct, which brings its own margin.
    Closed,
    /// The end of a script.
    Script,
    Relation,
    Binary,
    Opening,
    Closing,
    Comma,
}

/// The share of its full distance that a sign keeps from a plain character. After a script it keeps all.
const BESIDE_PLAIN: f64 = 0.7;

impl Edge {
    fn of(character: char) -> Self {
        match character {
            '=' | '<' | '>' | '≤' | '≥' | ':' | '⋯' => Self::Relation,
            '⊂' | '⊃' | '⊆' | '⊇' | '≡' | '≈' | '≃' | '≅' | '∼' | '≒' | '≪' | '≫' => {
                Self::Relation
            }
            '+' | '-' | '×' | '÷' | '±' | '∓' | '≠' | '∙' | '∈' | '∉' => Self::Binary,
            '(' | '[' => Self::Opening,
            ')' | ']' => Self::Closing,
            ',' => Self::Comma,
            _ => Self::Plain,
        }
    }

    fn at_start(node: &Node) -> Self {
        match node {
            Node::Term(text, _) => text.chars().next().map_or(Self::Plain, Self::of),
            Node::Scripted { base, before, .. } if before.is_empty() => Self::at_start(base),
            Node::Negated(body) => Self::at_start(body),
            _ => Self::Plain,
        }
    }

    fn at_end(node: &Node) -> Self {
        match node {
            Node::Term(text, _) => text.chars().next_back().map_or(Self::Plain, Self::of),
            Node::Scripted { after, .. } if !after.is_empty() => Self::Script,
            Node::Negated(body) => Self::at_end(body),
            // Braces round a single operand change nothing.
            Node::Row(items) => match items.as_slice() {
                [only] | [Node::Switch, only] => Self::at_end(only),
                _ => Self::Closed,
            },
            Node::Colored(_, body) => Self::at_end(body),
            Node::Space(_) => Self::Plain,
            _ => Self::Closed,
        }
    }

    /// The full distance that a sign asks for before itself, in em.
    fn room(self) -> f64 {
        match self {
            Self::Relation => 0.3,
            Self::Binary => 0.2,
            Self::Opening | Self::Closing => 0.1,
            Self::Plain | Self::Closed | Self::Script | Self::Comma => 0.0,
        }
    }

    /// The distance to the next part, in em.
    fn gap(self, next: Self) -> f64 {
        match (self, next) {
            (Self::Closed | Self::Opening, _)
            | (Self::Relation | Self::Binary, Self::Relation | Self::Binary | Self::Comma)
            | (Self::Closing, Self::Opening | Self::Closing) => 0.0,
            (Self::Script, _) => next.room(),
            (Self::Relation | Self::Binary, _) => BESIDE_PLAIN * self.room(),
            (Self::Comma, _) => BESIDE_PLAIN * 0.1,
            (Self::Plain | Self::Closing, _) => BESIDE_PLAIN * next.room(),
        }
    }
}

impl Setter<'_> {
    pub(super) fn row(self, items: &[Node]) -> Frame {
        let mut frame = Frame::default();
        let mut last = Edge::Closed;
        // Where each big delimiter goes, among the marks and in the row, once the row's height is known.
        let mut delimiters = Vec::new();
        for item in items {
            if let Node::Term(text, style) = item {
                for character in text.chars() {
                    let edge = Edge::of(character);
                    frame.width += self.em(last.gap(edge));
                    self.push_character(&mut frame, character, *style);
                    last = edge;
                }
                continue;
            }
            frame.width += self.em(last.gap(Edge::at_start(item)));
            if let &Node::Big(character) = item {
                delimiters.push((frame.marks.len(), frame.width, character));
                frame.marks.push(self.delimiter(character, frame.width, 0.0, 0.0));
                frame.append(Frame::blank(self.delimiter_width(character), self.size.height()));
            } else {
                frame.append(self.set(item));
            }
            last = Edge::at_end(item);
        }
        for (index, x, character) in delimiters {
            frame.marks[index] = self.delimiter(character, x, frame.above, frame.below);
        }
        frame
    }
}
