//! Lines, matrices, cases, ladders and long division.

use std::ops::Range;

use jopan_model::Align;

use super::{Frame, Setter};
use crate::tree::{Grid, GridKind, Node, Style};

/// In em.
const ROW_GAP: f64 = 0.15;
const COLUMN_GAP: f64 = 0.2;
/// What the upright of a ladder adds to the gap that it stands in, in em.
const UPRIGHT_ROOM: f64 = 0.25;

/// Cells in place, centred on the axis.
struct Table {
    frame: Frame,
    columns: Vec<Range<f64>>,
    rows: Vec<Range<f64>>,
}

impl Setter<'_> {
    pub(super) fn grid(self, grid: &Grid) -> Frame {
        let cells: Vec<Vec<Frame>> =
            grid.rows.iter().map(|row| row.iter().map(|cell| self.set_or_blank(cell)).collect()).collect();
        let plain = |cells, default: Align| {
            let align = |column: usize| grid.alignments.get(column).copied().unwrap_or(default);
            self.table(cells, align, 0.0).frame
        };
        match grid.kind {
            GridKind::Lines => plain(cells, Align::Start),
            GridKind::Matrix(align) => plain(cells, align),
            GridKind::Cases => self.fenced(Some('{'), plain(cells, Align::Start), None),
            GridKind::Ladder => self.ladder(cells, false),
            GridKind::RemainderLadder => self.ladder(cells, true),
        }
    }

    /// Each cell is centred in the height of its row. The first gap is `first_room` wider than the others.
    fn table(self, cells: Vec<Vec<Frame>>, align: impl Fn(usize) -> Align, first_room: f64) -> Table {
        let mut widths: Vec<f64> = Vec::new();
        for row in &cells {
            widths.resize(widths.len().max(row.len()), 0.0);
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = width.max(cell.width);
            }
        }
        let heights: Vec<f64> =
            cells.iter().map(|row| row.iter().map(Frame::height).fold(0.0, f64::max)).collect();
        let height = heights.iter().sum::<f64>() + self.em(ROW_GAP) * heights.len().saturating_sub(1) as f64;
        let columns =
            tracks(0.0, &widths, |index| self.em(COLUMN_GAP) + if index == 0 { first_room } else { 0.0 });
        let rows = tracks(-height / 2.0, &heights, |_| self.em(ROW_GAP));

        let mut frame = Frame::blank(columns.last().map_or(0.0, |column| column.end), height);
        for (row, cells) in rows.iter().zip(cells) {
            for (index, (column, cell)) in columns.iter().zip(cells).enumerate() {
                let x = match align(index) {
                    Align::Start => column.start,
                    Align::Center => (column.start + column.end - cell.width) / 2.0,
                    Align::End => column.end - cell.width,
                };
                let top = (row.start + row.end - cell.height()) / 2.0;
                frame.put_under(cell, x, top);
            }
        }
        Table { frame, columns, rows }
    }

    /// Every row but the last has a divisor, and a hook round the numbers that it divides.
    fn ladder(self, mut cells: Vec<Vec<Frame>>, remainders: bool) -> Frame {
        if let Some(last) = cells.last_mut() {
            last.pop_if(|cell| cell.marks.is_empty());
            last.insert(0, Frame::default());
        }
        if remainders {
            for cell in
                cells.iter_mut().filter_map(|row| row.get_mut(2)).filter(|cell| !cell.marks.is_empty())
            {
                let mut dotted = Frame::default();
                self.push_character(&mut dotted, '⋯', Style::default());
                dotted.append(std::mem::take(cell));
                *cell = dotted;
            }
        }
        let Table { frame: mut body, columns, rows } =
            self.table(cells, |_| Align::Center, self.em(UPRIGHT_ROOM));
        let last = if remainders { columns.get(1) } else { columns.last() };
        if let (Some(first), Some(last), Some((_, divided))) = (columns.get(1), last, rows.split_last()) {
            let (left, right, reach) = (first.start - self.em(COLUMN_GAP), last.end, self.em(ROW_GAP / 2.0));
            for row in divided {
                let bottom = row.end + reach;
                body.marks.push(self.rule((left, (row.start - reach).max(-body.above)), (left, bottom)));
                body.marks.push(self.rule((left - self.size.rule() / 2.0, bottom), (right, bottom)));
            }
        }
        let mut frame = Frame::blank(body.width + self.em(0.45), body.height() + self.em(ROW_GAP));
        frame.put_under(body, self.em(0.25), -frame.above);
        frame
    }

    /// The quotient stands over the dividend, and a rule goes under each product that is taken away. Steps
    /// start under the dividend's first digit, and each `~` moves one a digit to the right.
    pub(super) fn long_division(self, divisor: &Node, quotient: &Node, steps: &[Node]) -> Frame {
        let gap = self.em(ROW_GAP);
        let mut steps = steps.iter().map(|step| self.set_or_blank(step));
        let (dividend, quotient) = (steps.next().unwrap_or_default(), self.set_or_blank(quotient));
        let mut frame = self.set(divisor);
        let (hook, bar) = (frame.width + self.em(0.1), -dividend.above - gap / 2.0);
        let left = hook + self.delimiter_width(')') + self.em(0.05);
        let right = left + dividend.width.max(quotient.width);
        frame.marks.push(self.delimiter(')', hook, self.bar_level() - bar, dividend.below));
        frame.marks.push(self.rule((hook + self.em(0.06), bar), (right + self.em(0.1), bar)));
        let mut bottom = dividend.below;
        frame.put(dividend, left, 0.0);
        let quotient_x = right - quotient.width;
        frame.put_over(quotient, quotient_x, bar - gap / 2.0);
        for (index, step) in steps.enumerate() {
            let top = bottom + gap;
            bottom = top + step.height();
            frame.put_under(step, left, top);
            if index % 2 == 0 {
                let y = bottom + gap / 2.0;
                frame.marks.push(self.rule((left, y), (right + self.em(0.1), y)));
            }
        }
        let mut centered = Frame::blank(frame.width.max(right) + self.em(0.1), frame.height());
        centered.put_under(frame, 0.0, -centered.above);
        centered
    }
}

/// Lays lengths end to end from `start`, with a gap after each.
fn tracks(mut start: f64, lengths: &[f64], gap: impl Fn(usize) -> f64) -> Vec<Range<f64>> {
    (lengths.iter().enumerate())
        .map(|(index, length)| {
            let track = start..start + length;
            start = track.end + gap(index);
            track
        })
        .collect()
}
