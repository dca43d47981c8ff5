//! Scaling down. Rows are averaged in whole blocks as they arrive, to no less than twice the target size,
//! and a Catmull-Rom filter does the rest. So a large image is never held whole, and stays sharp.

use super::adjust::{Adjuster, Adjustments};
use super::decode::MAX_BYTES;
use super::{Channels, ImageError, Pixels};

/// Keeps the sum of a column of a block within 16 bits.
const MAX_BLOCK: u32 = 256;

/// Takes the rows of an image, and gives it back adjusted and at the target size.
pub(super) struct Scaler {
    target: (u32, u32),
    adjuster: Option<Adjuster>,
    source: (u32, u32),
    block: (u32, u32),
    rows_seen: u32,
    row: Vec<u8>,
    column_sums: Vec<u16>,
    /// A pixel for each block. Premultiplied if the image is being scaled.
    averaged: Pixels,
}

impl Scaler {
    pub(super) fn new(target: (u32, u32), adjustments: Adjustments) -> Self {
        Self {
            target,
            adjuster: Adjuster::new(adjustments),
            source: (0, 0),
            block: (1, 1),
            rows_seen: 0,
            row: Vec::new(),
            column_sums: Vec::new(),
            averaged: Pixels { width: 0, height: 0, channels: Channels::Gray, data: Vec::new() },
        }
    }

    pub(super) fn target(&self) -> (u32, u32) {
        self.target
    }

    pub(super) fn begin(&mut self, width: u32, height: u32, channels: Channels) -> Result<(), ImageError> {
        if width == 0 || height == 0 {
            return Err(ImageError::damaged("it has no pixels"));
        }
        if u64::from(width) * u64::from(height) > MAX_BYTES / channels.count() as u64 {
            return Err(ImageError::Unsupported(format!("{width} x {height} pixels are too many")));
        }
        let block = |source: u32, target: u32| (source / target / 2).clamp(1, MAX_BLOCK);
        self.source = (width, height);
        self.block = (block(width, self.target.0), block(height, self.target.1));
        self.averaged.width = width.div_ceil(self.block.0);
        self.averaged.height = height.div_ceil(self.block.1);
        self.averaged.channels = channels;
        let bytes = self.averaged.width as usize * self.averaged.height as usize * channels.count();
        self.averaged
            .data
            .try_reserve_exact(bytes)
            .map_err(|error| ImageError::Unsupported(error.to_string()))?;
        Ok(())
    }

    /// Takes all rows at once.
    pub(super) fn take(
        &mut self,
        width: u32,
        height: u32,
        channels: Channels,
        mut data: Vec<u8>,
    ) -> Result<(), ImageError> {
        self.begin(width, height, channels)?;
        if self.block == (1, 1) {
            self.prepare(&mut data);
            self.averaged.data = data;
        } else {
            data.chunks_exact(width as usize * channels.count()).for_each(|row| self.push_row(row));
        }
        Ok(())
    }

    pub(super) fn push_row(&mut self, source_row: &[u8]) {
        if self.source == self.target && self.adjuster.is_none() {
            return self.averaged.data.extend_from_slice(source_row);
        }
        let mut row = std::mem::take(&mut self.row);
        row.clear();
        row.extend_from_slice(source_row);
        self.prepare(&mut row);
        self.rows_seen += 1;
        if self.block == (1, 1) {
            self.averaged.data.extend_from_slice(&row);
        } else {
            self.column_sums.resize(row.len(), 0);
            self.column_sums.iter_mut().zip(&row).for_each(|(sum, &level)| *sum += u16::from(level));
            let rows = (self.rows_seen - 1) % self.block.1 + 1;
            if rows == self.block.1 || self.rows_seen == self.source.1 {
                match self.averaged.channels {
                    Channels::Gray => self.average_blocks::<1>(rows),
                    Channels::Rgb => self.average_blocks::<3>(rows),
                    Channels::Rgba => self.average_blocks::<4>(rows),
                }
            }
        }
        self.row = row;
    }

    fn prepare(&self, data: &mut [u8]) {
        if let Some(adjuster) = &self.adjuster {
            adjuster.apply(data, self.averaged.channels);
        }
        // Without this, the colour of transparent pixels would bleed into their neighbours.
        if self.averaged.channels == Channels::Rgba && self.source != self.target {
            for [color @ .., alpha] in data.as_chunks_mut::<4>().0 {
                if *alpha != 255 {
                    *color = color.map(|level| ((u16::from(level) * u16::from(*alpha) + 127) / 255) as u8);
                }
            }
        }
    }

