//! Estimates the widths of the fonts that nobody measured, from the lines that are saved in the document.
//!
//! A saved line fitted its room, and would not have with the next word. `evidence` turns that into bounds on sums
//! of widths, `choice` picks the widths that break fewest of them, and `fit` finds the figures of a font that is
//! like none that we know.
//!
//! A font is settled when the first section that uses it is opened, and from a bounded sample of lines. Its widths
//! are therefore the same whichever pages are asked for. [rule:estimated-widths]

mod choice;
mod evidence;
mod fit;
mod survey;
mod tally;

use std::collections::HashMap;
use std::sync::OnceLock;

use jopan_fonts::{Candidates, Estimate};
use jopan_model::{FontFace, FontTechnology, Styles};

pub(crate) use self::survey::survey;

/// A document lists a font once for each language. The entries with one name are one font.
type Name<'a> = (&'a str, bool);

fn name(face: &FontFace) -> Name<'_> {
    (&face.name, face.technology == FontTechnology::Hft)
}

/// For each font that has been settled, its estimate. `None` leaves it the widths that its name gives.
pub(crate) struct Estimates<'a>(HashMap<Name<'a>, OnceLock<Option<Estimate>>>);

impl<'a> Estimates<'a> {
    pub fn new(styles: &'a Styles) -> Self {
        Self(styles.fonts.iter().map(|face| (name(face), OnceLock::new())).collect())
    }

    /// A font that is used before any text of a section has it, as by a bullet, stays as it is from then on.
    pub fn of(&self, face: &'a FontFace) -> Option<Estimate> {
        *self.0.get(&name(face))?.get_or_init(|| None)
    }

    fn is_open(&self, face: &'a FontFace) -> bool {
        self.0.get(&name(face)).is_some_and(|estimate| estimate.get().is_none())
    }

    fn settle(&self, face: &'a FontFace, estimate: Option<Estimate>) {
        if let Some(settled) = self.0.get(&name(face)) {
            settled.get_or_init(|| estimate);
        }
    }
}

/// A font whose widths are in doubt.
struct Doubt<'a> {
    face: &'a FontFace,
    candidates: Candidates,
}
