//! Compares two bitmaps.

use std::borrow::Cow;

use jopan_display::RgbaPixels;

use super::regions::{Region, RegionFinder};
use crate::Bitmap;

type Pixel = [u8; 4];

const WHITE: Pixel = [255; 4];

/// What does not count as a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tolerance {
    /// How far red, green and blue may each differ in a pixel, out of 255. The default is 4.
    pub color: u8,
    /// How many pixels of a page may change. The default is none.
    pub pixels: u64,
    /// Whether to excuse differences within a pixel of an edge that both sides have. That suits images from
    /// different rasterisers, but hides changes about a pixel wide.
    pub anti_aliasing: bool,
}

impl Default for Tolerance {
    fn default() -> Self {
        Self { color: 4, pixels: 0, anti_aliasing: false }
    }
}

/// Where two bitmaps differ.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// How many pixels have changed.
    pub pixels: u64,
    /// A box around each cluster of them, from the top of the page down.
    pub regions: Vec<Region>,
}

/// Finds the pixels that differ. The top left corners are aligned, and what one bitmap lacks counts as white.
///
/// ```
/// use jopan::Bitmap;
/// use jopan::compare::{self, Tolerance};
///
/// let white = Bitmap::from_rgba(2, 1, vec![255; 8]).unwrap();
/// let dotted = Bitmap::from_rgba(2, 1, vec![255, 255, 255, 255, 0, 0, 0, 255]).unwrap();
/// let difference = compare::bitmaps(&white, &dotted, &Tolerance::default());
/// assert_eq!((difference.pixels, difference.regions[0].x), (1, 1));
/// ```
pub fn bitmaps(expected: &Bitmap, actual: &Bitmap, tolerance: &Tolerance) -> Difference {
    let mut pixels = 0;
    let mut regions = RegionFinder::default();
    for_each_change(expected, actual, tolerance, |x, y| {
        pixels += 1;
        regions.add(x, y);
    });
    Difference { pixels, regions: regions.finish() }
}

/// A picture of the difference: the actual page in pale grey, with the ink that it has lost in red and the ink
/// that it has gained in blue. It has the size of the larger bitmap.
pub fn overlay(expected: &Bitmap, actual: &Bitmap, tolerance: &Tolerance) -> Bitmap {
    const LOST: Pixel = [220, 38, 38, 255];
    const GAINED: Pixel = [29, 78, 216, 255];
    let (width, height) =
        overlay_size((expected.width(), expected.height()), (actual.width(), actual.height()));
    let pale = |pixel| {
        let grey = 255 - (255 - lightness(pixel)) / 4;
        [grey, grey, grey, 255]
    };
    let mut pixels: Vec<Pixel> =
        (0..height).flat_map(|y| (0..width).map(move |x| pale(at(actual, x, y)))).collect();
    for_each_change(expected, actual, tolerance, |x, y| {
        if x < width && y < height {
            let is_lost = lightness(at(expected, x, y)) < lightness(at(actual, x, y));
            pixels[y as usize * width as usize + x as usize] = if is_lost { LOST } else { GAINED };
        }
    });
    Bitmap(RgbaPixels { width, height, data: pixels.into_flattened() })
}

/// The box that holds both sizes, unless that is out of all proportion, as for a wide strip and a tall one.
pub(super) fn overlay_size(a: (u32, u32), b: (u32, u32)) -> (u32, u32) {
    let area = |size: (u32, u32)| u64::from(size.0) * u64::from(size.1);
    let both = (a.0.max(b.0), a.1.max(b.1));
    let larger = if area(a) > area(b) { a } else { b };
    if area(both) / 4 > area(larger) { larger } else { both }
}

/// Stands for a page that is not there.
pub(super) fn blank() -> Bitmap {
    Bitmap(RgbaPixels { width: 1, height: 1, data: WHITE.into() })
}

/// The bitmap with white paper in these regions.
pub(super) fn blanked<'a>(bitmap: &'a Bitmap, regions: &[Region]) -> Cow<'a, Bitmap> {
    let mut blanked = Cow::Borrowed(bitmap);
    let width = bitmap.width() as usize;
    for region in regions {
        let rows = blanked.to_mut().0.data.as_chunks_mut().0.chunks_exact_mut(width);
        let [left, right] = [region.x, region.x + region.width].map(|edge| width.min(edge as usize));
        rows.skip(region.y as usize)
            .take(region.height as usize)
            .for_each(|row| row[left..right].fill(WHITE));
    }
    blanked
}

