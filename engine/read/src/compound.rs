//! Reads compound files (MS-CFB), also those that are cut short or whose tables are broken.
//!
//! General libraries refuse such a file as a whole, though most of its streams are sound.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Deref;
use std::sync::Arc;

use crate::ReadError;
use crate::bytes::Bytes;

const HEADER_SIZE: usize = 512;
const ENTRY_SIZE: usize = 128;
const MINI_SECTOR_SIZE: usize = 64;
/// Shorter streams lie in the mini stream.
const MINI_CUTOFF: usize = 4096;
/// Higher numbers end a chain or mark a sector that is in none.
const LAST_SECTOR: u32 = 0xFFFF_FFFA;
/// Stands for the links of a table sector that the file has lost.
const LOST: u32 = 0xFFFF_FFFB;

pub(crate) struct Compound<File = Arc<[u8]>> {
    bytes: File,
    sector_size: usize,
    links: Vec<u32>,
    mini_links: Vec<u32>,
    /// The sectors of the mini stream.
    mini_sectors: Vec<u32>,
    /// By the names of the stream and its storage, in lower case. The root, and a lost storage, have no name.
    streams: BTreeMap<(String, String), Stream>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stream {
    first_sector: u32,
    pub size: usize,
}

impl<File: Deref<Target = [u8]>> Compound<File> {
    pub fn open(bytes: File) -> Result<Self, ReadError> {
        let header = Bytes::new(&bytes);
        let sector_size = match header.at(30).u16() {
            _ if !header.has(HEADER_SIZE) => return Err(ReadError::damaged("the file is cut short")),
            12 => 4096,
            _ => 512,
        };
        let (directory, mini_table) = (header.at(48).u32(), header.at(60).u32());
        let mut file = Self {
            bytes,
            sector_size,
            links: Vec::new(),
            mini_links: Vec::new(),
            mini_sectors: Vec::new(),
            streams: BTreeMap::new(),
        };
        file.links = file.table(file.table_sectors());
        // A table has four bytes for each mini sector that the file has room for.
        let most_mini_table_sectors = file.sector_count().div_ceil(MINI_SECTOR_SIZE / 4);
        file.mini_links = file.table(file.chain(mini_table).take(most_mini_table_sectors));
        let (root, streams) = file.directory(directory);
        let root = root.ok_or_else(|| ReadError::damaged("the file's directory is missing"))?;
        file.mini_sectors = file.chain(root.first_sector).collect();
        file.streams = streams;
        Ok(file)
    }

    /// Names are compared without regard to case. The root storage is `""`, and is searched last.
    pub fn stream(&self, storage: &str, name: &str) -> Option<Stream> {
        let find = |storage: &str| self.streams.get(&(storage.to_lowercase(), name.to_lowercase())).copied();
        find(storage).or_else(|| find(""))
    }

    /// The streams whose names start with `prefix`, each with the rest of its name, in lower case.
    pub fn streams(&self, storage: &str, prefix: &str) -> impl Iterator<Item = (&str, Stream)> {
        let (storage, prefix) = (storage.to_lowercase(), prefix.to_lowercase());
        self.streams.range((storage.clone(), prefix.clone())..).map_while(move |((parent, name), stream)| {
            Some((name.strip_prefix(&prefix).filter(|_| *parent == storage)?, *stream))
        })
    }

    /// The size of a stream, as far as the file can bear it out.
    pub fn most_bytes(&self, stream: Stream) -> usize {
        stream.size.min(self.bytes.len())
    }

    /// As much of the stream as there is. It is copied only if it is scattered.
    pub fn read(&self, stream: Stream) -> Cow<'_, [u8]> {
        let size = self.most_bytes(stream);
        if stream.size >= MINI_CUTOFF {
            let offsets = self.chain(stream.first_sector).map(|sector| self.offset(sector));
            return self.gather(offsets, self.sector_size, size);
        }
        let offsets = chain(&self.mini_links, stream.first_sector, usize::MAX).map_while(|mini_sector| {
            let position = (mini_sector as usize).checked_mul(MINI_SECTOR_SIZE)?;
            let sector = self.mini_sectors.get(position / self.sector_size)?;
            self.offset(*sector).checked_add(position % self.sector_size)
        });
        self.gather(offsets, MINI_SECTOR_SIZE, size)
    }

