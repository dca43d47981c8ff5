//! The exact share of each pixel that closed polygons cover.
//!
//! An edge covers all that lies below it, or takes that away if it runs the other way. Each edge notes only how this
//! changes from one row to the next, and the rows are summed at the end. No edge is longer than a pixel each way, so
//! each touches two columns and three rows, and four are worked at once without a branch.

use jopan_display::kurbo::Vec2;
use wide::{f32x4, i16x8, i32x8, u8x16};

use crate::area::Area;
use crate::blend::LANES;

/// How many edges are worked at once.
pub(crate) const EDGES_PER_STEP: usize = 4;

#[derive(Default)]
pub(crate) struct Accumulator {
    width: usize,
    /// The cells of a row, with room for a column beyond the area.
    pitch: usize,
    /// By how much each pixel is more covered than the one above it. Two rows lie below the area.
    changes: Vec<f32>,
    /// From the polygons' coordinates to the area's.
    shift: [f32; 2],
}

impl Accumulator {
    /// Starts on polygons that lie within the area once they are moved by `offset`.
    pub fn begin(&mut self, area: Area, offset: Vec2) {
        (self.width, self.pitch) = (area.width(), (area.width() + 1).next_multiple_of(LANES));
        self.changes.clear();
        self.changes.resize(self.pitch * (area.height() + 2), 0.0);
        self.shift = [(offset.x - f64::from(area.x0)) as f32, (offset.y - f64::from(area.y0)) as f32];
    }

    /// Takes the corners of a closed polygon, which has a multiple of [`EDGES_PER_STEP`] edges.
    pub fn add(&mut self, xs: &[f32], ys: &[f32]) {
        let [xs, ys] = [(xs, self.shift[0]), (ys, self.shift[1])].map(|(values, shift)| {
            let moved = move |four: &[f32; 4]| f32x4::from_array(*four) + shift;
            let ends = values.get(1..).unwrap_or_default();
            values.as_chunks().0.iter().map(moved).zip(ends.as_chunks().0.iter().map(moved))
        });
        for ((x0, x1), (y0, y1)) in xs.zip(ys) {
            let (column, row) = (x0.fast_min(x1).fast_trunc_int(), y0.fast_min(y1).fast_trunc_int());
            let (left, top) = (f32x4::from_i32x4(column), f32x4::from_i32x4(row));
            let (x0, x1, y0, y1) = (x0 - left, x1 - left, y0 - top, y1 - top);

            // The edge's part in each of the two columns. One of them may be a point.
            let run = x1 - x0;
            let slope = run.abs().simd_gt(f32x4::splat(1e-6)).select((y1 - y0) / run, f32x4::splat(0.0));
            let part = |from: f32x4, to: f32x4| {
                let height_at =
                    |x: f32x4| (y0 + slope * (x - x0)).fast_max(y0.fast_min(y1)).fast_min(y0.fast_max(y1));
                changes_by_row(to - from, height_at(from), height_at(to))
            };
            let one = f32x4::splat(1.0);
            let (first, second) =
                (part(x0.fast_min(one), x1.fast_min(one)), part(x0.fast_max(one), x1.fast_max(one)));

            let (columns, rows) = (column.to_array(), row.to_array());
            for edge in 0..EDGES_PER_STEP {
                let start = rows[edge] as usize * self.pitch + columns[edge] as usize;
                let Some(cells) = self.changes.get_mut(start..start + 2 * self.pitch + 2) else { continue };
                for down in 0..3 {
                    cells[down * self.pitch] += first[down][edge];
                    cells[down * self.pitch + 1] += second[down][edge];
                }
            }
        }
    }

    /// Adds the levels of the area, by rows.
    pub fn finish(&mut self, levels: &mut Vec<u8>) {
        let (sums, later) = self.changes.split_at_mut(self.pitch);
        for next in later[..later.len() - self.pitch].chunks_exact(self.pitch) {
            let end = levels.len() + self.width;
            for shares in sums.as_chunks().0 {
                levels.extend_from_slice(&to_levels(shares));
            }
            levels.truncate(end);
            sums.iter_mut().zip(next).for_each(|(sum, change)| *sum += change);
        }
    }
}

/// For edges of a signed width within one column, whose ends lie in the first two rows: by how much each of three rows
/// is more covered than the one above.
#[inline(always)]
fn changes_by_row(width: f32x4, y0: f32x4, y1: f32x4) -> [[f32; 4]; 3] {
    let (zero, one) = (f32x4::splat(0.0), f32x4::splat(1.0));
    let (top, bottom) = (y0.fast_min(y1), y0.fast_max(y1));
    let (deepest, shallowest) = ((one - top).fast_max(zero), (one - bottom).fast_max(zero));
    let share_in_first_row = (deepest / (bottom - top + 1e-9)).fast_min(one);
    let covered_of_first = (deepest + shallowest) * 0.5 * share_in_first_row;
    let bare_of_second = covered_of_first + (top + bottom) * 0.5 - one;
    let (first, third) = (width * covered_of_first, width * bare_of_second);
    [first.to_array(), (width - first - third).to_array(), third.to_array()]
}

/// Overlapping polygons cover a pixel more than once, which counts as once.
#[inline(always)]
fn to_levels(shares: &[f32; LANES]) -> [u8; LANES] {
    let shares: [f32x4; 4] = bytemuck::cast(*shares);
    let level = |four: usize| (shares[four].abs() * 255.0 + 0.5).fast_trunc_int();
    let narrow = |first: usize| {
        i16x8::from_i32x8_saturate(bytemuck::cast::<_, i32x8>([level(first), level(first + 1)]))
    };
    u8x16::narrow_i16x8(narrow(0), narrow(2)).to_array()
}
