//! Turns a tree into the files of an HWPX package.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::node::{Cascade, Change, Value};
use super::{Node, char_shape, element, p, para_shape, t};

const NAMESPACES: &str = concat!(
    r#" xmlns:hh="http://www.hancom.co.kr/hwpml/2011/head""#,
    r#" xmlns:hs="http://www.hancom.co.kr/hwpml/2011/section""#,
    r#" xmlns:hp="http://www.hancom.co.kr/hwpml/2011/paragraph""#,
    r#" xmlns:hc="http://www.hancom.co.kr/hwpml/2011/core""#,
    r#" xmlns:opf="http://www.idpf.org/2007/opf/""#,
);

/// The header's lists: the element, its list and its first id.
const LISTS: [(&str, &str, usize); 6] = [
    ("borderFill", "hh:borderFills", 1),
    ("charPr", "hh:charProperties", 0),
    ("tabPr", "hh:tabProperties", 0),
    ("numbering", "hh:numberings", 1),
    ("bullet", "hh:bullets", 1),
    ("paraPr", "hh:paraProperties", 0),
];

const LANGUAGES: [&str; 7] = ["HANGUL", "LATIN", "HANJA", "JAPANESE", "OTHER", "SYMBOL", "USER"];

/// The name and bytes of each file in a package.
pub type Files = Vec<(String, Vec<u8>)>;

impl Node {
    /// This [`doc`](super::doc) as an HWPX file.
    pub fn hwpx(&self) -> Vec<u8> {
        zip_files(&self.files())
    }

    /// The files of this [`doc`](super::doc), to change before they go to [`zip_files`].
    pub fn files(&self) -> Files {
        assert_eq!(self.name, "document", "only a doc(…) can be written");
        let mut document = self.clone();
        let mut package = Package::default();
        // The shapes and the empty tab list that style 0 cites come first, so that their ids are 0.
        package.share(&char_shape());
        package.share(&element("hh:tabPr", "autoTabLeft=0 autoTabRight=0"));
        package.share(&para_shape());

        let mut spine = element("opf:spine", "").append("", element("opf:itemref", "idref=header"));
        for (index, section) in self.children.iter().filter(|node| node.name == "hs:sec").enumerate() {
            let id = format!("section{index}");
            package.add_part(&id, &with_settings_in_first_run(section.clone()), &self.cascade);
            spine.children.push(element("opf:itemref", format!("idref={id}")));
        }
        let head = document.find("head").clone().set("", format!("secCnt={}", spine.children.len() - 1));
        let head = head.edit("refList", |list| package.fill_lists(list));
        package.add_part("header", &head, &Cascade::default());

        let manifest = element("opf:manifest", "").append("", std::mem::take(&mut package.manifest));
        let contents =
            element("opf:package", "").append("", (document.find("metadata").clone(), manifest, spine));
        let mut files = vec![
            ("mimetype".into(), b"application/hwp+zip".to_vec()),
            ("version.xml".into(), include_bytes!("../templates/version.xml").to_vec()),
            ("META-INF/container.xml".into(), include_bytes!("../templates/container.xml").to_vec()),
            ("Contents/content.hpf".into(), package.serialize(&contents, &Cascade::default())),
        ];
        files.append(&mut package.files);
        files
    }
}

/// Packs files into a ZIP archive. The same files give the same bytes.
pub fn zip_files(files: &Files) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        let method = if name == "mimetype" { CompressionMethod::Stored } else { CompressionMethod::Deflated };
        let options = SimpleFileOptions::DEFAULT.compression_method(method);
        archive.start_file(name, options).expect("names are distinct");
        archive.write_all(bytes).expect("memory takes any write");
    }
    archive.finish().expect("memory takes any write").into_inner()
}

/// Hangul keeps a section's settings and columns at the start of its first paragraph.
fn with_settings_in_first_run(mut section: Node) -> Node {
    let (mut paragraphs, settings): (Vec<_>, Vec<_>) =
        section.children.into_iter().partition(|node| node.name == "hp:p");
    if paragraphs.is_empty() {
        paragraphs.push(p(""));
    }
    match paragraphs[0].children.first_mut().filter(|node| node.name == "hp:run") {
        Some(run) => drop(run.children.splice(..0, settings)),
        None => paragraphs[0].children.insert(0, t(settings)),
    }
    section.children = paragraphs;
    section
}

#[derive(Default)]
struct Package {
    /// The shared elements of each kind, as XML from after their name, where the id goes.
    shared: BTreeMap<String, Vec<String>>,
    manifest: Vec<Node>,
    files: Files,
}

