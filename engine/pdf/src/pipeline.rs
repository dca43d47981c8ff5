//! Takes each page through its steps, on whichever thread is free.
//!
//! Painting and encoding run in parallel. Between them the page's glyphs get their codes, and after them it joins
//! the file; those two steps go in page order, so that the bytes do not depend on the threads. A page that is
//! early is set aside for the thread that brings the one before it, so no thread waits.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use jopan_display::scene::Scene;
use jopan_display::{Page, PageSource, RenderError};
use jopan_model::Limits;
use rayon::Scope;

use crate::content::{self, EncodedPage};
use crate::document::Document;
use crate::font::{Census, Codes, Fonts};
use crate::{Losses, Pdf};

/// How many pages may be under way for each thread. One that is slow holds up no more than these.
const PAGES_PER_THREAD: usize = 4;
/// However many threads there are.
const MOST_PAGES: usize = 32;

type Outcome<T> = Result<T, RenderError>;

pub(crate) struct Pipeline<'a> {
    options: &'a Pdf,
    pages: &'a PageSource<'a>,
    limits: &'a Limits,
    next_page: AtomicUsize,
    /// The index before which the work pauses.
    pause: usize,
    /// A page has failed, or is past the last.
    has_ended: AtomicBool,
    painted: Mutex<(InOrder<(Census, Page)>, Fonts)>,
    /// The document, or the failure of the first page that has one.
    encoded: Mutex<(InOrder<Outcome<EncodedPage>>, Outcome<Document<'a>>)>,
}

impl<'a> Pipeline<'a> {
    pub fn new(options: &'a Pdf, pages: &'a PageSource<'a>, limits: &'a Limits) -> Outcome<Self> {
        if options.pdf_ua && !options.tagged {
            return Err(RenderError::Encoding("PDF/UA cannot be written without tags".into()));
        }
        Ok(Self {
            options,
            pages,
            limits,
            next_page: AtomicUsize::new(0),
            pause: 0,
            has_ended: AtomicBool::new(false),
            painted: Mutex::default(),
            encoded: Mutex::new((InOrder::default(), Ok(Document::new(options)))),
        })
    }

    /// Adds up to `count` more pages to the file.
    pub fn advance(&mut self, count: usize) {
        *self.next_page.get_mut() = self.pause;
        self.pause = self.pause.saturating_add(count);
        let pipeline = &*self;
        rayon::scope(|scope| {
            (0..MOST_PAGES.min(PAGES_PER_THREAD * rayon::current_num_threads()))
                .for_each(|_| scope.spawn(|scope| pipeline.paint_next(scope)))
        });
    }

    /// The bytes that are new since the last call. `None` once the pages have ended or one has failed.
    pub fn take_bytes(&mut self) -> Option<Vec<u8>> {
        let (_, outcome) = &mut *lock(&self.encoded);
        outcome.as_mut().ok().filter(|_| !self.has_ended.load(Ordering::Relaxed)).map(Document::take_bytes)
    }

    /// The rest of the file.
    pub fn finish(self) -> Outcome<(Vec<u8>, Losses)> {
        let (_, fonts) = self.painted.into_inner().unwrap_or_else(PoisonError::into_inner);
        let (_, document) = self.encoded.into_inner().unwrap_or_else(PoisonError::into_inner);
        document?.finish(&fonts, self.limits)
    }

    fn paint_next<'s>(&'s self, scope: &Scope<'s>) {
        if self.has_ended.load(Ordering::Relaxed) {
            return;
        }
        let index = self.next_page.fetch_add(1, Ordering::Relaxed);
        if index >= self.pause {
            return;
        }
        match self.limits.check_time().and_then(|()| (self.pages)(index)) {
            Ok(Some(page)) => self.give_codes(index, Census::of(&page), page, scope),
            Ok(None) => self.has_ended.store(true, Ordering::Relaxed),
            Err(exceeded) => self.add(index, Err(exceeded.into()), scope),
        }
    }

    fn give_codes<'s>(&'s self, index: usize, census: Census, page: Page, scope: &Scope<'s>) {
        let (queue, fonts) = &mut *lock(&self.painted);
        for (index, (census, page)) in queue.put(index, (census, page)) {
            let codes = fonts.register(census);
            scope.spawn(move |scope| self.add(index, self.encode(page, codes), scope));
        }
    }

    fn encode(&self, page: Page, codes: Codes) -> Outcome<EncodedPage> {
        self.limits.check_time()?;
        Ok(content::encode(&Scene::new(&page, self.limits)?, &codes, self.options.tagged, self.limits)?)
    }

    fn add<'s>(&'s self, index: usize, page: Outcome<EncodedPage>, scope: &Scope<'s>) {
        self.has_ended.fetch_or(page.is_err(), Ordering::Relaxed);
        let (queue, outcome) = &mut *lock(&self.encoded);
        for (_, page) in queue.put(index, page) {
            let Ok(document) = outcome else { return };
            match page.and_then(|page| document.add_page(page)) {
                Ok(()) => scope.spawn(|scope| self.paint_next(scope)),
                Err(failure) => *outcome = Err(failure),
            }
        }
    }
}

/// The scope passes a panic on, so nothing is made of what one leaves behind.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes values in any order, and gives them out by their indices, from 0 and without a gap.
struct InOrder<T> {
    next: usize,
    early: BTreeMap<usize, T>,
}

impl<T> Default for InOrder<T> {
    fn default() -> Self {
        Self { next: 0, early: BTreeMap::new() }
    }
}

impl<T> InOrder<T> {
    /// Gives the values whose turn has come with this one.
    fn put(&mut self, index: usize, value: T) -> impl Iterator<Item = (usize, T)> {
        self.early.insert(index, value);
        std::iter::from_fn(|| self.early.remove_entry(&self.next).inspect(|_| self.next += 1))
    }
}
