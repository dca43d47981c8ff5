//! A face of a font file: its glyphs, outlines and metrics.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU16, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use kurbo::{BezPath, Rect};
use rustc_hash::FxHashMap;
use ttf_parser::{GlyphId, name_id};

use crate::fetched::Pieces;
use crate::shape::Shaper;

/// Names a face within a [`FontSet`](crate::FontSet).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FaceId(pub(crate) u32);

/// A font file's face. Clones share its data.
#[derive(Clone)]
pub struct Face(Arc<Parsed>);

/// What a PDF font descriptor states. Lengths are in font units, with y pointing up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FaceMetrics {
    pub ascender: i16,
    /// Negative below the baseline.
    pub descender: i16,
    pub cap_height: i16,
    /// Left, bottom, right and top of all glyphs together.
    pub bounds: [i16; 4],
    /// In degrees, counter-clockwise from the vertical.
    pub italic_angle: f32,
    /// From 100 to 900.
    pub weight: u16,
    pub italic: bool,
    pub monospaced: bool,
}

pub(crate) enum FaceData {
    Static(&'static [u8]),
    Shared(Arc<Vec<u8>>),
    Mapped(memmap2::Mmap),
    Pieces(Box<Pieces>),
}

impl FaceData {
    pub(crate) fn bytes(&self) -> &[u8] {
        match self {
            Self::Static(bytes) => bytes,
            Self::Shared(bytes) => bytes,
            Self::Mapped(bytes) => bytes,
            Self::Pieces(pieces) => &pieces.first,
        }
    }
}

struct Tables<'a> {
    face: ttf_parser::Face<'a>,
    /// Preparing the layout tables is slow, and most documents never need them.
    shaper: OnceLock<Shaper<'a>>,
}

self_cell::self_cell! {
    struct File {
        owner: FaceData,
        #[not_covariant]
        dependent: Tables,
    }
}

struct Parsed {
    id: FaceId,
    index: u32,
    units_per_em: u16,
    file: File,
    postscript_name: OnceLock<String>,
    /// The glyph of each Hangul syllable that has been looked up, or 0.
    syllables: OnceLock<Box<[AtomicU16]>>,
    space: OnceLock<Option<u16>>,
    /// Every font that the face stands in for is fitted by the ink of the same few glyphs.
    inks: Mutex<FxHashMap<u16, Option<Rect>>>,
}

/// Whether the glyphs are outlines of a kind that every backend can draw and embed.
pub(crate) fn has_outlines(face: &ttf_parser::Face) -> bool {
    face.tables().glyf.is_some() || face.tables().cff.is_some()
}

impl Face {
    pub(crate) fn parse(id: FaceId, data: FaceData, index: u32) -> Option<Self> {
        let file = File::try_new(data, |data| {
            let face = ttf_parser::Face::parse(data.bytes(), index).ok().filter(has_outlines).ok_or(())?;
            Ok::<_, ()>(Tables { face, shaper: OnceLock::new() })
        })
        .ok()?;
        Some(Self(Arc::new(Parsed {
            id,
            index,
            units_per_em: file.with_dependent(|_, tables| tables.face.units_per_em()),
            file,
            postscript_name: OnceLock::new(),
            syllables: OnceLock::new(),
            space: OnceLock::new(),
            inks: Mutex::default(),
        })))
    }

    pub(crate) fn with_tables<T>(&self, read: impl FnOnce(&ttf_parser::Face) -> T) -> T {
        self.0.file.with_dependent(|_, tables| read(&tables.face))
    }

    /// Reads tables that have the outline of the glyph, which those of a face in pieces may lack.
    fn with_outline<T>(&self, id: u16, read: impl FnOnce(&ttf_parser::Face) -> Option<T>) -> Option<T> {
        match self.0.file.borrow_owner() {
            FaceData::Pieces(pieces) if !pieces.is_in_first(id) => {
                pieces.with_glyphs(&[id], |file| read(&ttf_parser::Face::parse(file, self.index()).ok()?))
            }
            _ => self.with_tables(read),
        }
    }

    pub(crate) fn with_shaper<T>(&self, shape: impl FnOnce(&Shaper) -> T) -> T {
        self.0
            .file
            .with_dependent(|_, tables| shape(tables.shaper.get_or_init(|| Shaper::new(tables.face.clone()))))
    }

    pub fn id(&self) -> FaceId {
        self.0.id
    }

    /// Whether the face comes with jopan, and not from the machine or a document.
    pub fn is_built_in(&self) -> bool {
        self.0.id.0 < crate::built_in::BuiltIn::IDS
    }

    /// The whole font file.
    pub fn data(&self) -> &[u8] {
        match self.0.file.borrow_owner() {
            FaceData::Pieces(pieces) => pieces.whole(),
            data => data.bytes(),
        }
    }

