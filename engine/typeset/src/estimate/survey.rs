//! Finds the fonts of a section that are in doubt, and the paragraphs that can tell their widths.

use jopan_model::{
    Anchor, CharShapeId, Content, Control, FontId, Geometry, Hu, Language, LineWrap, Object, Paragraph,
    Shape, Size, Styles, TextDirection, TextList,
};

use super::evidence::Evidence;
use super::{Doubt, choice, name};
use crate::context::{Context, PageTotal};
use crate::counters::{Counters, Numbers};
use crate::flow::Region;
use crate::resources::{self, Resources};
use crate::sections::{Section, Sections};
use crate::{Options, Result, inline};

/// More lines than these hardly narrow a font's figures further.
const LINES_PER_FONT: usize = 400;
/// These bound the work before the first page. Sizes are of text, in bytes.
const MOST_FONTS: usize = 24;
const MOST_TEXT: usize = 150_000;
const LONGEST_PARAGRAPH: usize = 20_000;
/// No further section is read after this much text.
const SHORT_SECTIONS: usize = 150_000;
/// Wrong widths may explain fewer lines than these by chance.
const TELLING_LINES: usize = 16;
/// Sections in which fewer lines wrap may be a cover and a table of contents.
const LINES_OF_A_BODY: usize = 100;

/// Settles the fonts that the section is the first to use. `counters` stand at its start, and `later` after its end.
pub(crate) fn survey<'a>(
    resources: &Resources<'a>,
    section: Section<'a>,
    counters: &Counters,
    later: &Sections<'a>,
) -> Result<()> {
    if resources.options.reflow {
        return Ok(());
    }
    let doubts = doubts(resources, &paragraphs(section));
    if doubts.is_empty() {
        return Ok(());
    }
    let fonts = resources.fonts.scratch();
    let options = Options { limits: resources.work.limits(), ..resources.options };
    let provisional = Resources::new(resources.document, &fonts, options);
    let mut sample = Sample {
        resources: &provisional,
        evidence: Evidence::new(&doubts, resources.styles),
        read: 0,
        wrapped: 0,
        measured: 0,
    };
    let (mut next, mut counters, mut later) = (Some(section), counters.clone(), later.clone());
    while let Some(section) = next {
        sample.take(section, &mut counters)?;
        // What is wrong with a later section is reported when its pages are made.
        next = if !later.is_done() && sample.wants_more() {
            later.next(&mut Vec::new()).ok().flatten()
        } else {
            None
        };
    }
    for (doubt, estimate) in doubts.iter().zip(choice::choose(&fonts, &sample.evidence)) {
        resources.estimates.settle(doubt.face, estimate);
    }
    Ok(())
}

/// The fonts of syllables and of Latin letters. The other languages have too few characters in a line to be told.
fn fonts(styles: &Styles, shape: CharShapeId) -> [FontId; 2] {
    [Language::Hangul, Language::Latin].map(|language| styles[shape].font[language])
}

/// Settles at once the fonts that are not in doubt.
fn doubts<'a>(resources: &Resources<'a>, paragraphs: &[&Paragraph]) -> Vec<Doubt<'a>> {
    let styles = resources.styles;
    // The last is for ids that do not exist.
    let mut is_used = vec![false; styles.char_shapes.len() + 1];
    for run in paragraphs.iter().flat_map(|paragraph| &paragraph.runs) {
        is_used[run.shape.index().min(styles.char_shapes.len())] = true;
    }
    let shapes = (0..).zip(is_used).filter_map(|(shape, is_used)| is_used.then_some(CharShapeId(shape)));
    let mut doubts: Vec<Doubt<'a>> = Vec::new();
    for face in shapes.flat_map(|shape| fonts(styles, shape)).map(|font| &styles[font]) {
        if !resources.estimates.is_open(face) || doubts.iter().any(|doubt| name(doubt.face) == name(face)) {
            continue;
        }
        let may_doubt = face.embedded.is_none() && doubts.len() < MOST_FONTS;
        match may_doubt.then(|| resources.fonts.candidates(&resources::request(face))).flatten() {
            Some(candidates) => doubts.push(Doubt { face, candidates }),
            None => resources.estimates.settle(face, None),
        }
    }
    doubts
}

struct Sample<'a, 's> {
    /// Measures the fonts in doubt with the widths that their names give.
    resources: &'s Resources<'a>,
    evidence: Evidence<'s>,
    /// The bytes of text in the sections so far, and in the paragraphs that were measured.
    read: usize,
    measured: usize,
    /// The lines so far that ended for want of room, in any font.
    wrapped: usize,
}

