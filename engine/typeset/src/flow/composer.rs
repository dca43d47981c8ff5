//! The state of a region while it is being filled.

use jopan_model::{Control, Hu, Point, Rect, Size};

use super::backdrop::Block;
use super::footnotes::NoteStack;
use super::obstacles::Obstacle;
use super::{Flow, Region};
use crate::context::Context;
use crate::frame::{Element, Frame};

pub(super) struct Composer<'a, 'c> {
    pub context: &'c Context<'a, 'c>,
    pub region: &'c Region,
    pub hindsight: &'c Hindsight,
    pub flow: Flow<'a>,
    pub pen: Pen,
    // Nothing takes back more than it added, so a checkpoint needs only their lengths.
    pub items: Vec<Item<'a>>,
    pub controls: Vec<&'a Control>,
    pub obstacles: Vec<Obstacle>,
    pub blocks: Vec<Block<'a>>,
    pub notes: Vec<(NoteStack, Frame<'a>)>,
}

/// Where the next line goes.
#[derive(Clone, Copy, Default)]
pub(super) struct Pen {
    pub column: Rect,
    /// Below the last line's spacing and the last paragraph's.
    pub y: Hu,
    /// The lowest edge of the text in this column.
    pub text_bottom: Hu,
    /// The lowest edge of all that takes room, in any column.
    pub bottom: Hu,
    pub column_begun: bool,
    pub band_begun: bool,
    pub region_begun: bool,
    /// The empty paragraphs that took no room at the top of the page.
    pub hidden_lines: u8,
    /// Counts the paragraphs, for the reading order.
    pub sequence: u32,
    pub notes: NoteStack,
}

pub(super) struct Item<'a> {
    pub layer: Layer,
    pub at: Point,
    pub element: Element<'a>,
}

/// In painting order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Layer {
    Behind { z_order: i32 },
    Backdrop,
    Text { sequence: u32, top: Hu },
    Beside { z_order: i32 },
    InFront { z_order: i32 },
}

/// What an earlier pass over the same page found out too late.
#[derive(Clone, Default)]
pub(super) struct Hindsight {
    /// Objects that displace text before their anchors.
    pub obstacles: Vec<Obstacle>,
    /// The identity of a paragraph whose object pushes the paragraph itself off the page.
    pub end_before: Option<usize>,
    /// The room for footnotes that all columns share.
    pub shared_notes: Hu,
}

/// Why a column ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    Done,
    Full,
    ColumnBreak,
    PageBreak,
    NewColumns,
}

pub(super) struct Checkpoint<'a> {
    flow: Flow<'a>,
    pen: Pen,
    lengths: [usize; 5],
}

impl<'a, 'c> Composer<'a, 'c> {
    pub fn new(
        context: &'c Context<'a, 'c>,
        flow: Flow<'a>,
        region: &'c Region,
        hindsight: &'c Hindsight,
    ) -> Self {
        Self {
            context,
            region,
            hindsight,
            flow,
            pen: Pen::default(),
            items: Vec::new(),
            controls: Vec::new(),
            obstacles: hindsight.obstacles.clone(),
            blocks: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub fn checkpoint(&self) -> Checkpoint<'a> {
        let lengths = [
            self.items.len(),
            self.controls.len(),
            self.obstacles.len(),
            self.blocks.len(),
            self.notes.len(),
        ];
        Checkpoint { flow: self.flow.clone(), pen: self.pen, lengths }
    }

    pub fn restore(&mut self, checkpoint: &Checkpoint<'a>) {
        let [items, controls, obstacles, blocks, notes] = checkpoint.lengths;
        self.items.truncate(items);
        self.controls.truncate(controls);
        self.obstacles.truncate(obstacles);
        self.blocks.truncate(blocks);
        self.notes.truncate(notes);
        self.flow = checkpoint.flow.clone();
        self.pen = checkpoint.pen;
    }

    pub fn push(&mut self, layer: Layer, at: Point, element: Element<'a>) {
        self.items.push(Item { layer, at, element });
    }

    pub fn text_layer(&self, top: Hu) -> Layer {
        Layer::Text { sequence: self.pen.sequence, top }
    }

    pub fn mark_begun(&mut self) {
        (self.pen.column_begun, self.pen.band_begun, self.pen.region_begun) = (true, true, true);
    }

    /// Whether waiting for the next column could not give more room.
    pub fn must_advance(&self) -> bool {
        self.region.must_advance && !self.pen.column_begun && self.pen.column.top == Hu::ZERO
    }

    /// The lowest that text may reach in this column.
    pub fn limit(&self) -> Hu {
        let notes = self.pen.notes.height.max(self.hindsight.shared_notes);
        self.pen.column.bottom.min(self.region.size.height - notes)
    }

    /// What another pass over the page should know, if this one went wrong.
    pub fn revise(&self) -> Option<Hindsight> {
        if !self.region.is_page {
            return None;
        }
        let mut revised = self.hindsight.clone();
        let changed = self.revise_obstacles(&mut revised) | self.revise_notes(&mut revised);
        changed.then_some(revised)
    }

    pub fn finish(mut self) -> (Frame<'a>, Flow<'a>) {
        self.place_footnotes();
        self.items.sort_by_key(|item| item.layer);
        let frame = Frame {
            size: Size::new(self.region.size.width, self.pen.bottom),
            elements: self.items.into_iter().map(|item| (item.at, item.element)).collect(),
            controls: self.controls,
        };
        (frame, self.flow)
    }
}
