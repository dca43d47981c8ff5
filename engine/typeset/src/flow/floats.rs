//! Places the objects that are not characters.

use std::ops::Range;

use jopan_model::{
    Align, Anchor, Content, Float, Hu, Object, ParaShape, Paragraph, Point, Rect, Reference, SideAlign, Size,
    TableSplit, Wrap,
};

use super::composer::{Composer, Hindsight, Layer};
use super::obstacles::Obstacle;
use crate::Result;
use crate::context::identity;
use crate::frame::{Element, Frame};
use crate::object::{self, Host, Pieces};

/// An object, or the rest of a table, on its way to a place.
#[derive(Clone)]
pub(super) struct Pending<'a> {
    object: &'a Object,
    float: &'a Float,
    host: Host,
    paragraph: &'a ParaShape,
    /// For a table that pages may cut.
    pieces: Option<Pieces<'a>>,
}

/// Where the paragraph of an object stands.
#[derive(Clone, Copy)]
enum Origin {
    Here { paragraph: usize, top: Hu, bottom: Hu },
    EarlierColumn,
}

impl Pending<'_> {
    fn displaces_text(&self) -> bool {
        self.float.wrap.displaces_text()
    }

    /// Whether the paragraph goes to the next column when the object does.
    pub fn takes_its_anchor(&self) -> bool {
        self.float.keep_with_anchor && self.pieces.is_none()
    }

    fn is_foot_block(&self) -> bool {
        let Float { wrap, vertical, vertical_align, keep_with_anchor, .. } = *self.float;
        keep_with_anchor
            && (wrap, vertical, vertical_align) == (Wrap::TopAndBottom, Reference::Body, SideAlign::End)
    }

    fn is_table(&self) -> bool {
        matches!(self.object.content, Content::Table(_))
    }

    fn follows_text(&self) -> bool {
        self.float.vertical == Reference::Paragraph
    }

    fn keeps_inside(&self) -> bool {
        self.follows_text() && self.float.keep_inside
    }
}

