//! The advances of the font that a document names.

use std::sync::OnceLock;

use kurbo::{Rect, Vec2};

use crate::Face;
use crate::built_in::BuiltIn;
use crate::character::{Kind, is_in_korean_standard};
use crate::estimate::{Estimate, Figure, Figures, Strays};
use crate::symbol_codes::SymbolCodes;
use crate::widths::{Measured, Table, stretched};

/// What bold adds to the advance of an HFT font's glyph, in em.
const HFT_BOLD: f64 = 0.05;
/// A sign that is wider than this in a built-in face is taken to be full-width in a Korean font.
const NARROW_SIGN: f64 = 0.65;

/// Lengths are in em.
#[derive(Debug)]
pub(crate) struct Widths {
    pub table: Table,
    /// Gives the ascent and the descent, of which an estimate says nothing.
    heights: Table,
    pub codes: SymbolCodes,
    /// The regular face of the font itself, when it is at hand.
    own: Option<Face>,
    /// What bold adds to each visible glyph.
    pub extra: f64,
    /// By how much an estimate multiplies the table's advances.
    scales: Option<Figures<f64>>,
    strays: Strays,
    /// The advance of every Hangul syllable, if they are all alike.
    syllable: Option<f64>,
    /// Filled as they are needed, since most fonts of a document set few of them.
    ascii: [OnceLock<f64>; 128],
}

impl Widths {
    pub(crate) fn new(
        table: Table,
        heights: Table,
        estimate: Option<Estimate>,
        own: Option<Face>,
        hft_bold: bool,
    ) -> Self {
        let extra = if hft_bold { HFT_BOLD } else { 0.0 };
        let is_even = own.is_none() && !table.has_syllable_records();
        let codes = SymbolCodes::of(table);
        let mut widths = Self {
            table,
            heights,
            codes,
            own,
            extra,
            scales: None,
            strays: Strays::default(),
            syllable: None,
            ascii: [const { OnceLock::new() }; _],
        };
        widths.scales = estimate.and_then(|estimate| estimate.figures).map(|figures| {
            Figure::ALL.map(|figure| f64::from(figures[figure as usize]) / 1000.0 / widths.figure(figure))
        });
        widths.strays = estimate.map_or(widths.strays, |estimate| estimate.strays);
        widths.syllable = is_even.then(|| widths.usual_syllable() + extra);
        widths
    }

    /// Without what bold adds.
    pub(crate) fn usual_syllable(&self) -> f64 {
        self.table.syllable() * self.scale(Some(Figure::Syllable))
    }

    /// The advance of the figure's model, without what bold adds.
    pub(crate) fn figure(&self, figure: Figure) -> f64 {
        match figure {
            Figure::Syllable => self.usual_syllable(),
            Figure::Space => self.space(' '),
            _ => self.measured(figure.model(), Kind::of(figure.model())).advance,
        }
    }

    /// The figure that decides a character's advance.
    pub(crate) fn figure_of(&self, character: char) -> Option<Figure> {
        let is_full_width = self.tabled(character, Kind::of(character)).advance >= self.table.syllable();
        Figure::of(character, is_full_width)
    }

    fn scale(&self, figure: Option<Figure>) -> f64 {
        self.scales.zip(figure).map_or(1.0, |(scales, figure)| scales[figure as usize])
    }

    #[inline]
    pub(crate) fn advance(&self, character: char) -> f64 {
        match (character, self.syllable) {
            ('\0'..='\x7F', _) => *self.ascii[character as usize].get_or_init(|| self.look_up(character)),
            ('가'..='힣', Some(syllable)) => syllable,
            _ => self.look_up(character),
        }
    }

    fn look_up(&self, character: char) -> f64 {
        let kind = Kind::of(character);
        let own = || self.own.as_ref()?.advance(character);
        match kind {
            Kind::Invisible | Kind::Mark | Kind::TrailingJamo => 0.0,
            Kind::Space => own().unwrap_or_else(|| self.space(character)),
            _ => own().unwrap_or_else(|| self.measured(character, kind).advance) + self.extra,
        }
    }

