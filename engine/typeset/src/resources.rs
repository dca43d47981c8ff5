//! What all pages of a document share.

use std::sync::OnceLock;

use jopan_drawing::Pictures;
use jopan_fonts::{Font, FontRequest, FontSet};
use jopan_model::{
    Binary, BinaryId, Blob, CharShapeId, Document, FontFace, FontTechnology, Language, Styles,
};

use crate::Options;
use crate::estimate::Estimates;
use crate::opening::Source;
use crate::work::Work;

pub(crate) struct Resources<'a> {
    pub document: &'a Document,
    pub styles: &'a Styles,
    pub fonts: &'a FontSet,
    pub options: Options,
    pub source: Source,
    pub work: Work,
    pub pictures: Pictures,
    pub estimates: Estimates<'a>,
    /// For each character shape and language, and last for ids that do not exist.
    shape_fonts: Vec<[OnceLock<Font>; 7]>,
}

impl<'a> Resources<'a> {
    pub fn new(document: &'a Document, fonts: &'a FontSet, options: Options) -> Self {
        let styles = &document.styles;
        let shape_fonts = (0..=styles.char_shapes.len()).map(|_| Default::default()).collect();
        Self {
            document,
            styles,
            fonts,
            work: Work::new(options.limits.clone()),
            options,
            source: Source::WholeDocument,
            pictures: Pictures::default(),
            estimates: Estimates::new(styles),
            shape_fonts,
        }
    }

    pub fn font(&self, id: CharShapeId, language: Language) -> &Font {
        let slot = id.index().min(self.shape_fonts.len() - 1);
        self.shape_fonts[slot][language as usize].get_or_init(|| {
            let shape = &self.styles[id];
            let face = &self.styles[shape.font[language]];
            if let Source::Opening { doubts, stand_in } = &self.source
                && doubts.about(&face.name, || self.may_be_estimated(face))
            {
                // The page will not be used, so neither has this font been.
                return stand_in.get_or_init(|| self.fonts.scratch().font(&request(face))).clone();
            }
            self.fonts.font(&FontRequest {
                embedded: face.embedded.and_then(|id| self.embedded(id)),
                bold: shape.bold,
                italic: shape.italic,
                estimate: self.estimates.of(face),
                ..request(face)
            })
        })
    }

    /// An estimate holds for all entries with one name.
    fn may_be_estimated(&self, face: &FontFace) -> bool {
        let mut namesakes = self.styles.fonts.iter().chain([face]).filter(|other| other.name == face.name);
        !self.options.reflow && namesakes.any(|other| self.fonts.candidates(&request(other)).is_some())
    }

    fn embedded(&self, id: BinaryId) -> Option<Blob> {
        match self.document.binary(id)? {
            Binary::Embedded(data) => data.get().ok()?.value.file().cloned(),
            Binary::Linked(_) => None,
        }
    }
}

/// For the regular style, and without a file or an estimate.
pub(crate) fn request(face: &FontFace) -> FontRequest<'_> {
    FontRequest {
        hft: face.technology == FontTechnology::Hft,
        substitute: face.substitute.as_deref(),
        type_info: face.type_info,
        ..FontRequest::named(&face.name)
    }
}
