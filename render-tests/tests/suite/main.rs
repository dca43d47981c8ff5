//! All cases, filed by feature. The reference of `feature::name` is `reference-images/feature/name.png`.

#![allow(clippy::unwrap_used)]

mod borders;
mod breaking;
mod cancellation;
mod characters;
mod charts;
mod comparing;
mod damage;
mod equations;
mod fills;
mod fonts;
mod forms;
mod furniture;
mod gallery;
mod generated;
mod library;
mod links;
mod long_documents;
mod losses;
mod notes;
mod numbers;
mod objects;
mod pagination;
mod paragraphs;
mod pdf;
mod pictures;
mod rules;
mod sample;
mod saved_pages;
mod shapes;
mod svg_pictures;
mod tables;
mod text;
mod tracking;
mod word;
mod work;

#[test]
fn every_reference_has_a_test() {
    let mut orphans = render_tests::orphaned_references();
    if render_tests::updating() {
        orphans.retain(|path| std::fs::remove_file(path).is_err());
    }
    assert!(
        orphans.is_empty(),
        "UPDATE_REFERENCES=1 removes these references, which have no test: {orphans:#?}"
    );
}
