//! What `diff` and `snapshot` share: the options of a comparison, and how its result is told.

use std::path::Path;

use clap::Args;
use jopan::PageRanges;
use jopan::compare::{self, Area, Change, ChangedPage, Comparison, Pattern, Report, Tolerance};

use crate::failure::Result;
use crate::messages::counted;
use crate::output;

#[derive(Args)]
#[command(next_help_heading = "What counts as a change")]
pub struct Comparing {
    /// Compare only these pages, as in 1-3,7,10-
    #[arg(short, long, value_name = "RANGES", default_value = "1-")]
    pub pages: PageRanges,

    /// How many pixels of a page may change, or what share of them, as in 0.5%
    #[arg(long, value_name = "PIXELS|PERCENT%", default_value = "0", value_parser = threshold)]
    threshold: Threshold,

    /// How far a pixel's red, green and blue may each differ, out of 255
    #[arg(long, value_name = "N", default_value_t = Tolerance::default().color)]
    tolerance: u8,

    /// Ignore differences within a pixel of an edge, as between two rasterisers
    #[arg(long)]
    ignore_anti_aliasing: bool,

    /// Ignore a rectangle, in pixels, mm or pt from the top left, as in 1:150,10,50,20mm; may be repeated
    #[arg(long, value_name = "[PAGES:]X,Y,W,H")]
    pub ignore_region: Vec<Area>,

    /// Ignore the words that a regular expression matches, as in '\d{4}-\d\d-\d\d'; may be repeated
    #[arg(long, value_name = "REGEX")]
    pub ignore_text: Vec<Pattern>,
}

#[derive(Clone, Copy)]
enum Threshold {
    Pixels(u64),
    /// From 0 to 1.
    Share(f64),
}

impl Comparing {
    pub fn options(&self, dpi: Option<f64>, report: Option<&Path>) -> compare::Options {
        let mut options = compare::Options::default();
        options.dpi = dpi;
        options.keep_pictures = report.is_some();
        options.pages = self.pages.clone();
        options.tolerance.color = self.tolerance;
        options.tolerance.anti_aliasing = self.ignore_anti_aliasing;
        match self.threshold {
            Threshold::Pixels(pixels) => options.tolerance.pixels = pixels,
            Threshold::Share(share) => options.tolerated_share = share,
        }
        options.ignore.areas.clone_from(&self.ignore_region);
        options.ignore.patterns.clone_from(&self.ignore_text);
        options
    }
}

/// A bare 0.5 is refused: taken as a half where half a per cent was meant, it would let nearly any change pass.
fn threshold(text: &str) -> Result<Threshold, &'static str> {
    let threshold = match text.strip_suffix('%') {
        None => text.parse().ok().map(Threshold::Pixels),
        Some(number) => (number.trim().parse().ok())
            .filter(|percent| (0.0..=100.0).contains(percent))
            .map(|percent: f64| Threshold::Share(percent / 100.0)),
    };
    threshold.ok_or("expected a number of pixels, such as 40, or a share of the page, such as 0.5%")
}

/// The lines, indented, that follow the one about a changed page.
pub fn edit_lines(page: &ChangedPage) -> Vec<String> {
    const MOST_SHOWN: usize = 10;
    let mut lines = Vec::from_iter(page.edits.iter().take(MOST_SHOWN).map(|edit| format!("  {edit}")));
    if page.edits.len() > MOST_SHOWN {
        lines.push(format!(
            "  and {}, which --report shows",
            counted(page.edits.len() - MOST_SHOWN, "more edit")
        ));
    }
    lines
}

/// As in "2 of 9 pages changed". A page that either side has counts once.
pub fn tally(comparison: &Comparison) -> String {
    let removed = comparison.changed.iter().filter(|page| page.change == Change::Removed).count();
    format!("{} of {} changed", comparison.changed.len(), counted(comparison.actual_pages + removed, "page"))
}

pub fn write_report(folder: &Path, report: &Report) -> Result<()> {
    output::write_file_and_folders(&folder.join("index.html"), report.to_html().as_bytes())
}
