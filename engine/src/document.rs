//! An open document.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use jopan_fonts::FontSet;
use jopan_model::{Control, LoadError, Section, WarningKind};
use jopan_read::ReadOptions;
use jopan_typeset::Painted;
use rayon::prelude::*;

use crate::error::contain_panics;
use crate::layout::{Afterwards, Layout, TypesetPage};
use crate::{Error, OpenOptions, Page, PageRanges, Result, Warning, warning};

/// An open document, which owns its bytes and is `Send` and `Sync`.
///
/// It is typeset only as far as it is used: page 1 of a long document costs about one page, whereas
/// [`page_count`](Self::page_count) typesets them all.
///
/// Work that goes through the pages once, such as [`to_pdf`](Self::to_pdf), [`pages`](Self::pages) and
/// [`map_pages`](Self::map_pages), lets each page go when it is done with it. If one of those is asked for again,
/// the document is typeset a second time, and keeps its pages from then on.
pub struct Document {
    pub(crate) layout: Layout,
    pub(crate) limits: jopan_model::Limits,
    raster_cache: jopan_raster::Cache,
    format: Format,
    signed: bool,
    metadata: Metadata,
}

/// A clone is cheap: it shares the pages, and has the same limits and deadline.
impl Clone for Document {
    fn clone(&self) -> Self {
        self.within(self.limits.clone())
    }
}

/// The format of a document's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The binary format of Hangul 2002 and later.
    Hwp5,
    /// OWPML (KS X 6101): XML in a ZIP archive.
    Hwpx,
    /// The binary format of Hangul 3.0 to 97.
    Hwp3,
    /// A single XML file.
    Hwpml,
}

impl Format {
    /// A stable name: `hwp5`, `hwpx`, `hwp3` or `hwpml`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Hwp5 => "hwp5",
            Self::Hwpx => "hwpx",
            Self::Hwp3 => "hwp3",
            Self::Hwpml => "hwpml",
        }
    }
}

/// What a document's properties say about it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Metadata {
    /// The title.
    pub title: Option<String>,
    /// The author.
    pub author: Option<String>,
    /// The subject.
    pub subject: Option<String>,
    /// The keywords, as one string.
    pub keywords: Option<String>,
}

/// A font that a document asks for, and the one that draws it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FontUse {
    /// The name in the document.
    pub requested: String,
    /// The family that draws it.
    pub used: String,
    /// Whether that is another font than the one asked for.
    pub substituted: bool,
    /// Where the widths come from that its text is set with.
    pub widths: WidthSource,
}

/// Where the widths of a font come from. The first two give the author's lines; the last may not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WidthSource {
    /// The font's own file, which is embedded, installed or in a font folder.
    Own,
    /// A built-in table that was measured on the font.
    Measured,
    /// The lines that are saved in the document.
    Estimated,
    /// Another font.
    Borrowed,
}

impl WidthSource {
    /// The name in lower case, as in `measured`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Own => "own",
            Self::Measured => "measured",
            Self::Estimated => "estimated",
            Self::Borrowed => "borrowed",
        }
    }
}

impl Document {
    pub(crate) fn open(bytes: Arc<[u8]>, fonts: FontSet, options: &OpenOptions) -> Result<Self> {
        let mut limits = options.limits.start();
        if let Some(cancellation) = &options.cancellation {
            limits = cancellation.added_to(limits);
        }
        let reading = ReadOptions {
            password: options.password.clone(),
            limits: limits.clone(),
            second_thread: options.second_thread,
        };
        let mut opened = jopan_read::read(bytes, &reading).map_err(Error::reading)?;
        if let (Body::Empty, Some(place)) = (readable_body(&opened.document)?, opened.other_text) {
            let message = format!("the body is empty, although the file holds text in {place}");
            opened.document.warnings.push(jopan_model::Warning::new(WarningKind::Damaged, message));
        }
        let jopan_model::Metadata { title, author, subject, keywords } = opened.document.metadata.clone();
        Ok(Self {
            layout: Layout::new(
                opened.document,
                fonts,
                jopan_typeset::Options {
                    reflow: options.reflow,
                    limits: limits.clone(),
                    ..Default::default()
                },
            ),
            limits,
            raster_cache: Default::default(),
            format: match opened.format {
                jopan_read::Format::Hwp5 => Format::Hwp5,
                jopan_read::Format::Hwpx => Format::Hwpx,
                jopan_read::Format::Hwp3 => Format::Hwp3,
                jopan_read::Format::Hwpml => Format::Hwpml,
            },
            signed: opened.signed,
            metadata: Metadata { title, author, subject, keywords },
        })
    }

