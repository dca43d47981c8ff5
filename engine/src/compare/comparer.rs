//! The steps of a comparison: pairing the pages, comparing their pixels, and explaining what differs by their words.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::ignore::excused_boxes;
use super::pairs::{self, Pair};
use super::source::Drawn;
use super::word_diff::{self, Texts};
use super::words::PageText;
use super::{Change, ChangedPage, Comparison, Options, Pictures, Region, Source, pixels};
use crate::{Bitmap, ImageFormat, PageRanges, Result, Warning, warning};

const DEFAULT_DPI: f64 = 96.0;

pub(super) struct Comparer<'a> {
    expected: Side<'a>,
    actual: Side<'a>,
    options: &'a Options,
    dpi: f64,
    /// In pixels.
    size_slack: u32,
}

struct Side<'a> {
    source: &'a Source,
    /// What is drawn in its place, if anything.
    stand_in: Option<Source>,
    /// Those of the chosen pages that it has.
    numbers: Vec<usize>,
    /// By page, once they have been read, and if the source has words.
    texts: BTreeMap<usize, PageText>,
}

/// What the pixels of one pair of pages have shown.
struct Finding {
    changed: Option<ChangedPage>,
    expected_warnings: Vec<Warning>,
    actual_warnings: Vec<Warning>,
}

impl<'a> Side<'a> {
    fn new(source: &'a Source, other: &Source, pages: &PageRanges) -> Result<Self> {
        let stand_in = source.to_match(other)?;
        Ok(Self { source, stand_in, numbers: source.numbers_among(pages)?, texts: BTreeMap::new() })
    }

    fn drawn(&self) -> &Source {
        self.stand_in.as_ref().unwrap_or(self.source)
    }

    fn draw(&self, number: Option<usize>, dpi: f64) -> Result<(Option<Drawn>, Vec<Warning>)> {
        let drawn = number.map(|number| self.drawn().draw(number, dpi)).transpose()?;
        Ok(drawn.map_or((None, Vec::new()), |(pixels, warnings)| (Some(pixels), warnings)))
    }

    fn read_texts(&mut self, options: &Options, dpi: f64) -> Result<()> {
        let read = |&number: &usize| {
            let mut text = self.source.text(number)?;
            text.iter_mut().for_each(|text| options.ignore.apply(text, number, dpi));
            Ok(text.map(|text| (number, text)))
        };
        self.texts = in_order(&self.numbers, read)?.into_iter().flatten().collect();
        Ok(())
    }

    fn text(&self, number: Option<usize>) -> Option<&PageText> {
        self.texts.get(&number?)
    }

    fn all_texts(&self) -> Option<Vec<&PageText>> {
        (self.texts.len() == self.numbers.len()).then(|| self.texts.values().collect())
    }
}

impl<'a> Comparer<'a> {
    pub fn new(expected: &'a Source, actual: &'a Source, options: &'a Options) -> Result<Self> {
        let side = |source, other| Side::new(source, other, &options.pages);
        let (expected, actual) = rayon::join(|| side(expected, actual), || side(actual, expected));
        let (expected, actual) = (expected?, actual?);
        let (before, after) = (expected.drawn(), actual.drawn());
        let dpi = match options.dpi {
            Some(dpi) => dpi,
            None => before.dpi_to_match(after)?.or(after.dpi_to_match(before)?).unwrap_or(DEFAULT_DPI),
        };
        crate::Resolution::Dpi(dpi).checked()?;
        // Programs that write PDF files round the size of the paper to a point.
        let size_slack = if before.is_pdf() || after.is_pdf() { (dpi / 72.0).ceil() as u32 } else { 0 };
        Ok(Self { expected, actual, options, dpi, size_slack })
    }

    /// Most comparisons find nothing, so words are read only for a pattern, or once something is known to differ.
    pub fn run(mut self) -> Result<Comparison> {
        let has_patterns = !self.options.ignore.patterns.is_empty();
        if has_patterns {
            self.read_texts()?;
        }
        let by_number = pairs::by_number(&self.expected.numbers, &self.actual.numbers);
        let mut in_place = None;
        if self.expected.numbers.len() == self.actual.numbers.len() {
            let findings = in_order(&by_number, |pair| self.compare(*pair))?;
            if findings.iter().all(|finding| finding.changed.is_none()) {
                return Ok(self.comparison(findings));
            }
            in_place = Some(findings);
        }
        if !has_patterns {
            self.read_texts()?;
        }
        let pairs = match (self.expected.all_texts(), self.actual.all_texts()) {
            // Among chosen pages, one that has shifted out of the choice would seem to be removed.
            (Some(before), Some(after)) if self.options.pages == PageRanges::all() => {
                pairs::by_words(&before, &after)
            }
            _ => by_number.clone(),
        };
        let mut findings = match in_place.filter(|_| pairs == by_number) {
            Some(findings) => findings,
            None => in_order(&pairs, |pair| self.compare(*pair))?,
        };
        self.explain(&pairs, &mut findings);
        Ok(self.comparison(findings))
    }

    fn read_texts(&mut self) -> Result<()> {
        self.expected.read_texts(self.options, self.dpi)?;
        self.actual.read_texts(self.options, self.dpi)
    }

