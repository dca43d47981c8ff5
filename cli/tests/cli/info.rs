//! `jopan info`

use render_tests::{doc, picture};
use serde_json::json;

use crate::sandbox::{Sandbox, pages};

#[test]
fn json_has_the_format_pages_fonts_and_warnings() {
    let document = pages(2).title("제목").section(doc(picture(b"not a picture", 20, 20)).paper(100, 150));
    let info = Sandbox::with(&[("a.hwp", document)]).run("info a.hwp --json").exits(0).json();
    assert_eq!(
        [&info["format"], &info["pages"], &info["title"]],
        [&json!("hwpx"), &json!(3), &json!("제목")]
    );
    assert_eq!(
        info["page_sizes"][1],
        json!({"first_page": 3, "last_page": 3, "width": 100.0, "height": 150.0})
    );
    let fonts = info["fonts"].as_array().unwrap();
    assert!(fonts.iter().any(|font| font["requested"] == "함초롬바탕" && font["used"].is_string()));
    assert_eq!(info["warnings"][0]["page"], 3);
}

#[test]
fn a_title_cannot_add_lines_to_the_text() {
    let text =
        Sandbox::with(&[("a.hwpx", pages(1).title("가\nPages 99"))]).run("info a.hwpx").exits(0).text();
    assert_eq!(text.lines().filter(|line| line.starts_with("Pages")).collect::<Vec<_>>(), ["Pages      1"]);
}
