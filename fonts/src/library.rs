//! The faces that documents share.

use std::io;
use std::path::PathBuf;

/// Where to look for fonts, beside the built-in ones.
#[derive(Clone, Debug, Default)]
pub struct FontSources {
    /// Searched with their subfolders, before the installed fonts.
    pub dirs: Vec<PathBuf>,
    /// Whether to use the fonts installed on this machine.
    pub system: bool,
    /// Where to keep the index of font files from run to run.
    pub cache_dir: Option<PathBuf>,
}

#[derive(Debug)]
pub struct FontLibrary {}

impl FontLibrary {
    pub fn built_in() -> Self {
        Self {}
    }

    /// Fails if one of the folders cannot be read.
    pub fn new(sources: &FontSources) -> io::Result<Self> {
        for dir in &sources.dirs {
            std::fs::read_dir(dir)?;
        }
        Ok(Self {})
    }
}
