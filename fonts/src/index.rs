//! The list of the faces that fontdb finds, and its cache.
//!
//! The cache is text: a line with its version, a line for each watched path and each face, and a last line that
//! shows it to be whole. It holds while no watched path's modification time has changed, which costs one `stat`
//! for each folder and each of fontconfig's files, and none for a font.

use std::collections::{BTreeMap, HashSet};
use std::ffi::OsString;
use std::fmt::Write;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::UNIX_EPOCH;

use fontdb::{Database, FaceInfo, Source, Stretch, Style, Weight};
use ttf_parser::name_id;

use crate::face::has_outlines;
use crate::name::normalized;
use crate::{FontSources, installed};

const VERSION: &str = "jopan font index 2";
const END: &str = "end";
/// The cache holds a style or a stretch as its place in these.
const STYLES: [Style; 3] = [Style::Normal, Style::Italic, Style::Oblique];
const STRETCHES: [Stretch; 9] = [
    Stretch::UltraCondensed,
    Stretch::ExtraCondensed,
    Stretch::Condensed,
    Stretch::SemiCondensed,
    Stretch::Normal,
    Stretch::SemiExpanded,
    Stretch::Expanded,
    Stretch::ExtraExpanded,
    Stretch::UltraExpanded,
];

#[derive(Debug, Default)]
pub(crate) struct Index {
    /// Each folder and file of settings, with its modification time. Paths are slow to compare, so they are kept as
    /// plain strings.
    watched: BTreeMap<OsString, u128>,
    /// In the order of their ranks, then of their paths.
    pub entries: Vec<Entry>,
}

/// One face of a font file.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// The folders that were asked for come first, in their order; then the user's fonts; then everyone's.
    pub rank: usize,
    pub path: PathBuf,
    pub index: u32,
    pub weight: Weight,
    pub style: Style,
    pub stretch: Stretch,
    /// The names of its family, normalized, with `|` between them.
    families: String,
    /// Its full names and its PostScript name, in the same form.
    names: String,
}

impl Entry {
    fn new(database: &Database, info: &FaceInfo, rank: impl Fn(&Path) -> usize) -> Option<Self> {
        let path = if let Source::File(path) = &info.source { path.as_path() } else { Path::new("") };
        let read_names = |data: &[u8], index| {
            let face = ttf_parser::Face::parse(data, index).ok().filter(has_outlines)?;
            Some([name_id::FAMILY, name_id::FULL_NAME].map(|id| {
                let names = face.names().into_iter().filter(|name| name.name_id == id);
                names.filter_map(|name| name.to_string()).collect::<Vec<_>>()
            }))
        };
        // Documents go by the Windows family name, which includes any weight but regular and bold.
        let [windows, full] = database.with_face_data(info.id, read_names)??;
        Some(Self {
            rank: rank(path),
            path: path.to_owned(),
            index: info.index,
            weight: info.weight,
            style: info.style,
            stretch: info.stretch,
            families: joined(windows.iter().chain(info.families.iter().map(|(family, _)| family))),
            names: joined(full.iter().chain([&info.post_script_name])),
        })
    }

    /// The faces of a font file in memory. They have no path.
    pub(crate) fn in_memory(file: &Arc<Vec<u8>>) -> Vec<Self> {
        let mut database = Database::new();
        database.load_font_source(Source::Binary(file.clone()));
        database.faces().filter_map(|info| Self::new(&database, info, |_| 0)).collect()
    }

    pub(crate) fn is_of_family(&self, normalized_name: &str) -> bool {
        holds(&self.families, normalized_name)
    }

    pub(crate) fn is_called(&self, normalized_name: &str) -> bool {
        holds(&self.names, normalized_name)
    }
}

fn joined<'a>(names: impl Iterator<Item = &'a String>) -> String {
    let mut names: Vec<_> = names.map(|name| normalized(name)).collect();
    names.sort();
    names.dedup();
    names.join("|")
}

fn holds(names: &str, name: &str) -> bool {
    !name.is_empty() && names.as_bytes().split(|&byte| byte == b'|').any(|listed| listed == name.as_bytes())
}

/// In nanoseconds; 0 for a path that is not there.
fn modified(path: &Path) -> u128 {
    let time = fs::metadata(path).and_then(|metadata| metadata.modified()).ok();
    time.and_then(|time| time.duration_since(UNIX_EPOCH).ok()).map_or(0, |age| age.as_nanos())
}

