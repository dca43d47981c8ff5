//! Builds paragraphs, turning the positions that files count into byte offsets.
//!
//! Files count in text units: one for each UTF-16 unit, and eight for a tab or a control.

use std::borrow::Cow;
use std::ops::Range;

use jopan_model::{CharShapeId, Control, Hu, LineStyle, Mark, MarkKind, Paragraph, Run, SavedLine, special};

use crate::tracked::Deletions;

/// The text units of a tab or a control.
pub(crate) const CONTROL_UNITS: u32 = 8;

/// A saved line segment, as HWP 5 and HWPX store it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LineSegment {
    /// In text units.
    pub start: u32,
    pub top: Hu,
    pub height: Hu,
    pub baseline: Hu,
    pub spacing: Hu,
    pub left: Hu,
    pub width: Hu,
    pub flags: u32,
}

impl LineSegment {
    pub const OPENS_LINE: u32 = 1 << 17;
    pub const CLOSES_LINE: u32 = 1 << 18;
    /// Written by programs that do not lay text out.
    const PLACEHOLDER: u32 = 1 << 31;
}

/// Text goes in from start to end. Shapes, marks and lines may come at any time, by their text units.
#[derive(Debug, Default)]
pub(crate) struct ParagraphBuilder {
    /// Until `finish`, the positions of its runs, marks and lines are text units. Its memory serves the next one.
    paragraph: Paragraph,
    /// The byte offset of each text unit.
    offsets: Vec<u32>,
    /// In text units, until `finish_tracked`.
    deletions: Deletions,
}

impl ParagraphBuilder {
    /// Makes room for this many more text units.
    pub fn reserve(&mut self, units: usize) {
        self.offsets.reserve(units);
        self.paragraph.text.reserve(units.saturating_mul(3));
    }

    /// The text units so far.
    pub fn position(&self) -> u32 {
        self.offsets.len() as u32
    }

    /// Adds ordinary text. See [`Self::push_char`].
    pub fn push_str(&mut self, text: &str) {
        if is_verbatim(text) {
            let (start, mut units) = (self.end(), self.offsets.len());
            self.offsets.resize(units + text.len() + 1, 0);
            // The bytes within a character are noted too, and overwritten. That needs no branch.
            for (offset, byte) in (start..).zip(text.bytes()) {
                self.offsets[units] = offset;
                units += usize::from(!matches!(byte, 0x80..0xC0));
            }
            self.offsets.truncate(units);
            self.paragraph.text.push_str(text);
        } else {
            text.chars().for_each(|character| self.push_char(character));
        }
    }

    /// Adds an ordinary character, which never takes on the meaning of one in [`special`]. Modern Hangul
    /// that is spelt in jamo is composed.
    #[inline]
    pub fn push_char(&mut self, character: char) {
        self.push_char_counted(character, character.len_utf16() as u32);
    }

    #[inline(always)]
    pub fn push_char_counted(&mut self, character: char, units: u32) {
        let literal = match character {
            '\0'..='\u{1F}' => ' ',
            // KS X 1001 has this code for a hyphen that is always drawn.
            special::SOFT_HYPHEN => '\u{2010}',
            // As pasted from the web, it is a character with the font's width. Hangul's own is half an em.
            special::NO_BREAK_SPACE => '\u{202F}',
            special::CONTROL => char::REPLACEMENT_CHARACTER,
            '\u{1161}'..='\u{11C2}' => take_syllable(&mut self.paragraph.text, character),
            _ => character,
        };
        self.push_counted(literal, units);
    }

    /// Adds a character of [`special`] other than `CONTROL`, with the units that HWP 5 and HWPX give it.
    pub fn push_special(&mut self, character: char) {
        self.push_counted(character, if character == special::TAB { CONTROL_UNITS } else { 1 });
    }

    /// Adds a tab with the leader that it names itself.
    pub fn push_tab(&mut self, leader: Option<LineStyle>) {
        let start = self.position();
        self.push_special(special::TAB);
        if let Some(leader) = leader {
            self.mark(start..self.position(), MarkKind::Leader(leader));
        }
    }

    /// Adds any character as it is, counting it as `units`.
    #[inline(always)]
    pub fn push_counted(&mut self, character: char, units: u32) {
        for _ in 0..units {
            self.offsets.push(self.end());
        }
        self.paragraph.text.push(character);
    }

    pub fn push_control(&mut self, control: Control) {
        self.push_control_counted(control, CONTROL_UNITS);
    }

    /// Adds the start of a bookmarked stretch of text. The two share their units, and so are deleted together.
    pub fn push_bookmarked(&mut self, name: String, control: Control) {
        self.push_control_counted(Control::Bookmark(name), 1);
        self.push_control_counted(control, CONTROL_UNITS - 1);
    }

