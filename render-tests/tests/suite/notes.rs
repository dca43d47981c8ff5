//! Footnotes and endnotes. Their text is 8 pt high.

use render_tests::*;

// rule:footnote-stack
#[test]
fn footnotes_stack_up_from_the_foot() {
    let layout = doc(p(("본문", footnote("첫째"), " 다음", footnote("둘째")))).check();
    layout.assert_at("1) 첫째", 1, 10, 97.97).assert_at("2) 둘째", 1, 10, 108.8);
}

#[test]
fn a_footnote_shortens_the_body() {
    doc((p(("본문", footnote("각주"))), lines("줄", 5))).layout().assert_on("줄 4", 1).assert_on("줄 5", 2);
}

// rule:footnote-start
#[test]
fn a_line_stays_although_its_note_must_begin_on_the_next_page() {
    doc((lines("줄", 5), p(("본문", footnote("각주"))))).layout().assert_on("본문", 1).assert_on("각주", 2);
}

// rule:footnote-rest
#[test]
fn a_long_footnote_goes_on_over_pages() {
    let long = (1..=9).map(|number| format!("주 {number}")).collect::<Vec<_>>().join("\n");
    let layout = doc((p(("본문", footnote(long))), "다음")).layout();
    layout.assert_on("주 1", 1).assert_on("주 9", 2).assert_on("다음", 2);
}

// rule:table-notes
#[test]
fn notes_come_from_cells_and_text_boxes() {
    let noted = |text: &str| p(("가", footnote(text)));
    let rows = (cell(noted("칸")), lines("행", 8), cell(noted("끝")));
    let content = (rect(60, 16).text_box(noted("상자")), table(&[100], rows).float("TOP_AND_BOTTOM", 0, 0));
    let layout = doc(content).layout();
    layout.assert_on("1) 상자", 1).assert_on("2) 칸", 1).assert_on("3) 끝", layout.find("가3)").page);
    assert!(layout.find_all("행").iter().all(|row| row.page > 1 || row.y < layout.find("1) 상자").y - 14.0));
}

#[test]
fn numbers_can_restart_on_each_page() {
    let pages = || doc((p(("가", footnote("앞"))), p(("나", footnote("뒤"))).page_break()));
    pages().layout().assert_on("2) 뒤", 2);
    pages().set("footNotePr/numbering", "type=ON_PAGE").layout().assert_on("나1)", 2).assert_on("1) 뒤", 2);
}

#[test]
fn footnotes_go_under_their_column_or_under_all() {
    let placed = |place: &str| {
        let content = (lines("줄", 6), p(("본문", footnote("각주"))));
        doc(content).columns(2, 20).set("footNotePr/placement", format!("place={place}")).layout()
    };
    placed("EACH_COLUMN").assert_at("1) 각주", 1, 110, 108.8).assert_at("줄 6", 1, 10, 98.5);
    placed("MERGED_COLUMN").assert_at("1) 각주", 1, 10, 108.8).assert_at("줄 6", 1, 110, 18.5);
}

// rule:endnotes
#[test]
fn endnotes_follow_the_document_or_their_section() {
    let sections = |place: &str| {
        let first = doc(p(("가", endnote("미주")))).set("endNotePr/placement", format!("place={place}"));
        first.section(doc("나")).layout()
    };
    sections("END_OF_DOCUMENT").assert_at("1) 미주", 2, 10, 20.0 + 8.5 + 5.67 + 6.8);
    sections("END_OF_SECTION").assert_on("1) 미주", 1);
}

// rule:endnotes
#[test]
fn the_gap_above_endnotes_takes_the_place_of_the_line_spacing() {
    let close = doc(p(("가", endnote("미주")))).set("endNotePr/noteSpacing", "aboveLine=0");
    close.layout().assert_at("1) 미주", 1, 10, 20.0 + 5.67 + 6.8);
}

#[test]
fn a_mark_links_to_its_note() {
    let svg =
        doc(p(("본문", footnote("각주")))).open().page(1).unwrap().to_svg(&Default::default()).unwrap().value;
    let target = svg.split("<a ").nth(1).unwrap().split('#').nth(1).unwrap().split('"').next().unwrap();
    assert!(svg.contains(&format!(" id=\"{target}\"")));
}

// rule:notes-beneath-text
#[test]
fn footnotes_can_follow_the_text_at_once() {
    let document = doc(p(("본문", footnote("각주")))).set("footNotePr/placement", "beneathText=1");
    document.layout().assert_at("1) 각주", 1, 10, 20.0 + 8.5 + 5.67 + 6.8);
}
