//! Hyperlinks and headings, as an SVG viewer and the library find them.

use jopan::LinkTarget;
use render_tests::*;

/// The target of each link on the first page, with the markup of its area.
fn links(document: &Node) -> Vec<(String, String)> {
    let svg = document.open().page(1).unwrap().to_svg(&Default::default()).unwrap().value;
    let link = |rest: &str| {
        let (target, rest) = rest.split_once("href=\"").unwrap().1.split_once('"').unwrap();
        (target.to_owned(), rest.split_once("</a>").unwrap().0.to_owned())
    };
    svg.split("<a ").skip(1).map(link).collect()
}

fn targets(document: &Node) -> Vec<String> {
    links(document).into_iter().map(|(target, _)| target).collect()
}

#[test]
fn a_bare_host_or_mail_address_is_a_link_and_a_file_or_a_script_is_not() {
    let addresses = ["example.org/a", "a@example.org", "file:///a.b", "javascript:a.b", "C:/a.exe"];
    let document = doc(addresses.map(|address| p(link(address, "고리"))));
    assert_eq!(targets(&document), ["http://example.org/a", "mailto:a@example.org"]);
}

#[test]
fn a_picture_is_a_link_as_large_as_itself() {
    let linked = picture(quarters(), 40, 30).set("", r"href=https\://example.org;1;0;0;");
    let [(target, area)] = &links(&doc(linked.float("SQUARE", 20, 5)))[..] else { panic!("not one link") };
    assert_eq!(target, "https://example.org");
    assert!(area.contains(r#"height="30" width="40" x="30" y="15""#), "{area}");
}

#[test]
fn the_mark_of_a_note_in_a_link_leads_to_the_note() {
    let targets = targets(&doc(p(link("https://example.org", ("앞", footnote("주"), "뒤")))));
    assert_eq!(
        targets.iter().map(|target| target.starts_with('#')).collect::<Vec<_>>(),
        [false, true, false]
    );
}

#[test]
fn the_library_lists_the_links_with_their_places() {
    let bookmark = ctrl(element("hp:bookmark", "name=끝"));
    let to_bookmark = |name: &str| {
        let command = element("hp:stringParam", "name=Command").append("", format!("?{name};0;0;0;"));
        let begin = element("hp:fieldBegin", "id=1 type=HYPERLINK").append("hp:parameters", command);
        (ctrl(begin), "안", ctrl(element("hp:fieldEnd", "beginIDRef=1")))
    };
    let document = doc((
        p(link("https://example.org/가", "고리")),
        p((to_bookmark("끝"), to_bookmark("없음"), link("file:///a.b", "밖"))),
        p((bookmark, "끝")).page_break(),
    ));
    let [web, inner] = &document.open().links().unwrap()[..] else { panic!("not two links") };
    assert_eq!(web.target, LinkTarget::Address("https://example.org/%EA%B0%80".into()));
    assert_eq!((web.page, web.x, web.y, web.width.round(), web.height), (1, 10.0, 10.0, 19.0, 10.0));
    let LinkTarget::Destination(place) = inner.target else { panic!("{inner:?}") };
    assert_eq!((inner.page, inner.y, place.page, place.x, place.y), (1, 26.0, 2, 10.0, 10.0));
}

#[test]
fn the_library_lists_the_headings() {
    let document =
        doc((p("개요").outline(0), p("본문"), p("배경").outline(1), p("끝").outline(0).page_break()));
    let outline = document.open().outline().unwrap();
    let entries = outline.iter().map(|it| (it.level, &*it.title, it.destination.page, it.destination.y));
    assert_eq!(
        Vec::from_iter(entries),
        [(1, "1. 개요", 1, 10.0), (2, "가. 배경", 1, 42.0), (1, "2. 끝", 2, 10.0)]
    );
    assert!(doc("본문").open().outline().unwrap().is_empty());
}
