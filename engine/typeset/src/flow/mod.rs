//! Pours paragraphs into regions.
//!
//! The body, cells, text boxes, captions, notes and headers all go through [`fill`]. A [`Flow`] is the work
//! that is still to do. It is cheap to clone, so any attempt can be taken back.

mod backdrop;
mod columns;
mod composer;
mod floats;
mod footnotes;
mod obstacles;
mod paragraph;

use std::sync::Arc;

use jopan_model::{Columns, Hu, LineWrap, Note, Paragraph, Point, Rect, Size, TextDirection, TextList};

use self::composer::{Composer, Hindsight};
use self::floats::Pending;
pub(crate) use self::paragraph::NARROWEST_LINE;
use crate::Result;
use crate::context::Context;
use crate::frame::{Element, Frame};
use crate::inline::Text;

/// What is left of a list of paragraphs.
#[derive(Clone, Default)]
pub(crate) struct Flow<'a> {
    /// The first may have been begun.
    paragraphs: &'a [Paragraph],
    progress: Option<Progress<'a>>,
    /// They follow the last paragraph.
    endnotes: Option<Arc<[&'a Note]>>,
    endnotes_begun: usize,
    /// The next paragraph is the first of an endnote.
    opens_note: bool,
    /// The next line belongs to the same paragraph border as the last.
    in_open_box: bool,
    columns: Option<&'a Columns>,
    /// The parallel column that a page cut, and that goes on first on the next.
    parallel_column: usize,
    /// Objects, and the rest of tables, that wait for the next column.
    deferred: Vec<Pending<'a>>,
    /// Footnotes, or the rest of them, that wait for the next column.
    footnotes: Vec<Flow<'a>>,
}

/// How far a paragraph has been set.
#[derive(Clone)]
struct Progress<'a> {
    text: Arc<Text<'a>>,
    /// The column width and the page number that `text` was measured for.
    measured_for: (Hu, u32),
    next_atom: usize,
    floats_placed: usize,
}

/// The room that a flow is given at one time.
#[derive(Clone, Copy)]
pub(crate) struct Region {
    /// The height is [`Hu::ENDLESS`] if the flow cannot be cut.
    pub size: Size,
    /// What floating objects are positioned against, from the region's top left. A region inside another
    /// does not know where the paper is.
    pub paper: Option<Rect>,
    pub body: Rect,
    /// Only the body of a page takes footnotes and heeds page breaks.
    pub is_page: bool,
    /// No later region will be larger, so something must be placed even if it does not fit.
    pub must_advance: bool,
    pub wrap: LineWrap,
    /// A vertical region is given on its side, and turned when it is full.
    pub direction: TextDirection,
}

impl Region {
    /// A region inside a cell, box or note, which stands in for the page too.
    pub fn enclosed(size: Size, wrap: LineWrap) -> Self {
        let area = Rect::new(Point::ZERO, size);
        let size = Size::new(size.width, Hu::ENDLESS);
        Self {
            size,
            paper: None,
            body: area,
            is_page: false,
            must_advance: true,
            wrap,
            direction: TextDirection::Horizontal,
        }
    }

    pub fn cut_at(self, height: Hu, must_advance: bool) -> Self {
        Self { size: Size::new(self.size.width, height), must_advance, ..self }
    }
}

impl<'a> Flow<'a> {
    pub fn new(paragraphs: &'a [Paragraph]) -> Self {
        Self { paragraphs, ..Self::default() }
    }

    pub fn with_endnotes(self, notes: Vec<&'a Note>) -> Self {
        let mut flow = Self { endnotes: Some(notes.into()), ..self };
        flow.reach_next_note();
        flow
    }

    pub fn is_done(&self) -> bool {
        self.paragraphs.is_empty() && self.deferred.is_empty() && self.footnotes.is_empty()
    }

    fn finish_paragraph(&mut self) {
        self.paragraphs = self.paragraphs.get(1..).unwrap_or_default();
        self.progress = None;
        self.opens_note = false;
        self.reach_next_note();
    }

    fn reach_next_note(&mut self) {
        while self.paragraphs.is_empty()
            && let Some(note) = self.endnotes.as_ref().and_then(|notes| notes.get(self.endnotes_begun))
        {
            self.paragraphs = &note.text.paragraphs;
            self.endnotes_begun += 1;
            self.opens_note = true;
        }
    }
}

/// Sets as much of the flow as fits. The frame is as high as its content, and empty if nothing fits.
pub(crate) fn fill<'a>(context: &Context<'a, '_>, flow: &mut Flow<'a>, region: &Region) -> Result<Frame<'a>> {
    /// Each pass may find another object that displaces earlier text.
    const MOST_PASSES: usize = 4;
    let mut hindsight = Hindsight::default();
    let mut passes = 1;
    loop {
        let mut composer = Composer::new(context, flow.clone(), region, &hindsight);
        composer.bands()?;
        match composer.revise().filter(|_| passes < MOST_PASSES) {
            Some(revised) => hindsight = revised,
            None => {
                let frame;
                (frame, *flow) = composer.finish();
                return Ok(frame);
            }
        }
        passes += 1;
    }
}

/// Sets all that is left of a list's flow in a box, in the list's direction and alignment. The frame is as
/// high as the content, even if that is more than the box.
pub(crate) fn fill_box<'a>(
    context: &Context<'a, '_>,
    mut flow: Flow<'a>,
    list: &TextList,
    region: &Region,
    height: Hu,
) -> Result<Frame<'a>> {
    if list.direction == TextDirection::Horizontal {
        let mut frame = fill(context, &mut flow, region)?;
        frame.lower(frame.offset_in(height, list.vertical_align));
        return Ok(frame);
    }
    let size = Size::new(region.size.width, height);
    let on_side = Region::enclosed(Size::new(size.height, size.width), list.wrap);
    let mut turned = fill(context, &mut flow, &Region { direction: list.direction, ..on_side })?;
    turned.lower(turned.offset_in(size.width, list.vertical_align));
    Ok(turn(turned, size, list.direction))
}

/// Sets a whole list in a box.
pub(crate) fn whole<'a>(context: &Context<'a, '_>, list: &'a TextList, size: Size) -> Result<Frame<'a>> {
    fill_box(context, Flow::new(&list.paragraphs), list, &Region::enclosed(size, list.wrap), size.height)
}

/// Stands a frame of horizontal lines on its side, as vertical writing in a box of this size.
pub(crate) fn turn(mut lines: Frame<'_>, size: Size, direction: TextDirection) -> Frame<'_> {
    let mut frame = Frame { controls: std::mem::take(&mut lines.controls), ..Frame::new(size) };
    frame.push(Point::new(size.width, Hu::ZERO), Element::Vertical(Box::new(lines), direction));
    frame
}
