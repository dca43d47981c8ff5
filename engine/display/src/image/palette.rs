//! Looks up the colours of pixels that are indices, a byte at a time.

use super::{Channels, Pixels};

pub(super) struct Palette {
    pub channels: Channels,
    /// For each value of a byte, the levels of the pixels that it holds.
    by_byte: Vec<u8>,
}

impl Palette {
    /// An index has 1, 2, 4 or 8 bits, and the first of a byte is in its highest ones. A colour is RGBA.
    pub fn new(bits: usize, color: impl Fn(usize) -> [u8; 4]) -> Self {
        let indices =
            |byte: usize| (0..8).step_by(bits).rev().map(move |shift| (byte >> shift) % (1 << bits));
        let data = Vec::from_iter((0..256).flat_map(indices).flat_map(color));
        let all =
            Pixels { width: data.len() as u32 / 4, height: 1, channels: Channels::Rgba, data }.reduced();
        Self { channels: all.channels, by_byte: all.data }
    }

    /// Gives the pixels of whole bytes, which may be more than the row has.
    pub fn look_up(&self, indices: &[u8], colors: &mut Vec<u8>) {
        let length = self.by_byte.len() / 256;
        colors.resize(indices.len() * length, 0);
        // A copy of a known length needs no call.
        match length {
            1 => self.copy::<1>(indices, colors),
            2 => self.copy::<2>(indices, colors),
            3 => self.copy::<3>(indices, colors),
            4 => self.copy::<4>(indices, colors),
            6 => self.copy::<6>(indices, colors),
            8 => self.copy::<8>(indices, colors),
            _ => colors.chunks_exact_mut(length).zip(indices).for_each(|(levels, byte)| {
                levels.copy_from_slice(&self.by_byte[usize::from(*byte) * length..][..length]);
            }),
        }
    }

    fn copy<const N: usize>(&self, indices: &[u8], colors: &mut [u8]) {
        let by_byte = &self.by_byte.as_chunks::<N>().0[..256];
        colors
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(indices)
            .for_each(|(levels, byte)| *levels = by_byte[usize::from(*byte)]);
    }
}
