//! Files that ask for too much end cleanly.

use std::time::{Duration, Instant};

use jopan_model::{Content, Limit, LimitExceeded, Limits, LoadError};
use jopan_read::{ReadError, ReadOptions};

use crate::files::{Package, Packing, objects, problems, read_with, texts};
use crate::sample::{self, package};

fn within(limits: Limits) -> ReadOptions {
    ReadOptions { limits, ..ReadOptions::default() }
}

/// The limit that the first section is over. The rest of the file is within the limits.
fn exceeded(package: &Package, limits: Limits) -> Option<Limit> {
    match read_with(&package.zip_as(Packing::Deflated), &within(limits)).unwrap().sections[0].get() {
        Err(LoadError::Limit(LimitExceeded::Amount { limit, .. })) => Some(*limit),
        _ => None,
    }
}

fn nested(open: &str, close: &str, depth: usize) -> Package {
    Package::with_run(&(open.repeat(depth) + &close.repeat(depth)))
}

#[test]
fn nothing_is_inflated_until_it_is_asked_for() {
    let limits = Limits { inflated_bytes: 200_000, ..Limits::default() };
    assert_eq!(exceeded(&package().set("BinData/large.bmp", vec![0; 300_000]), limits.clone()), None);
    assert_eq!(exceeded(&Package::with_run(&" ".repeat(300_000)), limits), Some(Limit::InflatedBytes));
}

#[test]
fn a_model_far_larger_than_its_xml_counts_too() {
    let limits = Limits { inflated_bytes: 2_000_000, ..Limits::default() };
    assert_eq!(
        exceeded(&Package::with_paragraphs(&"<p/>".repeat(20_000)), limits.clone()),
        Some(Limit::DocumentMemory)
    );
    assert_eq!(exceeded(&Package::with_run(&"<line/>".repeat(5_000)), limits), Some(Limit::DocumentMemory));
}

#[test]
fn text_counts_by_what_it_takes_to_hold() {
    let limits = Limits { inflated_bytes: 2_000_000, ..Limits::default() };
    let text = |unit: &str| Package::with_run(&format!("<t>{}</t>", unit.repeat(100_000)));
    assert_eq!(exceeded(&text("a"), limits.clone()), None);
    assert_eq!(exceeded(&text("\t"), limits.clone()), Some(Limit::DocumentMemory));
    assert_eq!(exceeded(&text("&#9;"), limits), Some(Limit::DocumentMemory));
}

#[test]
fn endless_stray_end_tags_are_given_up_on() {
    let document = Package::with_run(&format!("<t>a</t>{}<t>b</t>", "</x>".repeat(20_000))).read();
    assert_eq!(texts(&document), ["a"]);
    assert_eq!(problems(&document), ["contents/section0.xml is cut short"]);
}

#[test]
fn nesting_is_limited() {
    let tables =
        |depth| nested("<tbl><tr><tc><subList><p><run>", "</run></p></subList></tc></tr></tbl>", depth);
    assert_eq!(exceeded(&tables(32), Limits::default()), None);
    assert_eq!(exceeded(&tables(33), Limits::default()), Some(Limit::Nesting));
    for name in ["container", "switch", "unknown"] {
        let package = nested(&format!("<{name}>"), &format!("</{name}>"), 5_000);
        assert_eq!(exceeded(&package, Limits::default()), Some(Limit::Nesting), "{name}");
    }
}

#[test]
fn no_setting_lets_nesting_overflow_the_stack() {
    let boxes = nested("<rect><drawText><subList><p><run>", "</run></p></subList></drawText></rect>", 2_000);
    assert_eq!(exceeded(&boxes, Limits { nesting: u64::MAX, ..Limits::default() }), Some(Limit::Nesting));
}

#[test]
fn table_cells_are_limited() {
    let limits = Limits { table_cells: 1, ..Limits::default() };
    assert_eq!(exceeded(&package(), limits.clone()), Some(Limit::TableCells));
    let error = ReadError::Limit(LimitExceeded::Amount { limit: Limit::TableCells, allowed: 1 });
    assert_eq!(read_with(sample::HWPML.as_bytes(), &within(limits)).unwrap_err(), error);
}

#[test]
fn the_deadline_stops_lazy_parts() {
    // The deadline must pass between opening and loading, however slow the machine is.
    let (document, deadline) = (0..)
        .find_map(|step| {
            let deadline = Instant::now() + Duration::from_millis(20 << step);
            let limits = Limits { deadline: Some(deadline), ..Limits::default() };
            read_with(&package().zip(), &within(limits)).ok().zip(Some(deadline))
        })
        .unwrap();
    std::thread::sleep(deadline.saturating_duration_since(Instant::now()) + Duration::from_millis(1));
    assert_eq!(document.sections[0].get().unwrap_err(), &LoadError::Limit(LimitExceeded::Time));
}

#[test]
fn entities_are_never_expanded() {
    let doubling = (1..40).map(|n| format!(r#"<!ENTITY e{n} "&e{0};&e{0};">"#, n - 1)).collect::<String>();
    let doctype = format!(
        r#"?><!DOCTYPE sec [<!ENTITY e0 "ha">{doubling}<!ENTITY out SYSTEM "settings.xml">]><hs:sec"#
    );
    let document = Package::with_run("<hp:t>a&e39;&out;b</hp:t>").replace("?><hs:sec", &doctype).read();
    assert_eq!(texts(&document), ["ab"]);
    assert_eq!(problems(&document), ["contents/section0.xml uses an XML entity, which is not expanded"]);
}

#[test]
fn declared_counts_allocate_nothing() {
    let document = package()
        .replace(r#"rowCnt="1" colCnt="3""#, r#"rowCnt="4294967295" colCnt="4294967295""#)
        .replace(r#"level="1""#, r#"level="2000000000""#)
        .read();
    assert!(matches!(&objects(&document)[0].content, Content::Table(table) if table.cells.len() == 2));
    assert_eq!(document.styles.numberings[0].levels, []);
}
