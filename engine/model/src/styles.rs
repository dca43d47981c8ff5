//! The tables that paragraphs and objects refer to by id.

use std::ops::Index;
use std::sync::LazyLock;

use crate::{BorderFill, Bullet, CharShape, FontFace, Numbering, ParaShape, TabSet};

/// Indexing by an id never fails: an id beyond its table gives the default value.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Styles {
    /// The faces of all seven languages, in one list.
    pub fonts: Vec<FontFace>,
    pub char_shapes: Vec<CharShape>,
    pub para_shapes: Vec<ParaShape>,
    pub border_fills: Vec<BorderFill>,
    pub tab_sets: Vec<TabSet>,
    pub numberings: Vec<Numbering>,
    pub bullets: Vec<Bullet>,
    pub named: Vec<NamedStyle>,
}

/// A style of the style list. Paragraphs carry whole shapes, so nothing is inherited from it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NamedStyle {
    pub name: String,
    pub english_name: String,
    pub para_shape: ParaShapeId,
    pub char_shape: CharShapeId,
}

macro_rules! id {
    ($id:ident) => {
        /// A position in its table, from 0.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct $id(pub u32);

        impl $id {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
    ($id:ident, $table:ident: $value:ty) => {
        id!($id);

        impl Index<$id> for Styles {
            type Output = $value;
            fn index(&self, id: $id) -> &$value {
                static DEFAULT: LazyLock<$value> = LazyLock::new(<$value>::default);
                self.$table.get(id.index()).unwrap_or_else(|| &DEFAULT)
            }
        }
    };
}

id!(FontId, fonts: FontFace);
id!(CharShapeId, char_shapes: CharShape);
id!(ParaShapeId, para_shapes: ParaShape);
id!(BorderFillId, border_fills: BorderFill);
id!(TabSetId, tab_sets: TabSet);
id!(NumberingId, numberings: Numbering);
id!(BulletId, bullets: Bullet);
id!(StyleId, named: NamedStyle);
id!(BinaryId);

impl BinaryId {
    /// Stands for data that the file names and does not hold.
    pub const MISSING: Self = Self(u32::MAX);
}
