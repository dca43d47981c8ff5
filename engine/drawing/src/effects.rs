//! A picture's shadow, glow, soft edge and reflection.
//!
//! No output format blurs the way the others do, so each effect becomes an image with an alpha channel.

use jopan_display::kurbo::{Affine, Rect, Vec2};
use jopan_display::{Image, Item, PlacedImage, RgbaPixels};
use jopan_model::{Color, Glow, Hu, PictureEffects, PictureShadow, Reflection, WarningKind};

use super::source::Source;
use super::{Painter, push_clipped, push_transformed, rect_path};

/// Masks have two cells to a point, and fewer where they would be longer than `MAX_MASK_SIDE`.
const MASK_RESOLUTION: f64 = 2.0;
const MAX_MASK_SIDE: f64 = 512.0;

/// Along each side of a picture whose pixels an effect changes.
const MOST_PIXELS: u32 = 2048;

impl Painter<'_> {
    pub(super) fn draw_with_effects(
        &mut self,
        source: &Source,
        kept: Rect,
        area: Rect,
        effects: &PictureEffects,
        out: &mut Vec<Item>,
    ) {
        let changes_pixels = effects.soft_edge.is_some() || effects.reflection.is_some();
        let mut pixels = match source {
            // Its shadow and its glow are those of its rectangle.
            Source::Raster(image) if !changes_pixels && image.is_surely_opaque() => None,
            Source::Raster(image) => image
                .scaled(MOST_PIXELS, MOST_PIXELS)
                .ok()
                .and_then(|pixels| cropped(&pixels.into_rgba(), kept)),
            Source::Metafile(..) | Source::Svg(..) => None,
        };
        if pixels.is_none() && changes_pixels {
            self.warn(
                WarningKind::Unsupported,
                "a picture's soft edge or reflection is left out: it has no pixels",
            );
        }
        let soft_edge = effects.soft_edge.map(|radius| radius.to_points()).filter(|&radius| radius > 0.0);
        if let (Some(radius), Some(pixels)) = (soft_edge, &mut pixels) {
            soften(pixels, area, radius);
        }
        if let (Some(reflection), Some(pixels)) = (effects.reflection, &pixels) {
            out.extend(reflect(pixels, area, reflection));
        }
        let silhouette = Silhouette { pixels: pixels.as_ref().filter(|pixels| !is_opaque(pixels)), area };
        if let Some(shadow) = effects.shadow.filter(|shadow| !shadow.inside) {
            silhouette.outer_shadow(shadow, out);
        }
        if let Some(glow) = effects.glow {
            out.extend(silhouette.glow(glow));
        }
        let inner_shadow =
            effects.shadow.filter(|shadow| shadow.inside).and_then(|it| silhouette.inner_shadow(it));
        match pixels.filter(|_| soft_edge.is_some()) {
            Some(pixels) => out.extend(placed(pixels, area)),
            None => self.draw_cropped(source, kept, area, out),
        }
        push_clipped(inner_shadow.into_iter().collect(), rect_path(area), out);
    }
}

/// The area of a picture together with its effects.
pub(super) fn reach(effects: &PictureEffects, area: Rect) -> Rect {
    let grown = |area: Rect, by: Hu| area.inset(by.non_negative().to_points());
    let mut reach = effects.glow.map_or(area, |glow| grown(area, glow.radius));
    if let Some(shadow) = effects.shadow.filter(|shadow| !shadow.inside) {
        reach = reach.union(cast(shadow, area).transform_rect_bbox(grown(reach, shadow.blur)));
    }
    if let Some(reflection) = effects.reflection {
        let height = area.height() * f64::from(reflection.position.1).clamp(0.0, 1.0);
        reach.y1 = reach.y1.max(area.y1 + reflection.distance.to_points() + height);
    }
    reach
}

fn placed(RgbaPixels { width, height, data }: RgbaPixels, area: Rect) -> Option<Item> {
    Some(PlacedImage { image: Image::from_rgba(width, height, data)?, area }.into())
}

