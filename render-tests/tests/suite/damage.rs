//! Broken files give an error or a warning, and never a panic or a hang.

use std::time::Duration;

use jopan::{Error, OpenOptions, PdfOptions, Resolution, SvgOptions};
use render_tests::*;

fn with_part(document: &Node, name: &str, change: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut files = document.files();
    change(&mut files.iter_mut().find(|(path, _)| path.ends_with(name)).expect("the part exists").1);
    zip_files(&files)
}

#[test]
fn a_document_of_which_nothing_is_left_is_an_error() {
    for length in [0, 700] {
        let file = with_part(&doc("가나다"), "section0.xml", |xml| xml.truncate(length));
        assert!(matches!(engine().open(file), Err(Error::Damaged(_))), "cut at {length}");
    }
}

#[test]
fn an_empty_document_is_not_damaged() {
    assert_eq!(doc("").layout().page_count(), 1);
}

#[test]
fn a_lost_section_is_a_warning() {
    let file = with_part(&doc("첫째").section(doc("둘째")), "section0.xml", Vec::clear);
    assert_eq!(Case::new(file).warns("damaged", "").layout().find_all("둘째").len(), 1);
}

/// A little of everything.
fn victim() -> Node {
    let list = numbering(&[("^1.", "DIGIT")]);
    let grid = table(&[40, 40], (cell(words(3)).span(2, 1), "나", table(&[25], "다"))).caption("TOP", "표");
    doc((
        p((header("머리말"), page_numbers("BOTTOM_CENTER"), words(9), footnote("각주"), endnote("미주"))),
        p((grid.float("TOP_AND_BOTTOM", 0, 0), "a\tb")).tabs(&[(50.0, "RIGHT", "DASH")]).numbered(&list, 0),
        p((picture(quarters(), 30, 30).float("SQUARE", 20, 0), words(12), equation("1 over x", 12, 24))),
        p((
            columns(2, 8),
            rect(60, 30).fill("#FFEE88").text_box("글"),
            ellipse(20, 10),
            line(20, 5),
            words(8),
        )),
    ))
    .bands(12, 12)
    .master_page("BOTH", "바탕")
}

/// Replaces the values of a few attributes by extreme numbers, or by the value of another.
fn mutate_values(xml: &mut Vec<u8>, random: &mut fastrand::Rng) {
    const EXTREMES: [&str; 9] =
        ["0", "1", "-1", "255", "65535", "2147483647", "-2147483648", "4294967295", ""];
    let text = String::from_utf8_lossy(xml).into_owned();
    let mut pieces: Vec<&str> = text.split('"').collect();
    let count = pieces.len() / 2;
    for _ in 0..random.usize(1..12) {
        let [target, other] = [(); 2].map(|()| 2 * random.usize(..count) + 1);
        pieces[target] =
            if random.u8(..4) == 0 { pieces[other] } else { EXTREMES[random.usize(..EXTREMES.len())] };
    }
    *xml = pieces.join("\"").into_bytes();
}

fn mutate_bytes(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let start = random.usize(..bytes.len());
    let end = bytes.len().min(start + random.usize(1..400));
    match random.u8(..4) {
        0 => bytes.truncate(start),
        1 => drop(bytes.drain(start..end)),
        2 => drop(bytes.splice(start..start, bytes[start..end].to_vec())),
        _ => bytes[start] = random.u8(..),
    }
}

fn mutant(mut files: Files, seed: u64) -> Vec<u8> {
    let random = &mut fastrand::Rng::with_seed(seed);
    let position = |name| files.iter().position(|(path, _)| path.ends_with(name)).expect("the part exists");
    let (section, header, any) =
        (position("section0.xml"), position("header.xml"), random.usize(..files.len()));
    match seed % 8 {
        0..=3 => mutate_values(&mut files[section].1, random),
        4 => mutate_values(&mut files[header].1, random),
        5 => mutate_bytes(&mut files[section].1, random),
        6 => mutate_bytes(&mut files[any].1, random),
        _ => {
            let mut archive = zip_files(&files);
            mutate_bytes(&mut archive, random);
            return archive;
        }
    }
    zip_files(&files)
}

fn render_every_way(file: Vec<u8>) -> jopan::Result<()> {
    let mut options = OpenOptions::default();
    options.limits.pages = 50;
    options.limits.time = Some(Duration::from_secs(60));
    let document = engine().open_with(file, &options)?;
    let page = document.page(1)?;
    _ = (page.to_svg(&SvgOptions::default())?, page.to_bitmap(Resolution::Fit(64))?);
    document.to_pdf(&PdfOptions::default()).map(drop)
}

/// `MUTATIONS=100000` makes a longer run of it.
#[test]
fn mutations_end_cleanly() {
    let count = std::env::var("MUTATIONS").map_or(240, |count| count.parse().unwrap());
    let files = victim().files();
    let (mut rendered, mut failures) = (0, Vec::new());
    for seed in 0..count {
        match render_every_way(mutant(files.clone(), seed)) {
            Ok(()) => rendered += 1,
            Err(error @ (Error::Internal(_) | Error::Timeout)) => {
                failures.push(format!("seed {seed}: {error}"))
            }
            Err(_) => {}
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
    assert!(rendered > count / 2, "only {rendered} mutants reached the backends");
}
