//! The pages of a document, typeset when they are first needed and then kept.

use std::panic::resume_unwind;
use std::sync::{Arc, Mutex, MutexGuard};

use jopan_fonts::FontSet;
use jopan_model::{Document, LimitExceeded};
use jopan_typeset::{Options, PageLayout, Typesetter};

/// What the typesetter borrows.
struct Input {
    document: Document,
    fonts: FontSet,
}

/// The locks are apart, so that finished pages can be painted while later ones are typeset.
struct Progress<'a> {
    pages: Mutex<Vec<Arc<PageLayout<'a>>>>,
    state: Mutex<State<'a>>,
}

enum State<'a> {
    Running(Box<Typesetter<'a>>),
    Finished,
    Stopped(LimitExceeded),
}

self_cell::self_cell!(
    struct Cell {
        owner: Input,
        #[not_covariant]
        dependent: Progress,
    }
);

pub(crate) type Painted = (jopan_display::Page, Vec<jopan_model::Warning>);

pub(crate) struct Layout(Cell);

impl Layout {
    pub fn new(document: Document, fonts: FontSet, options: Options) -> Self {
        Self(Cell::new(Input { document, fonts }, |input| {
            let typesetter = Typesetter::new(&input.document, &input.fonts, options);
            Progress { pages: Mutex::default(), state: Mutex::new(State::Running(Box::new(typesetter))) }
        }))
    }

    pub fn document(&self) -> &Document {
        &self.0.borrow_owner().document
    }

    pub fn fonts(&self) -> &FontSet {
        &self.0.borrow_owner().fonts
    }

    /// Typesets up to `wanted` pages, and says how many of them there are.
    pub fn count_up_to(&self, wanted: usize) -> Result<usize, LimitExceeded> {
        self.0.with_dependent(|_, progress| progress.count_up_to(wanted))
    }

    /// Paints the page with this number, if there is one.
    pub fn paint(&self, number: usize) -> Result<Option<Painted>, LimitExceeded> {
        self.0.with_dependent(|_, progress| {
            progress.count_up_to(number)?;
            let page = number.checked_sub(1).and_then(|index| lock(&progress.pages).get(index).cloned());
            page.map(|page| page.paint()).transpose()
        })
    }

    /// Runs `work`, which needs the whole document, while another thread reads the sections ahead of it.
    pub fn reading_ahead<T>(&self, work: impl FnOnce() -> T) -> T {
        let later = self.document().sections.get(1..).unwrap_or_default();
        if later.is_empty() || rayon::current_num_threads() == 1 {
            return work();
        }
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| later.iter().for_each(|section| _ = section.get()));
            work()
        })
    }
}

impl Progress<'_> {
    fn count_up_to(&self, wanted: usize) -> Result<usize, LimitExceeded> {
        let count = || lock(&self.pages).len();
        while count() < wanted {
            let mut state = lock(&self.state);
            // Another thread may have made the page during the wait.
            if count() >= wanted {
                break;
            }
            match &mut *state {
                State::Running(typesetter) => match typesetter.next_page() {
                    Ok(Some(page)) => lock(&self.pages).push(Arc::new(page)),
                    Ok(None) => *state = State::Finished,
                    Err(exceeded) => *state = State::Stopped(exceeded),
                },
                State::Finished => break,
                State::Stopped(exceeded) => return Err(*exceeded),
            }
        }
        Ok(count().min(wanted))
    }
}

/// A typesetter that has panicked cannot be trusted to go on, so its panic goes on instead, to where the API
/// turns it into an error.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(|_| resume_unwind(Box::new("typesetting has failed")))
}
