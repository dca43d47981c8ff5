//! Scaling down. Rows are averaged in whole blocks as they arrive, to no less than twice the target size,
//! and a filter does the rest. So a large image is never held whole, and stays sharp.

use super::adjust::{Adjuster, Adjustments};
use super::decode::MAX_BYTES;
use super::filter::Filter;
use super::{Channels, ImageError, Pixels};

/// Keeps the sum of a column of a block within 16 bits.
const MAX_BLOCK: u32 = 256;

/// Of the three levels of a pixel.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    RedFirst,
    BlueFirst,
}

/// Takes the rows of an image, and gives it back adjusted and at the target size.
pub(super) struct Scaler {
    adjuster: Option<Adjuster>,
    source: (u32, u32),
    channels: Channels,
    block: (u32, u32),
    rows_seen: u32,
    order: Order,
    row: Vec<u8>,
    averages: Vec<u8>,
    column_sums: Vec<u16>,
    /// `None` if the image keeps its size.
    filter: Option<Filter>,
    /// Grey until a row has colour or transparency: scans and figures are often saved with channels that tell
    /// nothing. Premultiplied if the image is being scaled.
    scaled: Pixels,
}

impl Scaler {
    pub(super) fn new((width, height): (u32, u32), adjustments: Adjustments) -> Self {
        Self {
            adjuster: Adjuster::new(adjustments),
            source: (0, 0),
            channels: Channels::Gray,
            block: (1, 1),
            rows_seen: 0,
            order: Order::RedFirst,
            row: Vec::new(),
            averages: Vec::new(),
            column_sums: Vec::new(),
            filter: None,
            scaled: Pixels { width, height, channels: Channels::Gray, data: Vec::new() },
        }
    }

    pub(super) fn target(&self) -> (u32, u32) {
        (self.scaled.width, self.scaled.height)
    }

    pub(super) fn begin(&mut self, width: u32, height: u32, channels: Channels) -> Result<(), ImageError> {
        if width == 0 || height == 0 {
            return Err(ImageError::damaged("it has no pixels"));
        }
        if u64::from(width) * u64::from(height) > MAX_BYTES / channels.count() as u64 {
            return Err(ImageError::Unsupported(format!("{width} x {height} pixels are too many")));
        }
        let target = self.target();
        let block = |source: u32, target: u32| (source / target / 2).clamp(1, MAX_BLOCK);
        (self.source, self.channels) = ((width, height), channels);
        self.block = (block(width, target.0), block(height, target.1));
        let blocks =
            (f64::from(width) / f64::from(self.block.0), f64::from(height) / f64::from(self.block.1));
        self.filter = (self.source != target).then(|| Filter::new(blocks, target, Channels::Gray));
        let bytes = target.0 as usize * target.1 as usize * channels.count();
        self.scaled.data.try_reserve_exact(bytes).map_err(|error| ImageError::Unsupported(error.to_string()))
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
        if self.filter.is_none() {
            self.prepare(&mut data);
            self.scaled = Pixels { width, height, channels, data };
        } else {
            data.chunks_exact(width as usize * channels.count()).for_each(|row| self.push_row(row));
        }
        Ok(())
    }

    pub(super) fn push_row(&mut self, row: &[u8]) {
        self.push_rows(row, 1);
    }

    /// Takes the same row several times.
    pub(super) fn push_rows(&mut self, source_row: &[u8], mut count: u32) {
        let (mut row, mut averages) = (std::mem::take(&mut self.row), std::mem::take(&mut self.averages));
        let must_prepare = self.adjuster.is_some() || self.must_premultiply(source_row);
        if must_prepare {
            source_row.clone_into(&mut row);
            self.prepare(&mut row);
        }
        let prepared = if must_prepare { &row } else { source_row };
        while count > 0 {
            let in_block = count.min(self.block.1 - self.rows_seen % self.block.1);
            (self.rows_seen, count) = (self.rows_seen + in_block, count - in_block);
            if self.block == (1, 1) {
                self.pass_on(prepared);
            } else if let Some(rows) = self.add_to_blocks(prepared, in_block as u16) {
                match self.channels {
                    Channels::Gray => self.average_blocks::<1>(rows, &mut averages),
                    Channels::Rgb => self.average_blocks::<3>(rows, &mut averages),
                    Channels::Rgba => self.average_blocks::<4>(rows, &mut averages),
                }
                self.pass_on(&averages);
            }
        }
        (self.row, self.averages) = (row, averages);
    }

    /// Tells in which order to give rows of three channels that have blue first. Swapping the few pixels that are left in
    /// the end is quicker than swapping them all.
    pub(super) fn offer_blue_first(&mut self) -> Order {
        if self.adjuster.is_none() && self.block != (1, 1) {
            self.order = Order::BlueFirst;
        }
        self.order
    }

    /// Whether some rows have come, but not all.
    pub(super) fn is_part_way(&self) -> bool {
        (1..self.source.1).contains(&self.rows_seen)
    }