fn for_each_change(
    expected: &Bitmap,
    actual: &Bitmap,
    tolerance: &Tolerance,
    mut found: impl FnMut(u32, u32),
) {
    /// Most of a row that differs is still the same, so it is first compared this many pixels at a time.
    const RUN: usize = 16;
    for y in 0..expected.height().max(actual.height()) {
        let (before, after) = (row(expected, y), row(actual, y));
        if before == after {
            continue;
        }
        let width = before.len().max(after.len());
        let runs = (0..width).step_by(RUN).map(|start| start..width.min(start + RUN));
        for x in runs.filter(|run| before.get(run.clone()) != after.get(run.clone())).flatten() {
            let x = x as u32;
            let [a, b] = [before, after].map(|row| row.get(x as usize).copied().unwrap_or(WHITE));
            let is_alike = (0..3).all(|channel| a[channel].abs_diff(b[channel]) <= tolerance.color);
            let is_edge = || {
                lies_among(a, actual, x, y, tolerance.color) && lies_among(b, expected, x, y, tolerance.color)
            };
            if !(is_alike || tolerance.anti_aliasing && is_edge()) {
                found(x, y);
            }
        }
    }
}

/// Whether an edge around a place in `other` could account for `pixel`.
fn lies_among(pixel: Pixel, other: &Bitmap, x: u32, y: u32, slack: u8) -> bool {
    let (mut low, mut high) = ([u8::MAX; 3], [0; 3]);
    for y in y.saturating_sub(1)..=y.saturating_add(1) {
        for x in x.saturating_sub(1)..=x.saturating_add(1) {
            let near = at(other, x, y);
            for channel in 0..3 {
                low[channel] = low[channel].min(near[channel]);
                high[channel] = high[channel].max(near[channel]);
            }
        }
    }
    // An edge may overshoot by its contrast: a thin line that one rasteriser puts in one row of pixels,
    // another spreads over two at half the strength.
    let contrast = (0..3).map(|channel| high[channel] - low[channel]).fold(0, u8::max);
    let reach = contrast.saturating_add(slack);
    (0..3).all(|channel| {
        (low[channel].saturating_sub(reach)..=high[channel].saturating_add(reach)).contains(&pixel[channel])
    })
}

fn row(bitmap: &Bitmap, y: u32) -> &[Pixel] {
    bitmap.rgba().as_chunks().0.chunks_exact(bitmap.width() as usize).nth(y as usize).unwrap_or_default()
}

fn at(bitmap: &Bitmap, x: u32, y: u32) -> Pixel {
    row(bitmap, y).get(x as usize).copied().unwrap_or(WHITE)
}

fn lightness([red, green, blue, _]: Pixel) -> u8 {
    ((u32::from(red) * 77 + u32::from(green) * 150 + u32::from(blue) * 29) >> 8) as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grey(width: u32, values: &[u8]) -> Bitmap {
        let rgba = values.iter().flat_map(|&value| [value, value, value, 255]).collect();
        Bitmap::from_rgba(width, values.len() as u32 / width, rgba).unwrap()
    }

    #[test]
    fn a_slight_change_of_colour_is_tolerated() {
        let changes = |value| bitmaps(&grey(1, &[100]), &grey(1, &[value]), &Tolerance::default()).pixels;
        assert_eq!([changes(104), changes(105)], [0, 1]);
    }

    #[test]
    fn anti_aliasing_excuses_a_softer_edge_but_not_a_new_mark() {
        let tolerance = Tolerance { anti_aliasing: true, ..Tolerance::default() };
        let sharp = grey(7, &[255, 0, 255, 255, 255, 255, 255]);
        let soft = grey(7, &[255, 127, 127, 255, 255, 255, 255]);
        let marked = grey(7, &[255, 127, 127, 255, 255, 200, 255]);
        assert_eq!(bitmaps(&sharp, &soft, &Tolerance::default()).pixels, 2);
        assert_eq!(bitmaps(&sharp, &soft, &tolerance).pixels, 0);
        assert_eq!(bitmaps(&sharp, &marked, &tolerance).pixels, 1);
    }

    #[test]
    fn what_one_side_lacks_is_white() {
        let difference = bitmaps(&grey(1, &[0]), &grey(2, &[0, 255, 255, 0]), &Tolerance::default());
        assert_eq!(difference.regions, [Region { x: 1, y: 1, width: 1, height: 1 }]);
    }

    #[test]
    fn the_overlay_tells_lost_ink_from_gained() {
        let overlay = overlay(&grey(2, &[0, 255]), &grey(2, &[255, 0]), &Tolerance::default());
        let (lost, gained) = (at(&overlay, 0, 0), at(&overlay, 1, 0));
        assert!(lost[0] > lost[2] && gained[2] > gained[0]);
    }
}
