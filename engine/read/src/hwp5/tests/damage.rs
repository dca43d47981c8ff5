use std::time::{Duration, Instant};

use jopan_model::{Limit, LimitExceeded, Limits};

use super::*;
use crate::test_support::{exceeded, open, problems, section, survivors, texts};
use crate::{ReadError, ReadOptions, read};

fn long_file() -> Vec<u8> {
    let text = |number: u32| number.wrapping_mul(2_654_435_761).to_string();
    file(&(0..2000).map(|number| paragraph(&text(number), &[])).collect::<Vec<_>>())
}

#[test]
fn a_file_that_is_cut_short_gives_its_beginning() {
    let file = long_file();
    let opened = open(&file[..file.len() * 2 / 3]).unwrap();
    assert!((100..2000).contains(&section(&opened).paragraphs.len()));
    assert!(problems(&opened).contains(&"section 1 is cut short".to_owned()));
    assert_eq!(open(&file[..100]).unwrap_err(), ReadError::damaged("the file is cut short"));
}

#[test]
fn a_chain_that_runs_in_a_circle_ends() {
    let mut file = long_file();
    let last = file.len() / 512 - 2;
    let link = 512 + 4 * (last - 2);
    file[link..link + 4].copy_from_slice(&(last as u32 - 4).to_le_bytes());
    assert_ne!(problems(&open(&file).unwrap()), [""; 0]);
}

#[test]
fn text_survives_the_loss_of_the_styles_but_not_the_other_way_round() {
    let without = |index| {
        let mut streams = streams(&[], &[paragraph("본문", &[])]);
        streams.remove(index);
        open(&compound_file(&streams))
    };
    assert_eq!(problems(&without(0).unwrap()), [""; 0]);
    let opened = without(1).unwrap();
    assert_eq!(texts(&section(&opened).paragraphs), ["본문"]);
    assert!(problems(&opened)[0].contains("styles are missing"));
    assert_eq!(without(2).unwrap_err(), ReadError::damaged("the body text is missing"));
}

#[test]
fn what_is_left_out_is_warned_of() {
    let children = [record(500, vec![1, 2, 3], &[]), control(b"what", Vec::new(), &[]), object(b"gso ", &[])];
    let opened = open(&file(&[paragraph("가@@@나", &children)])).unwrap();
    assert_eq!(texts(&section(&opened).paragraphs), ["가나"]);
    assert_eq!(problems(&opened).len(), 3);
}

#[test]
fn a_compound_file_of_another_program_is_named() {
    let error = open(&compound_file(&[("WordDocument", vec![0])])).unwrap_err();
    assert_eq!(error, ReadError::NotHangul { looks_like: Some("a Word document (DOC)") });
}

#[test]
fn each_limit_stops_the_reading() {
    let nested =
        |depth| file(&[(0..depth).fold(paragraph("", &[]), |inner, _| paragraph("@", &[table(&[inner])]))]);
    let plain = Limits::default;
    assert_eq!(exceeded(&nested(32), plain()), None);
    assert_eq!(exceeded(&nested(33), plain()), Some(Limit::Nesting));
    assert_eq!(exceeded(&nested(150), Limits { nesting: u64::MAX, ..plain() }), Some(Limit::Nesting));
    assert_eq!(exceeded(&nested(1), Limits { table_cells: 0, ..plain() }), Some(Limit::TableCells));
    assert_eq!(exceeded(&nested(1), Limits { file_bytes: 1000, ..plain() }), Some(Limit::FileBytes));

    let limits = Limits { deadline: Instant::now().checked_sub(Duration::from_secs(1)), ..plain() };
    let error = read(nested(1).into(), &ReadOptions { limits, ..ReadOptions::default() }).unwrap_err();
    assert_eq!(error, LimitExceeded::Time.into());
}

#[test]
fn tiny_records_count_for_the_memory_that_they_take() {
    let file = file(&vec![record(tag::PARA_HEADER, Vec::new(), &[]); 10_000]);
    assert_eq!(
        exceeded(&file, Limits { inflated_bytes: 1 << 20, ..Limits::default() }),
        Some(Limit::DocumentMemory)
    );
}

#[test]
fn mutations_never_panic() {
    let body = stream(&[paragraph("가@@", &[table(&[paragraph("나", &[])]), rectangle()])]);
    let file = compound_file(&[header(0, 4), ("DocInfo", doc_info(&[])), ("BodyText/Section0", body)]);
    assert!(survivors(&file, 2000) > 1000);
}
