//! The list of the faces under some folders, and its cache.
//!
//! The cache is text: a line with its version, a line for each folder and each face, and a last line that
//! shows it to be whole. It holds while no folder's modification time has changed, which costs one `stat`
//! for each folder and none for a file.

use std::collections::HashSet;
use std::fmt::Write;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::UNIX_EPOCH;

use ttf_parser::name_id;

use crate::face::has_outlines;
use crate::family::normalized;
use crate::library::map;

const VERSION: &str = "jopan font index 1";
const END: &str = "end";
const EXTENSIONS: [&str; 4] = ["ttf", "otf", "ttc", "otc"];

#[derive(Debug, Default)]
pub(crate) struct Index {
    /// Each folder with its modification time.
    folders: Vec<(PathBuf, u128)>,
    /// In the order of the roots, then of the paths.
    pub entries: Vec<Entry>,
}

/// One face of a font file.
#[derive(Debug)]
pub(crate) struct Entry {
    /// Which of the folders searched it is under.
    pub root: usize,
    pub path: PathBuf,
    pub index: u32,
    pub weight: u16,
    pub italic: bool,
    /// Normalized, with `|` between them.
    names: String,
}

impl Entry {
    pub(crate) fn is_called(&self, normalized_name: &str) -> bool {
        !normalized_name.is_empty() && self.names.split('|').any(|name| name == normalized_name)
    }
}

/// In nanoseconds; 0 for a folder that is not there.
fn modified(folder: &Path) -> u128 {
    let time = fs::metadata(folder).and_then(|metadata| metadata.modified()).ok();
    time.and_then(|time| time.duration_since(UNIX_EPOCH).ok()).map_or(0, |age| age.as_nanos())
}

impl Index {
    pub(crate) fn of(roots: &[PathBuf], cache_dir: Option<&Path>) -> Self {
        let Some(cache_dir) = cache_dir.filter(|_| !roots.is_empty()) else { return Self::scan(roots) };
        let mut hasher = DefaultHasher::new();
        roots.hash(&mut hasher);
        let cache = cache_dir.join(format!("fonts-{:016x}.index", hasher.finish()));
        let cached = fs::read_to_string(&cache).ok().and_then(|text| Self::parse(&text));
        cached.filter(Self::is_fresh).unwrap_or_else(|| {
            let index = Self::scan(roots);
            // Without a cache the next run scans again, and nothing else is lost.
            let _ = fs::create_dir_all(cache_dir).ok().and_then(|()| index.save(&cache));
            index
        })
    }

    fn is_fresh(&self) -> bool {
        !self.folders.is_empty() && self.folders.iter().all(|(folder, time)| modified(folder) == *time)
    }

    fn scan(roots: &[PathBuf]) -> Self {
        let mut index = Self::default();
        // Links can lead to a folder twice, or in a circle.
        let mut seen = HashSet::new();
        for (root, folder) in roots.iter().enumerate() {
            let mut pending = vec![folder.clone()];
            while let Some(path) = pending.pop() {
                if path.is_file() {
                    index.add_file(root, &path);
                } else if (path.is_dir() || path == *folder)
                    && seen.insert(path.canonicalize().unwrap_or(path.clone()))
                {
                    index.folders.push((path.clone(), modified(&path)));
                    let children = fs::read_dir(&path).into_iter().flatten().flatten();
                    let mut children: Vec<_> = children.map(|child| child.path()).collect();
                    children.sort();
                    pending.extend(children.into_iter().rev());
                }
            }
        }
        index
    }

    fn add_file(&mut self, root: usize, path: &Path) {
        let is_font =
            path.extension().is_some_and(|it| EXTENSIONS.iter().any(|known| it.eq_ignore_ascii_case(known)));
        let Some(file) = is_font.then(|| map(path)).flatten().map(Arc::new) else { return };
        let mut database = fontdb::Database::new();
        database.load_font_source(fontdb::Source::Binary(file.clone()));
        for info in database.faces() {
            let Some(face) = ttf_parser::Face::parse(&file, info.index).ok().filter(has_outlines) else {
                continue;
            };
            // Documents go by the Windows family name, which includes any weight but regular and bold.
            let windows = face.names().into_iter().filter(|name| name.name_id == name_id::FAMILY);
            let families = info.families.iter().map(|(family, _)| family.clone());
            let names = windows.filter_map(|name| name.to_string()).chain(families);
            let mut names: Vec<_> = names.map(|name| normalized(&name)).collect();
            names.sort();
            names.dedup();
            self.entries.push(Entry {
                root,
                path: path.to_owned(),
                index: info.index,
                weight: info.weight.0,
                italic: info.style != fontdb::Style::Normal,
                names: names.join("|"),
            });
        }
    }

    fn parse(text: &str) -> Option<Self> {
        let mut index = Self::default();
        for line in text.strip_prefix(VERSION)?.strip_prefix('\n')?.strip_suffix(END)?.lines() {
            let (kind, rest) = line.split_once('\t')?;
            if kind == "folder" {
                let (time, path) = rest.split_once('\t')?;
                index.folders.push((path.into(), time.parse().ok()?));
            } else {
                let mut cells = rest.splitn(6, '\t');
                index.entries.push(Entry {
                    root: cells.next()?.parse().ok()?,
                    index: cells.next()?.parse().ok()?,
                    weight: cells.next()?.parse().ok()?,
                    italic: cells.next()?.parse().ok()?,
                    names: cells.next()?.to_owned(),
                    path: cells.next()?.into(),
                });
            }
        }
        Some(index)
    }

    /// Gives up on a path that a line of text cannot hold.
    fn save(&self, cache: &Path) -> Option<()> {
        let as_text =
            |path: &Path| path.to_str().filter(|path| !path.contains(['\n', '\r'])).map(str::to_owned);
        let mut text = format!("{VERSION}\n");
        for (folder, time) in &self.folders {
            writeln!(text, "folder\t{time}\t{}", as_text(folder)?).ok()?;
        }
        for Entry { root, path, index, weight, italic, names } in &self.entries {
            writeln!(text, "face\t{root}\t{index}\t{weight}\t{italic}\t{names}\t{}", as_text(path)?).ok()?;
        }
        text.push_str(END);
        let partial = cache.with_extension(format!("{}.partial", std::process::id()));
        fs::write(&partial, text)
            .and_then(|()| fs::rename(&partial, cache))
            .inspect_err(|_| drop(fs::remove_file(&partial)))
            .ok()
    }
}
