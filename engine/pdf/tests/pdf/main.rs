//! What a PDF holds. How it looks is tested with the other backends, in the render tests.

#![cfg(test)]

mod content;
mod reader;
mod structure;
mod words;

use jopan_display::kurbo::{Point, Rect, Size};
use jopan_display::{Anchor, Image, Item, Link, Page, PlacedImage, Rgba, Target, TextPen, plain_text};
use jopan_fonts::{FontRequest, FontSet};
use jopan_model::{Limit, LimitExceeded, Limits};
use jopan_pdf::{Losses, Metadata, Pdf, PdfA};
use reader::{Reader, numbers};

fn text(fonts: &FontSet, text: &str) -> Vec<Item> {
    let font = fonts.font(&FontRequest::named("함초롬바탕"));
    plain_text(fonts, &font, text, Point::new(10.0, 20.0), &TextPen::new(10.0, Rgba::BLACK))
}

fn render(options: &Pdf, pages: &[Vec<Item>]) -> (Vec<u8>, Losses) {
    let page = |items: &Vec<Item>| Page { size: Size::new(200.0, 100.0), items: items.clone() };
    options.to_bytes(&|index| Ok(pages.get(index).map(page)), &Limits::default()).unwrap()
}

fn read(pages: &[Vec<Item>]) -> Reader {
    Reader::new(&render(&Pdf::default(), pages).0)
}

fn placed(image: &Image, side: f64) -> Item {
    PlacedImage { image: image.clone(), area: Rect::new(0.0, 0.0, side, side) }.into()
}

#[test]
fn text_is_copied_as_it_was_written() {
    let fonts = FontSet::built_in();
    let many_codes: String = ('가'..).take(300).collect();
    let sources = ["한글 (text) \\ 문서", "ᄒᆞᆫ e\u{301}", "a b\u{a0}c \u{10FF00}\u{10FF01}", &many_codes];
    let pdf = read(&sources.map(|source| text(&fonts, source)));
    assert_eq!(pdf.pages().into_iter().map(|page| pdf.text(page)).collect::<Vec<_>>(), sources);
}

#[test]
fn a_slight_change_of_size_within_a_line_is_made_by_stretching() {
    let fonts = FontSet::built_in();
    let sized = |size| {
        let mut items = text(&fonts, "글");
        items.iter_mut().for_each(|item| {
            if let Item::Text(run) = item {
                run.size = size
            }
        });
        items
    };
    let pdf = read(&[[10.0, 10.1, 11.0].map(sized).concat()]);
    let content = pdf.content(pdf.pages()[0]);
    assert_eq!(["10 Tf", "101 Tz", "11 Tf"].map(|part| content.matches(part).count()), [1, 1, 1]);
}

#[test]
fn ornament_is_drawn_but_is_not_text() {
    let mut items = text(&FontSet::built_in(), "그림자");
    items.iter_mut().for_each(|item| {
        if let Item::Text(run) = item {
            run.text.clear()
        }
    });
    let pdf = read(&[items]);
    assert_eq!(pdf.text(pdf.pages()[0]), "");
    assert_eq!(pdf.content(pdf.pages()[0]).matches("f Q").count(), 3);
}

#[test]
fn a_face_has_one_small_subset_for_all_pages() {
    let fonts = FontSet::built_in();
    let pdf = read(&[text(&fonts, "가나"), text(&fonts, "나다")]);
    let [descriptor] = pdf.all("/FontFile")[..] else { panic!("not one font") };
    assert!(pdf.follow(descriptor, "/FontFile3").stream.len() < 4000);
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let fonts = FontSet::built_in();
    let pages: Vec<_> =
        ('가'..).step_by(28).take(40).map(|letter| text(&fonts, &format!("{letter} 쪽"))).collect();
    let [one, many] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| render(&Pdf::default(), &pages).0)
    });
    assert_eq!(one, many);
    assert_eq!(Reader::new(&one).pages().len(), 40);
}

#[test]
fn the_failure_is_that_of_the_first_page_that_has_one_and_ends_the_work() {
    let exceeded = |allowed| LimitExceeded::Amount { limit: Limit::Pages, allowed };
    let endless = |index| if index < 70 { Ok(Some(Page::default())) } else { Err(exceeded(index as u64)) };
    for threads in [1, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let failure = pool.install(|| Pdf::default().to_bytes(&endless, &Limits::default())).unwrap_err();
        assert_eq!(failure, exceeded(70).into());
    }
    let too_small = |_| Ok(Some(Page::default()));
    assert!(
        Pdf { pdf_a: Some(PdfA::A2b), ..Pdf::default() }.to_bytes(&too_small, &Limits::default()).is_err()
    );
}

