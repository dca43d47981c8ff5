//! The two steps of the pixel backend that a package could do, each timed beside that package at 150 dpi.

use std::collections::HashMap;

use criterion::BenchmarkGroup;
use criterion::measurement::WallTime;
use jopan_display::kurbo::{Affine, PathEl, Point, Shape};
use jopan_display::scene::{Op, Scene};
use jopan_display::{Channels, Group, Item, Page, Pixels};
use jopan_model::Limits;
use jopan_raster::{Encoding, Raster, Resolution};
use tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, PixmapPaint, Transform};

const DPI: f64 = 150.0;

pub fn beside_packages(group: &mut BenchmarkGroup<'_, WallTime>, pages: &[Page]) {
    let (raster, limits) =
        (Raster { resolution: Resolution::Dpi(DPI), ..Raster::default() }, Limits::default());
    let draw = |page| raster.draw(page, &limits).expect("the page is drawn").canvas;

    // Both sides have covered their glyphs before, so this times blank paper and the laying of text on it. Only ours
    // covers some anew, if a document has more than its cache holds.
    let texts =
        Vec::from_iter(pages.iter().map(|page| Page { size: page.size, items: only_text(&page.items) }));
    group.bench_function("composite, ours", |timer| {
        timer.iter(|| texts.iter().for_each(|page| _ = draw(page)))
    });
    let mut glyphs = HashMap::new();
    group.bench_function("composite, tiny-skia", |timer| {
        timer.iter(|| texts.iter().for_each(|page| _ = composite(page, &mut glyphs)));
    });

    let canvases = Vec::from_iter(pages.iter().map(draw));
    let ours = |canvas| Encoding::Png.write(canvas, None, &limits).expect("a file").len();
    group.bench_function("deflate, ours", |timer| timer.iter(|| canvases.iter().map(ours).sum::<usize>()));
    let interleaved = Vec::from_iter(canvases.iter().map(|canvas| {
        let rgba = canvas.to_rgba();
        Pixels { width: rgba.width, height: rgba.height, channels: Channels::Rgba, data: rgba.data }.reduced()
    }));
    let theirs = |pixels: &Pixels| pixels.to_png(None).expect("a file").len();
    group.bench_function("deflate, zlib-rs", |timer| {
        timer.iter(|| interleaved.iter().map(theirs).sum::<usize>())
    });
}

fn only_text(items: &[Item]) -> Vec<Item> {
    let kept = items.iter().filter_map(|item| match item {
        Item::Text(_) => Some(item.clone()),
        Item::Group(group) => {
            Some(Item::Group(Group { items: only_text(&group.items), ..Group::clone(group) }.into()))
        }
        _ => None,
    });
    kept.collect()
}

/// By face, glyph and size: the glyph in black, and where its origin is.
type Glyphs = HashMap<(jopan_fonts::FaceId, u16, u32), Option<(Pixmap, Point)>>;

fn composite(page: &Page, glyphs: &mut Glyphs) -> Option<Pixmap> {
    let (scene, to_pixels) = (Scene::new(page, &Limits::default()).ok()?, Affine::scale(DPI / 72.0));
    let (width, height) = Resolution::Dpi(DPI).pixels(scene.size).ok()?;
    let mut paper = Pixmap::new(width, height)?;
    paper.fill(Color::WHITE);
    for op in &scene.ops {
        let Op::Text(run, transform) = op else { continue };
        for glyph in &run.glyphs {
            let placement = to_pixels * *transform * run.glyph_transform(glyph);
            let cover =
                || covered(placement.with_translation(Default::default()) * run.face.outline(glyph.id));
            if let Some((pixels, origin)) =
                glyphs.entry((run.face.id(), glyph.id, run.size.to_bits())).or_insert_with(cover)
            {
                let corner = placement.translation() - origin.to_vec2();
                let plain = (PixmapPaint::default(), Transform::identity());
                paper.draw_pixmap(corner.x as i32, corner.y as i32, pixels.as_ref(), &plain.0, plain.1, None);
            }
        }
    }
    Some(paper)
}

fn covered(outline: jopan_display::kurbo::BezPath) -> Option<(Pixmap, Point)> {
    let (bounds, mut path) = (outline.bounding_box().expand(), PathBuilder::new());
    jopan_display::kurbo::flatten(Affine::translate(-bounds.origin().to_vec2()) * outline, 0.05, |element| {
        match element {
            PathEl::MoveTo(to) => path.move_to(to.x as f32, to.y as f32),
            PathEl::LineTo(to) => path.line_to(to.x as f32, to.y as f32),
            _ => path.close(),
        }
    });
    let mut pixels = Pixmap::new(bounds.width() as u32, bounds.height() as u32)?;
    pixels.fill_path(&path.finish()?, &Paint::default(), FillRule::Winding, Transform::identity(), None);
    Some((pixels, Point::new(-bounds.x0, -bounds.y0)))
}