impl Index {
    pub(crate) fn of(sources: &FontSources) -> Self {
        let has_any = sources.system || !sources.dirs.is_empty();
        let Some(cache_dir) = sources.cache_dir.as_ref().filter(|_| has_any) else {
            return Self::scan(sources);
        };
        let mut hasher = DefaultHasher::new();
        (&sources.dirs, sources.system.then(installed::environment)).hash(&mut hasher);
        let cache = cache_dir.join(format!("fonts-{:016x}.index", hasher.finish()));
        let cached = fs::read_to_string(&cache).ok().and_then(|text| Self::parse(&text));
        cached.filter(Self::is_fresh).unwrap_or_else(|| {
            let index = Self::scan(sources);
            // Without a cache the next run scans again, and nothing else is lost.
            let _ = fs::create_dir_all(cache_dir).ok().and_then(|()| index.save(&cache));
            index
        })
    }

    fn is_fresh(&self) -> bool {
        !self.watched.is_empty() && self.watched.iter().all(|(path, time)| modified(path.as_ref()) == *time)
    }

    /// The times are noted before the fonts are listed, so that a font that arrives meanwhile makes the cache stale.
    fn scan(sources: &FontSources) -> Self {
        let mut index = Self::default();
        index.watch_folders(sources.dirs.clone());
        for (rank, folder) in sources.dirs.iter().enumerate() {
            let mut database = Database::new();
            database.load_fonts_dir(folder);
            index.entries.extend(database.faces().filter_map(|info| Entry::new(&database, info, |_| rank)));
        }
        if sources.system {
            let places = installed::places();
            index.watched.extend(places.settings.iter().map(|path| (path.into(), modified(path))));
            index.watch_folders(places.folders);
            let mut database = Database::new();
            database.load_system_fonts();
            let home = std::env::home_dir();
            let is_shared = |path: &Path| home.as_ref().is_none_or(|home| !path.starts_with(home));
            let rank = |path: &Path| sources.dirs.len() + usize::from(is_shared(path));
            index.entries.extend(database.faces().filter_map(|info| Entry::new(&database, info, rank)));
        }
        // A folder lists its files in any order, and the same fonts must give the same pages.
        index.entries.sort_by(|a, b| (a.rank, &a.path, a.index).cmp(&(b.rank, &b.path, b.index)));
        index.entries.dedup_by(|a, b| (&a.path, a.index) == (&b.path, b.index));
        // A link may have led to a font that lies elsewhere.
        for folder in index.entries.iter().filter_map(|entry| entry.path.parent()) {
            index.watched.entry(folder.into()).or_insert_with(|| modified(folder));
        }
        index
    }

    fn watch_folders(&mut self, mut pending: Vec<PathBuf>) {
        // Links can lead to a folder twice, or in a circle.
        let mut seen = HashSet::new();
        while let Some(folder) = pending.pop() {
            if seen.insert(folder.canonicalize().unwrap_or(folder.clone())) {
                self.watched.insert(folder.clone().into(), modified(&folder));
                let children = fs::read_dir(&folder).into_iter().flatten().flatten();
                pending.extend(children.map(|child| child.path()).filter(|path| path.is_dir()));
            }
        }
    }

    fn parse(text: &str) -> Option<Self> {
        let mut index = Self::default();
        for line in text.strip_prefix(VERSION)?.strip_prefix('\n')?.strip_suffix(END)?.lines() {
            let (kind, rest) = line.split_once('\t')?;
            if kind == "watch" {
                let (time, path) = rest.split_once('\t')?;
                index.watched.insert(path.into(), time.parse().ok()?);
            } else {
                let mut cells = rest.splitn(8, '\t');
                index.entries.push(Entry {
                    rank: cells.next()?.parse().ok()?,
                    index: cells.next()?.parse().ok()?,
                    weight: Weight(cells.next()?.parse().ok()?),
                    style: *STYLES.get(cells.next()?.parse::<usize>().ok()?)?,
                    stretch: *STRETCHES.get(cells.next()?.parse::<usize>().ok()?)?,
                    families: cells.next()?.to_owned(),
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
        for (path, time) in &self.watched {
            writeln!(text, "watch\t{time}\t{}", as_text(path.as_ref())?).ok()?;
        }
        for Entry { rank, path, index, weight: Weight(weight), style, stretch, families, names } in
            &self.entries
        {
            let style = STYLES.iter().position(|listed| listed == style)?;
            let stretch = STRETCHES.iter().position(|listed| listed == stretch)?;
            write!(text, "face\t{rank}\t{index}\t{weight}\t{style}\t{stretch}\t").ok()?;
            writeln!(text, "{families}\t{names}\t{}", as_text(path)?).ok()?;
        }
        text.push_str(END);
        let partial = cache.with_extension(format!("{}.partial", std::process::id()));
        fs::write(&partial, text)
            .and_then(|()| fs::rename(&partial, cache))
            .inspect_err(|_| drop(fs::remove_file(&partial)))
            .ok()
    }
}
