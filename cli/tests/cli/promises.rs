//! What the manual says that the program always does, or never does, whatever the command.

use std::io::ErrorKind;
use std::net::TcpListener;

use render_tests::{doc, lines, picture, quarters, zip_files};

use crate::sandbox::{Sandbox, pages};

const FORMATS: [&str; 8] = ["pdf", "svg", "png", "jpg", "webp", "txt", "md", "json"];

/// A document whose picture and whose XML entity are both to be found at `place`.
fn linked_to(place: &str) -> Vec<u8> {
    let mut files = doc((picture(quarters(), 30, 30), "ENTITY")).files();
    let stored = files.iter().position(|(name, _)| name.starts_with("BinData/")).unwrap();
    let (stored, _) = files.remove(stored);
    let doctype = format!(r#"<!DOCTYPE sec [<!ENTITY outside SYSTEM "{place}">]><hs:sec"#);
    for (_, content) in files.iter_mut().filter(|(name, _)| name.starts_with("Contents/")) {
        let text = String::from_utf8_lossy(content).replace(&stored, place);
        let text = text.replace(r#"isEmbeded="1""#, r#"isEmbeded="0""#);
        *content = text.replace("ENTITY", "&outside;").replace("<hs:sec", &doctype).into();
    }
    zip_files(&files)
}

#[test]
fn a_document_opens_no_path_and_no_address() {
    let sandbox = Sandbox::with(&[]);
    let render = |place: &str, format: &str| {
        sandbox.pipe(&linked_to(place), &format!("render - --format {format}")).exits(0)
    };
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let address = format!("http://{}/linked.png", listener.local_addr().unwrap());
    sandbox.write("linked.png", quarters());
    for format in ["pdf", "svg", "png"] {
        let without = render("nowhere.png", format).stdout;
        for place in ["linked.png", sandbox.path("linked.png").to_str().unwrap(), &address] {
            let run = render(place, format);
            assert!(run.stderr.contains("[linked]") && run.stderr.contains("entity"), "{}", run.stderr);
            assert!(run.stdout == without, "{place} as {format}");
        }
    }
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

#[test]
fn nothing_but_the_output_is_printed_when_quiet() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("a.hwpx", linked_to("nowhere.png"));
    for format in FORMATS {
        let run = sandbox.run(&format!("render a.hwpx --quiet --format {format}")).exits(0);
        assert_eq!(run.text() + &run.stderr, "", "{format}");
    }
}

#[test]
fn the_format_is_told_from_the_bytes_whatever_the_name() {
    let sandbox = Sandbox::with(&[("a.hwp", pages(1)), ("a.hml", pages(1)), ("a.pdf", pages(1))]);
    for name in sandbox.files("") {
        assert_eq!(sandbox.run(&format!("info {name} --json")).exits(0).json()["format"], "hwpx", "{name}");
    }
}

#[test]
fn no_format_depends_on_the_number_of_jobs() {
    let sandbox = Sandbox::with(&[("a.hwpx", doc((picture(quarters(), 30, 30), lines("줄", 24))))]);
    for format in FORMATS {
        let render = |jobs: usize| {
            let folder = format!("{format}-{jobs}/");
            sandbox.run(&format!("render a.hwpx --format {format} --jobs {jobs} -o {folder}")).exits(0);
            Vec::from_iter(sandbox.files(&folder).iter().map(|name| sandbox.read(&(folder.clone() + name))))
        };
        let alone = render(1);
        assert!(!alone.is_empty() && alone == render(3), "{format}");
    }
}
