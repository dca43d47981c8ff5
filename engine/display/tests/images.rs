//! Decoding, adjusting, scaling and embedding images.

#![cfg(test)]

use std::io::Cursor;
use std::sync::Arc;

use image::{ImageFormat, Rgb, RgbImage};
use jopan_display::kurbo::Size;
use jopan_display::{Adjustments, Channels, Embedded, Image, ImageError, Pixels, Tone};
use jopan_model::{LimitExceeded, Limits};

const LEFT: [u8; 3] = [200, 40, 40];
const RIGHT: [u8; 3] = [40, 40, 200];

fn halves(side: u32) -> RgbImage {
    RgbImage::from_fn(side, side, |x, _| Rgb(if x < side / 2 { LEFT } else { RIGHT }))
}

fn file(picture: &RgbImage, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    picture.write_to(&mut file, format).unwrap();
    file.into_inner()
}

fn pcx_file() -> Vec<u8> {
    let mut file = Vec::new();
    let mut writer = pcx::WriterRgb::new(&mut file, (64, 64), (72, 72)).unwrap();
    halves(64).chunks(64 * 3).for_each(|row| writer.write_row(row).unwrap());
    writer.finish().unwrap();
    file
}

/// Sixty-four pixels square, at four bits to a pixel.
fn palette_tiff_file() -> Vec<u8> {
    let fields: [(u16, u32, u32); 8] = [
        (256, 1, 64),
        (257, 1, 64),
        (258, 1, 4),
        (262, 1, 3),
        (273, 1, 206),
        (278, 1, 64),
        (279, 1, 2048),
        (320, 48, 110),
    ];
    let mut file = b"II*\0\x08\0\0\0\x08\0".to_vec();
    for (tag, count, value) in fields {
        file.extend([&tag.to_le_bytes()[..], &[3, 0], &count.to_le_bytes(), &value.to_le_bytes()].concat());
    }
    file.extend([0; 4]);
    for channel in 0..3 {
        file.extend((0..16).flat_map(|index| [if index == 1 { LEFT } else { RIGHT }[channel]; 2]));
    }
    file.extend([[0x11; 16], [0x22; 16]].concat().repeat(64));
    file
}

fn jpeg_file(progressive: bool, cmyk: bool) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = jpeg_encoder::Encoder::new(&mut file, 95);
    encoder.set_progressive(progressive);
    encoder.add_app_segment(1, b"Exif\0\0where it was taken".to_vec()).unwrap();
    if cmyk {
        let inks: Vec<_> = halves(64).pixels().flat_map(|&Rgb([r, g, b])| [!r, !g, !b, 0]).collect();
        encoder.encode(&inks, 64, 64, jpeg_encoder::ColorType::Cmyk).unwrap();
    } else {
        encoder.encode(&halves(64), 64, 64, jpeg_encoder::ColorType::Rgb).unwrap();
    }
    file
}

fn all_files() -> Vec<Vec<u8>> {
    let formats = [ImageFormat::Png, ImageFormat::Gif, ImageFormat::Bmp, ImageFormat::Tiff];
    let mut files = formats.map(|format| file(&halves(64), format)).to_vec();
    files.extend([pcx_file(), palette_tiff_file()]);
    files.extend([jpeg_file(false, false), jpeg_file(true, false), jpeg_file(false, true)]);
    files
}

fn open(file: Vec<u8>) -> Image {
    Image::open(file.into()).unwrap()
}

#[test]
fn every_format_is_told_by_its_bytes_and_decoded_at_any_size() {
    for (index, image) in all_files().into_iter().map(open).enumerate() {
        assert_eq!((image.width(), image.height()), (64, 64));
        for side in [64, 40, 7] {
            let pixels = image.scaled(side, side).unwrap().into_rgba();
            let pixels = pixels.data.as_chunks::<4>().0;
            assert_eq!(pixels.len() as u32, side * side);
            for (pixel, expected) in [(pixels[0], LEFT), (pixels[pixels.len() - 1], RIGHT)] {
                let is_near =
                    pixel.iter().zip(expected).all(|(level, expected)| level.abs_diff(expected) < 6);
                assert!(is_near, "file {index} at {side}: {pixel:?}");
            }
        }
    }
}

