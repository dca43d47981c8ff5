//! Text whose glyphs depend on their neighbours.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use rustybuzz::{Feature, GlyphBuffer, Script, ShapePlan, UnicodeBuffer, script};
use ttf_parser::Tag;

use crate::built_in::BuiltIn;
use crate::character::{Kind, is_right_to_left};
use crate::fit::Fit;
use crate::{Face, FittedGlyph, Font, old_syllables};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShapedGlyph {
    /// All glyphs of a cluster are placed from the same pen position, and the last has the whole advance,
    /// kerning included. Letter spacing thus never pulls a cluster apart.
    pub glyph: FittedGlyph,
    /// Where the characters that it belongs to start in the text, in bytes.
    pub cluster: usize,
}

/// A glyph as the shaper placed it, in em with y pointing up.
struct Placed {
    id: u16,
    cluster: usize,
    advance: f64,
    x: f64,
    y: f64,
}

/// A face's layout tables, with the plans that have been made for them: a plan costs more than a word does.
pub(crate) struct Shaper<'a> {
    face: rustybuzz::Face<'a>,
    /// By script, which decides the direction, and by kerning.
    plans: Mutex<HashMap<(Script, bool), Arc<ShapePlan>>>,
}

impl<'a> Shaper<'a> {
    pub(crate) fn new(face: ttf_parser::Face<'a>) -> Self {
        Self { face: rustybuzz::Face::from_face(face), plans: Mutex::default() }
    }

    /// Ligatures are off, as in Hangul, where the script does not require them.
    fn shape(&self, text: &str, kerning: bool) -> GlyphBuffer {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.guess_segment_properties();
        let new_plan = || {
            let features = [(b"kern", kerning), (b"liga", false), (b"clig", false)]
                .map(|(tag, on)| Feature::new(Tag::from_bytes(tag), on.into(), ..));
            let script = Some(buffer.script()).filter(|script| *script != script::UNKNOWN);
            Arc::new(ShapePlan::new(&self.face, buffer.direction(), script, None, &features))
        };
        let mut plans = self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        let plan = Arc::clone(plans.entry((buffer.script(), kerning)).or_insert_with(new_plan));
        drop(plans);
        rustybuzz::shape_with_plan(&self.face, &plan, buffer)
    }
}

/// In visual order.
fn place(face: &Face, text: &str, kerning: bool) -> Vec<Placed> {
    let shaped = face.with_shaper(|shaper| shaper.shape(text, kerning));
    std::iter::zip(shaped.glyph_infos(), shaped.glyph_positions())
        .map(|(info, position)| Placed {
            id: info.glyph_id as u16,
            cluster: info.cluster as usize,
            advance: face.em(position.x_advance),
            x: face.em(position.x_offset),
            y: face.em(position.y_offset),
        })
        .collect()
}

/// Adds glyphs as one cluster, drawn and moved as `model` is, and as wide.
fn push_cluster(placed: &[Placed], model: FittedGlyph, cluster: usize, out: &mut Vec<ShapedGlyph>) {
    let mut pen = 0.0;
    for (number, glyph) in placed.iter().enumerate() {
        let fitted = FittedGlyph {
            id: glyph.id,
            advance: if number + 1 == placed.len() { model.advance } else { 0.0 },
            dx: model.dx + (pen + glyph.x) as f32 * model.scale * model.scale_x,
            dy: model.dy - glyph.y as f32 * model.scale,
            ..model
        };
        out.push(ShapedGlyph { glyph: fitted, cluster });
        pen += glyph.advance;
    }
}

/// Whether `next` is shaped together with the text from `first` to `last`.
fn joins(first: char, last: char, next: char) -> bool {
    let block = |character: char| u32::from(character) >> 7;
    match (Kind::of(first), Kind::of(next)) {
        (Kind::Complex, Kind::Complex) if is_right_to_left(first) || is_right_to_left(next) => {
            let is_hebrew = |character: char| block(character) == block('א');
            is_right_to_left(first) == is_right_to_left(next) && is_hebrew(first) == is_hebrew(next)
        }
        (Kind::Complex, Kind::Complex) => block(first) == block(next),
        (Kind::Complex, Kind::Invisible) => matches!(next, '\u{200C}' | '\u{200D}'),
        (Kind::LeadingJamo, Kind::LeadingJamo) => Kind::of(last) == Kind::LeadingJamo,
        (Kind::LeadingJamo | Kind::Syllable, Kind::TrailingJamo) => true,
        (_, Kind::Mark) => true,
        _ => false,
    }
}

impl Font {
    /// The glyphs of a text, with its clusters in logical order.
    ///
    /// Kerning applies where the named font's own is known: when the font is at hand, or a built-in face
    /// is a copy of its design.
    pub fn shape(&self, text: &str, kerning: bool) -> Vec<ShapedGlyph> {
        let mut out = Vec::with_capacity(text.len().min(256));
        let mut characters = text.char_indices().peekable();
        while let Some((start, first)) = characters.next() {
            let mut last = first;
            while let Some((_, next)) = characters.next_if(|&(_, next)| joins(first, last, next)) {
                last = next;
            }
            let piece = &text[start..characters.peek().map_or(text.len(), |&(end, _)| end)];
            let alone = piece.len() == first.len_utf8();
            let shaped = match Kind::of(first) {
                Kind::Complex => self.shape_script(piece, start, &mut out),
                Kind::OldSyllable | Kind::LeadingJamo | Kind::TrailingJamo => {
                    self.shape_hangul(piece, start, &mut out)
                }
                _ if alone => None,
                Kind::Syllable => self.shape_hangul(piece, start, &mut out),
                _ => self.shape_marks(piece, first, start, &mut out),
            };
            if shaped.is_none() {
                self.place_singly(piece, start, &mut out);
            }
        }
        if kerning {
            self.kern(text, &mut out);
        }
        out
    }

