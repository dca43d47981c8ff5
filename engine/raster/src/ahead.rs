//! Decodes the images and covers the glyphs of a page on two threads, before it is painted on one.

use std::cmp::Reverse;
use std::sync::{Mutex, PoisonError};

use jopan_display::Pixels;
use jopan_display::kurbo::Affine;
use jopan_display::scene::{Op, Scene};
use jopan_model::Limits;

use crate::cache::Drawings;
use crate::image::Scaled;
use crate::text::Half;

/// So many glyphs, or so many pixels of an image, take about a millisecond.
const MANY_GLYPHS: usize = 600;
const MANY_PIXELS: u64 = 300_000;

enum Job<'a> {
    Decode(Scaled<'a>, &'a mut Option<Pixels>),
    Cover(&'a mut Half),
}

/// What is left undone or fails here is done when the page is painted, which also reports it.
pub(crate) fn prepare(
    scene: &Scene,
    scale: f64,
    Drawings { glyphs, images }: &mut Drawings,
    limits: &Limits,
) {
    let runs = || {
        scene.ops.iter().filter_map(|op| match op {
            Op::Text(run, transform) => Some((*run, Affine::scale(scale) * *transform)),
            _ => None,
        })
    };
    let mut wanted = images.next_to_decode(scene.ops.iter().filter_map(|op| match op {
        Op::Image(image, transform) => Some(Scaled::new(image, Affine::scale(scale) * *transform)),
        _ => None,
    }));
    let pixel_count = |scaled: &Scaled| u64::from(scaled.image.width()) * u64::from(scaled.image.height());
    // The longest job comes first, so that the threads end together.
    wanted.sort_by_key(|scaled| Reverse(pixel_count(scaled)));
    // Later pages find most of their glyphs covered.
    let has_new_glyphs =
        glyphs.is_empty() && runs().map(|(run, _)| run.glyphs.len()).sum::<usize>() >= MANY_GLYPHS;
    if !has_new_glyphs && wanted.iter().skip(1).map(pixel_count).sum::<u64>() < MANY_PIXELS {
        return;
    }

    let in_time = || limits.check_time().is_ok();
    let mut decoded = vec![None; wanted.len()];
    let decoding = wanted.iter().zip(&mut decoded).map(|(scaled, pixels)| Job::Decode(*scaled, pixels));
    let covering = glyphs.halves().filter(|_| has_new_glyphs).map(Job::Cover);
    share(decoding.chain(covering).take_while(|_| in_time()), |job| match job {
        Job::Decode(scaled, pixels) => *pixels = scaled.decode().ok(),
        Job::Cover(half) => half.prepare(runs(), limits),
    });
    for (scaled, pixels) in wanted.into_iter().zip(decoded) {
        if let Some(pixels) = pixels {
            images.keep(scaled, pixels);
        }
    }
}

/// This thread and another of the pool take the jobs in turn.
fn share<Job>(jobs: impl Iterator<Item = Job> + Send, work: impl Fn(Job) + Sync) {
    let jobs = Mutex::new(jobs);
    let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work_on = || std::iter::from_fn(next).for_each(&work);
    rayon::join(work_on, work_on);
}
