//! From the ids of a file, which need not be consecutive, to positions in the model's tables.

use std::collections::HashMap;
use std::ops::Range;

use jopan_model::{BinaryId, BorderFillId, CharShapeId, Hu, ParaShapeId, StyleId};

use crate::xml::{Element, Key};

#[derive(Debug, Default)]
pub(super) struct IdTable {
    /// The ids of the first entries, as long as they are consecutive. In most files that is all of them.
    consecutive: Range<u32>,
    others: HashMap<u32, u32>,
}

impl IdTable {
    /// Notes that `element` is at `position` in its table. One without an id is numbered from `first`.
    pub fn add(&mut self, element: &Element<'_>, position: usize, first: u32) {
        let position = position as u32;
        self.insert(element.number("id").unwrap_or(position.saturating_add(first)), position);
    }

    /// Of two with the same id, the first counts.
    pub fn insert(&mut self, id: u32, position: u32) {
        if self.consecutive.is_empty() && self.others.is_empty() {
            self.consecutive = id..id;
        }
        let Range { start, end } = self.consecutive;
        if self.others.is_empty() && id == end && position == end - start && id < u32::MAX {
            self.consecutive.end += 1;
        } else {
            self.others.entry(id).or_insert(position);
        }
    }

    pub fn position(&self, id: u32) -> Option<u32> {
        if self.consecutive.contains(&id) {
            Some(id - self.consecutive.start)
        } else {
            self.others.get(&id).copied()
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_names_the_first_entry_that_has_it() {
        for ids in [[0, 1, 2, 3], [1, 2, 1, 3], [3, 5, 4, 5], [2, 1, 0, 3], [u32::MAX, 0, 1, 2]] {
            let mut table = IdTable::default();
            (0..).zip(ids).for_each(|(position, id)| table.insert(id, position));
            for id in (0..7).chain([u32::MAX]) {
                let first = ids.iter().position(|&other| other == id).map(|position| position as u32);
                assert_eq!(table.position(id), first, "{id} in {ids:?}");
            }
        }
    }
}
