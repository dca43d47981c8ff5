//! A font as a document names it.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use crate::family::{Bold, Family};
use crate::measure::Widths;
use crate::stand_in::{Chosen, Pen, StandIns};
use crate::{Face, FittedGlyph, FontLibrary, FontRequest};

/// The font that a document names: its widths, and the glyphs that stand in for its own.
#[derive(Clone, Debug)]
pub struct Font(Arc<Resolved>);

#[derive(Debug)]
struct Resolved {
    widths: Widths,
    stand_ins: StandIns,
    has_own_widths: bool,
    ascii: OnceLock<Box<[OnceLock<FittedGlyph>; 128]>>,
    others: RwLock<HashMap<char, FittedGlyph>>,
}

/// The faces of a font that is embedded or installed.
#[derive(Clone, Debug)]
pub(crate) struct OwnFaces {
    /// Gives the advances in every style, as in Hangul.
    pub regular: Face,
    pub styled: Pen,
}

impl OwnFaces {
    pub(crate) fn single(face: Face, request: &FontRequest) -> Self {
        Self { styled: Pen::synthesizing(face.clone(), request.bold, request.italic), regular: face }
    }
}

impl Font {
    pub(crate) fn new(
        request: &FontRequest,
        family: Family,
        own: Option<OwnFaces>,
        has_own_widths: bool,
        library: Option<Arc<FontLibrary>>,
    ) -> Self {
        let (regular, own) = own.map(|own| (own.regular, own.styled)).unzip();
        let bold = request.bold.then_some(family.bold);
        Self(Arc::new(Resolved {
            widths: Widths::new(
                family.table(request.bold),
                regular,
                bold == Some(Bold::Wider) && own.is_none(),
            ),
            stand_ins: StandIns {
                look: family.look,
                bold,
                italic: request.italic,
                own,
                library,
                chosen: Chosen::default(),
            },
            has_own_widths,
            ascii: OnceLock::new(),
            others: RwLock::default(),
        }))
    }

    /// A font that measures and draws with one face, and with the built-in ones where that has no glyph.
    pub(crate) fn of_face(face: Face) -> Self {
        let request = FontRequest::named("");
        Self::new(&request, Family::in_place_of(&request), Some(OwnFaces::single(face, &request)), true, None)
    }

    pub(crate) fn widths(&self) -> &Widths {
        &self.0.widths
    }

    pub(crate) fn stand_ins(&self) -> &StandIns {
        &self.0.stand_ins
    }

    /// The named font's advance, in em.
    #[inline]
    pub fn advance(&self, character: char) -> f64 {
        self.0.widths.advance(character)
    }

    /// The sum of the advances, in em.
    pub fn width(&self, text: &str) -> f64 {
        text.chars().map(|character| self.advance(character)).sum()
    }

    /// False for a font that is neither at hand nor known. Its advances are then those of the font that
    /// Hangul puts in its place, and not those with which the author's lines were broken.
    pub fn has_own_widths(&self) -> bool {
        self.0.has_own_widths
    }

    /// The glyph of a character on its own. See [`needs_shaping`](crate::needs_shaping) for the others.
    pub fn glyph(&self, character: char) -> FittedGlyph {
        let Resolved { widths, stand_ins, ascii, others, .. } = &*self.0;
        let choose = || stand_ins.glyph(character, widths);
        match character {
            '가'..='힣' => choose(),
            '\0'..='\x7F' => *ascii.get_or_init(|| Box::new([const { OnceLock::new() }; _]))
                [character as usize]
                .get_or_init(choose),
            _ => {
                let known = others.read().unwrap_or_else(PoisonError::into_inner).get(&character).copied();
                known.unwrap_or_else(|| {
                    let glyph = choose();
                    others.write().unwrap_or_else(PoisonError::into_inner).insert(character, glyph);
                    glyph
                })
            }
        }
    }

    /// In em, above the baseline.
    pub fn ascent(&self) -> f64 {
        self.0.widths.ascent()
    }

    /// In em, below the baseline.
    pub fn descent(&self) -> f64 {
        self.0.widths.descent()
    }
}
