//! The borders and fills of paragraphs.

use jopan_model::{Hu, ParaBorder, ParaShape, Rect};

use super::composer::{Composer, Layer};
use crate::frame::Element;
use crate::inline::Text;

/// The lines of a paragraph with a border or fill in one column.
pub(super) struct Block<'a> {
    border: &'a ParaBorder,
    area: Rect,
    sequence: u32,
}

impl<'a> Composer<'a, '_> {
    pub fn record_block(&mut self, text: &Text<'a>, top: Hu, bottom: Hu) {
        let shape: &'a ParaShape = text.shape;
        let Some(border) = &shape.border else { return };
        let look = &self.context.styles[border.border_fill];
        if look.fill.is_empty() && look.sides == Default::default() {
            return;
        }
        let mut area = Rect { top, bottom, ..self.pen.column };
        if !border.ignore_margins {
            (area.left, area.right) = (area.left + shape.left, area.right - shape.right);
        }
        self.blocks.push(Block { border, area: area.outset(border.offsets), sequence: self.pen.sequence });
    }

    /// Draws the blocks of the column that is ending.
    pub fn paint_backdrops(&mut self, first: usize) {
        let styles = self.context.styles;
        let connects = |above: &Block<'_>, below: &Block<'_>| {
            above.border.connect
                && above.sequence + 1 == below.sequence
                && styles[above.border.border_fill] == styles[below.border.border_fill]
        };
        let boxes = self.blocks[first..].chunk_by(connects).map(|blocks| {
            let area = blocks.iter().fold(blocks[0].area, |area, block| Rect {
                left: area.left.min(block.area.left),
                right: area.right.max(block.area.right),
                bottom: block.area.bottom,
                top: area.top,
            });
            (&styles[blocks[0].border.border_fill], area)
        });
        for (look, area) in boxes.collect::<Vec<_>>() {
            self.push(Layer::Backdrop, area.origin(), Element::Fill(&look.fill, area.size()));
            self.push(Layer::Backdrop, area.origin(), Element::Border(look, area.size()));
        }
    }
}
