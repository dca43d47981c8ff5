//! Which glyphs a document uses, and the codes that its pages call them by.

mod cff;
mod embed;
mod truetype;

use jopan_display::{Item, Page, TextRun};
use jopan_fonts::{Face, FaceId};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use embed::Program;

/// A glyph with the text that it stands for. A code maps to one text, so each of these needs its own.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Sign {
    face: FaceId,
    glyph: u16,
    text: Text,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Text {
    Character(char),
    Cluster(Box<str>),
}

impl Sign {
    /// `None` for a glyph that stands for no text.
    fn new(face: FaceId, glyph: u16, text: &str) -> Option<Self> {
        let mut characters = text.chars();
        let first = characters.next()?;
        let text =
            if characters.as_str().is_empty() { Text::Character(first) } else { Text::Cluster(text.into()) };
        Some(Self { face, glyph, text })
    }
}

/// The distinct signs of one page, in the order of their first use.
pub(crate) struct Census(Vec<(Face, Vec<Sign>)>);

impl Census {
    pub fn of(page: &Page) -> Self {
        let mut seen = FxHashSet::default();
        let mut faces: Vec<(Face, Vec<Sign>)> = Vec::new();
        for run in text_runs(page) {
            let face = run.face.id();
            let index = faces.iter().position(|(known, _)| known.id() == face).unwrap_or_else(|| {
                faces.push((run.face.clone(), Vec::new()));
                faces.len() - 1
            });
            let signs =
                run.glyphs.iter().filter_map(|glyph| Sign::new(face, glyph.id, run.glyph_text(glyph)));
            faces[index].1.extend(signs.filter(|sign| seen.insert(sign.clone())));
        }
        Self(faces)
    }
}

fn text_runs(page: &Page) -> impl Iterator<Item = &TextRun> {
    let mut open = vec![page.items.iter()];
    std::iter::from_fn(move || {
        loop {
            match open.last_mut()?.next() {
                Some(Item::Text(run)) => return Some(run),
                Some(Item::Group(group)) => open.push(group.items.iter()),
                Some(_) => {}
                None => open.truncate(open.len() - 1),
            }
        }
    })
}

/// How a content stream shows a sign.
#[derive(Clone, Copy)]
pub(crate) struct Code {
    /// The index of the subset.
    pub font: usize,
    pub cid: u16,
    /// In thousandths of an em.
    pub width: f32,
}

/// The glyphs of one PDF font. The first has the CID 1.
pub(crate) struct Subset {
    face: Face,
    signs: Vec<Sign>,
    /// Whether it holds what the face's own subset cannot: further texts of a glyph that is there already,
    /// and the box for a missing character, which a font may not show by its glyph 0.
    is_supplement: bool,
}

#[derive(Default)]
pub(crate) struct Fonts {
    subsets: Vec<Subset>,
    codes: FxHashMap<Sign, Code>,
    used_glyphs: FxHashSet<(FaceId, u16)>,
}

impl Fonts {
    pub fn register(&mut self, census: &Census) {
        for (face, signs) in &census.0 {
            for sign in signs {
                if !self.codes.contains_key(sign) {
                    let code = self.add(face, sign);
                    self.codes.insert(sign.clone(), code);
                }
            }
        }
    }

    fn add(&mut self, face: &Face, sign: &Sign) -> Code {
        let is_supplement = sign.glyph == 0 || !self.used_glyphs.insert((sign.face, sign.glyph));
        let has_room = |subset: &Subset| {
            subset.face == *face && subset.is_supplement == is_supplement && subset.signs.len() < 0xFFFE
        };
        let font = self.subsets.iter().position(has_room).unwrap_or_else(|| {
            self.subsets.push(Subset { face: face.clone(), signs: Vec::new(), is_supplement });
            self.subsets.len() - 1
        });
        let signs = &mut self.subsets[font].signs;
        signs.push(sign.clone());
        Code { font, cid: signs.len() as u16, width: width(face, sign.glyph) }
    }

    /// `None` for a glyph that stands for no text.
    pub fn code(&self, face: FaceId, glyph: u16, text: &str) -> Option<Code> {
        self.codes.get(&Sign::new(face, glyph, text)?).copied()
    }

    pub fn subsets(&self) -> &[Subset] {
        &self.subsets
    }
}

/// In whole thousandths of an em, since some viewers drop the fraction.
fn width(face: &Face, glyph: u16) -> f32 {
    (f32::from(face.glyph_advance(glyph)) * 1000.0 / f32::from(face.units_per_em())).round()
}
