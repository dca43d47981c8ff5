//! The body text: paragraphs, and lists of them.

use jopan_model::{
    Break, CharShapeId, Control, LimitExceeded, LoadError, LoadResult, Loaded, MarkKind, MasterPage,
    ParaShapeId, Paragraph, Section, SectionSetup, StyleId, TextDirection, TextList, WarningKind, special,
};

use super::doc_info::Catalog;
use super::records::{Record, Records, tag};
use super::shapes::{ALIGNS, LINE_WRAPS};
use crate::budget::Budget;
use crate::bytes::Bytes;
use crate::codes;
use crate::paragraph::{CONTROL_UNITS, LineSegment, ParagraphBuilder};
use crate::tracked::FinalText;
use crate::warnings::Warnings;

/// Damage is warned of and passed over, so only a limit stops the reading.
pub(super) type Parsed<T> = Result<T, LimitExceeded>;

pub(super) const DIRECTIONS: [TextDirection; 3] =
    [TextDirection::Horizontal, TextDirection::Vertical, TextDirection::VerticalUpright];

/// Reads one section. The other modules add the methods for its controls.
pub(super) struct Body<'a> {
    pub records: Records<'a>,
    pub catalog: Catalog,
    pub budget: &'a Budget,
    pub warnings: Warnings,
    pub setup: Option<SectionSetup>,
    pub master_pages: Vec<MasterPage>,
    /// How many lists and groups enclose what is being read.
    pub depth: u64,
    /// The controls of all open paragraphs, waiting for their places in the text.
    pending: Vec<Slot>,
    builder: ParagraphBuilder,
}

/// What stands in the text for one control record.
#[derive(Default)]
pub(super) struct Slot {
    /// The name of a bookmarked range, which starts here.
    pub bookmark: Option<String>,
    pub control: Option<Control>,
}

/// The records that describe the text of a paragraph.
#[derive(Default)]
struct Parts<'a> {
    text: Bytes<'a>,
    char_shapes: Bytes<'a>,
    lines: Bytes<'a>,
    ranges: Bytes<'a>,
}

/// `number` counts from 1, and is for messages.
pub(super) fn section(
    stream: &[u8],
    complete: bool,
    number: u64,
    catalog: Catalog,
    budget: &Budget,
) -> LoadResult<Section> {
    // Text, with its offsets, takes up to four times the room of its record.
    budget.check_room(stream.len().saturating_mul(4))?;
    let mut body = Body {
        records: Records::new(stream),
        catalog,
        budget,
        warnings: Warnings::default(),
        setup: None,
        master_pages: Vec::new(),
        depth: 0,
        pending: Vec::new(),
        builder: ParagraphBuilder::default(),
    };
    budget.spend(stream.len())?;
    let mut paragraphs = FinalText::default();
    while let Some(record) = body.records.next() {
        match record.tag {
            tag::PARA_HEADER => body.paragraph(record, &mut paragraphs)?,
            tag::PARA_TEXT | tag::CTRL_HEADER => body.damaged("some content belongs to no paragraph"),
            _ => {}
        }
    }
    let paragraphs = paragraphs.finish();
    if paragraphs.is_empty() {
        return Err(LoadError::Damaged("it has no whole paragraph".into()));
    }
    if !complete || body.records.is_cut_short() {
        body.damaged(&format!("section {number} is cut short"));
    }
    let section =
        Section { setup: body.setup.unwrap_or_default(), master_pages: body.master_pages, paragraphs };
    Ok(Loaded { value: section, warnings: body.warnings.into() })
}

impl<'a> Body<'a> {
    pub fn damaged(&mut self, message: &str) {
        self.warnings.add(WarningKind::Damaged, message);
    }

