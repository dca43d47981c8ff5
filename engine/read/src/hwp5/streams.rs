//! The streams of the compound file, decrypted and inflated as the file header says.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use jopan_model::{Embedded, LimitExceeded, LoadError, LoadResult, Loaded};

use super::cipher::{self, PasswordKey};
use super::damaged;
use super::records::{Records, tag};
use crate::budget::Budget;
use crate::bytes::{Bits, Bytes};
use crate::compound::{Compound, Stream};
use crate::{Protection, ReadError, ReadOptions, detect, ole};

const SIGNATURE: &[u8] = b"HWP Document File";
const SUMMARY: &str = "\u{5}HwpSummaryInformation";

/// Bits of the file header's flags.
mod flag {
    pub const COMPRESSED: u32 = 0;
    pub const PASSWORD: u32 = 1;
    pub const DISTRIBUTION: u32 = 2;
    pub const SIGNED: u32 = 7;
    pub const TRACKS_CHANGES: u32 = 14;
    /// DRM, encryption by certificate, and DRM by certificate.
    pub const LOCKED: [u32; 3] = [4, 8, 10];
}

/// The two schemes of encryption, which Hangul offers as its normal and high levels of security.
const DES_SCHEME: u32 = 0;
const AES_SCHEME: u32 = 4;

pub(super) struct Streams {
    file: Compound,
    flags: Bits,
    key: Option<PasswordKey>,
    pub budget: Budget,
}

/// Where the text of a section is.
#[derive(Clone, Copy)]
pub(super) struct SectionStreams {
    pub shown: Stream,
    /// For programs that know nothing of tracked changes. It may hold all of the final text, a part or nothing.
    pub stand_in: Option<Stream>,
}

pub(super) struct Data<'a> {
    pub bytes: Cow<'a, [u8]>,
    /// Nothing is known to be missing from the end.
    pub complete: bool,
}

impl Data<'_> {
    pub fn into_owned(self) -> Data<'static> {
        Data { bytes: self.bytes.into_owned().into(), complete: self.complete }
    }
}

impl Streams {
    pub fn open(bytes: Arc<[u8]>, options: &ReadOptions) -> Result<Self, ReadError> {
        let file = Compound::open(bytes)?;
        let header = small_stream(&file, "FileHeader");
        let is_hangul = || ["DocInfo", SUMMARY].iter().any(|name| file.stream("", name).is_some());
        let (flags, scheme) = match header.as_deref().map(Bytes::new) {
            Some(header) if header.rest().starts_with(SIGNATURE) && header.has(40) => {
                (header.at(36).bits(), header.at(44).u32())
            }
            // Nearly all files are compressed and otherwise plain.
            _ if is_hangul() => (Bits(1 << flag::COMPRESSED), 0),
            Some(_) => return Err(ReadError::damaged("the file header cannot be read")),
            None => return Err(detect::foreign_compound(|name| file.stream("", name).is_some())),
        };
        if flag::LOCKED.iter().any(|bit| flags.has(*bit)) {
            return Err(Protection::Drm.into());
        }
        let mut streams = Self { file, flags, key: None, budget: Budget::new(options.limits.clone()) };
        if flags.has(flag::PASSWORD) {
            if scheme != DES_SCHEME && scheme != AES_SCHEME {
                return Err(Protection::UnknownScheme.into());
            }
            let password = options.password.as_deref().ok_or(Protection::PasswordNeeded)?;
            streams.unlock(PasswordKey::candidates(password, scheme == AES_SCHEME))?;
        }
        Ok(streams)
    }

    /// The file has no verifier: the right key is the one that turns the styles into records.
    fn unlock(&mut self, keys: Vec<PasswordKey>) -> Result<(), ReadError> {
        for key in keys {
            self.key = Some(key);
            let data = self.doc_info()?.ok_or_else(|| ReadError::damaged("the styles are missing"))?;
            let tags = Records::new(&data.bytes).map(|record| record.tag).take(2);
            if tags.eq([tag::DOCUMENT_PROPERTIES, tag::ID_MAPPINGS]) {
                return Ok(());
            }
        }
        Err(Protection::WrongPassword.into())
    }

    pub fn is_signed(&self) -> bool {
        self.flags.has(flag::SIGNED)
    }