    fn gather(&self, offsets: impl Iterator<Item = usize>, piece_size: usize, size: usize) -> Cow<'_, [u8]> {
        let mut earlier = Vec::new();
        let mut run = 0..0;
        for offset in offsets {
            let wanted = piece_size.min(size - earlier.len() - run.len());
            if wanted == 0 || offset >= self.bytes.len() {
                break;
            }
            if offset != run.end {
                earlier.extend_from_slice(&self.bytes[run]);
                run = offset..offset;
            }
            run.end = self.bytes.len().min(offset + wanted);
            if run.end < offset + wanted {
                break;
            }
        }
        if earlier.is_empty() {
            return Cow::Borrowed(&self.bytes[run]);
        }
        earlier.extend_from_slice(&self.bytes[run]);
        Cow::Owned(earlier)
    }

    fn offset(&self, sector: u32) -> usize {
        (sector as usize).saturating_add(1).saturating_mul(self.sector_size)
    }

    fn sector(&self, sector: u32) -> Bytes<'_> {
        Bytes::new(&self.bytes).at(self.offset(sector)).part(self.sector_size)
    }

    fn sector_count(&self) -> usize {
        self.bytes.len().div_ceil(self.sector_size) - 1
    }

    fn chain(&self, first: u32) -> impl Iterator<Item = u32> {
        chain(&self.links, first, self.sector_count())
    }

    /// The sectors of the allocation table: the header lists the first ones, and a chain of sectors the rest.
    fn table_sectors(&self) -> impl Iterator<Item = u32> {
        let header = Bytes::new(&self.bytes[..HEADER_SIZE]);
        let in_sector = self.sector_size / 4 - 1;
        let lists = std::iter::successors(Some(header.at(68).u32()), move |list| {
            Some(self.sector(*list).at(in_sector * 4).u32())
        });
        let later = lists
            .take_while(|list| self.sector(*list).has(self.sector_size))
            .flat_map(move |list| self.sector(list).items(in_sector as u32, 4));
        let needed = self.sector_count().div_ceil(self.sector_size / 4);
        header.at(76).items(109, 4).chain(later).map(|mut number| number.u32()).take(needed)
    }

    fn table(&self, sectors: impl Iterator<Item = u32>) -> Vec<u32> {
        let mut links = Vec::new();
        for sector in sectors {
            let end = links.len() + self.sector_size / 4;
            links.extend(self.sector(sector).items(u32::MAX, 4).map(|mut link| link.u32()));
            links.resize(end, LOST);
        }
        links
    }

    /// The root's own stream, and all the others.
    fn directory(&self, first_sector: u32) -> (Option<Stream>, BTreeMap<(String, String), Stream>) {
        /// Far more than the 65,535 pictures that a document can name.
        const MOST_ENTRIES: usize = 1 << 18;
        let sectors = self.chain(first_sector).map(|sector| self.sector(sector));
        let entries: Vec<_> = sectors
            .flat_map(|mut sector| sector.items(u32::MAX, ENTRY_SIZE).map(Entry))
            .take(MOST_ENTRIES)
            .collect();

        let mut parents = vec![None; entries.len()];
        let mut pending: Vec<_> = entries.first().map(|root| (root.child(), 0)).into_iter().collect();
        while let Some((index, parent)) = pending.pop() {
            if let (Some(entry), Some(slot @ None)) = (entries.get(index), parents.get_mut(index)) {
                *slot = Some(parent);
                pending.extend(entry.siblings().map(|sibling| (sibling, parent)));
                pending.push((entry.child(), index));
            }
        }

        let mut streams = BTreeMap::new();
        for (entry, parent) in entries.iter().zip(parents).filter(|(entry, _)| entry.kind() == Entry::STREAM)
        {
            let storage = parent.filter(|parent| *parent != 0).map(|parent| entries[parent].name());
            let key = (storage.unwrap_or_default(), entry.name());
            if parent.is_some() || !streams.contains_key(&key) {
                streams.insert(key, entry.stream());
            }
        }
        (entries.first().filter(|root| root.kind() == Entry::ROOT).map(Entry::stream), streams)
    }
}

/// The sectors from `first` on. A chain that runs in a circle ends within two rounds.
fn chain(links: &[u32], first: u32, sector_count: usize) -> impl Iterator<Item = u32> {
    let (mut steps, mut milestone) = (0usize, first);
    let next = move |sector: &u32| {
        // Streams are mostly written in one piece, so a lost link leads to the next sector.
        let link = links.get(*sector as usize).copied().filter(|link| *link != LOST);
        let next = Some(link.or(sector.checked_add(1))?).filter(|next| *next != milestone)?;
        steps += 1;
        if steps.is_power_of_two() {
            milestone = next;
        }
        Some(next)
    };
    std::iter::successors(Some(first), next)
        .take_while(move |sector| *sector <= LAST_SECTOR && (*sector as usize) < sector_count)
        .take(sector_count)
}

struct Entry<'a>(Bytes<'a>);

impl Entry<'_> {
    const STREAM: u8 = 2;
    const ROOT: u8 = 5;

    fn name(&self) -> String {
        let units = (self.0.at(64).u16() / 2).clamp(1, 32) - 1;
        self.0.at(0).utf16(units.into()).to_lowercase()
    }

    fn kind(&self) -> u8 {
        self.0.at(66).u8()
    }

    fn siblings(&self) -> [usize; 2] {
        [68, 72].map(|offset| self.0.at(offset).u32() as usize)
    }

    fn child(&self) -> usize {
        self.0.at(76).u32() as usize
    }

    fn stream(&self) -> Stream {
        Stream { first_sector: self.0.at(116).u32(), size: self.0.at(120).u32() as usize }
    }
}
