//! The last step of scaling: a Catmull-Rom filter that holds only the rows that it still needs.

use super::{Channels, Pixels};

/// Rows that have been used are dropped when they take this much.
const SPENT_BYTES: usize = 128 << 10;

const PIXELS_PER_TILE: usize = 48;

pub(super) struct Filter {
    across: Vec<Taps>,
    /// For the target rows that are still to come, the next one last.
    down: Vec<Taps>,
    /// The latest rows of the source.
    pub window: Pixels,
    rows_dropped: usize,
    blended: Vec<f32>,
}

/// The source pixels of one target pixel, along one axis.
struct Taps {
    first: usize,
    weights: Vec<f32>,
}

impl Taps {
    fn end(&self) -> usize {
        self.first + self.weights.len()
    }
}

impl Filter {
    /// The source's last pixels may be partial ones.
    pub fn new(source: (f64, f64), target: (u32, u32), channels: Channels) -> Self {
        Self {
            across: taps(source.0, target.0).collect(),
            down: taps(source.1, target.1).rev().collect(),
            window: Pixels { width: source.0.ceil() as u32, height: 0, channels, data: Vec::new() },
            rows_dropped: 0,
            blended: Vec::new(),
        }
    }

    /// Makes the target rows for which the window has all that they need.
    pub fn advance(&mut self, out: &mut Vec<u8>) {
        let stride = self.window.stride();
        let rows_seen = self.rows_dropped + self.window.data.len() / stride;
        while let Some(taps) = self.down.pop_if(|taps| taps.end() <= rows_seen) {
            let rows = &self.window.data[(taps.first - self.rows_dropped) * stride..];
            for across in self.across.chunks(PIXELS_PER_TILE) {
                let tile = Tile { rows, stride, down: &taps.weights, across };
                match self.window.channels {
                    Channels::Gray => tile.write::<1, 1>(&mut self.blended, out),
                    Channels::Rgb => tile.write::<3, 4>(&mut self.blended, out),
                    Channels::Rgba => tile.write::<4, 4>(&mut self.blended, out),
                }
            }
        }
        let spent = self.down.last().map_or(rows_seen, |next| next.first.min(rows_seen)) - self.rows_dropped;
        if spent * stride >= SPENT_BYTES {
            self.window.data.drain(..spent * stride);
            self.rows_dropped += spent;
        }
    }
}

/// Some neighbouring pixels of a target row.
struct Tile<'a> {
    /// The source, from the first row that they need.
    rows: &'a [u8],
    stride: usize,
    down: &'a [f32],
    across: &'a [Taps],
}

impl Tile<'_> {
    fn write<const N: usize, const LANES: usize>(&self, blended: &mut Vec<f32>, out: &mut Vec<u8>) {
        let (Some(left), Some(right)) = (self.across.first(), self.across.last()) else { return };
        let start = out.len();
        out.resize(start + N * self.across.len(), 0);
        let pixels = out[start..].as_chunks_mut::<N>().0;
        let row = |y: usize| &self.rows[y * self.stride..][N * left.first..N * right.end()];

        // Most of a drawing or a scan is of one colour, which filtering would not change.
        if let Some((color, rest)) = row(0).split_first_chunk()
            && row(0).starts_with(rest)
            && (1..self.down.len()).all(|y| row(y) == row(0))
        {
            return pixels.fill(*color);
        }
        blend_down(row, self.down, blended);
        for (pixel, Taps { first, weights }) in pixels.iter_mut().zip(self.across) {
            let mut sum = [0.5; LANES];
            for (tap, weight) in (first - left.first..).zip(weights) {
                if let Some(levels) = blended.get(tap * N..tap * N + LANES) {
                    sum = std::array::from_fn(|lane| sum[lane] + weight * levels[lane]);
                }
            }
            *pixel = std::array::from_fn(|channel| sum[channel] as u8);
        }
    }
}

/// This pass comes first because it runs along the rows, and so is vectorised.
fn blend_down<'a>(row: impl Fn(usize) -> &'a [u8], weights: &[f32], blended: &mut Vec<f32>) {
    blended.clear();
    // One spare level lets every pixel of three channels be read as a vector of four.
    blended.resize(row(0).len() + 1, 0.0);
    for (y, weight) in weights.iter().enumerate() {
        blended.iter_mut().zip(row(y)).for_each(|(sum, &level)| *sum += weight * f32::from(level));
    }
}

fn taps(source_length: f64, target_length: u32) -> impl DoubleEndedIterator<Item = Taps> {
    let step = source_length / f64::from(target_length);
    let spread = step.max(1.0);
    (0..target_length).map(move |pixel| {
        let center = (f64::from(pixel) + 0.5) * step;
        let first = (center - 2.0 * spread + 0.5) as usize;
        let end = ((center + 2.0 * spread + 0.5) as usize).min(source_length.ceil() as usize);
        let mut weights: Vec<_> =
            (first..end).map(|tap| catmull_rom(((tap as f64 + 0.5 - center) / spread) as f32)).collect();
        let total: f32 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
        Taps { first, weights }
    })
}

fn catmull_rom(distance: f32) -> f32 {
    match distance.abs() {
        x @ ..1.0 => (1.5 * x - 2.5) * x * x + 1.0,
        x @ ..2.0 => ((-0.5 * x + 2.5) * x - 4.0) * x + 2.0,
        _ => 0.0,
    }
}