impl<'a> Composer<'a, '_> {
    /// Places the object that is anchored at a position of a paragraph, in a line that with its spacing
    /// covers this stretch of the column.
    pub fn float(
        &mut self,
        object: &'a Object,
        paragraph: &'a Paragraph,
        position: usize,
        line: Range<Hu>,
    ) -> Result<()> {
        let Anchor::Floating(float) = &object.placement.anchor else { return Ok(()) };
        let host = Host::new(self.context, paragraph, position, self.pen.column.width());
        let paragraph_shape = &self.context.styles[paragraph.shape];
        let mut pending = Pending { object, float, host, paragraph: paragraph_shape, pieces: None };
        if let Content::Table(table) = &object.content
            && table.split != TableSplit::Never
            && (pending.displaces_text() || pending.keeps_inside())
            && (pending.follows_text() || float.vertical_align == SideAlign::Start)
            && self.region.size.height < Hu::ENDLESS
        {
            pending.pieces = Some(Pieces::new(self.context, object, table, host)?);
        }
        self.place(
            pending,
            Origin::Here { paragraph: identity(paragraph), top: line.start, bottom: line.end },
        )
    }

    pub fn place_deferred(&mut self) -> Result<()> {
        for pending in std::mem::take(&mut self.flow.deferred) {
            if self.flow.deferred.is_empty() {
                self.place(pending, Origin::EarlierColumn)?;
            } else {
                self.flow.deferred.push(pending);
            }
        }
        Ok(())
    }

    fn place(&mut self, mut pending: Pending<'a>, origin: Origin) -> Result<()> {
        self.context.resources.options.limits.check_time()?;
        let Some(pieces) = pending.pieces.clone() else { return self.place_whole(pending, origin) };
        let size = Size::new(pieces.width(), pending.object.placement.size.height);
        let wanted = self.position(&pending, size, origin);
        let at = self.avoid(&pending, wanted, size);
        let is_here = matches!(origin, Origin::Here { .. });
        // A table that has had to make way for another of its paragraph is not cut as well.
        let is_sibling = |other: &Obstacle| matches!(origin, Origin::Here { paragraph, .. } if other.anchor == Some(paragraph));
        let must_be_whole = at != wanted && self.obstacles.iter().any(is_sibling);
        let start = self.checkpoint();
        let piece = self.next_piece(pieces, at.y, !is_here || at.y <= self.pen.column.top)?;
        let Some((frame, rest)) = piece.filter(|(_, rest)| rest.is_done() || !must_be_whole) else {
            self.restore(&start);
            self.flow.deferred.push(pending);
            return Ok(());
        };
        let mut area = Rect::new(at, frame.size);
        self.put(&pending, frame, at);
        if rest.is_done() {
            self.obstruct(&pending, area, origin);
        } else {
            // Text goes on after the table's end, not in the room that a cut leaves.
            area.bottom = area.bottom.max(self.pen.column.bottom);
            self.obstruct(&pending, area, origin);
            pending.pieces = Some(rest);
            self.flow.deferred.push(pending);
        }
        Ok(())
    }

    /// The largest piece of a table that fits below `top` together with its footnotes.
    fn next_piece(
        &mut self,
        pieces: Pieces<'a>,
        top: Hu,
        is_at_top: bool,
    ) -> Result<Option<(Frame<'a>, Pieces<'a>)>> {
        /// Each try gives up this part of the piece before it, in percent.
        const RETREAT: i32 = 3;
        const MOST_TRIES: usize = 24;
        let forced = self.must_advance() && is_at_top;
        let mut room = self.limit() - top;
        for tries in 1..=MOST_TRIES {
            let mut rest = pieces.clone();
            let Some(frame) = rest.next(self.context, room, forced)? else { break };
            let settles = forced && (tries == MOST_TRIES || frame.height() > room);
            if self.add_footnotes(&frame.controls, top + frame.height(), settles)? {
                return Ok(Some((frame, rest)));
            }
            room = frame.height().min(room).percent(100 - RETREAT);
        }
        Ok(None)
    }

    fn place_whole(&mut self, pending: Pending<'a>, origin: Origin) -> Result<()> {
        let frame = object::layout(self.context, pending.object, pending.host)?;
        let mut at = self.avoid(&pending, self.position(&pending, frame.size, origin), frame.size);
        let is_table = pending.is_table();
        let may_wait =
            pending.keeps_inside() || (is_table && pending.follows_text() && pending.displaces_text());
        // A block at the foot of the page, as official letters have, needs the room below its anchor.
        let is_crowded = matches!(origin, Origin::Here { bottom, .. } if bottom > at.y);
        if is_crowded && pending.is_foot_block() && !self.must_advance() {
            self.flow.deferred.push(pending);
            return Ok(());
        }
        let overflow = at.y + frame.height() - self.limit();
        if may_wait && overflow > Hu::ZERO {
            let waits_anyway = is_table && self.region.is_page && matches!(origin, Origin::Here { .. });
            if self.takes_room(&pending) && (waits_anyway || !self.must_advance()) {
                self.flow.deferred.push(pending);
                return Ok(());
            }
            at.y = (at.y - overflow).max(self.pen.column.top.min(at.y));
        }
        let area = Rect::new(at, frame.size);
        let text_bottom = if pending.displaces_text() { area.bottom } else { self.pen.text_bottom };
        self.add_footnotes(&frame.controls, text_bottom, true)?;
        self.put(&pending, frame, at);
        self.obstruct(&pending, area, origin);
        Ok(())
    }

    /// The top left of the object's outer box.
    fn position(&self, pending: &Pending<'a>, size: Size, origin: Origin) -> Point {
        let float = pending.float;
        let column = self.pen.column;
        let frame = |reference: Reference| match reference {
            Reference::Paper if self.escapes(pending) => {
                Rect::new(Point::ZERO, self.context.section.paper.size)
            }
            Reference::Paper => self.region.paper.unwrap_or(self.region.body),
            Reference::Body => self.region.body,
            Reference::Column => column,
            Reference::Paragraph => Rect {
                left: column.left + pending.paragraph.left,
                right: column.right - pending.paragraph.right,
                ..column
            },
        };
        let across = frame(float.horizontal);
        let align = float.horizontal_align.on_page(self.context.page_number);
        let x = across.left + along(align, across.width() - size.width, float.offset.x);
        let y = match (origin, float.vertical) {
            (Origin::EarlierColumn, _) => column.top,
            (Origin::Here { top, .. }, Reference::Paragraph) if pending.keeps_inside() => {
                // A table that is kept inside does not rise above its paragraph either.
                let highest = if pending.is_table() && pending.displaces_text() { top } else { column.top };
                (top + float.offset.y).max(highest)
            }
            (Origin::Here { top, .. }, Reference::Paragraph) => top + float.offset.y,
            (Origin::Here { .. }, reference) => {
                let down = frame(reference);
                down.top + along(float.vertical_align.on_page(1), down.height() - size.height, float.offset.y)
            }
        };
        Point::new(x, y)
    }

    /// A cell or a box grows to hold what is kept inside it, even in front of its text.
    fn takes_room(&self, pending: &Pending<'a>) -> bool {
        pending.displaces_text() || (pending.keeps_inside() && !self.region.is_page)
    }

    /// Whether an object in a cell or a header is placed on the paper itself. One that displaces text stays with it.
    fn escapes(&self, pending: &Pending<'a>) -> bool {
        let Float { horizontal, vertical, .. } = *pending.float;
        self.region.paper.is_none()
            && (horizontal, vertical) == (Reference::Paper, Reference::Paper)
            && !pending.displaces_text()
    }

    /// Moves an object down until it is clear of those that it must avoid.
    fn avoid(&self, pending: &Pending<'a>, mut at: Point, size: Size) -> Point {
        if pending.displaces_text() && pending.keeps_inside() {
            let mut areas: Vec<Rect> = self.obstacles.iter().map(|other| other.area).collect();
            areas.sort_by_key(|area| area.top);
            for area in areas {
                if area.overlaps(Rect::new(at, size)) {
                    at.y = area.bottom;
                }
            }
        }
        at
    }

    fn put(&mut self, pending: &Pending<'a>, mut frame: Frame<'a>, at: Point) {
        let z_order = pending.object.placement.z_order;
        let layer = match (pending.float.wrap, &pending.object.content) {
            (Wrap::BehindText, _) => Layer::Behind { z_order },
            (Wrap::InFrontOfText, _) => Layer::InFront { z_order },
            // Such a table covers nothing, so it can be painted where it is read.
            (_, Content::Table(_)) => self.text_layer(at.y),
            _ => Layer::Beside { z_order },
        };
        if self.takes_room(pending) {
            self.mark_begun();
            if pending.keeps_inside() || self.region.is_page {
                self.pen.bottom = self.pen.bottom.max((at.y + frame.height()).min(self.region.size.height));
            }
        }
        self.controls.append(&mut frame.controls);
        let frame = Box::new(frame);
        self.push(
            layer,
            at,
            if self.escapes(pending) { Element::OnPaper(at, frame) } else { Element::Frame(frame, None) },
        );
    }

    fn obstruct(&mut self, pending: &Pending<'a>, area: Rect, origin: Origin) {
        if !pending.displaces_text() {
            return;
        }
        let anchor = match origin {
            Origin::Here { paragraph, .. } => Some(paragraph),
            Origin::EarlierColumn => None,
        };
        self.obstacles.push(Obstacle {
            area,
            text_side: (pending.float.wrap == Wrap::Square).then_some(pending.float.text_side),
            object: identity(pending.object),
            anchor,
            shelters_anchor: pending.follows_text()
                && !(pending.float.allow_overlap && pending.float.keep_inside),
            is_fixed: !pending.follows_text() && anchor.is_some(),
        });
    }

    /// Learns of objects that lie on text before their anchors, and of those that then drove their anchors
    /// off the page.
    pub fn revise_obstacles(&self, hindsight: &mut Hindsight) -> bool {
        let known = self.hindsight.obstacles.len();
        let placed = &self.obstacles[known..];
        let is_placed = |obstacle: &Obstacle| placed.iter().any(|other| other.object == obstacle.object);
        if let Some(lost) = hindsight.obstacles.iter().position(|obstacle| !is_placed(obstacle)) {
            hindsight.end_before = hindsight.obstacles[lost].anchor;
            hindsight.obstacles.truncate(lost);
            return true;
        }
        let is_new =
            |obstacle: &&Obstacle| self.hindsight.obstacles.iter().all(|old| old.object != obstacle.object);
        let late =
            placed.iter().filter(|obstacle| obstacle.is_fixed && self.lies_on_text(obstacle)).filter(is_new);
        hindsight.obstacles.extend(late);
        hindsight.obstacles.len() > known
    }

    fn lies_on_text(&self, obstacle: &Obstacle) -> bool {
        self.items.iter().any(|item| match &item.element {
            Element::Line(line) if line.slot.width > Hu::ZERO => {
                let origin = item.at + Point::new(line.slot.left, Hu::ZERO);
                obstacle.area.overlaps(Rect::new(origin, Size::new(line.slot.width, line.bounds.height)))
            }
            _ => false,
        })
    }
}

/// The distance from the start of a frame. An offset from the far edge counts inward.
fn along(align: Align, slack: Hu, offset: Hu) -> Hu {
    align.offset(slack) + if align == Align::End { -offset } else { offset }
}
