//! Tables.

use jopan_model::{Cell, CellArea, Hu, Limit, Sides, Table, TableSplit, Zone};

use super::body::{Body, Parsed};
use super::doc_info::border_fill_id;
use super::records::{Children, Record, tag};
use crate::bytes::Bytes;

impl<'a> Body<'a> {
    /// The cells are the `siblings` that follow the table's own record.
    pub(super) fn table(&mut self, record: Record<'a>, siblings: &mut Children) -> Parsed<Table> {
        let mut data = record.data;
        let (flags, rows, _columns) = (data.bits(), data.u16(), data.u16());
        let (spacing, margins) = (data.hu16(), data.sides(Bytes::hu16));
        let announced: usize = data.items(rows.into(), 2).map(|mut in_row| usize::from(in_row.u16())).sum();
        let (border_fill, zone_count) = (border_fill_id(data.u16()), data.u16());
        let zones = data.items(zone_count.into(), 10).filter_map(zone).collect();

        let mut cells = Vec::new();
        while let Some(sibling) = self.records.next_child(siblings) {
            if sibling.tag == tag::LIST_HEADER {
                self.budget.limits.check(Limit::TableCells, cells.len() as u64 + 1)?;
                self.budget.spend_on::<Cell>(2)?;
                cells.push(self.cell(sibling, margins)?);
            }
        }
        if cells.is_empty() || (cells.len() < announced && self.records.is_at_end()) {
            self.damaged("some cells of a table are missing");
        }
        cells.shrink_to_fit();
        let split = flags.pick(0, 1, &[TableSplit::Never, TableSplit::BetweenRows, TableSplit::InsideCells]);
        Ok(Table {
            cells,
            spacing,
            border_fill,
            zones,
            split,
            repeat_header: flags.has(2),
            exact_heights: flags.has(3),
        })
    }

    fn cell(&mut self, header: Record<'a>, table_margins: Sides<Hu>) -> Parsed<Cell> {
        let mut data = header.data.at(4);
        let flags = data.bits();
        let [column, row, column_span, row_span] = std::array::from_fn(|_| data.u16());
        let (size, own_margins) = (data.size(), data.sides(Bytes::hu16));
        Ok(Cell {
            area: CellArea { row, column, row_span: row_span.max(1), column_span: column_span.max(1) },
            size,
            margins: if flags.has(16) { own_margins } else { table_margins },
            border_fill: border_fill_id(data.u16()),
            header: flags.has(18),
            text: self.list(header)?,
        })
    }
}

fn zone(mut data: Bytes) -> Option<Zone> {
    let [row, column, last_row, last_column] = std::array::from_fn(|_| data.u16());
    let span = |first: u16, last: u16| last.checked_sub(first).map(|more| more.saturating_add(1));
    let area =
        CellArea { row, column, row_span: span(row, last_row)?, column_span: span(column, last_column)? };
    Some(Zone { area, border_fill: border_fill_id(data.u16())? })
}
