//! The fonts of one document.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hasher};
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use crate::built_in::BuiltIn;
use crate::face::FaceData;
use crate::family::{Family, LAST_RESORT};
use crate::font::OwnFaces;
use crate::name::normalized;
use crate::{Candidates, Estimate, Face, FaceId, Font, FontLibrary};

/// The bit that marks the id of an embedded face.
const EMBEDDED: u32 = 1 << 31;
/// How much of a font file decides its id. The table directory, with its checksums, comes first.
const HASHED_BYTES: usize = 1024;

/// A font as a document describes it.
#[derive(Clone, Debug)]
pub struct FontRequest<'a> {
    pub name: &'a str,
    /// The font is in Hancom's own format.
    pub hft: bool,
    /// The font that the document proposes in its place.
    pub substitute: Option<&'a str>,
    /// The ten bytes, after PANOSE, that classify the design.
    pub type_info: Option<[u8; 10]>,
    /// The font file, if the document carries it.
    pub embedded: Option<Arc<Vec<u8>>>,
    pub bold: bool,
    pub italic: bool,
    /// One of the font's [`FontSet::candidates`], where the document speaks for it.
    pub estimate: Option<Estimate>,
}

impl<'a> FontRequest<'a> {
    pub fn named(name: &'a str) -> Self {
        Self {
            name,
            hft: false,
            substitute: None,
            type_info: None,
            embedded: None,
            bold: false,
            italic: false,
            estimate: None,
        }
    }
}

/// A font that was asked for, and the family that draws it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FontUse {
    pub requested: String,
    pub used: String,
    pub substituted: bool,
    pub widths: WidthSource,
}

/// Where the widths of a font come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum WidthSource {
    /// Its file, which is embedded or installed.
    Own,
    /// The built-in table that was measured on it.
    Measured,
    /// The document's saved lines.
    Estimated,
    /// Another font.
    Borrowed,
}

/// What becomes of a font that [`FontSet::hiding`] hides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hiding {
    WithEstimates,
    WithoutEstimates,
}

/// The fonts of one document.
#[derive(Debug)]
pub struct FontSet {
    library: Arc<FontLibrary>,
    fonts: RwLock<HashMap<Key, Font>>,
    embedded: RwLock<BTreeMap<FaceId, Face>>,
    uses: Mutex<BTreeSet<FontUse>>,
    /// Shared with the scratch sets. A font is asked for in several styles and with many estimates, and telling what
    /// it is takes most of the time.
    identities: Arc<Mutex<HashMap<Description, Identity>>>,
    /// The name of a table of widths to do without.
    hidden: Option<(&'static str, Hiding)>,
}

/// What a request says of a font, whatever its style.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Description {
    name: String,
    substitute: Option<String>,
    type_info: Option<[u8; 10]>,
    hft: bool,
}

impl Description {
    fn of(&FontRequest { name, substitute, type_info, hft, .. }: &FontRequest) -> Self {
        Self { name: name.to_owned(), substitute: substitute.map(str::to_owned), type_info, hft }
    }
}

#[derive(Clone, Copy, Debug)]
struct Identity {
    family: Family,
    /// Otherwise the family stands in for it.
    is_known: bool,
    is_installed: bool,
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Key {
    description: Description,
    embedded: Option<FaceId>,
    bold: bool,
    italic: bool,
    estimate: Option<Estimate>,
}

impl FontSet {
    pub fn new(library: Arc<FontLibrary>) -> Self {
        Self {
            library,
            fonts: RwLock::default(),
            embedded: RwLock::default(),
            uses: Mutex::default(),
            identities: Arc::default(),
            hidden: None,
        }
    }

    pub fn built_in() -> Self {
        Self::new(Arc::new(FontLibrary::built_in()))
    }

    /// The built-in fonts as if nobody had measured the one of that name, which shows how good estimates are.
    pub fn hiding(name: &str, hiding: Hiding) -> Self {
        Self { hidden: Family::listed(name).map(|family| (family.widths, hiding)), ..Self::built_in() }
    }

    /// A set for trying fonts out, whose uses are not this one's.
    pub fn scratch(&self) -> Self {
        Self { hidden: self.hidden, identities: self.identities.clone(), ..Self::new(self.library.clone()) }
    }

    /// Equal requests share one font.
    pub fn font(&self, request: &FontRequest) -> Font {
        let embedded = request.embedded.as_ref().and_then(|file| self.embed(file));
        let key = Key {
            description: Description::of(request),
            embedded: embedded.as_ref().map(Face::id),
            bold: request.bold,
            italic: request.italic,
            estimate: request.estimate,
        };
        if let Some(font) = self.fonts.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return font.clone();
        }
        let font = self.resolve(request, embedded);
        self.fonts.write().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert(font).clone()
    }

