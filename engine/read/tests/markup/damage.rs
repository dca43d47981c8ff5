//! What can be read of a damaged file is read, and the rest is reported.

use jopan_model::Limits;
use jopan_read::{ReadError, ReadOptions};

use crate::files::{Package, Packing, model, problems, read, read_with, section, texts};
use crate::sample::{self, package};

fn position(bytes: &[u8], mark: &str) -> usize {
    bytes.windows(mark.len()).position(|window| window == mark.as_bytes()).unwrap()
}

#[test]
fn an_archive_without_its_directory_is_read_whole() {
    for packing in [Packing::Stored, Packing::Deflated, Packing::Streamed] {
        let bytes = package().zip_as(packing);
        let mut document = read(&bytes[..position(&bytes, "PK\x01\x02")]).unwrap();
        assert!(document.warnings.pop().unwrap().message.contains("directory is lost"));
        assert_eq!(model(&document), model(&package().read()));
    }
}

#[test]
fn a_section_that_is_cut_short_gives_its_beginning() {
    let bytes = package().zip();
    let document = read(&bytes[..position(&bytes, "끝") + 1]).unwrap();
    assert_eq!(texts(&document), ["\u{FFFC}한글 & \t글 \u{FFFD}"]);
    assert_eq!(
        problems(&document)[1..],
        ["contents/section0.xml is cut short", "contents/masterpage0.xml is missing"]
    );
}

#[test]
fn no_cut_goes_unreported() {
    for packing in [Packing::Deflated, Packing::Streamed] {
        let bytes = package().zip_as(packing);
        for length in (4..bytes.len()).step_by(23) {
            match read(&bytes[..length]) {
                Ok(document) => assert!(!problems(&document).is_empty(), "{length}"),
                Err(error) => assert!(matches!(error, ReadError::Damaged(_)), "{length}: {error}"),
            }
        }
    }
}

