//! The outline and the links of a document.

use std::collections::HashMap;

use jopan_display::kurbo::Rect;
use jopan_display::scene::{Op, Scene};
use jopan_display::{Anchor, Target};

use crate::error::contain_panics;
use crate::layout::Afterwards;
use crate::{Document, Error, Page, PageRanges, Result};

/// A place in the document.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Destination {
    /// The number of the page, from 1.
    pub page: usize,
    /// In points from the left edge of the page.
    pub x: f64,
    /// In points from the top of the page.
    pub y: f64,
}

/// A heading: a paragraph that has an outline level.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OutlineEntry {
    /// From 1. An entry belongs to the last one before it that has a lower level.
    pub level: usize,
    /// The text, with its number.
    pub title: String,
    /// The top left of its first line.
    pub destination: Destination,
}

/// An area of a page that leads somewhere. A link that runs over several lines has one on each.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The number of the page that it is on, from 1.
    pub page: usize,
    /// Its left edge, in points from that of the page.
    pub x: f64,
    /// Its top, in points from that of the page.
    pub y: f64,
    /// In points.
    pub width: f64,
    /// In points.
    pub height: f64,
    /// Where it leads.
    pub target: LinkTarget,
}

/// Where a [`Link`] leads.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum LinkTarget {
    /// An `http:`, `https:` or `mailto:` address, in printable ASCII.
    Address(String),
    /// A bookmark, a note or an object in the document.
    Destination(Destination),
}

/// What one page has of both.
struct Marks {
    page: usize,
    anchors: Vec<(Anchor, Destination)>,
    links: Vec<(Rect, Target)>,
}

impl Document {
    /// The headings in the order of the pages, as the bookmarks of a PDF list them. It typesets the whole document.
    pub fn outline(&self) -> Result<Vec<OutlineEntry>> {
        let anchors = self.marks()?.into_iter().flat_map(|marks| marks.anchors);
        let entries = anchors.filter_map(|(anchor, destination)| {
            let (level, title) = anchor.heading?;
            Some(OutlineEntry { level: usize::from(level) + 1, title, destination })
        });
        Ok(entries.collect())
    }

    /// The links in the order of the pages, as a PDF has them: those to a file, a script or a place that the document
    /// lacks are left out. It typesets the whole document.
    pub fn links(&self) -> Result<Vec<Link>> {
        let pages = self.marks()?;
        let mut places = HashMap::new();
        for (anchor, destination) in pages.iter().flat_map(|marks| &marks.anchors) {
            places.entry(&anchor.name).or_insert(*destination);
        }
        let link = |page, (area, target): &(Rect, Target)| {
            let target = match target {
                Target::Address(address) => LinkTarget::Address(address.clone()),
                Target::Anchor(name) => LinkTarget::Destination(*places.get(name)?),
            };
            Some(Link { page, x: area.x0, y: area.y0, width: area.width(), height: area.height(), target })
        };
        Ok(pages
            .iter()
            .flat_map(|marks| marks.links.iter().filter_map(|found| link(marks.page, found)))
            .collect())
    }

    fn marks(&self) -> Result<Vec<Marks>> {
        // Whoever asks for the outline or the links is about to show the pages.
        self.map_pages_and(Afterwards::Keep, &PageRanges::all(), |page| contain_panics(|| Marks::of(&page)))
    }
}

impl Marks {
    fn of(page: &Page) -> Result<Self> {
        let mut marks = Self { page: page.number, anchors: Vec::new(), links: Vec::new() };
        for op in Scene::new(&page.display, &page.limits).map_err(Error::exceeded)?.ops {
            match op {
                Op::Anchor(anchor, at) => {
                    marks.anchors.push((anchor.clone(), Destination { page: page.number, x: at.x, y: at.y }));
                }
                Op::Link(area, target) => marks.links.push((area, target)),
                _ => {}
            }
        }
        Ok(marks)
    }
}
