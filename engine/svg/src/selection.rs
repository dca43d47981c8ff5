//! Transparent text, with each character at its glyph, for a browser to select and search. A browser breaks
//! the line after each `text` element, so the runs of a line become one.

use jopan_display::TextRun;
use jopan_display::kurbo::{Affine, Point, Vec2};
use svg::Node;
use svg::node::element::{Element, Group, Text};

use crate::content::Content;
use crate::value::{PLACES, legal_text, matrix, number, numbers};

/// A run that starts further from the last character, in ems, is on another line or in another cell.
const MAX_GAP: f64 = 2.5;

/// A browser paints its highlight with the text, and so over the glyphs. This much of it lets them show through.
const HIGHLIGHT_OPACITY: f64 = 0.35;

#[derive(Default)]
pub(crate) struct Selection {
    lines: Content,
    line: Option<Line>,
}

struct Line {
    /// From the line's coordinates to the page's, with no translation.
    axes: Affine,
    baseline: f64,
    size: f64,
    /// Where each character starts.
    starts: Vec<f64>,
    text: String,
}

impl Line {
    fn takes(&self, axes: Affine, origin: Point, size: f64) -> bool {
        let size = size.max(self.size);
        let is_next = |last: &f64| (-0.5..MAX_GAP).contains(&((origin.x - last) / size));
        self.axes == axes
            && (origin.y - self.baseline).abs() < size / 2.0
            && self.starts.last().is_some_and(is_next)
    }
}

impl Selection {
    pub fn add(&mut self, run: &TextRun, to_page: Affine) {
        let axes = to_page.with_translation(Vec2::ZERO);
        let shift = (axes.inverse() * to_page.translation().to_point()).to_vec2();
        let Some(first) = run.glyphs.first() else { return };
        let (origin, size) = (run.cell_origin(first) + shift, f64::from(run.size));
        if !self.line.as_ref().is_some_and(|line| line.takes(axes, origin, size)) {
            self.end_line();
        }
        let line = self.line.get_or_insert_with(|| Line {
            axes,
            baseline: origin.y,
            size,
            starts: Vec::new(),
            text: String::new(),
        });
        for glyph in &run.glyphs {
            let text = run.glyph_text(glyph);
            line.starts.extend(text.chars().map(|_| run.cell_origin(glyph).x + shift.x));
            line.text.push_str(text);
        }
    }

    fn end_line(&mut self) {
        let Some(line) = self.line.take() else { return };
        let mut text = Text::new(legal_text(&line.text))
            .set("x", numbers(&line.starts, 1))
            .set("y", number(line.baseline, PLACES))
            .set("font-size", number(line.size, PLACES))
            .set("xml:space", "preserve");
        if line.axes != Affine::IDENTITY {
            text.assign("transform", matrix(line.axes));
        }
        // A `Text` writes line breaks around its characters, which would take the first place in `x`.
        self.lines.add(&Element::from(text));
    }

    /// `None` for a page without text.
    pub fn finish(mut self) -> Option<Group> {
        self.end_line();
        let layer = Group::new().set("opacity", number(HIGHLIGHT_OPACITY, 2)).set("fill-opacity", "0");
        (!self.lines.is_empty()).then(|| self.lines.within(layer))
    }
}