    /// Reads the font file for the sake of some glyphs. Where faces are fetched, the others may be blank in it.
    pub fn with_data_of<T>(&self, glyphs: &[u16], read: impl FnOnce(&[u8]) -> T) -> T {
        match self.0.file.borrow_owner() {
            FaceData::Pieces(pieces) => pieces.with_glyphs(glyphs, read),
            data => read(data.bytes()),
        }
    }

    /// The face's place in a collection; 0 in any other file.
    pub fn index(&self) -> u32 {
        self.0.index
    }

    pub fn units_per_em(&self) -> u16 {
        self.0.units_per_em
    }

    /// Never empty, and made of ASCII letters, digits and hyphens.
    pub fn postscript_name(&self) -> &str {
        self.0.postscript_name.get_or_init(|| {
            let mut name = self.name(name_id::POST_SCRIPT_NAME).unwrap_or_default();
            name.retain(|c| c.is_ascii_alphanumeric() || c == '-');
            name.truncate(63);
            if name.is_empty() { "Unnamed".to_owned() } else { name }
        })
    }

    pub(crate) fn family_name(&self) -> Option<String> {
        self.name(name_id::FAMILY)
    }

    fn name(&self, id: u16) -> Option<String> {
        self.with_tables(|face| {
            face.names().into_iter().filter(|name| name.name_id == id).find_map(|name| name.to_string())
        })
    }

    /// Whether the outlines are in a CFF table, not a `glyf` table.
    pub fn is_cff(&self) -> bool {
        self.with_tables(|face| face.tables().glyf.is_none() && face.tables().cff.is_some())
    }

    /// The glyph that the face has for a character.
    pub fn glyph_id(&self, character: char) -> Option<u16> {
        let look_up =
            || self.with_tables(|face| face.glyph_index(character)).map(|id| id.0).filter(|&id| id != 0);
        match character {
            ' ' => *self.0.space.get_or_init(look_up),
            '가'..='힣' => {
                let known =
                    self.0.syllables.get_or_init(|| ('가'..='힣').map(|_| AtomicU16::new(0)).collect());
                let known = &known[character as usize - '가' as usize];
                match known.load(Ordering::Relaxed) {
                    0 => look_up().inspect(|&id| known.store(id, Ordering::Relaxed)),
                    id => Some(id),
                }
            }
            _ => look_up(),
        }
    }

    /// In em, if the face has the character.
    pub(crate) fn advance(&self, character: char) -> Option<f64> {
        Some(self.em(self.glyph_advance(self.glyph_id(character)?)))
    }

    /// The bounds of a glyph's outline in em, with y pointing up, unless it is blank.
    pub(crate) fn ink(&self, id: u16) -> Option<Rect> {
        let inks = || self.0.inks.lock().unwrap_or_else(PoisonError::into_inner);
        let known = inks().get(&id).copied();
        known.unwrap_or_else(|| {
            let ink = self.measure_ink(id);
            inks().insert(id, ink);
            ink
        })
    }

    fn measure_ink(&self, id: u16) -> Option<Rect> {
        let ink = self.with_outline(id, |face| face.glyph_bounding_box(GlyphId(id)))?;
        let ink = Rect::new(self.em(ink.x_min), self.em(ink.y_min), self.em(ink.x_max), self.em(ink.y_max));
        (ink.width() > 0.0 && ink.height() > 0.0).then_some(ink)
    }

    /// In font units.
    pub fn glyph_advance(&self, id: u16) -> u16 {
        self.with_tables(|face| face.glyph_hor_advance(GlyphId(id))).unwrap_or(0)
    }

    /// In font units, with y pointing up. Empty for a blank or unknown glyph.
    pub fn outline(&self, id: u16) -> BezPath {
        /// Most syllables have no more.
        const USUAL_ELEMENTS: usize = 96;
        let mut pen = Pen(BezPath::with_capacity(USUAL_ELEMENTS));
        match self.with_outline(id, |face| face.outline_glyph(GlyphId(id), &mut pen)) {
            Some(_) => pen.0,
            None => BezPath::new(),
        }
    }

    pub fn metrics(&self) -> FaceMetrics {
        self.with_tables(|face| {
            let bounds = face.global_bounding_box();
            FaceMetrics {
                ascender: face.ascender(),
                descender: face.descender(),
                cap_height: face.capital_height().unwrap_or(face.ascender()),
                bounds: [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max],
                italic_angle: face.italic_angle(),
                weight: face.weight().to_number(),
                italic: face.is_italic(),
                monospaced: face.is_monospaced(),
            }
        })
    }

    /// Font units as a share of the em.
    pub(crate) fn em(&self, units: impl Into<f64>) -> f64 {
        units.into() / f64::from(self.units_per_em())
    }
}

impl PartialEq for Face {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

impl Eq for Face {}

impl Hash for Face {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

impl fmt::Debug for Face {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Face").field(&self.postscript_name()).finish()
    }
}

struct Pen(BezPath);

impl ttf_parser::OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to((x1, y1), (x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to((x1, y1), (x2, y2), (x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}