#[test]
fn an_image_is_stored_once_at_the_size_of_its_largest_use() {
    let image = || Image::from_rgba(400, 400, [10, 20, 30, 255].repeat(400 * 400)).unwrap();
    let pdf = read(&[vec![placed(&image(), 12.0)], vec![placed(&image(), 24.0), placed(&image(), 6.0)]]);
    let [stored] = pdf.all("/Subtype/Image")[..] else { panic!("not one image") };
    assert_eq!(numbers(&stored.text, "/Width"), [100]);
}

#[test]
fn a_photograph_is_stored_as_differences_and_a_drawing_as_it_is() {
    let stored = |grays: [u8; 6]| {
        let image = Image::from_rgba(2, 3, grays.map(|gray| [gray, gray, gray, 255]).concat()).unwrap();
        let pdf = read(&[vec![placed(&image, 9.0)]]);
        let image = pdf.all("/Subtype/Image")[0];
        (image.text.contains("/Predictor"), image.stream.clone())
    };
    assert_eq!(stored([1, 5, 2, 9, 0, 9]), (true, vec![2, 1, 5, 2, 1, 4, 2, 254, 0]));
    assert_eq!(stored([7, 7, 7, 7, 0, 0]), (false, vec![7, 7, 7, 7, 0, 0]));
}

#[test]
fn transparency_becomes_a_soft_mask() {
    let pdf = read(&[vec![placed(&Image::from_rgba(1, 1, vec![10, 20, 30, 77]).unwrap(), 9.0)]]);
    let color = pdf.all("/SMask")[0];
    assert_eq!(
        (&color.stream[1..], &pdf.follow(color, "/SMask").stream[1..]),
        (&[10, 20, 30][..], &[77][..])
    );
}

#[test]
fn a_damaged_image_is_reported_for_each_page() {
    let pixels = Image::from_rgba(8, 8, (0..=255).collect()).unwrap().scaled(8, 8).unwrap();
    let cut = Image::open(pixels.to_png(None).unwrap()[..45].to_vec().into()).unwrap();
    let (_, losses) =
        render(&Pdf::default(), &[vec![placed(&cut, 9.0)], Vec::new(), vec![placed(&cut, 9.0)]]);
    assert_eq!(losses.broken_images.iter().map(|image| image.page).collect::<Vec<_>>(), [0, 2]);
}

fn anchor(name: &str, level: u8) -> Item {
    Item::Anchor(
        Anchor { position: Point::new(5.0, 30.0), name: name.into(), heading: Some((level, name.into())) }
            .into(),
    )
}

#[test]
fn bookmarks_nest_by_level() {
    let pdf = read(&[vec![anchor("One", 0), anchor("Deep", 2)], vec![anchor("Part", 1), anchor("Two", 0)]]);
    let one = pdf.follow(pdf.all("/Type/Outlines")[0], "/First");
    let [first, last, next] = ["/First", "/Last", "/Next"].map(|key| &pdf.follow(one, key).text);
    assert!(first.contains("(Deep)") && last.contains("(Part)") && next.contains("(Two)"));
}

#[test]
fn links_lead_to_addresses_and_to_anchors_that_exist() {
    let targets = [
        Target::Anchor("Later".into()),
        Target::Anchor("Nowhere".into()),
        Target::Address("https://example.org".into()),
    ];
    let links = targets.map(|target| Item::Link(Link { area: Rect::new(0.0, 0.0, 9.0, 9.0), target }.into()));
    let pdf = read(&[links.into(), vec![anchor("Later", 0)]]);
    let [inner, outer] = pdf.all("/Subtype/Link")[..] else { panic!("not two links") };
    assert!(std::ptr::eq(pdf.follow(inner, "/Dest"), pdf.pages()[1]) && inner.text.contains("/XYZ 5 70"));
    assert!(outer.text.contains("/URI(https://example.org)"));
}

#[test]
fn an_archive_file_names_its_standard_and_its_colors() {
    let metadata =
        Metadata { title: "<제목>\u{1}".into(), language: "ko-KR".into(), ..Metadata::default() };
    let pdf =
        Reader::new(&render(&Pdf { pdf_a: Some(PdfA::A2b), metadata, ..Pdf::default() }, &[Vec::new()]).0);
    let catalog = pdf.all("/Type/Catalog")[0];
    let xmp = str::from_utf8(&pdf.follow(catalog, "/Metadata").stream).unwrap();
    assert!(
        xmp.contains("<pdfaid:part>2<")
            && xmp.contains(">&lt;제목&gt;<")
            && catalog.text.contains("/Lang(ko-KR)")
    );
    let profile = &pdf.follow(catalog, "/DestOutputProfile").stream;
    assert_eq!((&profile[..4], &profile[36..40]), (&(profile.len() as u32).to_be_bytes()[..], &b"acsp"[..]));
}