    fn space(&self, character: char) -> f64 {
        match character {
            '\u{2000}'..='\u{200A}' => BuiltIn::Arimo.face().advance(character).unwrap_or(0.5),
            // The readers give this for a no-break space that is a character, and not Hangul's own.
            '\u{202F}' if let Some(space) = self.table.own('\u{A0}') => space.advance,
            '\u{3000}' => self.usual_syllable(),
            _ => self.table.own(' ').map_or(0.5, |space| space.advance) * self.scale(Some(Figure::Space)),
        }
    }

    /// The metrics of a visible character, adjusted by the estimate if there is one.
    pub(crate) fn measured(&self, character: char, kind: Kind) -> Measured {
        let Measured { advance, ink } = self.tabled(character, kind);
        let scale = match self.strays.iter().flatten().find(|(stray, _)| *stray == character) {
            Some(&(_, thousandths)) if advance > 0.0 => f64::from(thousandths) / 1000.0 / advance,
            _ => self.scales.map_or(1.0, |_| self.scale(self.figure_of(character))),
        };
        // Only the advance is estimated, so the ink keeps its size and stays in the middle of it.
        let moved = |ink: Rect| ink + Vec2::new(stretched(ink, scale).center().x - ink.center().x, 0.0);
        Measured { advance: advance * scale, ink: ink.map(moved) }
    }

    /// The metrics that were measured for a visible character, or else the likeliest advance.
    fn tabled(&self, character: char, kind: Kind) -> Measured {
        let guessed = |advance| Measured { advance, ink: None };
        match kind {
            Kind::Syllable | Kind::OldSyllable | Kind::LeadingJamo | Kind::TrailingJamo => {
                self.table.own(character).unwrap_or(guessed(self.table.syllable()))
            }
            Kind::Ideograph => self.table.own(character).unwrap_or(guessed(self.table.hanja())),
            Kind::Hancom => {
                let share = BuiltIn::PrivateUse.face().advance(character).unwrap_or(1.0);
                guessed(share * self.table.for_hancom_symbols().syllable())
            }
            _ => (self.codes.read(character).map(|(_, measured)| measured))
                .or_else(|| self.table.find(character))
                // The readers give this hyphen for the one of KS X 1001, which fonts have under the other code.
                .or_else(|| self.table.own('\u{AD}').filter(|_| character == '\u{2010}'))
                .unwrap_or_else(|| guessed(self.guess(character, kind))),
        }
    }

    fn guess(&self, character: char, kind: Kind) -> f64 {
        let natural = || {
            let mut faces = std::iter::once(BuiltIn::Arimo).chain(BuiltIn::FALLBACKS);
            faces.find_map(|family| family.face().advance(character))
        };
        let standard = is_in_korean_standard(character);
        let full = self.table.full_width(character);
        match kind {
            // A font whose quotation marks are full-width has nothing proportional beyond ASCII.
            _ if standard && self.table.find('‘').is_some_and(|quote| quote.advance == full) => full,
            Kind::Symbol if standard && character > '\u{2100}' => full,
            // Nearly all of these that Hangul printed are full-width, whichever font it took them from.
            Kind::Symbol if matches!(character, '\u{2190}'..='\u{2BFF}') => full,
            Kind::Symbol => natural().filter(|&advance| advance < NARROW_SIGN).unwrap_or(full),
            _ => natural().map_or(full, |advance| advance * self.letter_proportion(character)),
        }
    }

    /// How much wider than Arial's the font's letters of the same case are.
    fn letter_proportion(&self, character: char) -> f64 {
        let model = if character.is_uppercase() { 'H' } else { 'o' };
        match (self.table.find(model), BuiltIn::Arimo.face().advance(model)) {
            (Some(named), Some(arial)) if Kind::of(character) == Kind::Letter => named.advance / arial,
            _ => 1.0,
        }
    }

    pub(crate) fn ascent(&self) -> f64 {
        self.own.as_ref().map_or(self.heights.ascent(), |face| face.em(face.metrics().ascender).abs())
    }

    pub(crate) fn descent(&self) -> f64 {
        self.own.as_ref().map_or(self.heights.descent(), |face| face.em(face.metrics().descender).abs())
    }
}
