//! Whole documents: read, typeset and painted.

use std::fs;
use std::path::{Path, PathBuf};

use jopan_model::{Binary, Limits};
use jopan_read::{Format, ReadError, ReadOptions};
use jopan_typeset::{Options, Typesetter};

use crate::{SMALL_LIMITS, fonts, parts};

pub fn fuzz(format: Format, input: &[u8]) {
    if let Some(file) = parts::pack(format, input) {
        _ = paint(&file, SMALL_LIMITS, 4);
    }
}

/// Reads all of a file and paints its first pages. The file's length decides whether saved lines are used.
pub fn paint(file: &[u8], limits: Limits, pages: usize) -> Result<(), ReadError> {
    let options = ReadOptions { password: Some("12345".into()), limits };
    let document = jopan_read::read(file.into(), &options)?.document;
    for section in &document.sections {
        _ = section.get();
    }
    for binary in &document.binaries {
        if let Binary::Embedded(data) = binary {
            _ = data.get();
        }
    }
    let fonts = fonts();
    let reflow = file.len().is_multiple_of(3);
    let mut typesetter = Typesetter::new(&document, &fonts, Options { reflow, limits });
    for _ in 0..pages {
        let Some(page) = typesetter.next_page()? else { break };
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

/// The documents under a folder that have at most `most_bytes`, in the order of their paths.
pub fn samples(path: &Path, most_bytes: u64) -> std::io::Result<Vec<Sample>> {
    if path.is_dir() {
        let mut paths =
            fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
        paths.sort();
        let found = paths.iter().map(|path| samples(path, most_bytes)).collect::<Result<Vec<_>, _>>()?;
        return Ok(found.into_iter().flatten().collect());
    }
    if path.metadata()?.len() > most_bytes {
        return Ok(Vec::new());
    }
    let file = fs::read(path)?;
    let Ok(opened) = jopan_read::read(file[..].into(), &ReadOptions::default()) else {
        return Ok(Vec::new());
    };
    let parts = parts::unpack(opened.format, &file).unwrap_or_default();
    Ok(vec![Sample { path: path.into(), format: opened.format, file, parts }])
}

/// Also the name of the format's target.
pub fn name(format: Format) -> String {
    format!("{format:?}").to_lowercase()
}
