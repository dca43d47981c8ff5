//! Whole documents: read, typeset and painted.

use std::path::{Path, PathBuf};
use std::{fs, io};

use jopan_model::{Binary, Document, Limits};
use jopan_read::{Format, Opened, ReadError, ReadOptions};
use jopan_typeset::{Options, Typesetter};

use crate::{SMALL_LIMITS, fonts, parts};

pub fn fuzz(format: Format, input: &[u8]) {
    if let Some(file) = parts::pack(format, input) {
        _ = paint(&file, SMALL_LIMITS, 4);
    }
}

/// Also reads the parts that are read on demand.
pub fn read_all(file: &[u8], limits: Limits) -> Result<Document, ReadError> {
    let options = ReadOptions { password: Some("12345".into()), limits, ..ReadOptions::default() };
    let document = jopan_read::read(file.into(), &options)?.document;
    for section in &document.sections {
        _ = section.get();
    }
    for binary in &document.binaries {
        if let Binary::Embedded(data) = binary {
            _ = data.get();
        }
    }
    Ok(document)
}

/// Reads all of a file and paints its first pages. The file's length decides whether saved lines are used.
pub fn paint(file: &[u8], limits: Limits, pages: usize) -> Result<(), ReadError> {
    let document = read_all(file, limits.clone())?;
    let fonts = fonts();
    let reflow = file.len().is_multiple_of(3);
    let mut typesetter = Typesetter::new(&document, &fonts, Options { reflow, limits, ..Options::default() });
    for _ in 0..pages {
        let Some(page) = typesetter.next_page()? else { break };
        page.transcribe();
        page.paint()?;
    }
    Ok(())
}

/// A sound document to start from.
pub struct Sample {
    pub path: PathBuf,
    pub format: Format,
    pub file: Vec<u8>,
    /// Empty if they are encrypted.
    pub parts: Vec<parts::Part>,
}

/// The files under a folder that have at most `most_bytes`, in the order of their paths.
pub fn files(path: &Path, most_bytes: u64) -> io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(Vec::from_iter((path.metadata()?.len() <= most_bytes).then(|| path.into())));
    }
    let mut paths = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths.iter().map(|path| files(path, most_bytes)).collect::<io::Result<Vec<_>>>()?.concat())
}

/// Those of the [`files`] that are documents.
pub fn samples(folder: &Path, most_bytes: u64) -> io::Result<Vec<Sample>> {
    let mut samples = Vec::new();
    for path in files(folder, most_bytes)? {
        let file = fs::read(&path)?;
        if let Ok(Opened { format, .. }) = jopan_read::read(file[..].into(), &ReadOptions::default()) {
            let parts = parts::unpack(format, &file).unwrap_or_default();
            samples.push(Sample { path, format, file, parts });
        }
    }
    Ok(samples)
}

/// Also the name of the format's target.
pub fn name(format: Format) -> String {
    format!("{format:?}").to_lowercase()
}
