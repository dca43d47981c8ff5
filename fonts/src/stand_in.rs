//! Choosing the face that draws a character, and its fit.

use std::sync::{Arc, OnceLock};

use kurbo::Rect;

use crate::built_in::BuiltIn;
use crate::character::{Kind, alignment};
use crate::family::Bold;
use crate::fit::Fit;
use crate::look::{Look, Weight};
use crate::measure::Widths;
use crate::widths::Measured;
use crate::{Face, FittedGlyph, FontLibrary, old_syllables};

/// Hangul's stroke for a font without a bold face, in em.
const SYNTHETIC_BOLD: f32 = 0.02;
/// The stroke that brings a regular face near its bold one, and a bold one near black.
const WEIGHT_STEP: f32 = 0.024;
/// Hangul's slant for a font without an italic face.
const SYNTHETIC_ITALIC: f32 = 1.0 / 3.0;
/// The box of Jopan Symbols that marks a character without a glyph.
const MISSING: char = '\u{10FFFD}';
/// The syllable whose ink stands for that of all.
const TYPICAL_SYLLABLE: char = '한';
/// The characters by which Latin faces are compared, roughly as often as they occur.
const SAMPLE: &str = "0123eetaoinsrlcmACIPST";

/// A face, with the synthetic styles that make up for what it lacks.
#[derive(Clone, Debug)]
pub(crate) struct Pen {
    pub face: Face,
    embolden: f32,
    skew: f32,
}

impl Pen {
    /// For a face that is still to be made bold or italic, as Hangul does it.
    pub(crate) fn synthesizing(face: Face, bold: bool, italic: bool) -> Self {
        let embolden = if bold { SYNTHETIC_BOLD } else { 0.0 };
        Self { face, embolden, skew: if italic { SYNTHETIC_ITALIC } else { 0.0 } }
    }

    pub(crate) fn glyph(&self, id: u16, advance: f64, fit: Fit) -> FittedGlyph {
        FittedGlyph {
            face: self.face.id(),
            id,
            advance,
            scale: fit.scale as f32,
            scale_x: fit.scale_x as f32,
            dx: fit.dx as f32,
            dy: 0.0 - fit.dy as f32,
            embolden: self.embolden,
            skew: self.skew,
            missing: false,
        }
    }

    fn covers(&self, text: &str) -> bool {
        text.chars().all(|character| self.face.glyph_id(character).is_some())
    }
}

/// The faces that draw one font in one style.
#[derive(Debug)]
pub(crate) struct StandIns {
    pub look: Look,
    pub bold: Option<Bold>,
    pub italic: bool,
    /// The font itself, when it is embedded or installed.
    pub own: Option<Pen>,
    pub library: Option<Arc<FontLibrary>>,
    pub chosen: Chosen,
}

/// The choices that need a face parsed, which are put off until a glyph is drawn.
#[derive(Debug, Default)]
pub(crate) struct Chosen {
    hangul: OnceLock<(Pen, Fit)>,
    complete: OnceLock<(Pen, Fit)>,
    latin: OnceLock<(BuiltIn, Fit)>,
}

impl StandIns {
    /// Whether the family's bold face draws the font, and the stroke that is added to it.
    fn weight(&self, family: BuiltIn) -> (bool, f32) {
        // A light stroke hardly shows on Noto Sans, whose stems are thicker than those of 돋움.
        let by_face = self.bold == Some(Bold::Face) || self.look.hangul() == BuiltIn::Sans;
        match (self.look.weight, self.bold) {
            // These have one face, which is as heavy as the fonts that they stand for. A whole stroke would clog it.
            _ if matches!(family, BuiltIn::Headline | BuiltIn::Black) => {
                (false, self.bold.map_or(0.0, |_| SYNTHETIC_BOLD / 2.0))
            }
            (Weight::Regular, None) => (false, 0.0),
            (Weight::Regular, Some(_)) if by_face => (true, 0.0),
            (Weight::Regular, Some(_)) => (false, SYNTHETIC_BOLD),
            (Weight::Bold, None) => (true, 0.0),
            (Weight::Bold, Some(_)) => (true, SYNTHETIC_BOLD),
            (Weight::Black, _) => (true, WEIGHT_STEP),
        }
    }

    /// The family's face of the right style, then its regular one, which may have more characters.
    fn pens(&self, family: BuiltIn) -> impl Iterator<Item = Pen> + use<> {
        let (heavy, embolden) = self.weight(family);
        let real_italic = self.italic && self.look.latin == Some(family);
        let skew = if self.italic { SYNTHETIC_ITALIC } else { 0.0 };
        let styled = (heavy || real_italic).then(|| family.styled(heavy, real_italic)).flatten();
        let styled = styled.map(|face| Pen {
            face: face.clone(),
            embolden,
            skew: if real_italic { 0.0 } else { skew },
        });
        let embolden = if heavy { WEIGHT_STEP } else { embolden };
        styled.into_iter().chain(std::iter::once_with(move || Pen {
            face: family.face().clone(),
            embolden,
            skew,
        }))
    }

