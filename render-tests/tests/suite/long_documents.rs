//! Long documents: their first page needs only their start, and their finished pages are let go.

use jopan::{Document, Error, OpenOptions, Page, PageRanges, PdfOptions, SvgOptions, Warning, WarningCode};
use render_tests::*;

const SECTION: &str = "Contents/section0.xml";

/// Paragraphs that take much room in the file, and little time to set.
fn filler() -> Vec<Node> {
    lines("줄", 60).into_iter().map(|line| line.set("", format!("unknown={}", "x".repeat(10_000)))).collect()
}

fn seen(page: &Page) -> (String, String, Vec<Warning>) {
    (page.to_svg(&SvgOptions::default()).unwrap().value, page.text(), page.warnings().to_vec())
}

/// Page 1 must be the same whether or not it is all that is asked for.
fn assert_first_page_is_the_same(name: &str, file: &[u8]) {
    let open = || engine().open(file).unwrap();
    let (alone, whole) = (open(), open());
    whole.page_count().unwrap();
    assert!(seen(&alone.page(1).unwrap()) == seen(&whole.page(1).unwrap()), "{name}");
    let pdf = |document: &Document| document.to_pdf(&PdfOptions::default()).unwrap().value;
    assert!(pdf(&alone) == pdf(&whole), "{name}");
    assert_eq!(alone.fonts(), whole.fonts(), "{name}");
}

#[test]
fn the_first_page_does_not_read_the_rest_of_a_long_section() {
    let mut options = OpenOptions::default();
    options.limits.table_cells = 2;
    let file = doc((filler(), table(&[20; 3], ["가", "나", "다"].map(cell).to_vec()))).hwpx();
    let document = engine().open_with(file, &options).unwrap();
    assert!(document.page(1).unwrap().text().starts_with("줄 1\n줄 2\n"));
    assert_eq!(document.map_pages(&"1".parse().unwrap(), |page| Ok::<_, Error>(page.number())).unwrap(), [1]);
    assert!(matches!(document.page(2), Err(Error::Limit { .. })));
}

#[test]
fn an_unknown_font_that_shows_nothing_on_the_first_page_needs_no_estimate() {
    let mut options = OpenOptions::default();
    options.limits.table_cells = 2;
    let first = p(("가", ctrl(element("hp:bookmark", "name=표시")).font("아무도 모르는 글꼴"), "나"));
    let file = doc((first, filler(), table(&[20; 3], ["가", "나", "다"].map(cell).to_vec()))).hwpx();
    assert!(engine().open_with(file, &options).unwrap().page(1).unwrap().text().starts_with("가나\n"));
}

#[test]
fn what_comes_late_in_a_section_still_shapes_its_first_page() {
    let linked = |text: Vec<Node>, ids: &str| p(rect(80, 20).text_box(text).set("subList", ids));
    let list = numbering(&[("^1.", "DIGIT")]);
    let numbered = |text: &str| p(text).numbered(&list, 0);
    let new_columns = p((columns(1, 0), "끝"));
    let wrapped = p(words(8)).saved_line("textpos=0").saved_line("textpos=12 vertpos=1600");
    let late_lines = vec![wrapped.clone().font("아무도 모르는 글꼴"); 20];
    for (name, document) in [
        ("nothing", doc((p(("가", footnote("각주"), endnote("미주"))), filler()))),
        ("the page total", doc((p(auto_number("TOTAL_PAGE")), filler()))),
        ("the total in a footer", doc((footer(p(auto_number("TOTAL_PAGE"))), filler())).bands(0, 16)),
        ("a page that holds it all", doc(filler()).paper(200, 1200)),
        ("columns that are evened out", doc((filler(), new_columns)).paper(200, 600).columns(2, 10)),
        ("a number on a master page", doc((filler(), numbered("끝"))).master_page("BOTH", numbered("바탕"))),
        ("widths", doc((p("제목"), filler(), vec![wrapped; 20])).font("아무도 모르는 글꼴")),
        (
            "the widths of a space",
            doc((p(("가", t(" ").font("아무도 모르는 글꼴"), "나")), filler(), late_lines)),
        ),
        (
            "a linked box",
            doc((
                linked(vec![p("")], "linkListIDRef=2"),
                filler(),
                linked(lines("글", 3), "linkListIDRef=1 linkListNextIDRef=2"),
            )),
        ),
    ] {
        assert_first_page_is_the_same(name, &document.hwpx());
    }
}

#[test]
fn the_first_page_is_the_same_wherever_it_ends() {
    // The start of the section that is read by itself ends among these lines.
    for lines in 12..20 {
        let kept = filler().into_iter().map(|line| line.para("breakSetting", "keepWithNext=1"));
        let document = doc((p("제목"), Vec::from_iter(kept))).paper(200, 20 + 16 * lines);
        assert_first_page_is_the_same(&format!("{lines} lines"), &document.hwpx());
    }
}

#[test]
fn damage_is_reported_when_it_is_read() {
    for (line, page) in [("줄 2<", 1), ("줄 50<", 2)] {
        let mut files = doc(filler()).files();
        let (_, section) = files.iter_mut().find(|(name, _)| name == SECTION).unwrap();
        *section = String::from_utf8_lossy(section).replace(line, &format!("&what;{line}")).into_bytes();
        let file = zip_files(&files);
        assert_first_page_is_the_same(line, &file);
        let warnings = engine().open(file).unwrap().to_pdf(&PdfOptions::default()).unwrap().warnings;
        let found = Vec::from_iter(warnings.iter().map(|warning| (warning.code, warning.page)));
        assert_eq!(found, [(WarningCode::Damaged, Some(page))]);
    }
}

#[test]
fn pages_that_were_let_go_come_again() {
    let links = vec![p(link("https://example.org", words(12))); 20];
    let source = sample().section(doc((links, p((auto_number("TOTAL_PAGE"), endnote("미주"))))));
    let all =
        |document: &Document| document.map_pages(&PageRanges::all(), |page| Ok::<_, Error>(seen(&page)));
    let (expected, document) = (all(&source.open()).unwrap(), source.open());
    let pdf = document.to_pdf(&PdfOptions::default()).unwrap();
    std::thread::scope(|scope| {
        for (index, page) in expected.iter().enumerate().rev() {
            let document = &document;
            scope.spawn(move || assert!(seen(&document.page(index + 1).unwrap()) == *page));
        }
    });
    assert_eq!(document.page_count().unwrap(), expected.len());
    let again = document.to_pdf(&PdfOptions::default()).unwrap();
    assert!(again.value == pdf.value && again.warnings == pdf.warnings);
}

#[test]
fn a_page_has_its_text_after_its_document_is_gone() {
    let pages: Vec<_> = doc(lines("줄", 7)).open().pages().map(Result::unwrap).collect();
    assert_eq!(pages[1].text().trim(), "줄 7");
    assert_eq!(pages[1].words().len(), 2);
}
