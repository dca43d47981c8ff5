//! Divides a region into bands, and each band into columns.
//!
//! A band is the part of a page that one column definition governs.

use jopan_model::{
    Break, ColumnDirection, ColumnKind, ColumnWidths, Columns, Control, Hu, Paragraph, Point, Rect,
};

use super::composer::{Checkpoint, Composer, Layer, Position};
use super::obstacles::Span;
use super::paragraph::Taken;
use super::saved_pages::Step;
use crate::Result;
use crate::frame::Element;
use crate::key::Key;
use crate::steps::whole_steps;

/// Why a column ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    Done,
    Full,
    ColumnBreak,
    PageBreak,
    NewColumns,
}

/// How a band came out.
#[derive(Clone, Copy)]
struct Band {
    stop: Stop,
    /// Column breaks decided where its columns end.
    broken: bool,
}

impl<'a> Composer<'a, '_> {
    /// Fills the region with bands, one below the other. [rule:column-band]
    pub fn bands(&mut self) -> Result<()> {
        let mut top = Hu::ZERO;
        loop {
            self.pen.position = self.pen.position.min(Position::BandTop);
            if self.flow.progress.as_ref().is_none_or(|progress| progress.next_atom == 0)
                && let Some(columns) = self.flow.paragraphs.first().and_then(column_definition)
                && self.flow.deferred.is_empty()
            {
                self.flow.columns = Some(columns);
            }
            let band = self.band(top)?;
            // A column break in the last column asks for a new page. It gets a new band instead where the columns
            // stand for blocks side by side, and where there are no pages.
            let wraps_around = band.stop == Stop::ColumnBreak && self.column_kind() != ColumnKind::Newspaper;
            let cannot_be_cut = band.stop == Stop::ColumnBreak && !self.region.is_page;
            if band.stop != Stop::NewColumns && !wraps_around && !cannot_be_cut {
                return Ok(());
            }
            top = self.pen.bottom.max(top) + self.context.section.column_band_gap;
        }
    }

    fn column_kind(&self) -> ColumnKind {
        self.flow.columns.map_or(ColumnKind::Newspaper, |columns| columns.kind)
    }

    fn band(&mut self, top: Hu) -> Result<Band> {
        /// Each level sets the text in it several times, so the work grows with the power of this.
        const DEEPEST_COLUMNS: u8 = 3;
        let (full, depth) = (self.region.size.height, self.context.column_depth.get());
        let Some(columns) = self.flow.columns.filter(|columns| count(columns) > 1 && depth < DEEPEST_COLUMNS)
        else {
            return self.columns(&[(Hu::ZERO, self.region.size.width)], top, full);
        };
        let spans = spans(columns, self.region.size.width, self.context.page_number);
        let start = self.checkpoint();
        self.context.column_depth.set(depth + 1);
        let mut band = self.columns(&spans, top, full)?;
        // Only a band whose text ends on this page can be evened out. [rule:cell-columns]
        let evens_out = match band.stop {
            Stop::NewColumns => columns.kind != ColumnKind::Parallel,
            Stop::Done | Stop::PageBreak => columns.kind == ColumnKind::Balanced || !self.region.is_page,
            Stop::ColumnBreak => columns.kind == ColumnKind::Balanced,
            Stop::Full => false,
        };
        if evens_out && !band.broken && !self.context.is_balancing.get() {
            band = self.balance(&spans, top, &start, band)?;
        }
        self.context.column_depth.set(depth);
        self.column_rules(columns, &spans, top);
        Ok(band)
    }

    /// Sets the band again, in the shortest columns that hold the same text.
    fn balance(&mut self, spans: &[Span], top: Hu, start: &Checkpoint<'a>, unbalanced: Band) -> Result<Band> {
        /// Finer than any line is high.
        const PRECISION: Hu = Hu(50);
        let mut enough = self.pen.bottom.max(top);
        // No column is given less than its share of the objects' heights.
        let objects = self.placed.obstacles.iter().filter(|object| object.area.top >= top);
        let share = objects.map(|object| object.area.height()).sum::<Hu>() / spans.len() as i32;
        // The columns of a master page fill to the foot of the body.
        let is_master = !self.region.is_page && self.region.paper.is_some();
        let mut trial = enough.min(if is_master { self.region.body.bottom } else { top + share });
        let mut too_short = trial - Hu(1);
        // Columns inside these stay as they are during the trials.
        self.context.is_balancing.set(true);
        while enough - too_short > PRECISION {
            self.restore(start);
            if self.columns(spans, top, trial)?.stop == unbalanced.stop {
                enough = trial;
            } else {
                too_short = trial;
            }
            trial = too_short + (enough - too_short) / 2;
        }
        self.context.is_balancing.set(false);
        self.restore(start);
        let balanced = self.columns(spans, top, enough)?;
        if balanced.stop == unbalanced.stop {
            return Ok(balanced);
        }
        self.restore(start);
        self.columns(spans, top, self.region.size.height)
    }

    fn columns(&mut self, spans: &[Span], top: Hu, bottom: Hu) -> Result<Band> {
        let mut band = Band { stop: Stop::Done, broken: false };
        let first = if spans.len() > 1 { self.flow.parallel_column.min(spans.len() - 1) } else { 0 };
        self.flow.parallel_column = 0;
        for (index, &(left, right)) in spans.iter().enumerate().skip(first) {
            band.stop = self.column(Rect { left, top, right, bottom }, spans)?;
            // In balanced columns a column break ends the whole band. [rule:balanced-break]
            if band.stop == Stop::ColumnBreak && self.column_kind() == ColumnKind::Balanced {
                break;
            }
            band.broken |= band.stop == Stop::ColumnBreak;
            // A parallel column does not run into its neighbour, but on to the next page. [rule:parallel-columns]
            if band.stop == Stop::Full && self.column_kind() == ColumnKind::Parallel {
                self.flow.parallel_column = index;
                break;
            }
            if !matches!(band.stop, Stop::Full | Stop::ColumnBreak) {
                break;
            }
        }
        Ok(band)
    }

    fn column(&mut self, column: Rect, spans: &[Span]) -> Result<Stop> {
        (self.pen.column, self.pen.y, self.pen.text_bottom) = (column, column.top, column.top);
        self.pen.hidden_lines = 0;
        (self.pen.origin, self.pen.step) = (column.top, Step::NoLineYet);
        self.pen.position = self.pen.position.min(Position::ColumnTop);
        self.begin_footnotes(spans)?;
        // No paragraph of this page has been begun.
        if self.pen.sequence == 0 {
            self.place_postponed()?;
        }
        self.place_deferred()?;

        let first_block = self.placed.blocks.len();
        let stop = self.paragraphs(spans.len() > 1)?;
        self.paint_backdrops(first_block);
        Ok(stop)
    }

    fn paragraphs(&mut self, has_neighbours: bool) -> Result<Stop> {
        // Where the paragraphs begin that must stay with the next one. [rule:keep-with-next]
        let mut chain: Option<Checkpoint<'a>> = None;
        while let Some(paragraph) = self.flow.paragraphs.first() {
            self.context.resources.work.spend(1)?;
            if self.region.is_page {
                self.context.fewest_left.update(|fewest| fewest.min(self.flow.paragraphs.len()));
            }
            if let Some(stop) = self.break_before(paragraph, has_neighbours) {
                // Objects that wait come before the break.
                return Ok(if self.flow.deferred.is_empty() { stop } else { Stop::Full });
            }
            let keeps = self.region.is_page && self.context.styles[paragraph.shape].keep.with_next;
            let start = (keeps && chain.is_none()).then(|| self.checkpoint());
            if self.paragraph(paragraph)? == Taken::NotAll {
                // A chain that opens this column would fare no better in the next.
                if let Some(chain) = chain.filter(|chain| chain.position() == Position::MidColumn)
                    && self.is_at_paragraph_start()
                {
                    self.restore(&chain);
                }
                return Ok(Stop::Full);
            }
            chain = chain.or(start).filter(|_| keeps && self.flow.deferred.is_empty());
        }
        Ok(if self.flow.is_done() { Stop::Done } else { Stop::Full })
    }

    fn is_at_paragraph_start(&self) -> bool {
        self.flow
            .progress
            .as_ref()
            .is_none_or(|progress| progress.next_atom == 0 && progress.floats_placed == 0)
    }

    /// A break asks for the top of a page or column, so it does nothing there. [rule:forced-break]
    fn break_before(&self, paragraph: &'a Paragraph, has_neighbours: bool) -> Option<Stop> {
        if !self.is_at_paragraph_start() {
            return None;
        }
        let position = self.pen.position;
        let wants_page = paragraph.break_before == Some(Break::Page)
            || self.context.styles[paragraph.shape].keep.page_break_before;
        let new_columns = column_definition(paragraph)
            .is_some_and(|columns| self.flow.columns.is_none_or(|current| Key(current) != Key(columns)));
        if self.region.is_page && position > Position::RegionTop && wants_page {
            Some(Stop::PageBreak)
        } else if position > Position::RegionTop && self.reserved.end_before == Some(Key(paragraph)) {
            Some(Stop::Full)
        } else if new_columns && position > Position::BandTop {
            Some(Stop::NewColumns)
        } else {
            // The rest of a table does not count: this is already the column after that of the last line.
            let has_text = self.pen.text_bottom > self.pen.column.top || !self.flow.deferred.is_empty();
            let can_break =
                position == Position::MidColumn && has_text && (has_neighbours || self.region.is_page);
            (can_break && paragraph.break_before == Some(Break::Column)).then_some(Stop::ColumnBreak)
        }
    }

    fn column_rules(&mut self, columns: &Columns, spans: &[Span], top: Hu) {
        let Some(line) = columns.rule.filter(|_| self.pen.bottom > top) else { return };
        for pair in spans.windows(2) {
            let (gap_start, gap_end) = (pair[0].1.min(pair[1].1), pair[0].0.max(pair[1].0));
            let rule = Element::Rule(line, Point::new(Hu::ZERO, self.pen.bottom - top));
            self.push(Layer::Backdrop, Point::new((gap_start + gap_end) / 2, top), rule);
        }
    }
}

