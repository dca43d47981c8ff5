//! The pages of a document, typeset when they are first needed.

mod progress;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use jopan_fonts::FontSet;
use jopan_model::{Document, LimitExceeded, Limits};
use jopan_typeset::{Options, PageLayout, Typesetter};

pub(crate) use self::progress::Afterwards;
use self::progress::Progress;

/// What the typesetter borrows.
struct Input {
    document: Document,
    fonts: FontSet,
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

pub(crate) type Painted = (jopan_display::Page, Vec<jopan_model::Warning>);
pub(crate) type Transcribed = (jopan_display::transcript::Transcript, Vec<jopan_model::Warning>);

impl TypesetPage {
    pub fn paint(&self, limits: &Limits) -> Result<Painted, LimitExceeded> {
        self.borrow_dependent().paint_within(limits)
    }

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
        let shared = Cell::new(Input { document, fonts }, |input| {
            Progress::new(Typesetter::new(&input.document, &input.fonts, options))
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
        // The cell is made only by a success, so a missing page goes the way of an error.
        let found = TypesetPage::try_new(self.shared.clone(), |shared| {
            shared.with_dependent(|_, progress| match progress.page(number, afterwards, &self.limits) {
                Ok(page) => page.ok_or(None),
                Err(exceeded) => Err(Some(exceeded)),
            })
        });
        found.map(Some).or_else(|exceeded| exceeded.map_or(Ok(None), Err))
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
                    self.help_while_far_ahead();
                    is_done.load(Ordering::Relaxed) || self.count_up_to(number) != Ok(number)
                });
            });
            let result = work();
            is_done.store(true, Ordering::Relaxed);
            result
        })
    }

    /// Finished pages would pile up before slow painters, so the thread that typesets takes on their jobs. It never
    /// waits for them: the caller of those jobs may lie below it on its own stack.
    fn help_while_far_ahead(&self) {
        /// Enough to keep the painters busy while this thread paints a page itself.
        const FAR: usize = 4;
        let far = FAR * (rayon::current_num_threads() - 1);
        let pages_ahead = || self.shared.with_dependent(|_, progress| progress.pages_ahead());
        while pages_ahead() >= far && rayon::yield_now() == Some(rayon::Yield::Executed) {}
    }
}
