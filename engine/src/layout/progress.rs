//! One typesetter and its finished pages, shared by any number of threads.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError, WaitTimeoutResult};
use std::time::Duration;

use jopan_model::{LimitExceeded, Limits};
use jopan_typeset::{PageLayout, Typesetter};

/// The thread that is waited for may work for a caller who has more time, or may have stopped.
const LONGEST_WAIT: Duration = Duration::from_millis(20);

/// What becomes of a page once it has been handed out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Afterwards {
    Keep,
    /// For work that goes through the pages once.
    LetGo,
}

/// The typesetter works outside the lock, so that finished pages can be painted while later ones are typeset.
pub(super) struct Progress<'a> {
    so_far: Mutex<PagesSoFar<'a>>,
    page_made: Condvar,
    page_handed_out: Condvar,
}

struct PagesSoFar<'a> {
    /// `None` for a page that has been let go.
    pages: Vec<Option<PageLayout<'a>>>,
    /// Pages that have been let go, for the thread that typesets to free. A painter that freed them would wait for that
    /// thread's lock in the allocator, which costs a tenth of a PDF's time.
    spent: Vec<PageLayout<'a>>,
    /// That no page follows these, or the limit that the next one is over.
    end: Option<Result<(), LimitExceeded>>,
    /// The highest number of a page that has been handed out.
    handed_out: usize,
    pass: Pass,
    worker: Worker<'a>,
}

/// A page that was let go can be had again only by typesetting from the start.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    First,
    /// Such a page has been asked for. None is let go any more, so there is no third pass.
    Second,
}

enum Worker<'a> {
    Idle(Box<Typesetter<'a>>),
    /// A thread has taken the typesetter to make the next page.
    Busy,
    Panicked,
}

impl<'a> Progress<'a> {
    pub fn new(typesetter: Typesetter<'a>) -> Self {
        let worker = Worker::Idle(Box::new(typesetter));
        let so_far = PagesSoFar {
            pages: Vec::new(),
            spent: Vec::new(),
            end: None,
            handed_out: 0,
            pass: Pass::First,
            worker,
        };
        Self { so_far: Mutex::new(so_far), page_made: Condvar::new(), page_handed_out: Condvar::new() }
    }

    /// Typesets up to `wanted` pages, and says how many of them there are.
    pub fn count_up_to(&self, wanted: usize, limits: &Limits) -> Result<usize, LimitExceeded> {
        loop {
            let so_far = self.so_far();
            let count = so_far.pages.len();
            match so_far.end {
                _ if count >= wanted => return Ok(wanted),
                Some(end) => return end.map(|()| count),
                None => self.step_towards(count, so_far, limits)?,
            }
        }
    }

