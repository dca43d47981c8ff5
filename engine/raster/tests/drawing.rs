//! The pixels that items become, and the files that hold them.

#![cfg(test)]

use std::time::{Duration, Instant};

use jopan_display::kurbo::{Affine, BezPath, Cap, Circle, Line, Point, Rect, Shape, Size};
use jopan_display::{
    Backend, Gradient, GradientShape, Group, Image, Item, Page, Paint, Path, PlacedImage, RenderError, Rgba,
    RgbaPixels, Stroke, TextPen, plain_text,
};
use jopan_fonts::{FontRequest, FontSet};
use jopan_model::{Limit, LimitExceeded, Limits};
use jopan_raster::{Encoding, Raster, Resolution};

const SIDE: f64 = 40.0;

fn page(items: Vec<Item>) -> Page {
    Page { size: Size::new(SIDE, SIDE), items }
}

fn at_dpi(dpi: f64) -> Raster {
    Raster { resolution: Resolution::Dpi(dpi), ..Raster::default() }
}

/// At a pixel to a point.
fn draw(items: Vec<Item>) -> RgbaPixels {
    at_dpi(72.0).draw(&page(items), &Limits::default()).unwrap().canvas.to_rgba()
}

fn gray(pixels: &RgbaPixels, x: u32, y: u32) -> u8 {
    pixels.data[4 * (y * pixels.width + x) as usize]
}

/// In square pixels.
fn ink(pixels: &RgbaPixels) -> f64 {
    pixels.data.iter().step_by(4).map(|&level| f64::from(255 - level) / 255.0).sum()
}

fn black(shape: impl Shape) -> Item {
    Path::filled(shape.to_path(0.01), Rgba::BLACK).into()
}

#[test]
fn neighbouring_fills_leave_no_seam() {
    for width in [7.3, 0.37] {
        let strip =
            |index| black(Rect::new(f64::from(index) * width, 0.0, f64::from(index + 1) * width, SIDE));
        let pixels = draw((0..120).map(strip).collect());
        assert!((0..40).all(|x| gray(&pixels, x, 20) == 0), "strips of {width}");
    }
}

#[test]
fn a_hairline_is_one_visible_row_wherever_it_lies() {
    for y in [10.0, 10.25, 10.5, 10.99] {
        let line = Path::stroked(Line::new((5.0, y), (35.0, y)).to_path(0.1), Stroke::new(Rgba::BLACK, 0.0));
        let pixels = draw(vec![line.into()]);
        let inked: Vec<_> = (0..40).map(|y| gray(&pixels, 20, y)).filter(|&level| level < 255).collect();
        assert!(matches!(inked[..], [level] if level < 200), "at {y}: {inked:?}");
    }
}

#[test]
fn a_stroked_rectangle_has_whole_corners() {
    let frame = Path::stroked(Rect::new(10.3, 10.3, 30.3, 30.3).to_path(0.1), Stroke::new(Rgba::BLACK, 2.0));
    assert_eq!(ink(&draw(vec![frame.into()])), 22.0 * 22.0 - 18.0 * 18.0);
}

#[test]
fn a_group_is_faded_as_a_whole_and_clipped() {
    let overlapping = vec![black(Rect::new(0.0, 0.0, 25.0, SIDE)), black(Rect::new(15.0, 0.0, SIDE, SIDE))];
    let group = Group { opacity: 0.5, ..Group::new(overlapping) }
        .clipped(Circle::new((20.0, 20.0), 15.0).to_path(0.01));
    let pixels = draw(vec![group.into()]);
    assert_eq!([(8, 20), (20, 20), (7, 7)].map(|(x, y)| gray(&pixels, x, y)), [127, 127, 255]);
}

