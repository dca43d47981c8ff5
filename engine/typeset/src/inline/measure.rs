//! Measures characters into atoms.

use jopan_fonts::{FittedGlyph, Font, needs_shaping};
use jopan_model::{CharShape, CharShapeId, Hu, Language, Script, special};

use super::language::language_of;
use crate::frame::{Atom, Atoms, Cluster, Kind, Opportunity, Style};
use crate::resources::Resources;
use crate::steps::{from_steps, percent, steps};

impl Style {
    pub fn new(resources: &Resources<'_>, shape: CharShapeId) -> Self {
        Self { shape, scale: 100, rise: 0 }.with_script(resources.styles[shape].script)
    }

    /// [rule:script-size]
    pub fn with_script(self, script: Script) -> Self {
        match script {
            Script::Normal => self,
            Script::Superscript => Self { scale: 64, rise: 44, ..self },
            Script::Subscript => Self { scale: 64, rise: -12, ..self },
        }
    }

    pub fn as_note_mark(self) -> Self {
        Self { scale: 75, rise: 20, ..self }
    }
}

impl Atoms {
    /// Text that is not part of a paragraph.
    pub fn of(resources: &Resources<'_>, text: &str, style: Style) -> Self {
        let mut atoms = Self::default();
        atoms.push_text(resources, text, style, |_| 0);
        atoms
    }

    pub fn push(&mut self, kind: Kind, style: Style, source: u32, width: Hu) {
        let (language, break_before) = (Language::Latin, Opportunity::None);
        self.list.push(Atom { kind, style, language, source, width, gap: Hu::ZERO, break_before });
    }

    /// Measures text of one style. `source` gives the position in the paragraph for a position in `text`.
    pub fn push_text(
        &mut self,
        resources: &Resources<'_>,
        text: &str,
        style: Style,
        source: impl Fn(usize) -> u32,
    ) {
        let mut rulers: [Option<Ruler<'_>>; 7] = Default::default();
        let shape = &resources.styles[style.shape];
        let mut characters = text.char_indices().peekable();
        while let Some((offset, character)) = characters.next() {
            let kind = kind_of(character);
            let language =
                if matches!(kind, Kind::Char(_)) { language_of(character) } else { Language::Latin };
            let ruler =
                rulers[language as usize].get_or_insert_with(|| Ruler::new(resources, style, language));
            let kerns = |character: char| shape.kerning && character.is_ascii_graphic();
            let joins = |&(_, next): &(_, char)| needs_shaping(next) || (kerns(character) && kerns(next));
            if kind == Kind::Char(character)
                && (needs_shaping(character) || characters.peek().is_some_and(joins))
            {
                while characters.next_if(joins).is_some() {}
                let end = characters.peek().map_or(text.len(), |(end, _)| *end);
                self.push_shaped(ruler, &text[offset..end], shape.kerning, |at| source(offset + at));
            } else {
                self.list.push(ruler.atom(kind, ruler.width(kind), source(offset)));
            }
        }
    }

    /// Gives the spaces between Latin words the width that their font has for them. [rule:word-spaces]
    pub fn fit_latin_spaces(&mut self, resources: &Resources<'_>) {
        let is_latin = |atom: &Atom| {
            atom.language == Language::Latin && matches!(atom.kind, Kind::Char(_) | Kind::Cluster(_))
        };
        let mut after_latin = None;
        for index in 0..self.list.len() {
            let atom = self.list[index];
            if matches!(atom.kind, Kind::Space | Kind::Marker) {
                continue;
            }
            if let Some(first) = after_latin.filter(|_| is_latin(&atom)) {
                for space in self.list[first..index].iter_mut().filter(|atom| atom.kind == Kind::Space) {
                    let ruler =
                        Ruler { font_space: true, ..Ruler::new(resources, space.style, Language::Latin) };
                    *space = ruler.atom(Kind::Space, ruler.width(Kind::Space), space.source);
                }
            }
            after_latin = is_latin(&atom).then_some(index + 1);
        }
    }

    fn push_shaped(&mut self, ruler: &Ruler<'_>, text: &str, kerning: bool, source: impl Fn(usize) -> u32) {
        let shaped = ruler.font.shape(text, kerning);
        let mut clusters = shaped.chunk_by(|a, b| a.cluster == b.cluster).peekable();
        while let Some(cluster) = clusters.next() {
            let start = cluster[0].cluster;
            let end = clusters.peek().map_or(text.len(), |next| next[0].cluster);
            let letters = text.get(start..end).unwrap_or_default();
            let width = ruler.scale.width(cluster.iter().map(|shaped| shaped.glyph.advance).sum());
            // Kerning only moves the next character. Such a one stays a plain character, to every rule that asks
            // for one. [rule:kerning]
            if let (&[byte], [shaped]) = (letters.as_bytes(), cluster)
                && shaped.glyph
                    == (FittedGlyph { advance: shaped.glyph.advance, ..ruler.font.glyph(byte.into()) })
            {
                self.list.push(ruler.atom(Kind::Char(byte.into()), width, source(start)));
                continue;
            }
            let glyphs = cluster.iter().map(|shaped| shaped.glyph).collect();
            self.list.push(ruler.atom(Kind::Cluster(self.clusters.len() as u32), width, source(start)));
            self.clusters.push(Cluster { text: letters.into(), glyphs });
        }
    }
}

fn kind_of(character: char) -> Kind {
    match character {
        ' ' => Kind::Space,
        special::TAB => Kind::Tab,
        special::LINE_BREAK => Kind::LineBreak,
        special::SOFT_HYPHEN => Kind::SoftHyphen,
        special::NO_BREAK_SPACE => Kind::HardSpace,
        special::FIXED_SPACE => Kind::FixedSpace,
        '\0'..='\u{1F}' | special::CONTROL => Kind::Marker,
        _ => Kind::Char(character),
    }
}

/// Turns advances in em into steps, for the characters of one style and language.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Scale {
    /// In steps.
    em: i32,
    ratio: i32,
    spacing: i32,
}

