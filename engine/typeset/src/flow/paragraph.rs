//! Sets the lines of one paragraph in a column.

use std::sync::Arc;

use jopan_model::{Hu, MarkKind, Paragraph, Point, Rect};

use super::Progress;
use super::composer::Composer;
use super::floats::Pending;
use super::obstacles::{Obstacle, free_spans};
use crate::Result;
use crate::context::identity;
use crate::frame::Element;
use crate::inline::{self, Kind, Line, LineBox, Slot, Text};

/// A line across the column, in as many parts as objects cut it into.
struct Row<'a> {
    top: Hu,
    bounds: LineBox,
    parts: Vec<Line<'a>>,
    /// The atom after it.
    end: usize,
}

impl Row<'_> {
    fn bottom(&self) -> Hu {
        self.top + self.bounds.height
    }
}

/// What objects leave of a line.
enum Room {
    /// The left and right edges of each free stretch.
    Spans(Vec<(Hu, Hu)>),
    /// Nothing, down to here.
    Below(Hu),
}

/// Text does not go into a gap that is narrower than this, and no cell or box gives it less room.
pub(crate) const NARROWEST_LINE: Hu = Hu(1440);

impl<'a> Composer<'a, '_> {
    /// Sets as much of the paragraph as fits, and tells whether that was all.
    pub fn paragraph(&mut self, paragraph: &'a Paragraph) -> Result<bool> {
        if is_deleted(paragraph) {
            self.flow.finish_paragraph();
            return Ok(true);
        }
        let mut progress = self.measure(paragraph)?;
        let text = Arc::clone(&progress.text);
        self.flow.progress = Some(progress.clone());
        self.pen.sequence += 1;
        let start = self.checkpoint();
        let was_forced = self.must_advance();
        if progress.next_atom == 0 && self.flow.opens_note {
            self.lead_endnote();
        }
        let top = self.pen.y;
        let first_line = top + if progress.next_atom == 0 { text.shape.before } else { Hu::ZERO };

        // An object is placed once the line of its anchor is known to fit, and then the lines are set again.
        let mut rows = self.rows(&text, progress.next_atom, first_line)?;
        let top = top + rows.first().map_or(Hu::ZERO, |row| row.top - first_line);
        while let Some(&(anchor, object)) = text.floats.get(progress.floats_placed)
            && let Some(row) = rows[..self.fitting(&rows)].iter().position(|row| anchor < row.end)
        {
            // An object "relative to the paragraph" hangs from the line of its anchor.
            let top = if row > 0 { rows[row].top } else { top };
            let (obstacles, deferred) = (self.obstacles.len(), self.flow.deferred.len());
            self.float(
                object,
                paragraph,
                text.atoms.list[anchor].source as usize,
                top..rows[row].bottom() + rows[row].bounds.spacing,
            )?;
            if !was_forced && self.flow.deferred.get(deferred).is_some_and(Pending::takes_its_anchor) {
                self.restore(&start);
                return Ok(false);
            }
            progress.floats_placed += 1;
            if self.obstacles.len() > obstacles {
                rows = self.rows(&text, progress.next_atom, first_line)?;
            }
        }
        let has_floats =
            self.flow.progress.as_ref().is_some_and(|old| old.floats_placed < progress.floats_placed);
        self.flow.progress = Some(progress);

        let placed = self.commit(&text, &rows, was_forced)?;
        let Some(last) = rows[..placed].last() else {
            if self.hides(&text) {
                return Ok(true);
            }
            // An object that is fixed to the page does not stay behind without its paragraph.
            let is_own_and_fixed =
                |obstacle: &Obstacle| obstacle.is_fixed && obstacle.anchor == Some(identity(paragraph));
            if !has_floats || (!was_forced && self.obstacles.iter().any(is_own_and_fixed)) {
                self.restore(&start);
            }
            return Ok(false);
        };
        let is_whole = last.end == text.len();
        if is_whole {
            self.pen.y += text.shape.after;
        }
        self.record_block(text.shape, rows[0].top, last.bottom(), is_whole);
        if is_whole {
            self.flow.finish_paragraph();
        }
        Ok(is_whole)
    }

    /// The paragraph's atoms, measured anew if the column or the page has changed them.
    fn measure(&self, paragraph: &'a Paragraph) -> Result<Progress<'a>> {
        let (width, page) = (self.pen.column.width(), self.context.page_number);
        let old = self.flow.progress.as_ref();
        if let Some(old) = old
            && old.measured_for.0 == width
            && (old.measured_for.1 == page || !old.text.depends_on_page)
        {
            return Ok(old.clone());
        }
        let text = Arc::new(inline::collect(self.context, paragraph, width, self.region.direction)?);
        let next_atom = old.map_or(0, |old| text.atom_like(&old.text, old.next_atom));
        let floats_placed = old.map_or(0, |old| old.floats_placed);
        Ok(Progress { text, measured_for: (width, page), next_atom, floats_placed })
    }

    /// An empty paragraph that would open a page stays on the page before, and takes no room there.
    fn hides(&mut self, text: &Text<'a>) -> bool {
        const MOST_HIDDEN: u8 = 2;
        let hides = self.region.is_page
            && self.context.section.hide_empty_lines
            && self.pen.hidden_lines < MOST_HIDDEN
            && self.flow.deferred.is_empty()
            && text.paragraph.text.is_empty();
        if hides {
            self.pen.hidden_lines += 1;
            self.flow.finish_paragraph();
        }
        hides
    }

    /// The rows from an atom on, up to the first that does not fit.
    fn rows(&self, text: &Arc<Text<'a>>, mut start: usize, mut top: Hu) -> Result<Vec<Row<'a>>> {
        let mut rows = Vec::new();
        while start < text.len() {
            let row = self.row(text, start, top)?;
            (start, top) = (row.end, row.bottom() + row.bounds.spacing);
            let overflows = row.bottom() > self.limit();
            rows.push(row);
            if overflows {
                break;
            }
        }
        Ok(rows)
    }

    fn fitting(&self, rows: &[Row<'a>]) -> usize {
        let fitting = rows.iter().take_while(|row| row.bottom() <= self.limit()).count();
        fitting.max(usize::from(self.must_advance())).min(rows.len())
    }

    /// The first row from `top` down that has room for the next atoms.
    fn row(&self, text: &Arc<Text<'a>>, start: usize, mut top: Hu) -> Result<Row<'a>> {
        let column = self.pen.column;
        let left = column.left + text.shape.left;
        let right =
            (column.left + Slot::usable(column.width()) - text.shape.right).max(left + NARROWEST_LINE);
        if self.obstacles.is_empty() {
            return Ok(self.row_in(text, start, top, &[(left, right)]));
        }
        let mut height = text.line_box(self.context.resources, start..start + 1).height.max(Hu(1));
        loop {
            self.context.resources.options.limits.check_time()?;
            match self.room(text, start, Rect { left, top, right, bottom: top + height }) {
                Room::Below(clear) => top = clear,
                Room::Spans(spans) => {
                    let row = self.row_in(text, start, top, &spans);
                    if row.bounds.height <= height || row.parts[0].slot.width == Hu::ZERO {
                        return Ok(row);
                    }
                    // A taller line may meet more objects.
                    height = row.bounds.height;
                }
            }
        }
    }

    fn room(&self, text: &Text<'a>, start: usize, line: Rect) -> Room {
        let across = Rect { left: self.pen.column.left, right: self.pen.column.right, ..line };
        let meets = |obstacle: &&Obstacle| {
            obstacle.area.overlaps(if obstacle.text_side.is_some() { line } else { across })
        };
        let in_the_way = || self.obstacles.iter().filter(meets);
        let Some(clear) = in_the_way().map(|obstacle| obstacle.area.bottom).min() else {
            return Room::Spans(vec![(line.left, line.right)]);
        };
        let mut spans = free_spans(line, in_the_way());
        spans.retain(|&(left, right)| right - left >= NARROWEST_LINE);
        // A line with nothing in it needs no room, so it stays beside the one object that it anchors.
        let is_own = |obstacle: &Obstacle| {
            obstacle.anchor == Some(identity(text.paragraph)) && obstacle.shelters_anchor
        };
        if spans.is_empty() && text.is_lone_anchor() && in_the_way().all(is_own) {
            return Room::Spans(vec![(line.left, line.left)]);
        }
        match spans.iter().position(|&span| text.starts_in(start, self.slot(span, true))) {
            Some(first) => Room::Spans(spans.split_off(first)),
            None => Room::Below(clear),
        }
    }

    fn slot(&self, (left, right): (Hu, Hu), opens_line: bool) -> Slot {
        Slot { left: left - self.pen.column.left, width: right - left, opens_line }
    }

    fn row_in(&self, text: &Arc<Text<'a>>, start: usize, top: Hu, spans: &[(Hu, Hu)]) -> Row<'a> {
        let mut parts: Vec<Line<'a>> = Vec::with_capacity(spans.len());
        let mut end = start;
        for &span in spans {
            let slot = self.slot(span, parts.is_empty());
            if parts.is_empty() || text.starts_in(end, slot) {
                let atoms = end..text.line_end(end, slot, self.region.wrap);
                end = atoms.end;
                parts.push(Line { text: Arc::clone(text), atoms, slot, bounds: LineBox::default() });
            }
            if end == text.len() || text.atoms.list[end - 1].kind == Kind::LineBreak {
                break;
            }
        }
        let bounds = text.line_box(self.context.resources, start..end);
        parts.iter_mut().for_each(|part| part.bounds = bounds);
        Row { top, bounds, parts, end }
    }

    /// Places the rows that fit with their footnotes and that the paragraph's rules allow, and counts them.
    fn commit(&mut self, text: &Arc<Text<'a>>, rows: &[Row<'a>], forced: bool) -> Result<usize> {
        let start = self.checkpoint();
        let placed = self.place_rows(text, rows)?;
        if !self.region.is_page || rows[..placed].last().is_some_and(|last| last.end == text.len()) {
            return Ok(placed);
        }
        let allowed = self.rows_before_cut(text, rows, placed);
        if allowed == placed || (allowed == 0 && forced) {
            return Ok(placed);
        }
        self.restore(&start);
        self.place_rows(text, &rows[..allowed])
    }

    /// How many of the rows that fit may stay when the rest of the paragraph goes to the next column.
    fn rows_before_cut(&self, text: &Text<'a>, rows: &[Row<'a>], fitting: usize) -> usize {
        let keep = text.shape.keep;
        let from_start = rows.first().is_some_and(|row| row.parts[0].atoms.start == 0);
        if keep.lines_together && from_start && text.floats.is_empty() {
            return 0;
        }
        if !keep.widows_and_orphans {
            return fitting;
        }
        let leaves_widow = rows.get(fitting).is_some_and(|next| next.end == text.len());
        let staying = fitting.saturating_sub(usize::from(leaves_widow));
        if staying == 1 && from_start { 0 } else { staying }
    }

    fn place_rows(&mut self, text: &Text<'a>, rows: &[Row<'a>]) -> Result<usize> {
        for (index, row) in rows.iter().enumerate() {
            let forced = self.must_advance();
            if row.bottom() > self.limit() && !forced {
                return Ok(index);
            }
            let controls: Vec<_> = text.controls_in(row.parts[0].atoms.start..row.end).collect();
            if !self.add_footnotes(&controls, row.bottom(), forced)? {
                return Ok(index);
            }
            self.controls.extend(controls);
            for part in &row.parts {
                let at = Point::new(self.pen.column.left, row.top);
                self.push(self.text_layer(row.top), at, Element::Line(part.clone()));
            }
            self.mark_begun();
            self.pen.y = row.bottom() + row.bounds.spacing;
            self.pen.text_bottom = row.bottom();
            self.pen.bottom = self.pen.bottom.max(row.bottom());
            if let Some(progress) = &mut self.flow.progress {
                progress.next_atom = row.end;
            }
        }
        Ok(rows.len())
    }
}

/// Whether a tracked change removes the paragraph together with its mark.
fn is_deleted(paragraph: &Paragraph) -> bool {
    let whole = |range: &std::ops::Range<u32>| range.start == 0 && range.end as usize > paragraph.text.len();
    paragraph.marks.iter().any(|mark| mark.kind == MarkKind::Deleted && whole(&mark.range))
}