    /// Shares the pages with this one.
    pub(crate) fn within(&self, limits: jopan_model::Limits) -> Self {
        Self {
            layout: self.layout.within(limits.clone()),
            limits,
            raster_cache: self.raster_cache.clone(),
            metadata: self.metadata.clone(),
            ..*self
        }
    }

    /// The format of the file.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Whether the file carries a digital signature. The signature is not verified.
    pub fn is_signed(&self) -> bool {
        self.signed
    }

    /// The title, the author and the like.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// The fonts of the pages that have been typeset so far, sorted by name.
    pub fn fonts(&self) -> Vec<FontUse> {
        let convert = |jopan_fonts::FontUse { requested, used, substituted, widths }| FontUse {
            requested,
            used,
            substituted,
            widths: match widths {
                jopan_fonts::WidthSource::Own => WidthSource::Own,
                jopan_fonts::WidthSource::Measured => WidthSource::Measured,
                jopan_fonts::WidthSource::Estimated => WidthSource::Estimated,
                jopan_fonts::WidthSource::Borrowed => WidthSource::Borrowed,
            },
        };
        self.layout.fonts().uses().into_iter().map(convert).collect()
    }

    /// Typesets the whole document, which has at least one page.
    pub fn page_count(&self) -> Result<usize> {
        contain_panics(|| {
            self.layout.reading_ahead(|| self.layout.count_up_to(usize::MAX)).map_err(Error::exceeded)
        })
    }

    /// Whether there is a page with this number. It typesets no further than that page.
    pub fn has_page(&self, number: usize) -> Result<bool> {
        let count = contain_panics(|| self.layout.count_up_to(number).map_err(Error::exceeded))?;
        Ok((1..=count).contains(&number))
    }

    /// The page with this number, from 1.
    ///
    /// ```no_run
    /// use jopan::{Engine, ImageFormat, Resolution};
    ///
    /// let document = Engine::new().open_file("notice.hwp")?;
    /// let thumbnail = document.page(1)?.to_image(Resolution::Fit(256), ImageFormat::Png)?;
    /// std::fs::write("notice.png", thumbnail.value)?;
    /// # Ok::<(), jopan::Error>(())
    /// ```
    pub fn page(&self, number: usize) -> Result<Page> {
        if number == 1
            && let Some(first) = contain_panics(|| self.layout.lone_first_page().map_err(Error::exceeded))?
        {
            return Ok(self.finished_page(number, first));
        }
        self.find_page(number, Afterwards::Keep)?.ok_or_else(|| self.no_such_page(number))
    }

