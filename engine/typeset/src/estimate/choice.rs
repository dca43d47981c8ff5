//! Picks, for each font in doubt, the widths that agree best with the evidence.

use std::cell::LazyCell;
use std::cmp::Reverse;
use std::collections::BTreeSet;

use jopan_fonts::{Estimate, Figure, Figures, FontRequest, FontSet, Strays};
use rustc_hash::FxHashMap;

use super::evidence::Evidence;
use super::fit::{self, Term};
use super::tally::Tally;
use crate::resources;

/// Some saved lines are stale or follow a rule that we lack. Other widths are believed only if they explain more
/// than one line in so many.
const NOISE: usize = 100;
/// Bounds the search for stray characters.
const MOST_SUSPECTS: usize = 48;

/// One estimate for each font in doubt. Fonts that share lines depend on each other, so they are chosen twice.
pub(super) fn choose(fonts: &FontSet, evidence: &Evidence<'_>) -> Vec<Option<Estimate>> {
    let mut tally = tally_by_name(fonts, evidence);
    let mut order: Vec<_> =
        (0..evidence.doubts.len()).filter(|&font| evidence.line_count(font) > 0).collect();
    order.sort_by_key(|&font| Reverse(evidence.line_count(font)));
    let mut estimates = vec![None; evidence.doubts.len()];
    for &font in order.iter().chain(order.iter().filter(|&&font| evidence.shares_lines(font))) {
        let trial = best(fonts, evidence, font, &mut tally);
        trial.apply(&mut tally);
        estimates[font] = trial.estimate;
    }
    estimates
}

/// With the widths that the name of each font gives.
pub(super) fn tally_by_name<'e>(fonts: &FontSet, evidence: &'e Evidence<'e>) -> Tally<'e> {
    let mut tally = Tally::new(evidence);
    for font in (0..evidence.doubts.len()).filter(|&font| evidence.line_count(font) > 0) {
        Trial::new(fonts, evidence, font, None).apply(&mut tally);
    }
    tally
}

/// The widths that the name gives come first, then those of other fonts, and figures of its own last: the freer a
/// guess is, the more lines it explains by chance.
fn best<'e>(fonts: &FontSet, evidence: &'e Evidence<'e>, font: usize, tally: &mut Tally) -> Trial<'e> {
    let candidates = &evidence.doubts[font].candidates;
    let noise = evidence.line_count(font) / NOISE;
    let mut best = Trial::new(fonts, evidence, font, None);
    let mut fewest = best.misses(tally);
    for (estimates, adjusts) in [(&candidates.whole, false), (&candidates.adjustable, true)] {
        let mut needed = fewest.saturating_sub(noise);
        for &estimate in estimates {
            if needed == 0 {
                break;
            }
            let mut trial = Trial::new(fonts, evidence, font, Some(estimate));
            if adjusts {
                trial.adjust(tally);
            }
            let misses = trial.misses(tally);
            if misses < needed {
                (best, fewest, needed) = (trial, misses, misses);
            }
        }
    }
    best
}

/// One guess at the widths of one font.
#[derive(Clone)]
struct Trial<'e> {
    evidence: &'e Evidence<'e>,
    font: usize,
    estimate: Option<Estimate>,
    /// The figures of the table before any adjustment, in em.
    table: Figures<f64>,
    terms: Vec<Term>,
}

impl<'e> Trial<'e> {
    fn new(fonts: &FontSet, evidence: &'e Evidence<'e>, font: usize, estimate: Option<Estimate>) -> Self {
        let request = FontRequest { estimate, ..resources::request(evidence.doubts[font].face) };
        let (regular, bold) =
            (fonts.font(&request), LazyCell::new(|| fonts.font(&FontRequest { bold: true, ..request })));
        // A character comes in many sizes.
        let mut known = FxHashMap::default();
        let glyphs = evidence.glyphs.iter().enumerate().filter(|(_, glyph)| glyph.font == font);
        let terms = glyphs.map(|(place, glyph)| {
            let term = known.entry((glyph.character, glyph.bold)).or_insert_with(|| {
                let measure = if glyph.bold { &bold } else { &regular };
                let (advance, share) =
                    (measure.advance(glyph.character), measure.share_of_figure(glyph.character));
                let extra = if glyph.bold { advance - regular.advance(glyph.character) } else { 0.0 };
                Term { place, advance, extra, share }
            });
            Term { place, ..*term }
        });
        let table = Figure::ALL.map(|figure| regular.figure(figure));
        Self { evidence, font, estimate, table, terms: terms.collect() }
    }

    /// Writes the advances of this font's glyphs, rounded as the typesetter will round them.
    fn apply(&self, tally: &mut Tally) {
        self.apply_to(&self.terms, tally);
    }