    /// Makes the rows that have not come white.
    pub(super) fn fill_up(&mut self) {
        let row = vec![255; self.source.0 as usize * self.channels.count()];
        self.push_rows(&row, self.source.1 - self.rows_seen);
    }

    /// Without that, the colour of transparent pixels would bleed into their neighbours.
    fn must_premultiply(&self, data: &[u8]) -> bool {
        self.filter.is_some() && !self.channels.is_opaque(data)
    }

    fn prepare(&self, data: &mut [u8]) {
        if let Some(adjuster) = &self.adjuster {
            adjuster.apply(data, self.channels);
        }
        if self.must_premultiply(data) {
            premultiply(data);
        }
    }

    /// Gives the height of the blocks if these rows are their last.
    fn add_to_blocks(&mut self, row: &[u8], count: u16) -> Option<u32> {
        self.column_sums.resize(row.len(), 0);
        self.column_sums.iter_mut().zip(row).for_each(|(sum, &level)| *sum += count * u16::from(level));
        let rows = (self.rows_seen - 1) % self.block.1 + 1;
        (rows == self.block.1 || self.rows_seen == self.source.1).then_some(rows)
    }

    fn average_blocks<const N: usize>(&mut self, rows: u32, averages: &mut Vec<u8>) {
        averages.clear();
        for block in self.column_sums.as_chunks::<N>().0.chunks(self.block.0 as usize) {
            let mut sum = [0; N];
            for column in block {
                sum = std::array::from_fn(|channel| sum[channel] + u32::from(column[channel]));
            }
            let share = 1.0 / (block.len() as u32 * rows) as f32;
            averages.extend(sum.map(|sum| (sum as f32 * share + 0.5) as u8));
        }
        self.column_sums.clear();
    }

    fn pass_on(&mut self, row: &[u8]) {
        if self.scaled.channels != self.channels && !self.channels.is_gray(row) {
            self.scaled.widen(self.channels);
            self.filter.iter_mut().for_each(|filter| filter.window.widen(self.channels));
        }
        match &mut self.filter {
            Some(filter) => {
                filter.window.push_row(row, self.channels);
                filter.advance(&mut self.scaled.data);
            }
            None => self.scaled.push_row(row, self.channels),
        }
    }

    pub(super) fn finish(self) -> Result<Pixels, ImageError> {
        let mut scaled = self.scaled;
        if scaled.data.len() != scaled.stride() * scaled.height as usize {
            return Err(ImageError::damaged("it ends before its last row"));
        }
        if self.filter.is_some() && scaled.channels == Channels::Rgba {
            unpremultiply(&mut scaled.data);
        }
        if self.order == Order::BlueFirst && scaled.channels == Channels::Rgb {
            scaled.data.as_chunks_mut::<3>().0.iter_mut().for_each(|pixel| pixel.reverse());
        }
        Ok(scaled)
    }
}

fn premultiply(data: &mut [u8]) {
    /// Two levels, each with room for its product.
    const PAIR: u32 = 0x00FF_00FF;
    for stretch in near_transparency(data) {
        if stretch.iter().fold(0, |all, pixel| all | u32::from_le_bytes(*pixel)) >> 24 == 0 {
            stretch.fill([0; 4]);
            continue;
        }
        for pixel in stretch {
            let levels = u32::from_le_bytes(*pixel);
            let scaled = |pair: u32| {
                let product = (pair & PAIR) * (levels >> 24) + 0x0080_0080;
                (product + (product >> 8 & PAIR)) >> 8 & PAIR
            };
            *pixel = (scaled(levels) | scaled(levels >> 8 | 0x00FF_0000) << 8).to_le_bytes();
        }
    }
}

pub(super) fn unpremultiply(data: &mut [u8]) {
    for [color @ .., alpha] in near_transparency(data).flatten() {
        if let alpha @ 1..255 = u16::from(*alpha) {
            *color = color.map(|level| ((u16::from(level) * 255 + alpha / 2) / alpha).min(255) as u8);
        }
    }
}

/// Passes over opaque stretches quickly, since often only the edges of a picture are not.
fn near_transparency(data: &mut [u8]) -> impl Iterator<Item = &mut [[u8; 4]]> {
    let stretches = data.chunks_mut(4 * 64).filter(|stretch| !Channels::Rgba.is_opaque(stretch));
    stretches.map(|stretch| stretch.as_chunks_mut().0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn premultiplying_rounds_each_level_and_keeps_the_alpha() {
        for alpha in [0, 1, 127, 128, 254] {
            let pixels = (0..=255).map(|level| [level, !level, level / 2, alpha]);
            let mut data = Vec::from_iter(pixels.clone().flatten());
            premultiply(&mut data);
            let scaled = |level: u8| ((u16::from(level) * u16::from(alpha) + 127) / 255) as u8;
            let expected =
                pixels.flat_map(|[red, green, blue, _]| [scaled(red), scaled(green), scaled(blue), alpha]);
            assert_eq!(data, Vec::from_iter(expected));
        }
    }
}
