//! The font files that documents share.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::built_in::BuiltIn;
use crate::face::FaceData;
use crate::family::normalized;
use crate::font::OwnFaces;
use crate::index::{Entry, Index};
use crate::stand_in::Pen;
use crate::{Face, FaceId};

const REGULAR: u16 = 400;
const BOLD: u16 = 700;
/// A face that is this much heavier than the family's regular one is its bold.
const BOLDER: u16 = 150;

/// Where to look for fonts, beside the built-in ones.
#[derive(Clone, Debug, Default)]
pub struct FontSources {
    /// Searched with their subfolders, before the installed fonts.
    pub dirs: Vec<PathBuf>,
    /// Whether to use the fonts installed on this machine, for everyone or for the current user.
    pub system: bool,
    /// Where to keep the index of font files from run to run.
    pub cache_dir: Option<PathBuf>,
}

/// The font files at hand. They are listed when a font is first asked for, and opened when one is used.
#[derive(Debug, Default)]
pub struct FontLibrary {
    roots: Vec<PathBuf>,
    cache_dir: Option<PathBuf>,
    faces: OnceLock<Vec<(Entry, OnceLock<Option<Face>>)>>,
}

fn system_dirs() -> impl Iterator<Item = PathBuf> {
    let (shared, personal): (&[&str], &[&str]) = if cfg!(windows) {
        (&[r"C:\Windows\Fonts"], &[r"AppData\Local\Microsoft\Windows\Fonts"])
    } else if cfg!(target_os = "macos") {
        (&["/Library/Fonts", "/System/Library/Fonts"], &["Library/Fonts"])
    } else {
        (&["/usr/local/share/fonts", "/usr/share/fonts"], &[".local/share/fonts", ".fonts"])
    };
    let personal =
        std::env::home_dir().into_iter().flat_map(|home| personal.iter().map(move |dir| home.join(dir)));
    personal.chain(shared.iter().map(PathBuf::from))
}

/// Maps a font file, of which a document touches a few pages. Reading one of 20 MB whole would take as
/// long as a short document does.
#[allow(unsafe_code)]
pub(crate) fn map(path: &Path) -> Option<memmap2::Mmap> {
    let file = std::fs::File::open(path).ok()?;
    // SAFETY: the mapping is sound while nobody rewrites the file in place. Installers replace font files.
    unsafe { memmap2::Mmap::map(&file) }.ok()
}

impl FontLibrary {
    pub fn built_in() -> Self {
        Self::default()
    }

    /// Fails if one of `dirs` cannot be read.
    pub fn new(sources: &FontSources) -> io::Result<Self> {
        let readable = |dir: &PathBuf| {
            std::fs::read_dir(dir)
                .and_then(|_| dir.canonicalize())
                .map_err(|error| io::Error::new(error.kind(), format!("{}: {error}", dir.display())))
        };
        let mut roots = sources.dirs.iter().map(readable).collect::<io::Result<Vec<_>>>()?;
        if sources.system {
            roots.extend(system_dirs());
        }
        Ok(Self { roots, cache_dir: sources.cache_dir.clone(), faces: OnceLock::new() })
    }

    fn faces(&self) -> &[(Entry, OnceLock<Option<Face>>)] {
        self.faces.get_or_init(|| {
            let index = Index::of(&self.roots, self.cache_dir.as_deref());
            index.entries.into_iter().map(|entry| (entry, OnceLock::new())).collect()
        })
    }

    fn open(&self, number: usize) -> Option<&Face> {
        let (entry, face) = self.faces().get(number)?;
        let id = FaceId(BuiltIn::IDS + number as u32);
        face.get_or_init(|| Face::parse(id, FaceData::Mapped(map(&entry.path)?), entry.index)).as_ref()
    }

    pub(crate) fn face(&self, id: FaceId) -> Option<Face> {
        self.open(id.0.checked_sub(BuiltIn::IDS)? as usize).cloned()
    }

    /// The family of that name, from the first folder that has it.
    pub(crate) fn family(&self, name: &str, bold: bool, italic: bool) -> Option<OwnFaces> {
        let name = normalized(name);
        let entries = self.faces().iter().map(|(entry, _)| entry).enumerate();
        let members: Vec<_> = entries.filter(|(_, entry)| entry.is_called(&name)).collect();
        let nearest = |weight: u16, italic: bool| {
            let distance =
                |entry: &Entry| (entry.root, entry.italic != italic, entry.weight.abs_diff(weight));
            members.iter().min_by_key(|(_, entry)| distance(entry)).copied()
        };
        let (regular, plain) = nearest(REGULAR, false)?;
        let (number, styled) = nearest(if bold { BOLD } else { plain.weight }, italic)?;
        let lacks_bold = bold && styled.weight < plain.weight.saturating_add(BOLDER);
        let styled = Pen::synthesizing(self.open(number)?.clone(), lacks_bold, italic && !styled.italic);
        Some(OwnFaces { regular: self.open(regular)?.clone(), styled })
    }

    /// The first upright face of ordinary weight that has all the characters.
    pub(crate) fn covering(&self, text: &str) -> Option<Face> {
        let plain =
            self.faces().iter().enumerate().filter(|(_, (entry, _))| !entry.italic && entry.weight < BOLD);
        let mut faces = plain.filter_map(|(number, _)| self.open(number));
        faces.find(|face| text.chars().all(|character| face.glyph_id(character).is_some())).cloned()
    }
}
