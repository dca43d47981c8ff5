//! Which pixels of a row are the same as those of another.

use std::ptr;

use wide::u8x16;

use crate::blend::LANES;

/// A bit for each pixel of a row, and then zeros.
pub(super) struct Mask(Vec<u8>);

impl Mask {
    /// How many places [`starts`](Self::starts) tells of.
    pub const WINDOW: usize = 48;

    pub fn new(width: usize) -> Self {
        Self(vec![0; width.next_multiple_of(LANES) / 8 + size_of::<u64>()])
    }

    /// Sets the bits of those of the first `count` pixels that are the same in both rows.
    pub fn compare<const N: usize>(&mut self, one: [&[u8]; N], other: [&[u8]; N], count: usize) {
        let words = &mut self.0.as_chunks_mut().0[..count.div_ceil(LANES)];
        words.fill([u8::MAX; 2]);
        if let (Some(last), spare @ 1..) = (words.last_mut(), count.next_multiple_of(LANES) - count) {
            *last = (u16::MAX >> spare).to_le_bytes();
        }
        for (channel, (own, others)) in one.into_iter().zip(other).enumerate() {
            // A grey row gives one plane for all channels.
            if channel > 0 && ptr::eq(own, one[0]) && ptr::eq(others, other[0]) {
                break;
            }
            for ((word, own), others) in words.iter_mut().zip(own.as_chunks().0).zip(others.as_chunks().0) {
                let same = u8x16::from_array(*own).simd_eq(u8x16::from_array(*others)).to_bitmask() as u16;
                *word = (u16::from_le_bytes(*word) & same).to_le_bytes();
            }
        }
    }

    /// At least 56 bits from this one on.
    #[inline]
    fn bits(&self, from: usize) -> u64 {
        self.0[from / 8..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes) >> (from % 8))
    }

    /// The places from this one on at which so many set bits in a row start.
    #[inline]
    pub fn starts(&self, from: usize, count: usize) -> u64 {
        let bits = self.bits(from);
        (1..count).fold(bits, |starts, shift| starts & bits >> shift) % (1 << Self::WINDOW)
    }

    /// How many bits in a row are set from this one on.
    #[inline]
    pub fn run(&self, from: usize) -> usize {
        let mut count = 0;
        loop {
            match self.bits(from + count).trailing_ones() as usize {
                ones @ ..56 => return count + ones,
                _ => count += 56,
            }
        }
    }
}