/// One strip, after the fields. Every field is a list of 16-bit numbers.
fn tiff_file([width, height]: [u16; 2], fields: &[(u16, &[u16])], strip: &[u8]) -> Vec<u8> {
    let start = 14 + 12 * (fields.len() as u16 + 5);
    let own = [(256, [width]), (257, [height]), (273, [start]), (278, [height]), (279, [strip.len() as u16])];
    let mut fields: Vec<_> =
        own.iter().map(|(tag, value)| (*tag, &value[..])).chain(fields.iter().copied()).collect();
    fields.sort();
    let mut words = vec![0x4949, 42, 8, 0, fields.len() as u16];
    for (tag, values) in fields {
        words.extend([tag, 3, values.len() as u16, 0, values[0], values.get(1).copied().unwrap_or(0)]);
    }
    words.into_iter().chain([0, 0]).flat_map(u16::to_le_bytes).chain(strip.iter().copied()).collect()
}

#[test]
fn fax_codes_are_read_in_either_order_of_bits() {
    // Two rows of four white and four black pixels.
    let group_3 = "000000000001 1011 011 000000000001 1011 011";
    let with_row_kinds = "000000000001 1 1011 011 000000000001 0 1 1";
    for (compression, options, code) in
        [(2, 0, "1011 011 0 1011 011"), (3, 0, group_3), (3, 1, with_row_kinds), (4, 0, "001 1011 011 1 1")]
    {
        for (order, interpretation) in [(1, 0), (2, 0), (1, 1)] {
            let bits: Vec<_> = code.bytes().filter(|&bit| bit != b' ').map(|bit| bit - b'0').collect();
            let byte = |bits: &[u8]| {
                bits.iter().zip(0..).map(|(bit, at)| bit << if order == 1 { 7 - at } else { at }).sum()
            };
            let strip: Vec<u8> = bits.chunks(8).map(byte).collect();
            let fields: [(u16, &[u16]); 5] = [
                (258, &[1]),
                (259, &[compression]),
                (262, &[interpretation]),
                (266, &[order]),
                (292, &[options]),
            ];
            let pixels = open(tiff_file([8, 2], &fields, &strip)).pixels().unwrap();
            let reds: Vec<_> = pixels.data.into_iter().step_by(4).collect();
            let row = if interpretation == 0 { [[255; 4], [0; 4]] } else { [[0; 4], [255; 4]] };
            assert_eq!(reds, row.concat().repeat(2), "{code}, order {order}");
        }
    }
}

#[test]
fn a_tiff_may_be_grey_with_alpha_or_hold_a_jpeg() {
    let gray =
        tiff_file([2, 1], &[(258, &[8, 8]), (262, &[1]), (277, &[2]), (338, &[2])], &[10, 255, 200, 128]);
    assert_eq!(open(gray).pixels().unwrap().data, [10, 10, 10, 255, 200, 200, 200, 128]);
    let jpeg = file(&halves(64), ImageFormat::Jpeg);
    let scan = tiff_file([64, 64], &[(258, &[8]), (259, &[7]), (262, &[6]), (277, &[3])], &jpeg);
    assert_eq!(open(scan).pixels().unwrap().data, open(jpeg).pixels().unwrap().data);
}

#[test]
fn a_tiff_may_be_premultiplied_or_hold_inks_as_a_jpeg() {
    let premultiplied =
        tiff_file([1, 1], &[(258, &[8]), (262, &[2]), (277, &[4]), (338, &[1])], &[51, 20, 0, 51]);
    assert_eq!(open(premultiplied).pixels().unwrap().data, [255, 100, 0, 51]);

    // The encoder turns each level round, so this stores full cyan and a fifth of black.
    let (mut jpeg, levels) = (Vec::new(), [0, 255, 255, 204].repeat(64));
    jpeg_encoder::Encoder::new(&mut jpeg, 100).encode(&levels, 8, 8, jpeg_encoder::ColorType::Cmyk).unwrap();
    let inks = tiff_file([8, 8], &[(258, &[8]), (259, &[7]), (262, &[5]), (277, &[4])], &jpeg);
    assert_eq!(open(inks).pixels().unwrap().data[..4], [0, 204, 204, 255]);
}

#[test]
fn webp_is_decoded() {
    assert_eq!(open(file(&halves(8), ImageFormat::WebP)).pixels().unwrap().data[..3], LEFT);
}

