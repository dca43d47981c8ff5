//! `jopan diff`

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use jopan::compare::{self, ChangedPage, Comparison, Report, Source};
use serde::Serialize;

use crate::comparing::{self, Comparing};
use crate::failure::{About, Failure, Result, Status};
use crate::input::Input;
use crate::messages::{self, printable};
use crate::options::{self, Opener, Shared};
use crate::{json, output};

#[derive(Args)]
pub struct Diff {
    /// What is expected: a document, a PDF, a PNG page or a folder of PNG pages; - for standard input
    #[arg(value_name = "A")]
    expected: PathBuf,

    /// What is compared with it, of any of those kinds
    #[arg(value_name = "B")]
    actual: PathBuf,

    /// Write DIR/index.html, which shows the changed pages
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,

    /// Print JSON
    #[arg(long)]
    json: bool,

    /// The resolution of the comparison [default: that of the PNG pages, or 96]
    #[arg(long, value_name = "N", value_parser = options::dpi)]
    dpi: Option<f64>,

    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    comparing: Comparing,
}

impl Diff {
    pub fn run(&self) -> Result<Status> {
        let (expected, actual) = (Input::new(&self.expected), Input::new(&self.actual));
        self.shared.share_standard_input(&[&expected, &actual])?;
        let opener = self.shared.start()?;
        let options = self.comparing.options(self.dpi, self.report.as_deref());

        let sides = rayon::join(|| open_source(&expected, &opener), || open_source(&actual, &opener));
        let title = format!("{expected} and {actual}");
        let (before, after) = (sides.0?, sides.1?);
        if !options.ignore.patterns.is_empty() && !before.has_words(1) && !after.has_words(1) {
            return Err(Failure::usage("--ignore-text needs a document on one side; use --ignore-region"));
        }
        let comparison = compare::pages(&before, &after, &options).about(&title)?;
        if comparison.expected_pages + comparison.actual_pages == 0 {
            return Err(Failure::usage(format!("neither side has any of the pages {}", options.pages)));
        }
        if !self.shared.quiet {
            messages::warnings(&expected, &comparison.expected_warnings);
            messages::warnings(&actual, &comparison.actual_warnings);
        }
        let summary =
            if self.json { json::pretty(&Summary::of(&comparison))? } else { describe(&comparison) };
        let status = Status::flagged_if(!comparison.changed.is_empty());
        if let Some(folder) = &self.report {
            let mut report = Report::new(title);
            report.add(actual.to_string(), comparison);
            comparing::write_report(folder, &report)?;
        }
        output::print(summary)?;
        Ok(status)
    }
}

fn open_source(input: &Input, opener: &Opener) -> Result<Source> {
    let limits = &opener.options.limits;
    if let Some(folder) = input.path().filter(|path| path.is_dir()) {
        let files = png_files(folder)?.into_iter().map(|path| Input::new(&path).read(limits));
        return Ok(Source::images(files.collect::<Result<Vec<_>>>()?, limits));
    }
    let bytes = input.read(limits)?;
    if bytes.starts_with(b"\x89PNG") || bytes.starts_with(b"\xFF\xD8\xFF") {
        return Ok(Source::images([bytes], limits));
    }
    if bytes.starts_with(b"%PDF-") {
        #[cfg(feature = "pdf-input")]
        return Source::pdf(bytes.to_vec(), limits).about(input);
        #[cfg(not(feature = "pdf-input"))]
        return Err(Failure::cannot("compare", input, "this jopan was built without the feature pdf-input"));
    }
    let document = opener.open(bytes).about(input)?;
    // Typesetting now lets a failure name its side.
    document.page_count().about(input)?;
    Ok(Source::document(document))
}

/// The PNG files in a folder, by name, and by the value of the number that a name ends in.
fn png_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> =
        entries.map_err(|cause| Failure::cannot("read", folder.display(), cause))?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")));
    paths.sort_by_cached_key(|path| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.trim_end_matches(|char: char| char.is_ascii_digit());
        (name.to_owned(), stem[name.len()..].parse::<u64>().ok(), path.clone())
    });
    if paths.is_empty() {
        Err(Failure::cannot("compare", folder.display(), "it has no PNG file"))
    } else {
        Ok(paths)
    }
}

fn describe(comparison: &Comparison) -> String {
    const REGIONS_NAMED: usize = 3;
    let mut text = String::new();
    for page in &comparison.changed {
        text += &page.to_string();
        if page.change == compare::Change::Content && page.difference.regions.len() <= REGIONS_NAMED {
            let place = |region: &compare::Region| {
                format!("{}x{} at {},{}", region.width, region.height, region.x, region.y)
            };
            text +=
                &format!(" ({})", page.difference.regions.iter().map(place).collect::<Vec<_>>().join("; "));
        }
        text.push('\n');
        text.extend(comparing::edit_lines(page).iter().map(|line| printable(line) + "\n"));
    }
    let (before, after) = (comparison.expected_pages, comparison.actual_pages);
    if before != after {
        text += &format!("the page count went from {before} to {after}\n");
    }
    text + &comparing::tally(comparison) + "\n"
}

#[derive(Serialize)]
struct Summary {
    same: bool,
    dpi: f64,
    expected: Side,
    actual: Side,
    changed_pages: Vec<Page>,
}

#[derive(Serialize)]
struct Side {
    pages: usize,
    warnings: Vec<json::Warning>,
}

#[derive(Serialize)]
struct Page {
    page: usize,
    expected_page: Option<usize>,
    change: &'static str,
    pixels: u64,
    expected_size: Option<(u32, u32)>,
    actual_size: Option<(u32, u32)>,
    regions: Vec<Region>,
    text: Option<&'static str>,
    edits: Vec<Edit>,
}

#[derive(Serialize)]
struct Edit {
    kind: &'static str,
    expected: String,
    actual: String,
    before: String,
    after: String,
    expected_regions: Vec<Region>,
    actual_regions: Vec<Region>,
}

#[derive(Serialize)]
struct Region {
    x: u32,
    y: u32,
    width: u32,
    height: u32,
}

impl Summary {
    fn of(comparison: &Comparison) -> Self {
        let region = |&compare::Region { x, y, width, height, .. }: &_| Region { x, y, width, height };
        let edit = |edit: &compare::Edit| Edit {
            kind: edit.kind.as_str(),
            expected: edit.expected.clone(),
            actual: edit.actual.clone(),
            before: edit.before.clone(),
            after: edit.after.clone(),
            expected_regions: edit.expected_regions.iter().map(region).collect(),
            actual_regions: edit.actual_regions.iter().map(region).collect(),
        };
        let page = |page: &ChangedPage| Page {
            page: page.page,
            expected_page: page.expected_page,
            change: page.change.as_str(),
            pixels: page.difference.pixels,
            expected_size: page.expected_size,
            actual_size: page.actual_size,
            regions: page.difference.regions.iter().map(region).collect(),
            text: page.text.map(compare::TextChange::as_str),
            edits: page.edits.iter().map(edit).collect(),
        };
        Self {
            same: comparison.changed.is_empty(),
            dpi: comparison.dpi,
            expected: Side {
                pages: comparison.expected_pages,
                warnings: json::warnings(&comparison.expected_warnings),
            },
            actual: Side {
                pages: comparison.actual_pages,
                warnings: json::warnings(&comparison.actual_warnings),
            },
            changed_pages: comparison.changed.iter().map(page).collect(),
        }
    }
}