    /// Runs `read` one level of nesting further in.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        self.budget.check_nesting(self.depth)?;
        let value = read(self);
        self.depth -= 1;
        value
    }

    /// The paragraphs of a list are not the children of its header, but follow it on its own level.
    pub fn list(&mut self, header: Record<'a>) -> Parsed<TextList> {
        let mut data = header.data;
        let (count, flags) = (data.u16(), data.at(2).bits());
        let mut paragraphs = FinalText::with_capacity(count.min(4).into());
        self.nested(|body| {
            let belongs = |next: &Record| next.tag == tag::PARA_HEADER && next.level >= header.level;
            while let Some(record) = body.records.next_if(belongs) {
                body.paragraph(record, &mut paragraphs)?;
            }
            Ok(())
        })?;
        Ok(TextList {
            paragraphs: paragraphs.finish(),
            direction: flags.pick(0, 2, &DIRECTIONS),
            wrap: flags.pick(3, 4, &LINE_WRAPS),
            vertical_align: flags.pick(5, 6, &ALIGNS),
        })
    }

    fn paragraph(&mut self, header: Record<'a>, list: &mut FinalText) -> Parsed<()> {
        self.budget.spend_on_paragraph(2 * size_of::<Paragraph>())?;
        let first_slot = self.pending.len();
        let parts = self.paragraph_children(header)?;
        self.text(parts.text, first_slot);
        self.annotate(parts);

        let mut data = header.data.at(8);
        let (shape, style, breaks) = (ParaShapeId(data.u16().into()), StyleId(data.u8().into()), data.u8());
        let break_before = match breaks {
            _ if breaks & 4 != 0 => Some(Break::Page),
            _ if breaks & 8 != 0 => Some(Break::Column),
            _ => None,
        };
        let (paragraph, deletions) = self.builder.finish_tracked();
        let dangles = shape.index() >= self.catalog.para_shapes
            || paragraph.runs.iter().any(|run| run.shape.index() >= self.catalog.char_shapes);
        if dangles {
            self.damaged("some text names a shape that does not exist, and has the default one");
        }
        list.push(Paragraph { shape, style, break_before, ..paragraph }, deletions);
        Ok(())
    }

    fn paragraph_children(&mut self, header: Record<'a>) -> Parsed<Parts<'a>> {
        let mut parts = Parts::default();
        let mut after_memo_mark = false;
        let mut children = header.children();
        while let Some(child) = self.records.next_child(&mut children) {
            match child.tag {
                tag::PARA_TEXT => parts.text = child.data,
                tag::PARA_CHAR_SHAPE => parts.char_shapes = child.data,
                tag::PARA_LINE_SEG => parts.lines = child.data,
                tag::PARA_RANGE_TAG => parts.ranges = child.data,
                tag::CTRL_HEADER => {
                    self.budget.spend_on::<Slot>(4)?;
                    let slot = self.control(child)?;
                    self.pending.push(slot);
                }
                // What follows the last paragraph of a section looks like its children.
                tag::MEMO_LIST => after_memo_mark = true,
                tag::LIST_HEADER if self.depth == 0 && !after_memo_mark => {
                    self.extended_master_page(child)?
                }
                _ => {}
            }
        }
        Ok(parts)
    }

    /// Gives the text to the builder, with the pending controls from `first_slot` on in their places.
    fn text(&mut self, mut text: Bytes, first_slot: usize) {
        let builder = &mut self.builder;
        let mut slots = self.pending.drain(first_slot..);
        let mut lacks_control = false;
        builder.reserve(text.rest().len() / 2);
        while text.has(2) {
            match text.u16() {
                unit @ 32.. => builder.push_char(character(unit, &mut text)),
                10 => builder.push_special(special::LINE_BREAK),
                13 if !text.has(2) => {}
                13 => builder.push_special(special::LINE_BREAK),
                24 => builder.push_special(special::SOFT_HYPHEN),
                30 => builder.push_special(special::NO_BREAK_SPACE),
                31 => builder.push_special(special::FIXED_SPACE),
                0 | 25..=29 => builder.skip(1),
                code => {
                    let data = text.part(2 * (CONTROL_UNITS as usize - 1));
                    match code {
                        4 => builder.push_control(Control::FieldEnd),
                        9 => builder.push_tab(codes::tab_leader(data.at(4).u8().into())),
                        5..=8 | 19 | 20 => builder.skip(CONTROL_UNITS),
                        _ => {
                            lacks_control |= slots.len() == 0;
                            slots.next().unwrap_or_default().place(builder);
                        }
                    }
                }
            }
        }
        // Some programs write a control's record and forget its place in the text.
        slots.filter(|slot| slot.control.is_some()).for_each(|slot| slot.place(builder));
        if lacks_control {
            self.damaged("the data of a table, an object or another control is missing");
        }
    }

    fn annotate(&mut self, Parts { mut char_shapes, mut lines, mut ranges, .. }: Parts) {
        for mut run in char_shapes.items(u32::MAX, 8) {
            self.builder.set_shape_at(run.u32(), CharShapeId(run.u32()));
        }
        for mut line in lines.items(u32::MAX, 36) {
            let (start, top, _tallest, height) = (line.u32(), line.hu(), line.hu(), line.hu());
            let [baseline, spacing, left, width] = std::array::from_fn(|_| line.hu());
            let flags = line.u32();
            self.builder.push_line(LineSegment { start, top, height, baseline, spacing, left, width, flags });
        }
        for mut range in ranges.items(u32::MAX, 12) {
            let (units, tag) = (range.u32()..range.u32(), range.u32());
            match tag >> 24 {
                2 => self.builder.mark(units, MarkKind::Highlight(codes::color(tag))),
                17 => self.builder.delete(units),
                _ => {}
            }
        }
    }
}

impl Slot {
    fn place(self, builder: &mut ParagraphBuilder) {
        match (self.control, self.bookmark) {
            (Some(control), Some(name)) => builder.push_bookmarked(name, control),
            (Some(control), None) => builder.push_control(control),
            (None, _) => builder.skip(CONTROL_UNITS),
        }
    }
}

/// The character that starts with `unit`, taking the second half of a surrogate pair from `text`.
#[inline]
fn character(unit: u16, text: &mut Bytes) -> char {
    char::from_u32(unit.into()).unwrap_or_else(|| {
        let pair = char::decode_utf16([unit, text.at(0).u16()]).next().and_then(Result::ok);
        pair.inspect(|_| text.skip(2)).unwrap_or(char::REPLACEMENT_CHARACTER)
    })
}
