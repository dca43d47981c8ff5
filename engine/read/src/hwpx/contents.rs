//! Which part of a package is what. Where the package does not say, the usual names tell.

use std::collections::{HashMap, HashSet};

use jopan_model::{LimitExceeded, Metadata};

use super::archive::{Archive, folded};
use super::package::Package;
use crate::xml::{Element, Xml};

const CONTAINER: &str = "meta-inf/container.xml";
const USUAL_CONTENTS: &str = "contents/content.hpf";
const USUAL_HEADER: &str = "contents/header.xml";

#[derive(Default)]
pub(super) struct Contents {
    pub metadata: Metadata,
    pub items: Vec<Item>,
    /// Positions in `items`, by id.
    positions: HashMap<String, usize>,
    /// Ids in reading order.
    spine: Vec<String>,
}

pub(super) struct Item {
    pub id: String,
    /// As it is written.
    pub href: String,
    /// The name in the archive, which may have no such entry.
    pub part: String,
    /// The data is meant to lie outside the package.
    pub linked: bool,
}

impl Contents {
    pub fn read(package: &Package) -> Result<Self, LimitExceeded> {
        let listed = package.optional_xml(CONTAINER, contents_name)?.and_then(|loaded| loaded.value);
        let name = listed.filter(|name| package.archive.contains(name));
        let name = name.as_deref().unwrap_or(USUAL_CONTENTS);
        let folder = name.rsplit_once('/').map_or("", |(folder, _)| folder);
        let Some(mut loaded) = package.optional_xml(name, Self::parse)? else {
            return Ok(Self::default());
        };
        if !loaded.warnings.is_empty() {
            loaded.value.spine.clear();
        }
        // Hangul counts from the root of the archive, and the standard for packages from this part's folder.
        for item in loaded.value.items.iter_mut().filter(|item| !package.archive.contains(&item.part)) {
            let beside = format!("{folder}/{}", item.part);
            if package.archive.contains(&beside) {
                item.part = beside;
            }
        }
        Ok(loaded.value)
    }

    pub fn header(&self, archive: &Archive) -> &str {
        let listed = self.item("header").map(|item| item.part.as_str());
        listed.filter(|name| archive.contains(name)).unwrap_or(USUAL_HEADER)
    }

    /// In reading order. Some may be missing from the archive.
    pub fn sections(&self, archive: &Archive) -> Vec<String> {
        let mut seen = HashSet::new();
        let listed = self.spine.iter().filter_map(|id| self.item(id)).filter(|item| item.is_section());
        let listed: Vec<_> =
            listed.filter(|item| seen.insert(&item.part)).map(|item| item.part.clone()).collect();
        if listed.iter().any(|name| archive.contains(name)) {
            return listed;
        }
        let number =
            |name: &str| name.strip_prefix("contents/section")?.strip_suffix(".xml")?.parse::<u32>().ok();
        let mut found: Vec<_> = archive.names().filter_map(|name| Some((number(name)?, name))).collect();
        found.sort_unstable();
        found.into_iter().map(|(_, name)| name.to_owned()).collect()
    }

    pub fn master_page(&self, id: &str) -> String {
        self.item(id).map_or_else(|| folded(&format!("contents/{id}.xml")), |item| item.part.clone())
    }

    fn item(&self, id: &str) -> Option<&Item> {
        self.items.get(*self.positions.get(id)?)
    }

    fn parse<'a>(xml: &mut Xml<'a>, root: &Element<'a>) -> Self {
        let mut contents = Self::default();
        while let Some(list) = xml.child(root) {
            while let Some(entry) = xml.child(&list) {
                match (list.name, entry.name) {
                    ("metadata", _) => read_metadata(xml, &entry, &mut contents.metadata),
                    ("manifest", "item") => {
                        let (id, href) = (entry.string("id"), entry.string("href"));
                        xml.allocate(4 * (size_of::<Item>() + id.len() + href.len()));
                        let linked = !entry.flag_or(["isEmbeded", "isEmbedded"], true);
                        contents.positions.entry(id.clone()).or_insert(contents.items.len());
                        contents.items.push(Item { id, part: folded(&href), href, linked });
                    }
                    ("spine", "itemref") => contents.spine.push(entry.string("idref")),
                    _ => {}
                }
            }
        }
        contents
    }
}

impl Item {
    /// The spine also lists the header and scripts.
    fn is_section(&self) -> bool {
        let file = self.part.rsplit('/').next().unwrap_or_default();
        let is = |kind: &str| self.id.starts_with(kind) || file.starts_with(kind);
        is("section") || file.ends_with(".xml") && !["header", "masterpage", "settings"].into_iter().any(is)
    }
}

fn contents_name<'a>(xml: &mut Xml<'a>, container: &Element<'a>) -> Option<String> {
    let list = xml.child_named(container, &["rootfiles"])?;
    std::iter::from_fn(|| xml.child(&list))
        .map(|file| folded(&file.string("full-path")))
        .find(|name| name.ends_with(".hpf") || name.ends_with(".opf"))
}

fn read_metadata<'a>(xml: &mut Xml<'a>, entry: &Element<'a>, metadata: &mut Metadata) {
    let field = match entry.word("name").unwrap_or(entry.name) {
        "title" => &mut metadata.title,
        "creator" => &mut metadata.author,
        "subject" => &mut metadata.subject,
        "keyword" | "keywords" => &mut metadata.keywords,
        _ => return,
    };
    *field = xml.trimmed_text(entry);
}