#[test]
fn reading_goes_on_after_broken_markup() {
    let flaws = ["</hp:stray>", "<hp:unclosed>", "<!broken>", r#"<hp:tab width="1/>"#, "&unheard;"];
    for flaw in flaws {
        let paragraphs = format!(
            r#"<hp:p><hp:run><hp:t>a{flaw}</hp:t></hp:run></hp:p><hp:p id="2"><hp:run><hp:t>b</hp:t></hp:run></hp:p>"#
        );
        let document = Package::with_paragraphs(&paragraphs).read();
        assert_eq!(texts(&document), ["a", "b"], "{flaw}");
        assert_eq!(problems(&document).len(), 1, "{flaw}");
    }
}

#[test]
fn a_second_thread_changes_nothing_that_is_read_or_reported() {
    let options = ReadOptions { second_thread: true, ..ReadOptions::default() };
    let filler = r#"<hp:p id="1"><hp:run><hp:t>가 &amp; 나</hp:t></hp:run></hp:p>"#.repeat(1500);
    for flaw in ["", "</hp:stray>", "<!broken>", r#"<hp:tab width="1/>"#, "<![CDATA["] {
        let bytes = Package::with_paragraphs(&format!("{filler}{flaw}{filler}")).zip_as(Packing::Deflated);
        let helped = read_with(&bytes, &options).unwrap();
        assert!(model(&helped) == model(&read(&bytes).unwrap()), "{flaw}");
        assert_eq!(problems(&helped).is_empty(), flaw.is_empty(), "{flaw}");
    }
}

#[test]
fn a_section_that_is_inflated_ahead_is_still_checked_and_counted() {
    let text: String = (0..40_000).map(|number| number.to_string()).collect();
    let whole = Package::with_run(&format!("<hp:t>{text}</hp:t>")).zip_as(Packing::Deflated);
    let mut spoilt = whole.clone();
    spoilt[whole.len() / 2] ^= 1;
    for (bytes, inflated_bytes) in
        [(&spoilt, u64::MAX), (&whole, 100_000), (&whole, text.len() as u64 + 5000)]
    {
        let limits = Limits { inflated_bytes, ..Limits::default() };
        let [alone, helped] = [false, true].map(|second_thread| {
            let options = ReadOptions { limits: limits.clone(), second_thread, password: None };
            problems(&read_with(bytes, &options).unwrap())
        });
        assert!(!alone.is_empty());
        assert_eq!(alone, helped);
    }
}

#[test]
fn a_bare_ampersand_is_text() {
    assert_eq!(texts(&Package::with_run("<hp:t>R&D</hp:t>").read()), ["R&D"]);
}

#[test]
fn a_wrong_checksum_is_reported() {
    let mut bytes = package().zip();
    let letter = position(&bytes, "Arial");
    bytes[letter] = b'O';
    assert_eq!(problems(&read(&bytes).unwrap()), ["contents/header.xml is cut short or corrupt"]);
}

#[test]
fn text_is_read_without_a_header() {
    let document = package().without("Contents/header.xml").read();
    assert_eq!(texts(&document), texts(&package().read()));
    assert_eq!(problems(&document), ["contents/header.xml is missing, so the text has no formatting"]);
}

#[test]
fn missing_parts_are_named() {
    let document = package()
        .without("BinData/image1.gif")
        .replace(
            "</opf:manifest>",
            r#"<opf:item id="section1" href="Contents/section1.xml"/></opf:manifest>"#,
        )
        .replace("</opf:spine>", r#"<opf:itemref idref="section1"/></opf:spine>"#)
        .read();
    assert_eq!(section(&document).paragraphs.len(), 3);
    assert_eq!(problems(&document), ["contents/section1.xml is missing", "bindata/image1.gif is missing"]);
}

#[test]
fn a_document_without_text_is_damaged() {
    let error = |package: Package| read(&package.zip()).unwrap_err().to_string();
    assert_eq!(
        error(package().without("Contents/section0.xml")),
        "the document is damaged: it has no section"
    );
    let noise = package().set("Contents/header.xml", "?").set("Contents/section0.xml", "?");
    assert_eq!(error(noise), "the document is damaged: neither its header nor its text can be read");
    assert!(Package::with_paragraphs("").read().sections[0].get().is_err());
}

#[test]
fn another_kind_of_archive_is_called_what_it_is() {
    let docx = Package(Vec::new()).set("word/document.xml", "<document/>");
    assert_eq!(
        read(&docx.zip()).unwrap_err(),
        ReadError::NotHangul { looks_like: Some("a Word document (DOCX)") }
    );
}

/// Spoils, moves or replaces a few stretches of a file.
fn mutate(bytes: &mut Vec<u8>, seed: u64) {
    const WORDS: [&str; 8] =
        ["\"-2147483648\"", "\"4294967295\"", "\"1e308\"", "\"\"", "\"가\"", "<", "</", "&#"];
    let mut state = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    for _ in 0..=below(8) {
        let start = below(bytes.len());
        let value =
            bytes[start..].windows(2).position(|pair| pair == b"=\"").map_or(start, |at| start + at + 1);
        let end = (start + below(40)).min(bytes.len());
        match below(4) {
            0 => bytes[start] = below(256) as u8,
            1 => drop(bytes.splice(start..start, bytes[start / 2..end - start / 2].to_vec())),
            _ => {
                let length =
                    bytes[value..].iter().skip(1).position(|&byte| byte == b'"').map_or(0, |at| at + 2);
                bytes.splice(value..value + length, WORDS[below(WORDS.len())].bytes());
            }
        }
    }
}

#[test]
fn mutations_end_cleanly_and_most_are_still_read() {
    let mut read_whole = 0;
    for seed in 0..200 {
        let mut parts = package();
        mutate(&mut parts.0[1 + seed as usize % 2].1, seed);
        let (mut archive, mut hwpml) = (package().zip_as(Packing::Deflated), sample::HWPML.into());
        mutate(&mut archive, seed);
        mutate(&mut hwpml, seed);
        for document in [parts.zip(), archive, hwpml].iter().filter_map(|bytes| read(bytes).ok()) {
            problems(&document);
            read_whole += usize::from(document.sections.iter().all(|section| section.get().is_ok()));
        }
    }
    assert!(read_whole > 400, "{read_whole}");
}
