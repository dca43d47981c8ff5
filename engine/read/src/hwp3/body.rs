//! Paragraphs, and lists of them.

use std::collections::{BTreeSet, HashMap};

use jopan_model::{
    Break, CharShapeId, Columns, Control, Hu, Keep, Label, LimitExceeded, LineSpacing, LinkTarget,
    NumberStyle, ParaShape, ParaShapeId, Paragraph, StyleId, TextAlign, TextList,
};

use super::attachments::File;
use super::header::Header;
use super::outline::Outlines;
use super::shapes::{self, CHAR_SHAPE_SIZE, PARA_SHAPE_SIZE, Shapes};
use super::{Lengths, charset};
use crate::budget::Budget;
use crate::bytes::{Bits, Bytes};
use crate::paragraph::{LineSegment, ParagraphBuilder};
use crate::warnings::Warnings;

/// Damage ends the data early, so only a limit stops the reading.
pub(super) type Parsed<T> = Result<T, LimitExceeded>;

const HEAD_SIZE: usize = 12 + CHAR_SHAPE_SIZE;
const LINE_SIZE: usize = 14;
const END_OF_PARAGRAPH: u16 = 13;

/// Bits of a paragraph's flags.
mod flag {
    pub const COLUMN_BREAK_AFTER: u32 = 0;
    pub const PAGE_BREAK_AFTER: u32 = 1;
    pub const NEW_LAYOUT: u32 = 2;
    pub const BLOCK_START: u32 = 3;
    pub const IN_BLOCK: u32 = 4;
    pub const BLOCK_END: u32 = 5;
    pub const WIDOWS_AND_ORPHANS: u32 = 6;
}

/// Reads the text. The other modules add the methods for its controls.
pub(super) struct Body<'a> {
    pub data: Bytes<'a>,
    pub budget: &'a Budget,
    pub shapes: Shapes<'a>,
    pub warnings: Warnings,
    pub unknown_codes: BTreeSet<u16>,
    pub outlines: Outlines<'a>,
    /// The files that pictures name, in the order of their ids.
    pub files: Vec<File>,
    pub file_ids: HashMap<File, u32>,
    /// The targets of the hypertext boxes, and how many of those there have been.
    pub links: Vec<Option<LinkTarget>>,
    pub link_count: usize,
    pub note_number_style: NumberStyle,
    pub object_count: i32,
    /// How many lists and groups enclose what is being read.
    depth: u64,
    has_laid_out_lines: bool,
    text_width: Hu,
    /// Kept from paragraph to paragraph for their memory.
    spare_builders: Vec<ParagraphBuilder>,
}

/// A paragraph whose characters are being read.
pub(super) struct Draft {
    pub builder: ParagraphBuilder,
    pub label: Option<Label>,
}

/// What a paragraph takes over from those before it in its list.
#[derive(Default)]
struct Carried {
    shape: ParaShapeId,
    columns: Option<Columns>,
    break_after: Option<Break>,
    in_block: bool,
    /// The right edge of the last line that had one.
    line_end: Hu,
}

impl<'a> Body<'a> {
    pub fn new(
        header: &Header,
        content: &'a [u8],
        budget: &'a Budget,
        links: Vec<Option<LinkTarget>>,
    ) -> Parsed<Self> {
        let mut data = Bytes::new(content);
        let paper = header.paper();
        Ok(Self {
            shapes: Shapes::read(&mut data, budget)?,
            data,
            budget,
            warnings: Warnings::default(),
            unknown_codes: BTreeSet::new(),
            outlines: Outlines::default(),
            files: Vec::new(),
            file_ids: HashMap::new(),
            links,
            link_count: 0,
            note_number_style: header.note_number_style(),
            object_count: 0,
            depth: 0,
            has_laid_out_lines: !header.is_converted(),
            text_width: paper.size.width - paper.margins.horizontal() - paper.gutter,
            spare_builders: Vec::new(),
        })
    }

