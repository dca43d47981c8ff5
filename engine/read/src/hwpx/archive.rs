//! The entries of a ZIP archive, found even if its end is lost.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::Cursor;
use std::ops::Range;
use std::sync::{Arc, LazyLock, Mutex};

use jopan_model::{Limit, LimitExceeded, LoadError};
use memchr::memmem;
use zip::{CompressionMethod, ZipArchive};

use crate::budget::{Budget, inflate_into, inflate_start};
use crate::paragraph::composed;

const LOCAL_HEADER: &[u8] = b"PK\x03\x04";
const CENTRAL_HEADER: &[u8] = b"PK\x01\x02";
const DESCRIPTOR: &[u8] = b"PK\x07\x08";
/// Memory counted for each entry, with all that is made from it.
const BYTES_PER_ENTRY: usize = 1024;

pub(super) struct Archive {
    bytes: Arc<[u8]>,
    /// By [`folded`] name.
    entries: BTreeMap<String, Entry>,
    /// The central directory is lost, so entries may be missing.
    pub salvaged: bool,
    /// The name of an entry that another thread inflates before it is asked for.
    ahead: Option<(String, Arc<Ahead>)>,
}

/// The bytes of an entry, if they are intact and not yet taken. Whichever thread comes first inflates them, so none waits
/// for a pool that is busy.
type Ahead = LazyLock<Mutex<Option<Vec<u8>>>, Box<dyn FnOnce() -> Mutex<Option<Vec<u8>>> + Send>>;

struct Entry {
    /// May reach beyond the end of a file that is cut short.
    data: Range<usize>,
    method: Method,
    /// The inflated size and its CRC-32, if they are known.
    check: Option<(u64, u32)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Stored,
    Deflated,
    Encrypted,
    Unknown,
}

/// As much of an entry as there is.
pub(super) struct Part<'a> {
    pub bytes: Cow<'a, [u8]>,
    pub intact: bool,
}

/// A name from the root, in lower case and with forward slashes.
pub(super) fn folded(name: &str) -> String {
    let steps = name.trim().split(['/', '\\']).filter(|step| !matches!(*step, "" | "." | ".."));
    composed(steps.collect::<Vec<_>>().join("/").into()).to_lowercase()
}

impl Archive {
    pub fn open(bytes: Arc<[u8]>, budget: &Budget) -> Result<Self, LimitExceeded> {
        budget.spend(memmem::find_iter(&bytes, CENTRAL_HEADER).count().saturating_mul(BYTES_PER_ENTRY))?;
        let (entries, salvaged) = match listed_entries(&bytes) {
            Some(entries) => (entries, false),
            None => (scanned_entries(&bytes, budget)?, true),
        };
        Ok(Self { bytes, entries: without_outer_folder(entries), salvaged, ahead: None })
    }

    /// In alphabetical order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.keys().map(String::as_str)
    }

    pub fn contains(&self, name: &str) -> bool {
        self.entries.contains_key(name)
    }

    /// The archive itself has a password, which Hangul never gives one.
    pub fn is_encrypted(&self) -> bool {
        self.entries.values().any(|entry| entry.method == Method::Encrypted)
    }

    /// The inflated size that the archive states.
    pub fn size(&self, name: &str) -> Option<u64> {
        self.entries.get(name)?.check.map(|(size, _)| size)
    }

    /// The first `length` bytes of an entry that has as many. No checksum covers them.
    pub fn read_start(&self, name: &str, length: usize) -> Option<Cow<'_, [u8]>> {
        let entry = self.entries.get(name)?;
        match entry.method {
            Method::Stored => self.data(entry).get(..length).map(Cow::Borrowed),
            Method::Deflated => inflate_start(self.data(entry), length).map(Cow::Owned),
            Method::Encrypted | Method::Unknown => None,
        }
    }

    /// Has another thread of the pool inflate an entry, if that pays. It counts against the budget when it is read.
    pub fn inflate_ahead(&mut self, name: &str, budget: &Budget) {
        /// With fewer, waking a thread costs about what it saves.
        const FEWEST_BYTES: u64 = 128 << 10;
        /// Nobody may ask for the entry, so the thread gets little to do.
        const MOST_BYTES: u64 = 4 << 20;
        let pays = FEWEST_BYTES..=MOST_BYTES.min(budget.limits.inflated_bytes);
        let Some(Entry { data, method: Method::Deflated, check: Some((size, crc)) }) = self.entries.get(name)
        else {
            return;
        };
        // WebAssembly has no threads, and is smaller without the code for them.
        if cfg!(target_family = "wasm") || !pays.contains(size) || rayon::current_num_threads() == 1 {
            return;
        }
        let (file, data, crc) = (Arc::clone(&self.bytes), data.clone(), *crc);
        // Memory of this thread, which goes on to use it.
        let room = Vec::with_capacity(*size as usize + 1);
        let ahead = Arc::new(Ahead::new(Box::new(move || {
            Mutex::new(
                file.get(data).and_then(|data| inflate_into(data, room)).filter(|bytes| crc32(bytes) == crc),
            )
        })));
        self.ahead = Some((name.to_owned(), Arc::clone(&ahead)));
        rayon::spawn(move || _ = LazyLock::force(&ahead));
    }

    fn take_ahead(&self, name: &str) -> Option<Vec<u8>> {
        self.ahead.as_ref().filter(|(ahead, _)| ahead == name)?.1.lock().ok()?.take()
    }

    fn data(&self, entry: &Entry) -> &[u8] {
        self.bytes.get(entry.data.start..entry.data.end.min(self.bytes.len())).unwrap_or_default()
    }

    pub fn read(&self, name: &str, budget: &Budget) -> Result<Part<'_>, LoadError> {
        let entry = self.entries.get(name).ok_or_else(|| LoadError::Damaged(format!("{name} is missing")))?;
        if let Some(bytes) = self.take_ahead(name) {
            budget.spend_as(Limit::InflatedBytes, bytes.len())?;
            return Ok(Part { bytes: Cow::Owned(bytes), intact: true });
        }
        let data = self.data(entry);
        let (bytes, complete) = match entry.method {
            Method::Stored => {
                budget.spend(data.len())?;
                (Cow::Borrowed(data), data.len() == entry.data.len())
            }
            Method::Deflated => {
                let inflated =
                    budget.inflate(data, entry.check.and_then(|(size, _)| size.try_into().ok()))?;
                (Cow::Owned(inflated.bytes), inflated.complete)
            }
            Method::Encrypted | Method::Unknown => {
                return Err(LoadError::Damaged(format!("{name} is packed by an unknown method")));
            }
        };
        let intact = complete && entry.check.is_none_or(|(_, expected)| crc32(&bytes) == expected);
        Ok(Part { bytes, intact })
    }
}

