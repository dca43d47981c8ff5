//! Ordinary variations of a file give the same model as the clean one.

use crate::files::{Package, Packing, model, problems, read, texts};
use crate::sample::{self, package};

#[track_caller]
fn assert_same(variant: Package) {
    assert_same_file(&variant.zip());
}

#[track_caller]
fn assert_same_file(bytes: &[u8]) {
    assert_eq!(model(&read(bytes).unwrap()), model(&package().read()));
}

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

pub fn euc_kr(text: &str) -> Vec<u8> {
    encoding_rs::EUC_KR.encode(text).0.into_owned()
}

#[test]
fn the_clean_file_has_no_warning() {
    assert_eq!(problems(&package().read()), [""; 0]);
}

#[test]
fn byte_order_marks_and_utf16() {
    assert_same(package().map_xml(|xml| format!("\u{FEFF}{xml}")));
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_same(
            package().map_xml(|xml| utf16(&format!("\u{FEFF}{}", xml.replace("UTF-8", "UTF-16")), to_bytes)),
        );
        assert_same(package().map_xml(|xml| utf16(xml, to_bytes)));
    }
}

#[test]
fn euc_kr_whatever_the_declaration_says() {
    for label in ["EUC-KR", "ks_c_5601-1987", "CP949", "UTF-8"] {
        assert_same(package().map_xml(|xml| euc_kr(&xml.replace("UTF-8", label))));
    }
    assert_same(package().replace("UTF-8", "EUC-KR"));
    assert_same(package().replace("UTF-8", "UTF-16"));
}

#[test]
fn indentation_and_line_ends() {
    assert_same(package().replace("><", ">\r\n    <"));
    assert_same(package().replace("\" ", "\"\r\n\t").replace("/>", " />"));
    let indented = Package::with_run("<hp:t>\n    a \n    <hp:tab/>\n    <hp:tab/>\n     b\n  </hp:t>");
    assert_eq!(texts(&indented.read()), ["a \t\t b"]);
    assert_eq!(texts(&indented.replace("\n", "\r\n").read()), ["a \t\t b"]);
}

#[test]
fn other_ways_to_write_the_same_xml() {
    assert_same(package().map_xml(|xml| xml.replace('"', "'")));
    assert_same(package().replace("<hh:bold/>", "<hh:bold></hh:bold><!-- <hh:italic/> --><?note?>"));
    assert_same(package().replace("바탕", "&#48148;&#xD0D5;"));
}

#[test]
fn other_prefixes() {
    assert_same(package().replace("hp:", "ns1:").replace("xmlns:hp", "xmlns:ns1"));
    assert_same(package().replace("hp:", "").replace("xmlns:hp", "xmlns"));
}

#[test]
fn namespaces_of_other_editions() {
    assert_same(package().replace("/2011/", "/2016/"));
    let standard = "http://www.owpml.org/owpml/2024";
    let package = package().replace("http://www.hancom.co.kr/hwpml/2011", standard);
    assert_same(package.replace("http://www.hancom.co.kr/hwpml/2016", standard));
}

#[test]
fn words_for_booleans() {
    let flags = [
        "shadow",
        "isCounter",
        "useKerning",
        "autoTabLeft",
        "keepWithNext",
        "connect",
        "hideFirstHeader",
        "supscript",
        "sameSz",
        "pageBreak",
        "repeatHeader",
        "treatAsChar",
        "hasMargin",
        "header",
        "headfill",
        "isEmbeded",
    ];
    let spell = |xml: String, flag| {
        xml.replace(&format!(r#" {flag}="1""#), &format!(r#" {flag}="true""#))
            .replace(&format!(r#" {flag}="0""#), &format!(r#" {flag}="false""#))
    };
    assert_same(package().map_xml(|xml| flags.iter().fold(xml.to_owned(), spell)));
}

#[test]
fn any_order_and_packing_of_entries() {
    let mut reversed = package();
    reversed.0.reverse();
    for packing in [Packing::Stored, Packing::Deflated, Packing::Streamed] {
        assert_same_file(&package().zip_as(packing));
        assert_same_file(&reversed.zip_as(packing));
    }
}

#[test]
fn other_spellings_of_entry_names() {
    let spellings: [fn(&str) -> String; 4] = [
        |name| name.replace('/', "\\"),
        str::to_uppercase,
        |name| format!("./{name}"),
        |name| format!("문서/{name}"),
    ];
    for spell in spellings {
        assert_same(Package(package().0.into_iter().map(|(name, bytes)| (spell(&name), bytes)).collect()));
    }
    assert_same(package().replace(r#"href="Contents/"#, r#"href=""#).replace("BinData/", r"..\bindata\"));
}

#[test]
fn missing_optional_parts_and_manifest() {
    assert_same(package().without("mimetype").without("META-INF/container.xml"));
    assert_same(package().set("settings.xml", "").set("META-INF/manifest.xml", "\0\0"));
    let mut document = package().without("Contents/content.hpf").read();
    document.metadata = package().read().metadata;
    assert_eq!(model(&document), model(&package().read()));
}

#[test]
fn unknown_elements_attributes_and_values() {
    let unknown = r#"<hp:novelty kind="1"><hp:more>words</hp:more></hp:novelty>"#;
    let foreign = r#"<x:p xmlns:x="urn:example"><hp:run/></x:p><t xmlns="urn:example">words</t>"#;
    for end in [
        "</hs:sec>",
        "</hp:p>",
        "</hp:run>",
        "</hp:t>",
        "</hp:tc>",
        "</hp:rect>",
        "</hh:charPr>",
        "</hh:head>",
    ] {
        assert_same(package().replace(end, &format!("{unknown}{foreign}{end}")));
    }
    assert_same(package().replace("<hp:p ", r#"<hp:p xmlns:x="urn:example" x:pageBreak="1" novelty="1" "#));
    assert_same(
        package().replace("HORIZONTAL", "SPIRAL").replace("ABSOLUTE", "").replace(r#"pic="0""#, r#"pic="x""#),
    );
}

#[test]
fn references_to_ids_that_do_not_exist() {
    let package = package().replace(r#"charPrIDRef="0""#, r#"charPrIDRef="99""#);
    let package = package.replace(r#"paraPrIDRef="0""#, r#"paraPrIDRef="-1""#);
    let package =
        package.replace(r#"styleIDRef="0""#, r#"styleIDRef="99""#).replace(r#"latin="0""#, r#"latin="99""#);
    assert_same(package.replace(r#"<hp:tc hasMargin="1""#, r#"<hp:tc borderFillIDRef="99" hasMargin="1""#));
}

#[test]
fn decomposed_hangul() {
    let jamo = "\u{1112}\u{1161}\u{11AB}\u{1100}\u{1173}\u{11AF}";
    assert_same(package().replace("한글", jamo));
    assert_same(package().replace("바탕", "\u{1107}\u{1161}\u{1110}\u{1161}\u{11BC}"));
    assert_same(package().replace("덧", "\u{1103}\u{1165}\u{11BA}"));
}

#[test]
fn hwpml_in_any_encoding() {
    let clean = model(&read(sample::HWPML.as_bytes()).unwrap());
    let marked = format!("\u{FEFF}{}", sample::HWPML.replace('\n', "\r\n"));
    let legacy = euc_kr(&sample::HWPML.replace("UTF-8", "EUC-KR"));
    for variant in [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), marked.into(), legacy]
    {
        assert_eq!(model(&read(&variant).unwrap()), clean);
    }
}
