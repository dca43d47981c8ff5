//! Gathers encoded pages, in order, into a file.

use jopan_display::kurbo::{Rect, Size};
use jopan_display::{RenderError, Target};
use jopan_model::Limits;
use pdf_writer::types::OutputIntentSubtype;
use pdf_writer::writers::Catalog;
use pdf_writer::{Filter, Name, Ref, TextStr};
use rayon::prelude::*;

use crate::content::EncodedPage;
use crate::deflate::deflate;
use crate::file::File;
use crate::font::{Fonts, Program, Subset};
use crate::language::{Letters, in_language};
use crate::navigation::Navigation;
use crate::resources::{Dictionary, Resources};
use crate::structure::Structure;
use crate::{Losses, Metadata, Pdf, srgb};

/// The sides of a page that PDF/A allows, in points.
const ARCHIVE_PAGE_SIDES: std::ops::RangeInclusive<f64> = 3.0..=14_400.0;

/// A page whose content is in the file. Its dictionary waits for the places that its links lead to.
struct WrittenPage {
    id: Ref,
    size: Size,
    content: Ref,
    resources: Dictionary,
    links: Vec<(Rect, Target)>,
}

pub(crate) struct Document<'a> {
    options: &'a Pdf,
    file: File,
    pages: Vec<WrittenPage>,
    resources: Resources,
    navigation: Navigation,
    structure: Structure,
    letters: Letters,
}

impl<'a> Document<'a> {
    pub fn new(options: &'a Pdf) -> Self {
        Self {
            options,
            file: File::new(),
            pages: Vec::new(),
            resources: Resources::default(),
            navigation: Navigation::default(),
            structure: Structure::new(),
            letters: Letters::default(),
        }
    }

    pub fn add_page(&mut self, page: EncodedPage) -> Result<(), RenderError> {
        let EncodedPage { size, content, structure, letters, links, anchors } = page;
        if self.options.pdf_a.is_some()
            && ![size.width, size.height].iter().all(|side| ARCHIVE_PAGE_SIDES.contains(side))
        {
            return Err(RenderError::Encoding(
                "a side of a PDF/A page must be 3 to 14400 points long".into(),
            ));
        }
        let id = self.file.reserve();
        anchors.into_iter().for_each(|anchor| self.navigation.add_anchor(anchor, id, size.height));
        self.structure.add_page(structure);
        self.letters += letters;
        let resources = self.resources.resolve(&mut self.file, &content.resources, self.pages.len());
        self.pages.push(WrittenPage {
            id,
            size,
            content: self.file.deflated(&content.deflated),
            resources,
            links,
        });
        Ok(())
    }

    pub fn take_bytes(&mut self) -> Vec<u8> {
        self.file.take_bytes()
    }

    /// The bytes that have not been taken.
    pub fn finish(mut self, fonts: &Fonts, limits: &Limits) -> Result<(Vec<u8>, Losses), RenderError> {
        if self.pages.is_empty() {
            return Err(RenderError::Encoding("a PDF needs at least one page".into()));
        }
        self.structure.end_pages();
        let resources = std::mem::take(&mut self.resources);
        let (dpi, metadata) = (self.options.image_dpi, self.completed_metadata());
        let mut undescribed_figures = Vec::new();
        if self.options.pdf_ua {
            undescribed_figures = self.structure.make_accessible(&metadata.language);
        }
        let (catalog, (programs, images)) = rayon::join(
            || self.write_catalog(&metadata),
            || {
                let programs = || fonts.subsets().par_iter().map(Subset::program).collect::<Vec<Program>>();
                rayon::join(programs, || resources.images.encode(dpi, limits))
            },
        );
        for (index, (subset, program)) in fonts.subsets().iter().zip(&programs).enumerate() {
            if let Some(id) = resources.font(index) {
                subset.write(&mut self.file, id, program);
            }
        }
        let broken_images = resources.images.write(&mut self.file, images?, self.options.pdf_a.is_none());
        let info = metadata.write_info(&mut self.file);
        Ok((self.file.finish(catalog, info), Losses { broken_images, undescribed_figures }))
    }

    /// What was given, and from the text what was not.
    fn completed_metadata(&self) -> Metadata {
        let mut metadata = self.options.metadata.clone();
        if metadata.language_tag().is_none() {
            metadata.language = self.letters.document_language().into();
        }
        if self.options.pdf_ua && !metadata.has_title() {
            let untitled = || in_language(&metadata.language, ["제목 없는 문서", "Untitled document"]).into();
            metadata.title = self.structure.opening_words().unwrap_or_else(untitled);
        }
        metadata
    }

    fn write_catalog(&mut self, metadata: &Metadata) -> Ref {
        let Pdf { tagged, pdf_a, .. } = self.options;
        let page_ids: Vec<_> = self.pages.iter().map(|page| page.id).collect();
        let page_tree = self.file.reserve();
        self.file.object(page_tree, |chunk| {
            chunk.pages(page_tree).count(page_ids.len() as i32).kids(page_ids.iter().copied());
        });
        (0..page_ids.len()).for_each(|index| self.write_page(index, page_tree, &metadata.language));
        let outline = self.navigation.write_outline(&mut self.file);
        let structure = tagged.then(|| self.structure.write(&mut self.file, &page_ids, &metadata.language));
        let xmp = metadata.write_xmp(&mut self.file, self.options);
        let profile = pdf_a.map(|_| write_profile(&mut self.file));
        let id = self.file.reserve();
        self.file.object(id, |chunk| {
            let mut catalog = chunk.indirect(id).start::<Catalog>();
            catalog.pages(page_tree).metadata(xmp).lang(TextStr(&metadata.language));
            if metadata.has_title() {
                catalog.viewer_preferences().display_doc_title(true);
            }
            if let Some(outline) = outline {
                catalog.outlines(outline);
            }
            if let Some(structure) = structure {
                catalog.pair(Name(b"StructTreeRoot"), structure);
                catalog.mark_info().marked(true);
            }
            if let Some(profile) = profile {
                let mut intents = catalog.output_intents();
                let mut intent = intents.push();
                intent.subtype(OutputIntentSubtype::PDFA).dest_output_profile(profile);
                intent.output_condition_identifier(TextStr("sRGB IEC61966-2.1"));
            }
        });
        id
    }

    fn write_page(&mut self, index: usize, page_tree: Ref, language: &str) {
        let page = &self.pages[index];
        let mut annotations = Vec::new();
        for (number, link) in page.links.iter().enumerate() {
            if self.navigation.reaches(&link.1) {
                let id = self.file.reserve();
                let tagged = self.structure.add_annotation((index, number), id, language);
                self.navigation.write_link(&mut self.file, id, link, page.size.height, tagged);
                annotations.push(id);
            }
        }
        self.file.object(page.id, |chunk| {
            let mut dict = chunk.page(page.id);
            dict.parent(page_tree).contents(page.content);
            dict.media_box(pdf_writer::Rect::new(0.0, 0.0, page.size.width as f32, page.size.height as f32));
            page.resources.write(&mut dict);
            if !annotations.is_empty() {
                dict.annotations(annotations);
            }
            if self.options.tagged {
                dict.struct_parents(index as i32).pair(Name(b"Tabs"), Name(b"S"));
            }
        });
    }
}

fn write_profile(file: &mut File) -> Ref {
    let (id, profile) = (file.reserve(), deflate(&srgb::profile()));
    file.stream(id, |chunk| {
        chunk.icc_profile(id, &profile).n(3).filter(Filter::FlateDecode);
    });
    id
}
