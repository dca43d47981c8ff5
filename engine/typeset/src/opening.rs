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

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use jopan_fonts::{Font, FontSet};
use jopan_model::Document;

use crate::page::Paginator;
use crate::resources::Resources;
use crate::{Options, PageLayout, Painted, Result};

/// What the pages are set from.
pub(crate) enum Source {
    WholeDocument,
    Opening {
        doubts: Doubts,
        /// Serves for every font in doubt, since a page that has one is not used.
        stand_in: OnceLock<Font>,
    },
}

impl Source {
    fn lacks_widths(&self) -> bool {
        matches!(self, Self::Opening { doubts, .. } if doubts.any())
    }
}

/// For the name of each font that has been asked for, whether only the whole section can tell its widths.
#[derive(Default)]
pub(crate) struct Doubts(Mutex<BTreeMap<String, bool>>);

impl Doubts {
    /// Calls `find_out` once for each name, since that is slow and many shapes have the same fonts.
    pub fn about(&self, name: &str, find_out: impl FnOnce() -> bool) -> bool {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *known.entry(name.to_owned()).or_insert_with(find_out)
    }

    fn any(&self) -> bool {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).values().any(|&is_in_doubt| is_in_doubt)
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
    resources.source = Source::Opening { doubts: Doubts::default(), stand_in: OnceLock::new() };
    let Some(page) = Paginator::first_page_of(&resources, opening)? else { return Ok(None) };
    if resources.source.lacks_widths() {
        return Ok(None);
    }
    let page = PageLayout { resources: Arc::new(resources), page: Arc::new(page) };
    // Painting asks for fonts that measure nothing, such as that of a space.
    let painted = page.paint()?;
    Ok((!page.resources.source.lacks_widths()).then_some((page, painted)))
}
