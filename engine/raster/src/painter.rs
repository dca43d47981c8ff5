//! Runs the operations of a scene on a canvas.

use jopan_display::FillRule;
use jopan_display::kurbo::{Affine, BezPath};
use jopan_display::scene::{Op, Scene, as_rect};
use jopan_model::{Limit, LimitExceeded, Limits};

use crate::area::Area;
use crate::cache::Drawings;
use crate::canvas::{Backdrop, Canvas, Kept};
use crate::shape::{self, Shapes};

/// An open clip or layer.
struct Open {
    outer_scissor: Area,
    blend: Option<(Backdrop, Kept)>,
    /// The pixels in the backdrops of this group and those around it.
    held_pixels: u64,
}

struct Painter<'a> {
    canvas: Canvas,
    limits: &'a Limits,
    open: Vec<Open>,
}

/// Draws at `scale` pixels to a point.
pub(crate) fn paint(
    scene: &Scene,
    canvas: Canvas,
    scale: f64,
    Drawings { glyphs, images }: &mut Drawings,
    limits: &Limits,
) -> Result<Canvas, LimitExceeded> {
    let to_pixels = Affine::scale(scale);
    let mut painter = Painter { canvas, limits, open: Vec::new() };
    let mut shapes = Shapes::new(scale);
    for op in &scene.ops {
        limits.check_time()?;
        let canvas = &mut painter.canvas;
        match op {
            Op::Fill(fill) => shapes.fill(canvas, fill),
            Op::Line(line) => shapes.line(canvas, line),
            Op::Text(run, transform) => glyphs.draw(canvas, run, to_pixels * *transform),
            Op::Image(image, transform) => images.draw(canvas, image, to_pixels * *transform),
            Op::BeginClip(outline, rule) => painter.clip(&(to_pixels * outline), *rule)?,
            Op::BeginLayer(opacity, bounds) => {
                // Lines grow by up to a pixel when they are made crisp.
                let area = Area::around(bounds.scale_from_origin(scale).inflate(1.0, 1.0));
                painter.begin(area, Some(Kept::Evenly((opacity * 255.0).round() as u8)))?;
            }
            Op::EndClip | Op::EndLayer => painter.end(),
            Op::BeginTag(_) | Op::EndTag | Op::Link(..) | Op::Anchor(..) => {}
        }
    }
    Ok(painter.canvas)
}

impl Painter<'_> {
    fn clip(&mut self, outline: &BezPath, rule: FillRule) -> Result<(), LimitExceeded> {
        if let Some(rect) = as_rect(outline.elements()) {
            return self.begin(shape::visible_area(rect), None);
        }
        let coverage = shape::cover(outline, rule, self.canvas.scissor);
        self.begin(coverage.area, Some(Kept::Within(coverage)))
    }

    fn begin(&mut self, area: Area, kept: Option<Kept>) -> Result<(), LimitExceeded> {
        let outer_scissor = self.canvas.scissor;
        let area = area.intersect(outer_scissor);
        let mut held_pixels = self.open.last().map_or(0, |open| open.held_pixels);
        if kept.is_some() {
            held_pixels += area.width() as u64 * area.height() as u64;
            // A page at the limit may still have a clip within a layer within a clip.
            self.limits.check(Limit::OutputPixels, held_pixels / 3)?;
        }
        self.canvas.scissor = area;
        let blend = kept.map(|kept| (self.canvas.backdrop(), kept));
        self.open.push(Open { outer_scissor, blend, held_pixels });
        Ok(())
    }

    fn end(&mut self) {
        let Some(open) = self.open.pop() else { return };
        if let Some((backdrop, kept)) = &open.blend {
            self.canvas.restore(backdrop, kept);
        }
        self.canvas.scissor = open.outer_scissor;
    }
}
