//! Applies tracked deletions, so that the model holds a document's final text and nothing else.

use std::ops::Range;

use jopan_model::{CharShapeId, Control, Mark, Paragraph, Run, special};

/// What tracked changes remove from one paragraph.
#[derive(Debug, Default)]
pub(crate) struct Deletions {
    /// In bytes of the text. They may overlap, and come in any order.
    pub ranges: Vec<Range<u32>>,
    /// The paragraph mark goes too, which joins the next paragraph to this one.
    pub takes_mark: bool,
}

/// The paragraphs of one list, as they are when every change is accepted. [rule:tracked-changes]
#[derive(Default)]
pub(crate) struct FinalText {
    paragraphs: Vec<Paragraph>,
    end: End,
    /// The fate of each open field's start. Its end shares it, wherever that lies, so that fields stay paired.
    fields: Vec<Fate>,
}

/// How the last paragraph ends.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum End {
    #[default]
    WithMark,
    /// The next paragraph goes on in it.
    Open,
    /// As `Open`, but none of its content is left, so the next paragraph also gives it its shape.
    Vacant,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Kept,
    Deleted,
}

impl FinalText {
    pub fn with_capacity(paragraphs: usize) -> Self {
        Self { paragraphs: Vec::with_capacity(paragraphs), ..Self::default() }
    }

    pub fn push(&mut self, mut paragraph: Paragraph, Deletions { mut ranges, takes_mark }: Deletions) {
        if !paragraph.controls.is_empty() {
            ranges = self.settle_controls(&mut paragraph, disjoint(ranges));
        }
        if !ranges.is_empty() {
            remove(&mut paragraph, &disjoint(ranges));
        }
        let is_vacant = self.end != End::Open && holds_only_definitions(&paragraph);
        match self.paragraphs.last_mut().filter(|_| self.end != End::WithMark) {
            Some(last) => join(last, paragraph, self.end),
            None => self.paragraphs.push(paragraph),
        }
        self.end = match takes_mark {
            false => End::WithMark,
            true if is_vacant => End::Vacant,
            true => End::Open,
        };
    }

    /// A list keeps one paragraph, even if all of it is deleted.
    pub fn finish(mut self) -> Vec<Paragraph> {
        if self.end == End::Vacant && self.paragraphs.len() > 1 {
            self.paragraphs.pop_if(|last| last.text.is_empty());
        }
        self.paragraphs.shrink_to_fit();
        self.paragraphs
    }

    /// Drops the deleted controls, and gives the ranges of the text that must go with them.
    fn settle_controls(&mut self, paragraph: &mut Paragraph, deleted: Vec<Range<u32>>) -> Vec<Range<u32>> {
        // A section cannot do without the definitions at its start, even if the text around them goes.
        let opens_section = self.paragraphs.is_empty()
            || paragraph.controls.iter().any(|control| matches!(control, Control::Section(_)));
        let mut places = paragraph.text.match_indices(special::CONTROL).map(|(at, _)| at as u32);
        let (mut gone, mut spared) = (Vec::new(), Vec::new());
        paragraph.controls.retain(|control| {
            let at = places.next().unwrap_or(u32::MAX);
            let around = deleted.get(deleted.partition_point(|range| range.end <= at));
            let marked =
                if around.is_some_and(|range| range.start <= at) { Fate::Deleted } else { Fate::Kept };
            let fate = match control {
                Control::Section(_) | Control::Columns(_) if opens_section => Fate::Kept,
                Control::FieldEnd => self.fields.pop().unwrap_or(marked),
                Control::FieldStart(_) => {
                    self.fields.push(marked);
                    marked
                }
                _ => marked,
            };
            let place = at..at.saturating_add(special::CONTROL.len_utf8() as u32);
            match (marked, fate) {
                (Fate::Kept, Fate::Deleted) => gone.push(place),
                (Fate::Deleted, Fate::Kept) => spared.push(place),
                _ => {}
            }
            fate == Fate::Kept
        });
        gone.extend(without(deleted, &spared));
        gone
    }
}

fn holds_only_definitions(paragraph: &Paragraph) -> bool {
    paragraph.text.chars().all(|character| character == special::CONTROL)
        && paragraph
            .controls
            .iter()
            .all(|control| matches!(control, Control::Section(_) | Control::Columns(_)))
}

/// The same places, as ranges that ascend and do not touch.
fn disjoint(mut ranges: Vec<Range<u32>>) -> Vec<Range<u32>> {
    ranges.retain(|range| !range.is_empty());
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|later, earlier| {
        let touches = later.start <= earlier.end;
        if touches {
            earlier.end = earlier.end.max(later.end);
        }
        touches
    });
    ranges
}

/// Both ascend, and each hole begins in one of the ranges.
fn without(ranges: Vec<Range<u32>>, holes: &[Range<u32>]) -> Vec<Range<u32>> {
    let mut holes = holes.iter().peekable();
    let mut rest = Vec::with_capacity(ranges.len());
    for mut range in ranges {
        while let Some(hole) = holes.next_if(|hole| hole.start < range.end) {
            rest.push(range.start..hole.start);
            range.start = hole.end;
        }
        rest.push(range);
    }
    rest
}