    fn shape_hangul(&self, piece: &str, cluster: usize, out: &mut Vec<ShapedGlyph>) -> Option<()> {
        let (stand_ins, jamo) = (self.stand_ins(), old_syllables::spelt_out(piece));
        let (pen, fit, text) = match stand_ins.own_covering(piece) {
            Some(own) => (own.clone(), Fit::NONE, piece),
            None => (
                stand_ins.covering(stand_ins.look.complete(), &jamo)?,
                stand_ins.complete(self.widths()).1,
                &*jamo,
            ),
        };
        let placed = place(&pen.face, text, false);
        // Jamo that the face cannot stack take a cell each.
        let cells = placed.iter().filter(|glyph| glyph.advance > 0.0).count().max(1);
        push_cluster(&placed, pen.glyph(0, self.advance('가') * cells as f64, fit), cluster, out);
        Some(())
    }

    fn shape_script(&self, piece: &str, start: usize, out: &mut Vec<ShapedGlyph>) -> Option<()> {
        let stand_ins = self.stand_ins();
        let visible: String =
            piece.chars().filter(|&character| Kind::of(character) != Kind::Invisible).collect();
        let pen = stand_ins
            .own_covering(&visible)
            .cloned()
            .or_else(|| stand_ins.covering(BuiltIn::Arimo, &visible))?;
        let mut placed = place(&pen.face, piece, true);
        placed.sort_by_key(|glyph| glyph.cluster);
        for cluster in placed.chunk_by(|a, b| a.cluster == b.cluster) {
            let advance = cluster.iter().map(|glyph| glyph.advance).sum();
            push_cluster(cluster, pen.glyph(0, advance, Fit::NONE), start + cluster[0].cluster, out);
        }
        Some(())
    }

    /// A letter and its accents, from a face that has them all.
    fn shape_marks(&self, piece: &str, base: char, cluster: usize, out: &mut Vec<ShapedGlyph>) -> Option<()> {
        let (stand_ins, advance) = (self.stand_ins(), self.advance(base));
        let (pen, fit) = match stand_ins.own_covering(piece) {
            Some(own) => (own.clone(), Fit::NONE),
            None if matches!(Kind::of(base), Kind::Letter | Kind::Ideograph) => {
                let (family, fit) = stand_ins.latin(self.widths());
                // The Korean faces have some accents, but not the anchors that place them.
                let family = match family {
                    BuiltIn::Tinos | BuiltIn::Arimo | BuiltIn::Cousine | BuiltIn::Pagella => family,
                    _ if stand_ins.look.is_serif() => BuiltIn::Tinos,
                    _ => BuiltIn::Arimo,
                };
                let pen = stand_ins.covering(family, piece)?;
                let fit = fit.letter(pen.face.advance(base)?, advance);
                (pen, fit)
            }
            None => return None,
        };
        push_cluster(&place(&pen.face, piece, false), pen.glyph(0, advance, fit), cluster, out);
        Some(())
    }

    /// Each character by its own glyph. A mark is centred on what precedes it.
    fn place_singly(&self, piece: &str, start: usize, out: &mut Vec<ShapedGlyph>) {
        for (at, character) in piece.char_indices() {
            let mut glyph = self.glyph(character);
            let mut cluster = start + at;
            if let Some(base) = out.last_mut().filter(|_| at > 0 && Kind::of(character) == Kind::Mark) {
                (glyph.advance, cluster) = (std::mem::take(&mut base.glyph.advance), base.cluster);
                let middle = self
                    .face_of(&glyph)
                    .and_then(|face| face.ink(glyph.id))
                    .map_or(0.0, |ink| ink.center().x);
                glyph.dx = (glyph.advance / 2.0) as f32 - middle as f32 * glyph.scale * glyph.scale_x;
            }
            out.push(ShapedGlyph { glyph, cluster });
        }
    }

    fn face_of(&self, glyph: &FittedGlyph) -> Option<&Face> {
        let own = self.stand_ins().own.as_ref().map(|own| &own.face);
        own.filter(|face| face.id() == glyph.face).or_else(|| BuiltIn::with_id(glyph.face))
    }

    fn kern(&self, text: &str, glyphs: &mut [ShapedGlyph]) {
        let stand_ins = self.stand_ins();
        let own = stand_ins.own.as_ref().map(|own| &own.face);
        let Some(face) = own.or_else(|| stand_ins.look.latin.map(BuiltIn::face)) else { return };
        let placed = place(face, text, true);
        for cluster in placed.chunk_by(|a, b| a.cluster == b.cluster) {
            let [kerned] = cluster else { continue };
            let end = glyphs.partition_point(|glyph| glyph.cluster <= kerned.cluster);
            let is_simple = || text[kerned.cluster..].starts_with(|first| !crate::needs_shaping(first));
            if let Some(last) = glyphs[..end].last_mut().filter(|last| last.cluster == kerned.cluster)
                && kerned.id != 0
                && is_simple()
            {
                let nominal = face.em(face.glyph_advance(kerned.id));
                last.glyph.advance = (last.glyph.advance + kerned.advance - nominal).max(0.0);
                last.glyph.dx += kerned.x as f32;
            }
        }
    }
}
