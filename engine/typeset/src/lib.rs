//! Lays a document out on pages, as Hangul does.
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.
//!
//! Layout is sequential and in whole HWPUNIT: `page` asks `flow` to fill each page, `flow` asks `inline` for
//! lines and `table` for pieces of tables, and those come back to `flow` for the text inside them. The
//! result is a tree of frames for each page, which `paint` turns into a display list on any thread, and
//! `transcribe` into its text.

pub mod audit;
mod context;
mod counters;
mod description;
mod estimate;
mod flow;
mod frame;
mod inline;
mod key;
mod linked;
mod numerals;
mod object;
mod opening;
mod page;
mod paint;
mod resources;
mod sections;
mod steps;
mod table;
mod transcribe;
mod work;

use std::sync::Arc;

use jopan_display::transcript::Transcript;
use jopan_fonts::FontSet;
use jopan_model::{Document, LimitExceeded, Limits, Size, Warning};

use crate::frame::Frame;
pub use crate::opening::first_page;
use crate::page::Paginator;
use crate::resources::Resources;

/// Nothing but a limit stops layout.
type Result<T> = std::result::Result<T, LimitExceeded>;

/// A display list, and what is missing from it.
pub type Painted = (jopan_display::Page, Vec<Warning>);

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Ignore the line breaks that are saved in the document.
    pub reflow: bool,
    pub page_breaks: PageBreaks,
    pub limits: Limits,
}

/// Who decides where a page or column ends. Under `reflow` it is always our own rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PageBreaks {
    /// The saved lines, where they are sound.
    #[default]
    AsSaved,
    /// Our own rules alone, for judging them.
    Own,
}

/// Makes the pages of a document, one at a time.
pub struct Typesetter<'a> {
    resources: Arc<Resources<'a>>,
    paginator: Paginator<'a>,
}

impl<'a> Typesetter<'a> {
    pub fn new(document: &'a Document, fonts: &'a FontSet, options: Options) -> Self {
        Self {
            resources: Arc::new(Resources::new(document, fonts, options)),
            paginator: Paginator::new(document),
        }
    }

    /// From now on, layout ends at the deadline and the cancellations of these limits.
    pub fn heed(&mut self, limits: &Limits) {
        self.resources.work.heed(limits);
    }

    /// Lays out the next page. Every document has at least one. If the time runs out, the typesetter stays before
    /// that page, and can be asked again.
    pub fn next_page(&mut self) -> Result<Option<PageLayout<'a>>> {
        let page = self.paginator.next_page(&self.resources)?;
        Ok(page.map(|page| PageLayout { resources: Arc::clone(&self.resources), page: Arc::new(page) }))
    }

    /// How many pages lie before the next one.
    pub fn pages_made(&self) -> usize {
        self.paginator.pages_made()
    }

    /// Goes back to before the first page. The pages then come again as they were.
    pub fn rewind(&mut self) {
        self.paginator = Paginator::new(self.resources.document);
    }

    /// A measure of all the layout and painting so far, which does not depend on the machine.
    pub fn work(&self) -> u64 {
        self.resources.work.spent()
    }
}

/// A page on which everything has its place.
#[derive(Clone)]
pub struct PageLayout<'a> {
    resources: Arc<Resources<'a>>,
    page: Arc<page::Page<'a>>,
}

impl<'a> PageLayout<'a> {
    pub fn size(&self) -> Size {
        self.frame().size
    }

    /// Whether a clone of it is alive, so that dropping this one would free nothing.
    pub fn is_shared(&self) -> bool {
        Arc::strong_count(&self.page) > 1
    }

    /// The display list, and the warnings from reading, laying out and painting this page.
    pub fn paint(&self) -> Result<Painted> {
        self.paint_within(&self.resources.options.limits)
    }

    /// The same, under other limits than the typesetter's.
    pub fn paint_within(&self, limits: &Limits) -> Result<Painted> {
        let (page, warnings) = paint::page(&self.resources, self.frame(), limits)?;
        Ok((page, self.all_warnings(warnings)))
    }

    /// What the page says, and the warnings from reading and laying it out.
    pub fn transcribe(&self) -> (Transcript, Vec<Warning>) {
        (transcribe::page(&self.resources, &self.page), self.all_warnings(Vec::new()))
    }

    fn all_warnings(&self, mut warnings: Vec<Warning>) -> Vec<Warning> {
        warnings.extend(self.page.warnings.iter().cloned());
        for warning in &mut warnings {
            warning.page = Some(self.page.index);
        }
        warnings.sort();
        warnings.dedup();
        warnings
    }

    fn frame(&self) -> &Frame<'a> {
        &self.page.frame
    }
}