    /// The page with this number, if there is one.
    pub fn page(
        &self,
        number: usize,
        afterwards: Afterwards,
        limits: &Limits,
    ) -> Result<Option<PageLayout<'a>>, LimitExceeded> {
        if !(1..=self.count_up_to(number, limits)?).contains(&number) {
            return Ok(None);
        }
        loop {
            let mut so_far = self.so_far();
            so_far.handed_out = so_far.handed_out.max(number);
            // The first page is often wanted again, as a thumbnail.
            let lets_go = afterwards == Afterwards::LetGo && so_far.pass == Pass::First && number > 1;
            let place = &mut so_far.pages[number - 1];
            if let Some(page) = if lets_go { place.take() } else { place.clone() } {
                if lets_go && so_far.end.is_none() {
                    so_far.spent.push(page.clone());
                }
                drop(so_far);
                self.page_handed_out.notify_all();
                return Ok(Some(page));
            }
            so_far.pass = Pass::Second;
            self.step_towards(number - 1, so_far, limits)?;
        }
    }

    pub fn has_begun(&self) -> bool {
        !self.so_far().pages.is_empty()
    }

    /// How many finished pages follow the furthest that has been handed out.
    pub fn pages_ahead(&self) -> usize {
        self.so_far().ahead()
    }

    /// Waits a little for fewer than `count` pages to be ahead.
    pub fn wait_for_fewer(&self, count: usize) -> WaitTimeoutResult {
        let is_far = |so_far: &mut PagesSoFar<'a>| so_far.ahead() >= count;
        let waited = self.page_handed_out.wait_timeout_while(self.so_far(), LONGEST_WAIT, is_far);
        waited.unwrap_or_else(PoisonError::into_inner).1
    }

    fn so_far(&self) -> MutexGuard<'_, PagesSoFar<'a>> {
        self.so_far.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Typesets one page on the way to the one at `index`, or waits while another thread typesets one.
    fn step_towards(
        &self,
        index: usize,
        mut so_far: MutexGuard<'_, PagesSoFar<'a>>,
        limits: &Limits,
    ) -> Result<(), LimitExceeded> {
        if matches!(so_far.worker, Worker::Panicked) {
            resume_unwind(Box::new("typesetting has failed"));
        }
        limits.check_time()?;
        let Worker::Idle(mut typesetter) = std::mem::replace(&mut so_far.worker, Worker::Busy) else {
            drop(self.page_made.wait_timeout(so_far, LONGEST_WAIT));
            return Ok(());
        };
        let unused = Vec::from_iter(so_far.spent.extract_if(.., |page| !page.is_shared()));
        drop(so_far);
        drop(unused);
        if typesetter.pages_made() > index {
            typesetter.rewind();
        }
        typesetter.heed(limits);
        self.typeset_page(typesetter)
    }

    /// A typesetter that has panicked cannot be trusted to go on, so its panic goes on instead, on every thread
    /// that needs it, to where the API turns it into an error.
    fn typeset_page(&self, mut typesetter: Box<Typesetter<'a>>) -> Result<(), LimitExceeded> {
        let index = typesetter.pages_made();
        let outcome = catch_unwind(AssertUnwindSafe(|| typesetter.next_page()));
        let mut so_far = self.so_far();
        so_far.worker = if outcome.is_ok() { Worker::Idle(typesetter) } else { Worker::Panicked };
        let outcome = outcome.map(|made| so_far.record(index, made));
        drop(so_far);
        self.page_made.notify_all();
        outcome.unwrap_or_else(|panic| resume_unwind(panic))
    }
}

impl<'a> PagesSoFar<'a> {
    fn ahead(&self) -> usize {
        self.pages.len() - self.handed_out
    }

    fn record(
        &mut self,
        index: usize,
        made: Result<Option<PageLayout<'a>>, LimitExceeded>,
    ) -> Result<(), LimitExceeded> {
        match made {
            Ok(Some(page)) if index < self.pages.len() => self.pages[index] = Some(page),
            Ok(Some(page)) => self.pages.push(Some(page)),
            Ok(None) => {
                assert_eq!(index, self.pages.len(), "the second pass has made fewer pages than the first");
                self.end = Some(Ok(()));
            }
            // Only this caller's time is over.
            Err(over @ (LimitExceeded::Time | LimitExceeded::Cancelled)) => return Err(over),
            Err(exceeded) => {
                self.end = Some(Err(exceeded));
                return Err(exceeded);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use jopan_fonts::{FontLibrary, FontSet};
    use jopan_model::{Break, Document, Lazy, Paragraph, Section};
    use jopan_typeset::Options;

    use super::*;

    #[test]
    fn pages_are_let_go_until_one_is_wanted_again() {
        let page = Paragraph { break_before: Some(Break::Page), text: "가".into(), ..Paragraph::default() };
        let section = Section { paragraphs: vec![page; 4], ..Section::default() };
        let document = Document { sections: vec![Lazy::ready(section)], ..Document::default() };
        let fonts = FontSet::new(FontLibrary::built_in().into());
        let progress = Progress::new(Typesetter::new(&document, &fonts, Options::default()));
        let kept_after = |numbers: &[usize]| {
            for &number in numbers {
                assert!(progress.page(number, Afterwards::LetGo, &Limits::default()).unwrap().is_some());
            }
            Vec::from_iter(progress.so_far().pages.iter().map(Option::is_some))
        };
        assert_eq!(kept_after(&[1, 2, 3, 4, 1]), [true, false, false, false]);
        assert_eq!(progress.count_up_to(usize::MAX, &Limits::default()), Ok(4));
        assert_eq!(kept_after(&[3]), [true, true, true, false]);
        assert_eq!(kept_after(&[2, 4]), [true; 4]);
    }
}