fn crc32(bytes: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum()
}

/// `None` if the central directory cannot be trusted.
fn listed_entries(bytes: &[u8]) -> Option<BTreeMap<String, Entry>> {
    // In a file that is cut short, the last directory may be that of an archive which is stored inside it.
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok().filter(|archive| archive.offset() == 0)?;
    let mut entries = BTreeMap::new();
    for index in 0..archive.len() {
        let file = archive.by_index_raw(index).ok()?;
        let start = usize::try_from(file.data_start()?).ok()?;
        let method = match file.compression() {
            _ if file.encrypted() => Method::Encrypted,
            CompressionMethod::STORE => Method::Stored,
            CompressionMethod::DEFLATE => Method::Deflated,
            _ => Method::Unknown,
        };
        let data = start..start.checked_add(file.compressed_size().try_into().ok()?)?;
        add(&mut entries, file.name_raw(), Entry { data, method, check: Some((file.size(), file.crc32())) });
    }
    Some(entries).filter(|entries| !entries.is_empty())
}

/// Goes from one local header to the next.
fn scanned_entries(bytes: &[u8], budget: &Budget) -> Result<BTreeMap<String, Entry>, LimitExceeded> {
    let mut entries = BTreeMap::new();
    let mut position = 0;
    while let Some(offset) = bytes.get(position..).and_then(|rest| memmem::find(rest, LOCAL_HEADER)) {
        let Some((name, entry)) = local_entry(bytes, position + offset) else { break };
        budget.spend(BYTES_PER_ENTRY + name.len())?;
        position = entry.data.end;
        add(&mut entries, name, entry);
    }
    Ok(entries)
}

fn local_entry(bytes: &[u8], start: usize) -> Option<(&[u8], Entry)> {
    let (header, rest) = bytes.get(start..)?.split_first_chunk::<30>()?;
    let short = |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
    let long = |at: usize| u32::from_le_bytes([header[at], header[at + 1], header[at + 2], header[at + 3]]);
    let (flags, name) = (short(6), rest.get(..short(26))?);
    let method = match short(8) {
        _ if flags & 1 != 0 => Method::Encrypted,
        0 => Method::Stored,
        8 => Method::Deflated,
        _ => Method::Unknown,
    };
    let data_start = start + header.len() + name.len() + short(28);
    let sizes_come_later = flags & 8 != 0 || long(18) == u32::MAX;
    let (length, check) = if sizes_come_later {
        let rest = bytes.get(data_start..)?;
        let rest = &rest[..memmem::find(rest, LOCAL_HEADER).unwrap_or(rest.len())];
        (memmem::rfind(rest, DESCRIPTOR).unwrap_or(rest.len()), None)
    } else {
        (long(18) as usize, Some((long(22).into(), long(14))))
    };
    Some((name, Entry { data: data_start..data_start.saturating_add(length), method, check }))
}

fn add(entries: &mut BTreeMap<String, Entry>, name: &[u8], entry: Entry) {
    let name = match std::str::from_utf8(name) {
        Ok(name) => Cow::Borrowed(name),
        Err(_) => encoding_rs::EUC_KR.decode_without_bom_handling(name).0,
    };
    if !name.ends_with(['/', '\\']) {
        entries.entry(folded(&name)).or_insert(entry);
    }
}

/// A package that was unpacked and packed again may lie in a folder.
fn without_outer_folder(entries: BTreeMap<String, Entry>) -> BTreeMap<String, Entry> {
    const HEADER: &str = "contents/header.xml";
    let folder =
        entries.keys().filter_map(|name| name.strip_suffix(HEADER)).min_by_key(|folder| folder.len());
    let Some(folder) = folder.filter(|folder| folder.ends_with('/')).map(str::to_owned) else {
        return entries;
    };
    entries
        .into_iter()
        .filter_map(|(name, entry)| Some((name.strip_prefix(&folder)?.to_owned(), entry)))
        .collect()
}
