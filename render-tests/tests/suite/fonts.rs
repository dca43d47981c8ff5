//! Fonts that nobody measured.

use jopan::{Document, WidthSource};
use render_tests::*;

const UNKNOWN: &str = "아무도 모르는 고딕";
const WORDS: [&str; 9] = ["글꼴의", "너비를", "2024년", "줄에서", "(짐작)", "한다.", "font", "그래서", "쪽,"];

/// Forty paragraphs of about four lines, no two alike.
fn texts() -> impl Iterator<Item = String> {
    (0..40).map(|seed: usize| {
        let words = (0..14).map(|at| WORDS[(seed * 7 + at * (seed % 5 + 1) + at * at / 3) % WORDS.len()]);
        words.collect::<Vec<_>>().join(" ") + " 끝"
    })
}

fn paragraph(text: &str, font: &'static str) -> Node {
    p(text).font(font).align("LEFT")
}

/// The paragraphs in one font, with the lines that they would have been saved with in another.
fn saved_with(named: &'static str, measured: &'static str) -> Vec<Node> {
    let with_lines = |text: String| {
        let document = doc(paragraph(&text, measured)).open();
        let (page, mut node) = (document.page(1).unwrap(), paragraph(&text, named));
        let characters = page.characters();
        let mut start = 0;
        for line in characters.chunk_by(|one, next| (one.y - next.y).abs() < 5.0) {
            node = node.saved_line(format!("textpos={start}"));
            start += line.len();
        }
        node
    };
    // The first paragraph holds the section's controls, which count in its positions.
    std::iter::once(p("")).chain(texts().map(with_lines)).collect()
}

fn widths(document: &Document, name: &str) -> WidthSource {
    document.fonts().iter().find(|font| font.requested == name).unwrap().widths
}

/// The furthest that the last word of any paragraph lies from where the author saw it, in points.
fn worst_error(layout: &Layout, truth: &Layout) -> f64 {
    let places = std::iter::zip(layout.find_all("끝"), truth.find_all("끝"));
    places.map(|(ours, true_place)| (ours.x - true_place.x).abs()).fold(0.0, f64::max)
}

// rule:estimated-widths
#[test]
fn saved_lines_give_the_widths_of_an_unknown_font() {
    for measured in ["나눔스퀘어_ac", "맑은 고딕", "굴림체"] {
        let truth = doc(saved_with(measured, measured)).layout();
        let error = worst_error(&doc(saved_with(UNKNOWN, measured)).layout(), &truth);
        assert!(error < 2.0, "{measured}: {error}");
    }
}

#[test]
fn each_font_says_where_its_widths_come_from() {
    let document = doc((saved_with(UNKNOWN, "나눔스퀘어_ac"), p("제목").font("다른 글꼴"), p("본문"))).open();
    document.page_count().unwrap();
    assert_eq!(widths(&document, UNKNOWN), WidthSource::Estimated);
    assert_eq!(widths(&document, "다른 글꼴"), WidthSource::Borrowed);
    assert_eq!(widths(&document, "함초롬바탕"), WidthSource::Measured);
}

#[test]
fn lines_that_the_borrowed_widths_explain_change_nothing() {
    let document = doc(saved_with(UNKNOWN, "한컴바탕")).open();
    document.page_count().unwrap();
    assert_eq!(widths(&document, UNKNOWN), WidthSource::Borrowed);
}

#[test]
fn a_font_that_comes_with_hangul_keeps_its_widths_whatever_the_lines_say() {
    let document = doc(saved_with("함초롬돋움", "나눔스퀘어_ac")).open();
    document.page_count().unwrap();
    assert_eq!(widths(&document, "함초롬돋움"), WidthSource::Measured);
}

#[test]
fn a_cover_takes_its_widths_from_the_section_after_it() {
    let cover = || doc(paragraph("표지의 긴 제목은 여기서 끝", UNKNOWN));
    let with_body = cover().section(doc(saved_with(UNKNOWN, "나눔스퀘어_ac")));
    let document = with_body.open();
    document.page(1).unwrap();
    assert_eq!(widths(&document, UNKNOWN), WidthSource::Estimated);
    assert!(with_body.layout().find("끝").x < cover().layout().find("끝").x - 10.0);
}

#[test]
fn a_section_whose_many_lines_agree_with_the_borrowed_widths_settles_them() {
    let later = doc(saved_with(UNKNOWN, "나눔스퀘어_ac"));
    let document = doc(saved_with(UNKNOWN, "한컴바탕")).section(later).open();
    document.page_count().unwrap();
    assert_eq!(widths(&document, UNKNOWN), WidthSource::Borrowed);
}

#[test]
fn reflow_estimates_nothing() {
    let reflowed = |measured| doc(saved_with(UNKNOWN, measured)).case().reflow().layout();
    assert_eq!(reflowed("나눔스퀘어_ac"), reflowed("맑은 고딕"));
}

#[test]
fn the_designs_that_stand_in() {
    let names = ["굴림", "궁서", "HY헤드라인M", "HY견고딕", "나눔고딕", "나눔명조", "굴림체", "Consolas"];
    let line = |name| p(("한글 뷁 Rail(0)", t(" 굵게 Bold").bold())).font(name);
    doc(names.map(line)).paper(200, 150).check();
}

// rule:space-width
#[test]
fn a_pasted_no_break_space_has_the_width_of_the_font() {
    let pasted = xml("<hp:run charPrIDRef='0'><hp:t>가&#xA0;가</hp:t></hp:run>");
    assert_eq!(doc(p(pasted)).layout().distance("가"), (972 + 300, 0));
}
