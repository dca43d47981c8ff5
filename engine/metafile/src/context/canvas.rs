//! Gathers what is drawn into groups by clip.
//!
//! A display list cannot read back what lies beneath, which raster operations do. Metafiles use them for
//! transparency, in runs of two or three records, so the canvas holds such a run back until its effect is known.

use std::rc::Rc;

use jopan_display::{FillRule, Group, Item, Path, Rgba};
use kurbo::{BezPath, Rect};

use super::blit::Layer;
use super::clip::Clip;

/// A picture is cut to a shape by drawing it with exclusive or, blacking out the shape, and drawing it with
/// exclusive or again: the two cancel outside the shape.
#[derive(Default)]
enum Inversion {
    #[default]
    None,
    /// The first pass, as it would look on white paper.
    Drawn(Vec<Path>),
    /// The shapes blacked out, and the part of the second pass that has come.
    Masked { mask: Mask, expected: usize, paths: Vec<Item> },
}

pub(super) struct Mask {
    pub outline: BezPath,
    pub rule: FillRule,
    /// The share of the shape that is blacked out: a dither pattern makes the picture translucent.
    pub coverage: f32,
}

#[derive(Default)]
pub(super) struct Canvas {
    pub inked_area: Option<Rect>,
    done: Vec<Item>,
    /// The items under `clip`.
    open: Vec<Item>,
    clip: Option<Rc<Clip>>,
    layer: Option<Layer>,
    inversion: Inversion,
}

impl Canvas {
    pub fn is_clipped_by(&self, clip: &Rc<Clip>) -> bool {
        self.clip.as_ref().is_some_and(|current| Rc::ptr_eq(current, clip))
    }

    pub fn push(&mut self, clip: &Rc<Clip>, item: impl Into<Item>) {
        self.settle();
        self.set_clip(clip);
        self.open.push(item.into());
    }

    /// Takes back the layer that was drawn last, if the next one continues it.
    pub fn take_layer(&mut self, continues: impl FnOnce(&Layer) -> bool) -> Option<Layer> {
        self.layer.take_if(|layer| continues(layer))
    }

    pub fn push_layer(&mut self, clip: &Rc<Clip>, layer: Layer) {
        self.settle();
        self.set_clip(clip);
        self.layer = Some(layer);
    }

    /// Draws `shape` in a colour with exclusive or.
    pub fn invert(&mut self, clip: &Rc<Clip>, color: Rgba, shape: impl FnOnce(Rgba) -> Path) {
        let on_paper = Rgba::opaque(!color.red, !color.green, !color.blue);
        match &mut self.inversion {
            Inversion::Masked { expected, paths, .. } if paths.len() < *expected => {
                paths.push(shape(color).into())
            }
            Inversion::Drawn(paths) => {
                let path = shape(on_paper);
                // A second pass without a mask rubs out the first.
                let same = |old: &mut Path| {
                    (&old.outline, &old.fill, &old.stroke) == (&path.outline, &path.fill, &path.stroke)
                };
                if paths.pop_if(same).is_none() {
                    paths.push(path);
                }
            }
            _ => {
                self.settle();
                self.set_clip(clip);
                self.inversion = Inversion::Drawn(vec![shape(on_paper)]);
            }
        }
    }

    /// Whether blacking out a shape would now cut a picture to it.
    pub fn awaits_mask(&self) -> bool {
        match &self.inversion {
            Inversion::None => false,
            Inversion::Drawn(paths) => !paths.is_empty(),
            Inversion::Masked { paths, .. } => paths.is_empty(),
        }
    }

    pub fn mask(&mut self, more: Mask) {
        match &mut self.inversion {
            Inversion::Masked { mask, .. } => mask.outline.extend(more.outline),
            Inversion::Drawn(paths) => {
                self.inversion = Inversion::Masked { mask: more, expected: paths.len(), paths: Vec::new() };
            }
            Inversion::None => {}
        }
    }

    pub fn finish(mut self) -> Vec<Item> {
        self.settle();
        self.close_group();
        self.done
    }

    /// Turns what was held back into items.
    fn settle(&mut self) {
        self.open.extend(self.layer.take().and_then(Layer::into_item));
        match std::mem::take(&mut self.inversion) {
            Inversion::None => {}
            Inversion::Drawn(paths) => self.open.extend(paths.into_iter().map(Item::from)),
            Inversion::Masked { mask, mut paths, .. } => {
                if paths.is_empty() {
                    paths.push(
                        Path { fill_rule: mask.rule, ..Path::filled(mask.outline.clone(), Rgba::BLACK) }
                            .into(),
                    );
                }
                let clip = Some((mask.outline, mask.rule));
                self.open.push(Group { clip, opacity: mask.coverage, ..Group::new(paths) }.into());
            }
        }
    }

    fn set_clip(&mut self, clip: &Rc<Clip>) {
        if !self.is_clipped_by(clip) {
            self.close_group();
            self.clip = Some(clip.clone());
        }
    }

    fn close_group(&mut self) {
        if let Some(clip) = &self.clip
            && !self.open.is_empty()
        {
            self.done.push(clip.apply(std::mem::take(&mut self.open)));
        }
    }
}
