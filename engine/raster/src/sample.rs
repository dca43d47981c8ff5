//! The colours that a decoded image gives to the pixels of the canvas.
//!
//! `to_source` leads from a pixel of the canvas to a place among the image's, whose centres are at whole numbers.

use jopan_display::kurbo::{Affine, Point};
use jopan_display::{Channels, Pixels};
use wide::{f32x4, i16x8, i32x4, i32x8, u8x16};

use crate::area::Area;
use crate::canvas::Shades;

/// For an image that has exactly the pixels of its area.
pub(crate) fn copied(image: &Pixels, area: Area) -> impl FnMut(i32, i32, Shades) {
    move |x, y, [red, green, blue, alpha]| {
        let first = (y - area.y0) as usize * image.width as usize + (x - area.x0) as usize;
        let levels = &image.data[first * image.channels.count()..];
        alpha.fill(u8::MAX);
        match image.channels {
            Channels::Gray => {
                [red, green, blue].into_iter().for_each(|to| to.copy_from_slice(&levels[..alpha.len()]))
            }
            Channels::Rgb => split(levels, [red, green, blue]),
            Channels::Rgba => split(levels, [red, green, blue, alpha]),
        }
    }
}

fn split<const N: usize>(levels: &[u8], planes: [&mut [u8]; N]) {
    for (channel, plane) in planes.into_iter().enumerate() {
        plane.iter_mut().zip(levels.as_chunks::<N>().0).for_each(|(level, pixel)| *level = pixel[channel]);
    }
}

/// For an image that has as many pixels as its area, but is mirrored or turned.
pub(crate) fn nearest(image: &Pixels, to_source: Affine) -> impl Fn(i32, i32) -> [u8; 4] {
    move |x, y| {
        let at = to_source * Point::new(x.into(), y.into());
        pixel(image, (at.x + 0.5) as u32, (at.y + 0.5) as u32)
    }
}

/// For any image: mixes the four pixels around each place.
pub(crate) fn mixed(image: &Pixels, to_source: Affine) -> impl Fn(i32, i32) -> [u8; 4] {
    move |x, y| {
        let at = to_source * Point::new(x.into(), y.into());
        let (across, down) = (Between::new(at.x, image.width), Between::new(at.y, image.height));
        let in_row = |y| across.mix(|x| premultiplied(pixel(image, x, y)));
        straight(down.mix(in_row))
    }
}

/// The same for an upright image, in which each source row is prepared only once.
pub(crate) fn stretched(image: &Pixels, to_source: Affine, visible: Area) -> impl FnMut(i32, i32, Shades) {
    let source = move |x: i32, y: i32| to_source * Point::new(x.into(), y.into());
    let columns = Vec::from_iter((visible.x0..visible.x1).map(|x| Between::new(source(x, 0).x, image.width)));
    // An even source row and an odd one, since neighbours are always one of each.
    let mut rows: [(Option<u32>, Vec<f32x4>); 2] = Default::default();
    let mut mixed_down = Vec::new();
    move |_, y, mut shades| {
        let down = Between::new(source(0, y).y, image.height);
        for y in [down.first, down.first + 1] {
            let (held, row) = &mut rows[y as usize % 2];
            if held.replace(y) != Some(y) {
                premultiplied_row(image, y, row);
            }
        }
        let [upper, lower] = [down.first, down.first + 1].map(|y| &rows[y as usize % 2].1);
        mixed_down.clear();
        mixed_down.extend(upper.iter().zip(lower).map(|(upper, lower)| down.of(*upper, *lower)));

        let color = |across: &Between| across.mix(|x| mixed_down[x as usize]);
        let (fours, rest) = columns.as_chunks::<4>();
        for (four, x) in fours.iter().zip((0..).step_by(4)) {
            let levels =
                straight_planes([color(&four[0]), color(&four[1]), color(&four[2]), color(&four[3])]);
            shades
                .iter_mut()
                .zip(levels)
                .for_each(|(plane, levels)| plane[x..x + 4].copy_from_slice(&levels));
        }
        for (across, x) in rest.iter().zip(4 * fours.len()..) {
            shades.iter_mut().zip(straight(color(across))).for_each(|(plane, level)| plane[x] = level);
        }
    }
}