impl Scale {
    pub fn new(shape: &CharShape, style: Style, language: Language) -> Self {
        let (ratio, spacing) = (shape.ratio[language].into(), shape.spacing[language].into());
        Self { em: steps(style.em(shape, language)), ratio, spacing }
    }

    pub fn without_spacing(self) -> Self {
        Self { spacing: 0, ..self }
    }

    /// Hangul rounds a plain width, and cuts one that has a ratio. [rule:width-steps]
    fn width(self, advance: f64) -> i32 {
        /// Keeps a product that is whole, such as 0.97 x 300, from being truncated to the step below.
        const EXACTNESS: f64 = 1e-6;
        let natural = advance * f64::from(self.em);
        let width = if self.ratio == 100 { natural + 0.5 } else { natural * f64::from(self.ratio) / 100.0 };
        (width + EXACTNESS) as i32
    }

    /// What follows a character of that width. [rule:letter-spacing]
    pub fn gap(self, width: Hu) -> Hu {
        from_steps(percent(steps(width), self.spacing))
    }

    /// A character's width and its gap together.
    pub fn advance(self, advance: f64) -> i32 {
        let width = self.width(advance);
        width.saturating_add(percent(width, self.spacing))
    }

    /// The same on average, without the rounding.
    pub fn unrounded(self, advance: f64) -> f64 {
        advance * self.steps_per_em() - if self.ratio == 100 { 0.0 } else { 0.5 }
    }

    pub fn steps_per_em(self) -> f64 {
        f64::from(self.em) * f64::from(self.ratio) / 100.0 * f64::from(100 + self.spacing) / 100.0
    }
}

/// Measures the characters of one style and language.
struct Ruler<'r> {
    font: &'r Font,
    style: Style,
    language: Language,
    scale: Scale,
    /// A space has the size and ratio of Korean text, in a superscript too. Its letter spacing is the Latin one.
    korean: Scale,
    font_space: bool,
}

impl<'r> Ruler<'r> {
    fn new(resources: &'r Resources<'_>, style: Style, language: Language) -> Self {
        let shape = &resources.styles[style.shape];
        Self {
            font: resources.font(style.shape, language),
            style,
            language,
            scale: Scale::new(shape, style, language),
            korean: Scale::new(shape, Style { scale: 100, ..style }, Language::Hangul),
            font_space: shape.font_space,
        }
    }

    /// In steps. [rule:space-width]
    #[inline(always)]
    fn width(&self, kind: Kind) -> i32 {
        match kind {
            Kind::Char(character) => self.scale.width(self.font.advance(character)),
            Kind::Space if self.font_space => self.scale.width(self.font.advance(' ')),
            Kind::Space | Kind::HardSpace => percent(self.korean.em / 2, self.korean.ratio),
            Kind::FixedSpace => percent(self.korean.em / 4, self.korean.ratio),
            _ => 0,
        }
    }

    fn atom(&self, kind: Kind, width: i32, source: u32) -> Atom {
        Atom {
            kind,
            style: self.style,
            language: self.language,
            source,
            width: from_steps(width),
            gap: self.scale.gap(from_steps(width)),
            break_before: Opportunity::None,
        }
    }
}