    /// Runs `read` one level of nesting further in.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        self.budget.check_nesting(self.depth)?;
        let value = read(self);
        self.depth -= 1;
        value
    }

    /// Nothing tells where the next paragraph starts, so after damage the rest is lost.
    pub fn give_up(&mut self) {
        self.data.skip(usize::MAX);
    }

    pub fn list(&mut self) -> Parsed<TextList> {
        let mut paragraphs = self.nested(Self::paragraphs)?;
        paragraphs.shrink_to_fit();
        Ok(TextList { paragraphs, ..TextList::default() })
    }

    /// A paragraph of no characters ends the list.
    pub fn paragraphs(&mut self) -> Parsed<Vec<Paragraph>> {
        let mut paragraphs = Vec::new();
        let mut carried = Carried { line_end: self.text_width, ..Carried::default() };
        loop {
            let head = self.data.part(HEAD_SIZE);
            if self.data.overrun() || head.at(1).u16() == 0 {
                return Ok(paragraphs);
            }
            let paragraph = self.paragraph(head, &mut carried)?;
            if !(self.data.overrun() && paragraph.text.is_empty()) {
                paragraphs.push(paragraph);
            }
        }
    }

    fn paragraph(&mut self, mut head: Bytes<'a>, carried: &mut Carried) -> Parsed<Paragraph> {
        let (keeps_shape, length, line_count) = (head.u8() != 0, u32::from(head.u16()), head.u16());
        let (has_runs, flags) = (head.u8() != 0, Bits(head.u8().into()));
        let style = StyleId(head.at(4).u8().into());
        self.budget.spend_on_paragraph(
            4 * size_of::<Paragraph>() + 4 * length as usize + 64 * usize::from(line_count),
        )?;

        let mut draft = Draft { builder: self.spare_builders.pop().unwrap_or_default(), label: None };
        draft.builder.reserve(length as usize);
        if !keeps_shape {
            let stored = self.data.take(PARA_SHAPE_SIZE);
            carried.shape = self.shapes.para_shape(stored)?;
            let columns = shapes::columns(stored);
            if self.depth == 0 && carried.columns.as_ref() != Some(&columns) {
                draft.builder.push_control_counted(Control::Columns(Box::new(columns.clone())), 0);
                carried.columns = Some(columns);
            }
        }
        let lines = self.data.part(usize::from(line_count) * LINE_SIZE);
        let runs =
            if has_runs { self.runs(length)? } else { vec![(0, self.shapes.char_shape(head.at(5).rest())?)] };
        self.characters(&mut draft, length, &runs)?;
        if self.has_laid_out_lines {
            let shape = &self.shapes.styles[carried.shape];
            let largest = runs.iter().map(|(_, id)| self.shapes.styles[*id].size).max().unwrap_or_default();
            for line in lines.at(0).items(u32::MAX, LINE_SIZE) {
                draft.builder.push_line(saved_line(line, shape, largest, &mut carried.line_end));
            }
        }

        let opens_page = flags.has(flag::NEW_LAYOUT) && lines.at(6).u16() == 0;
        let break_after = [(flag::PAGE_BREAK_AFTER, Break::Page), (flag::COLUMN_BREAK_AFTER, Break::Column)]
            .into_iter()
            .find_map(|(bit, kind)| flags.has(bit).then_some(kind));
        let break_before = std::mem::replace(&mut carried.break_after, break_after);
        let mut paragraph = draft.builder.finish();
        self.spare_builders.push(draft.builder);
        if let Some(first) = paragraph.saved_lines.first_mut().filter(|_| lines.at(0).u16() == 0) {
            first.start = 0;
        }
        Ok(Paragraph {
            shape: self.shapes.variant(carried.shape, keep(flags, &mut carried.in_block), draft.label),
            style,
            break_before: break_before.or(opens_page.then_some(Break::Page)),
            ..paragraph
        })
    }

    /// Each unit has a flag, and a shape if it changes there.
    fn runs(&mut self, length: u32) -> Parsed<Vec<(u32, CharShapeId)>> {
        let mut runs = Vec::new();
        let mut unit = 0;
        loop {
            let flags = self.data.rest().iter().take((length - unit) as usize);
            let unchanged = flags.take_while(|&&flag| flag == 1).count();
            self.data.skip(unchanged);
            unit += unchanged as u32;
            if unit == length {
                return Ok(runs);
            }
            let stored = self.data.part(1 + CHAR_SHAPE_SIZE).at(1).rest();
            if self.data.overrun() {
                return Ok(runs);
            }
            runs.push((unit, self.shapes.char_shape(stored)?));
            unit += 1;
        }
    }

    fn characters(&mut self, draft: &mut Draft, length: u32, runs: &[(u32, CharShapeId)]) -> Parsed<()> {
        let mut runs = runs.iter().peekable();
        while draft.builder.position() < length {
            // A control has the shape of its first unit, whatever its other units have.
            while let Some((_, shape)) = runs.next_if(|(unit, _)| *unit <= draft.builder.position()) {
                draft.builder.set_shape(*shape);
            }
            let run_end = runs.peek().map_or(length, |(unit, _)| length.min(*unit));
            if self.common_characters(run_end, &mut draft.builder) > 0 {
                continue;
            }
            match self.data.u16() {
                _ if self.data.overrun() => break,
                code @ 32.. => self.character(code, &mut draft.builder),
                END_OF_PARAGRAPH if draft.builder.position() + 1 == length => break,
                END_OF_PARAGRAPH => draft.builder.skip(1),
                code => self.control(code, draft)?,
            }
        }
        Ok(())
    }

    /// Adds the common characters that come next, up to the unit `end`, and says how many there were.
    fn common_characters(&mut self, end: u32, builder: &mut ParagraphBuilder) -> usize {
        let (codes, _) = self.data.rest().as_chunks();
        let codes = codes.iter().take((end - builder.position()) as usize);
        let mut count = 0;
        for character in codes.map_while(|&code| charset::common(u16::from_le_bytes(code))) {
            builder.push_counted(character, 1);
            count += 1;
        }
        self.data.skip(2 * count);
        count
    }

    /// A code counts as one unit, however many characters spell it.
    fn character(&mut self, code: u16, builder: &mut ParagraphBuilder) {
        let spelling = charset::spelling(code).unwrap_or_else(|| {
            self.unknown_codes.insert(code);
            charset::Spelling::UNKNOWN
        });
        builder.push_char_counted(spelling.first, 1);
        spelling.rest.into_iter().flatten().for_each(|jamo| builder.push_char_counted(jamo, 0));
    }
}

