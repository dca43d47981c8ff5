//! Holds the three backends against each other, by rasterising the PDF with hayro and the SVG with resvg.

use jopan::compare::{Source, Tolerance};
use jopan::{Bitmap, Document, Limits, Page, PdfOptions, Resolution, SvgOptions};
use resvg::{tiny_skia, usvg};

use crate::reference;

/// The thinnest line, of 0.1 mm, covers a pixel at this resolution, so no rasteriser widens it.
const DPI: f64 = 288.0;
/// Later pages of a long case show nothing new to a backend.
const PAGES_CHECKED: usize = 4;

#[track_caller]
pub(crate) fn check(document: &Document, pages: &[Page], is_lossy: bool) {
    // Rasterisers differ at edges, at the ends of dashes, and in how they round gradients.
    let mut tolerance = Tolerance::default();
    tolerance.anti_aliasing = true;
    tolerance.color = if is_lossy { 96 } else { 24 };
    tolerance.pixels = 32;

    let pdf = document.to_pdf(&PdfOptions::default()).expect("the PDF is written").value;
    let pdf = Source::pdf(pdf, &Limits::default()).expect("hayro reads the PDF");
    assert_eq!(pdf.page_count().ok(), Some(pages.len()), "the pages of the PDF");
    for page in pages.iter().take(PAGES_CHECKED) {
        let ours = page.to_bitmap(Resolution::Dpi(DPI)).expect("the page is drawn").value;
        compare("pdf", page, &ours, pdf.page(page.number(), DPI).expect("hayro draws the page"), &tolerance);
        compare("svg", page, &ours, draw_svg(page), &tolerance);
    }
}

#[track_caller]
fn compare(format: &str, page: &Page, ours: &Bitmap, theirs: Bitmap, tolerance: &Tolerance) {
    if let Some(problem) = reference::mismatch(ours, &theirs, tolerance) {
        let picture = reference::explain(&format!(".{format}"), ours.clone(), theirs, tolerance);
        panic!("page {} as png and as {format}: {problem}: look at {}", page.number(), picture.display());
    }
}

fn draw_svg(page: &Page) -> Bitmap {
    let svg = page.to_svg(&SvgOptions::default()).expect("the SVG is written").value;
    let tree = usvg::Tree::from_str(&svg, &usvg::Options::default(), &usvg::Resolvers::default())
        .expect("resvg reads the SVG");
    // The size of the tree is in CSS pixels.
    let scale = DPI as f32 / 96.0;
    let [width, height] =
        [tree.size().width(), tree.size().height()].map(|side| (side * scale).round() as u32);
    let mut pixmap = tiny_skia::Pixmap::new(width, height).expect("the page has a size");
    pixmap.fill(tiny_skia::Color::WHITE);
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    Bitmap::from_rgba(width, height, pixmap.take()).expect("the pixels fill the page")
}