fn column_definition(paragraph: &Paragraph) -> Option<&Columns> {
    paragraph.controls.iter().rev().find_map(|control| match control {
        Control::Columns(columns) => Some(&**columns),
        _ => None,
    })
}

fn count(columns: &Columns) -> usize {
    match &columns.widths {
        ColumnWidths::Equal { count, .. } => usize::from(*count),
        ColumnWidths::Shares(shares) => shares.len(),
    }
}

/// The columns in the order in which they are filled.
fn spans(columns: &Columns, width: Hu, page_number: u32) -> Vec<Span> {
    let widths: Vec<(Hu, Hu)> = match &columns.widths {
        ColumnWidths::Equal { count, gap } => {
            let each = (width - *gap * (i32::from(*count) - 1)) / i32::from(*count);
            vec![(whole_steps(each), *gap); usize::from(*count)]
        }
        ColumnWidths::Shares(shares) => {
            let total: f64 = shares.iter().map(|&(column, gap)| f64::from(column) + f64::from(gap)).sum();
            let part = |share: u32| Hu::from_points(width.to_points() * f64::from(share) / total.max(1.0));
            shares.iter().map(|&(column, gap)| (part(column), part(gap))).collect()
        }
    };
    let mut left = Hu::ZERO;
    let mut spans: Vec<Span> = Vec::with_capacity(widths.len());
    for (column, gap) in widths {
        spans.push((left, left + column));
        left += column + gap;
    }
    match columns.direction {
        ColumnDirection::RightToLeft => spans.reverse(),
        ColumnDirection::Mirrored if page_number.is_multiple_of(2) => spans.reverse(),
        _ => {}
    }
    spans
}
