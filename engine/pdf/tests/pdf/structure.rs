//! The tree that tags become.

use jopan_display::kurbo::{Rect, Shape};
use jopan_display::{Group, Item, Path, Rgba, Role, Tag};
use jopan_fonts::FontSet;
use jopan_pdf::Pdf;

use crate::reader::Reader;
use crate::{read, render, text};

fn tagged(role: Role, key: usize, items: Vec<Item>) -> Item {
    Group::new(items).tagged(Tag { role, key }).into()
}

fn tree(pdf: &Reader) -> String {
    pdf.structure(pdf.all("/S/Document")[0])
}

#[test]
fn parts_with_one_key_are_one_element() {
    let fonts = FontSet::built_in();
    let part = |key| tagged(Role::Paragraph, key, text(&fonts, "글"));
    let pdf = read(&[vec![tagged(Role::Heading(0), 1, text(&fonts, "장")), part(1)], vec![part(1), part(2)]]);
    assert_eq!(tree(&pdf), "Document(H1 P P)");
    assert_eq!(pdf.all("/Type/MCR").len(), 1);
}

#[test]
fn list_items_nest_by_level() {
    let fonts = FontSet::built_in();
    let items = [0, 1, 1, 0]
        .into_iter()
        .enumerate()
        .map(|(key, level)| tagged(Role::ListItem(level), key, text(&fonts, "항")));
    assert_eq!(tree(&read(&[items.collect()])), "Document(L(LI(LBody(L(LI(LBody) LI(LBody)))) LI(LBody)))");
}

#[test]
fn a_table_stands_beside_its_paragraph_and_keeps_its_empty_cells() {
    let fonts = FontSet::built_in();
    let cells = vec![
        tagged(
            Role::Cell { header: true, rows: 1, columns: 2 },
            1,
            vec![tagged(Role::Paragraph, 2, text(&fonts, "칸"))],
        ),
        tagged(
            Role::Cell { header: false, rows: 1, columns: 1 },
            2,
            vec![tagged(Role::Paragraph, 3, Vec::new())],
        ),
    ];
    let paragraph = [text(&fonts, "표"), vec![tagged(Role::Table, 1, cells)]].concat();
    let pdf = read(&[vec![tagged(Role::Paragraph, 1, paragraph)]]);
    assert_eq!(tree(&pdf), "Document(P Table(TR(TH(P) TD)))");
    assert!(pdf.all("/S/TH")[0].text.contains("/ColSpan 2"));
}

#[test]
fn only_text_and_figures_are_read() {
    let fonts = FontSet::built_in();
    let square = || Item::from(Path::filled(Rect::new(0.0, 0.0, 9.0, 9.0).to_path(0.1), Rgba::BLACK));
    let header = tagged(Role::Artifact, 0, vec![tagged(Role::Paragraph, 1, text(&fonts, "머리말"))]);
    let pdf = read(&[vec![
        header,
        square(),
        tagged(Role::Figure { description: "Square".into() }, 1, vec![square()]),
    ]]);
    assert_eq!(tree(&pdf), "Document(Figure)");
    assert_eq!(pdf.all("/Alt(Square)").len(), 1);
    let content = pdf.content(pdf.pages()[0]);
    assert_eq!(["/Artifact BMC", "BDC", "EMC"].map(|operator| content.matches(operator).count()), [1, 1, 2]);
}

#[test]
fn tagging_can_be_turned_off() {
    let page = vec![tagged(Role::Paragraph, 1, text(&FontSet::built_in(), "글"))];
    let pdf = Reader::new(&render(&Pdf { tagged: false, ..Pdf::default() }, &[page]).0);
    assert!(pdf.all("Struct").is_empty() && !pdf.content(pdf.pages()[0]).contains("EMC"));
}
