//! From the ids of a file, which need not be consecutive, to positions in the model's tables.

use std::collections::HashMap;

use jopan_model::{BinaryId, BorderFillId, CharShapeId, Hu, ParaShapeId, StyleId};

use crate::xml::{Element, Key};

#[derive(Debug, Default)]
pub(super) struct IdTable(HashMap<u32, u32>);

impl IdTable {
    /// Notes that `element` is at `position` in its table. One without an id is numbered from `first`.
    pub fn add(&mut self, element: &Element<'_>, position: usize, first: u32) {
        let position = position as u32;
        self.insert(element.number("id").unwrap_or(position.saturating_add(first)), position);
    }

    /// Of two with the same id, the first counts.
    pub fn insert(&mut self, id: u32, position: u32) {
        self.0.entry(id).or_insert(position);
    }

    pub fn position(&self, id: u32) -> Option<u32> {
        self.0.get(&id).copied()
    }

    pub fn find(&self, element: &Element<'_>, key: impl Key) -> Option<u32> {
        self.position(element.number(key)?)
    }
}

/// What the body needs to know of the head. Where an id must name something and does not, it names the
/// first entry of its table.
#[derive(Debug, Default)]
pub(crate) struct Ids {
    pub(super) char_shapes: IdTable,
    pub(super) para_shapes: IdTable,
    pub(super) border_fills: IdTable,
    pub(super) numberings: IdTable,
    pub(super) styles: IdTable,
    pub(super) binaries: BinaryNames,
    /// The font size of the first style, by which lengths in characters are measured.
    pub(super) base_size: Hu,
}

impl Ids {
    pub(super) fn char_shape(&self, element: &Element<'_>, key: impl Key) -> Option<CharShapeId> {
        self.char_shapes.find(element, key).map(CharShapeId)
    }

    pub(super) fn para_shape(&self, element: &Element<'_>) -> ParaShapeId {
        ParaShapeId(self.para_shapes.find(element, ["paraPrIDRef", "ParaShape"]).unwrap_or(0))
    }

    pub(super) fn style(&self, element: &Element<'_>, key: impl Key) -> StyleId {
        StyleId(self.styles.find(element, key).unwrap_or(0))
    }

    pub(super) fn border_fill(&self, element: &Element<'_>) -> Option<BorderFillId> {
        self.border_fills.find(element, BORDER_FILL).map(BorderFillId)
    }
}

/// The names of a reference to a border and fill, misspelling included.
pub(super) const BORDER_FILL: [&str; 4] = ["borderFillIDRef", "BorderFill", "BorderFillId", "BorferFill"];

/// The names by which a document refers to its binaries. Letter case and the kind of slash do not matter.
#[derive(Debug, Default)]
pub(crate) struct BinaryNames(HashMap<String, BinaryId>);

impl BinaryNames {
    /// Of two with the same name, the first counts.
    pub fn insert(&mut self, name: &str, id: BinaryId) {
        self.0.entry(Self::folded(name)).or_insert(id);
    }

    pub(super) fn find(&self, element: &Element<'_>, key: impl Key) -> Option<BinaryId> {
        self.0.get(&Self::folded(&element.text(key)?)).copied()
    }

    fn folded(name: &str) -> String {
        name.trim().trim_start_matches('/').replace('\\', "/").to_lowercase()
    }
}
