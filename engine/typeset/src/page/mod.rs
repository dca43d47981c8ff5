//! Runs through the sections and makes their pages.

mod bands;
mod furniture;
mod geometry;
mod numbers;

use std::cell::Cell;

use jopan_model::{
    Compatibility, Control, Counter, Document, Hu, Limit, LineWrap, Pages, Paper, Point, Rect, Size,
    TextDirection, Warning, WarningKind,
};

use self::furniture::Furniture;
use self::geometry::Geometry;
use crate::Result;
use crate::context::{Context, PageTotal};
use crate::counters::{Counters, Numbers};
use crate::flow::{self, Flow, MOST_OVERRUN, Region};
use crate::frame::{Frame, footnotes};
use crate::opening::{self, Source};
use crate::resources::Resources;
use crate::sections::{Section, Sections};
use crate::{Options, estimate};

pub(crate) struct Page<'a> {
    /// The position in the document, from 0.
    pub index: usize,
    pub frame: Frame<'a>,
    pub body_height: Hu,
    pub warnings: Vec<Warning>,
}

pub(crate) struct Paginator<'a> {
    sections: Sections<'a>,
    section: Option<OpenSection<'a>>,
    counters: Counters,
    /// Of all sections so far, because endnotes and headers outlive theirs.
    numbers: Numbers<'a>,
    state: PageState<'a>,
    total: PageTotal,
    pages: usize,
    /// For the next page.
    warnings: Vec<Warning>,
}

#[derive(Clone)]
struct OpenSection<'a> {
    section: Section<'a>,
    flow: Flow<'a>,
    pages: u32,
    footnotes: u32,
    /// See [`Context::fewest_left`].
    fewest_left: usize,
}

/// What runs on from page to page, whatever the section.
#[derive(Clone)]
struct PageState<'a> {
    next_number: u32,
    furniture: Furniture<'a>,
    lines: u32,
    /// Every page keeps its own copy of headers and master pages, so a small file can ask for a great deal.
    furniture_bytes: u64,
    /// A body has printed the page total, which can therefore change the number of pages.
    total_is_in_body: bool,
}

/// What the body of a page depends on, and what its own controls can change.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Sheet {
    /// As printed.
    number: u32,
    paper: Paper,
    /// How far below the body there is room for text that Hangul kept on the page.
    overrun: Hu,
}

impl<'a> Paginator<'a> {
    pub fn new(document: &'a Document) -> Self {
        let first = document.settings.first_numbers;
        Self {
            sections: Sections::new(document),
            section: None,
            counters: Counters::new(first),
            numbers: Numbers::default(),
            state: PageState {
                next_number: first.page,
                furniture: Furniture::default(),
                lines: 0,
                furniture_bytes: 0,
                total_is_in_body: false,
            },
            total: PageTotal::default(),
            pages: 0,
            warnings: Vec::new(),
        }
    }

    /// The first page, unless what follows the opening could change it. See [`opening`].
    pub fn first_page_of(
        resources: &Resources<'a>,
        opening: &'a jopan_model::Section,
    ) -> Result<Option<Page<'a>>> {
        /// The one that is being set, and the next, which some rules look at.
        const PARAGRAPHS_IN_VIEW: usize = 2;
        let document = resources.document;
        let (sections, total) = (Sections::of_opening(document, opening), PageTotal::assumed(1));
        let mut paginator = Self { sections, total, ..Self::new(document) };
        let mut of_masters = Numbers::default();
        let masters = Section { paragraphs: &[], ..opening.into() };
        paginator.counters.clone().number(resources, masters, &mut of_masters)?;

