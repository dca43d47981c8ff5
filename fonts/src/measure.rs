//! The advances of the font that a document names.

use crate::Face;
use crate::built_in::BuiltIn;
use crate::character::{Kind, is_in_korean_standard};
use crate::symbol_codes::SymbolCodes;
use crate::widths::{Measured, Table};

/// What bold adds to the advance of an HFT font's glyph, in em.
const HFT_BOLD: f64 = 0.05;
/// A sign that is wider than this in a built-in face is taken to be full-width in a Korean font.
const NARROW_SIGN: f64 = 0.65;

/// Lengths are in em.
#[derive(Debug)]
pub(crate) struct Widths {
    pub table: Table,
    pub codes: SymbolCodes,
    /// The regular face of the font itself, when it is at hand.
    own: Option<Face>,
    /// What bold adds to each visible glyph.
    pub extra: f64,
    /// The advance of every Hangul syllable, if they are all alike.
    syllable: Option<f64>,
    ascii: [f64; 128],
}

impl Widths {
    pub(crate) fn new(table: Table, own: Option<Face>, hft_bold: bool) -> Self {
        let extra = if hft_bold { HFT_BOLD } else { 0.0 };
        let syllable = (own.is_none() && !table.has_syllable_records()).then(|| table.syllable() + extra);
        let mut widths = Self { table, codes: SymbolCodes::of(table), own, extra, syllable, ascii: [0.0; _] };
        widths.ascii = std::array::from_fn(|code| widths.look_up(char::from(code as u8)));
        widths
    }

    #[inline]
    pub(crate) fn advance(&self, character: char) -> f64 {
        match (character, self.syllable) {
            ('\0'..='\x7F', _) => self.ascii[character as usize],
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
            '\u{3000}' => self.table.syllable(),
            _ => self.table.own(' ').map_or(0.5, |space| space.advance),
        }
    }

    /// The metrics that were measured for a visible character, or else the likeliest advance.
    pub(crate) fn measured(&self, character: char, kind: Kind) -> Measured {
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
        self.own.as_ref().map_or(self.table.ascent(), |face| face.em(face.metrics().ascender).abs())
    }

    pub(crate) fn descent(&self) -> f64 {
        self.own.as_ref().map_or(self.table.descent(), |face| face.em(face.metrics().descender).abs())
    }
}
