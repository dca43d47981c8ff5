//! Which bounds hold, kept up to date as widths are tried. Changing a width touches only the lines that have its glyph.

use super::evidence::{Bound, Evidence, Outcome};

pub(super) struct Tally<'e> {
    evidence: &'e Evidence<'e>,
    /// Of each glyph, in steps.
    advances: Vec<i32>,
    /// For each glyph, the bounds that hold it and how often.
    uses: Vec<Vec<(usize, i64)>>,
    /// By how much each bound holds. It is missed if that is below zero.
    margins: Vec<i64>,
    missed: usize,
}

impl<'e> Tally<'e> {
    /// All advances start at zero.
    pub fn new(evidence: &'e Evidence<'e>) -> Self {
        let (mut uses, mut margins) = (vec![Vec::new(); evidence.glyphs.len()], Vec::new());
        for (index, bound) in evidence.all_bounds().iter().enumerate() {
            // Text that fitted may fill its room, and text that overflowed took at least a step more.
            let (sign, margin) = match bound.outcome {
                Outcome::Fitted => (-1, i64::from(bound.room)),
                Outcome::Overflowed => (1, -1 - i64::from(bound.room)),
            };
            margins.push(margin);
            bound
                .counts
                .iter()
                .for_each(|&(glyph, count)| uses[glyph].push((index, sign * i64::from(count))));
        }
        let missed = margins.iter().filter(|margin| **margin < 0).count();
        Self { evidence, advances: vec![0; uses.len()], uses, margins, missed }
    }

    pub fn advances(&self) -> &[i32] {
        &self.advances
    }

    pub fn set(&mut self, glyph: usize, advance: i32) {
        let growth = i64::from(advance) - i64::from(std::mem::replace(&mut self.advances[glyph], advance));
        if growth == 0 {
            return;
        }
        for &(bound, weight) in &self.uses[glyph] {
            let margin = &mut self.margins[bound];
            self.missed -= usize::from(*margin < 0);
            *margin += weight * growth;
            self.missed += usize::from(*margin < 0);
        }
    }

    /// How many bounds are missed, in all fonts.
    pub fn missed(&self) -> usize {
        self.missed
    }

    pub fn missed_in(&self, font: usize) -> impl Iterator<Item = &Bound> {
        let missed = self.evidence.places_of_bounds(font).iter().filter(|bound| self.margins[**bound] < 0);
        missed.map(|bound| &self.evidence.all_bounds()[*bound])
    }
}