        let page = paginator.next_page(resources)?;
        let is_settled = paginator.section.is_some_and(|rest| rest.fewest_left >= PARAGRAPHS_IN_VIEW)
            && paginator.total.uses() == 0
            && paginator.numbers.linked_boxes.is_empty()
            && !of_masters.shows_any();
        Ok(page.filter(|page| is_settled && page.warnings.is_empty()))
    }

    pub fn pages_made(&self) -> usize {
        self.pages
    }

    pub fn next_page(&mut self, resources: &Resources<'a>) -> Result<Option<Page<'a>>> {
        let Some(section) = self.open_section(resources)? else { return Ok(None) };
        resources.options.limits.check(Limit::Pages, self.pages as u64 + 1)?;
        resources.work.check_time()?;

        let (mut rest, mut state) = (section.clone(), self.state.clone());
        let mut frame = compose(resources, &mut rest, &mut state, &self.numbers, &self.total)?;
        if self.total.must_be_counted() {
            self.total = PageTotal::assumed(count_pages(resources, &mut self.warnings)?);
            (rest, state) = (section, self.state.clone());
            frame = compose(resources, &mut rest, &mut state, &self.numbers, &self.total)?;
        }
        let warnings = self.take_warnings(resources)?;
        let body_height = Geometry::new(&rest.section.setup.paper, 1).body.height();
        self.section = Some(rest).filter(|rest| !rest.flow.is_done());
        self.state = state;
        self.pages += 1;
        Ok(Some(Page { index: self.pages - 1, frame, body_height, warnings }))
    }

    /// Those of the next page. What is wrong with a section is told on its first page, unless that page can be set
    /// without reading that far: it must be the same either way.
    fn take_warnings(&mut self, resources: &Resources<'a>) -> Result<Vec<Warning>> {
        if self.pages == 0 && !self.warnings.is_empty() && matches!(resources.source, Source::WholeDocument) {
            let options = Options { limits: resources.work.limits(), ..resources.options };
            if opening::first_page(resources.document, resources.fonts, options)?.is_some() {
                return Ok(Vec::new());
            }
        }
        Ok(std::mem::take(&mut self.warnings))
    }

    /// The section of the next page.
    fn open_section(&mut self, resources: &Resources<'a>) -> Result<Option<OpenSection<'a>>> {
        if self.section.is_some() {
            return Ok(self.section.clone());
        }
        // Nothing moves on before the steps that can run out of time are done.
        let (mut later, mut counters, mut warnings) =
            (self.sections.clone(), self.counters.clone(), Vec::new());
        let Some(section) = later.next(&mut warnings)? else { return Ok(None) };
        let setup = section.setup;
        if matches!(resources.source, Source::WholeDocument) {
            estimate::survey(resources, section, &counters, &later)?;
        }
        counters.number(resources, section, &mut self.numbers)?;
        (self.sections, self.counters) = (later, counters);
        self.warnings.append(&mut warnings);
        self.warnings.append(&mut self.numbers.warnings);
        let mut flow = Flow::new(section.paragraphs);
        if setup.endnotes_after_section || self.sections.is_done() {
            flow = flow.with_endnotes(std::mem::take(&mut self.numbers.endnotes));
        }
        let number = setup.first_page.unwrap_or(self.state.next_number);
        // A number is skipped, and no empty page is added. [rule:section-parity]
        self.state.next_number = with_parity(number, setup.starts_on);
        self.section = Some(OpenSection { section, flow, pages: 0, footnotes: 0, fewest_left: usize::MAX });
        Ok(self.section.clone())
    }
}

/// A total in the body takes room, and a longer one can make more pages. The pages are then counted again with
/// the total that they came to, until the two agree. [rule:page-total]
fn count_pages(resources: &Resources<'_>, warnings: &mut Vec<Warning>) -> Result<u32> {
    const MOST_COUNTS: usize = 6;
    let mut total = 1;
    for _ in 0..MOST_COUNTS {
        let mut paginator =
            Paginator { total: PageTotal::assumed(total), ..Paginator::new(resources.document) };
        while paginator.next_page(resources)?.is_some() {}
        let counted = u32::try_from(paginator.pages).unwrap_or(u32::MAX);
        if counted == total || !paginator.state.total_is_in_body {
            return Ok(counted);
        }
        total = counted;
    }
    let message = "the page total is wrong, because each total that is tried changes the number of pages";
    warnings.push(Warning::new(WarningKind::Unsupported, message));
    Ok(total)
}

fn with_parity(number: u32, pages: Pages) -> u32 {
    if applies(pages, number) { number } else { number.saturating_add(1) }
}

fn applies(pages: Pages, number: u32) -> bool {
    pages == Pages::Both || (pages == Pages::Even) == number.is_multiple_of(2)
}

/// Makes the next page of a section.
fn compose<'a>(
    resources: &Resources<'a>,
    open: &mut OpenSection<'a>,
    state: &mut PageState<'a>,
    numbers: &Numbers<'a>,
    page_total: &PageTotal,
) -> Result<Frame<'a>> {
    let section = open.section;
    let earlier_footnotes = open.footnotes;
    let context = |Sheet { number, paper, .. }| Context {
        resources,
        styles: resources.styles,
        section: section.setup,
        numbers,
        paper,
        body: Geometry::new(&paper, number).body.size(),
        line_grid: section.setup.line_grid,
        page_number: number,
        earlier_footnotes,
        page_total,
        is_balancing: Cell::new(false),
        column_depth: Cell::new(0),
        measured_bytes: Cell::new(0),
        fewest_left: Cell::new(usize::MAX),
    };
    let is_word = resources.document.settings.compatibility == Compatibility::Word;
    // Word keeps headers and footers off the grid. [rule:word-bands]
    let line_grid = if is_word { Hu::ZERO } else { section.setup.line_grid };
    let around = |sheet: Sheet| Context { line_grid, ..context(sheet) };

    let (start, earlier_uses) = (open.flow.clone(), page_total.uses());
    let mut sheet = Sheet { number: state.next_number, paper: section.setup.paper, overrun: MOST_OVERRUN };
    sheet.paper = bands::paper(&around(sheet), &state.furniture, &[])?;
    let mut body = open.fill_body(&context(sheet), sheet)?;
    // The page's own controls can change its number, header and footer, and so its margins and its text.
    let mut revised = Sheet { number: renumbered(sheet.number, &body.controls), ..sheet };
    revised.paper = bands::paper(&around(revised), &state.furniture, &body.controls)?;
    let overrun = body.height() - context(sheet).body.height;
    if overrun > Hu::ZERO && overrun > bands::free_below(&around(revised), &state.furniture, &body.controls)?
    {
        revised.overrun = Hu::ZERO;
    }
    if revised != sheet {
        (sheet, open.flow) = (revised, start);
        body = open.fill_body(&context(sheet), sheet)?;
    }
    state.total_is_in_body |= page_total.uses() > earlier_uses;
    open.pages += 1;
    open.footnotes += footnotes(&body.controls).count() as u32;
    state.next_number = sheet.number.saturating_add(1);

    let context = around(sheet);
    let place = furniture::Place { section, page: open.pages, is_last: open.flow.is_done() };
    numbers::number_lines(&context, &mut body, open.pages == 1, &mut state.lines);
    let page = state.furniture.surround(&context, place, body)?;
    state.furniture_bytes += context.measured_bytes.get();
    resources.options.limits.check(Limit::FurnitureMemory, state.furniture_bytes)?;
    Ok(page)
}

