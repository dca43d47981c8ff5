//! Runs a document through the engine.

use std::sync::LazyLock;

use jopan::{Document, Engine, OpenOptions, Page, Resolution, Warning};

use crate::{Layout, Node, reference};

/// The engine of all cases. It has only the built-in fonts, so that machines agree.
pub fn engine() -> &'static Engine {
    static ENGINE: LazyLock<Engine> = LazyLock::new(Engine::new);
    &ENGINE
}

/// A document, and what is expected of it beside its pages.
#[must_use]
pub struct Case {
    file: Vec<u8>,
    options: OpenOptions,
    /// The code of each expected warning, and a part of its message.
    warnings: Vec<(&'static str, &'static str)>,
    dpi: f64,
    is_large: bool,
    #[cfg_attr(not(feature = "cross-check"), expect(dead_code))]
    is_lossy: bool,
}

impl Case {
    /// A case from the bytes of a file in any format.
    pub fn new(file: Vec<u8>) -> Self {
        Self {
            file,
            options: OpenOptions::default(),
            warnings: Vec::new(),
            dpi: 96.0,
            is_large: false,
            is_lossy: false,
        }
    }

    /// Expects a warning with this code, whose message holds `text`. Any other warning fails the case.
    pub fn warns(mut self, code: &'static str, text: &'static str) -> Self {
        self.warnings.push((code, text));
        self
    }

    /// Ignores the saved line segments.
    pub fn reflow(mut self) -> Self {
        self.options.reflow = true;
        self
    }

    /// Draws the reference at another resolution than 96 dpi, for fine detail.
    pub fn dpi(self, dpi: impl Into<f64>) -> Self {
        Self { dpi: dpi.into(), ..self }
    }

    /// Allows a reference of 128 KiB instead of 20.
    pub fn large(self) -> Self {
        Self { is_large: true, ..self }
    }

    /// Lets colours differ more between the backends, for a picture that one of them compresses anew.
    pub fn lossy(self) -> Self {
        Self { is_lossy: true, ..self }
    }

    /// Compares the pages with the reference image that is named after the running test.
    #[track_caller]
    pub fn check(self) -> Layout {
        self.run(true)
    }

    /// Gives the places of the text, and needs no reference image.
    #[must_use]
    #[track_caller]
    pub fn layout(self) -> Layout {
        self.run(false)
    }

    #[track_caller]
    fn run(self, has_reference: bool) -> Layout {
        let document: Document =
            engine().open_with(&self.file[..], &self.options).expect("the document opens");
        let pages: Vec<Page> = document.pages().collect::<Result<_, _>>().expect("the document is typeset");
        let draw = |page: &Page| page.to_bitmap(Resolution::Dpi(self.dpi)).expect("the page is drawn");
        let (bitmaps, warnings): (Vec<_>, Vec<_>) =
            pages.iter().map(draw).map(|drawn| (drawn.value, drawn.warnings)).unzip();
        self.check_warnings(&warnings.concat());
        if has_reference {
            reference::check(&bitmaps, self.is_large);
        }
        #[cfg(feature = "cross-check")]
        crate::backends::check(&document, &pages, self.is_lossy);
        Layout::new(&pages)
    }

    #[track_caller]
    fn check_warnings(&self, found: &[Warning]) {
        let fits = |warning: &Warning, (code, text): &(&str, &str)| {
            warning.code.as_str() == *code && warning.message.contains(text)
        };
        for warning in found {
            assert!(
                self.warnings.iter().any(|expected| fits(warning, expected)),
                "unexpected warning: {warning}"
            );
        }
        for expected in &self.warnings {
            assert!(found.iter().any(|warning| fits(warning, expected)), "no warning is like {expected:?}");
        }
    }
}

/// Running a [`doc`](crate::doc).
impl Node {
    /// The document as a case, to set its options.
    pub fn case(&self) -> Case {
        Case::new(self.hwpx())
    }

    /// See [`Case::warns`].
    pub fn warns(&self, code: &'static str, text: &'static str) -> Case {
        self.case().warns(code, text)
    }

    /// See [`Case::check`].
    #[track_caller]
    pub fn check(&self) -> Layout {
        self.case().check()
    }

    /// See [`Case::layout`].
    #[must_use]
    #[track_caller]
    pub fn layout(&self) -> Layout {
        self.case().layout()
    }

    /// Opens the document, for tests of the library's own interface.
    #[track_caller]
    pub fn open(&self) -> Document {
        engine().open(self.hwpx()).expect("the document opens")
    }
}