impl<'a> Sample<'a, '_> {
    fn wants(&self, font: usize) -> bool {
        self.evidence.line_count(font) < LINES_PER_FONT
    }

    /// Whether the next section is worth reading before the pages need it. It is for a font whose name gives widths
    /// that its lines contradict, and while there are too few lines to say. A font that hardly wraps in the body
    /// is one for titles, and later sections will say no more of it.
    fn wants_more(&self) -> bool {
        let mut fonts = 0..self.evidence.doubts.len();
        let is_undecided = self.wrapped < LINES_OF_A_BODY
            && fonts.clone().all(|font| self.evidence.line_count(font) < TELLING_LINES);
        let mut is_contradicted = || {
            let tally = choice::tally_by_name(self.resources.fonts, &self.evidence);
            fonts.any(|font| self.wants(font) && tally.missed_in(font).next().is_some())
        };
        self.read < SHORT_SECTIONS && (is_undecided || is_contradicted())
    }

    fn take(&mut self, section: Section<'a>, counters: &mut Counters) -> Result<()> {
        let mut numbers = Numbers::default();
        counters.number(self.resources, section, &mut numbers)?;
        let total = PageTotal::assumed(1);
        let context = Context::off_page(self.resources, section.setup, &numbers, &total);
        for paragraph in paragraphs(section) {
            self.read += paragraph.text.len();
            self.wrapped += paragraph.saved_lines.len().saturating_sub(1);
            if self.measured < MOST_TEXT && self.can_tell(paragraph) {
                self.measured += paragraph.text.len();
                let width = paragraph.saved_lines[0].width;
                let region = Region::enclosed(Size::new(width, Hu::ZERO), LineWrap::Break);
                let text = inline::collect(&context, paragraph, width, &region)?;
                self.evidence.add(self.resources, &text);
            }
        }
        Ok(())
    }

    /// Whether the paragraph wraps, holds a font that wants lines, and is cheap to measure.
    fn can_tell(&self, paragraph: &Paragraph) -> bool {
        let styles = self.resources.styles;
        let holds_inline_text = |control: &Control| {
            let Control::Object(object) = control else { return false };
            let mut inner = Vec::new();
            add_object(object, &mut inner);
            matches!(object.placement.anchor, Anchor::Inline { .. })
                && (matches!(object.content, Content::Table(_)) || !inner.is_empty())
        };
        let mut fonts = paragraph.runs.iter().flat_map(|run| fonts(styles, run.shape));
        paragraph.saved_lines.len() > 1
            && paragraph.text.len() <= LONGEST_PARAGRAPH
            && styles[paragraph.shape].breaking.wrap == LineWrap::Break
            && !paragraph.controls.iter().any(holds_inline_text)
            && fonts.any(|id| self.evidence.font_of(id).is_some_and(|font| self.wants(font)))
    }
}

/// The paragraphs whose lines are horizontal and may wrap, those in cells, boxes and notes included.
fn paragraphs(section: Section<'_>) -> Vec<&Paragraph> {
    let mut found: Vec<_> = section.paragraphs.iter().collect();
    let mut next = 0;
    while let Some(&paragraph) = found.get(next) {
        for control in &paragraph.controls {
            match control {
                Control::Object(object) => add_object(object, &mut found),
                Control::Header(band) | Control::Footer(band) => add_list(&band.text, &mut found),
                Control::Footnote(note) | Control::Endnote(note) => add_list(&note.text, &mut found),
                _ => {}
            }
        }
        next += 1;
    }
    found
}

fn add_list<'a>(list: &'a TextList, found: &mut Vec<&'a Paragraph>) {
    if list.direction == TextDirection::Horizontal && list.wrap == LineWrap::Break {
        found.extend(&list.paragraphs);
    }
}

fn add_object<'a>(object: &'a Object, found: &mut Vec<&'a Paragraph>) {
    object.caption.iter().for_each(|caption| add_list(&caption.text, found));
    match &object.content {
        Content::Table(table) => table.cells.iter().for_each(|cell| add_list(&cell.text, found)),
        Content::Shape(shape) => add_shape(shape, found),
        _ => {}
    }
}

fn add_shape<'a>(shape: &'a Shape, found: &mut Vec<&'a Paragraph>) {
    shape.text.iter().for_each(|text_box| add_list(&text_box.text, found));
    if let Geometry::Group(members) = &shape.geometry {
        members.iter().for_each(|member| add_shape(member, found));
    }
}