/// The pixels within a rectangle that is given in parts of the whole. There is at least one.
fn cropped(pixels: &RgbaPixels, kept: Rect) -> Option<RgbaPixels> {
    let range = |from: f64, to: f64, all: u32| {
        let start = ((from * f64::from(all)) as u32).min(all.checked_sub(1)?);
        Some(start as usize..((to * f64::from(all)).round() as u32).clamp(start + 1, all) as usize)
    };
    let (columns, rows) = (range(kept.x0, kept.x1, pixels.width)?, range(kept.y0, kept.y1, pixels.height)?);
    let mut data = Vec::with_capacity(columns.len() * rows.len() * 4);
    for row in pixels.data.chunks_exact(pixels.width as usize * 4).skip(rows.start).take(rows.len()) {
        data.extend_from_slice(&row[columns.start * 4..columns.end * 4]);
    }
    Some(RgbaPixels { width: columns.len() as u32, height: rows.len() as u32, data })
}

fn fade(pixel: &mut [u8], opacity: f64) {
    pixel[3] = (f64::from(pixel[3]) * opacity).round() as u8;
}

/// Fades the picture out over `radius` points along its edges.
fn soften(pixels: &mut RgbaPixels, area: Rect, radius: f64) {
    let ramp = |count: u32, length: f64| -> Vec<f64> {
        let from_edge =
            |index: u32| (f64::from(index.min(count - 1 - index)) + 0.5) * length / f64::from(count);
        (0..count)
            .map(|index| (from_edge(index) / radius).min(1.0))
            .map(|t| t * t * (3.0 - 2.0 * t))
            .collect()
    };
    let (across, down) = (ramp(pixels.width, area.width()), ramp(pixels.height, area.height()));
    for (row, row_opacity) in pixels.data.chunks_exact_mut(across.len() * 4).zip(down) {
        for (pixel, opacity) in row.chunks_exact_mut(4).zip(&across) {
            fade(pixel, opacity * row_opacity);
        }
    }
}

/// The mirror image below the picture.
fn reflect(pixels: &RgbaPixels, area: Rect, reflection: Reflection) -> Option<Item> {
    let (start, end) = (f64::from(reflection.position.0), f64::from(reflection.position.1));
    let (first, last) = (f64::from(reflection.opacity.0), f64::from(reflection.opacity.1));
    let rows = f64::from(pixels.height);
    let height = ((end * rows).ceil() as u32).min(pixels.height);
    let mut data = Vec::new();
    for (row, index) in pixels.data.chunks_exact(pixels.width as usize * 4).rev().zip(0..height) {
        let faded = (((f64::from(index) + 0.5) / rows - start) / (end - start).max(1e-6)).clamp(0.0, 1.0);
        let done = data.len();
        data.extend_from_slice(row);
        data[done..].chunks_exact_mut(4).for_each(|pixel| fade(pixel, first + (last - first) * faded));
    }
    let top = area.y1 + reflection.distance.to_points();
    let below = Rect::new(area.x0, top, area.x1, top + area.height() * f64::from(height) / rows);
    placed(RgbaPixels { width: pixels.width, height, data }, below)
}

/// What a picture covers: all of its area, if it has no pixels to say otherwise.
struct Silhouette<'a> {
    pixels: Option<&'a RgbaPixels>,
    area: Rect,
}

fn opacity(pixels: &RgbaPixels, (column, row): (usize, usize)) -> f32 {
    let alpha = pixels.data.get((row * pixels.width as usize + column) * 4 + 3);
    alpha.map_or(0.0, |&alpha| f32::from(alpha) / 255.0)
}

fn is_opaque(pixels: &RgbaPixels) -> bool {
    pixels.data.as_chunks().0.iter().all(|[_, _, _, alpha]| *alpha == u8::MAX)
}