impl Package {
    fn add_part(&mut self, id: &str, root: &Node, cascade: &Cascade) {
        let path = format!("Contents/{id}.xml");
        let bytes = self.serialize(root, cascade);
        self.manifest.push(element("opf:item", format!("id={id} href={path} media-type=application/xml")));
        self.files.push((path, bytes));
    }

    fn serialize(&mut self, root: &Node, cascade: &Cascade) -> Vec<u8> {
        let mut xml = String::new();
        self.write(root, cascade, &mut xml);
        xml.insert_str(1 + root.name.len(), NAMESPACES);
        format!(r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>{xml}"#).into_bytes()
    }

    fn write(&mut self, node: &Node, outer: &Cascade, out: &mut String) {
        if node.name.is_empty() {
            return out.push_str(&node.text);
        }
        let mut cascade = outer.then(&node.cascade);
        *out += &format!("<{}", node.name);
        let shape = match node.name.as_str() {
            "hp:p" => Some(("paraPrIDRef", para_shape as fn() -> Node, &cascade.paras)),
            "hp:run" => Some(("charPrIDRef", char_shape as fn() -> Node, &cascade.chars)),
            _ => None,
        };
        if let Some((name, default, changes)) = shape.filter(|(name, ..)| node.attribute(name).is_none()) {
            *out += &format!(r#" {name}="{}""#, self.shape_id(default, changes));
        }
        if node.name == "hp:p" {
            // A paragraph's own indent or number is not meant for the cells and notes within it.
            cascade.paras.clone_from(&outer.paras);
        }
        for (name, value) in &node.attributes {
            let value = match value {
                Value::Text(text) => text.clone(),
                Value::Shared(target) => self.share(target),
                Value::File(bytes) => self.store(name, bytes),
            };
            *out += &format!(r#" {name}="{value}""#);
        }
        if node.children.is_empty() {
            return out.push_str("/>");
        }
        out.push('>');
        for child in &node.children {
            self.write(child, &cascade, out);
        }
        *out += &format!("</{}>", node.name);
    }

    fn shape_id(&mut self, default: fn() -> Node, changes: &[Change]) -> String {
        if changes.is_empty() {
            return "0".into();
        }
        self.share(&changes.iter().fold(default(), |shape, change| change(shape)))
    }

    /// The id under which the header or the manifest lists `target`.
    fn share(&mut self, target: &Node) -> String {
        let kind = target.local_name();
        if kind == "masterPage" {
            let id = format!("masterpage{}", self.manifest.len());
            self.add_part(&id, &target.clone().set("", format!("id={id}")), &Cascade::default());
            return id;
        }
        let mut xml = String::new();
        self.write(target, &Cascade::default(), &mut xml);
        let xml = xml.split_off(1 + target.name.len());
        let list = self.shared.entry(kind.into()).or_default();
        let index = list.iter().position(|known| *known == xml).unwrap_or_else(|| {
            list.push(xml);
            list.len() - 1
        });
        (first_id(kind) + index).to_string()
    }

    fn store(&mut self, attribute: &str, bytes: &[u8]) -> String {
        let known = self.files.iter().position(|(_, known)| known == bytes);
        let id = format!("file{}", known.unwrap_or(self.files.len()));
        let is_chart = attribute == "chartIDRef";
        let path = if is_chart { format!("Chart/{id}.xml") } else { format!("BinData/{id}.bin") };
        if known.is_none() {
            self.files.push((path.clone(), bytes.to_vec()));
            self.manifest.push(element("opf:item", format!("id={id} href={path} isEmbeded=1")));
        }
        if is_chart { path } else { id }
    }

    fn fill_lists(&self, mut lists: Node) -> Node {
        let faces = LANGUAGES
            .map(|language| self.list("font", "hh:fontface", "fontCnt").set("", format!("lang={language}")));
        let mut filled = vec![element("hh:fontfaces", "itemCnt=7").append("", faces)];
        filled.extend(LISTS.iter().map(|(kind, name, _)| self.list(kind, name, "itemCnt")));
        lists.children.splice(..0, filled);
        lists
    }

    fn list(&self, kind: &str, name: &str, count: &str) -> Node {
        let items = self.shared.get(kind).map_or(&[][..], Vec::as_slice);
        let text =
            (first_id(kind)..).zip(items).map(|(id, xml)| format!(r#"<hh:{kind} id="{id}"{xml}"#)).collect();
        element(name, format!("{count}={}", items.len())).append("", Node { text, ..Node::default() })
    }
}

fn first_id(kind: &str) -> usize {
    LISTS.iter().find(|(name, ..)| *name == kind).map_or(0, |&(.., first)| first)
}