    /// The pages in order, each typeset when it is reached. An error is the last item.
    pub fn pages(&self) -> impl Iterator<Item = Result<Page>> + '_ {
        (1..).scan(false, |failed, number| {
            let page = if *failed { None } else { self.find_page(number, Afterwards::LetGo).transpose() }?;
            *failed = page.is_err();
            Some(page)
        })
    }

    /// Hands the chosen pages to `work` in parallel, while later ones are still being typeset. The results are in
    /// the order of the pages, and the error is that of the first page that fails.
    ///
    /// ```no_run
    /// use jopan::{Engine, Error, PageRanges, SvgOptions};
    ///
    /// let document = Engine::new().open_file("notice.hwp")?;
    /// document.map_pages(&PageRanges::all(), |page| {
    ///     let svg = page.to_svg(&SvgOptions::default())?;
    ///     std::fs::write(format!("page-{}.svg", page.number()), svg.value).map_err(Error::from)
    /// })?;
    /// # Ok::<(), Error>(())
    /// ```
    pub fn map_pages<T: Send, E: From<Error> + Send>(
        &self,
        pages: &PageRanges,
        work: impl Fn(Page) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        self.map_pages_and(Afterwards::LetGo, pages, work)
    }

    pub(crate) fn map_pages_and<T: Send, E: From<Error> + Send>(
        &self,
        afterwards: Afterwards,
        pages: &PageRanges,
        work: impl Fn(Page) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        if pages.numbers().eq([1]) {
            return Ok(vec![work(self.page(1)?)?]);
        }
        let ended = AtomicBool::new(false);
        let run = |number| {
            let result = self.find_page(number, afterwards).transpose().map(|page| work(page?));
            ended.fetch_or(!matches!(result, Some(Ok(_))), Ordering::Relaxed);
            Some((number, result?))
        };
        // The bridge hands the numbers out in order, so every page before the one that ends the work is done.
        let numbers = pages.numbers().take_while(|_| !ended.load(Ordering::Relaxed));
        let mut results: Vec<_> = numbers.par_bridge().filter_map(run).collect();
        results.sort_by_key(|(number, _)| *number);
        let results = results.into_iter().map(|(_, result)| result).collect::<Result<_, E>>()?;
        self.require_pages(pages)?;
        Ok(results)
    }

    fn find_page(&self, number: usize, afterwards: Afterwards) -> Result<Option<Page>> {
        let found = contain_panics(|| self.layout.paint(number, afterwards).map_err(Error::exceeded))?;
        Ok(found.map(|found| self.finished_page(number, found)))
    }

    fn finished_page(&self, number: usize, (typeset, (display, warnings)): (TypesetPage, Painted)) -> Page {
        Page {
            number,
            display,
            typeset: Arc::new(typeset),
            warnings: warning::sorted(self.general_warnings().chain(warnings.iter().map(Warning::of))),
            limits: self.limits.clone(),
            raster_cache: self.raster_cache.clone(),
        }
    }

    pub(crate) fn general_warnings(&self) -> impl Iterator<Item = Warning> {
        self.layout.document().warnings.iter().map(Warning::of)
    }

    /// Fails if one of the ranges starts after the last page.
    pub(crate) fn require_pages(&self, pages: &PageRanges) -> Result<()> {
        let wanted = pages.last_start();
        if self.has_page(wanted)? { Ok(()) } else { Err(self.no_such_page(wanted)) }
    }

    fn no_such_page(&self, page: usize) -> Error {
        self.page_count().map_or_else(|error| error, |count| Error::NoSuchPage { page, count })
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Document");
        fields.field("format", &self.format).field("metadata", &self.metadata).finish_non_exhaustive()
    }
}

enum Body {
    WithContent,
    Empty,
}

/// Blank pages are right for an empty document, but not for one whose content is all lost. Sections are read
/// only up to the first that has content.
fn readable_body(document: &jopan_model::Document) -> Result<Body> {
    let first_damage = |warnings: &[jopan_model::Warning]| {
        warnings
            .iter()
            .find(|warning| warning.kind == WarningKind::Damaged)
            .map(|warning| warning.message.clone())
    };
    if document.opening.as_ref().is_some_and(has_content) {
        return Ok(Body::WithContent);
    }
    let mut damage = None;
    for section in &document.sections {
        match section.get() {
            Ok(section) if has_content(&section.value) => return Ok(Body::WithContent),
            Ok(section) => damage = damage.or_else(|| first_damage(&section.warnings)),
            Err(LoadError::Damaged(cause)) => damage = damage.or_else(|| Some(cause.clone())),
            Err(LoadError::Limit(exceeded)) => return Err(Error::exceeded(*exceeded)),
        }
    }
    let no_sections = document.sections.is_empty().then(|| "it has no section".to_owned());
    damage
        .or_else(|| first_damage(&document.warnings))
        .or(no_sections)
        .map_or(Ok(Body::Empty), |cause| Err(Error::Damaged(cause)))
}

fn has_content(section: &Section) -> bool {
    section.paragraphs.iter().any(|paragraph| {
        paragraph.text.chars().any(|char| !char.is_whitespace() && char != jopan_model::special::CONTROL)
            || paragraph
                .controls
                .iter()
                .any(|control| matches!(control, Control::Object(_) | Control::Ruby(_) | Control::Overlap(_)))
    })
}