#[test]
fn a_gradient_runs_between_its_ends_and_goes_on_beyond_them() {
    let shape = GradientShape::Linear { start: Point::new(10.5, 0.0), end: Point::new(30.5, 0.0) };
    let gradient =
        Gradient { shape, transform: Affine::IDENTITY, stops: vec![(0.0, Rgba::BLACK), (1.0, Rgba::WHITE)] };
    let fill = Path::filled(Rect::new(0.0, 0.0, SIDE, SIDE).to_path(0.1), Paint::Gradient(gradient.into()));
    let pixels = draw(vec![fill.into()]);
    assert_eq!([2, 20, 38].map(|x| gray(&pixels, x, 5)), [0, 128, 255]);
}

#[test]
fn an_image_turns_with_its_group() {
    let image = Image::from_rgba(2, 1, vec![0, 0, 0, 255, 200, 200, 200, 255]).unwrap();
    let placed = PlacedImage { image, area: Rect::new(0.0, 0.0, SIDE, SIDE) };
    let turn = Affine::rotate_about(std::f64::consts::FRAC_PI_2, (20.0, 20.0));
    let pixels = draw(vec![Group::new(vec![placed.into()]).transformed(turn).into()]);
    assert_eq!([gray(&pixels, 20, 0), gray(&pixels, 20, 39)], [0, 200]);
}

#[test]
fn text_has_the_same_weight_at_every_size() {
    let fonts = FontSet::built_in();
    for bold in [false, true] {
        let font = fonts.font(&FontRequest { bold, ..FontRequest::named("함초롬바탕") });
        let page =
            page(plain_text(&fonts, &font, "한글", Point::new(2.0, 25.0), &TextPen::new(16.0, Rgba::BLACK)));
        let [cached, as_shapes] = [1.0, 12.0].map(|scale| {
            ink(&at_dpi(72.0 * scale).draw(&page, &Limits::default()).unwrap().canvas.to_rgba())
                / scale
                / scale
        });
        assert!(cached > 20.0 && (cached / as_shapes - 1.0).abs() < 0.08, "{cached} and {as_shapes}");
    }
}

#[test]
fn extreme_numbers_spoil_nothing_else() {
    let fonts = FontSet::built_in();
    let font = fonts.font(&FontRequest::named("함초롬바탕"));
    let image = Image::from_rgba(1, 1, vec![255; 4]).unwrap();
    let numbers = [f64::NAN, f64::INFINITY, -1e300, 1e30, 1e5, 1e-30, 0.0, -7.0];
    for (a, b) in numbers.into_iter().flat_map(|a| numbers.map(|b| (a, b))) {
        let mut outline = BezPath::new();
        outline.move_to((3.0, a));
        outline.curve_to((b, 9.0), (a, b), (20.0, 20.0));
        outline.line_to((b, a));
        let stroke = Stroke { dashes: vec![a, b], cap: Cap::Round, ..Stroke::new(Rgba::WHITE, b) };
        let mut items =
            plain_text(&fonts, &font, "가", Point::new(9.0, b), &TextPen::new(a as f32, Rgba::WHITE));
        items.push(Path { stroke: Some(stroke), ..Path::filled(outline.clone(), Rgba::WHITE) }.into());
        items.push(PlacedImage { image: image.clone(), area: Rect::new(1.0, 1.0, a, b) }.into());
        let group = Group { opacity: 0.5, ..Group::new(items.clone()) }.clipped(outline);
        items.push(group.transformed(Affine::new([a, 1.0, 0.0, b, 0.0, 0.0])).into());
        items.push(black(Rect::new(0.0, 0.0, 2.0, 2.0)));
        assert_eq!(ink(&draw(items)), 4.0, "{a} and {b}");
    }
}

#[test]
fn a_page_fits_the_pixels_asked_for() {
    let a4 = Size::new(595.28, 841.88);
    assert_eq!(Resolution::Fit { width: 256, height: 256 }.pixels(a4), Ok((181, 256)));
    assert_eq!(Resolution::Dpi(96.0).pixels(a4), Ok((794, 1123)));
    assert!(Resolution::Dpi(f64::NAN).pixels(a4).is_err());
}

