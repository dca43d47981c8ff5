//! The parts of a document, decrypted and parsed on demand.

use std::sync::Arc;

use jopan_model::{Embedded, LimitExceeded, LoadError, LoadResult, Loaded, Warning, WarningKind};

use super::archive::{Archive, Part};
use super::encryption::Encryption;
use crate::budget::Budget;
use crate::ole;
use crate::xml::{self, Element, Xml};
use crate::{Protection, ReadError, ReadOptions};

const ENCRYPTION_MANIFEST: &str = "meta-inf/manifest.xml";

pub(super) struct Package {
    pub archive: Archive,
    budget: Budget,
    encryption: Option<Encryption>,
}

impl Package {
    pub fn open(bytes: Arc<[u8]>, options: &ReadOptions) -> Result<Self, LimitExceeded> {
        let budget = Budget::new(options.limits.clone());
        let archive = Archive::open(bytes, &budget)?;
        Ok(Self { archive, budget, encryption: None })
    }

    /// Makes encrypted parts readable, and tries the password on one of them.
    pub fn unlock(&mut self, password: Option<&str>) -> Result<(), ReadError> {
        if self.archive.is_encrypted() {
            return Err(Protection::UnknownScheme.into());
        }
        let read =
            self.optional_xml(ENCRYPTION_MANIFEST, |xml, root| Encryption::read(xml, root, password))?;
        let Some(encryption) = read.map(|loaded| loaded.value).transpose()?.flatten() else { return Ok(()) };
        // An XML part is small, and the checksum of a part that is cut short proves nothing.
        let mut names: Vec<_> = self.archive.names().filter(|name| encryption.covers(name)).collect();
        names.sort_by_key(|name| !name.ends_with(".xml"));
        for name in names {
            let part = self.archive.read(name, &self.budget)?;
            if part.intact {
                encryption.open(name, part, &self.budget)?.ok_or(Protection::WrongPassword)?;
                break;
            }
        }
        self.encryption = Some(encryption);
        Ok(())
    }

    /// Lets a second thread inflate a part that is likely to be asked for.
    pub fn prepare(&mut self, name: &str) {
        self.archive.inflate_ahead(name, &self.budget);
    }

    pub fn part(&self, name: &str) -> Result<Part<'_>, LoadError> {
        let part = self.archive.read(name, &self.budget)?;
        let Some(encryption) = &self.encryption else { return Ok(part) };
        let opened = encryption.open(name, part, &self.budget)?;
        opened.ok_or_else(|| LoadError::Damaged(format!("{name} cannot be decrypted")))
    }

    pub fn binary(&self, name: &str) -> LoadResult<Embedded> {
        let part = self.part(name)?;
        let warnings = spoilt(name, &part).into_iter().collect();
        Ok(Loaded { value: ole::embedded(part.bytes.into_owned()), warnings })
    }

    /// Gives the root element of a part to `read`.
    pub fn xml<T>(
        &self,
        name: &str,
        read: impl for<'a> FnOnce(&mut Xml<'a>, &Element<'a>) -> T,
    ) -> LoadResult<T> {
        let part = self.part(name)?;
        let decoded = xml::decode(&part.bytes, &self.budget)?;
        let mut xml = Xml::new(&decoded, &self.budget);
        let value = xml.root().map(|root| read(&mut xml, &root));
        let warning = xml.finish(name)?.or_else(|| spoilt(name, &part));
        let value = value.ok_or_else(|| LoadError::Damaged(format!("{name} holds no XML")))?;
        Ok(Loaded { value, warnings: warning.into_iter().collect() })
    }

    /// Like [`Self::xml`], for up to `length` bytes from the start of a section that is not encrypted. They have a
    /// budget of their own, since they count when the whole part is read.
    pub fn start_of_section<T>(
        &self,
        name: &str,
        length: usize,
        read: impl for<'a> FnOnce(&mut Xml<'a>, &Element<'a>) -> Option<T>,
    ) -> Option<T> {
        if self.encryption.is_some() {
            return None;
        }
        let (bytes, budget) =
            (self.archive.read_start(name, length)?, Budget::new(self.budget.limits.clone()));
        let decoded = xml::utf8(up_to_last_paragraph(&bytes)?)?;
        let mut xml = Xml::new(&decoded, &budget);
        let root = xml.root()?;
        read(&mut xml, &root).filter(|_| xml.finish(name).is_ok())
    }

    /// Like [`Self::xml`], for a part that a document can do without.
    pub fn optional_xml<T>(
        &self,
        name: &str,
        read: impl for<'a> FnOnce(&mut Xml<'a>, &Element<'a>) -> T,
    ) -> Result<Option<Loaded<T>>, LimitExceeded> {
        match self.xml(name, read) {
            Ok(loaded) => Ok(Some(loaded)),
            Err(LoadError::Damaged(_)) => Ok(None),
            Err(LoadError::Limit(limit)) => Err(limit),
        }
    }
}

/// Ends soon after the start of the last paragraph that lies in no other, which may be most of the bytes and is of no use
/// without its end. Only the time depends on this guess.
fn up_to_last_paragraph(start: &[u8]) -> Option<&[u8]> {
    let (mut depth, mut last) = (0_usize, None);
    for at in memchr::memmem::find_iter(start, ":p") {
        match start.get(at + ":p".len()) {
            Some(b' ') if depth == 0 => (depth, last) = (1, Some(at)),
            Some(b' ') => depth += 1,
            Some(b'>') => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    let after_last = last.and_then(|last| Some(last + memchr::memchr(b'<', &start[last..])?));
    Some(&start[..after_last.or_else(|| memchr::memrchr(b'<', start))?])
}

fn spoilt(name: &str, part: &Part<'_>) -> Option<Warning> {
    (!part.intact).then(|| Warning::new(WarningKind::Damaged, format!("{name} is cut short or corrupt")))
}
