//! The frame that tables, boxes, pictures and rules have in common: placement and caption.

use jopan_model::{
    Anchor, Caption, Content, Float, Hu, Object, Placement, Point, Reference, Shape, Side, SideAlign, Sides,
    Size, TextSide, Wrap,
};

use super::Lengths;
use super::body::{Body, Parsed};
use crate::bytes::{Bits, Bytes};

/// The fixed information of an object.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a>(pub Bytes<'a>);

impl Frame<'_> {
    pub fn options(self) -> Bits {
        self.0.at(14).bits16()
    }

    pub fn inner_margins(self) -> Sides<Hu> {
        self.0.at(26).sides(Lengths::signed_length)
    }

    pub fn cell_margins(self) -> Sides<Hu> {
        self.0.at(34).sides(Lengths::signed_length)
    }

    pub fn size(self) -> Size {
        Size::new(self.0.at(42).length(), self.0.at(44).length())
    }

    pub fn is_inline(self) -> bool {
        self.0.at(8).u8() == 0
    }

    /// `transparent` is where an object goes that text does not avoid.
    pub fn float(self, transparent: Wrap) -> Float {
        let mut data = self.0.at(8);
        let (horizontal, vertical) = match data.u8() {
            0 | 1 => (Reference::Column, Reference::Paragraph),
            2 => (Reference::Body, Reference::Body),
            _ => (Reference::Paper, Reference::Paper),
        };
        let (wrap, text_side) = match data.u8() {
            0 => (Wrap::TopAndBottom, TextSide::Both),
            1 => (transparent, TextSide::Both),
            _ => (Wrap::Square, TextSide::Larger),
        };
        let [(horizontal_align, right), (vertical_align, down)] = std::array::from_fn(|_| match data.i16() {
            -1 => (SideAlign::Start, Hu::ZERO),
            -2 => (SideAlign::End, Hu::ZERO),
            -3 => (SideAlign::Center, Hu::ZERO),
            offset => (SideAlign::Start, Hu(offset.into()) * 4),
        });
        Float {
            horizontal,
            horizontal_align,
            vertical,
            vertical_align,
            offset: Point::new(right, down),
            wrap,
            text_side,
            keep_inside: true,
            allow_overlap: vertical == Reference::Paragraph,
            keep_with_anchor: false,
        }
    }

    pub fn anchor(self, transparent: Wrap) -> Anchor {
        if self.is_inline() {
            Anchor::Inline { affects_line_spacing: self.0.at(60).u8() == 0 }
        } else {
            Anchor::Floating(self.float(transparent))
        }
    }
}

impl<'a> Body<'a> {
    /// Objects lie on top of each other in the order of the text.
    pub(super) fn object(&mut self, frame: Frame, anchor: Anchor, content: Content) -> Parsed<Object> {
        self.budget.spend_on::<(Object, Shape)>(1)?;
        self.object_count = self.object_count.saturating_add(1);
        let placement = Placement {
            size: frame.size(),
            margins: frame.0.at(18).sides(Lengths::signed_length),
            z_order: self.object_count,
            anchor,
            ..Placement::default()
        };
        Ok(Object::new(placement, content))
    }

    /// The list of a caption is in the file whether or not there is one.
    pub(super) fn caption(&mut self, frame: Frame) -> Parsed<Option<Caption>> {
        const GAP: Hu = Hu(852);
        let text = self.list()?;
        let (added_width, added_height) = (frame.0.at(46).length(), frame.0.at(48).length());
        let side = match (added_width > Hu::ZERO, frame.0.at(70).bits16().has(0)) {
            (false, false) => Side::Bottom,
            (false, true) => Side::Top,
            (true, false) => Side::Left,
            (true, true) => Side::Right,
        };
        let is_shown = added_width + added_height > Hu::ZERO && !text.paragraphs.is_empty();
        let width = (added_width - GAP).non_negative();
        Ok(is_shown.then_some(Caption { side, width, gap: GAP, spans_margins: false, text }))
    }
}

/// The corners of a box at the origin, clockwise.
pub(super) fn corners(Size { width, height }: Size) -> [Point; 4] {
    [Point::ZERO, Point::new(width, Hu::ZERO), Point::new(width, height), Point::new(Hu::ZERO, height)]
}
