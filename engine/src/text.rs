//! A document as text: plain, Markdown or JSON.

use std::str::FromStr;

use jopan_display::transcript::{Place, Transcript};
use jopan_model::{Binary, BinaryId, Blob, Limit, LoadError, WarningKind};

use crate::error::contain_panics;
use crate::layout::Afterwards;
use crate::{Document, Error, Page, PageRanges, Rendered, Result, Warning, warning};

/// A format for the text of a document. It is parsed from `txt`, `md` or `json`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextFormat {
    /// A line for each paragraph, and a form feed between pages.
    #[default]
    Plain,
    /// GitHub Flavored Markdown, with a comment where each page starts.
    Markdown,
    /// A versioned tree of blocks, each with its pages and boxes.
    Json,
}

impl FromStr for TextFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "txt" => Ok(Self::Plain),
            "md" => Ok(Self::Markdown),
            "json" => Ok(Self::Json),
            _ => Err(Error::InvalidOption(format!("the format of text is txt, md or json, not '{name}'"))),
        }
    }
}

/// How to write the text of a document. An option that is not for the format has no effect.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TextOptions {
    /// The default is plain text.
    pub format: TextFormat,
    /// The default is all of them.
    pub pages: PageRanges,
    /// Whether plain text and Markdown include headers, footers, page numbers and master pages. JSON has them
    /// either way, marked as such.
    pub headers: bool,
    /// Whether JSON lists the words of each paragraph, with their boxes.
    pub words: bool,
    /// Asks for the pictures of Markdown and JSON as files, and names the folder in which the text looks for
    /// them. Nothing is written there: the files come back in [`Text::pictures`].
    pub picture_folder: Option<String>,
}

impl TextOptions {
    /// Sets [`format`](field@Self::format).
    #[must_use]
    pub fn format(self, format: TextFormat) -> Self {
        Self { format, ..self }
    }

    /// Sets [`pages`](field@Self::pages).
    #[must_use]
    pub fn pages(self, pages: PageRanges) -> Self {
        Self { pages, ..self }
    }

    /// Sets [`headers`](field@Self::headers).
    #[must_use]
    pub fn headers(self, headers: bool) -> Self {
        Self { headers, ..self }
    }

    /// Sets [`words`](field@Self::words).
    #[must_use]
    pub fn words(self, words: bool) -> Self {
        Self { words, ..self }
    }

    /// Sets [`picture_folder`](field@Self::picture_folder).
    #[must_use]
    pub fn picture_folder(self, folder: impl Into<String>) -> Self {
        Self { picture_folder: Some(folder.into()), ..self }
    }
}

/// The text of a document, and the files that it refers to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Text {
    /// In the format that was asked for.
    pub text: String,
    /// Empty unless [`TextOptions::picture_folder`] is set.
    pub pictures: Vec<PictureFile>,
}

/// A picture as the document stores it: whole, and without its effects.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PictureFile {
    /// Its name within the folder, such as `1.png`. No part of it comes from the document.
    pub name: String,
    /// The content of the file.
    pub bytes: Vec<u8>,
}

/// The text between two spaces, and where it stands.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Word {
    /// Whole, even if the end of a line divides it.
    pub text: String,
    /// One for each line that holds some of the word.
    pub boxes: Vec<WordBox>,
}

/// A rectangle, in points from the top left of its page.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct WordBox {
    /// The number of the page, from 1.
    pub page: usize,
    /// The left edge.
    pub x: f64,
    /// The top edge.
    pub y: f64,
    /// In points.
    pub width: f64,
    /// In points.
    pub height: f64,
}

impl Document {
    /// The text of the document in reading order. Nothing is drawn, and no picture is decoded.
    ///
    /// ```no_run
    /// use jopan::{Engine, TextFormat, TextOptions};
    ///
    /// let document = Engine::new().open(std::fs::read("notice.hwp")?)?;
    /// let options = TextOptions::default().format(TextFormat::Markdown).pages("1-3".parse()?);
    /// let markdown: String = document.to_text(&options)?.value.text;
    /// # Ok::<(), jopan::Error>(())
    /// ```
    pub fn to_text(&self, options: &TextOptions) -> Result<Rendered<Text>> {
        self.require_pages(&options.pages)?;
        contain_panics(|| {
            let transcribe = || self.transcribe(&options.pages);
            let (pages, mut warnings) = if options.pages == PageRanges::all() {
                self.layout.typesetting_ahead(transcribe)?
            } else {
                transcribe()?
            };
            let text = self.write_text(pages, options, &mut warnings)?;
            Ok(Rendered { value: text, warnings: warning::sorted(warnings) })
        })
    }

