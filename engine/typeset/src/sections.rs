//! Reads the sections of a document, each when the pages reach it.

use std::sync::LazyLock;

use jopan_model::{Control, Document, LoadError, MasterPage, Paragraph, SectionSetup, Warning, WarningKind};

use crate::Result;

#[derive(Clone, Copy)]
pub(crate) struct Section<'a> {
    pub setup: &'a SectionSetup,
    pub master_pages: &'a [MasterPage],
    pub paragraphs: &'a [Paragraph],
}

impl<'a> From<&'a jopan_model::Section> for Section<'a> {
    fn from(part: &'a jopan_model::Section) -> Self {
        Self { setup: &part.setup, master_pages: &part.master_pages, paragraphs: &part.paragraphs }
    }
}

#[derive(Clone)]
pub(crate) struct Sections<'a> {
    document: &'a Document,
    next_part: usize,
    /// The later sections of the current part.
    rest: Option<Section<'a>>,
}

impl<'a> Sections<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self { document, next_part: 0, rest: None }
    }

    /// Only the sections of the document's opening.
    pub fn of_opening(document: &'a Document, opening: &'a jopan_model::Section) -> Self {
        Self { document, next_part: usize::MAX, rest: Some(opening.into()) }
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_none() && self.next_part >= self.document.sections.len().max(1)
    }

    pub fn next(&mut self, warnings: &mut Vec<Warning>) -> Result<Option<Section<'a>>> {
        if self.is_done() {
            return Ok(None);
        }
        let mut section = match self.rest.take() {
            Some(rest) => rest,
            None => self.read_part(warnings)?,
        };
        let mut later = section.paragraphs.iter().enumerate().skip(1);
        if let Some((index, setup)) =
            later.find_map(|(index, paragraph)| Some((index, own_setup(paragraph)?)))
        {
            self.rest = Some(Section { setup, paragraphs: &section.paragraphs[index..], ..section });
            section.paragraphs = &section.paragraphs[..index];
        }
        Ok(Some(section))
    }

    /// A part that cannot be read becomes an empty section, whose page carries the warning.
    fn read_part(&mut self, warnings: &mut Vec<Warning>) -> Result<Section<'a>> {
        static EMPTY: LazyLock<jopan_model::Section> = LazyLock::new(Default::default);
        self.next_part += 1;
        let part = match self.document.sections.get(self.next_part - 1).map(|lazy| lazy.get()) {
            None => &*EMPTY,
            Some(Ok(loaded)) => {
                warnings.extend(loaded.warnings.iter().cloned());
                &loaded.value
            }
            Some(Err(LoadError::Limit(limit))) => return Err(*limit),
            Some(Err(LoadError::Damaged(cause))) => {
                let message = format!("section {} cannot be read: {cause}", self.next_part);
                warnings.push(Warning::new(WarningKind::Damaged, message));
                &*EMPTY
            }
        };
        Ok(part.into())
    }
}

fn own_setup(paragraph: &Paragraph) -> Option<&SectionSetup> {
    paragraph.controls.iter().find_map(|control| match control {
        Control::Section(setup) => Some(&**setup),
        _ => None,
    })
}