    fn apply_to<'t>(&self, terms: impl IntoIterator<Item = &'t Term>, tally: &mut Tally) {
        for term in terms {
            tally.set(term.place, self.evidence.glyphs[term.place].scale.advance(self.advance(term)));
        }
    }

    /// In em.
    fn advance(&self, term: &Term) -> f64 {
        let Some(Estimate { figures: Some(figures), strays, .. }) = &self.estimate else {
            return term.advance;
        };
        let character = self.evidence.glyphs[term.place].character;
        let stray = strays.iter().flatten().find(|(stray, _)| *stray == character);
        match (stray, term.share) {
            (Some(&(_, thousandths)), _) => em(thousandths) + term.extra,
            (None, Some((figure, share))) => share * em(figures[figure as usize]) + term.extra,
            (None, None) => term.advance,
        }
    }

    fn misses(&self, tally: &mut Tally) -> usize {
        self.apply(tally);
        tally.missed_in(self.font).count()
    }

    /// The tally must have this trial's last figures, if it has had any.
    fn misses_with(&mut self, figures: Figures<u16>, tally: &mut Tally) -> usize {
        let before = self.estimate.as_mut().and_then(|estimate| estimate.figures.replace(figures));
        let has_changed = |term: &&Term| match (before, term.share) {
            (Some(before), Some((figure, _))) => before[figure as usize] != figures[figure as usize],
            (before, _) => before.is_none(),
        };
        self.apply_to(self.terms.iter().filter(has_changed), tally);
        tally.missed_in(self.font).count()
    }

    fn adjust(&mut self, tally: &mut Tally) {
        let problem = fit::Problem::new(self.evidence, self.font, &self.terms, self.table, tally.advances());
        let known = self.evidence.doubts[self.font].candidates.syllable;
        let free = problem.solve(known);
        // Most fonts' syllables are a whole em wide, and most of the others' a whole number of hundredths.
        let syllable = free[Figure::Syllable as usize];
        let hundredths = Some((syllable + 5) / 10 * 10).filter(|round| *round != 1000);
        let round = [1000]
            .into_iter()
            .chain(hundredths)
            .filter(|round| known.is_none() && round.abs_diff(syllable) <= 20);
        let tried = round.map(|round| problem.solve(Some(round))).chain([free]);
        let tried = tried.map(|figures| (self.misses_with(figures, tally), figures));
        let (mut fewest, mut best) = tried.min_by_key(|(misses, _)| *misses).unwrap_or((0, free));
        // The fit knows nothing of Hangul's rounding, which a small step in one figure may make up for.
        self.misses_with(best, tally);
        let suspects = self.suspects(tally);
        let may_help = |figure: &Figure| match figure {
            Figure::Syllable => known.is_none(),
            Figure::Space => true,
            _ => suspects.iter().any(|term| term.share.is_some_and(|(its, _)| its == *figure)),
        };
        for figure in Figure::ALL.into_iter().filter(may_help) {
            let (start, step) = (best, if figure == Figure::Syllable { 1 } else { 4 });
            for offset in (1..=6).flat_map(|steps| [steps * step, -steps * step]) {
                let mut figures = start;
                figures[figure as usize] = start[figure as usize].saturating_add_signed(offset);
                let misses = if fewest > 0 { self.misses_with(figures, tally) } else { break };
                if misses < fewest {
                    (fewest, best) = (misses, figures);
                }
            }
        }
        self.misses_with(best, tally);
        self.find_strays(tally);
    }

    /// Gives widths of their own to the few characters that account for most of the lines that are still missed.
    fn find_strays(&mut self, tally: &mut Tally) {
        for slot in 0..Strays::default().len() {
            let (before, unchanged) = (self.misses(tally), self.estimate);
            let (mut fewest, mut best) = (before, unchanged);
            for term in self.suspects(tally) {
                let character = self.evidence.glyphs[term.place].character;
                let Some((thousandths, gain)) =
                    self.best_width(character, self.advance(&term) - term.extra, tally)
                else {
                    continue;
                };
                if before - gain < fewest {
                    (fewest, best) = (before - gain, unchanged);
                    best.iter_mut()
                        .for_each(|estimate| estimate.strays[slot] = Some((character, thousandths)));
                }
            }
            self.estimate = best;
            if fewest == before {
                break;
            }
        }
    }

    /// One term for each character in the bounds that do not hold, unless it has its own width already.
    fn suspects(&self, tally: &Tally) -> Vec<Term> {
        let mut is_in_missed = vec![false; self.evidence.glyphs.len()];
        tally
            .missed_in(self.font)
            .flat_map(|bound| &bound.counts)
            .for_each(|(place, _)| is_in_missed[*place] = true);
        let strays = self.estimate.iter().flat_map(|estimate| estimate.strays).flatten();
        let mut seen: BTreeSet<_> = strays.map(|(stray, _)| stray).chain(['가', ' ']).collect();
        let is_new = |term: &&Term| {
            is_in_missed[term.place]
                && term.advance > 0.0
                && seen.insert(self.evidence.glyphs[term.place].character)
        };
        self.terms.iter().filter(is_new).take(MOST_SUSPECTS).copied().collect()
    }

    /// The nearest width for the character that mends the most bounds, and how many that is.
    fn best_width(&self, character: char, present: f64, tally: &mut Tally) -> Option<(u16, usize)> {
        let glyphs = &self.evidence.glyphs;
        let terms =
            Vec::from_iter(self.terms.iter().filter(|term| glyphs[term.place].character == character));
        // A letter or a digit is much alike in all fonts. A sign may be anything from a dot to a full square.
        let step = if character.is_ascii() { 0.015 } else { 0.1 };
        let widths =
            (1..=8).flat_map(|steps| [present + step * f64::from(steps), present - step * f64::from(steps)]);
        let before = tally.missed();
        let tried = widths.filter(|width| (0.15..=1.05).contains(width)).map(|width| {
            let thousandths = (width * 1000.0).round() as u16;
            for term in &terms {
                tally.set(term.place, glyphs[term.place].scale.advance(em(thousandths) + term.extra));
            }
            (thousandths, tally.missed())
        });
        let best = tried.min_by_key(|(_, missed)| *missed);
        self.apply_to(terms, tally);
        best.filter(|(_, after)| *after < before).map(|(thousandths, after)| (thousandths, before - after))
    }
}

fn em(thousandths: u16) -> f64 {
    f64::from(thousandths) / 1000.0
}