impl Silhouette<'_> {
    /// The silhouette, blurred so that it reaches `radius` points further.
    fn blurred(&self, radius: f64, margin: f64) -> Mask {
        let radius = radius.max(0.0);
        let area = self.area.inflate(radius + margin, radius + margin);
        let resolution = MASK_RESOLUTION.min(MAX_MASK_SIDE / area.size().max_side());
        let [width, height] =
            [area.width(), area.height()].map(|side| ((side * resolution).ceil() as usize).max(1));
        let middles = |count: usize| (0..count).map(move |index| (index as f64 + 0.5) / count as f64);
        let (source_width, source_height) =
            self.pixels.map_or((1, 1), |pixels| (pixels.width, pixels.height));
        let pixel_at =
            |share: f64, count: u32| (0.0..1.0).contains(&share).then(|| (share * f64::from(count)) as usize);
        let column =
            |at| pixel_at((area.x0 + at * area.width() - self.area.x0) / self.area.width(), source_width);
        let row =
            |at| pixel_at((area.y0 + at * area.height() - self.area.y0) / self.area.height(), source_height);
        let (columns, rows) = (Vec::from_iter(middles(width).map(column)), middles(height).map(row));
        let (reach, mut spare) = ((radius * resolution / 3.0).round() as usize, Vec::new());
        let mut cells = Vec::with_capacity(width * height);
        let Some(pixels) = self.pixels else {
            // A blurred rectangle is the product of its blurred sides.
            let [across, down] = [columns, rows.collect()].map(|side| {
                let cells = Vec::from_iter(side.iter().map(|pixel| f32::from(pixel.is_some())));
                let mut side = Mask { width: 1, height: cells.len(), cells, area };
                side.blur_columns(reach, &mut spare);
                side.cells
            });
            down.iter().for_each(|share| cells.extend(across.iter().map(|cell| cell * share)));
            return Mask { width, height, cells, area };
        };
        for row in rows {
            cells.extend(columns.iter().map(|column| column.zip(row).map_or(0.0, |at| opacity(pixels, at))));
        }
        let mut mask = Mask { width, height, cells, area };
        for _ in 0..2 {
            mask.blur_columns(reach, &mut spare);
            mask.transpose(&mut spare);
        }
        mask
    }

    fn outer_shadow(&self, shadow: PictureShadow, out: &mut Vec<Item>) {
        let item =
            self.blurred(shadow.blur.to_points(), 0.0).tinted(shadow.color, |cell| cell * shadow.opacity);
        push_transformed(item.into_iter().collect(), cast(shadow, self.area), out);
    }

    fn inner_shadow(&self, shadow: PictureShadow) -> Option<Item> {
        let mut mask = self.blurred(shadow.blur.to_points(), shadow.distance.abs().to_points());
        mask.area = mask.area - displacement(shadow);
        mask.tinted(shadow.color, |cell| (1.0 - cell) * shadow.opacity)
    }

    fn glow(&self, glow: Glow) -> Option<Item> {
        // A blur leaves half its strength at the outline, where a glow is still at its fullest.
        self.blurred(glow.radius.to_points() * 1.5, 0.0)
            .tinted(glow.color, |cell| (cell * 4.0).min(1.0) * glow.opacity)
    }
}

/// From a picture to its outer shadow.
fn cast(shadow: PictureShadow, area: Rect) -> Affine {
    let scale = |scale: f32| if scale.is_normal() { f64::from(scale).clamp(-10.0, 10.0) } else { 1.0 };
    let slant = |degrees: f32| f64::from(degrees).clamp(-85.0, 85.0).to_radians().tan();
    let distortion = Affine::skew(slant(shadow.skew.0), slant(shadow.skew.1))
        * Affine::scale_non_uniform(scale(shadow.scale.0), scale(shadow.scale.1));
    // A shadow that lies on the ground starts at the picture's foot.
    let on_ground = shadow.skew != (0.0, 0.0) || shadow.scale.0 != shadow.scale.1;
    let pivot = Vec2::new(area.center().x, if on_ground { area.y1 } else { area.center().y });
    let transform = Affine::translate(pivot + displacement(shadow)) * distortion * Affine::translate(-pivot);
    if transform.is_finite() { transform } else { Affine::IDENTITY }
}

