//! HWPX (KS X 6101): XML parts in a ZIP archive.

mod archive;
mod contents;
mod encryption;
mod package;

use std::collections::HashMap;
use std::sync::Arc;

use jopan_model::{
    Binary, BinaryId, Document, Lazy, LoadError, LoadResult, Loaded, PrintMethod, Section, Warning,
    WarningKind,
};

use self::contents::Contents;
use self::package::Package;
use crate::markup::{BinaryNames, Body, Head, HeadReader, Ids};
use crate::xml::{Element, Xml};
use crate::{Format, Opened, Protection, ReadError, ReadOptions, codes, detect};

const MIMETYPE: &[u8] = b"application/hwp+zip";

/// What the lazy sections of a document share.
struct Sections {
    package: Arc<Package>,
    contents: Contents,
    ids: Ids,
}

pub(crate) fn read(bytes: Arc<[u8]>, options: &ReadOptions) -> Result<Opened, ReadError> {
    let mut package = Package::open(bytes, options)?;
    refuse_other_archives(&package)?;
    package.unlock(options.password.as_deref())?;
    let archive = &package.archive;

    let mut contents = Contents::read(&package)?;
    let mut warnings = Vec::new();
    if archive.salvaged {
        warnings.push(damaged("the archive's directory is lost, so parts of the document may be missing"));
    }
    let (names, missing): (Vec<_>, Vec<_>) =
        contents.sections(archive).into_iter().partition(|name| archive.contains(name));
    let Some(first_section) = names.first() else {
        let cause =
            if archive.salvaged { "it is cut short before its first section" } else { "it has no section" };
        return Err(ReadError::damaged(cause));
    };
    warnings.extend(missing.iter().map(|name| damaged(format!("{name} is missing"))));

    if options.second_thread {
        package.prepare(first_section);
    }
    let package = Arc::new(package);
    let archive = &package.archive;
    let mut head = HeadReader::default();
    let binaries = binaries(&package, &contents, head.binaries());
    match read_head(&package, contents.header(archive), &mut head) {
        Ok(found) => warnings.extend(found),
        Err(LoadError::Limit(limit)) => return Err(limit.into()),
        Err(LoadError::Damaged(cause)) => {
            refuse_unreadable(&package, first_section)?;
            warnings.push(damaged(format!("{cause}, so the text has no formatting")));
        }
    }
    let Head { mut settings, styles, ids } = head.finish();
    let print_method = package.optional_xml("settings.xml", print_method)?;
    settings.print_method = print_method.and_then(|loaded| loaded.value).unwrap_or_default();

    let signed = archive.names().any(|name| name.starts_with("meta-inf/") && name.contains("signature"));
    let other_text = other_text(&package, names.len());
    let metadata = std::mem::take(&mut contents.metadata);
    let shared = Arc::new(Sections { package, contents, ids });
    let opening = shared.opening(first_section);
    let sections = names.into_iter().map(|name| {
        let shared = Arc::clone(&shared);
        Lazy::new(move || shared.load(&name))
    });
    let document =
        Document { metadata, settings, styles, sections: sections.collect(), opening, binaries, warnings };
    Ok(Opened { document, format: Format::Hwpx, signed, other_text })
}

impl Sections {
    fn load(&self, name: &str) -> LoadResult<Section> {
        let Loaded { value: (mut section, master_pages, found), mut warnings } =
            self.package.xml(name, |xml, root| {
                let mut body = Body::new(xml, &self.ids);
                (body.section(root), body.master_page_parts, Vec::from(body.warnings))
            })?;
        if section.paragraphs.is_empty() {
            return Err(LoadError::Damaged(format!("{name} has no paragraph that can be read")));
        }
        warnings.extend(found);
        warnings.extend(self.add_master_pages(&mut section, &master_pages)?);
        Ok(Loaded { value: section, warnings })
    }

    /// See [`Document::opening`].
    fn opening(&self, name: &str) -> Option<Section> {
        /// About ten pages of text, or one of a dense form.
        const OPENING_BYTES: usize = 160 << 10;
        /// A shorter section is read whole before the opening would pay.
        const LONG_SECTION: u64 = 3 * OPENING_BYTES as u64;
        let archive = &self.package.archive;
        archive.size(name).filter(|size| *size >= LONG_SECTION)?;
        let (mut section, master_pages) =
            self.package.start_of_section(name, OPENING_BYTES, |xml, root| {
                let mut body = Body::new(xml, &self.ids);
                Some((body.opening(root)?, body.master_page_parts))
            })?;
        // A later paragraph may name another, which may be one for the first page.
        if archive.names().filter(|name| name.contains("masterpage")).count() > master_pages.len() {
            return None;
        }
        self.add_master_pages(&mut section, &master_pages).ok()?.is_empty().then_some(section)
    }

