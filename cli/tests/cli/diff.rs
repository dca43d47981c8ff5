//! `jopan diff`

use render_tests::doc;
use serde_json::json;

use crate::sandbox::{Sandbox, pages};

fn two_amounts() -> Sandbox {
    let ledger = |amount| pages(2).section(doc(amount));
    Sandbox::with(&[("a.hwpx", ledger("1,380")), ("b.hwpx", ledger("1,880"))])
}

#[test]
fn the_status_says_whether_anything_changed() {
    let sandbox = two_amounts();
    assert_eq!(sandbox.run("diff a.hwpx a.hwpx").exits(0).text(), "0 of 3 pages changed\n");
    assert!(sandbox.run("diff a.hwpx b.hwpx").exits(1).text().starts_with("page 3: "));
    sandbox.run("diff a.hwpx b.hwpx --threshold 500").exits(0);
    sandbox.pipe(b"plain text", "diff a.hwpx -").fails(3, "standard input: not a Hangul document");
}

#[test]
fn json_and_the_report_show_the_change() {
    let sandbox = two_amounts();
    let found = sandbox.run("diff a.hwpx b.hwpx --json --report out/diff").exits(1).json();
    let page = &found["changed_pages"][0];
    assert_eq!(
        [&found["same"], &page["page"], &page["change"]],
        [&json!(false), &json!(3), &json!("content")]
    );
    assert_eq!(page["regions"].as_array().unwrap().len(), 1);
    assert_eq!(sandbox.files("out"), ["diff/index.html"]);
    assert!(sandbox.text("out/diff/index.html").contains("page 3: "));
}

#[test]
fn png_pages_are_taken_in_the_order_of_their_numbers() {
    let sandbox = Sandbox::with(&[("a.hwpx", pages(11)), ("short.hwpx", pages(10))]);
    sandbox.write("png/notes.txt", "not a page");
    sandbox.run("render a.hwpx -o png/a.png --dpi 50").exits(0);
    sandbox.run("diff png a.hwpx").exits(0);
    assert!(sandbox.run("diff png short.hwpx").exits(1).text().contains("page 11: removed"));
    sandbox.run("diff png/a-1.png png/a-2.png").exits(1);
}

#[cfg(feature = "pdf-input")]
#[test]
fn a_pdf_can_be_either_side() {
    let sandbox = two_amounts();
    sandbox.run("render a.hwpx").exits(0);
    sandbox.run("diff a.hwpx a.pdf").exits(0);
    sandbox.run("diff a.pdf b.hwpx").exits(1);
    sandbox.pipe(b"%PDF-1.7 and no more", "diff a.hwpx -").fails(3, "PDF");
}