    fn first_pen(&self, family: BuiltIn) -> Pen {
        self.pens(family).next().expect("every family has a regular face")
    }

    pub(crate) fn own_covering(&self, text: &str) -> Option<&Pen> {
        self.own.as_ref().filter(|own| own.covers(text))
    }

    /// The first stand-in that has all the characters, starting with `first`.
    pub(crate) fn covering(&self, first: BuiltIn, text: &str) -> Option<Pen> {
        let families = [first, self.look.complete()].into_iter().chain(BuiltIn::FALLBACKS);
        families.flat_map(|family| self.pens(family)).find(|pen| pen.covers(text)).or_else(|| {
            let face = self.library.as_ref()?.covering(text)?;
            Some(Pen::synthesizing(face, self.bold.is_some(), self.italic))
        })
    }

    /// For the common syllables.
    fn hangul(&self, widths: &Widths) -> &(Pen, Fit) {
        self.chosen.hangul.get_or_init(|| self.fit_syllables(self.look.hangul(), widths))
    }

    /// For the other syllables, and for signs and Hanja.
    pub(crate) fn complete(&self, widths: &Widths) -> &(Pen, Fit) {
        self.chosen.complete.get_or_init(|| self.fit_syllables(self.look.complete(), widths))
    }

    fn fit_syllables(&self, family: BuiltIn, widths: &Widths) -> (Pen, Fit) {
        let (pen, advance) = (self.first_pen(family), widths.usual_syllable());
        let ink = pen.face.glyph_id(TYPICAL_SYLLABLE).and_then(|id| pen.face.ink(id));
        let inks = ink.zip(widths.table.syllable_ink(advance));
        (pen, inks.map_or(Fit::NONE, |(ink, target)| Fit::syllables(ink, target, advance)))
    }

    /// The family whose letters need the least distortion.
    pub(crate) fn latin(&self, widths: &Widths) -> (BuiltIn, Fit) {
        *self.chosen.latin.get_or_init(|| {
            if let Some(family) = self.look.latin {
                return (family, self.try_latin(family, widths).0);
            }
            // The half-width letters of 바탕체 are themselves a squeezed serif.
            if widths.advance('i') == widths.advance('m') && !self.look.is_serif() {
                let family =
                    if widths.advance('m') - widths.extra > 0.5 { BuiltIn::Cousine } else { BuiltIn::Mono };
                return (family, self.try_latin(family, widths).0);
            }
            let second = if self.look.is_serif() { BuiltIn::Tinos } else { BuiltIn::Arimo };
            let (second_fit, second_distortion) = self.try_latin(second, widths);
            let (mut fit, distortion) = self.try_latin(self.look.hangul(), widths);
            // The other designs are lighter or heavier than Arimo and Tinos, which would stand out among them.
            if self.look.hangul() == self.look.complete() && second_distortion < 0.8 * distortion {
                return (second, second_fit);
            }
            // Letters of the same face and size as the syllables share their runs.
            let (_, syllables) = self.hangul(widths);
            if (fit.scale - syllables.scale).abs() < 0.035 {
                fit.scale = syllables.scale;
            }
            (self.look.hangul(), fit)
        })
    }

    fn try_latin(&self, family: BuiltIn, widths: &Widths) -> (Fit, f64) {
        let face = self.first_pen(family).face;
        let pairs =
            || SAMPLE.chars().map(|c| (widths.advance(c) - widths.extra, face.advance(c).unwrap_or(1.0)));
        let proportion = pairs().map(|(named, natural)| named / natural).sum::<f64>() / SAMPLE.len() as f64;
        let height = face.glyph_id('H').and_then(|id| face.ink(id)).map(|ink| ink.y1);
        let fit = height.zip(widths.table.capital_ink());
        let fit = fit.map_or(Fit::NONE, |(height, target)| Fit::letters(height, target, proportion));
        (fit, pairs().map(|(named, natural)| (named / (natural * fit.scale) - 1.0).abs()).sum())
    }

    pub(crate) fn syllable(&self, character: char, widths: &Widths) -> FittedGlyph {
        let with = |(pen, fit): &(Pen, Fit), id| {
            let advance = widths.advance(character);
            pen.glyph(id, advance, Fit { dx: fit.dx + (advance - widths.usual_syllable()) / 2.0, ..*fit })
        };
        let common = self.hangul(widths);
        common.0.face.glyph_id(character).map(|id| with(common, id)).unwrap_or_else(|| {
            let rare = self.complete(widths);
            with(rare, rare.0.face.glyph_id(character).unwrap_or(0))
        })
    }

