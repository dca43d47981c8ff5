//! Decodes the images of a page on two threads, before it is painted on one.

use std::cmp::Reverse;

use jopan_display::kurbo::Affine;
use jopan_display::scene::{Op, Scene};
use jopan_model::Limits;

use crate::SecondThread;
use crate::image::{Images, Scaled};

/// They take about a millisecond to decode.
const MANY_PIXELS: u64 = 300_000;

/// What is left undone or fails here is done when the page is painted, which also reports it.
pub(crate) fn decode(
    scene: &Scene,
    scale: f64,
    images: &mut Images,
    second_thread: SecondThread,
    limits: &Limits,
) {
    let mut wanted = images.next_to_decode(scene.ops.iter().filter_map(|op| match op {
        Op::Image(image, transform) => Some(Scaled::new(image, Affine::scale(scale) * *transform)),
        _ => None,
    }));
    let pixel_count = |scaled: &Scaled| u64::from(scaled.image.width()) * u64::from(scaled.image.height());
    // The longest job comes first, so that the threads end together.
    wanted.sort_by_key(|scaled| Reverse(pixel_count(scaled)));
    if wanted.iter().skip(1).map(pixel_count).sum::<u64>() < MANY_PIXELS {
        return;
    }
    let mut decoded = vec![None; wanted.len()];
    let jobs = wanted.iter().zip(&mut decoded).take_while(|_| limits.check_time().is_ok());
    second_thread.share(jobs, |(scaled, pixels)| *pixels = scaled.decode().ok());
    for (scaled, pixels) in wanted.into_iter().zip(decoded) {
        if let Some(pixels) = pixels {
            images.keep(scaled, pixels);
        }
    }
}
