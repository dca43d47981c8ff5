//! The whole document, and the parts of it that are read on demand.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::{BinaryId, LimitExceeded, Section, Styles, Warning};

#[derive(Debug, Default)]
pub struct Document {
    pub metadata: Metadata,
    pub settings: Settings,
    pub styles: Styles,
    pub sections: Vec<Lazy<Section>>,
    /// The first section without its later paragraphs, if it is long and they can be left unread. Nothing in it is
    /// damaged.
    pub opening: Option<Section>,
    /// Pictures, OLE objects, chart parts and fonts.
    pub binaries: Vec<Binary>,
    /// What went wrong outside the lazy parts.
    pub warnings: Vec<Warning>,
}

impl Document {
    pub fn binary(&self, id: BinaryId) -> Option<&Binary> {
        self.binaries.get(id.index())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Metadata {
    pub title: Option<String>,
    pub author: Option<String>,
    pub subject: Option<String>,
    pub keywords: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub first_numbers: FirstNumbers,
    pub compatibility: Compatibility,
    /// Inline objects stand on the baseline, as in Word (`adjustBaselineOfObjectToBottom`).
    pub objects_on_baseline: bool,
    /// A space between Latin words has its font's own width, as in Word (`applyFontspaceToLatin`).
    pub font_space_in_latin: bool,
    /// A full stop or comma may stand beyond the end of a line, as in Word (`doNotAlignLastForbidden`).
    pub stops_hang: bool,
    /// The document's own line-breaking lists, which replace the built-in ones.
    pub forbidden: Option<ForbiddenCharacters>,
    pub print_method: PrintMethod,
}

/// Where the counters start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FirstNumbers {
    pub page: u32,
    pub footnote: u32,
    pub endnote: u32,
    pub picture: u32,
    pub table: u32,
    pub equation: u32,
}

impl Default for FirstNumbers {
    fn default() -> Self {
        Self { page: 1, footnote: 1, endnote: 1, picture: 1, table: 1, equation: 1 }
    }
}

/// The program whose layout the document asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Compatibility {
    #[default]
    Hangul,
    Hangul2007,
    Word,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ForbiddenCharacters {
    pub line_start: String,
    pub line_end: String,
}

/// How the author last put pages on sheets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PrintMethod {
    #[default]
    Plain,
    FitToSheet,
    Other,
}

/// Shared bytes. They stay in the vector that they were inflated into, since a slice would be a copy.
pub type Blob = Arc<Vec<u8>>;

#[derive(Debug)]
pub enum Binary {
    Embedded(Lazy<Embedded>),
    /// A path on the author's machine, which is never opened.
    Linked(String),
}

#[derive(Debug, Hash)]
pub enum Embedded {
    /// The bytes as the application that made them wrote them, inflated.
    File(Blob),
    Ole(OleObject),
}

impl Embedded {
    pub fn file(&self) -> Option<&Blob> {
        match self {
            Self::File(bytes) => Some(bytes),
            Self::Ole(_) => None,
        }
    }
}

/// What can be shown of another program's object without that program.
#[derive(Debug, Default, Hash)]
pub struct OleObject {
    /// In DrawingML.
    pub chart: Option<Blob>,
    /// Files that may be pictures of the object, the likeliest first.
    pub pictures: Vec<Blob>,
    /// The object's own data, which may be a picture or a chart in the old binary format.
    pub contents: Option<Blob>,
}

/// As much of a part as could be read, and a warning for the rest.
#[derive(Debug)]
pub struct Loaded<T> {
    pub value: T,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LoadError {
    #[error("{0}")]
    Damaged(String),
    #[error(transparent)]
    Limit(#[from] LimitExceeded),
}

pub type LoadResult<T> = Result<Loaded<T>, LoadError>;

/// A part that is inflated and parsed when it is first needed.
pub struct Lazy<T> {
    result: OnceLock<LoadResult<T>>,
    load: Box<dyn Fn() -> LoadResult<T> + Send + Sync>,
}

impl<T> Lazy<T> {
    pub fn new(load: impl Fn() -> LoadResult<T> + Send + Sync + 'static) -> Self {
        Self { result: OnceLock::new(), load: Box::new(load) }
    }

    /// A part that is there already.
    pub fn ready(value: T) -> Self {
        let result = OnceLock::from(Ok(Loaded { value, warnings: Vec::new() }));
        Self { result, load: Box::new(|| Err(LoadError::Damaged(String::new()))) }
    }

    pub fn get(&self) -> Result<&Loaded<T>, &LoadError> {
        self.result.get_or_init(&self.load).as_ref()
    }
}

impl<T: fmt::Debug> fmt::Debug for Lazy<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.result.fmt(formatter)
    }
}
