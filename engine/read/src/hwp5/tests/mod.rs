//! Builds small HWP 5 files for the tests in the modules below.

mod content;
mod damage;
mod opening;
mod protection;
mod tracking;

use super::records::tag;
use crate::budget::tests::deflate;
use crate::test_support::{compound_file, fields, padded};

const COMPRESSED: u32 = 1;

/// A record and its descendants, with levels that count from its own.
type Tree = Vec<(u16, u32, Vec<u8>)>;

fn record(tag: u16, data: Vec<u8>, children: &[Tree]) -> Tree {
    let descendants = children.concat().into_iter().map(|(tag, level, data)| (tag, level + 1, data));
    [(tag, 0, data)].into_iter().chain(descendants).collect()
}

fn stream(trees: &[Tree]) -> Vec<u8> {
    let write =
        |(tag, level, data): (u16, u32, Vec<u8>)| match (u32::from(tag) | level << 10, data.len() as u32) {
            (header, size @ 0xFFF..) => fields![header | 0xFFF << 20, size, data],
            (header, size) => fields![header | size << 20, data],
        };
    trees.concat().into_iter().flat_map(write).collect()
}

fn units(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

fn string(text: &str) -> Vec<u8> {
    fields![units(text).len() as u16, units(text)]
}

fn id(id: &[u8; 4]) -> u32 {
    u32::from_be_bytes(*id)
}

/// In `text`, `@` stands for the next control.
fn paragraph(text: &str, children: &[Tree]) -> Tree {
    let text = text.replace('@', &"\u{B}".repeat(8)).replace('\t', "\t\0\0\0\0\0\0\t") + "\r";
    let text = record(tag::PARA_TEXT, fields![units(&text)], &[]);
    record(tag::PARA_HEADER, vec![0; 24], &[&[text], children].concat())
}

fn control(kind: &[u8; 4], data: Vec<u8>, children: &[Tree]) -> Tree {
    record(tag::CTRL_HEADER, fields![id(kind), data], children)
}

fn list(flags: u32, data: Vec<u8>, paragraph: Tree) -> Tree {
    [record(tag::LIST_HEADER, fields![1u32, flags, data], &[]), paragraph].concat()
}

/// An object of 3000 by 2000 that floats 20 to the right of its column and 10 below its paragraph.
fn object(kind: &[u8; 4], children: &[Tree]) -> Tree {
    let flags: u32 = 2 << 3 | 2 << 8 | 4 << 15 | 2 << 18 | 1 << 21;
    control(kind, fields![flags, [10, 20, 3000, 2000, 7], [0u16; 4], [42, 0], string("설명")], children)
}

/// A table of one row, with margins of 50. Every other cell has its own, of 9.
fn table(cells: &[Tree]) -> Tree {
    let count = cells.len() as u16;
    let mut children = vec![record(tag::TABLE, fields![6, [1, count, 0], [50u16; 4], [count, 1, 0]], &[])];
    for (column, text) in (0u16..).zip(cells) {
        let data = fields![[column, 0, 1, 1], [1500, 2000], [9u16; 4], 1u16];
        children.push(list(u32::from(column % 2) << 16, data, text.clone()));
    }
    object(b"tbl ", &children)
}

/// `extra` comes after one style, whose font is 14 points in size.
fn doc_info(extra: &[Tree]) -> Vec<u8> {
    let face = |name| record(tag::FACE_NAME, fields![2u8, string(name)], &[]);
    let char_shape =
        fields![[0u16; 7], [100u8; 7], [0u8; 7], [100u8; 7], [0u8; 7], 1400, 1 << 18 | 15 << 26 | 2];
    let tables = [
        face("한양신명조"),
        face("HCI Poppy"),
        record(tag::CHAR_SHAPE, char_shape, &[]),
        record(tag::PARA_SHAPE, padded(fields![3 << 2, [2000, 0, 201, 0, 0, 130]], 42), &[]),
        record(tag::STYLE, padded(fields![string("바탕글"), string("Normal")], 32), &[]),
    ];
    let properties = record(tag::DOCUMENT_PROPERTIES, fields![[1u16, 5, 1, 1, 1, 1, 1]], &[]);
    stream(&[properties, record(tag::ID_MAPPINGS, fields![[0, 1, 1]], &[&tables, extra].concat())])
}

fn header(flags: u32, scheme: u32) -> (&'static str, Vec<u8>) {
    let signature = padded(b"HWP Document File".to_vec(), 32);
    ("FileHeader", padded(fields![signature, 0x0501_0000, flags, 0, scheme], 256))
}

fn streams(extra_info: &[Tree], paragraphs: &[Tree]) -> Vec<(&'static str, Vec<u8>)> {
    let section = ("BodyText/Section0", deflate(&stream(paragraphs)));
    vec![header(COMPRESSED, 4), ("DocInfo", deflate(&doc_info(extra_info))), section]
}

fn file(paragraphs: &[Tree]) -> Vec<u8> {
    compound_file(&streams(&[], paragraphs))
}

/// A rectangle that is doubled in width, then turned by a quarter and moved.
fn rectangle() -> Tree {
    let matrices =
        [[1.0, 0.0, 100.0, 0.0, 1.0, 0.0], [2.0, 0.0, 0.0, 0.0, 1.0, 0.0], [0.0, -1.0, 0.0, 1.0, 0.0, 0.0]];
    let element = fields![[id(b"$rec"); 2], [0; 3], [10, 20, 20, 20, 0], 90u16, [0; 2], 1u16, matrices];
    let style = fields![[0xFF, 33, 2 | 1 << 6], 0u8, [1, 0xFF00, 0, -1, 0], 51u8];
    let text = list(1 << 5, fields![[5u16; 4], 20], paragraph("글상자", &[]));
    let geometry = record(tag::RECTANGLE, fields![20u8, [0, 0, 10, 0, 10, 20, 0, 20]], &[]);
    object(b"gso ", &[record(tag::SHAPE_COMPONENT, fields![element, style], &[text, geometry])])
}