    pub fn push_control_counted(&mut self, control: Control, units: u32) {
        self.push_counted(special::CONTROL, units);
        self.paragraph.controls.push(control);
    }

    /// Counts units that leave nothing in the text, such as a section definition or an index mark.
    pub fn skip(&mut self, units: u32) {
        self.offsets.extend(std::iter::repeat_n(self.end(), units as usize));
    }

    /// Sets the shape of the text that comes next, or of the paragraph mark if none does.
    pub fn set_shape(&mut self, shape: CharShapeId) {
        self.set_shape_at(self.position(), shape);
    }

    pub fn set_shape_at(&mut self, unit: u32, shape: CharShapeId) {
        self.paragraph.runs.push(Run { start: unit, shape });
    }

    /// Notes a tracked deletion. One that goes on past the last unit takes the paragraph mark.
    pub fn delete(&mut self, units: Range<u32>) {
        self.deletions.ranges.push(units);
    }

    pub fn delete_paragraph_mark(&mut self) {
        self.deletions.takes_mark = true;
    }

    pub fn mark(&mut self, units: Range<u32>, kind: MarkKind) {
        self.paragraph.marks.push(Mark { range: units, kind });
    }

    pub fn push_line(&mut self, segment: LineSegment) {
        let LineSegment { start, top, height, baseline, spacing, left, width, flags } = segment;
        if flags & LineSegment::PLACEHOLDER != 0 || height == Hu::ZERO {
            return;
        }
        let (opens_line, closes_line) =
            (flags & LineSegment::OPENS_LINE != 0, flags & LineSegment::CLOSES_LINE != 0);
        let line = SavedLine { start, top, height, baseline, spacing, left, width, opens_line, closes_line };
        self.paragraph.saved_lines.push(line);
    }

    /// Gives the paragraph, with the default shape, style and break, and leaves the builder empty.
    pub fn finish(&mut self) -> Paragraph {
        self.finish_tracked().0
    }

    /// As [`Self::finish`], for a format that tracks changes.
    pub fn finish_tracked(&mut self) -> (Paragraph, Deletions) {
        self.offsets.push(self.end());
        let paragraph = &mut self.paragraph;
        let offset = |unit: u32| self.offsets.get(unit as usize).copied();
        let end = paragraph.text.len() as u32;
        let in_bytes =
            |units: &Range<u32>| offset(units.start).unwrap_or(end)..offset(units.end).unwrap_or(end);

        settle_runs(&mut paragraph.runs, offset);
        for line in &mut paragraph.saved_lines {
            line.start = offset(line.start).unwrap_or(u32::MAX);
        }
        paragraph.marks.retain_mut(|Mark { range, .. }| {
            *range = in_bytes(range);
            range.start < range.end
        });
        paragraph.marks.sort_by_key(|mark| mark.range.start);
        let mut deletions = std::mem::take(&mut self.deletions);
        for range in &mut deletions.ranges {
            deletions.takes_mark |= offset(range.start).is_some() && offset(range.end).is_none();
            *range = in_bytes(range);
        }
        self.offsets.clear();
        (self.take_paragraph(), deletions)
    }

    /// A document holds its paragraphs for as long as it is open, so they get no spare room.
    fn take_paragraph(&mut self) -> Paragraph {
        let Paragraph { text, runs, controls, marks, saved_lines, .. } = &mut self.paragraph;
        let paragraph = Paragraph {
            text: text.clone(),
            runs: moved(runs),
            controls: moved(controls),
            marks: moved(marks),
            saved_lines: moved(saved_lines),
            ..Paragraph::default()
        };
        text.clear();
        paragraph
    }

    fn end(&self) -> u32 {
        self.paragraph.text.len() as u32
    }
}

/// Whether the first bytes of its characters show that each is one text unit, and goes into a paragraph as it is.
fn is_verbatim(text: &str) -> bool {
    // Without an early exit, this is done many bytes at a time.
    !text.bytes().fold(false, |found, byte| found | matches!(byte, ..0x20 | 0xC2 | 0xE1 | 0xEF..))
}

/// The items in a vector of just their number. `items` keeps its room.
fn moved<T>(items: &mut Vec<T>) -> Vec<T> {
    let mut exact = Vec::with_capacity(items.len());
    exact.append(items);
    exact
}