    fn compare(&self, pair: Pair) -> Result<Finding> {
        let (actual, actual_warnings) = self.actual.draw(pair.actual, self.dpi)?;
        if let (Some(number), Some(Drawn::Canvas(canvas))) = (pair.expected, &actual)
            && self.expected.source.is_image_of(number, canvas)
        {
            return Ok(Finding { changed: None, expected_warnings: Vec::new(), actual_warnings });
        }
        let (expected, expected_warnings) = self.expected.draw(pair.expected, self.dpi)?;
        let [expected, actual] = [expected, actual].map(|drawn| drawn.map(Drawn::into_bitmap));
        let changed = self.changed_page(pair, expected.as_ref(), actual.as_ref())?;
        Ok(Finding { changed, expected_warnings, actual_warnings })
    }

    /// What either side ignores is ignored on both.
    fn ignored(&self, pair: Pair) -> Vec<Region> {
        let numbers = pair.actual.into_iter().chain(pair.expected);
        let areas = numbers.flat_map(|number| self.options.ignore.areas_on(number, self.dpi));
        let (before, after) = (self.expected.text(pair.expected), self.actual.text(pair.actual));
        let words = [(before, after), (after, before)].map(|(own, other)| Some(excused_boxes(own?, other)));
        let boxes = areas.chain(words.into_iter().flatten().flatten());
        let mut regions = Vec::from_iter(boxes.filter_map(|area| Region::around(area, self.dpi)));
        regions.sort_by_key(|region| (region.y, region.x, region.width, region.height));
        regions.dedup();
        regions
    }

    fn changed_page(
        &self,
        pair: Pair,
        expected: Option<&Bitmap>,
        actual: Option<&Bitmap>,
    ) -> Result<Option<ChangedPage>> {
        let Options { tolerance, tolerated_share, keep_pictures, .. } = self.options;
        let size = |bitmap: &Bitmap| (bitmap.width(), bitmap.height());
        let (expected_size, actual_size) = (expected.map(size), actual.map(size));
        let (blank, ignored) = (pixels::blank(), self.ignored(pair));
        let [before, after] =
            [expected, actual].map(|bitmap| pixels::blanked(bitmap.unwrap_or(&blank), &ignored));
        let difference = pixels::bitmaps(&before, &after, tolerance);
        let share_of_page = tolerated_share * f64::from(before.width()) * f64::from(before.height());
        let change = match (expected_size, actual_size) {
            (None, _) => Change::Added,
            (_, None) => Change::Removed,
            (Some(a), Some(b)) if a.0.abs_diff(b.0).max(a.1.abs_diff(b.1)) > self.size_slack => Change::Size,
            _ if difference.pixels > tolerance.pixels.max(share_of_page as u64) => Change::Content,
            _ => return Ok(None),
        };
        let png = |bitmap: &Bitmap| bitmap.encode(ImageFormat::Png);
        let pictures = keep_pictures.then(|| -> Result<_> {
            let overlay = png(&pixels::overlay(&before, &after, tolerance))?;
            Ok(Pictures {
                expected: expected.map(png).transpose()?,
                actual: actual.map(png).transpose()?,
                overlay,
            })
        });
        Ok(Some(ChangedPage {
            page: pair.actual.or(pair.expected).unwrap_or_default(),
            expected_page: pair.expected,
            change,
            difference,
            expected_size,
            actual_size,
            text: None,
            edits: Vec::new(),
            ignored,
            pictures: pictures.transpose()?,
        }))
    }

    /// Adds to each changed page what has become of its words, if both sides have them.
    fn explain(&self, pairs: &[Pair], findings: &mut [Finding]) {
        if self.expected.texts.is_empty() || self.actual.texts.is_empty() {
            return;
        }
        let nothing = PageText::default();
        let with_texts = |(pair, finding): (Pair, _)| {
            let expected =
                if pair.expected.is_some() { self.expected.text(pair.expected)? } else { &nothing };
            let actual = if pair.actual.is_some() { self.actual.text(pair.actual)? } else { &nothing };
            Some((Texts { pair, expected, actual }, finding))
        };
        let (texts, findings): (Vec<_>, Vec<&mut Finding>) =
            pairs.iter().copied().zip(findings).filter_map(with_texts).unzip();
        let gained_pages = self.actual.numbers.len() as i64 - self.expected.numbers.len() as i64;
        for (finding, (text, edits)) in
            findings.into_iter().zip(word_diff::find(&texts, gained_pages, self.dpi))
        {
            if let Some(page) = &mut finding.changed {
                (page.text, page.edits) = (Some(text), edits);
            }
        }
    }

    fn comparison(&self, findings: Vec<Finding>) -> Comparison {
        let parts = |finding: Finding| (finding.changed, finding.expected_warnings, finding.actual_warnings);
        let (changed, expected_warnings, actual_warnings): (Vec<_>, Vec<_>, Vec<_>) =
            findings.into_iter().map(parts).collect();
        Comparison {
            expected_pages: self.expected.numbers.len(),
            actual_pages: self.actual.numbers.len(),
            dpi: self.dpi,
            changed: changed.into_iter().flatten().collect(),
            expected_warnings: warning::sorted(expected_warnings.into_iter().flatten()),
            actual_warnings: warning::sorted(actual_warnings.into_iter().flatten()),
        }
    }
}

/// Works in parallel. Collecting before the first error is taken makes it the same one on any number of threads.
fn in_order<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> Result<R> + Send + Sync) -> Result<Vec<R>> {
    items.par_iter().map(work).collect::<Vec<_>>().into_iter().collect()
}