/// A protected block stays on one page.
fn keep(flags: Bits, in_block: &mut bool) -> Keep {
    let lines_together = flags.has(flag::IN_BLOCK) && (*in_block || flags.has(flag::BLOCK_START));
    *in_block = lines_together && !flags.has(flag::BLOCK_END);
    Keep {
        widows_and_orphans: flags.has(flag::WIDOWS_AND_ORPHANS),
        with_next: *in_block,
        lines_together,
        ..Keep::default()
    }
}

/// The file has a line's start, height, top and right edge. The rest follows from the shapes.
fn saved_line(mut data: Bytes, shape: &ParaShape, font_size: Hu, line_end: &mut Hu) -> LineSegment {
    let (start, _space_width, height, top) = (data.u16().into(), data.u16(), data.length(), data.length());
    // Text that starts further in than its margin and indent, and is not aligned there, stands beside an object.
    let indent = if start == 0 { shape.indent } else { -shape.indent }.non_negative();
    let is_flush_left = !matches!(shape.align, TextAlign::Center | TextAlign::Right);
    let left = Some(data.length() - indent).filter(|_| is_flush_left).unwrap_or_default().max(shape.left);
    // At the start of a page or column, flags take the place of the right edge.
    if let last @ 1..0x8000 = data.at(2).u16() {
        *line_end = Hu(i32::from(last) + 1) * 4;
    }
    let spacing = match shape.line_spacing {
        LineSpacing::Percent(percent) => (font_size.min(height) / 4).percent(percent - 100) * 4,
        LineSpacing::Fixed(pitch) => pitch - height,
        LineSpacing::Between(_) | LineSpacing::AtLeast(_) => Hu::ZERO,
    };
    LineSegment {
        start,
        top,
        height,
        baseline: height.percent(85),
        spacing,
        left,
        width: *line_end - left - shape.right,
        flags: LineSegment::OPENS_LINE | LineSegment::CLOSES_LINE,
    }
}
