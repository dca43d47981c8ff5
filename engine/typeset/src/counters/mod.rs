//! Everything that depends on what comes earlier in the document: numbers of paragraphs, notes and captions,
//! open fields and linked text boxes.
//!
//! They are settled in one walk over a section, so that layout can try a paragraph as often as it likes.

mod lists;

use std::collections::HashMap;

use jopan_display::transcript::{self, NoteKind};
use jopan_drawing as drawing;
use jopan_model::{
    Content, Control, Counter, Field, FirstNumbers, Label, Note, NoteSetup, Object, Paragraph, Restart,
    SectionSetup, Size, TextBox, Warning, WarningKind,
};

use self::lists::{ListLabel, Lists};
use crate::Result;
use crate::key::Key;
use crate::linked::LinkedBoxes;
use crate::resources::Resources;
use crate::sections::Section;

/// The counters as they run through the document.
#[derive(Clone)]
pub(crate) struct Counters {
    lists: Lists,
    /// The next number of each kind.
    next: FirstNumbers,
    notes: u32,
}

/// What the walks found, by paragraph or control.
#[derive(Default)]
pub(crate) struct Numbers<'a> {
    labels: HashMap<Key<'a, Paragraph>, ListLabel<'a>>,
    counts: HashMap<Key<'a, Control>, u32>,
    /// By the first paragraph of each note.
    note_serials: HashMap<Key<'a, Paragraph>, u32>,
    /// By each paragraph of each note.
    notes: HashMap<Key<'a, Paragraph>, transcript::Note>,
    open_fields: HashMap<Key<'a, Paragraph>, Vec<&'a Field>>,
    pub linked_boxes: LinkedBoxes<'a>,
    /// Those that have not been set yet.
    pub endnotes: Vec<&'a Note>,
    pub warnings: Vec<Warning>,
}

impl<'a> Numbers<'a> {
    /// Whether any paragraph or control shows a number.
    pub fn shows_any(&self) -> bool {
        !self.labels.is_empty() || !self.counts.is_empty()
    }

    pub fn label(&self, paragraph: &'a Paragraph) -> Option<&ListLabel<'a>> {
        self.labels.get(&Key(paragraph))
    }

    /// The number of a note or of an automatic number.
    pub fn count(&self, control: &'a Control) -> Option<u32> {
        self.counts.get(&Key(control)).copied()
    }

    /// If the paragraph opens a note: a number that no other note of the document has.
    pub fn note_serial(&self, paragraph: &'a Paragraph) -> Option<u32> {
        self.note_serials.get(&Key(paragraph)).copied()
    }

    pub fn note_of(&self, paragraph: &'a Paragraph) -> Option<transcript::Note> {
        self.notes.get(&Key(paragraph)).copied()
    }

    /// The fields that began before the paragraph and have not ended.
    pub fn open_fields(&self, paragraph: &'a Paragraph) -> &[&'a Field] {
        self.open_fields.get(&Key(paragraph)).map_or(&[], Vec::as_slice)
    }
}

impl Counters {
    pub fn new(first: FirstNumbers) -> Self {
        Self { lists: Lists::default(), next: first, notes: 0 }
    }

    /// Adds the numbers of the next section. After a failure, a copy of the counters from before can try again.
    pub fn number<'a>(
        &mut self,
        resources: &Resources<'a>,
        section: Section<'a>,
        numbers: &mut Numbers<'a>,
    ) -> Result<()> {
        let setup = section.setup;
        let restart = |notes: &NoteSetup| (notes.restart != Restart::Never).then_some(notes.start.max(1));
        self.next.footnote = restart(&setup.footnotes).unwrap_or(self.next.footnote);
        self.next.endnote = restart(&setup.endnotes).unwrap_or(self.next.endnote);
        self.next.picture = setup.first_picture.unwrap_or(self.next.picture);
        self.next.table = setup.first_table.unwrap_or(self.next.table);
        self.next.equation = setup.first_equation.unwrap_or(self.next.equation);

        let earlier_endnotes = numbers.endnotes.len();
        let mut walk =
            Walk { counters: self, resources, setup, numbers, owner: None, linked_boxes: Vec::new() };
        let masters = section.master_pages.iter().map(|master| &master.text.paragraphs[..]);
        let walked =
            [section.paragraphs].into_iter().chain(masters).try_for_each(|list| walk.paragraphs(list));
        walked.inspect_err(|_| walk.numbers.endnotes.truncate(earlier_endnotes))?;
        walk.numbers.linked_boxes.link(&walk.linked_boxes);
        Ok(())
    }

    fn counter(&mut self, counter: Counter) -> Option<&mut u32> {
        match counter {
            Counter::Footnote => Some(&mut self.next.footnote),
            Counter::Endnote => Some(&mut self.next.endnote),
            Counter::Picture => Some(&mut self.next.picture),
            Counter::Table => Some(&mut self.next.table),
            Counter::Equation => Some(&mut self.next.equation),
            Counter::Page | Counter::TotalPages => None,
        }
    }

    fn take(&mut self, counter: Counter) -> Option<u32> {
        self.counter(counter).map(|next| std::mem::replace(next, next.saturating_add(1)))
    }
}

