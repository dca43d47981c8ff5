//! `jopan serve`

mod client;
mod gotenberg;
mod openapi;
mod operation;

use jopan::{Bitmap, Limits};
use render_tests::doc;
use serde_json::json;

use self::client::{Server, finish};
use crate::sandbox::pages;
use crate::text::illustrated;

const GOTENBERG: &str = "/forms/libreoffice/convert";

#[test]
fn the_answers_are_what_the_commands_write() {
    let (server, file) = (Server::start(""), pages(2).hwpx());
    for (path, media_type, command) in [
        ("/render", "application/pdf", "render - -o -"),
        ("/render?pdf-a=3b&pdf-ua", "application/pdf", "render - -o - --pdf-a=3b --pdf-ua"),
        ("/render?pdf-a&pages=2-", "application/pdf", "render - -o - --pdf-a --pages 2-"),
        ("/render?format=svg&page=2", "image/svg+xml", "render - -o - -f svg --pages 2"),
        ("/render?format=txt&headers", "text/plain", "render - -o - -f txt --headers"),
        ("/render?format=md&pages=2", "text/markdown", "render - -o - -f md --pages 2"),
        ("/render?format=json&words", "application/json", "render - -o - -f json --words"),
        ("/render?format=jpg&page=1&quality=20", "image/jpeg", "render - -o - -f jpg --pages 1 --quality 20"),
        ("/thumbnail?format=jpg&quality=20", "image/jpeg", "thumbnail - -o - -f jpg --quality 20"),
        ("/thumbnail?size=64&format=webp", "image/webp", "thumbnail - -o - -f webp --size 64"),
        ("/info", "application/json", "info - --json"),
    ] {
        let expected = server.sandbox.pipe(&file, command).exits(0).stdout;
        assert!(server.post(path, &file).is(200, media_type).body == expected, "{path}");
        let form = server.form(path, "", &[("name=file; filename=\"a.hwpx\"", &file)]);
        assert!(form.is(200, media_type).body == expected, "{path}");
    }
    let thumbnail = server.post("/thumbnail", &file).is(200, "image/png");
    assert_eq!(Bitmap::decode(thumbnail.body, &Limits::default()).unwrap().width(), 256);
    let archive = server.post("/render?format=png", &file).is(200, "application/zip");
    assert_eq!(archive.archived_names(), ["page-1.png", "page-2.png"]);
    let archive = server.post("/render?format=md&pictures", &illustrated().hwpx()).is(200, "application/zip");
    assert_eq!(archive.archived_names(), ["document.md", "document.md.files/1.png"]);
}

#[test]
fn losses_are_counted_or_refused() {
    let (server, file) = (Server::start(""), doc("\u{13000}").hwpx());
    assert_eq!(server.post("/render", &file).header("jopan-warnings"), "1");
    server.post("/render?strict=true", &file).fails(422, "content-left-out");
}

#[test]
fn errors_are_json_and_are_counted() {
    let (server, file) = (Server::start("--max-file-bytes 64K"), pages(1).hwpx());
    server.post("/render", b"%PDF-1.7").fails(415, "not-hangul");
    server.post("/render", b"<HWPML>").fails(422, "damaged");
    server.post("/thumbnail?page=2", &file).fails(422, "no-such-page");
    server.post("/thumbnail?size=100000", &file).fails(422, "limit");
    for query in ["size=0", "format=pdf", "sise=3"] {
        server.post(&format!("/thumbnail?{query}"), &file).fails(400, "invalid-option");
    }
    server.form("/info", "", &[]).fails(400, "bad-request");
    server.get("/render").fails(405, "method-not-allowed");
    server.get("/none").fails(404, "not-found");

    server.post("/info", &vec![0; 4 << 20]).fails(413, "too-large");
    let chunked = format!("10001\r\n{}\r\n0\r\n\r\n", "a".repeat(0x10001));
    finish(server.begin("POST /info", "Transfer-Encoding: chunked\r\n"), chunked.as_bytes())
        .fails(413, "too-large");

    let metrics = server.get("/metrics").is(200, "text/plain").text();
    for line in ["jopan_requests_total{route=\"/info\",status=\"413\"} 2", "jopan_requests_held 0"] {
        assert!(metrics.lines().any(|found| found == line), "{metrics}");
    }
    assert!(!metrics.contains("/none"));
}

#[test]
fn a_full_queue_turns_work_away_but_not_health_checks() {
    let (server, file) = (Server::start("--jobs 1 --queue 1"), pages(1).hwpx());
    let held = [server.hold(file.len()), server.hold(file.len())];
    assert_eq!(server.post("/info", &file).fails(503, "busy").header("retry-after"), "1");
    assert_eq!(server.get("/health").is(200, "application/json").json()["status"], "up");
    server.get("/").is(200, "text/html");
    for stream in held {
        finish(stream, &file).is(200, "application/json");
    }
    server.post("/info", &file).is(200, "application/json");
}

#[test]
fn a_body_that_never_comes_gives_up_its_place() {
    let server = Server::start("--timeout 0.05 --jobs 1 --queue 0");
    for _ in 0..2 {
        finish(server.begin("POST /info", "Content-Length: 10\r\n"), b"").fails(408, "timeout");
    }
}

#[test]
fn one_upload_gives_every_page_and_a_late_error_is_the_last_line() {
    let (server, file) = (Server::start("--max-pages 2"), pages(2).hwpx());
    let lines = server.post("/pages", &file).is(200, "application/x-ndjson").json_lines();
    assert_eq!(lines.len(), 2);
    for (line, page) in lines.iter().zip(1..) {
        let svg = server.post(&format!("/render?format=svg&page={page}"), &file).text();
        assert_eq!(
            *line,
            json!({ "page": page, "width": 200.0, "height": 120.0, "svg": svg, "warnings": [] })
        );
    }
    let lines = server.post("/pages", &pages(3).hwpx()).is(200, "application/x-ndjson").json_lines();
    assert_eq!((lines.len(), &lines[2]["error"]["code"]), (3, &json!("limit")));
    server.post("/pages", b"%PDF-1.7").fails(415, "not-hangul");
    assert_eq!(
        server.post("/pages", &doc("\u{13000}").hwpx()).json()["warnings"][0]["code"],
        "missing-glyph"
    );
}

#[test]
fn the_page_s_scripts_are_served() {
    let server = Server::start("");
    assert!(server.get("/").is(200, "text/html").text().contains("src=\"index.js\""));
    assert!(server.get("/index.js").is(200, "text/javascript").text().contains("from \"./viewer.js\""));
    assert!(server.get("/viewer.js").is(200, "text/javascript").text().contains("export class JopanViewer"));
}
