//! Sets the first page from the opening of a long section, whose rest is then not read.
//!
//! That page is given only if the whole section would give the same. The rest of a section can change a page in
//! these ways, and each rules the opening out:
//!
//! - Layout looks at the paragraphs after the page, as it does to keep them together or to even out columns.
//! - The page prints the page total.
//! - The widths of one of its fonts are to be estimated, from lines all over the section.
//! - A text box is linked, perhaps to a later one.
//! - A master page shows a number, which is counted after those of the body.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use jopan_fonts::FontSet;
use jopan_model::Document;

use crate::page::Paginator;
use crate::resources::Resources;
use crate::{Options, PageLayout, Painted, Result};

/// What the pages are set from.
pub(crate) enum Source {
    WholeDocument,
    Opening {
        /// A font has been asked for whose widths only the whole section can tell.
        lacks_widths: AtomicBool,
    },
}

impl Source {
    fn lacks_widths(&self) -> bool {
        matches!(self, Self::Opening { lacks_widths } if lacks_widths.load(Ordering::Relaxed))
    }
}

/// The first page, painted, if the document has an opening that settles it. Its tags match those of no other page.
pub fn first_page<'a>(
    document: &'a Document,
    fonts: &'a FontSet,
    options: Options,
) -> Result<Option<(PageLayout<'a>, Painted)>> {
    let Some(opening) = &document.opening else { return Ok(None) };
    let mut resources = Resources::new(document, fonts, options);
    resources.source = Source::Opening { lacks_widths: AtomicBool::new(false) };
    let Some(page) = Paginator::first_page_of(&resources, opening)? else { return Ok(None) };
    if resources.source.lacks_widths() {
        return Ok(None);
    }
    let page = PageLayout { resources: Arc::new(resources), page: Arc::new(page) };
    // Painting asks for fonts that measure nothing, such as that of a space.
    let painted = page.paint()?;
    Ok((!page.resources.source.lacks_widths()).then_some((page, painted)))
}
