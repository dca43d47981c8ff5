//! What PDF/UA asks of the structure beyond what a document gives.

use std::sync::Arc;

use jopan_display::Role;

use super::{Kind, ROOT, Structure};
use crate::language::in_language;

impl Structure {
    /// Returns the page of each figure that had to be given a description that says nothing of it.
    pub fn make_accessible(&mut self, language: &str) -> Vec<usize> {
        self.close_gaps_in_headings();
        for element in 0..self.elements.len() {
            if self.role(element) == Some(&Role::Table) {
                self.square_table(element);
            }
        }
        self.describe_figures(language)
    }

    /// The first heading is of the top level, and none is more than a level below the one before it.
    fn close_gaps_in_headings(&mut self) {
        let (mut waiting, mut ancestors) = (vec![ROOT], Vec::new());
        while let Some(index) = waiting.pop() {
            let element = &mut self.elements[index];
            if let (&Kind::Tagged(Role::Heading(level)), true) = (&*element.kind, element.has_content) {
                ancestors.retain(|ancestor| *ancestor < level);
                ancestors.push(level);
                element.kind = Arc::new(Kind::Tagged(Role::Heading((ancestors.len() - 1) as u8)));
            }
            let start = waiting.len();
            waiting.extend(element.children());
            waiting[start..].reverse();
        }
    }

    /// Gives all rows as many columns, and ends each cell with the last row. They may differ where only some of the
    /// table's pages are written, or where no cell starts in a row.
    fn square_table(&mut self, table: usize) {
        let is_row = |child: &usize| self.role(*child) == Some(&Role::Row);
        let rows = Vec::from_iter(self.elements[table].children().filter(is_row));
        // The columns of the cells that end above each row.
        let mut ending = vec![0; rows.len() + 1];
        let (mut width, mut widths) = (0, Vec::with_capacity(rows.len()));
        for (number, &row) in rows.iter().enumerate() {
            width -= ending[number];
            for cell in Vec::from_iter(self.elements[row].children()) {
                if let Kind::Tagged(Role::Cell { header, rows: down, columns }) = *self.elements[cell].kind {
                    let down = usize::from(down).clamp(1, rows.len() - number);
                    let role = Role::Cell { header, rows: down as u16, columns };
                    self.elements[cell].kind = self.shared(Kind::Tagged(role));
                    width += usize::from(columns).max(1);
                    ending[number + down] += usize::from(columns).max(1);
                }
            }
            widths.push(width);
        }
        let widest = widths.iter().copied().max().unwrap_or(0);
        for (row, width) in rows.into_iter().zip(widths).filter(|(_, width)| *width < widest) {
            let columns = u16::try_from(widest - width).unwrap_or(u16::MAX);
            self.add(row, Kind::Implied(Role::Cell { header: false, rows: 1, columns }));
        }
    }

    fn describe_figures(&mut self, language: &str) -> Vec<usize> {
        let mut pages = Vec::new();
        for index in 0..self.elements.len() {
            let is_described = self.description(index).is_some();
            let element = &mut self.elements[index];
            let described = |words| in_language(language, words).into();
            let role = match *element.kind {
                _ if is_described => continue,
                Kind::Tagged(Role::Figure { .. }) => {
                    Role::Figure { description: described(["그림", "Figure"]) }
                }
                Kind::Tagged(Role::Formula { .. }) => {
                    Role::Formula { description: described(["수식", "Formula"]) }
                }
                _ => continue,
            };
            element.kind = Arc::new(Kind::Tagged(role));
            pages.extend(element.first_page());
        }
        pages
    }
}
