//! Mixing levels, sixteen at a time.

use wide::{u8x16, u16x8};

pub(crate) const LANES: usize = 16;

/// The first levels of a slice, and zeros where it ends early.
#[inline]
pub(crate) fn load(levels: &[u8]) -> u8x16 {
    u8x16::from_array(levels.first_chunk().copied().unwrap_or_else(|| padded(levels)))
}

#[cold]
fn padded(levels: &[u8]) -> [u8; LANES] {
    std::array::from_fn(|lane| levels.get(lane).copied().unwrap_or(0))
}

/// Mixes colours into the first `count` levels of a plane, which has a vector's room to spare after them. `source`
/// gives the colours and the alphas from an offset on.
#[inline]
pub(crate) fn mix_into(plane: &mut [u8], count: usize, source: impl Fn(usize) -> (u8x16, u8x16)) {
    const KEEP_FIRST: &[u8] = [[u8::MAX; LANES], [0; LANES]].as_flattened();
    for (levels, offset) in plane.as_chunks_mut().0.iter_mut().zip((0..count).step_by(LANES)) {
        let (color, alpha) = source(offset);
        let alpha = alpha & load(&KEEP_FIRST[LANES.saturating_sub(count - offset)..]);
        *levels = mix(u8x16::from_array(*levels), color, alpha).to_array();
    }
}

/// `alpha` parts in 255 of `color` and the rest of `base`, rounded.
#[inline]
pub(crate) fn mix(base: u8x16, color: u8x16, alpha: u8x16) -> u8x16 {
    let half = |widen: fn(u8x16) -> u16x8| {
        let sum = widen(color) * widen(alpha) + widen(base) * widen(!alpha) + u16x8::splat(128);
        bytemuck::cast(sum.mul_keep_high(u16x8::splat(257)))
    };
    u8x16::narrow_i16x8(half(u16x8::from_u8x16_low), half(u16x8::from_u8x16_high))
}

/// The product of two shares of 255.
#[inline]
pub(crate) fn multiply(one: u8x16, other: u8x16) -> u8x16 {
    mix(u8x16::splat(0), one, other)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mixing_rounds_to_the_nearest_level() {
        for (base, color) in [(255, 0), (0, 255), (255, 255), (37, 201)] {
            for alpha in 0..=255 {
                let exact = f64::from(base) + (f64::from(color) - f64::from(base)) * f64::from(alpha) / 255.0;
                let mixed = mix(u8x16::splat(base), u8x16::splat(color), u8x16::splat(alpha));
                assert_eq!(mixed.to_array(), [exact.round() as u8; LANES]);
            }
        }
    }

    #[test]
    fn levels_beyond_the_count_stay() {
        for count in 0..=2 * LANES {
            let mut plane = vec![9; 3 * LANES];
            mix_into(&mut plane, count, |_| (u8x16::splat(1), u8x16::splat(255)));
            assert_eq!(plane, [vec![1; count], vec![9; 3 * LANES - count]].concat());
        }
    }
}