/// A row, or the nearest one on the edge. Its last pixel is repeated for the places beyond it.
fn premultiplied_row(image: &Pixels, y: u32, row: &mut Vec<f32x4>) {
    let stride = image.width as usize * image.channels.count();
    let levels = &image.data[y.min(image.height - 1) as usize * stride..][..stride];
    row.clear();
    match image.channels {
        Channels::Gray => row.extend(levels.iter().map(|&gray| premultiplied([gray, gray, gray, 255]))),
        Channels::Rgb => {
            row.extend(
                levels.as_chunks().0.iter().map(|&[red, green, blue]| premultiplied([red, green, blue, 255])),
            );
        }
        Channels::Rgba => row.extend(levels.as_chunks().0.iter().copied().map(premultiplied)),
    }
    row.extend([row[row.len() - 1]; 2]);
}

/// A place between two neighbouring rows or columns.
#[derive(Clone, Copy)]
struct Between {
    first: u32,
    share_of_second: f32,
}

impl Between {
    fn new(place: f64, count: u32) -> Self {
        let place = place.clamp(0.0, count.into());
        let first = place as u32;
        Self { first, share_of_second: (place - f64::from(first)) as f32 }
    }

    #[inline]
    fn mix(self, color: impl Fn(u32) -> f32x4) -> f32x4 {
        self.of(color(self.first), color(self.first + 1))
    }

    #[inline]
    fn of(self, first: f32x4, second: f32x4) -> f32x4 {
        first + (second - first) * self.share_of_second
    }
}

/// The pixel at a place, or the nearest one on the edge.
#[inline]
fn pixel(image: &Pixels, x: u32, y: u32) -> [u8; 4] {
    let index = y.min(image.height - 1) as usize * image.width as usize + x.min(image.width - 1) as usize;
    match image.channels {
        Channels::Gray => {
            let gray = image.data[index];
            [gray, gray, gray, 255]
        }
        Channels::Rgb => {
            let [red, green, blue] = image.data.as_chunks().0[index];
            [red, green, blue, 255]
        }
        Channels::Rgba => image.data.as_chunks().0[index],
    }
}

/// In this form a pixel counts by its alpha when it is mixed, so that a transparent one lends no colour.
#[inline]
fn premultiplied([red, green, blue, alpha]: [u8; 4]) -> f32x4 {
    f32x4::from_i32x4(i32x4::from_array([red, green, blue, 1].map(i32::from))) * f32::from(alpha)
}

#[inline]
fn straight(color: f32x4) -> [u8; 4] {
    straight_planes([color; 4]).map(|[level, ..]| level)
}

/// Four premultiplied pixels as their reds, greens, blues and alphas.
#[inline(always)]
fn straight_planes(colors: [f32x4; 4]) -> [[u8; 4]; 4] {
    let [red, green, blue, alpha] = f32x4::transpose(colors);
    let per_alpha = f32x4::splat(1.0) / alpha.fast_max(f32x4::splat(1e-6));
    let narrow = |one: f32x4, other: f32x4| {
        let whole: i32x8 = bytemuck::cast([(one + 0.5).fast_trunc_int(), (other + 0.5).fast_trunc_int()]);
        i16x8::from_i32x8_saturate(whole)
    };
    bytemuck::cast(u8x16::narrow_i16x8(
        narrow(red * per_alpha, green * per_alpha),
        narrow(blue * per_alpha, alpha),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_upright_image_is_stretched_as_any_other_would_be() {
        let visible = Area { x0: 1, y0: 0, x1: 12, y1: 9 };
        for (channels, mirror) in [(Channels::Gray, 1.0), (Channels::Rgb, -1.0), (Channels::Rgba, 1.0)] {
            let data = (0..12 * channels.count()).map(|index| (index * 47 + 60) as u8).collect();
            let image = Pixels { width: 4, height: 3, channels, data };
            let to_source = Affine::new([0.4 * mirror, 0.0, 0.0, 0.4, 1.5 - 2.0 * mirror, -0.5]);
            let (mut by_row, by_pixel) = (stretched(&image, to_source, visible), mixed(&image, to_source));
            for y in visible.rows() {
                let mut shades = [[0_u8; 11]; 4];
                by_row(visible.x0, y, shades.each_mut().map(|plane| &mut plane[..]));
                for (index, x) in (visible.x0..visible.x1).enumerate() {
                    let mut levels = shades.iter().zip(by_pixel(x, y));
                    assert!(
                        levels.all(|(plane, level)| plane[index].abs_diff(level) <= 1),
                        "{channels:?} {x} {y}"
                    );
                }
            }
        }
    }
}