struct Walk<'a, 'w> {
    counters: &'w mut Counters,
    resources: &'w Resources<'a>,
    setup: &'a SectionSetup,
    numbers: &'w mut Numbers<'a>,
    /// The kind and the number of the note, or of the captioned object, whose text is being walked.
    owner: Option<(Counter, u32)>,
    linked_boxes: Vec<(&'a TextBox, Size)>,
}

impl<'a> Walk<'a, '_> {
    fn paragraphs(&mut self, paragraphs: &'a [Paragraph]) -> Result<()> {
        /// Fields that never end must not make every later paragraph carry a longer list.
        const MOST_OPEN_FIELDS: usize = 8;
        let mut fields: Vec<&'a Field> = Vec::new();
        for paragraph in paragraphs {
            self.resources.work.spend(1 + paragraph.controls.len())?;
            self.label(paragraph);
            if !fields.is_empty() {
                let innermost = &fields[fields.len().saturating_sub(MOST_OPEN_FIELDS)..];
                self.numbers.open_fields.insert(Key(paragraph), innermost.to_vec());
            }
            for control in &paragraph.controls {
                match control {
                    Control::FieldStart(field) => fields.push(field),
                    Control::FieldEnd => drop(fields.pop()),
                    _ => self.control(control)?,
                }
            }
        }
        Ok(())
    }

    /// Walks the text of a note or a caption, which shows the number of its owner.
    fn owned(&mut self, paragraphs: &'a [Paragraph], owner: Option<(Counter, u32)>) -> Result<()> {
        let outer = self.owner;
        self.owner = owner.or(outer);
        self.paragraphs(paragraphs)?;
        self.owner = outer;
        Ok(())
    }

    fn label(&mut self, paragraph: &'a Paragraph) {
        let styles = self.resources.styles;
        let (id, level) = match styles[paragraph.shape].label {
            Some(Label::Number { numbering, level }) => (Some(numbering), level),
            Some(Label::Outline { level }) => {
                (self.setup.outline.filter(|id| id.index() < styles.numberings.len()), level)
            }
            Some(Label::Bullet { .. }) | None => return,
        };
        let Some(label) = self.counters.lists.next(styles, id, level) else { return };
        if label.is_cut && self.numbers.warnings.is_empty() {
            let message = "the pattern of a paragraph number is too long, and its end is left out";
            self.numbers.warnings.push(Warning::new(WarningKind::Unsupported, message));
        }
        self.numbers.labels.insert(Key(paragraph), label);
    }

    fn control(&mut self, control: &'a Control) -> Result<()> {
        let count = match control {
            Control::Object(object) => return self.object(object),
            Control::Header(band) | Control::Footer(band) => return self.paragraphs(&band.text.paragraphs),
            Control::Footnote(note) => self.note(note, Counter::Footnote)?,
            Control::Endnote(note) => {
                self.numbers.endnotes.push(note);
                self.note(note, Counter::Endnote)?
            }
            Control::AutoNumber(auto) => self.auto_number(auto.counter),
            Control::NewNumber(counter, number) => {
                if let Some(next) = self.counters.counter(*counter) {
                    *next = *number;
                }
                None
            }
            _ => None,
        };
        self.numbers.counts.extend(count.map(|count| (Key(control), count)));
        Ok(())
    }

    /// Shows the number of its note or object. Anywhere else, it counts as a picture, table or equation itself.
    fn auto_number(&mut self, counter: Counter) -> Option<u32> {
        let is_note = |counter| matches!(counter, Counter::Footnote | Counter::Endnote);
        match self.owner {
            Some((kind, number)) if kind == counter || (is_note(kind) && is_note(counter)) => Some(number),
            _ if is_note(counter) => None,
            _ => self.counters.take(counter),
        }
    }

    fn note(&mut self, note: &'a Note, counter: Counter) -> Result<Option<u32>> {
        let number = self.counters.take(counter);
        self.counters.notes = self.counters.notes.saturating_add(1);
        let first = note.text.paragraphs.first();
        self.numbers.note_serials.extend(first.map(|first| (Key(first), self.counters.notes)));
        let kind = if counter == Counter::Footnote { NoteKind::Footnote } else { NoteKind::Endnote };
        let this = transcript::Note { kind, serial: self.counters.notes };
        self.numbers.notes.extend(note.text.paragraphs.iter().map(|paragraph| (Key(paragraph), this)));
        self.owned(&note.text.paragraphs, Some(counter).zip(number))?;
        Ok(number)
    }

    fn object(&mut self, object: &'a Object) -> Result<()> {
        // An object without a caption uses up a number too. [rule:caption-numbers]
        let owner = object.category.and_then(|category| Some((category, self.counters.take(category)?)));
        if let Some(caption) = &object.caption {
            self.owned(&caption.text.paragraphs, owner)?;
        }
        match &object.content {
            Content::Table(table) => {
                table.cells.iter().try_for_each(|cell| self.paragraphs(&cell.text.paragraphs))
            }
            Content::Shape(shape) => {
                for (text_box, room) in drawing::text_areas(shape, object.placement.size) {
                    let earlier = self.linked_boxes.len();
                    self.paragraphs(&text_box.text.paragraphs)?;
                    if text_box.link_id != 0 || text_box.next_link_id != 0 {
                        // Text that ran on into a box that stands in it would have no end.
                        self.linked_boxes.truncate(earlier);
                        self.linked_boxes.push((text_box, room));
                    }
                }
                Ok(())
            }
            Content::Equation(_) | Content::Form(_) => Ok(()),
        }
    }
}
