//! One document with something of everything, as HWPX and as HWPML.

use crate::files::Package;

pub const PICTURE: &[u8] = b"GIF89a, but only by name";
pub const HWPML: &str = include_str!("sample/document.hml");

const NAMESPACES: &str = concat!(
    r#"xmlns:hh="http://www.hancom.co.kr/hwpml/2011/head" "#,
    r#"xmlns:hs="http://www.hancom.co.kr/hwpml/2011/section" "#,
    r#"xmlns:hp="http://www.hancom.co.kr/hwpml/2011/paragraph" "#,
    r#"xmlns:hc="http://www.hancom.co.kr/hwpml/2011/core" "#,
    r#"xmlns:opf="http://www.idpf.org/2007/opf/""#,
);

const CONTENTS: &str = r#"
<opf:metadata><opf:title>보기</opf:title><opf:meta name="creator" content="text">조판</opf:meta></opf:metadata>
<opf:manifest>
  <opf:item id="header" href="Contents/header.xml" media-type="application/xml"/>
  <opf:item id="image1" href="BinData/image1.gif" media-type="image/gif" isEmbeded="1"/>
  <opf:item id="masterpage0" href="Contents/masterpage0.xml" media-type="application/xml"/>
  <opf:item id="section0" href="Contents/section0.xml" media-type="application/xml"/>
</opf:manifest>
<opf:spine><opf:itemref idref="header"/><opf:itemref idref="section0"/></opf:spine>"#;

const CONTAINER: &str = r#"<rootfiles><rootfile full-path="Contents/content.hpf"/></rootfiles>"#;
const MASTER_PAGE: &str = "<hp:subList><hp:p><hp:run><hp:t>바탕</hp:t></hp:run></hp:p></hp:subList>";

/// An XML file on one line, as Hangul writes it. `root` may have attributes.
pub fn part(root: &str, content: &str) -> String {
    let name = root.split(' ').next().unwrap();
    format!(r#"<?xml version="1.0" encoding="UTF-8"?><{root} {NAMESPACES}>{content}</{name}>"#)
}

fn on_one_line(xml: &str) -> String {
    xml.lines()
        .map(str::trim)
        .map(|line| if line.ends_with('>') { line.into() } else { format!("{line} ") })
        .collect()
}

pub fn package() -> Package {
    let xml = |root, content| part(root, &on_one_line(content)).into_bytes();
    let entries = [
        ("mimetype", b"application/hwp+zip".to_vec()),
        ("Contents/header.xml", xml("hh:head", include_str!("sample/header.xml"))),
        ("Contents/section0.xml", xml("hs:sec", include_str!("sample/section.xml"))),
        ("Contents/masterpage0.xml", xml(r#"masterPage type="ODD""#, MASTER_PAGE)),
        ("BinData/image1.gif", PICTURE.to_vec()),
        ("Contents/content.hpf", xml("opf:package", CONTENTS)),
        ("META-INF/container.xml", xml("container", CONTAINER)),
    ];
    Package(entries.map(|(name, bytes)| (name.to_owned(), bytes)).into())
}
