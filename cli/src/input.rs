//! Reading files and standard input.

use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use jopan::{Document, Limits};
use same_file::Handle;

use crate::failure::{About, Failure, Result};
use crate::options::Opener;

const DOCUMENT_EXTENSIONS: [&str; 6] = ["hwp", "hwpx", "hml", "hwpml", "hwt", "hwtx"];

/// A file, or standard input for `-`.
#[derive(Clone, Debug)]
pub struct Input(Option<PathBuf>);

impl Input {
    pub fn new(path: &Path) -> Self {
        Self((path != "-").then(|| path.into()))
    }

    pub fn path(&self) -> Option<&Path> {
        self.0.as_deref()
    }

    pub fn open(&self, opener: &Opener) -> Result<Document> {
        let bytes = self.read(&opener.options.limits)?;
        opener.engine.open_with(bytes, &opener.options).about(self)
    }

    /// Reads at most one byte more than the limit, which is enough for the library to refuse the file.
    pub fn read(&self, limits: &Limits) -> Result<Vec<u8>> {
        self.read_start(limits.file_bytes.saturating_add(1))
    }

    pub fn read_start(&self, length: u64) -> Result<Vec<u8>> {
        let read = || -> io::Result<_> {
            let mut bytes = Vec::new();
            if let Some(path) = &self.0 {
                let file = File::open(path)?;
                bytes.try_reserve_exact(file.metadata()?.len().min(length) as usize)?;
                file.take(length).read_to_end(&mut bytes)?;
            } else {
                io::stdin().lock().take(length).read_to_end(&mut bytes)?;
            }
            Ok(bytes)
        };
        read().map_err(|cause| Failure::cannot("read", self, cause))
    }

    /// Whether `path` leads to this very file, by whatever name or link.
    pub fn is_at(&self, path: &Path) -> bool {
        // Opening anything but a regular file, to learn its identity, could block.
        let regular = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let own = || self.path().map_or_else(|| Handle::stdin().ok(), regular);
        regular(path).is_some_and(|other| own() == Some(other))
    }
}

impl Display for Input {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(path) => path.display().fmt(formatter),
            None => formatter.write_str("standard input"),
        }
    }
}

/// Whether a file in a folder is taken for a document. Its format is still told from its bytes.
pub fn has_document_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|found| DOCUMENT_EXTENSIONS.iter().any(|known| found.eq_ignore_ascii_case(known)))
}