fn displacement(shadow: PictureShadow) -> Vec2 {
    let direction = if shadow.direction.is_finite() { f64::from(shadow.direction) } else { 0.0 };
    Vec2::from_angle(direction.to_radians()) * shadow.distance.to_points()
}

/// Coverage from 0 to 1, in rows from the top.
struct Mask {
    width: usize,
    height: usize,
    cells: Vec<f32>,
    area: Rect,
}

impl Mask {
    /// Three box blurs come close to a Gaussian one.
    fn blur_columns(&mut self, reach: usize, spare: &mut Vec<f32>) {
        (0..3).for_each(|_| self.average_columns(reach, spare));
    }

    /// Runs along whole rows, and so is vectorised.
    fn average_columns(&mut self, reach: usize, spare: &mut Vec<f32>) {
        let blank = vec![0.0; self.width];
        let row =
            |y: Option<usize>| y.and_then(|y| self.cells.chunks_exact(self.width).nth(y)).unwrap_or(&blank);
        let mut sums = blank.clone();
        for y in 0..reach.min(self.height) {
            sums.iter_mut().zip(row(Some(y))).for_each(|(sum, cell)| *sum += cell);
        }
        spare.clear();
        for y in 0..self.height {
            let changes = row(Some(y + reach)).iter().zip(row(y.checked_sub(reach + 1)));
            sums.iter_mut().zip(changes).for_each(|(sum, (entering, leaving))| *sum += entering - leaving);
            spare.extend(sums.iter().map(|sum| sum / (2 * reach + 1) as f32));
        }
        std::mem::swap(&mut self.cells, spare);
    }

    fn transpose(&mut self, spare: &mut Vec<f32>) {
        spare.clear();
        (0..self.width).for_each(|x| spare.extend(self.cells.chunks_exact(self.width).map(|row| row[x])));
        std::mem::swap(&mut self.cells, spare);
        (self.width, self.height) = (self.height, self.width);
    }

    fn tinted(&self, color: Color, opacity: impl Fn(f32) -> f32) -> Option<Item> {
        /// A sum with this is rounded to a whole number, which is then in its lowest bits. Unlike a cast, that is
        /// vectorised.
        const ROUNDER: f32 = (1 << 23) as f32;
        let color = u32::from_le_bytes([color.red, color.green, color.blue, 0]);
        let level = |cell: f32| (opacity(cell).max(0.0) * 255.0).min(255.0) + ROUNDER;
        let pixel = |&cell: &f32| (color | level(cell).to_bits() << 24).to_le_bytes();
        let data = self.cells.iter().map(pixel).collect::<Vec<_>>().into_flattened();
        placed(RgbaPixels { width: self.width as u32, height: self.height as u32, data }, self.area)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rectangle_is_blurred_as_its_opaque_pixels_would_be() {
        let (opaque, area) =
            (RgbaPixels { width: 3, height: 2, data: vec![255; 24] }, Rect::new(5.0, 9.0, 45.0, 30.0));
        let [plain, by_pixels] =
            [None, Some(&opaque)].map(|pixels| Silhouette { pixels, area }.blurred(6.0, 2.0));
        assert_eq!(
            (plain.width, plain.height, plain.area),
            (by_pixels.width, by_pixels.height, by_pixels.area)
        );
        assert!(plain.cells.iter().zip(&by_pixels.cells).all(|(ours, theirs)| (ours - theirs).abs() < 1e-5));
        assert!(
            plain.cells[0] == 0.0 && plain.cells[plain.height / 2 * plain.width + plain.width / 2] > 0.999
        );
    }
}
