//! What an SVG page holds.

#![cfg(test)]

use std::collections::HashSet;

use jopan_display::kurbo::{Affine, Point, Rect, Shape, Size};
use jopan_display::{
    Anchor, Backend, Group, Image, Item, Link, Page, PlacedImage, Rgba, Role, Tag, Target, TextPen,
    plain_text,
};
use jopan_fonts::{FontRequest, FontSet};
use jopan_model::Limits;
use jopan_svg::Svg;

fn text(text: &str) -> Vec<Item> {
    let fonts = FontSet::built_in();
    let font = fonts.font(&FontRequest::named("함초롬바탕"));
    plain_text(&fonts, &font, text, Point::new(10.0, 20.0), &TextPen::new(10.0, Rgba::BLACK))
}

fn render(options: &Svg, items: Vec<Item>) -> String {
    let page = Page { size: Size::new(200.0, 100.0), items };
    String::from_utf8(options.render(&page, &Limits::default()).unwrap().bytes).unwrap()
}

fn elements<'a>(svg: &'a roxmltree::Document, name: &str) -> Vec<roxmltree::Node<'a, 'a>> {
    svg.descendants().filter(|node| node.has_tag_name(name)).collect()
}

#[test]
fn each_glyph_is_defined_once() {
    let svg = render(&Svg::default(), text("가나 가나가"));
    let svg = roxmltree::Document::parse(&svg).unwrap();
    assert_eq!((elements(&svg, "path").len(), elements(&svg, "use").len()), (2, 5));
}

#[test]
fn text_can_be_selected_and_stays_text() {
    let source = "가 </text><script>&\"";
    let svg = render(&Svg::default(), text(&format!("{source}\u{1}")));
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let selectable: String = elements(&svg, "text").iter().filter_map(|node| node.text()).collect();
    assert_eq!(selectable.trim_end(), source);
    assert!(!render(&Svg { selectable_text: false, ..Svg::default() }, text(source)).contains("<text"));
}

#[test]
fn a_description_stays_text_whatever_it_holds() {
    let description = "\"'><script>&]]>\0\u{1B}\n\u{FFFE}\u{FFFF}끝".to_owned();
    let figure = Group::new(text("가")).tagged(Tag { role: Role::Figure { description }, key: 0 });
    let svg = render(&Svg::default(), vec![figure.into()]);
    let svg = roxmltree::Document::parse(&svg).unwrap();
    assert_eq!(
        svg.descendants().find_map(|node| node.attribute("aria-label")),
        Some("\"'><script>&]]>     끝")
    );
}

/// The `svg` crate keeps attributes in a hash map, whose order differs from one map to the next.
#[test]
fn a_page_has_the_same_bytes_each_time() {
    let first = render(&Svg::default(), text("조판 jopan"));
    assert!((0..8).all(|_| render(&Svg::default(), text("조판 jopan")) == first));
}

#[test]
fn the_deepest_groups_are_all_written() {
    const DEPTH: usize = 512;
    let wrapped = |items, _| {
        let tag = Tag { role: Role::Figure { description: "그림".into() }, key: 0 };
        let group = Group::new(items).tagged(tag).clipped(Rect::new(0.0, 0.0, 50.0, 50.0).to_path(0.1));
        vec![Group { opacity: 0.99, ..group }.into()]
    };
    let svg = render(&Svg::default(), (0..DEPTH).fold(text("가"), wrapped));
    let (before, after) = svg.split_once("<use").unwrap();
    let after = after.split_once("<g").unwrap().0;
    assert_eq!([before.matches("<g ").count(), after.matches("</g>").count()], [1 + 3 * DEPTH; 2]);
}

#[test]
fn a_lone_glyph_lies_where_it_would_in_a_run() {
    let matrix = |source| {
        let svg = render(&Svg::default(), text(source));
        let svg = roxmltree::Document::parse(&svg).unwrap();
        let glyph = elements(&svg, "use")[0];
        assert_eq!(glyph.ancestors().find_map(|node| node.attribute("fill")), Some("#000"));
        let placed = glyph.ancestors().find(|node| node.has_attribute("transform")).unwrap();
        (placed.attribute("transform").unwrap().to_owned(), glyph.attribute("x").map(str::to_owned))
    };
    let ((alone, _), (of_run, offset)) = (matrix("가"), matrix("가나"));
    assert_eq!((alone, offset), (of_run, None));
}

#[test]
fn a_highlight_lets_the_glyphs_show_through() {
    let svg = render(&Svg::default(), text("가"));
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let opacity = |name| elements(&svg, name)[0].ancestors().find_map(|node| node.attribute("opacity"));
    assert_eq!((opacity("text"), opacity("use")), (Some(".35"), None));
}

#[test]
fn the_runs_of_a_line_are_selected_as_one() {
    let moved = |source, x, y| Group::new(text(source)).transformed(Affine::translate((x, y))).into();
    let svg =
        render(&Svg::default(), vec![moved("조", 0.0, 0.0), moved("판", 10.0, 0.5), moved("줄", 0.0, 16.0)]);
    let svg = roxmltree::Document::parse(&svg).unwrap();
    assert_eq!(
        elements(&svg, "text").iter().filter_map(|node| node.text()).collect::<Vec<_>>(),
        ["조판", "줄"]
    );
}

#[test]
fn different_pages_share_no_id() {
    let mut ids = HashSet::new();
    for source in ["가나", "나다"] {
        let group = Group::new(text(source)).clipped(Rect::new(0.0, 0.0, 50.0, 50.0).to_path(0.1));
        let file = render(&Svg::default(), vec![group.into()]);
        let svg = roxmltree::Document::parse(&file).unwrap();
        ids.extend(svg.descendants().filter_map(|node| node.attribute("id")).map(str::to_owned));
    }
    assert_eq!(ids.len(), 2 * 3);
}

#[test]
fn an_image_is_stored_once_and_a_damaged_one_is_reported() {
    let whole = Image::from_rgba(8, 8, (0..=255).collect()).unwrap();
    let file = whole.scaled(8, 8).unwrap().to_png(None).unwrap();
    let cut = Image::open(file[..45].to_vec().into()).unwrap();
    let area = Rect::new(0.0, 0.0, 20.0, 20.0);
    let items = [whole.clone(), cut, whole].map(|image| PlacedImage { image, area }.into()).into();
    let page = Svg::default().render(&Page { size: area.size(), items }, &Limits::default()).unwrap();
    let svg = String::from_utf8(page.bytes).unwrap();
    assert_eq!(
        [svg.matches("<image").count(), svg.matches("<use").count(), page.broken_images.len()],
        [1, 2, 1]
    );
}

#[test]
fn links_lead_to_addresses_and_anchors() {
    let link = |target| Item::Link(Link { area: Rect::new(0.0, 0.0, 9.0, 9.0), target }.into());
    let items = vec![
        link(Target::Address("https://example.org/?a&b".into())),
        link(Target::Anchor("각주 1".into())),
        Item::Anchor(Anchor { position: Point::ZERO, name: "각주 1".into(), heading: None }.into()),
    ];
    let svg = render(&Svg::default(), items);
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let anchor = svg.descendants().find_map(|node| node.attribute("id")).unwrap();
    let targets: Vec<_> = elements(&svg, "a")
        .iter()
        .filter_map(|node| node.attribute(("http://www.w3.org/1999/xlink", "href")))
        .collect();
    assert_eq!(targets, ["https://example.org/?a&b", &format!("#{anchor}")]);
}
