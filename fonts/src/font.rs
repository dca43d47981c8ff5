//! A font as a document names it.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use crate::family::{Bold, Family};
use crate::measure::Widths;
use crate::stand_in::{Chosen, Pen, StandIns};
use crate::{Face, Figure, Figures, FittedGlyph, FontLibrary, FontRequest, WidthSource};

/// The font that a document names: its widths, and the glyphs that stand in for its own.
#[derive(Clone, Debug)]
pub struct Font(Arc<Resolved>);

#[derive(Debug)]
struct Resolved {
    widths: Widths,
    stand_ins: StandIns,
    source: WidthSource,
    figures: OnceLock<Figures<f64>>,
    ascii: OnceLock<Box<[OnceLock<FittedGlyph>; 128]>>,
    others: RwLock<FxHashMap<char, FittedGlyph>>,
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
        library: Option<Arc<FontLibrary>>,
    ) -> Self {
        let source = if request.estimate.is_some() { WidthSource::Estimated } else { family.source };
        let (regular, own) = own.map(|own| (own.regular, own.styled)).unzip();
        let bold = request.bold.then_some(family.bold);
        Self(Arc::new(Resolved {
            widths: Widths::new(
                request
                    .estimate
                    .map_or(family, |it| Family { widths: it.table, ..family })
                    .table(request.bold),
                family.table(request.bold),
                request.estimate,
                regular,
                bold == Some(Bold::Wider) && own.is_none(),
            ),
            stand_ins: StandIns {
                look: family.look,
                bold,
                italic: request.italic || family.look.italic,
                own,
                library,
                chosen: Chosen::default(),
            },
            source,
            figures: OnceLock::new(),
            ascii: OnceLock::new(),
            others: RwLock::default(),
        }))
    }

    /// A font that measures and draws with one face, and with the built-in ones where that has no glyph.
    pub(crate) fn of_face(face: Face) -> Self {
        let request = FontRequest::named("");
        let family = Family { source: WidthSource::Own, ..Family::in_place_of(&request) };
        Self::new(&request, family, Some(OwnFaces::single(face, &request)), None)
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

    pub fn width_source(&self) -> WidthSource {
        self.0.source
    }

    /// The present value of a figure, in em.
    pub fn figure(&self, figure: Figure) -> f64 {
        self.0.figures.get_or_init(|| Figure::ALL.map(|figure| self.0.widths.figure(figure)))[figure as usize]
    }

    /// The figure that decides a character's advance, and how many times the advance grows as much as it does.
    pub fn share_of_figure(&self, character: char) -> Option<(Figure, f64)> {
        let figure = self.0.widths.figure_of(character)?;
        let extra = if figure == Figure::Space { 0.0 } else { self.0.widths.extra };
        Some((figure, (self.advance(character) - extra) / self.figure(figure)))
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

    /// What a text in this font says to other programs: Hancom's private-use signs, old syllables and the codes
    /// of symbol fonts become their nearest Unicode.
    pub fn nearest_unicode<'t>(&self, text: &'t str) -> Cow<'t, str> {
        crate::private_use::nearest_unicode(text, self.0.widths.codes)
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
