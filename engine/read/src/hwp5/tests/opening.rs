use super::*;
use crate::test_support::{open, problems, section};

/// A section of a thousand paragraphs, one of which has these children.
fn long_file(odd_one: usize, children: &[Tree]) -> Vec<u8> {
    let line = |index| paragraph(&format!("{index:150}"), if index == odd_one { children } else { &[] });
    file(&Vec::from_iter((0..1000).map(line)))
}

#[test]
fn a_long_section_has_an_opening() {
    let opened = open(&long_file(900, &[control(b"what", Vec::new(), &[])])).unwrap();
    let opening = &opened.document.opening.as_ref().unwrap().paragraphs;
    assert!((100..200).contains(&opening.len()));
    assert!(section(&opened).paragraphs.starts_with(opening));
    assert_eq!((section(&opened).paragraphs.len(), problems(&opened).len()), (1000, 1));
    assert_eq!(open(&file(&[paragraph("짧다", &[])])).unwrap().document.opening, None);
}

#[test]
fn there_is_no_opening_with_damage_or_without_all_master_pages() {
    let master = list(0, fields![[0u16; 5], 4u16], paragraph("첫 쪽", &[]));
    let has_opening =
        |place, children: &[Tree]| open(&long_file(place, children)).unwrap().document.opening.is_some();
    assert!(!has_opening(5, &[control(b"what", Vec::new(), &[])]));
    assert!(!has_opening(900, &[control(b"secd", Vec::new(), &[])]));
    assert!(has_opening(999, &[record(tag::MEMO_LIST, fields![1], &[]), master.clone()]));
    assert!(!has_opening(999, &[master]));
}
