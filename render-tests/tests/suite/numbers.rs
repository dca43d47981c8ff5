//! The numbers of captions, paragraphs, notes and pages.

use render_tests::*;

fn counted(object: Node, category: &str) -> Node {
    object.set("", format!("numberingType={category}"))
}

// rule:caption-numbers
#[test]
fn every_object_of_a_category_counts_with_or_without_a_caption() {
    let grid = |category| counted(table(&[30], "칸"), category);
    let caption = |object: Node, name: &str, kind| object.caption("RIGHT", p((name, auto_number(kind))));
    let content = (
        p((grid("TABLE"), grid("NONE"), grid("PICTURE"))),
        caption(grid("TABLE"), "표", "TABLE"),
        caption(counted(rect(20, 10), "PICTURE"), "그림", "PICTURE"),
        // A number that belongs to no object counts for itself.
        p(("글", auto_number("TABLE"), caption(grid("NONE"), "없음", "TABLE"))),
    );
    doc(content).layout().assert_on("표2", 1).assert_on("그림2", 1).assert_on("글3", 1).assert_on("없음4", 1);
}

#[test]
fn captions_start_at_the_number_that_the_document_or_the_section_names() {
    let figure = || counted(rect(20, 10), "PICTURE").caption("RIGHT", p(("그림", auto_number("PICTURE"))));
    let document = doc(figure()).set("beginNum", "pic=4").section(doc(figure()));
    let layout = document.section(doc(figure()).set("startNum", "pic=9")).layout();
    layout.assert_on("그림4", 1).assert_on("그림5", 2).assert_on("그림9", 3);
}

// rule:default-outline
#[test]
fn an_outline_without_a_numbering_shows_the_path_of_its_levels() {
    let headings = [0, 0, 1, 1, 2, 0].map(|level| p("가").outline(level));
    let lines = doc(headings).set("secPr", "outlineShapeIDRef=0").layout().lines(1);
    assert_eq!(lines, ["1.가", "2.가", "2.1.가", "2.2.가", "2.2.1.가", "3.가"]);
}

// rule:list-numbers
#[test]
fn each_numbering_counts_for_itself_from_its_start() {
    let first = numbering(&[("^1.", "DIGIT"), ("^1-^2", "DIGIT")]).set("paraHead", "start=5");
    let second = numbering(&[("^1)", "DIGIT")]);
    let items = [(&first, 0), (&first, 1), (&second, 0), (&first, 0), (&first, 1)];
    let layout = doc(items.map(|(list, level)| p("가").numbered(list, level))).layout();
    assert_eq!(layout.lines(1), ["5.가", "5-1가", "1)가", "6.가", "6-1가"]);
}

// rule:note-mark
#[test]
fn a_mark_has_the_format_and_the_characters_of_its_own_note() {
    let own = || footnote("주").set("autoNumFormat", "type=ROMAN_SMALL prefixChar=[ suffixChar=]");
    let stated = own().set("footNote", "prefixChar=91 suffixChar=93");
    let layout =
        doc(p(("가", stated, "나", own().set("footNote", "suffixChar=''"), "다", footnote("주")))).layout();
    layout.assert_on("가[i]나[ii]다3)", 1).assert_on("[i] 주[ii] 주3) 주", 1);
}

#[test]
fn endnotes_keep_their_numbers_labels_and_links_past_their_section() {
    let item = p("항목").numbered(&numbering(&[("(^1)", "DIGIT")]), 0);
    let notes = p(("가", endnote("첫째"), "나", endnote("둘째").append("subList", item)));
    let document = doc(notes).section(doc("다"));
    assert_eq!(document.layout().lines(2), ["다", "1) 첫째", "2) 둘째", "(1)항목"]);
    let svg = document.open().page(2).unwrap().to_svg(&Default::default()).unwrap().value;
    assert_eq!(
        svg.lines().filter(|line| line.starts_with("<rect") && line.contains(" id=")).count(),
        2,
        "the places that the two marks link to"
    );
}

#[test]
fn a_header_keeps_its_label_in_a_later_section() {
    let title = header(p("머리").numbered(&numbering(&[("(^1)", "DIGIT")]), 0));
    let layout = doc(p((title, "가"))).bands(16, 0).section(doc("나").bands(16, 0)).layout();
    assert_eq!(layout.lines(2), ["(1)머리", "나"]);
}

// rule:page-total
#[test]
fn a_page_total_that_makes_more_pages_counts_them_too() {
    // A total of one digit fills the line, and one of two makes a second line.
    let full_line = p(("가".repeat(17), "a", auto_number("TOTAL_PAGE")));
    let layout = doc(vec![full_line; 60]).layout();
    assert_eq!((layout.page_count(), layout.find_all("a20").len()), (20, 60));
}
