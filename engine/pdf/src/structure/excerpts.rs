//! The starts of the few texts that must also serve as a title or a description.

use rustc_hash::FxHashMap;

use crate::language::Letters;
use crate::metadata::stated;

const ENOUGH_BYTES: usize = 300;

/// What is known of the text of some content.
#[derive(Default)]
pub(crate) struct Excerpt {
    /// Its start.
    text: String,
    pub(super) letters: Letters,
}

impl Excerpt {
    pub fn push(&mut self, text: &str, letters: Letters) {
        self.letters += letters;
        extend(&mut self.text, text);
    }
}

/// What an element's text may be needed for.
#[derive(Clone, Copy)]
pub(super) struct Uses {
    /// Of the document, if no text comes before it.
    pub title: bool,
    /// Of the link or the figure that it lies in.
    pub description: bool,
}

/// By element, without the text of the elements in it.
#[derive(Default)]
pub(super) struct Excerpts {
    texts: FxHashMap<usize, String>,
    /// The first element that has words for a title.
    opening: Option<usize>,
}

impl Excerpts {
    pub fn add(&mut self, element: usize, excerpt: &Excerpt, uses: Uses) {
        let may_open = uses.title && self.opening.is_none_or(|opening| element <= opening);
        if may_open || uses.description {
            extend(self.texts.entry(element).or_default(), &excerpt.text);
        }
        if may_open && self.of(element).is_some() {
            self.opening = Some(element);
        }
    }

    pub fn of(&self, element: usize) -> Option<String> {
        stated(self.texts.get(&element)?)
    }

    pub fn opening_words(&self) -> Option<String> {
        self.of(self.opening?)
    }
}

fn extend(start: &mut String, more: &str) {
    if start.len() < ENOUGH_BYTES {
        start.push_str(more);
    }
}
