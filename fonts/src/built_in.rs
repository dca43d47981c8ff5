//! The faces that are compiled into the program.

use std::sync::OnceLock;

use crate::face::{Face, FaceData, FaceId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BuiltIn {
    Sans,
    Serif,
    Math,
}

impl BuiltIn {
    /// In the order of the variants.
    pub(crate) const ALL: &[Self] = &[Self::Sans, Self::Serif, Self::Math];

    fn data(self) -> &'static [u8] {
        match self {
            Self::Sans => jopan_fonts_sans::REGULAR,
            Self::Serif => jopan_fonts_serif::REGULAR,
            Self::Math => jopan_fonts_math::REGULAR,
        }
    }

    /// The face, whose tables are located on first use.
    pub(crate) fn face(self) -> &'static Face {
        static FACES: [OnceLock<Face>; BuiltIn::ALL.len()] = [const { OnceLock::new() }; _];
        FACES[self as usize].get_or_init(|| {
            Face::parse(FaceId(self as u32), FaceData::Static(self.data()), 0)
                .expect("the built-in faces are well formed")
        })
    }
}