    fn add_master_pages(&self, section: &mut Section, ids: &[String]) -> Result<Vec<Warning>, LoadError> {
        let mut warnings = Vec::new();
        for id in ids {
            let page = self.package.xml(&self.contents.master_page(id), |xml, root| {
                let mut body = Body::new(xml, &self.ids);
                (body.master_page(root), Vec::from(body.warnings))
            });
            match page {
                Ok(Loaded { value: (page, found), warnings: damage }) => {
                    section.master_pages.push(page);
                    warnings.extend(damage.into_iter().chain(found));
                }
                Err(LoadError::Damaged(cause)) => warnings.push(damaged(cause)),
                Err(limit) => return Err(limit),
            }
        }
        Ok(warnings)
    }
}

fn damaged(message: impl Into<String>) -> Warning {
    Warning::new(WarningKind::Damaged, message)
}

/// See [`Opened::other_text`].
fn other_text(package: &Package, listed_sections: usize) -> Option<&'static str> {
    if package.archive.names().filter(|name| name.starts_with("contents/section")).count() > listed_sections {
        return Some("a section that its contents do not list");
    }
    let preview = package.part("preview/prvtext.txt").ok()?;
    detect::is_text(&String::from_utf8_lossy(&preview.bytes)).then_some("its preview")
}

fn refuse_other_archives(package: &Package) -> Result<(), ReadError> {
    let archive = &package.archive;
    if archive.names().any(|name| name == "contents/header.xml" || name.starts_with("contents/section")) {
        return Ok(());
    }
    let mimetype = match package.part("mimetype") {
        Err(LoadError::Limit(limit)) => return Err(limit.into()),
        part => part.ok().map(|part| part.bytes),
    };
    match mimetype.as_deref().map(<[u8]>::trim_ascii) {
        // The file may end within the type.
        Some(mimetype) if MIMETYPE.starts_with(mimetype) => Ok(()),
        None if archive.salvaged && archive.names().next().is_none() => {
            Err(ReadError::damaged("it is a ZIP archive that is cut short"))
        }
        mimetype => Err(detect::foreign_zip(archive.names(), mimetype)),
    }
}

/// With no header, a document is worth reading only if its text is there.
fn refuse_unreadable(package: &Package, section: &str) -> Result<(), ReadError> {
    let is_section = package.optional_xml(section, |_, root| root.name.starts_with("sec"))?;
    if is_section.is_some_and(|loaded| loaded.value) {
        Ok(())
    } else if package.archive.contains("meta-inf/rights.xml") {
        Err(Protection::Drm.into())
    } else if package.archive.contains("meta-inf/encryption.xml") {
        Err(Protection::UnknownScheme.into())
    } else {
        Err(ReadError::damaged("neither its header nor its text can be read"))
    }
}

fn read_head(package: &Package, name: &str, head: &mut HeadReader) -> Result<Vec<Warning>, LoadError> {
    let loaded = package.xml(name, |xml, root| (root.name == "head").then(|| read_lists(xml, root, head)))?;
    loaded
        .value
        .map(|()| loaded.warnings)
        .ok_or_else(|| LoadError::Damaged(format!("{name} is not a header")))
}

fn read_lists<'a>(xml: &mut Xml<'a>, root: &Element<'a>, head: &mut HeadReader) {
    while let Some(child) = xml.child(root) {
        if child.name == "refList" {
            while let Some(list) = xml.child(&child) {
                head.read(xml, &list);
            }
        } else {
            head.read(xml, &child);
        }
    }
}

/// Pictures are named by their id in the manifest, and charts by their path. Without a manifest, the id of a
/// picture is the stem of its file.
fn binaries(package: &Arc<Package>, contents: &Contents, names: &mut BinaryNames) -> Vec<Binary> {
    let embedded = |part: &str| {
        let (package, part) = (Arc::clone(package), part.to_owned());
        Binary::Embedded(Lazy::new(move || package.binary(&part)))
    };
    let mut binaries = Vec::new();
    let mut by_part = HashMap::new();
    for item in
        contents.items.iter().filter(|item| !item.part.ends_with(".xml") || item.part.contains("chart"))
    {
        let id = *by_part.entry(item.part.as_str()).or_insert_with(|| {
            // Hangul also calls OLE objects linked that are in the archive.
            let outside = item.linked && !package.archive.contains(&item.part);
            binaries.push(if outside { Binary::Linked(item.href.clone()) } else { embedded(&item.part) });
            BinaryId(binaries.len() as u32 - 1)
        });
        names.insert(&item.id, id);
    }
    for part in package.archive.names() {
        let Some(("bindata" | "chart", file)) = part.split_once('/') else { continue };
        let id = *by_part.entry(part).or_insert_with(|| {
            binaries.push(embedded(part));
            BinaryId(binaries.len() as u32 - 1)
        });
        names.insert(part, id);
        names.insert(file.rsplit_once('.').map_or(file, |(stem, _)| stem), id);
    }
    binaries
}

fn print_method<'a>(xml: &mut Xml<'a>, settings: &Element<'a>) -> Option<PrintMethod> {
    while let Some(set) = xml.child_named(settings, &["config-item-set"]) {
        if let Some(item) = std::iter::from_fn(|| xml.child(&set)).find(|item| item.is("name", "PrintMethod"))
        {
            return xml.trimmed_text(&item)?.parse().ok().map(codes::print_method);
        }
    }
    None
}