#[test]
fn a_short_file_is_drawn_as_far_as_it_goes() {
    let noise =
        RgbImage::from_fn(255, 255, |x, y| Rgb([x * y, x * x + y, y * y * x].map(|level| level as u8)));
    for format in [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Gif, ImageFormat::Bmp] {
        let whole = file(&noise, format);
        let [whole, short] = [whole.len(), whole.len() * 3 / 4].map(|length| open(whole[..length].to_vec()));
        assert_eq!((whole.is_cut_short(), short.is_cut_short()), (false, true), "{format:?}");
        let middle_row = |image: &Image| image.pixels().unwrap().data[4 * 255 * 128..][..4 * 255].to_vec();
        assert!(middle_row(&short) == middle_row(&whole), "{format:?}");
    }
    // Only the padding of the last row is missing.
    let bitmap = file(&noise, ImageFormat::Bmp);
    let unpadded = open(bitmap[..bitmap.len() - 3].to_vec());
    assert!(
        !unpadded.is_cut_short() && unpadded.pixels().unwrap().data == open(bitmap).pixels().unwrap().data
    );
}

#[test]
fn a_png_with_a_wrong_checksum_is_drawn_but_not_passed_on() {
    let mut png = file(&halves(8), ImageFormat::Png);
    let checksum_of_data = png.len() - 13;
    png[checksum_of_data] ^= 1;
    assert!(matches!(open(png).embed(Size::new(8.0, 8.0), None), Ok(Embedded::Pixels(_))));
}

#[test]
fn damaged_files_give_errors_or_whole_pictures() {
    assert_eq!(Image::open(b"plain text".to_vec().into()).unwrap_err(), ImageError::UnknownFormat);
    for file in all_files() {
        let cut = (0..file.len()).step_by(file.len() / 20).map(|length| file[..length].to_vec());
        let flipped = (0..file.len().min(200)).step_by(3).map(|at| {
            let mut file = file.clone();
            file[at] ^= 0x55;
            file
        });
        let images = cut.chain(flipped).filter_map(|file| Image::open(file.into()).ok());
        for image in images.filter(|image| image.width().max(image.height()) < 200) {
            if let Ok(pixels) = image.pixels() {
                assert_eq!(pixels.data.len() as u32, 4 * pixels.width * pixels.height);
            }
        }
    }
}

#[test]
fn a_progressive_jpeg_that_needs_too_much_memory_is_not_decoded() {
    let mut file = file(&halves(16), ImageFormat::Jpeg);
    let frame = file.windows(2).position(|marker| marker == [0xFF, 0xC0]).unwrap();
    file[frame + 1] = 0xC2;
    file[frame + 5..frame + 9].copy_from_slice(&[12_000_u16.to_be_bytes(); 2].concat());
    let image = Image::open(file.into()).unwrap();
    for side in [100, 6000] {
        assert!(matches!(image.scaled(side, side), Err(ImageError::Unsupported(why)) if why.contains("MiB")));
    }
}

#[test]
fn sixteen_bits_with_alpha_become_eight() {
    let mut file = Cursor::new(Vec::new());
    let picture = image::ImageBuffer::from_fn(2, 2, |x, _| image::Rgba([u16::MAX, 0, 0, 257 * x as u16]));
    picture.write_to(&mut file, ImageFormat::Tiff).unwrap();
    let pixels = Image::open(file.into_inner().into()).unwrap().pixels().unwrap();
    assert_eq!(pixels.data, [255, 0, 0, 0, 255, 0, 0, 1].repeat(2));
}

fn adjusted(color: [u8; 3], brightness: i8, contrast: i8, tone: Tone) -> Vec<u8> {
    let image = Image::from_rgba(1, 1, [&color[..], &[255]].concat()).unwrap();
    image.adjusted(Adjustments { brightness, contrast, tone, inverted: false }).pixels().unwrap().data[..3]
        .to_vec()
}

#[test]
fn the_watermark_preset_gives_the_levels_that_hangul_prints() {
    assert_eq!(adjusted([0, 0, 0], 70, -50, Tone::Gray), [198; 3]);
    assert_eq!(adjusted([238, 6, 45], 70, -50, Tone::Gray), [238; 3]);
    assert_eq!(adjusted([200, 200, 200], 70, -50, Tone::Gray), [255; 3]);
}

#[test]
fn black_and_white_splits_at_the_middle_gray() {
    assert_eq!(adjusted([127; 3], 0, 0, Tone::BlackAndWhite), [0; 3]);
    assert_eq!(adjusted([128; 3], 0, 0, Tone::BlackAndWhite), [255; 3]);
}

