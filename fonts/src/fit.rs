//! Fitting a stand-in's glyph into the room of the named font's glyph. Lengths are in em.

use kurbo::Rect;

use crate::FaceId;

/// A glyph, and how to draw it so that it fills the named font's advance. Lengths are in em.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FittedGlyph {
    pub face: FaceId,
    pub id: u16,
    pub advance: f64,
    /// Multiplies the font size.
    pub scale: f32,
    /// Stretches the scaled outline sideways about its origin.
    pub scale_x: f32,
    /// From the pen to the glyph's origin, with y pointing down.
    pub dx: f32,
    pub dy: f32,
    /// The width of the stroke that makes the glyph bold, or 0.
    pub embolden: f32,
    /// How far the glyph leans right for each unit of height.
    pub skew: f32,
    /// No face has the character, and the glyph is a box.
    pub missing: bool,
}

/// How an outline is scaled and moved, with y pointing up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fit {
    pub scale: f64,
    pub scale_x: f64,
    pub dx: f64,
    pub dy: f64,
}

/// A whole script is moved by no more than this, so that a glyph's origin stays near the one Hangul gives it.
const MAX_SHIFT: f64 = 0.04;
/// Differences of size and position below this cannot be seen, and are not worth their bytes in the output.
const NEGLIGIBLE: f64 = 0.02;
/// A letter may overflow its advance by this share, which its side bearings absorb.
const OVERFLOW: f64 = 1.05;
/// A letter with up to this much more room is centred in it, and one with more is widened.
const SLACK: f64 = 1.12;
const MAX_STRETCH: f64 = 1.2;

fn unless_negligible(value: f64, neutral: f64) -> f64 {
    if (value - neutral).abs() < NEGLIGIBLE { neutral } else { (value * 100.0).round() / 100.0 }
}

fn shift(distance: f64) -> f64 {
    unless_negligible(distance.clamp(-MAX_SHIFT, MAX_SHIFT), 0.0)
}

/// Stretches come in steps, so that neighbouring glyphs often share one.
fn stepped(stretch: f64) -> f64 {
    (stretch * 25.0).round().max(1.0) / 25.0
}

impl Fit {
    pub(crate) const NONE: Self = Self { scale: 1.0, scale_x: 1.0, dx: 0.0, dy: 0.0 };

    /// For all syllables of a face: gives `ink`, that of a typical one, the size and place of `target`.
    pub(crate) fn syllables(ink: Rect, target: Rect, advance: f64) -> Self {
        let alike = (target.area() / ink.area()).sqrt();
        let scale = unless_negligible(alike.clamp(0.7, 1.08).min(0.97 * advance / ink.width()), 1.0);
        let offset = target.center().to_vec2() - ink.center().to_vec2() * scale;
        Self { scale, scale_x: 1.0, dx: shift(offset.x), dy: shift(offset.y) }
    }

    /// For all letters of a face, whose capitals are `height` tall, where the named font's fill `target`
    /// and its letters are `proportion` times as wide.
    pub(crate) fn letters(height: f64, target: Rect, proportion: f64) -> Self {
        // Letters that were made taller and then squeezed would look condensed.
        let scale = unless_negligible((target.height() / height).min(proportion * 1.1).clamp(0.9, 1.12), 1.0);
        Self { scale, scale_x: 1.0, dx: 0.0, dy: shift(target.y0) }
    }

    /// Narrows or widens a letter of `natural` advance only as far as it must, and centres it in `advance`.
    pub(crate) fn letter(self, natural: f64, advance: f64) -> Self {
        let width = natural * self.scale;
        let scale_x = match advance / width {
            room if !room.is_finite() => 1.0,
            room if room < 1.0 / OVERFLOW => stepped(room),
            room if room > SLACK => stepped((room / OVERFLOW).min(MAX_STRETCH)),
            _ => 1.0,
        };
        Self { scale_x, dx: unless_negligible((advance - width * scale_x) / 2.0, 0.0), ..self }
    }

    /// Puts a punctuation mark where the named font has it, at the size of the letters around it.
    pub(crate) fn punctuation(self, ink: Rect, target: Rect) -> Self {
        let room = target.width() / (ink.width() * self.scale);
        let is_dash = ink.width() > 2.0 * ink.height();
        let must_squeeze = room < 0.85 && ink.width() > 0.2;
        let scale_x = if must_squeeze || (is_dash && room > SLACK) { stepped(room.max(0.6)) } else { 1.0 };
        let dx = target.center().x - ink.center().x * self.scale * scale_x;
        let dy = target.center().y - ink.center().y * self.scale;
        let dy = if (dy - self.dy).abs() < 2.0 * MAX_SHIFT { self.dy } else { dy };
        Self { scale: self.scale, scale_x, dx: unless_negligible(dx, 0.0), dy }
    }

    /// Gives a sign the size and place of the named font's.
    pub(crate) fn sign(self, ink: Rect, target: Rect) -> Self {
        let exact = (target.size().max_side() / ink.size().max_side()).clamp(0.1, 1.6);
        let near = (1.0 / SLACK..SLACK).contains(&(exact / self.scale));
        let sized = Self { scale: if near { self.scale } else { stepped(exact) }, ..self };
        let dy = target.center().y - ink.center().y * sized.scale;
        Self {
            dy: if (dy - self.dy).abs() < NEGLIGIBLE { self.dy } else { dy },
            ..sized.punctuation(ink, target)
        }
    }

    /// Places a sign of which only the advance is known. `alignment` shares out the room that is left over.
    pub(crate) fn unmeasured_sign(self, ink: Rect, natural: f64, advance: f64, alignment: f64) -> Self {
        let spare = advance - natural * self.scale;
        if natural > 0.0 && spare > -2.0 * MAX_SHIFT {
            let alignment = if spare > 0.2 { alignment } else { 0.5 };
            return Self { dx: unless_negligible(spare * alignment, 0.0), ..self };
        }
        let squeeze = (0.92 * advance / (ink.width() * self.scale)).clamp(0.1, 1.0);
        // A disc or a square keeps its shape. Other signs take half of the squeeze evenly.
        let evenly = if (1.0 / SLACK..SLACK).contains(&(ink.width() / ink.height())) {
            squeeze
        } else {
            squeeze.sqrt()
        };
        let (scale, scale_x) = (self.scale * evenly, squeeze / evenly);
        let dy = self.dy + ink.center().y * (self.scale - scale);
        Self { scale, scale_x, dx: advance / 2.0 - ink.center().x * scale * scale_x, dy }
    }

    /// Stretches a piece of a rule or a frame over the whole advance, so that it meets its neighbours.
    pub(crate) fn piece(natural: f64, advance: f64) -> Self {
        Self { scale_x: if natural > 0.0 { advance / natural } else { 1.0 }, ..Self::NONE }
    }
}