/// Composes modern Hangul that is spelt in jamo.
pub(crate) fn composed(text: Cow<'_, str>) -> Cow<'_, str> {
    /// The first byte of every jamo in UTF-8.
    const JAMO_LEAD: u8 = 0xE1;
    if !text.as_bytes().contains(&JAMO_LEAD) {
        return text;
    }
    let mut result = String::with_capacity(text.len());
    for character in text.chars() {
        let character = take_syllable(&mut result, character);
        result.push(character);
    }
    Cow::Owned(result)
}

/// Takes the last character off `text` if `jamo` makes a syllable with it, and gives what to add.
fn take_syllable(text: &mut String, jamo: char) -> char {
    let last = text.chars().next_back().map_or(0, u32::from);
    let syllable = match (last, u32::from(jamo)) {
        (0x1100..=0x1112, vowel @ 0x1161..=0x1175) => 0xAC00 + (last - 0x1100) * 588 + (vowel - 0x1161) * 28,
        (0xAC00..=0xD7A3, tail @ 0x11A8..=0x11C2) if (last - 0xAC00).is_multiple_of(28) => {
            last + tail - 0x11A7
        }
        _ => return jamo,
    };
    text.pop();
    char::from_u32(syllable).unwrap_or(jamo)
}

/// Turns units into offsets, and leaves runs that ascend strictly from 0 and differ from their neighbours.
fn settle_runs(runs: &mut Vec<Run>, offset: impl Fn(u32) -> Option<u32>) {
    runs.retain_mut(|run| offset(run.start).map(|start| run.start = start).is_some());
    runs.sort_by_key(|run| run.start);
    // Of the runs that start at one place, only the last has any text.
    runs.dedup_by(|later, earlier| {
        let same_place = later.start == earlier.start;
        if same_place {
            earlier.shape = later.shape;
        }
        same_place
    });
    runs.dedup_by_key(|run| run.shape);
    match runs.first_mut() {
        Some(first) => first.start = 0,
        None => runs.push(Run { start: 0, shape: CharShapeId::default() }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(start: u32) -> LineSegment {
        LineSegment { start, height: Hu(1000), ..LineSegment::default() }
    }

    #[test]
    fn a_string_goes_in_as_its_characters_do() {
        let (mut whole, mut single) = (ParagraphBuilder::default(), ParagraphBuilder::default());
        for character in '\0'..='\u{10100}' {
            whole.push_str(character.encode_utf8(&mut [0; 4]));
            single.push_char(character);
        }
        assert!(whole.paragraph.text == single.paragraph.text && whole.offsets == single.offsets);
    }

    #[test]
    fn units_become_byte_offsets() {
        let mut builder = ParagraphBuilder::default();
        builder.set_shape(CharShapeId(9));
        builder.skip(CONTROL_UNITS);
        builder.set_shape(CharShapeId(1));
        builder.push_str("가𠀀");
        builder.push_special(special::TAB);
        builder.push_control(Control::FieldEnd);
        builder.push_char('a');
        builder.set_shape_at(11, CharShapeId(1));
        builder.set_shape_at(27, CharShapeId(2));
        builder.set_shape_at(28, CharShapeId(3));
        builder.set_shape_at(29, CharShapeId(4));
        let paragraph = builder.finish();
        assert_eq!(paragraph.text, "가𠀀\t\u{FFFC}a");
        let runs: Vec<_> = paragraph.runs.iter().map(|run| (run.start, run.shape.0)).collect();
        assert_eq!(runs, [(0, 1), (11, 2), (12, 3)]);
    }

    #[test]
    fn stale_lines_stay_stale_and_placeholders_go() {
        let mut builder = ParagraphBuilder::default();
        builder.push_str("가나");
        let placeholders = [LineSegment { flags: 1 << 31, ..line(0) }, LineSegment::default()];
        for segment in [line(0), line(2), line(3)].into_iter().chain(placeholders) {
            builder.push_line(segment);
        }
        let starts: Vec<_> = builder.finish().saved_lines.iter().map(|line| line.start).collect();
        assert_eq!(starts, [0, 6, u32::MAX]);
    }

    #[test]
    fn literal_characters_are_never_special() {
        let mut builder = ParagraphBuilder::default();
        builder.push_str("a\u{FFFC}\t\n");
        assert_eq!(builder.finish().text, "a\u{FFFD}  ");
    }

    #[test]
    fn decomposed_hangul_is_composed() {
        let mut builder = ParagraphBuilder::default();
        builder.push_str("\u{1112}\u{1161}\u{11AB}\u{1112}\u{119E}\u{11AB}");
        builder.push_line(line(3));
        let paragraph = builder.finish();
        assert_eq!(paragraph.text, "한\u{1112}\u{119E}\u{11AB}");
        assert_eq!(paragraph.saved_lines[0].start, 3);
    }
}
