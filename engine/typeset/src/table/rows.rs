//! Finds the heights of rows, and the place where a page cuts them.

use jopan_model::{Cell, Hu, Size, TableSplit, TextDirection};

use super::{OpenCell, TableFlow};
use crate::Result;
use crate::context::Context;
use crate::flow::{self, Flow, Region};
use crate::frame::Frame;

/// Hangul ends a table that pages may cut more than a point above the foot of the column.
const FOOT_CLEARANCE: Hu = Hu(101);
/// One line of the default size, within the default margins.
const LOWEST_ROW: Hu = Hu(1282);

/// The rows of one piece of a table.
pub(super) struct Rows<'a> {
    pub first: usize,
    /// The top of each row, and the bottom of the piece.
    pub edges: Vec<Hu>,
    pub cells: Vec<SetCell<'a>>,
}

pub(super) struct SetCell<'a> {
    /// What is left after `content`.
    pub rest: OpenCell<'a>,
    pub top: Hu,
    pub content: Frame<'a>,
    /// The cell began in an earlier piece.
    pub is_continued: bool,
}

impl SetCell<'_> {
    pub fn cell(&self) -> &Cell {
        self.rest.cell
    }

    fn content_bottom(&self) -> Hu {
        let margins =
            if self.content.elements.is_empty() { Hu::ZERO } else { self.cell().margins.vertical() };
        self.top + self.content.height() + margins
    }

    fn bottom(&self) -> Hu {
        self.content_bottom().max(self.top + self.rest.min_height)
    }

    fn is_begun(&self) -> bool {
        self.rest.text.is_done() || !self.content.elements.is_empty()
    }
}

impl<'a> TableFlow<'a> {
    /// Sets the rows up to `end`, or as many as fit, and moves past them.
    pub(super) fn set_rows(
        &mut self,
        context: &Context<'a, '_>,
        end: usize,
        room: Hu,
        must_advance: bool,
    ) -> Result<Option<Rows<'a>>> {
        let spacing = self.table.spacing;
        let limit = if room < Hu::ENDLESS { room - spacing - FOOT_CLEARANCE } else { room };
        let mut rows = Rows { first: self.row, edges: vec![spacing], cells: Vec::new() };
        // The cells that reach into the current row.
        let mut open: Vec<usize> = Vec::new();
        let mut top = spacing;
        while self.row < end {
            context.resources.options.limits.check_time()?;
            let is_first = self.row == rows.first;
            let forced = is_first && must_advance;
            let earlier = rows.cells.len();
            let starting = self.grid.cells[self.next_cell..]
                .iter()
                .take_while(|cell| cell.area.rows().start <= self.row);
            let fresh = starting.map(|cell| (OpenCell::new(cell), false));
            let continued = self.cut_cells.iter().filter(|_| is_first).map(|cell| (cell.clone(), true));
            for (cell, is_continued) in continued.chain(fresh) {
                let width = self.grid.text_width(cell.cell);
                rows.cells
                    .push(SetCell { is_continued, ..set_cell(context, cell, width, top, limit, forced)? });
            }
            open.extend(earlier..rows.cells.len());

            let row = self.row;
            let ending = || {
                open.iter()
                    .map(|&index| &rows.cells[index])
                    .filter(|set| set.cell().area.rows().end <= row + 1)
            };
            let bottom = ending().map(SetCell::bottom).fold(top, Hu::max);
            let all_begun = rows.cells[earlier..].iter().all(SetCell::is_begun);
            let is_whole =
                (bottom <= limit || limit >= Hu::ENDLESS) && ending().all(|set| set.rest.text.is_done());
            let may_cut = forced || self.table.split == TableSplit::InsideCells;
            if !forced && !(all_begun && (is_whole || may_cut)) {
                if is_first {
                    return Ok(None);
                }
                rows.cells.truncate(earlier);
                open.retain(|&index| index < earlier);
                rows.edges.pop();
                self.cut(&mut rows, &open, top - spacing);
                return Ok(Some(rows));
            }
            self.next_cell += rows.cells[earlier..].iter().filter(|set| !set.is_continued).count();
            if !is_whole {
                // A row that stands alone is closed below its last line. Merged cells run to the foot.
                let is_merged = open.iter().any(|&index| rows.cells[index].cell().area.row_span > 1);
                let bottom = if is_merged { limit } else { bottom.min(limit) };
                self.cut(&mut rows, &open, bottom.max(top));
                self.skip_spent_row();
                return Ok(Some(rows));
            }
            open.retain(|&index| rows.cells[index].cell().area.rows().end > row + 1);
            top = bottom + spacing;
            rows.edges.push(top);
            self.row += 1;
        }
        self.cut_cells.clear();
        Ok(Some(rows))
    }

    /// Ends a piece at `bottom`, or lower if the text of an open cell reaches there.
    fn cut(&mut self, rows: &mut Rows<'a>, open: &[usize], bottom: Hu) {
        let open = || open.iter().map(|&index| &rows.cells[index]);
        let bottom = open().map(SetCell::content_bottom).fold(bottom, Hu::max);
        let rest = |set: &SetCell<'a>| {
            // On a page with no room at all, height would never be used up.
            let is_stuck = set.is_continued && bottom <= set.top;
            let min_height = if is_stuck { Hu::ZERO } else { set.rest.min_height - (bottom - set.top) };
            OpenCell { min_height: min_height.non_negative(), ..set.rest.clone() }
        };
        self.cut_cells = open().map(rest).collect();
        rows.edges.push(bottom + self.table.spacing);
    }

    /// A cut row does not go on if no text is left of it, and too little height for a line.
    fn skip_spent_row(&mut self) {
        let ends_here = |open: &OpenCell<'_>| open.cell.area.rows().end <= self.row + 1;
        let is_spent = |open: &OpenCell<'_>| open.text.is_done() && open.min_height <= LOWEST_ROW;
        if self.cut_cells.iter().filter(|open| ends_here(open)).all(is_spent) {
            self.cut_cells = self.cut_cells.iter().filter(|open| !ends_here(open)).cloned().collect();
            self.row += 1;
        }
    }
}

impl<'a> OpenCell<'a> {
    fn new(cell: &'a Cell) -> Self {
        // Vertical lines are as long as the row is high, so they are set last.
        let is_horizontal = cell.text.direction == TextDirection::Horizontal;
        let text = if is_horizontal { Flow::new(&cell.text.paragraphs) } else { Flow::default() };
        Self { cell, text, min_height: cell.size.height.non_negative() }
    }
}

fn set_cell<'a>(
    context: &Context<'a, '_>,
    mut rest: OpenCell<'a>,
    width: Hu,
    top: Hu,
    limit: Hu,
    must_advance: bool,
) -> Result<SetCell<'a>> {
    let cell = rest.cell;
    let size = Size::new(width, cell.size.height - cell.margins.vertical());
    let mut region = Region::enclosed(size, cell.text.wrap);
    if limit < Hu::ENDLESS {
        region = region.cut_at(limit - top - cell.margins.vertical(), must_advance);
    }
    let content = flow::fill(context, &mut rest.text, &region)?;
    Ok(SetCell { rest, top, content, is_continued: false })
}