    fn average_blocks<const N: usize>(&mut self, rows: u32) {
        for block in self.column_sums.as_chunks::<N>().0.chunks(self.block.0 as usize) {
            let mut sum = [0; N];
            for column in block {
                sum = std::array::from_fn(|channel| sum[channel] + u32::from(column[channel]));
            }
            let share = 1.0 / (block.len() as u32 * rows) as f32;
            self.averaged.data.extend(sum.map(|sum| (sum as f32 * share + 0.5) as u8));
        }
        self.column_sums.clear();
    }

    pub(super) fn finish(self) -> Result<Pixels, ImageError> {
        let Self { averaged, source, block, target, .. } = self;
        let expected = averaged.width as usize * averaged.height as usize * averaged.channels.count();
        if averaged.data.len() != expected || expected == 0 {
            return Err(ImageError::damaged("it ends before its last row"));
        }
        if source == target {
            return Ok(averaged);
        }
        let across = taps(f64::from(source.0) / f64::from(block.0), target.0);
        let down = taps(f64::from(source.1) / f64::from(block.1), target.1);
        let data = match averaged.channels {
            Channels::Gray => filter::<1>(&averaged, &across, &down),
            Channels::Rgb => filter::<3>(&averaged, &across, &down),
            Channels::Rgba => unpremultiply(filter::<4>(&averaged, &across, &down)),
        };
        Ok(Pixels { width: target.0, height: target.1, channels: averaged.channels, data })
    }
}

/// The source pixels of one target pixel, along one axis.
struct Taps {
    first: usize,
    weights: Vec<f32>,
}

fn taps(source_length: f64, target_length: u32) -> Vec<Taps> {
    let step = source_length / f64::from(target_length);
    let spread = step.max(1.0);
    let for_pixel = |pixel| {
        let center = (f64::from(pixel) + 0.5) * step;
        let first = (center - 2.0 * spread + 0.5) as usize;
        let end = ((center + 2.0 * spread + 0.5) as usize).min(source_length.ceil() as usize);
        let mut weights: Vec<_> =
            (first..end).map(|tap| catmull_rom(((tap as f64 + 0.5 - center) / spread) as f32)).collect();
        let total: f32 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
        Taps { first, weights }
    };
    (0..target_length).map(for_pixel).collect()
}

fn catmull_rom(distance: f32) -> f32 {
    match distance.abs() {
        x @ ..1.0 => (1.5 * x - 2.5) * x * x + 1.0,
        x @ ..2.0 => ((-0.5 * x + 2.5) * x - 4.0) * x + 2.0,
        _ => 0.0,
    }
}

/// Filters down the columns first: that pass runs along whole rows, and so is vectorised.
fn filter<const N: usize>(source: &Pixels, across: &[Taps], down: &[Taps]) -> Vec<u8> {
    let stride = source.width as usize * N;
    let mut out = Vec::with_capacity(across.len() * down.len());
    // One spare level lets every pixel of three channels be read as a vector of four.
    let mut blended = vec![0.0_f32; stride + 1];
    for Taps { first, weights } in down {
        blended.fill(0.0);
        for (row, weight) in source.data.chunks_exact(stride).skip(*first).zip(weights) {
            blended.iter_mut().zip(row).for_each(|(sum, &level)| *sum += weight * f32::from(level));
        }
        out.extend(across.iter().map(|taps| match N {
            1 => blend_across::<N, 1>(&blended, taps),
            _ => blend_across::<N, 4>(&blended, taps),
        }));
    }
    out.into_flattened()
}

fn blend_across<const N: usize, const LANES: usize>(row: &[f32], taps: &Taps) -> [u8; N] {
    let mut sum = [0.5; LANES];
    for (tap, weight) in (taps.first..).zip(&taps.weights) {
        if let Some(pixel) = row.get(tap * N..).and_then(<[f32]>::first_chunk::<LANES>) {
            sum = std::array::from_fn(|lane| sum[lane] + weight * pixel[lane]);
        }
    }
    std::array::from_fn(|channel| sum[channel % LANES] as u8)
}

fn unpremultiply(mut data: Vec<u8>) -> Vec<u8> {
    for [color @ .., alpha] in data.as_chunks_mut::<4>().0 {
        if let alpha @ 1..255 = u16::from(*alpha) {
            *color = color.map(|level| ((u16::from(level) * 255 + alpha / 2) / alpha).min(255) as u8);
        }
    }
    data
}
