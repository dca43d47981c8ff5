//! The table of values under the plot area, whose heading row takes the place of the category labels.

use kurbo::{Point, Rect, Vec2};

use super::ruler::Ruler;
use crate::canvas::Canvas;
use crate::legend::Key;
use crate::model::{Chart, DataTable, Plot, Series, Side};
use crate::number::format;

const PADDING: f64 = 2.0;
const MAX_COLUMNS: usize = 100;

pub(super) struct Table<'a> {
    format: &'a DataTable,
    rows: Vec<(&'a Series, Key)>,
    columns: usize,
    row_height: f64,
    key_width: f64,
    name_width: f64,
    /// From the plot area down to the table.
    gap: f64,
}

impl<'a> Table<'a> {
    pub fn new(
        canvas: &mut Canvas,
        chart: &'a Chart,
        plots: &[&'a Plot],
        rulers: &mut [Ruler],
    ) -> Option<Self> {
        let format = chart.table.as_ref().filter(|_| plots.iter().all(|plot| !plot.has_numeric_x()))?;
        let columns = plots.iter().map(|plot| plot.point_count()).max().filter(|&count| count > 0)?;
        if columns > MAX_COLUMNS {
            canvas.warn("a chart's data table has too many columns, and is left out");
            return None;
        }
        let rows: Vec<_> = plots
            .iter()
            .flat_map(|plot| plot.series.iter().map(|series| (series, Key::new(plot, &series.look))))
            .collect();
        let block = |text: &str| canvas.block(text, &format.text_style);
        let key_widths =
            rows.iter().filter(|_| format.keys).map(|(_, key)| key.width(format.text_style.size));
        let row_height = block("0").line_height() + PADDING;
        let table = Self {
            format,
            columns,
            row_height,
            key_width: key_widths.fold(0.0, f64::max),
            name_width: rows
                .iter()
                .map(|(series, _)| block(&series.name).size().width)
                .fold(0.0, f64::max)
                .min(canvas.size.width / 4.0),
            gap: if plots.iter().any(|plot| plot.is_horizontal()) { 2.0 * row_height } else { 0.0 },
            rows,
        };
        for ruler in rulers.iter_mut().filter(|ruler| !ruler.vertical) {
            ruler.labelled &= !ruler.is_categories();
            ruler.below = table.height();
        }
        Some(table)
    }

    pub fn height(&self) -> f64 {
        (self.rows.len() + 1) as f64 * self.row_height + if self.gap > 0.0 { PADDING * 2.0 } else { 0.0 }
    }

    pub fn heading_width(&self) -> f64 {
        self.key_width + self.name_width + 2.0 * PADDING
    }

    pub fn draw(&self, canvas: &mut Canvas, plot_area: Rect) {
        let (left, width) = (plot_area.x0 - self.heading_width(), plot_area.width() / self.columns as f64);
        let x = |column: f64| plot_area.x0 + column * width;
        let y = |row: f64| plot_area.y1 + self.gap + row * self.row_height;
        let style = &self.format.text_style;
        let cells = |canvas: &mut Canvas, row: usize, text: &dyn Fn(usize) -> String| {
            for column in 0..self.columns {
                canvas.text(
                    &canvas.block(&text(column), style).shortened(width),
                    Point::new(x(column as f64 + 0.5), y(row as f64 + 0.5)),
                );
            }
        };
        for (index, (series, key)) in self.rows.iter().enumerate() {
            if index == 0 {
                cells(canvas, 0, &|column| series.category(column));
            }
            let start = Point::new(left + PADDING, y(index as f64 + 1.5)) + Vec2::new(self.key_width, 0.0);
            if self.format.keys {
                key.draw(canvas, start, style.size);
            }
            let name = canvas.block(&series.name, style).shortened(self.name_width);
            canvas.text(&name, Side::Right.beside(start, name.size(), 0.0));
            cells(canvas, index + 1, &|column| {
                series.value(column).map_or_else(String::new, |value| format(value, &series.value_format))
            });
        }

        let (last_row, last_column) = (self.rows.len() + 1, self.columns);
        let shown = |index: usize, last: usize, inner: bool| {
            if index == 0 || index == last { self.format.outline } else { inner }
        };
        let across = (0..=last_row).filter(|&row| shown(row, last_row, self.format.row_lines)).map(|row| {
            (
                Point::new(if row == 0 { plot_area.x0 } else { left }, y(row as f64)),
                Point::new(plot_area.x1, y(row as f64)),
            )
        });
        let down = |x: f64, from_row: f64| (Point::new(x, y(from_row)), Point::new(x, y(last_row as f64)));
        let columns =
            (0..=last_column).filter(|&column| shown(column, last_column, self.format.column_lines));
        let lines = across
            .chain(columns.map(|column| down(x(column as f64), 0.0)))
            .chain(self.format.outline.then(|| down(left, 1.0)));
        canvas.lines(lines, self.format.stroke.as_ref());
    }
}