    fn resolve(&self, request: &FontRequest, embedded: Option<Face>) -> Font {
        let (family, own) = self.identify(request, embedded);
        let used = match &own {
            Some(own) => own.regular.family_name().unwrap_or_else(|| request.name.to_owned()),
            None => family.look.latin.unwrap_or(family.look.hangul()).family_name().to_owned(),
        };
        let substituted = family.source != WidthSource::Own && normalized(&used) != normalized(request.name);
        let font = Font::new(request, family, own, Some(self.library.clone()));
        let (requested, widths) = (request.name.to_owned(), font.width_source());
        let mut uses = self.uses.lock().unwrap_or_else(PoisonError::into_inner);
        uses.insert(FontUse { requested, used, substituted, widths });
        font
    }

    /// What is known of the font, and the faces at hand that measure and draw it.
    fn identify(&self, request: &FontRequest, embedded: Option<Face>) -> (Family, Option<OwnFaces>) {
        let Identity { family, is_known, is_installed } = self.identity(request);
        let own = embedded.map(|face| OwnFaces::single(face, request));
        if let Some(own) = own.or_else(|| is_installed.then(|| self.installed(request.name, request))?) {
            return (Family { source: WidthSource::Own, ..family }, Some(own));
        }
        // A known font keeps its widths, and so does an estimated one. The substitute's faces have others.
        let substitute = request.substitute.filter(|_| !is_known && request.estimate.is_none());
        (family, substitute.and_then(|name| self.installed(name, request)))
    }

    fn identity(&self, request: &FontRequest) -> Identity {
        let mut identities = self.identities.lock().unwrap_or_else(PoisonError::into_inner);
        *identities.entry(Description::of(request)).or_insert_with(|| {
            let known = self.known(request);
            Identity {
                family: known.unwrap_or_else(|| Family::in_place_of(request)),
                is_known: known.is_some(),
                is_installed: self.installed(request.name, &FontRequest::named(request.name)).is_some(),
            }
        })
    }

    fn known(&self, request: &FontRequest) -> Option<Family> {
        let known = Family::known(request)?;
        if !self.hides(known.widths) {
            return Some(known);
        }
        let unlisted = Family::of_its_kind(request)?;
        Some(if self.hides(unlisted.widths) { Family { widths: LAST_RESORT, ..unlisted } } else { unlisted })
    }

    fn hides(&self, table: &str) -> bool {
        self.hidden.is_some_and(|(hidden, _)| hidden == table)
    }

    /// The widths that the author may have seen, if they are in doubt. An embedded font is not looked at.
    pub fn candidates(&self, request: &FontRequest) -> Option<Candidates> {
        if let Some((table, Hiding::WithoutEstimates)) = self.hidden
            && Family::known(request).is_some_and(|family| family.widths == table)
        {
            return None;
        }
        let (family, _) = self.identify(request, None);
        let missing = || Candidates::where_missing(&family, request.substitute.and_then(Family::listed));
        let mut candidates = match family.source {
            WidthSource::Borrowed => missing().or_unmeasured(&family),
            // Hangul notes a substitute when it opens a document on a machine that lacks the font.
            WidthSource::Measured if request.substitute.is_some() || !family.is_supplied => missing(),
            _ => return None,
        };
        candidates.whole.retain(|estimate| !self.hides(estimate.table));
        Some(candidates)
    }

    /// The font of that name among the files, which may know it by its name in the other language only.
    fn installed(&self, name: &str, request: &FontRequest) -> Option<OwnFaces> {
        let find = |name: &str| self.library.family(name, request.bold, request.italic);
        find(name).or_else(|| Family::listed(name)?.translations(name).find_map(find))
    }

    /// Ids follow from the files' contents, so that they do not depend on which thread asked first.
    fn embed(&self, file: &Arc<Vec<u8>>) -> Option<Face> {
        let mut hasher = DefaultHasher::new();
        // Lengths are hashed at one width, so that 32-bit machines give the same ids.
        let start = &file[..file.len().min(HASHED_BYTES)];
        hasher.write_u64(file.len() as u64);
        hasher.write_u64(start.len() as u64);
        hasher.write(start);
        let mut id = FaceId(hasher.finish() as u32 | EMBEDDED);
        let mut faces = self.embedded.write().unwrap_or_else(PoisonError::into_inner);
        while let Some(face) = faces.get(&id) {
            if std::ptr::eq(face.data(), file.as_slice()) || face.data() == file.as_slice() {
                return Some(face.clone());
            }
            id = FaceId(id.0.wrapping_add(1) | EMBEDDED);
        }
        let face = Face::parse(id, FaceData::Shared(file.clone()), 0)?;
        Some(faces.entry(id).or_insert(face).clone())
    }

    /// Whether a file that a document carries is a font that can be used.
    pub fn can_embed(&self, file: &Arc<Vec<u8>>) -> bool {
        self.embed(file).is_some()
    }

    /// The face of a glyph that one of this set's fonts gave.
    pub fn face(&self, id: FaceId) -> Face {
        let other = || match id.0 & EMBEDDED {
            0 => self.library.face(id),
            _ => self.embedded.read().unwrap_or_else(PoisonError::into_inner).get(&id).cloned(),
        };
        BuiltIn::with_id(id).cloned().or_else(other).unwrap_or_else(|| BuiltIn::PrivateUse.face().clone())
    }

    /// Every font asked for so far, sorted.
    pub fn uses(&self) -> Vec<FontUse> {
        self.uses.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
    }
}
