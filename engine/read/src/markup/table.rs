//! Tables.

use jopan_model::{Cell, CellArea, Sides, Table, TableSplit, Zone};

use super::Body;
use super::object::Frame;
use crate::xml::Element;

impl<'a> Body<'a, '_> {
    pub(super) fn table(&mut self, element: &Element<'a>, frame: &mut Frame) -> Table {
        let splits = [("NONE", TableSplit::Never), ("TABLE", TableSplit::BetweenRows)];
        let mut table = Table {
            spacing: element.length("cellSpacing"),
            border_fill: self.ids.border_fill(element),
            split: element.choice("pageBreak", &splits).unwrap_or_default(),
            exact_heights: element.flag("noAdjust"),
            repeat_header: element.flag_or("repeatHeader", element.name == "TABLE"),
            ..Table::default()
        };
        let mut margins = Sides::default();
        let mut cells_without_margins = Vec::new();
        let mut row = 0u16;
        while let Some(child) = self.xml.child(element) {
            match child.name {
                "inMargin" | "INSIDEMARGIN" => margins = child.sides(),
                "cellzoneList" | "CELLZONELIST" => {
                    while let Some(zone) = self.xml.child(&child) {
                        table.zones.extend(self.zone(&zone));
                    }
                }
                "tr" | "ROW" => {
                    self.row(&child, row, &mut table.cells, &mut cells_without_margins);
                    row = row.saturating_add(1);
                }
                _ => self.frame_part(&child, frame),
            }
        }
        for index in cells_without_margins {
            table.cells[index].margins = margins;
        }
        table.cells.shrink_to_fit();
        table
    }

    fn row(
        &mut self,
        element: &Element<'a>,
        row: u16,
        cells: &mut Vec<Cell>,
        without_margins: &mut Vec<usize>,
    ) {
        let mut column = 0;
        while let Some(child) = self.xml.child_named(element, &["tc", "CELL"]) {
            self.xml.check_cells(cells.len() + 1);
            self.xml.allocate(2 * size_of::<Cell>());
            let cell = self.cell(&child, CellArea { row, column, ..CellArea::default() });
            column = cell.area.column.saturating_add(cell.area.column_span);
            if !child.flag("hasMargin") {
                without_margins.push(cells.len());
            }
            cells.push(cell);
        }
    }

    /// A cell that gives no address is at `area`.
    fn cell(&mut self, element: &Element<'a>, area: CellArea) -> Cell {
        let (border_fill, header) = (self.ids.border_fill(element), element.flag("header"));
        let mut cell = Cell { area, border_fill, header, ..Cell::default() };
        if element.name == "CELL" {
            read_address(element, &mut cell.area);
            read_span(element, &mut cell.area);
            cell.size = element.size();
        }
        while let Some(child) = self.xml.child(element) {
            match child.name {
                "subList" | "PARALIST" => cell.text = self.list(&child),
                "cellAddr" => read_address(&child, &mut cell.area),
                "cellSpan" => read_span(&child, &mut cell.area),
                "cellSz" => cell.size = child.size(),
                "cellMargin" | "CELLMARGIN" => cell.margins = child.sides(),
                _ => {}
            }
        }
        cell
    }

    fn zone(&self, element: &Element<'a>) -> Option<Zone> {
        let stretch = |start, end| {
            let (start, end): (u16, u16) = (element.number(start)?, element.number(end)?);
            Some((start.min(end), start.abs_diff(end).saturating_add(1)))
        };
        let (row, row_span) = stretch("startRowAddr", "endRowAddr")?;
        let (column, column_span) = stretch("startColAddr", "endColAddr")?;
        let area = CellArea { row, column, row_span, column_span };
        Some(Zone { area, border_fill: self.ids.border_fill(element)? })
    }
}

fn read_address(element: &Element<'_>, area: &mut CellArea) {
    area.row = element.number("rowAddr").unwrap_or(area.row);
    area.column = element.number("colAddr").unwrap_or(area.column);
}

fn read_span(element: &Element<'_>, area: &mut CellArea) {
    area.row_span = element.number("rowSpan").unwrap_or(1).max(1);
    area.column_span = element.number("colSpan").unwrap_or(1).max(1);
}
