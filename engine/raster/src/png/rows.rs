//! Finds what repeats in the rows of a page.
//!
//! A general compressor looks up every byte. On a page, nearly all that repeats is the pixel to the left or the one
//! above, and vector instructions find those for a whole row at once. Only where such a stretch ends is the row
//! searched, for the sake of leader dots, dashes and patterns.

use std::ops::Range;

use super::block::{Blocks, FARTHEST_COPY, LONGEST_COPY, SHORTEST_COPY};
use super::mask::Mask;
use crate::blend::{LANES, load};

const HASH_BITS: u32 = 11;

/// The planes of a row, each with a vector's length to spare.
type Row<'a, const N: usize> = [&'a [u8]; N];

/// Pixels that have come before.
#[derive(Clone, Copy, Default)]
struct Repeat {
    pixels: usize,
    /// In bytes.
    distance: usize,
}

/// Turns rows with `N` channels into literals and copies.
pub(super) struct Matcher<const N: usize> {
    width: usize,
    /// How many bytes have come before the pixels of this row.
    position: usize,
    /// In both, bit x tells of pixel x + 1, because the first pixel has none to its left.
    like_left: Mask,
    like_above: Mask,
    /// By the hash of eight levels: the column where they last followed a copy.
    last_column: Box<[u32; 1 << HASH_BITS]>,
    /// By the hash of a colour: the colour, and the position where it was last new.
    last_color: Box<[(u32, usize); 1 << HASH_BITS]>,
}

impl<const N: usize> Matcher<N> {
    /// The fewest pixels that are cheaper to copy than to repeat.
    const LEAST_FROM_LEFT: usize = SHORTEST_COPY.div_ceil(N);
    /// A longer distance takes about as many more bits as two levels do.
    const COST_OF_DISTANCE: usize = 2_usize.div_ceil(N);

    pub fn new(width: usize) -> Self {
        Self {
            width,
            position: 0,
            like_left: Mask::new(width),
            like_above: Mask::new(width),
            last_column: Box::new([0; _]),
            last_color: Box::new([(u32::MAX, 0); _]),
        }
    }

    fn stride(&self) -> usize {
        1 + N * self.width
    }

    pub fn add_row(&mut self, row: Row<N>, above: Option<Row<N>>, out: &mut Blocks) {
        const NO_FILTER: u8 = 0;
        out.literals(&[NO_FILTER], 1);
        self.position += 1;
        let from_second = row.map(|plane| &plane[1..]);
        self.like_left.compare(from_second, row, self.width - 1);
        if let Some(above) = above.filter(|_| self.stride() <= FARTHEST_COPY) {
            self.like_above.compare(from_second, above.map(|plane| &plane[1..]), self.width - 1);
        }

        self.add_new_pixels(row, 0..1, out);
        let mut x = 1;
        while x < self.width {
            let (mut new, mut repeat) = self.next_neighbours(x);
            if let Some(echo) = self.echo(row, x, new + repeat.pixels) {
                (new, repeat) = (0, echo);
            }
            self.add_new_pixels(row, x..x + new, out);
            if repeat.pixels > 0 {
                out.copy(N * repeat.pixels, repeat.distance);
            }
            x += new + repeat.pixels;
        }
        self.position += N * self.width;
    }

    /// How many new pixels come first, and the stretch after them that repeats its neighbours, which may be empty.
    #[inline(always)]
    fn next_neighbours(&self, x: usize) -> (usize, Repeat) {
        let starts = self.like_left.starts(x - 1, Self::LEAST_FROM_LEFT)
            | self.like_above.starts(x - 1, Self::LEAST_FROM_LEFT + Self::COST_OF_DISTANCE);
        if starts == 0 {
            return (Mask::WINDOW.min(self.width - x), Repeat::default());
        }
        let new = starts.trailing_zeros() as usize;
        let left = Repeat { pixels: self.like_left.run(x - 1 + new), distance: N };
        // A long stretch takes several copies, each of which would pay for the distance.
        if N * left.pixels >= LONGEST_COPY {
            return (new, left);
        }
        let above = Repeat { pixels: self.like_above.run(x - 1 + new), distance: self.stride() };
        (new, if above.pixels >= left.pixels + Self::COST_OF_DISTANCE { above } else { left })
    }

    /// An earlier stretch of this row that repeats here, for more than `beyond` pixels.
    #[inline(always)]
    fn echo(&mut self, row: Row<N>, x: usize, beyond: usize) -> Option<Repeat> {
        let levels = |x: usize| row[0][x..].first_chunk().map_or(0, |levels| u64::from_le_bytes(*levels));
        let earlier = std::mem::replace(&mut self.last_column[slot(levels(x))], x as u32) as usize;
        if levels(earlier) != levels(x) || earlier >= x || N * (x - earlier) > FARTHEST_COPY {
            return None;
        }
        let same = |offset: usize| {
            let in_plane =
                |plane: &&[u8]| load(&plane[earlier + offset..]).simd_eq(load(&plane[x + offset..]));
            row.iter().fold(u32::MAX, |all, plane| all & in_plane(plane).to_bitmask()).trailing_ones()
                as usize
        };
        let mut pixels = same(0);
        while pixels > 0 && pixels.is_multiple_of(LANES) && x + pixels < self.width {
            match same(pixels) {
                0 => break,
                more => pixels += more,
            }
        }
        let pixels = pixels.min(self.width - x);
        (pixels > beyond + Self::COST_OF_DISTANCE).then(|| Repeat { pixels, distance: N * (x - earlier) })
    }

    /// A colour that has been seen lately is cheaper to copy than its three levels are to write.
    #[inline(always)]
    fn add_new_pixels(&mut self, row: Row<N>, columns: Range<usize>, out: &mut Blocks) {
        if N == 1 {
            return out.literals(&row[0][columns.start..], columns.len());
        }
        for x in columns {
            let levels: [u8; N] = std::array::from_fn(|channel| row[channel][x]);
            let color = levels.iter().fold(0, |color, level| color << 8 | u32::from(*level));
            let here = self.position + N * x;
            match std::mem::replace(&mut self.last_color[slot(color.into())], (color, here)) {
                (seen, there) if seen == color && here - there <= FARTHEST_COPY => out.copy(N, here - there),
                _ => out.literals(&levels, N),
            }
        }
    }
}

/// Fibonacci hashing.
#[inline(always)]
fn slot(key: u64) -> usize {
    (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - HASH_BITS)) as usize
}