#[test]
fn scaling_averages_fine_detail_and_ignores_the_color_of_transparent_pixels() {
    let stripes = [[255, 0, 0, 255], [0, 255, 0, 0]].concat().repeat(50 * 100);
    let pixels = Image::from_rgba(100, 100, stripes).unwrap().scaled(11, 11).unwrap();
    for &[red, green, _, alpha] in pixels.data.as_chunks().0 {
        assert!(red > 250 && green == 0 && alpha.abs_diff(128) < 4);
    }
}

#[test]
fn a_picture_is_gray_unless_a_row_however_late_has_color() {
    let picture = |last: [u8; 4]| {
        let grays = (0..300 * 1000 - 1).map(|index| (index % 251) as u8);
        let data = grays.flat_map(|gray| [gray, gray, gray, 255]).chain(last).collect();
        Image::from_rgba(300, 1000, data).unwrap()
    };
    for (width, height) in [(300, 1000), (170, 600), (40, 130)] {
        let [gray, colored] =
            [[9, 9, 9, 255], [255, 0, 0, 200]].map(|last| picture(last).scaled(width, height).unwrap());
        assert_eq!((gray.channels, colored.channels), (Channels::Gray, Channels::Rgba));
        let (gray, above) = (gray.into_rgba(), (4 * width * (height - 3)) as usize);
        assert!(gray.data[..above] == colored.data[..above] && gray.data != colored.data);
    }
}

#[test]
fn any_size_scales_to_any_smaller_one() {
    for side in (1..40).chain([257, 1030]) {
        for (width, height) in [(side, 2), (2, side)] {
            let levels = (0..width * height).flat_map(|index| [100 + (index % 2) as u8, 0, 9, 255]);
            let image = Image::from_rgba(width, height, levels.collect()).unwrap();
            for target in (1..=side).step_by(1 + side as usize / 40) {
                let pixels = image.scaled(target, target).unwrap().into_rgba();
                assert_eq!(pixels.data.len() as u32, 4 * width.min(target) * height.min(target));
                assert!(pixels.data.chunks(4).all(|pixel| matches!(pixel, [100 | 101, 0, 9, 255])));
            }
        }
    }
}

#[test]
fn a_gif_keeps_its_transparent_color() {
    let (mut file, data) = (Cursor::new(Vec::new()), vec![200, 0, 0, 255, 0, 9, 0, 0]);
    image::RgbaImage::from_raw(1, 2, data.clone()).unwrap().write_to(&mut file, ImageFormat::Gif).unwrap();
    assert_eq!(open(file.into_inner()).pixels().unwrap().data, data);
}

#[test]
fn a_bitmap_is_stored_from_the_bottom_up_in_padded_rows() {
    let picture = RgbImage::from_fn(3, 2, |x, y| Rgb([x as u8, y as u8, 9]));
    assert_eq!(open(file(&picture, ImageFormat::Bmp)).scaled(3, 2).unwrap().data, *picture);
}

#[test]
fn only_channels_that_tell_nothing_are_dropped() {
    let cases =
        [([7, 7, 7, 255], Channels::Gray), ([7, 7, 8, 255], Channels::Rgb), ([7, 7, 7, 254], Channels::Rgba)];
    for (last, expected) in cases {
        let data = [[3, 3, 3, 255].repeat(1999), last.into()].concat();
        let reduced = Pixels { width: 2000, height: 1, channels: Channels::Rgba, data: data.clone() }
            .reduced()
            .reduced();
        assert_eq!((reduced.channels, reduced.into_rgba().data), (expected, data));
    }
}

#[test]
fn equal_data_has_one_key_unless_it_is_adjusted() {
    let (one, other) = (open(pcx_file()), open(pcx_file()));
    assert_eq!(one.key(), other.key());
    assert_ne!(one.key(), one.adjusted(Adjustments { brightness: 1, ..Adjustments::default() }).key());
}

#[test]
fn a_jpeg_passes_through_without_its_metadata() {
    let original = jpeg_file(false, false);
    let image = open(original.clone());
    let Ok(Embedded::Jpeg(jpeg)) = image.embed(Size::new(64.0, 64.0), Some(300.0)) else {
        panic!("not a JPEG")
    };
    assert!(jpeg.file.ends_with(&original[original.len() / 2..]));
    assert!(!jpeg.file.windows(4).any(|bytes| bytes == b"Exif"));
}

