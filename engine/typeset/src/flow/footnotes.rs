//! Footnotes at the foot of a column, and the gaps between endnotes.

use jopan_display::{Role, Tag};
use jopan_model::{Control, FootnotePlace, Hu, LineWrap, NoteSetup, Point, SeparatorLength, Size};

use super::composer::{Composer, Hindsight, Layer};
use super::{Flow, Region, fill};
use crate::Result;
use crate::context::identity;
use crate::frame::{Element, Frame, footnotes};

/// The notes under one column, or under all.
#[derive(Clone, Copy, Default)]
pub(super) struct NoteStack {
    left: Hu,
    width: Hu,
    /// With the gaps around the separator. Zero while there is no note.
    pub height: Hu,
    /// The identity of the last note's first paragraph.
    key: usize,
}

impl<'a> Composer<'a, '_> {
    /// Opens a column's stack with the notes that earlier columns had no room for.
    pub fn begin_footnotes(&mut self, spans: &[(Hu, Hu)]) -> Result<()> {
        if !self.region.is_page {
            return Ok(());
        }
        let column = (self.pen.column.left, self.pen.column.right);
        let (left, right) = match self.context.section.footnote_place {
            FootnotePlace::EachColumn => column,
            FootnotePlace::AcrossColumns => (Hu::ZERO, self.region.size.width),
            FootnotePlace::LastColumn => spans.iter().copied().max().unwrap_or(column),
        };
        let earlier = self.notes.iter().rev().find(|(stack, _)| stack.left == left);
        self.pen.notes =
            earlier.map_or(NoteStack { left, width: right - left, ..NoteStack::default() }, |last| last.0);
        let forced = self.must_advance();
        for note in std::mem::take(&mut self.flow.footnotes) {
            if self.stack_note(note, self.pen.column.top, forced)? {
                self.mark_begun();
            }
        }
        Ok(())
    }

    /// Adds the footnotes among the controls, unless there is no room to begin each below `text_bottom`.
    pub fn add_footnotes(&mut self, controls: &[&'a Control], text_bottom: Hu, forced: bool) -> Result<bool> {
        if !self.region.is_page || footnotes(controls).next().is_none() {
            return Ok(true);
        }
        let start = self.checkpoint();
        for note in footnotes(controls).filter(|note| !note.text.paragraphs.is_empty()) {
            let flow = Flow::new(&note.text.paragraphs);
            if !self.stack_note(flow, text_bottom.max(self.pen.text_bottom), false)? && !forced {
                self.restore(&start);
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Stacks as much of a note as fits and keeps the rest waiting. Tells whether any of it fitted.
    fn stack_note(&mut self, mut note: Flow<'a>, text_bottom: Hu, must_advance: bool) -> Result<bool> {
        let setup = &self.context.section.footnotes;
        let stack = self.pen.notes;
        let is_first = stack.height == Hu::ZERO;
        let gap = if is_first { setup.above_separator + setup.below_separator } else { setup.between_notes };
        let key = note.paragraphs.first().map_or(0, identity);
        let mut frame = Frame::default();
        // Notes keep their order, so none overtakes one that is waiting.
        if self.flow.footnotes.is_empty() {
            let room = self.region.size.height - text_bottom - stack.height - gap;
            let region = Region::enclosed(Size::new(stack.width, room), LineWrap::Break);
            frame = fill(self.context, &mut note, &region.cut_at(room, must_advance && is_first))?;
        }
        if !note.is_done() {
            self.flow.footnotes.push(note);
        }
        let fitted = !frame.elements.is_empty();
        if fitted {
            self.pen.notes =
                NoteStack { height: (stack.height + gap + frame.height()).max(Hu(1)), key, ..stack };
            self.notes.push((self.pen.notes, frame));
        }
        Ok(fitted)
    }

    /// Notes that span columns take room from the columns that were set before them too.
    pub fn revise_notes(&self, hindsight: &mut Hindsight) -> bool {
        let height = self.pen.notes.height;
        let collides = self.context.section.footnote_place == FootnotePlace::AcrossColumns
            && height > hindsight.shared_notes
            && self.pen.bottom > self.region.size.height - height;
        if collides {
            hindsight.shared_notes = height;
        }
        collides
    }

    pub fn place_footnotes(&mut self) {
        let setup = &self.context.section.footnotes;
        let mut notes = std::mem::take(&mut self.notes);
        notes.sort_by_key(|(stack, _)| stack.left);
        let mut notes = notes.into_iter().peekable();
        while let Some(first) = notes.next() {
            let NoteStack { left, width, .. } = first.0;
            let mut stacked = vec![first];
            stacked.extend(std::iter::from_fn(|| notes.next_if(|(stack, _)| stack.left == left)));
            let at_foot =
                self.region.size.height - stacked.last().map_or(Hu::ZERO, |(stack, _)| stack.height);
            let top = if setup.beneath_text { at_foot.min(self.pen.bottom) } else { at_foot };
            self.pen.sequence += 1;
            self.separator(setup, Point::new(left, top + setup.above_separator), width);
            for (stack, frame) in stacked {
                let at = Point::new(left, top + stack.height - frame.height());
                let tag = Tag { role: Role::Note, key: stack.key };
                self.push(self.text_layer(at.y), at, Element::Frame(Box::new(frame), Some(tag)));
            }
        }
    }

    /// Makes the gap before an endnote, which for the first holds the separator.
    pub fn lead_endnote(&mut self) {
        let setup = &self.context.section.endnotes;
        let column = self.pen.column;
        if self.flow.endnotes_begun == 1 {
            self.pen.y += setup.above_separator;
            self.separator(setup, Point::new(column.left, self.pen.y), column.width());
            self.pen.y += setup.below_separator;
        } else if self.pen.column_begun {
            self.pen.y = self.pen.text_bottom + setup.between_notes;
        }
    }

    fn separator(&mut self, setup: &NoteSetup, at: Point, width: Hu) {
        let length = match setup.separator_length {
            SeparatorLength::Fixed(length) => length.min(width),
            SeparatorLength::ThirdOfColumn => width / 3,
            SeparatorLength::Column => width,
        };
        if let Some(line) = setup.separator.filter(|_| length > Hu::ZERO) {
            self.push(Layer::Backdrop, at, Element::Rule(line, Point::new(length, Hu::ZERO)));
        }
    }
}
