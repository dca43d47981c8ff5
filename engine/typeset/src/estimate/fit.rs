//! Finds the likeliest figures of a font, given bounds on sums of its widths.
//!
//! This is a logistic regression. Each bound is a soft wall, which pushes the figures to its right side, and the
//! table that is adjusted pulls them back, so that a figure of which the lines say little stays ordinary. The walls
//! start very soft and harden, and one that stays far on the wrong side is let go as a stale line.

use std::array::from_fn;

use jopan_fonts::{Figure, Figures};
use wide::f64x4;

use super::evidence::{Evidence, Outcome};

/// A glyph of the font, before any adjustment.
#[derive(Clone, Copy)]
pub(super) struct Term {
    /// Its place in [`Evidence::glyphs`].
    pub place: usize,
    /// In em.
    pub advance: f64,
    /// The part of the advance that bold adds.
    pub extra: f64,
    pub share: Option<(Figure, f64)>,
}

/// One unknown for each figure, and a last one that widens all Latin letters together. Each is in units of its
/// spread, so that before any evidence it is 0 ± 1.
const UNKNOWNS: usize = Figure::ALL.len() + 1;
type Vector = [f64; UNKNOWNS];

/// How far each figure strays among the measured Korean fonts, in em: by itself, and with the others.
fn spread(figure: Figure) -> (f64, f64) {
    match figure {
        Figure::Syllable => (0.06, 0.0),
        Figure::Digit | Figure::Lowercase => (0.03, 0.04),
        Figure::Capital => (0.05, 0.04),
        Figure::Stop | Figure::Bracket | Figure::Space => (0.06, 0.02),
        Figure::Punctuation => (0.06, 0.03),
        Figure::Hyphen => (0.15, 0.0),
        Figure::Quote | Figure::MiddleDot | Figure::WideBracket => (0.3, 0.0),
    }
}

/// In em, stage by stage. The first reaches across the error of a whole line.
const SOFTNESS: [f64; 8] = [4.0, 2.0, 1.0, 0.5, 0.25, 0.12, 0.06, 0.03];
const ROUNDS_PER_STAGE: usize = 5;
/// How far a letter's advance lies from its figure's share, in em. The more letters, the softer a wall must stay.
const LETTER_ERROR: f64 = 0.02;
/// The room between the nearest walls is about this many em, divided by the number of lines. Walls that soft leave
/// a figure in the middle of it. Harder ones would leave it against the one that is nearer the table.
const LEEWAY: f64 = 1.0;
/// The share of bounds that are expected to be wrong.
const STALE: f64 = 0.02;
/// No font has a figure outside these, in em.
const RANGE: (f64, f64) = (0.1, 1.3);

/// A bound, in em of its text.
#[derive(Clone, Copy, Default)]
struct Wall {
    /// How far the table as it is lies on the right side.
    margin: f64,
    /// How much the margin grows with each figure.
    slopes: Figures<f64>,
    least_softness: f64,
}

const LANES: usize = 4;

/// Walls that are worked at once, with their slopes by the unknowns.
struct Batch {
    margin: f64x4,
    /// Only those that are not zero for all. Most lines lack most kinds of character.
    slopes: Vec<(usize, f64x4)>,
    least_softness: f64x4,
}

pub(super) struct Problem {
    table: Figures<f64>,
    walls: Vec<Wall>,
}

impl Problem {
    /// `advances` are those of the other fonts' glyphs.
    pub fn new(
        evidence: &Evidence<'_>,
        font: usize,
        terms: &[Term],
        table: Figures<f64>,
        advances: &[i32],
    ) -> Self {
        let mut by_place = vec![None; advances.len()];
        terms.iter().for_each(|term| by_place[term.place] = Some(term));
        let centring = LEEWAY / evidence.line_count(font).max(1) as f64;
        let walls = evidence.bounds(font).filter_map(|bound| {
            // A sum of whole steps that must stay within the room has half a step more.
            let (mut slack, mut slopes) = (f64::from(bound.room) + 0.5, Figures::<f64>::default());
            let (mut em, mut letters) = (0.0_f64, 0.0);
            for &(place, count) in &bound.counts {
                let count = f64::from(count);
                let Some(term) = by_place[place] else {
                    slack -= count * f64::from(advances[place]);
                    continue;
                };
                let scale = evidence.glyphs[place].scale;
                slack -= count * scale.unrounded(term.advance);
                em = em.max(scale.steps_per_em());
                if let Some((figure, share)) = term.share {
                    slopes[figure as usize] -= count * share * scale.steps_per_em();
                    letters += if matches!(figure, Figure::Syllable | Figure::Space) { 0.0 } else { count };
                }
            }
            let unit = if bound.outcome == Outcome::Fitted { em } else { -em };
            (em > 0.0).then(|| Wall {
                margin: slack / unit,
                slopes: slopes.map(|slope| slope / unit),
                least_softness: (LETTER_ERROR * f64::sqrt(letters)).max(centring),
            })
        });
        let mut walls = Vec::from_iter(walls);
        // The walls of a batch then have the same few slopes.
        walls.sort_by_cached_key(|wall| {
            wall.slopes.iter().rfold(0, |kinds, slope| 2 * kinds + u32::from(*slope != 0.0))
        });
        // One without a slope pushes nothing.
        walls.resize(walls.len().next_multiple_of(LANES), Wall::default());
        Self { table, walls }
    }

