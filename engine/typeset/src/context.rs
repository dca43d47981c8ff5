//! What layout needs to know about the page that it is filling.

use std::cell::Cell;

use jopan_model::{Hu, Paper, SectionSetup, Size, Styles};

use crate::counters::Numbers;
use crate::resources::Resources;

pub(crate) struct Context<'a, 'c> {
    pub resources: &'c Resources<'a>,
    pub styles: &'a Styles,
    pub section: &'a SectionSetup,
    pub numbers: &'c Numbers<'a>,
    /// The section's, with the bands that this page has.
    pub paper: Paper,
    pub body: Size,
    /// Zero for none.
    pub line_grid: Hu,
    /// As printed.
    pub page_number: u32,
    /// The footnotes of the section that are on earlier pages.
    pub earlier_footnotes: u32,
    pub page_total: &'c PageTotal,
    /// Columns are being tried at different heights.
    pub is_balancing: Cell<bool>,
    /// How many sets of columns enclose the text that is being set.
    pub column_depth: Cell<u8>,
    /// The memory of the atoms that have been measured in this context.
    pub measured_bytes: Cell<u64>,
    /// The fewest paragraphs that the body had left when one was tried, that one included.
    pub fewest_left: Cell<usize>,
}

impl<'a, 'c> Context<'a, 'c> {
    /// For measuring text that goes on no page.
    pub fn off_page(
        resources: &'c Resources<'a>,
        section: &'a SectionSetup,
        numbers: &'c Numbers<'a>,
        page_total: &'c PageTotal,
    ) -> Self {
        Self {
            resources,
            styles: resources.styles,
            section,
            numbers,
            paper: section.paper,
            body: Size::default(),
            line_grid: section.line_grid,
            page_number: 1,
            earlier_footnotes: 0,
            page_total,
            is_balancing: Cell::new(false),
            column_depth: Cell::new(0),
            measured_bytes: Cell::new(0),
            fewest_left: Cell::new(usize::MAX),
        }
    }
}

/// The number of pages, which is counted only if a page turns out to print it.
#[derive(Default)]
pub(crate) struct PageTotal {
    assumed: Option<u32>,
    /// How often text has asked for it.
    uses: Cell<u64>,
}

impl PageTotal {
    pub fn assumed(total: u32) -> Self {
        Self { assumed: Some(total), uses: Cell::new(0) }
    }

    pub fn get(&self) -> u32 {
        self.uses.update(|uses| uses + 1);
        self.assumed.unwrap_or(1)
    }

    pub fn uses(&self) -> u64 {
        self.uses.get()
    }

    pub fn must_be_counted(&self) -> bool {
        self.assumed.is_none() && self.uses() > 0
    }
}
