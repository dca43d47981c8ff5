//! The structure as objects of the file.

use jopan_display::Role;
use pdf_writer::types::{StructRole, TableHeaderScope};
use pdf_writer::writers::{StructElement, StructTreeRoot};
use pdf_writer::{Ref, Str, TextStr};

use super::{Element, Kid, Kind, ROOT, Structure};
use crate::file::File;

impl Structure {
    /// Writes the tree and returns its root.
    pub fn write(&self, file: &mut File, pages: &[Ref], language: &str) -> Ref {
        let root = file.reserve();
        let ids = self.reserve_ids(file);
        let mut notes = Vec::new();
        for (index, element) in self.elements.iter().enumerate() {
            let Some(id) = ids[index] else { continue };
            let inherited = || self.inherited_language(index).unwrap_or(language);
            file.object(id, |chunk| {
                let mut writer = chunk.struct_element(id);
                writer
                    .kind(element.role())
                    .parent(ids[element.parent].filter(|_| index != ROOT).unwrap_or(root));
                if let Some(own) = element.language()
                    && primary_subtag(own) != primary_subtag(inherited())
                {
                    writer.lang(TextStr(own));
                }
                if let Some(description) = self.description(index) {
                    writer.alt(TextStr(&description));
                }
                if self.role(index) == Some(&Role::Note) {
                    let name = format!("note-{}", notes.len() + 1);
                    writer.id(Str(name.as_bytes()));
                    notes.push((name, id));
                }
                element.write_attributes(&mut writer);
                element.write_kids(&mut writer, &ids, pages);
            });
        }
        self.write_root(file, root, &ids, notes);
        root
    }

    /// That of the nearest ancestor which has one.
    fn inherited_language(&self, element: usize) -> Option<&'static str> {
        let parent = |&element: &usize| (element != ROOT).then(|| self.elements[element].parent);
        std::iter::successors(parent(&element), parent)
            .find_map(|ancestor| self.elements[ancestor].language())
    }

    /// Empty elements are left out, unless they keep a table's grid.
    fn reserve_ids(&self, file: &mut File) -> Vec<Option<Ref>> {
        let mut ids: Vec<Option<Ref>> = Vec::with_capacity(self.elements.len());
        for (index, element) in self.elements.iter().enumerate() {
            let is_grid = matches!(self.role(index), Some(Role::Row | Role::Cell { .. }));
            let is_kept = element.has_content || (is_grid && ids[element.parent].is_some());
            ids.push(is_kept.then(|| file.reserve()));
        }
        ids
    }

    fn write_root(&self, file: &mut File, root: Ref, ids: &[Option<Ref>], mut notes: Vec<(String, Ref)>) {
        let mut parents = Vec::new();
        for owners in &self.content_owners {
            let id = file.reserve();
            file.object(id, |chunk| {
                chunk.indirect(id).array().items(owners.iter().filter_map(|&owner| ids[owner]));
            });
            parents.push(id);
        }
        parents.extend(self.annotation_owners.iter().filter_map(|&owner| ids[owner]));
        notes.sort_unstable();
        file.object(root, |chunk| {
            let mut writer = chunk.indirect(root).start::<StructTreeRoot>();
            writer.children().items(ids[ROOT]);
            (0..).zip(parents).fold(&mut writer.parent_tree().nums(), |tree, (key, id)| tree.insert(key, id));
            if !notes.is_empty() {
                notes.iter().fold(&mut writer.id_tree().names(), |tree, (name, id)| {
                    tree.insert(Str(name.as_bytes()), *id)
                });
            }
        });
    }
}

fn primary_subtag(language: &str) -> Option<&str> {
    language.split('-').next()
}

impl Element {
    fn role(&self) -> StructRole {
        use StructRole::{H1, H2, H3, H4, H5, H6};
        match &*self.kind {
            Kind::Document => StructRole::Document,
            Kind::List { .. } => StructRole::L,
            Kind::ListItem => StructRole::LI,
            Kind::Tagged(role) | Kind::Implied(role) => match role {
                Role::Paragraph => StructRole::P,
                Role::Heading(level) => [H1, H2, H3, H4, H5, H6][usize::from(*level).min(5)],
                Role::ListItem(_) => StructRole::LBody,
                Role::Table => StructRole::Table,
                Role::Row => StructRole::TR,
                Role::Cell { header: true, .. } => StructRole::TH,
                Role::Cell { header: false, .. } => StructRole::TD,
                Role::Caption => StructRole::Caption,
                Role::Note => StructRole::Note,
                Role::Link if self.kids.iter().any(|kid| matches!(kid, Kid::Annotation { .. })) => {
                    StructRole::Link
                }
                // Its target is on none of the pages.
                Role::Link => StructRole::Span,
                Role::Figure { .. } => StructRole::Figure,
                Role::Formula { .. } => StructRole::Formula,
                Role::Artifact => StructRole::NonStruct,
            },
        }
    }

    /// That of its own text. A figure's or a formula's is not read.
    fn language(&self) -> Option<&'static str> {
        match *self.kind {
            Kind::Tagged(Role::Figure { .. } | Role::Formula { .. }) => None,
            _ => self.letters.paragraph_language(),
        }
    }

    fn write_attributes(&self, writer: &mut StructElement) {
        if let Kind::Tagged(role) | Kind::Implied(role) = &*self.kind
            && let Role::Cell { header, rows, columns } = *role
            && (header || rows > 1 || columns > 1)
        {
            let mut attributes = writer.attributes();
            let mut cell = attributes.push().table();
            if header {
                cell.scope(TableHeaderScope::Column);
            }
            if rows > 1 {
                cell.row_span(rows.into());
            }
            if columns > 1 {
                cell.col_span(columns.into());
            }
        }
    }

    fn write_kids(&self, writer: &mut StructElement, ids: &[Option<Ref>], pages: &[Ref]) {
        let first_page = self.first_page();
        if let Some(page) = first_page {
            writer.page(pages[page]);
        }
        let mut kids = writer.children();
        for kid in &self.kids {
            match *kid {
                Kid::Element(element) => {
                    ids[element].map(|id| kids.struct_element(id));
                }
                Kid::Content { page, id } if Some(page) == first_page => {
                    kids.marked_content_id(id as i32);
                }
                Kid::Content { page, id } => {
                    kids.marked_content_ref().page(pages[page]).marked_content_id(id as i32);
                }
                Kid::Annotation { page, id } => {
                    kids.object_ref().page(pages[page]).object(id);
                }
            }
        }
    }
}