    pub(crate) fn glyph(&self, character: char, widths: &Widths) -> FittedGlyph {
        let (kind, advance) = (Kind::of(character), widths.advance(character));
        let own = self.own.as_ref().and_then(|own| Some((own, own.face.glyph_id(character)?)));
        match (kind, own) {
            (Kind::Space | Kind::Invisible, _) => self.blank(advance, widths),
            (_, Some((own, id))) => own.glyph(id, advance, Fit::NONE),
            (Kind::Syllable, None) => self.syllable(character, widths),
            _ => self.fitted(character, kind, widths).unwrap_or_else(|| self.missing(advance)),
        }
    }

    fn blank(&self, advance: f64, widths: &Widths) -> FittedGlyph {
        let (pen, fit) = match (self.own_covering(" "), self.look.latin) {
            (Some(own), _) => (own.clone(), Fit::NONE),
            (None, Some(family)) => (self.first_pen(family), self.latin(widths).1),
            (None, None) => self.hangul(widths).clone(),
        };
        pen.glyph(pen.face.glyph_id(' ').unwrap_or(0), advance, Fit { dx: 0.0, ..fit })
    }

    fn missing(&self, advance: f64) -> FittedGlyph {
        let pen = Pen::synthesizing(BuiltIn::PrivateUse.face().clone(), false, false);
        let fit = Fit::piece(1.0, advance.max(0.3));
        FittedGlyph { missing: true, ..pen.glyph(pen.face.glyph_id(MISSING).unwrap_or(0), advance, fit) }
    }

    fn fitted(&self, character: char, kind: Kind, widths: &Widths) -> Option<FittedGlyph> {
        let advance = widths.advance(character);
        let Measured { ink: target, .. } = widths.measured(character, kind);
        let symbol_code = widths.codes.read(character).map(|(look_alike, _)| look_alike);
        let drawn = match kind {
            Kind::OldSyllable => old_syllables::jamo(character)?.chars().next()?,
            // Korean writes ranges with the tilde operator, which the Korean faces have as a full-width tilde.
            _ if character == '∼' => '～',
            // A wide one-dot leader stands between Korean words, and Hancom's fonts have it at half height.
            _ if character == '\u{2024}' && advance >= 0.5 => '·',
            _ => symbol_code.unwrap_or(character),
        };
        let kind = Kind::of(drawn);
        let western = kind == Kind::Letter || drawn.is_ascii() || matches!(drawn, '‘' | '’' | '“' | '”');
        let (first, base) = match kind {
            Kind::Hancom => (BuiltIn::PrivateUse, Fit::NONE),
            _ if western || (self.look.latin.is_some() && advance < widths.usual_syllable()) => {
                self.latin(widths)
            }
            _ => (self.look.complete(), Fit { dx: 0.0, ..self.complete(widths).1 }),
        };
        let pen = match kind {
            // Other fonts have glyphs of their own under these codes.
            Kind::Hancom => self.first_pen(first),
            _ if matches!(drawn, '\u{E000}'..='\u{F8FF}' | '\u{100000}'..) => return None,
            _ => self.covering(first, drawn.encode_utf8(&mut [0; 4]))?,
        };
        let id = pen.face.glyph_id(drawn)?;
        let (natural, room) = (pen.face.em(pen.face.glyph_advance(id)), advance - widths.extra);
        let fit = match kind {
            Kind::Hancom => Fit::piece(natural, advance),
            Kind::Symbol if matches!(drawn, '\u{2500}'..='\u{2595}' | '―' | '＿') => {
                Fit::piece(natural, advance)
            }
            Kind::Symbol => match pen.face.ink(id) {
                Some(ink) => fit_sign(base, drawn, ink, natural, Measured { advance: room, ink: target }),
                None => base,
            },
            Kind::Mark | Kind::TrailingJamo => base,
            Kind::Letter => base.letter(natural, room),
            _ => Fit { scale_x: 1.0, ..base }.letter(natural, room.min(natural * base.scale * 1.1)),
        };
        Some(pen.glyph(
            id,
            advance,
            Fit { dx: fit.dx + widths.extra / 2.0 * f64::from(kind != Kind::Hancom), ..fit },
        ))
    }
}

/// A PDF may give a glyph the code of another, so a round sign is not forced into the box of a stroke.
fn is_other_shape(ink: Rect, target: Rect) -> bool {
    let is_compact = |area: Rect, most: f64| area.size().max_side() < most * area.size().min_side();
    is_compact(ink, 1.5) && !is_compact(target, 4.0)
}

fn fit_sign(base: Fit, character: char, ink: Rect, natural: f64, named: Measured) -> Fit {
    match named.ink {
        Some(target) if character.is_ascii() => base.punctuation(ink, target),
        Some(target) if !is_other_shape(ink, target) => base.sign(ink, target),
        None if character.is_ascii() => base.letter(natural, named.advance),
        _ => base.unmeasured_sign(ink, natural, named.advance, alignment(character)),
    }
}
