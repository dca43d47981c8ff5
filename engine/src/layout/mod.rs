//! The pages of a document, typeset when they are first needed.

mod progress;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use jopan_fonts::FontSet;
use jopan_model::{Document, LimitExceeded, Limits};
use jopan_typeset::{Options, PageLayout, Painted, Typesetter};

pub(crate) use self::progress::Afterwards;
use self::progress::Progress;

/// What the typesetter borrows.
struct Input {
    document: Document,
    fonts: FontSet,
    options: Options,
}

self_cell::self_cell!(
    struct Cell {
        owner: Input,
        #[not_covariant]
        dependent: Progress,
    }
);

self_cell::self_cell!(
    /// A page on which everything has its place. It keeps alive the document that it borrows from.
    pub(crate) struct TypesetPage {
        owner: Arc<Cell>,
        #[covariant]
        dependent: PageLayout,
    }
);

pub(crate) type Transcribed = (jopan_display::transcript::Transcript, Vec<jopan_model::Warning>);

impl TypesetPage {
    pub fn transcribe(&self) -> Transcribed {
        self.borrow_dependent().transcribe()
    }
}

/// One caller's way to the pages.
pub(crate) struct Layout {
    shared: Arc<Cell>,
    limits: Limits,
}

impl Layout {
    pub fn new(document: Document, fonts: FontSet, options: Options) -> Self {
        let limits = options.limits.clone();
        let shared = Cell::new(Input { document, fonts, options }, |input| {
            Progress::new(Typesetter::new(&input.document, &input.fonts, input.options.clone()))
        });
        Self { shared: Arc::new(shared), limits }
    }

    /// The same pages, for a caller with another deadline or cancellation.
    pub fn within(&self, limits: Limits) -> Self {
        Self { shared: self.shared.clone(), limits }
    }

    pub fn document(&self) -> &Document {
        &self.shared.borrow_owner().document
    }

    pub fn fonts(&self) -> &FontSet {
        &self.shared.borrow_owner().fonts
    }

    /// Typesets up to `wanted` pages, and says how many of them there are.
    pub fn count_up_to(&self, wanted: usize) -> Result<usize, LimitExceeded> {
        self.shared.with_dependent(|_, progress| progress.count_up_to(wanted, &self.limits))
    }

    /// The page with this number, if there is one.
    pub fn page(&self, number: usize, afterwards: Afterwards) -> Result<Option<TypesetPage>, LimitExceeded> {
        self.hold(|shared| {
            shared.with_dependent(|_, progress| progress.page(number, afterwards, &self.limits))
        })
    }

    /// The first page for a caller who may want no other, if it can be had without reading its whole section. It
    /// cannot be joined with other pages.
    pub fn lone_first_page(&self) -> Result<Option<(TypesetPage, Painted)>, LimitExceeded> {
        if self.shared.with_dependent(|_, progress| progress.has_begun()) {
            return Ok(None);
        }
        let mut painted = None;
        let typeset = self.hold(|shared| {
            let Input { document, fonts, options } = shared.borrow_owner();
            let options = Options { limits: self.limits.clone(), ..*options };
            let page;
            (page, painted) = jopan_typeset::first_page(document, fonts, options)?.unzip();
            Ok(page)
        })?;
        Ok(typeset.zip(painted))
    }

    fn hold(
        &self,
        find: impl FnOnce(&Arc<Cell>) -> Result<Option<PageLayout<'_>>, LimitExceeded>,
    ) -> Result<Option<TypesetPage>, LimitExceeded> {
        // Only a success makes the cell, so a missing page goes the way of an error.
        let found =
            TypesetPage::try_new(self.shared.clone(), |shared| find(shared).map_err(Some)?.ok_or(None));
        found.map(Some).or_else(|exceeded| exceeded.map_or(Ok(None), Err))
    }

    /// The page with this number and its display list, if there is one.
    pub fn paint(
        &self,
        number: usize,
        afterwards: Afterwards,
    ) -> Result<Option<(TypesetPage, Painted)>, LimitExceeded> {
        let Some(typeset) = self.page(number, afterwards)? else { return Ok(None) };
        let painted = typeset.borrow_dependent().paint_within(&self.limits)?;
        Ok(Some((typeset, painted)))
    }

    /// The text of the page with this number, if there is one. The page is kept.
    pub fn transcribe(&self, number: usize) -> Result<Option<Transcribed>, LimitExceeded> {
        Ok(self.page(number, Afterwards::Keep)?.map(|page| page.transcribe()))
    }

    /// Runs `work`, which needs the whole document, while another thread reads the sections ahead of it.
    pub fn reading_ahead<T>(&self, work: impl FnOnce() -> T) -> T {
        let later = self.document().sections.get(1..).unwrap_or_default();
        if later.is_empty() || rayon::current_num_threads() == 1 {
            return work();
        }
        rayon::in_place_scope(|scope| {
            let in_time = later.iter().take_while(|_| self.limits.check_time().is_ok());
            scope.spawn(|_| in_time.for_each(|section| _ = section.get()));
            work()
        })
    }

    /// Runs `work`, which paints all pages, while another thread typesets ahead of it. Painters that took turns at
    /// typesetting would often wait for each other.
    pub fn typesetting_ahead<T>(&self, work: impl FnOnce() -> T) -> T {
        if rayon::current_num_threads() == 1 {
            return work();
        }
        let is_done = AtomicBool::new(false);
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                (1..).find(|&number| {
                    self.let_painters_catch_up(&is_done).is_break() || self.count_up_to(number) != Ok(number)
                });
            });
            let result = work();
            is_done.store(true, Ordering::Relaxed);
            result
        })
    }

    /// Finished pages would pile up before slow painters, so the thread that typesets takes on their jobs, or else
    /// waits. If they stand still, it leaves the typesetting to them: they may be waiting for this very thread.
    fn let_painters_catch_up(&self, is_done: &AtomicBool) -> ControlFlow<()> {
        /// Enough to keep a painter busy while this thread paints a page itself.
        const PAGES_PER_PAINTER: usize = 4;
        let far = PAGES_PER_PAINTER * (rayon::current_num_threads() - 1);
        self.shared.with_dependent(|_, progress| {
            while !is_done.load(Ordering::Relaxed) {
                let ahead = progress.pages_ahead();
                if ahead < far {
                    return ControlFlow::Continue(());
                }
                if rayon::yield_now() != Some(rayon::Yield::Executed)
                    && progress.wait_for_fewer(ahead).timed_out()
                {
                    break;
                }
            }
            ControlFlow::Break(())
        })
    }
}
