//! How to set up an engine, and how to open a document.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use crate::{Cancellation, Limits};

/// Where to look for fonts before the built-in ones: in memory, then in folders, then among the installed ones.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct FontOptions {
    pub(crate) files: Vec<Arc<Vec<u8>>>,
    /// Folders that are searched, with their subfolders, before the installed fonts.
    pub dirs: Vec<PathBuf>,
    /// Whether to use the fonts installed on this machine, which can change the pages. They are found through the
    /// user's home folder and fontconfig's settings, and so through the variables that name those.
    pub system: bool,
    /// A folder in which to keep the index of font files from run to run.
    pub cache_dir: Option<PathBuf>,
}

impl FontOptions {
    /// Adds the bytes of a TrueType or OpenType font, or of a collection. Documents find it by the names in it.
    #[must_use]
    pub fn font(mut self, file: impl Into<Vec<u8>>) -> Self {
        self.files.push(Arc::new(file.into()));
        self
    }

    /// Adds a folder to [`dirs`](field@Self::dirs).
    #[must_use]
    pub fn dir(mut self, dir: impl Into<PathBuf>) -> Self {
        self.dirs.push(dir.into());
        self
    }

    /// Sets [`system`](field@Self::system).
    #[must_use]
    pub fn system(self, system: bool) -> Self {
        Self { system, ..self }
    }

    /// Sets [`cache_dir`](field@Self::cache_dir).
    #[must_use]
    pub fn cache_dir(self, dir: impl Into<PathBuf>) -> Self {
        Self { cache_dir: Some(dir.into()), ..self }
    }
}

/// Leaves the bytes of the fonts out.
impl fmt::Debug for FontOptions {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("FontOptions");
        fields.field("dirs", &self.dirs).field("system", &self.system).field("cache_dir", &self.cache_dir);
        fields.finish_non_exhaustive()
    }
}

/// How to open a document.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct OpenOptions {
    /// For an encrypted document. Others ignore it.
    pub password: Option<String>,
    /// Whether to ignore the line and page breaks saved in the file, and find them all anew.
    pub reflow: bool,
    /// These hold for reading, typesetting and rendering.
    pub limits: Limits,
    /// Ends all work on the document for good, its opening included.
    pub cancellation: Option<Cancellation>,
    /// Whether a second thread of the rayon pool may help to read a long HWPX file. The result is the same, and comes
    /// sooner if a second core is idle.
    pub second_thread: bool,
}

impl OpenOptions {
    /// Sets [`password`](field@Self::password).
    #[must_use]
    pub fn password(self, password: impl Into<String>) -> Self {
        Self { password: Some(password.into()), ..self }
    }

    /// Sets [`reflow`](field@Self::reflow).
    #[must_use]
    pub fn reflow(self, reflow: bool) -> Self {
        Self { reflow, ..self }
    }

    /// Sets [`second_thread`](field@Self::second_thread).
    #[must_use]
    pub fn second_thread(self, second_thread: bool) -> Self {
        Self { second_thread, ..self }
    }

    /// Sets [`limits`](field@Self::limits).
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets [`cancellation`](field@Self::cancellation).
    #[must_use]
    pub fn cancellation(self, cancellation: &Cancellation) -> Self {
        Self { cancellation: Some(cancellation.clone()), ..self }
    }
}

/// Leaves the password out, so that it stays out of logs.
impl fmt::Debug for OpenOptions {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("OpenOptions");
        fields.field("reflow", &self.reflow).field("limits", &self.limits).finish_non_exhaustive()
    }
}
