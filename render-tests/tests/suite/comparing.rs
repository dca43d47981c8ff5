//! Finding what moved between two renderings.

use jopan::compare::{self, Change, Comparison, Options, Report, Source};
use jopan::{ImageFormat, Limits, Resolution};
use render_tests::*;

/// Twenty pages, with an amount on the thirteenth.
fn ledger(amount: &str) -> Node {
    doc((lines("줄", 73), format!("금액 {amount}원"), lines("줄", 46)))
}

fn compared(expected: &Node, actual: &Node, options: &Options) -> Comparison {
    compare::pages(&Source::document(expected.open()), &Source::document(actual.open()), options).unwrap()
}

fn changes(comparison: &Comparison) -> Vec<(usize, Change)> {
    comparison.changed.iter().map(|page| (page.page, page.change)).collect()
}

#[test]
fn one_digit_in_twenty_pages_is_found() {
    let comparison = compared(&ledger("1,380"), &ledger("1,880"), &Options::default());
    assert_eq!((comparison.actual_pages, changes(&comparison)), (20, vec![(13, Change::Content)]));
    let [region] = comparison.changed[0].difference.regions[..] else { panic!("expected one region") };
    assert!(region.width <= 10 && region.height <= 14 && (30..50).contains(&region.y), "{region:?}");
}

#[test]
fn the_threshold_lets_small_changes_pass() {
    let mut options = Options::default();
    let pixels = compared(&doc("3"), &doc("8"), &options).changed[0].difference.pixels;
    options.tolerance.pixels = pixels;
    assert_eq!(changes(&compared(&doc("3"), &doc("8"), &options)), []);
    options.tolerance.pixels = pixels - 1;
    assert_eq!(changes(&compared(&doc("3"), &doc("8"), &options)), [(1, Change::Content)]);
}

#[test]
fn blank_pages_and_blank_paper_count() {
    let (one, two) = (doc("가"), doc((p("가"), p("").page_break())));
    let options = Options::default();
    assert_eq!(changes(&compared(&one, &two, &options)), [(2, Change::Added)]);
    assert_eq!(changes(&compared(&two, &one, &options)), [(2, Change::Removed)]);
    assert_eq!(changes(&compared(&one, &doc("가").paper(200, 130), &options)), [(1, Change::Size)]);
}

#[test]
fn a_document_is_drawn_at_the_resolution_of_its_images() {
    let document = doc("가나다").open();
    let png = document.page(1).unwrap().to_image(Resolution::Dpi(150.0), ImageFormat::Png).unwrap().value;
    let images = Source::images([png], &Limits::default());
    let comparison = compare::pages(&images, &Source::document(document), &Options::default()).unwrap();
    assert_eq!((comparison.dpi, changes(&comparison)), (150.0, vec![]));
}

#[cfg(feature = "cross-check")]
#[test]
fn a_document_matches_its_own_pdf_and_no_other() {
    let pdf = ledger("1,380").open().to_pdf(&Default::default()).unwrap().value;
    let pdf = Source::pdf(pdf, &Limits::default()).unwrap();
    let against =
        |amount| compare::pages(&pdf, &Source::document(ledger(amount).open()), &Options::default()).unwrap();
    assert_eq!(changes(&against("1,380")), []);
    assert_eq!(changes(&against("1,880")), [(13, Change::Content)]);
}

#[test]
fn the_report_shows_the_worst_first_and_keeps_names_as_text() {
    let mut options = Options::default();
    options.keep_pictures = true;
    let mut report = Report::new("<script>title");
    report.add("slight", compared(&doc("3"), &doc("8"), &options));
    report.add("<img src=x>grave", compared(&doc("3"), &doc(words(12)), &options));
    report.add_problem("\"><b>name", "</li><i>cause");
    let html = report.to_html();
    assert!(html.find("grave").unwrap() < html.find("slight").unwrap());
    assert_eq!(html.matches("src=\"data:image/png;base64,").count(), 6);
    for markup in ["<script>title", "<img src=x>", "\"><b>name", "<i>cause"] {
        assert!(!html.contains(markup), "{markup}");
    }
}