fn renumbered(number: u32, controls: &[&Control]) -> u32 {
    controls.iter().fold(number, |number, control| match control {
        Control::NewNumber(Counter::Page, new) => *new,
        Control::PageParity(pages) => with_parity(number, *pages),
        _ => number,
    })
}

impl<'a> OpenSection<'a> {
    fn fill_body(&mut self, context: &Context<'a, '_>, sheet: Sheet) -> Result<Frame<'a>> {
        let body = fill_body(context, sheet, &mut self.flow)?;
        self.fewest_left = self.fewest_left.min(context.fewest_left.get());
        Ok(body)
    }
}

fn fill_body<'a>(context: &Context<'a, '_>, sheet: Sheet, flow: &mut Flow<'a>) -> Result<Frame<'a>> {
    let geometry = Geometry::new(&sheet.paper, sheet.number);
    let size = geometry.body.size();
    let region = Region { size, is_page: true, ..geometry.body_region(LineWrap::Break) };
    let direction = context.section.direction;
    if direction == TextDirection::Horizontal {
        return flow::fill(context, flow, &Region { overrun: sheet.overrun, ..region });
    }
    let turned = |area: Rect| Rect {
        left: area.top,
        right: area.bottom,
        top: size.width - area.right,
        bottom: size.width - area.left,
    };
    let body = Rect::new(Point::ZERO, Size::new(size.height, size.width));
    let region = Region { size: body.size(), body, paper: region.paper.map(turned), direction, ..region };
    Ok(flow::turn(flow::fill(context, flow, &region)?, size, direction))
}