    /// In thousandths of an em. `syllable` fixes that figure.
    pub fn solve(&self, syllable: Option<u16>) -> Figures<u16> {
        let mut start = self.table;
        let mut spreads = Figure::ALL.map(spread);
        if let Some(syllable) = syllable {
            start[Figure::Syllable as usize] = f64::from(syllable) / 1000.0;
            spreads[Figure::Syllable as usize] = (0.0, 0.0);
        }
        let in_unknowns = |walls: &[Wall; LANES]| {
            let mut margin = f64x4::from_array(walls.each_ref().map(|wall| wall.margin));
            let mut slopes = [f64x4::ZERO; UNKNOWNS];
            for (figure, &(alone, together)) in spreads.iter().enumerate() {
                let slope = f64x4::from_array(walls.each_ref().map(|wall| wall.slopes[figure]));
                margin += slope * (start[figure] - self.table[figure]);
                slopes[figure] = slope * alone;
                slopes[UNKNOWNS - 1] += slope * together;
            }
            let felt = slopes.into_iter().enumerate().filter(|(_, slope)| *slope != f64x4::ZERO);
            let least_softness = f64x4::from_array(walls.each_ref().map(|wall| wall.least_softness));
            Batch { margin, slopes: felt.collect(), least_softness }
        };
        let walls: Vec<_> = self.walls.as_chunks().0.iter().map(in_unknowns).collect();
        let mut unknowns = Vector::default();
        for softness in SOFTNESS {
            for _ in 0..ROUNDS_PER_STAGE {
                improve(&mut unknowns, &walls, softness);
            }
        }
        from_fn(|figure| {
            let (alone, together) = spreads[figure];
            let em = start[figure] + alone * unknowns[figure] + together * unknowns[UNKNOWNS - 1];
            (em.clamp(RANGE.0, RANGE.1) * 1000.0).round() as u16
        })
    }
}

/// One step of Newton's method.
fn improve(unknowns: &mut Vector, walls: &[Batch], softness: f64) {
    /// A wall with less force is passed over. Even the hardest has less from `OUT_OF_REACH` times its softness on.
    const LEAST_FORCE: f64 = 1e-3;
    const OUT_OF_REACH: f64 = 17.0;
    let (mut push, mut stiffness) = ([f64x4::ZERO; UNKNOWNS], [[f64x4::ZERO; UNKNOWNS]; UNKNOWNS]);
    for Batch { margin, slopes, least_softness } in walls {
        let hardness = 1.0 / least_softness.fast_max(f64x4::splat(softness));
        let depth =
            slopes.iter().fold(*margin, |sum, &(unknown, slope)| sum + slope * unknowns[unknown]) * hardness;
        let is_in_reach = depth.abs().simd_le(f64x4::splat(OUT_OF_REACH));
        if is_in_reach.none() {
            continue;
        }
        // The chance that a wall is sound, `holds / (holds + STALE)`, times the chance that it does not hold.
        let (holds, fails) = odds(depth);
        let all = holds + fails;
        let force = holds * fails / ((holds + STALE * all) * all) * hardness;
        let force = force & is_in_reach & force.simd_gt(f64x4::splat(LEAST_FORCE));
        for (index, &(row, slope)) in slopes.iter().enumerate() {
            push[row] += force * slope;
            let (row, weight) = (&mut stiffness[row], force * hardness * slope);
            slopes[index..].iter().for_each(|&(column, other)| row[column] += weight * other);
        }
    }
    // The order of a sum changes its last digit, and `reduce_add` has another on each system.
    let total = |lanes: f64x4| lanes.to_array().iter().sum::<f64>();
    let push = from_fn(|row| total(push[row]) - unknowns[row]);
    let stiffness = from_fn(|row| from_fn(|column| total(stiffness[row][column]) + f64::from(column == row)));
    for (unknown, step) in unknowns.iter_mut().zip(solution(stiffness, push)) {
        *unknown += step;
    }
}

/// Two numbers whose ratio is about `exp(x)`, as the logistic function has it. `exp` itself may differ in its last digit
/// from one system to another, and the pages must not.
fn odds(x: f64x4) -> (f64x4, f64x4) {
    let root = 1.0 + x.abs() / 64.0;
    let growth = (0..6).fold(root, |power, _| power * power);
    let is_positive = x.simd_gt(f64x4::ZERO);
    (is_positive.select(growth, f64x4::ONE), is_positive.select(f64x4::ONE, growth))
}

/// Solves `matrix · x = sums` by elimination. The matrix is symmetric, so only its upper half is given and used. It is
/// positive definite, so no pivot is zero.
fn solution(mut matrix: [Vector; UNKNOWNS], mut sums: Vector) -> Vector {
    for pivot in 0..UNKNOWNS {
        let pivot_row = matrix[pivot];
        for row in (pivot + 1..UNKNOWNS).filter(|row| pivot_row[*row] != 0.0) {
            let factor = pivot_row[row] / pivot_row[pivot];
            (row..UNKNOWNS).for_each(|column| matrix[row][column] -= factor * pivot_row[column]);
            sums[row] -= factor * sums[pivot];
        }
    }
    for row in (0..UNKNOWNS).rev() {
        let known: f64 = (row + 1..UNKNOWNS).map(|column| matrix[row][column] * sums[column]).sum();
        sums[row] = (sums[row] - known) / matrix[row][row];
    }
    sums
}