    fn transcribe(&self, chosen: &PageRanges) -> Result<(Vec<Transcript>, Vec<Warning>)> {
        let (mut pages, mut warnings) = (Vec::new(), Vec::from_iter(self.general_warnings()));
        let mut bytes = 0;
        for number in chosen.numbers() {
            self.limits.check_time().map_err(Error::exceeded)?;
            let Some(page) = self.layout.page(number, Afterwards::LetGo).map_err(Error::exceeded)? else {
                break;
            };
            let (page, found) = page.transcribe();
            bytes += page.bytes();
            self.limits.check(Limit::DocumentMemory, bytes).map_err(Error::exceeded)?;
            pages.push(page);
            warnings.extend(found.iter().map(Warning::of));
        }
        Ok((pages, warnings))
    }

    fn write_text(
        &self,
        pages: Vec<Transcript>,
        options: &TextOptions,
        warnings: &mut Vec<Warning>,
    ) -> Result<Text> {
        let furniture =
            if options.headers { jopan_text::Furniture::Included } else { jopan_text::Furniture::LeftOut };
        if options.format == TextFormat::Plain {
            return Ok(Text { text: jopan_text::plain(pages, furniture), pictures: Vec::new() });
        }
        let is_json = options.format == TextFormat::Json;
        let tree =
            jopan_text::Tree::new(pages, if is_json { jopan_text::Furniture::Included } else { furniture });
        let mut files = jopan_text::PictureFiles::new(options.picture_folder.as_deref().unwrap_or_default());
        if options.picture_folder.is_some() {
            for (id, page) in tree.pictures() {
                let mut found = Vec::new();
                if let Some(file) = self.picture_file(id, &mut found)? {
                    files.add(id, file);
                }
                warnings.extend(found.iter().map(|found| Warning { page: Some(page), ..Warning::of(found) }));
            }
        }
        let words = if options.words { jopan_text::Words::Listed } else { jopan_text::Words::LeftOut };
        let text = if is_json {
            jopan_text::json(&tree, &files, words).map_err(|error| Error::Internal(error.to_string()))?
        } else {
            jopan_text::markdown(&tree, &files)
        };
        self.limits.check_time().map_err(Error::exceeded)?;
        let pictures = files.into_files().map(|(name, file)| PictureFile { name, bytes: file.to_vec() });
        Ok(Text { text, pictures: pictures.collect() })
    }

    /// The file of a picture, or a warning that says why there is none.
    fn picture_file(&self, id: BinaryId, warnings: &mut Vec<jopan_model::Warning>) -> Result<Option<Blob>> {
        let (kind, cause) = match self.layout.document().binary(id) {
            None => (WarningKind::Damaged, "its data is not in the document"),
            Some(Binary::Linked(_)) => (WarningKind::Linked, "it is linked to a path, which is not opened"),
            Some(Binary::Embedded(part)) => match part.get() {
                Ok(loaded) if loaded.value.file().is_some() => {
                    warnings.extend_from_slice(&loaded.warnings);
                    return Ok(loaded.value.file().cloned());
                }
                Ok(_) => (WarningKind::Unsupported, "it is an OLE object"),
                Err(LoadError::Damaged(cause)) => (WarningKind::Damaged, cause.as_str()),
                Err(LoadError::Limit(limit)) => return Err(Error::exceeded(*limit)),
            },
        };
        warnings.push(jopan_model::Warning::new(kind, format!("a picture has no file: {cause}")));
        Ok(None)
    }
}

impl Page {
    /// The plain text of the page, without its header and footer. [`Document::to_text`] has more formats and
    /// options, and is faster because it draws nothing.
    pub fn text(&self) -> String {
        jopan_text::plain(vec![self.typeset.transcribe().0], jopan_text::Furniture::LeftOut)
    }

    /// The words of the page in reading order, those of its header and footer included.
    pub fn words(&self) -> Vec<Word> {
        let to_box = |Place { page, area }| WordBox {
            page,
            x: area.x0,
            y: area.y0,
            width: area.width(),
            height: area.height(),
        };
        let words =
            jopan_text::Tree::new(vec![self.typeset.transcribe().0], jopan_text::Furniture::Included).words();
        (words.into_iter())
            .map(|word| Word { text: word.text, boxes: word.places.into_iter().map(to_box).collect() })
            .collect()
    }
}
