//! Putting brushes and pens to outlines, which are in points.

use jopan_display::{Gradient, GradientShape, Group, Item, Paint, Path, Rgba, Stroke};
use kurbo::{Affine, BezPath, Point, Rect, Shape};

use super::blit::{Effect, placed};
use super::canvas::Mask;
use super::{Brush, Context, PIXEL, Rop, placement};
use crate::bitmap::{BLACK, Bitmap, CLEAR, WHITE, pixel};
use crate::bytes::{Fault, Played};

const HATCH_PITCH: f64 = 8.0 * PIXEL;
/// A pattern over more pixels than this is drawn in its average colour.
const MAX_TILED_PIXELS: f64 = 4e6;

impl Context<'_> {
    pub(super) fn fill(&mut self, outline: BezPath, brush: &Brush, rop: Rop) -> Played {
        let Some(color) = brush.color() else { return Ok(()) };
        if outline.is_empty() || !self.admit(outline.control_box(), outline.elements().len())? {
            return Ok(());
        }
        let rule = self.state.fill_rule;
        let effect_of = |color| Effect::NONE.then(rop, color, BLACK);
        let effect = effect_of(pixel(color));
        let dithers = !matches!(brush, Brush::Solid(_)) && effect_of(WHITE) == Effect::NONE;
        if self.canvas.awaits_mask()
            && effect.on_black == BLACK
            && (effect.on_white == BLACK || dithers)
            && effect_of(BLACK) != Effect::NONE
        {
            let coverage = 1.0 - f32::from(effect.on_white[1]) / 255.0;
            self.canvas.mask(Mask { outline, rule, coverage });
            return Ok(());
        }
        let visible = outline.control_box().intersect(self.state.clip.bounds());
        let texture = match brush {
            Brush::Hatch { style, .. } if rop == Rop::PATTERN => Some(self.hatch(visible, *style, color)?),
            Brush::Pattern { tile, .. } if rop == Rop::PATTERN => self.tiles(visible, tile, None)?,
            Brush::Stencil { tile, .. } if rop == Rop::PATTERN => {
                self.tiles(visible, tile, Some([self.state.text_color, self.state.background]))?
            }
            _ => None,
        };
        match texture {
            Some(items) => {
                self.canvas.push(&self.state.clip, Group { clip: Some((outline, rule)), ..Group::new(items) })
            }
            None => self.mix(effect, |color| Path { fill_rule: rule, ..Path::filled(outline, color) }),
        }
        Ok(())
    }

    pub(super) fn stroke(&mut self, outline: BezPath) -> Played {
        let scale = self.state.mapping.transform().determinant().abs().sqrt();
        let Some(mut stroke) = self.state.pen.stroke(scale) else { return Ok(()) };
        let area = outline.control_box().inflate(stroke.width / 2.0, stroke.width / 2.0);
        if outline.is_empty() || !self.admit(area, outline.elements().len() + stroke.dashes.len())? {
            return Ok(());
        }
        if !stroke.dashes.is_empty() {
            let length: f64 =
                outline.segments().map(|segment| segment.bounding_box().size().max_side()).sum();
            let count = length / stroke.dashes.iter().sum::<f64>() * stroke.dashes.len() as f64;
            if count > 1e5 {
                stroke.dashes.clear();
            } else {
                self.spend(count as usize / 4)?;
            }
        }
        let effect = Effect::NONE.then(self.state.mix, pixel(stroke.color), BLACK);
        self.mix(effect, |color| Path::stroked(outline, Stroke { color, ..stroke }));
        Ok(())
    }

    fn mix(&mut self, effect: Effect, shape: impl FnOnce(Rgba) -> Path) {
        let color = |[red, green, blue, alpha]: [u8; 4]| Rgba { red, green, blue, alpha };
        let inverts = (0..3).all(|channel| effect.on_black[channel] == !effect.on_white[channel]);
        // Black changes nothing under exclusive or, but it counts as a step of a masked picture.
        if inverts && (effect != Effect::NONE || self.state.mix == Rop::XOR_PATTERN) {
            self.canvas.invert(&self.state.clip, color(effect.on_black), shape);
        } else if effect.paint() != CLEAR {
            self.canvas.push(&self.state.clip, shape(color(effect.paint())));
        }
    }

    /// Lines over `area`, on one grid for the whole picture.
    fn hatch(&mut self, area: Rect, style: u32, color: Rgba) -> Played<Vec<Item>> {
        self.spend(((area.width() + area.height()) / HATCH_PITCH * 4.0) as usize)?;
        let grid = |from: f64, to: f64| {
            ((from / HATCH_PITCH).floor() as i64..=(to / HATCH_PITCH).ceil() as i64)
                .map(|step| step as f64 * HATCH_PITCH)
        };
        let Rect { x0, y0, x1, y1 } = area;
        let mut lines = BezPath::new();
        let mut line = |from: (f64, f64), to: (f64, f64)| {
            lines.move_to(from);
            lines.line_to(to);
        };
        if matches!(style, 0 | 4) {
            grid(y0, y1).for_each(|y| line((x0, y), (x1, y)));
        }
        if matches!(style, 1 | 4) {
            grid(x0, x1).for_each(|x| line((x, y0), (x, y1)));
        }
        if matches!(style, 2 | 5) {
            grid(x0 - y1, x1 - y0).for_each(|shift| line((shift + y0, y0), (shift + y1, y1)));
        }
        if matches!(style, 3 | 5) {
            grid(x0 + y0, x1 + y1).for_each(|sum| line((sum - y0, y0), (sum - y1, y1)));
        }
        let ground = self.state.opaque.then(|| Path::filled(area.to_path(0.0), self.state.background));
        Ok(ground
            .into_iter()
            .chain([Path::stroked(lines, Stroke::new(color, PIXEL))])
            .map(Item::from)
            .collect())
    }

    /// One image of the tile repeated over `area`. `inks` replace its black and its white.
    fn tiles(&mut self, area: Rect, tile: &Bitmap, inks: Option<[Rgba; 2]>) -> Played<Option<Vec<Item>>> {
        let cells = area.scale_from_origin(1.0 / PIXEL).expand();
        if !(1.0..=MAX_TILED_PIXELS).contains(&cells.area()) || cells.area() as u64 > self.pixels_left / 16 {
            return Ok(None);
        }
        self.spend_pixels(cells.area() as u64)?;
        let bitmap = Bitmap::from_fn(cells.width() as usize, cells.height() as usize, |x, y| {
            let color = tile.at(cells.x0 as usize + x, cells.y0 as usize + y);
            inks.map_or(color, |inks| pixel(inks[usize::from(color != BLACK)]))
        });
        Ok(placed(bitmap, placement(cells.scale_from_origin(PIXEL))).map(|image| vec![image]))
    }

    /// Fills rectangles in logical units with a brush other than the selected one.
    pub fn fill_rects(&mut self, rects: &[Rect], brush: &Brush, rop: Rop) -> Played {
        self.spend(rects.len())?;
        let outline: BezPath = rects.iter().flat_map(|rect| rect.path_elements(0.0)).collect();
        self.fill(self.state.mapping.transform() * outline, brush, rop)
    }

    /// Paints the strip of a region that lies within `width` and `height` of its edge.
    pub fn frame_rects(&mut self, rects: &[Rect], brush: &Brush, width: f64, height: f64) -> Played {
        let &[rect] = rects else { return Err(Fault::Unsupported("frames around irregular regions")) };
        let inner = rect.inflate(-width, -height);
        let sides = [
            Rect { y1: inner.y0, ..rect },
            Rect { y0: inner.y1, ..rect },
            Rect { x0: rect.x0, x1: inner.x0, ..inner },
            Rect { x0: inner.x1, x1: rect.x1, ..inner },
        ];
        self.fill_rects(&sides, brush, self.state.mix)
    }

    pub fn set_pixel(&mut self, at: Point, color: Rgba) -> Played {
        self.fill_rects(&[Rect::from_origin_size(at, (1.0, 1.0))], &Brush::Solid(color), Rop::PATTERN)
    }

    /// A rectangle in logical units whose colour runs from one corner's side to the other's.
    pub fn shade_rect(&mut self, [(from, first), (to, last)]: [(Point, Rgba); 2], vertical: bool) -> Played {
        let transform: Affine = self.state.mapping.transform();
        let outline = transform * Rect::from_points(from, to).to_path(0.0);
        if outline.area() != 0.0 && self.admit(outline.control_box(), 8)? {
            let end = if vertical { Point::new(from.x, to.y) } else { Point::new(to.x, from.y) };
            let shape = GradientShape::Linear { start: from, end };
            let gradient = Gradient { shape, transform, stops: vec![(0.0, first), (1.0, last)] };
            self.canvas.push(&self.state.clip, Path::filled(outline, Paint::Gradient(Box::new(gradient))));
        }
        Ok(())
    }
}