    pub fn summary(&self) -> Option<Cow<'_, [u8]>> {
        small_stream(&self.file, SUMMARY)
    }

    pub fn doc_info(&self) -> Result<Option<Data<'_>>, LimitExceeded> {
        self.file.stream("", "DocInfo").map(|stream| self.inflate(self.decrypt(stream)?)).transpose()
    }

    /// The sections, by their numbers. Hangul shows `ViewText` in a document that is for distribution or tracks
    /// changes. In any other it is a leftover.
    pub fn sections(&self) -> BTreeMap<u32, SectionStreams> {
        let is_distributed = self.flags.has(flag::DISTRIBUTION);
        // The `BodyText` of a distributed document is a notice to users of old versions.
        let storage = if is_distributed { "ViewText" } else { "BodyText" };
        let plain = self.sections_in("").chain(self.sections_in(storage));
        let mut sections: BTreeMap<_, _> =
            plain.map(|(number, shown)| (number, SectionStreams { shown, stand_in: None })).collect();
        if self.flags.has(flag::TRACKS_CHANGES) && !is_distributed {
            for (number, shown) in self.sections_in("ViewText") {
                let stand_in = sections.get(&number).map(|plain| plain.shown);
                sections.insert(number, SectionStreams { shown, stand_in });
            }
        }
        sections
    }

    fn sections_in(&self, storage: &str) -> impl Iterator<Item = (u32, Stream)> {
        self.file
            .streams(storage, "Section")
            .filter_map(|(number, stream)| Some((number.parse().ok()?, stream)))
    }

    /// See [`Opened::other_text`](crate::Opened::other_text).
    pub fn other_text(&self) -> Option<&'static str> {
        let shows_view = self.flags.has(flag::DISTRIBUTION) || self.flags.has(flag::TRACKS_CHANGES);
        if !shows_view && self.sections_in("ViewText").next().is_some() {
            return Some("a second body that its header does not announce");
        }
        let preview = Bytes::new(&small_stream(&self.file, "PrvText")?).utf16(u32::MAX);
        detect::is_text(&preview).then_some("its preview")
    }

    pub fn section(&self, stream: Stream) -> Result<Data<'_>, LimitExceeded> {
        let mut data = self.decrypt(stream)?;
        if self.flags.has(flag::DISTRIBUTION)
            && let Some(plain) = cipher::open_distribution(&data.bytes)
        {
            data.bytes = plain.into();
        }
        self.inflate(data)
    }

    /// `deflated` overrides the file header.
    pub fn binary(&self, number: u16, deflated: Option<bool>) -> LoadResult<Embedded> {
        // The extension is of no use, and need not be the one that the styles announce.
        let name = format!("BIN{number:04X}");
        let mut streams = self.file.streams("BinData", &name).chain(self.file.streams("", &name));
        let missing = || LoadError::Damaged(format!("the embedded file {name} is missing"));
        let mut data = self.decrypt(streams.next().ok_or_else(missing)?.1)?;
        let unpacked = self.inflate_if(deflated.unwrap_or(self.flags.has(flag::COMPRESSED)), &data)?;
        // Some programs store a picture as it is, and say otherwise.
        if let Some(inflated) =
            unpacked.filter(|inflated| inflated.complete || !detect::is_picture(&data.bytes))
        {
            data = inflated;
        }
        if data.bytes.is_empty() {
            return Err(missing());
        }
        let value = ole::embedded(data.bytes.into_owned());
        let warning = (!data.complete).then(|| damaged(format!("the embedded file {name} is cut short")));
        Ok(Loaded { value, warnings: warning.into_iter().collect() })
    }

    fn decrypt(&self, stream: Stream) -> Result<Data<'_>, LimitExceeded> {
        self.budget.check_room(self.file.most_bytes(stream))?;
        let mut bytes = self.file.read(stream);
        let complete = bytes.len() == stream.size;
        if let Some(key) = &self.key {
            bytes = key.decrypt(&bytes, &self.budget.limits)?.into();
        }
        Ok(Data { bytes, complete })
    }

    fn inflate<'a>(&self, data: Data<'a>) -> Result<Data<'a>, LimitExceeded> {
        Ok(self.inflate_if(self.flags.has(flag::COMPRESSED), &data)?.unwrap_or(data))
    }

    /// A stream costs at least its stored size, because many entries of a directory can name the same sectors.
    fn inflate_if(&self, is_deflated: bool, data: &Data) -> Result<Option<Data<'static>>, LimitExceeded> {
        let inflated = is_deflated.then(|| self.budget.inflate(&data.bytes, None)).transpose()?;
        let counted = inflated.as_ref().map_or(0, |inflated| inflated.bytes.len());
        self.budget.spend(data.bytes.len().saturating_sub(counted))?;
        Ok(inflated.map(|inflated| Data { bytes: inflated.bytes.into(), complete: inflated.complete }))
    }
}

/// The start of a stream in the root that has no reason to be long.
fn small_stream<'a>(file: &'a Compound, name: &str) -> Option<Cow<'a, [u8]>> {
    let mut stream = file.stream("", name)?;
    stream.size = stream.size.min(1 << 20);
    Some(file.read(stream))
}