#[test]
fn limits_stop_the_drawing() {
    let page = page(vec![black(Rect::new(0.0, 0.0, 9.0, 9.0))]);
    let error = at_dpi(1e6).draw(&page, &Limits::default()).unwrap_err();
    assert!(matches!(error, RenderError::Limit(LimitExceeded::Amount { limit: Limit::OutputPixels, .. })));
    let late = Limits { deadline: Instant::now().checked_sub(Duration::from_millis(1)), ..Limits::default() };
    assert_eq!(at_dpi(72.0).draw(&page, &late).unwrap_err(), RenderError::Limit(LimitExceeded::Time));
}

#[test]
fn a_png_file_holds_the_pixels_that_were_drawn() {
    let items = vec![black(Circle::new((20.0, 20.0), 13.0))];
    let file = at_dpi(72.0).render(&page(items.clone()), &Limits::default()).unwrap().bytes;
    assert_eq!(Image::open(file.into()).unwrap().pixels().unwrap(), draw(items));
}

#[test]
fn thumbnails_can_be_jpeg_or_webp() {
    let file = |encoding| {
        Raster { encoding, ..at_dpi(72.0) }.render(&page(Vec::new()), &Limits::default()).unwrap().bytes
    };
    assert_eq!(Image::open(file(Encoding::Jpeg { quality: 80 }).into()).unwrap().width(), 40);
    assert_eq!(&file(Encoding::WebP)[8..16], b"WEBPVP8L");
}

#[test]
fn dashes_finer_than_a_pixel_give_an_even_tone() {
    for (cap, level) in [(Cap::Butt, 191), (Cap::Square, 0)] {
        let stroke = Stroke { cap, dashes: vec![0.2, 0.6], ..Stroke::new(Rgba::BLACK, 1.0) };
        let pixels =
            draw(vec![Path::stroked(Line::new((5.0, 10.5), (35.0, 10.5)).to_path(0.1), stroke).into()]);
        assert!((6..34).all(|x| gray(&pixels, x, 10) == level), "{cap:?}");
    }
}

#[test]
fn a_page_is_the_same_after_others_have_filled_the_cache() {
    let fonts = FontSet::built_in();
    let font = fonts.font(&FontRequest::named("함초롬바탕"));
    let cut = at_dpi(72.0).render(&page(Vec::new()), &Limits::default()).unwrap().bytes[..64].to_vec();
    let broken = PlacedImage { image: Image::open(cut.into()).unwrap(), area: Rect::new(0.0, 0.0, 9.0, 9.0) };
    let page_with = |x: f64, size: f32| {
        let mut items =
            plain_text(&fonts, &font, "한글", Point::new(x, 25.0), &TextPen::new(size, Rgba::BLACK));
        items.push(broken.clone().into());
        page(items)
    };
    let used = at_dpi(72.0);
    for page in [page_with(2.0, 16.0), page_with(2.3, 16.0), page_with(2.0, 12.0), page_with(2.0, 16.0)] {
        let [again, fresh] =
            [&used, &at_dpi(72.0)].map(|raster| raster.draw(&page, &Limits::default()).unwrap());
        assert_eq!(again.canvas.to_rgba(), fresh.canvas.to_rgba());
        assert_eq!(again.broken_images.len(), 1);
    }
}

#[test]
fn colour_over_grey_keeps_the_grey_beside_it() {
    let bar = |x0, x1, color| Path::filled(Rect::new(x0, 0.0, x1, 9.0).to_path(0.1), color).into();
    let (grey, red) =
        (Rgba { red: 90, green: 90, blue: 90, alpha: 255 }, Rgba { red: 255, green: 0, blue: 0, alpha: 255 });
    let pixels =
        draw(vec![bar(0.0, 20.0, grey), bar(10.0, 30.0, red), bar(25.0, 35.0, Rgba::BLACK.with_alpha(51))]);
    let row = pixels.data.as_chunks::<4>().0;
    let expected = [[90, 90, 90, 255], [255, 0, 0, 255], [204, 0, 0, 255], [204, 204, 204, 255], [255; 4]];
    assert_eq!([9, 10, 25, 34, 35].map(|x| row[x]), expected);
}
