//! The images in `reference-images/`, and the pictures that explain a failure.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, thread};

use jopan::compare::{self, Tolerance};
use jopan::{Bitmap, Limits};

const SIZE_CAP: usize = 20 << 10;
const LARGE_SIZE_CAP: usize = 128 << 10;
const PAGES_IN_A_ROW: usize = 4;
/// Between the pages of a sheet, in pixels.
const GAP: u32 = 4;

/// Whether `UPDATE_REFERENCES` asks for references to be rewritten. In CI it never does.
pub fn updating() -> bool {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty() && value != "0");
    is_set("UPDATE_REFERENCES") && !is_set("CI")
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the crate is in a workspace")
}

/// The running test `tables::merged_cells` as `tables/merged_cells`.
fn test_path() -> String {
    thread::current().name().expect("a case runs on the thread of its test").replace("::", "/")
}

#[track_caller]
pub(crate) fn check(pages: &[Bitmap], is_large: bool) {
    let actual = sheet(pages);
    let path = workspace().join("reference-images").join(test_path() + ".png");
    let expected = fs::read(&path).ok().and_then(|file| Bitmap::decode(file, &Limits::default()).ok());
    let mut tolerance = Tolerance::default();
    tolerance.color = 1;
    let problem = match &expected {
        Some(expected) => mismatch(expected, &actual, &tolerance),
        None => Some("there is no reference".into()),
    };
    match (problem, expected) {
        (None, _) => {}
        (Some(_), _) if updating() => write(&path, &compressed(&actual)),
        (Some(problem), expected) => {
            let picture = match expected {
                Some(expected) => explain("", expected, actual, &tolerance),
                None => write_failure("", &actual),
            };
            panic!("{problem}: look at {}, and accept it with UPDATE_REFERENCES=1", picture.display());
        }
    }
    let size = fs::metadata(&path).expect("the reference is there").len() as usize;
    let cap = if is_large { LARGE_SIZE_CAP } else { SIZE_CAP };
    assert!(size <= cap, "the reference has {size} bytes: show less, or mark the case as large()");
}

pub(crate) fn mismatch(expected: &Bitmap, actual: &Bitmap, tolerance: &Tolerance) -> Option<String> {
    if (expected.width(), expected.height()) != (actual.width(), actual.height()) {
        return Some(format!("expected {expected:?}, and got {actual:?}"));
    }
    let pixels = compare::bitmaps(expected, actual, tolerance).pixels;
    (pixels > tolerance.pixels).then(|| format!("{pixels} pixels differ"))
}

/// Writes what was expected, the difference and what was drawn into one picture.
pub(crate) fn explain(suffix: &str, expected: Bitmap, actual: Bitmap, tolerance: &Tolerance) -> PathBuf {
    let overlay = compare::overlay(&expected, &actual, tolerance);
    write_failure(suffix, &sheet(&[expected, overlay, actual]))
}

fn write_failure(suffix: &str, picture: &Bitmap) -> PathBuf {
    let path = workspace().join("target/render-tests").join(test_path() + suffix + ".png");
    write(&path, &compressed(picture));
    path
}

fn write(path: &Path, bytes: &[u8]) {
    fs::create_dir_all(path.parent().expect("the file is in a folder")).expect("the folder can be made");
    fs::write(path, bytes).expect("the file can be written");
}

/// The references for which the running test program has no test.
pub fn orphaned_references() -> Vec<PathBuf> {
    let program = env::current_exe().expect("the test program is known");
    let listing =
        Command::new(program).args(["--list", "--format=terse"]).output().expect("it lists its tests");
    let root = workspace().join("reference-images");
    let owned: HashSet<PathBuf> = (String::from_utf8_lossy(&listing.stdout).lines())
        .filter_map(|line| Some(root.join(line.strip_suffix(": test")?.replace("::", "/") + ".png")))
        .collect();
    assert!(!owned.is_empty(), "the test program lists no test");

    let (mut orphans, mut folders) = (Vec::new(), vec![root]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).expect("the references can be listed") {
            match entry.expect("the references can be listed").path() {
                path if path.is_dir() => folders.push(path),
                path if path.extension().is_some_and(|found| found == "png") && !owned.contains(&path) => {
                    orphans.push(path)
                }
                _ => {}
            }
        }
    }
    orphans
}

/// Pages in rows, on grey.
fn sheet(pages: &[Bitmap]) -> Bitmap {
    let (mut places, mut width, mut top) = (Vec::new(), 0, 0);
    for row in pages.chunks(PAGES_IN_A_ROW) {
        let mut left = 0;
        for page in row {
            places.push((left as usize, top as usize, page));
            left += page.width() + GAP;
        }
        width = width.max(left - GAP);
        top += row.iter().map(Bitmap::height).max().unwrap_or(0) + GAP;
    }
    let height = top - GAP;
    let mut rgba = [128, 128, 128, 255].repeat(width as usize * height as usize);
    for (left, top, page) in places {
        for (y, row) in page.rgba().chunks(page.width() as usize * 4).enumerate() {
            rgba[((top + y) * width as usize + left) * 4..][..row.len()].copy_from_slice(row);
        }
    }
    Bitmap::from_rgba(width, height, rgba).expect("the pixels fill the sheet")
}

/// The smallest PNG that a few tries give, since references stay in the history for ever.
fn compressed(bitmap: &Bitmap) -> Vec<u8> {
    let pixels = bitmap.rgba().as_chunks::<4>().0;
    let is_grey = pixels.iter().all(|[red, green, blue, _]| red == green && green == blue);
    let (color, channels) = if is_grey { (png::ColorType::Grayscale, 1) } else { (png::ColorType::Rgb, 3) };
    let samples: Vec<u8> = pixels.iter().flat_map(|pixel| &pixel[..channels]).copied().collect();
    let encode = |filter| {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, bitmap.width(), bitmap.height());
        encoder.set_color(color);
        encoder.set_compression(png::Compression::High);
        encoder.set_filter(filter);
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&samples))
            .expect("the image encodes");
        file
    };
    std::cmp::min_by_key(encode(png::Filter::NoFilter), encode(png::Filter::Adaptive), Vec::len)
}
