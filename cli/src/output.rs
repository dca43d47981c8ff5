//! Writing files, whole or not at all, and standard output.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::failure::{Failure, Result};
use crate::input::Input;

const PAGE_MARK: &str = "{page}";
const STAGED_PREFIX: &str = ".jopan-";
const STAGED_SUFFIX: &str = ".tmp";

/// A file, or standard output for `-`.
#[derive(Clone, Debug)]
pub enum Output {
    Standard,
    File(PathBuf),
}

impl Output {
    pub fn new(path: &Path) -> Self {
        if path == "-" { Self::Standard } else { Self::File(path.into()) }
    }

    /// Fails if the output is the input, or if binary data would go to a terminal.
    pub fn check(&self, input: &Input, is_binary: bool) -> Result<()> {
        match self {
            Self::File(path) => spare_input(path, input),
            Self::Standard if is_binary && io::stdout().is_terminal() => {
                Err(Failure::usage("standard output is a terminal; name a file with -o, or redirect it"))
            }
            Self::Standard => Ok(()),
        }
    }

    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        match self {
            Self::Standard => print(bytes),
            Self::File(path) => write_file(path, bytes),
        }
    }
}

pub fn spare_input(path: &Path, input: &Input) -> Result<()> {
    if input.is_at(path) { Err(Failure::cannot("write", path.display(), "it is the input")) } else { Ok(()) }
}

/// Writes to standard output. A reader that has gone away, as `head` does, has had all that it wanted.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes.as_ref()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::cannot("write", "standard output", cause))
        }
        _ => Ok(()),
    }
}

/// Replaces a file in one step.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    Staged::new(path, bytes)?.place(path)
}

/// The same, making the folders that lead to it.
pub fn write_file_and_folders(path: &Path, bytes: &[u8]) -> Result<()> {
    make_folders_for(path)?;
    write_file(path, bytes)
}

pub fn make_folders_for(file: &Path) -> Result<()> {
    let folder = file.parent().unwrap_or(file);
    fs::create_dir_all(folder).map_err(|cause| Failure::cannot("make the folder", folder.display(), cause))
}

/// Removes the staged files that a killed process has left in a folder.
pub fn remove_leftovers(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_staged = |name: &str| name.starts_with(STAGED_PREFIX) && name.ends_with(STAGED_SUFFIX);
        if entry.file_name().to_str().is_some_and(is_staged) {
            _ = fs::remove_file(entry.path());
        }
    }
}

/// The content of a file that is not yet in its place. Dropping it leaves nothing behind.
pub enum Staged {
    /// Under a hidden name, in the folder where it will stay.
    Beside(TempPath),
    /// For a device, a pipe or a link to a file without a name, which must be written and not replaced.
    InMemory(Vec<u8>),
}

impl Staged {
    pub fn new(path: &Path, bytes: &[u8]) -> Result<Self> {
        let stage = || -> io::Result<_> {
            let existing = fs::metadata(path).ok();
            let target = through_links(path);
            if target.is_symlink() || existing.as_ref().is_some_and(|existing| !existing.is_file()) {
                return Ok(Self::InMemory(bytes.into()));
            }
            let create = |path: &Path| fs::File::create_new(path);
            let folder = target.parent().unwrap_or(&target);
            let mut file = tempfile::Builder::new()
                .prefix(STAGED_PREFIX)
                .suffix(STAGED_SUFFIX)
                .make_in(folder, create)?;
            if let Some(existing) = existing {
                // Some file systems have no permissions to keep.
                _ = file.as_file().set_permissions(existing.permissions());
            }
            file.as_file_mut().write_all(bytes)?;
            Ok(Self::Beside(file.into_temp_path()))
        };
        stage().map_err(|cause| Failure::cannot("write", path.display(), cause))
    }

    pub fn place(self, path: &Path) -> Result<()> {
        let placed = match self {
            Self::Beside(temporary) => temporary.persist(through_links(path)).map_err(|failed| failed.error),
            Self::InMemory(bytes) => fs::write(path, bytes),
        };
        match placed {
            Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
                Err(Failure::cannot("write", path.display(), cause))
            }
            _ => Ok(()),
        }
    }
}

/// A symbolic link keeps leading to its file, which is what gets replaced.
fn through_links(path: &Path) -> PathBuf {
    path.is_symlink().then(|| fs::canonicalize(path).ok()).flatten().unwrap_or_else(|| path.into())
}

pub fn has_page_mark(path: &Path) -> bool {
    path.to_string_lossy().contains(PAGE_MARK)
}

/// Puts the page's number in place of `{page}`. Without that, a page that is not alone gets it after the name.
pub fn page_path(pattern: &Path, page: usize, is_alone: bool) -> PathBuf {
    if has_page_mark(pattern) {
        let numbered = |part: &OsStr| -> OsString {
            part.to_str()
                .map_or_else(|| part.into(), |text| text.replace(PAGE_MARK, &page.to_string()).into())
        };
        return pattern.iter().map(numbered).collect();
    }
    if is_alone || fs::metadata(pattern).is_ok_and(|device| !device.is_file()) {
        return pattern.into();
    }
    let mut name = pattern.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{page}"));
    pattern.with_file_name(name).with_added_extension(pattern.extension().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_get_their_numbers() {
        let path = |pattern, is_alone| page_path(Path::new(pattern), 12, is_alone);
        assert_eq!(path("out/{page}/p{page}.png", true), Path::new("out/12/p12.png"));
        assert_eq!(path("out/v1.2.png", false), Path::new("out/v1.2-12.png"));
        assert_eq!(path("out/v1.2.png", true), Path::new("out/v1.2.png"));
        assert_eq!(path("plain", false), Path::new("plain-12"));
    }
}