/// Takes [`disjoint`] ranges out of the text, and moves all that has a position in it.
fn remove(paragraph: &mut Paragraph, ranges: &[Range<u32>]) {
    let mut text = String::new();
    // Where each range is in the text that is left.
    let mut seams = Vec::with_capacity(ranges.len());
    let mut start = 0;
    for range in ranges {
        text += paragraph.text.get(start..range.start as usize).unwrap_or_default();
        seams.push(text.len() as u32);
        start = range.end as usize;
    }
    text += paragraph.text.get(start..).unwrap_or_default();
    let moved = |at: u32| match ranges.partition_point(|range| range.start <= at).checked_sub(1) {
        Some(last) => seams[last] + at.saturating_sub(ranges[last].end),
        None => at,
    };
    for run in std::mem::take(&mut paragraph.runs) {
        push_run(&mut paragraph.runs, moved(run.start), run.shape);
    }
    paragraph.marks.retain_mut(|Mark { range, .. }| {
        *range = moved(range.start)..moved(range.end);
        range.start < range.end
    });
    // They were made for the text with its deletions struck out.
    paragraph.saved_lines.clear();
    paragraph.text = text;
}

fn join(first: &mut Paragraph, mut second: Paragraph, end: End) {
    if end == End::Vacant {
        (first.shape, first.style, first.break_before) = (second.shape, second.style, second.break_before);
    }
    let offset = first.text.len() as u32;
    for run in second.runs {
        push_run(&mut first.runs, offset + run.start, run.shape);
    }
    let moved = |Mark { range, kind }| Mark { range: offset + range.start..offset + range.end, kind };
    first.marks.extend(second.marks.into_iter().map(moved));
    first.text += &second.text;
    first.controls.append(&mut second.controls);
    first.saved_lines.clear();
}

/// Keeps runs strictly ascending, and different from their neighbours.
fn push_run(runs: &mut Vec<Run>, start: u32, shape: CharShapeId) {
    runs.pop_if(|last| last.start == start);
    if runs.last().is_none_or(|last| last.shape != shape) {
        runs.push(Run { start, shape });
    }
}

#[cfg(test)]
mod tests {
    use jopan_model::{Color, Field, MarkKind, ParaShapeId};

    use super::*;
    use crate::paragraph::ParagraphBuilder;
    use crate::test_support::texts;

    /// Each paragraph has its position as its shape. Brackets enclose a deletion, and an open one takes the mark.
    /// `(` and `)` are the ends of a field, `|` is a column definition, and a digit changes the character shape.
    fn accepted(sources: &[&str]) -> Vec<Paragraph> {
        let mut list = FinalText::default();
        let mut builder = ParagraphBuilder::default();
        for (shape, source) in (0..).zip(sources) {
            let mut start = None;
            for character in source.chars() {
                match character {
                    '[' => start = Some(builder.position()),
                    ']' => builder.delete(start.take().unwrap()..builder.position()),
                    '(' => builder.push_control(Control::FieldStart(Box::new(Field::Other))),
                    ')' => builder.push_control(Control::FieldEnd),
                    '|' => builder.push_control(Control::Columns(Box::default())),
                    '0'..='9' => builder.set_shape(CharShapeId(character.to_digit(10).unwrap())),
                    _ => builder.push_char(character),
                }
            }
            start.inspect(|start| builder.delete(*start..u32::MAX));
            let (paragraph, deletions) = builder.finish_tracked();
            list.push(Paragraph { shape: ParaShapeId(shape), ..paragraph }, deletions);
        }
        list.finish()
    }

    fn runs(paragraph: &Paragraph) -> Vec<(u32, u32)> {
        paragraph.runs.iter().map(|run| (run.start, run.shape.0)).collect()
    }

    #[test]
    fn shapes_stay_with_their_characters() {
        let paragraphs = accepted(&["1a[b2c]d[3e]2f4[", "5g"]);
        assert_eq!(texts(&paragraphs), ["adfg"]);
        assert_eq!(runs(&paragraphs[0]), [(0, 1), (1, 2), (3, 5)]);
    }

    #[test]
    fn joined_paragraphs_have_the_shape_of_the_first_that_has_content() {
        let paragraphs = accepted(&["a[b", "[c", "d", "[e", "f", "[g"]);
        assert_eq!(texts(&paragraphs), ["ad", "f"]);
        assert_eq!([paragraphs[0].shape, paragraphs[1].shape], [ParaShapeId(0), ParaShapeId(4)]);
        assert_eq!(texts(&accepted(&["[all"])), [""]);
    }

    #[test]
    fn the_end_of_a_field_shares_the_fate_of_its_start() {
        let paragraphs = accepted(&["[(]a", "b)", "(c[d)e]"]);
        assert_eq!(texts(&paragraphs), ["a", "b", "\u{FFFC}c\u{FFFC}"]);
        assert_eq!(paragraphs[2].controls.len(), 2);
    }

    #[test]
    fn only_the_columns_that_open_a_section_outlive_a_deletion() {
        let paragraphs = accepted(&["[|a", "b", "[|c]d"]);
        assert_eq!(texts(&paragraphs), ["\u{FFFC}b", "d"]);
        assert_eq!(paragraphs[0].shape, ParaShapeId(1));
    }

    #[test]
    fn deletions_may_overlap_and_cut_into_marks() {
        let mut builder = ParagraphBuilder::default();
        builder.push_str("가나다라마바");
        builder.mark(1..5, MarkKind::Highlight(Color::WHITE));
        builder.mark(2..3, MarkKind::Highlight(Color::BLACK));
        [3..4, 0..1, 2..4, 90..99].into_iter().for_each(|units| builder.delete(units));
        let mut list = FinalText::default();
        let (paragraph, deletions) = builder.finish_tracked();
        assert!(!deletions.takes_mark);
        list.push(paragraph, deletions);
        let paragraphs = list.finish();
        assert_eq!(texts(&paragraphs), ["나마바"]);
        assert_eq!(paragraphs[0].marks, [Mark { range: 0..6, kind: MarkKind::Highlight(Color::WHITE) }]);
    }
}
