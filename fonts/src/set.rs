//! The fonts of one document.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use crate::built_in::BuiltIn;
use crate::{Face, FaceId, Font, FontLibrary};

/// A font as a document describes it.
#[derive(Clone, Debug)]
pub struct FontRequest<'a> {
    pub name: &'a str,
    /// The font is in Hancom's own format. Some names exist in both formats, with different widths.
    pub hft: bool,
    /// The font that the document proposes in its place.
    pub substitute: Option<&'a str>,
    /// The ten bytes, after PANOSE, that classify the design.
    pub type_info: Option<[u8; 10]>,
    /// The font file, if the document carries it.
    pub embedded: Option<Arc<[u8]>>,
    pub bold: bool,
    pub italic: bool,
}

impl<'a> FontRequest<'a> {
    pub fn named(name: &'a str) -> Self {
        Self {
            name,
            hft: false,
            substitute: None,
            type_info: None,
            embedded: None,
            bold: false,
            italic: false,
        }
    }
}

/// A font that was asked for, and the family that draws it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FontUse {
    pub requested: String,
    pub used: String,
    pub substituted: bool,
}

/// The fonts of one document.
#[derive(Debug)]
pub struct FontSet {
    _library: Arc<FontLibrary>,
    uses: Mutex<BTreeSet<FontUse>>,
}

impl FontSet {
    pub fn new(library: Arc<FontLibrary>) -> Self {
        Self { _library: library, uses: Mutex::default() }
    }

    pub fn built_in() -> Self {
        Self::new(Arc::new(FontLibrary::built_in()))
    }

    pub fn font(&self, request: &FontRequest) -> Font {
        let serif = ["바탕", "명조", "궁서"].iter().any(|word| request.name.contains(word));
        let face = if serif { BuiltIn::Serif } else { BuiltIn::Sans }.face();
        self.uses.lock().unwrap_or_else(PoisonError::into_inner).insert(FontUse {
            requested: request.name.to_owned(),
            used: face.postscript_name().to_owned(),
            substituted: true,
        });
        Font::new(face.clone(), request.bold, request.italic)
    }

    /// The face of a glyph that one of this set's fonts gave.
    pub fn face(&self, id: FaceId) -> Face {
        BuiltIn::ALL.get(id.0 as usize).unwrap_or(&BuiltIn::Sans).face().clone()
    }

    /// Every font asked for so far, sorted.
    pub fn uses(&self) -> Vec<FontUse> {
        self.uses.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
    }
}
