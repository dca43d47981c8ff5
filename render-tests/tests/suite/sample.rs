//! The sample document, and its picture in the README.

use std::fs;
use std::path::Path;

use render_tests::*;

#[test]
fn notice() {
    assert_eq!(sample().case().large().check().page_count(), 1);
}

#[test]
fn the_file_in_docs_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/sample.hwpx");
    let expected = sample().open().page(1).unwrap().to_svg(&Default::default()).unwrap().value;
    // Pages are compared rather than bytes, which would change with the version of the compressor.
    let is_current = || {
        let page = engine().open(fs::read(&path).ok()?).ok()?.page(1).ok()?;
        Some(page.to_svg(&Default::default()).ok()?.value == expected)
    };
    if updating() && is_current() != Some(true) {
        fs::write(&path, sample().hwpx()).unwrap();
    }
    assert_eq!(is_current(), Some(true), "UPDATE_REFERENCES=1 rewrites docs/sample.hwpx");
}
