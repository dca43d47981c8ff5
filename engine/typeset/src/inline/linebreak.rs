//! Finds the end of a line.

use jopan_model::{Hu, LineWrap};

use super::Text;
use super::atom::{Kind, Opportunity};
use super::line::Slot;

impl Text<'_> {
    /// The atom after the line that begins at `start`: where Hangul ended it if that is known, else where it
    /// would. At least one atom is taken.
    pub fn line_end(&self, start: usize, slot: Slot, wrap: LineWrap) -> usize {
        if wrap != LineWrap::Break || self.shape.breaking.wrap != LineWrap::Break {
            let forced = self.atoms.list[start..].iter().position(|atom| atom.kind == Kind::LineBreak);
            return forced.map_or(self.len(), |at| start + at + 1);
        }
        self.saved_line_end(start, slot).unwrap_or_else(|| self.fill_line(start, slot))
    }

    /// Whether the first thing from `start` on that takes room fits in the slot.
    pub fn starts_in(&self, start: usize, slot: Slot) -> bool {
        let first = self.atoms.list[start..].iter().find(|atom| atom.kind != Kind::Marker);
        first.is_none_or(|atom| self.text_start(start, slot) + atom.width <= self.text_end(start, slot))
    }

    /// Greedy, and without any tolerance.
    pub fn fill_line(&self, start: usize, slot: Slot) -> usize {
        let end = self.text_end(start, slot);
        let condense = i32::from(self.shape.breaking.condense);
        let mut pen = self.text_start(start, slot);
        let mut spaces = Hu::ZERO;
        let mut opportunity = None;
        let mut begun = false;
        for (index, atom) in self.atoms.list.iter().enumerate().skip(start) {
            let room = end + if condense == 0 { Hu::ZERO } else { spaces.percent(condense) };
            match atom.break_before {
                Opportunity::Plain if begun => opportunity = Some(index),
                Opportunity::WithHyphen if begun && pen + self.hyphen <= room => opportunity = Some(index),
                _ => {}
            }
            match atom.kind {
                Kind::Marker => continue,
                Kind::LineBreak => return index + 1,
                // A space always fits, but the next one begins a line.
                Kind::Space => {
                    pen += atom.advance();
                    spaces += atom.advance();
                    if pen > end {
                        return self.after_space(index + 1);
                    }
                }
                Kind::Tab => {
                    if begun && pen >= end {
                        return index;
                    }
                    pen += self.tab(index, pen, slot).width;
                }
                _ if begun && pen + atom.width > room => return opportunity.unwrap_or(index),
                _ => pen += atom.advance(),
            }
            begun = true;
        }
        self.len()
    }

    /// The paragraph mark and a forced break do not make a line of their own.
    fn after_space(&self, next: usize) -> usize {
        let rest = &self.atoms.list[next..];
        match rest.iter().position(|atom| atom.kind != Kind::Marker) {
            None => self.len(),
            Some(at) if rest[at].kind == Kind::LineBreak => next + at + 1,
            Some(_) => next,
        }
    }
}