#[test]
fn a_bitmap_shown_small_is_resampled_unless_it_is_to_be_kept() {
    let image = open(file(&halves(400), ImageFormat::Bmp));
    for (dpi, side) in [(Some(300.0), 100), (Some(1000.0), 400), (None, 400)] {
        let embedded = image.embed(Size::new(24.0, 24.0), dpi).unwrap();
        assert!(
            matches!(embedded, Embedded::Pixels(Pixels { width, channels: Channels::Rgb, .. }) if width == side)
        );
    }
}

#[test]
fn encoding_stops_when_it_is_cancelled() {
    let pixels = Pixels { width: 400, height: 400, channels: Channels::Rgb, data: halves(400).into_raw() };
    let limits = Limits { cancellations: vec![Arc::new(true.into())], ..Limits::default() };
    assert_eq!(pixels.to_png_within(None, &limits), Err(LimitExceeded::Cancelled.into()));
    assert_eq!(pixels.to_jpeg_within(90, &limits), Err(LimitExceeded::Cancelled.into()));
}

#[test]
fn a_png_with_a_palette_gives_the_colors_that_it_stands_for() {
    use png::BitDepth::{Eight, Four, One, Two};
    let palettes = [
        (&[0, 0, 0, 200, 200, 200][..], &[][..]),
        (&[9, 8, 7, 1, 2, 250], &[]),
        (&[9, 8, 7, 1, 2, 250], &[60]),
    ];
    for (depth, (palette, alphas)) in
        [One, Two, Four, Eight].into_iter().flat_map(|depth| palettes.map(|it| (depth, it)))
    {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, 45, 60);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_depth(depth);
        encoder.set_palette(palette);
        if !alphas.is_empty() {
            encoder.set_trns(alphas);
        }
        let stride = (45 * depth as usize).div_ceil(8);
        let byte = |index: usize| {
            ((index / stride / 7 * 37 + index % stride * 11) % 4 * 0x11) as u8 >> (depth as u8 / 2)
        };
        encoder
            .write_header()
            .unwrap()
            .write_image_data(&Vec::from_iter((0..60 * stride).map(byte)))
            .unwrap();
        let expanded = image::load_from_memory(&file).unwrap().into_rgba8().into_raw();
        let (image, expanded) = (open(file), Image::from_rgba(45, 60, expanded).unwrap());
        for side in [60, 20, 3] {
            let [ours, theirs] =
                [&image, &expanded].map(|image| image.scaled(side, side).unwrap().into_rgba());
            assert_eq!(ours, theirs, "{depth:?} {palette:?} {alphas:?} {side}");
        }
    }
}

#[test]
fn a_bitmap_with_a_palette_gives_the_colors_that_it_stands_for() {
    let palettes = [[0, 0, 0, 0, 200, 200, 200, 0], [9, 8, 7, 0, 1, 2, 250, 0]];
    for (bits, palette) in [1, 4, 8].into_iter().flat_map(|bits: u32| palettes.map(|palette| (bits, palette)))
    {
        for height in [30, -30_i32] {
            let fields = [0, 0, 62, 40, 45, height.cast_unsigned(), 1 | bits << 16, 0, 0, 0, 0, 2, 0];
            let rows = (0..30 * (45 * bits).div_ceil(32) * 4)
                .map(|index| [0, 1, 0x10, 0x11][(index * index / 7 % 4) as usize]);
            let header = b"BM".iter().copied().chain(fields.into_iter().flat_map(u32::to_le_bytes));
            let file = Vec::from_iter(header.chain(palette).chain(rows));
            let expanded = image::load_from_memory(&file).unwrap().into_rgba8().into_raw();
            assert_eq!(open(file).pixels().unwrap().data, expanded, "{bits} {palette:?} {height}");
        }
    }
}

#[test]
fn a_header_rules_out_transparency_only_where_there_is_none() {
    for format in [ImageFormat::Png, ImageFormat::Gif, ImageFormat::Bmp] {
        assert!(open(file(&halves(16), format)).is_surely_opaque(), "{format:?}");
        let mut holed = Cursor::new(Vec::new());
        image::RgbaImage::from_fn(4, 4, |x, _| [9, 9, 9, 255 * u8::from(x > 0)].into())
            .write_to(&mut holed, format)
            .unwrap();
        assert!(!open(holed.into_inner()).is_surely_opaque(), "{format:?}");
    }
}
