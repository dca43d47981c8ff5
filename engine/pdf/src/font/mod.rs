//! Which glyphs a document uses, and the codes that its pages call them by.

mod cell;
mod cff;
mod embed;
mod glyph;
mod truetype;

use jopan_display::{Item, Page, TextRun};
use jopan_fonts::{Face, FaceId};
use rustc_hash::FxHashMap;

pub(crate) use cell::cell_stretch;
use cell::thousandths;
pub(crate) use embed::Program;
use glyph::CellGlyph;

/// A TrueType font may need two glyphs for a sign, and the parts that they are made of.
const MAX_SIGNS: usize = 20_000;

/// A glyph of some face with the text that it stands for. A code maps to one text, so each of these needs its own.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Sign {
    glyph: CellGlyph,
    text: Text,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Text {
    Character(char),
    Cluster(Box<str>),
}

/// The distinct signs of one face on one page.
struct Signs {
    face: Face,
    /// In the order of their first use.
    list: Vec<Sign>,
    /// The places in the list. Nearly every glyph of a page is looked up here, so this key is kept small.
    characters: FxHashMap<(CellGlyph, char), u32>,
    clusters: FxHashMap<(CellGlyph, Box<str>), u32>,
}

impl Signs {
    fn new(face: Face) -> Self {
        /// A page of Korean has about twice as many in its main face, and few in the others.
        const USUAL_SIGNS: usize = 112;
        let characters = FxHashMap::with_capacity_and_hasher(USUAL_SIGNS, Default::default());
        Self { face, list: Vec::with_capacity(USUAL_SIGNS), characters, clusters: FxHashMap::default() }
    }

    /// The sign's place in the list. `None` for a glyph that stands for no text.
    fn note(&mut self, glyph: CellGlyph, text: &str) -> Option<u32> {
        let next = self.list.len() as u32;
        let character = lone_character(text);
        let place = match character {
            Some(character) if let Some(&known) = self.characters.get(&(glyph, character)) => known,
            Some(character) => self.characters.insert((glyph, character), next).unwrap_or(next),
            None if text.is_empty() => return None,
            None => *self.clusters.entry((glyph, text.into())).or_insert(next),
        };
        if place == next {
            let text = character.map_or_else(|| Text::Cluster(text.into()), Text::Character);
            self.list.push(Sign { glyph, text });
        }
        Some(place)
    }
}

fn lone_character(text: &str) -> Option<char> {
    text.chars().next().filter(|first| first.len_utf8() == text.len())
}

/// Which sign each glyph of a page is, so that it is worked out only once.
#[derive(Default)]
struct Places {
    /// By the address of a run, which stays where it is when its page moves: the place of its face, and that of its
    /// first glyph in `glyphs`.
    runs: FxHashMap<usize, (usize, usize)>,
    /// In the list of the face's signs.
    glyphs: Vec<Option<u32>>,
}

fn address(run: &TextRun) -> usize {
    std::ptr::from_ref(run).addr()
}

/// The signs of one page.
pub(crate) struct Census {
    faces: Vec<Signs>,
    places: Places,
}

impl Census {
    pub fn of(page: &Page) -> Self {
        let (mut faces, mut places) = (Vec::<Signs>::new(), Places::default());
        for run in text_runs(page) {
            let index = faces.iter().position(|signs| signs.face == run.face).unwrap_or_else(|| {
                faces.push(Signs::new(run.face.clone()));
                faces.len() - 1
            });
            places.runs.insert(address(run), (index, places.glyphs.len()));
            let (signs, units) = (&mut faces[index], f32::from(run.face.units_per_em()) / run.size);
            places.glyphs.extend(run.glyphs.iter().map(|glyph| {
                let text = run.glyph_text(glyph);
                signs.note(CellGlyph::new(run, units, glyph, text), text)
            }));
        }
        Self { faces, places }
    }
}

/// The code of each sign of one page.
pub(crate) struct Codes {
    faces: Vec<Vec<Code>>,
    places: Places,
}

impl Codes {
    /// For each glyph of a run on the page; `None` for one that stands for no text.
    pub fn of(&self, run: &TextRun) -> impl Iterator<Item = Option<Code>> {
        let (face, start) = self.places.runs[&address(run)];
        let places = &self.places.glyphs[start..][..run.glyphs.len()];
        places.iter().map(move |place| Some(self.faces[face][(*place)? as usize]))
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
}

#[derive(Default)]
pub(crate) struct Fonts {
    subsets: Vec<Subset>,
    codes: FxHashMap<(FaceId, Sign), Code>,
}

impl Fonts {
    pub fn register(&mut self, census: Census) -> Codes {
        let codes = |Signs { face, list, .. }| list.into_iter().map(|sign| self.code(&face, sign)).collect();
        Codes { faces: census.faces.into_iter().map(codes).collect(), places: census.places }
    }

    fn code(&mut self, face: &Face, sign: Sign) -> Code {
        let key = (face.id(), sign);
        self.codes.get(&key).copied().unwrap_or_else(|| {
            let code = self.add(face, &key.1);
            self.codes.insert(key, code);
            code
        })
    }

    fn add(&mut self, face: &Face, sign: &Sign) -> Code {
        let has_room = |subset: &Subset| subset.face == *face && subset.signs.len() < MAX_SIGNS;
        let font = self.subsets.iter().position(has_room).unwrap_or_else(|| {
            self.subsets.push(Subset { face: face.clone(), signs: Vec::new() });
            self.subsets.len() - 1
        });
        let signs = &mut self.subsets[font].signs;
        signs.push(sign.clone());
        Code { font, cid: signs.len() as u16, width: thousandths(face, sign.glyph.width) }
    }

    pub fn subsets(&self) -> &[Subset] {
        &self.subsets
    }
}
