//! Metafiles written record by record, and what they put on the page.

use jopan_display::{Item, Page, RgbaPixels};
use jopan_fonts::FontSet;
use jopan_metafile::{MetafileError, draw, is_metafile, natural_size};
use jopan_model::{Limits, Warning, WarningKind};
use jopan_raster::{Raster, Resolution};
use kurbo::{Affine, Point, Size};
use proptest::prelude::*;

const SIZE: Size = Size::new(100.0, 100.0);
const RED: i32 = 0x0000FF;
const GREEN: i32 = 0x00FF00;
const BLUE: i32 = 0xFF0000;
const WHITE: i32 = 0xFFFFFF;

fn shorts(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as i16).to_le_bytes()).collect()
}

fn longs(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// A bitmap of 24 bits, from its rows from the top.
fn dib(rows: &[&[i32]]) -> Vec<u8> {
    let mut bytes = longs(&[40, rows[0].len() as i32, rows.len() as i32, 24 << 16 | 1, 0, 0, 0, 0, 0, 0]);
    for row in rows.iter().rev() {
        bytes.extend(row.iter().flat_map(|color| color.to_be_bytes().into_iter().skip(1)));
        bytes.resize(bytes.len().next_multiple_of(4), 0);
    }
    bytes
}

struct Wmf(Vec<u8>);

impl Wmf {
    fn bare() -> Self {
        Self(shorts(&[1, 9, 0x300, 0, 0, 0, 0, 0, 0]))
    }

    /// With a window of 100 units each way.
    fn new() -> Self {
        Self::bare().call(0x20C, &[100, 100])
    }

    fn record(mut self, function: i32, parts: &[&[u8]]) -> Self {
        let mut fields = parts.concat();
        fields.resize(fields.len().next_multiple_of(2), 0);
        self.0.extend([longs(&[3 + fields.len() as i32 / 2]), shorts(&[function]), fields].concat());
        self
    }

    fn call(self, function: i32, arguments: &[i32]) -> Self {
        self.record(function, &[&shorts(arguments)])
    }

    /// Creates and selects a brush that takes `index`.
    fn brush(self, index: i32, color: i32) -> Self {
        self.call(0x2FC, &[0, color, color >> 16, 0]).call(0x12D, &[index])
    }

    fn paint(self, operation: i32, [left, top, width, height]: [i32; 4]) -> Self {
        self.call(0x61D, &[0, operation, height, width, top, left])
    }

    fn stretch(self, operation: i32, rows: &[&[i32]]) -> Self {
        let fields = shorts(&[0, operation, rows.len() as i32, rows[0].len() as i32, 0, 0, 100, 100, 0, 0]);
        self.record(0xB41, &[&fields, &dib(rows)])
    }
}

struct Emf(Vec<u8>);

impl Emf {
    /// With a frame of 100 pixels each way, a millimetre each.
    fn new() -> Self {
        Self(longs(&[
            1,
            88,
            0,
            0,
            99,
            99,
            0,
            0,
            9900,
            9900,
            0x464D_4520,
            0x10000,
            0,
            0,
            0,
            0,
            0,
            0,
            500,
            500,
            500,
            500,
        ]))
    }

    fn record(mut self, kind: i32, parts: &[&[u8]]) -> Self {
        let mut fields = parts.concat();
        fields.resize(fields.len().next_multiple_of(4), 0);
        self.0.extend([longs(&[kind, 8 + fields.len() as i32]), fields].concat());
        self
    }

    fn call(self, kind: i32, arguments: &[i32]) -> Self {
        self.record(kind, &[&longs(arguments)])
    }

    fn brush(self, color: i32) -> Self {
        self.call(39, &[1, 0, color, 0]).call(37, &[1])
    }
}

fn floats(values: [f32; 6]) -> Vec<u8> {
    values.into_iter().flat_map(f32::to_le_bytes).collect()
}

struct Picture {
    items: Vec<Item>,
    warnings: Vec<Warning>,
    pixels: RgbaPixels,
}

impl Picture {
    fn of(bytes: &[u8]) -> Self {
        let limits = Limits::default();
        let (items, warnings) = draw(bytes, SIZE, &FontSet::built_in(), &limits).expect("a metafile");
        let raster = Raster { resolution: Resolution::Dpi(72.0), ..Raster::default() };
        let pixels = raster
            .draw(&Page { size: SIZE, items: items.clone() }, &limits)
            .expect("a page")
            .canvas
            .to_rgba();
        Self { items, warnings, pixels }
    }

    fn at(&self, x: usize, y: usize) -> i32 {
        let pixel = &self.pixels.data[(y * 100 + x) * 4..];
        i32::from_le_bytes([pixel[0], pixel[1], pixel[2], 0])
    }

    /// The colours near the top left, top right, bottom left and bottom right.
    fn corners(&self) -> [i32; 4] {
        [(10, 10), (90, 10), (10, 90), (90, 90)].map(|(x, y)| self.at(x, y))
    }

    /// Each character, with its place to the nearest 5 points: a substitute's glyph is centred in its room.
    fn letters(&self) -> Vec<(char, i32, i32)> {
        fn gather(items: &[Item], transform: Affine, out: &mut Vec<(char, i32, i32)>) {
            for item in items {
                match item {
                    Item::Group(group) => gather(&group.items, transform * group.transform, out),
                    Item::Text(run) => {
                        out.extend(run.text.chars().zip(&run.glyphs).map(|(character, glyph)| {
                            let at = transform
                                * Point::new(
                                    run.origin.x + f64::from(glyph.x),
                                    run.origin.y + f64::from(glyph.y),
                                );
                            (character, (at.x / 5.0).round() as i32 * 5, (at.y / 5.0).round() as i32 * 5)
                        }))
                    }
                    _ => {}
                }
            }
        }
        let mut letters = Vec::new();
        gather(&self.items, Affine::IDENTITY, &mut letters);
        letters
    }
}

const COPY_BRUSH: i32 = 0xF0;

#[test]
fn headers_give_the_size() {
    let placeable =
        [&[0xD7, 0xCD, 0xC6, 0x9A], &shorts(&[0, 0, 0, 2880, 1440, 1440, 0, 0, 0])[..], &Wmf::bare().0]
            .concat();
    assert_eq!(natural_size(&placeable), Some(Size::new(144.0, 72.0)));
    assert_eq!(natural_size(&Wmf::new().0), Some(Size::new(150.0, 150.0)));
    assert_eq!(natural_size(&Emf::new().0).map(Size::round), Some(Size::new(283.0, 283.0)));
    assert!(!is_metafile(b"\x89PNG and more bytes than a header has"));
    let empty = draw(&Wmf::bare().0, SIZE, &FontSet::built_in(), &Limits::default());
    assert_eq!(empty.err(), Some(MetafileError::NoArea));
}

#[test]
fn a_reversed_window_turns_the_picture_over() {
    let wmf = Wmf::bare()
        .call(0x20B, &[200, 0])
        .call(0x20C, &[-200, 200])
        .brush(0, RED)
        .call(0x41B, &[100, 100, 0, 0]);
    assert_eq!(Picture::of(&wmf.0).corners(), [WHITE, WHITE, RED, WHITE]);
}

#[test]
fn a_picture_without_a_window_fills_its_box() {
    let wmf = Wmf::bare().brush(0, RED).paint(COPY_BRUSH, [500, 500, 20, 20]);
    assert_eq!(Picture::of(&wmf.0).corners(), [RED; 4]);
}

#[test]
fn a_new_object_takes_the_lowest_free_index() {
    let wmf = Wmf::new()
        .brush(0, RED)
        .brush(1, GREEN)
        .call(0x1F0, &[0])
        .brush(0, BLUE)
        .paint(COPY_BRUSH, [0, 0, 50, 100]);
    let wmf = wmf.call(0x12D, &[1]).paint(COPY_BRUSH, [50, 0, 50, 100]);
    assert_eq!(Picture::of(&wmf.0).corners(), [BLUE, GREEN, BLUE, GREEN]);
}

#[test]
fn clips_combine_and_are_restored() {
    let wmf = Wmf::new()
        .brush(0, RED)
        .call(0x1E, &[])
        .call(0x416, &[50, 100, 0, 0])
        .call(0x415, &[100, 100, 0, 50]);
    let wmf = wmf.paint(COPY_BRUSH, [0, 0, 100, 100]).call(0x127, &[-1]).paint(COPY_BRUSH, [50, 50, 50, 50]);
    assert_eq!(Picture::of(&wmf.0).corners(), [RED, WHITE, WHITE, RED]);
}

#[test]
fn a_pie_runs_anticlockwise() {
    let picture = Picture::of(&Wmf::new().brush(0, RED).call(0x81A, &[0, 50, 50, 100, 100, 100, 0, 0]).0);
    assert_eq!([picture.at(70, 30), picture.at(30, 30), picture.at(70, 70)], [RED, WHITE, WHITE]);
}

#[test]
fn a_hatch_shows_lines_on_the_background() {
    let wmf = Wmf::new()
        .call(0x201, &[GREEN, 0])
        .call(0x2FC, &[2, RED, 0, 0])
        .call(0x12D, &[0])
        .call(0x41B, &[100, 100, 0, 0]);
    let picture = Picture::of(&wmf.0);
    assert_eq!(picture.at(50, 27), GREEN);
    assert!((29..=30).any(|y| picture.at(50, y) & 0xFF > 80));
}

#[test]
fn bitmaps_are_upright() {
    let picture = Picture::of(&Wmf::new().stretch(0xCC, &[&[RED, GREEN], &[BLUE, 0]]).0);
    assert_eq!(picture.corners(), [RED, GREEN, BLUE, 0]);
}

#[test]
fn each_way_of_masking_a_bitmap_leaves_the_ground_showing() {
    let (and, or, xor) = (0x88, 0xEE, 0x66);
    let ways: [&[(i32, [i32; 2])]; 4] = [
        &[(and, [0, WHITE]), (or, [RED, 0])],
        &[(or, [WHITE, 0]), (and, [RED, WHITE])],
        &[(and, [0, WHITE]), (xor, [RED, 0])],
        &[(xor, [RED, GREEN]), (and, [0, WHITE]), (xor, [RED, GREEN])],
    ];
    for steps in ways {
        let ground = Wmf::new().brush(0, BLUE).paint(COPY_BRUSH, [0, 0, 100, 100]);
        let wmf = steps.iter().fold(ground, |wmf, (operation, row)| wmf.stretch(*operation, &[row]));
        assert_eq!(Picture::of(&wmf.0).corners(), [RED, BLUE, RED, BLUE], "{steps:x?}");
    }
}

#[test]
fn exclusive_or_around_a_black_shape_cuts_to_it() {
    let wmf =
        Wmf::new().brush(0, RED).paint(0x5A, [0, 0, 100, 100]).brush(1, 0).paint(COPY_BRUSH, [0, 0, 50, 50]);
    let wmf = wmf.call(0x12D, &[0]).paint(0x5A, [0, 0, 100, 100]);
    assert_eq!(Picture::of(&wmf.0).corners(), [RED, WHITE, WHITE, WHITE]);
}

#[test]
fn run_length_bitmaps_are_expanded() {
    let header = longs(&[40, 2, 2, 8 << 16 | 1, 1, 0, 0, 0, 2, 0, 0xFF0000, 0xFF]);
    let fields = shorts(&[0, 0xCC, 0, 2, 2, 0, 0, 100, 100, 0, 0]);
    let wmf = Wmf::new().record(0xF43, &[&fields, &header, &[2, 0, 0, 0, 1, 1, 1, 0, 0, 1]]);
    assert_eq!(Picture::of(&wmf.0).corners(), [BLUE, RED, RED, RED]);
}

#[test]
fn korean_text_is_placed_by_the_advances_of_its_bytes() {
    let font =
        [&shorts(&[-10, 0, 0, 0, 400])[..], &[0, 0, 0, 129, 0, 0, 0, 0], b"\xB1\xBC\xB8\xB2\0"].concat();
    let wmf = Wmf::new().record(0x2FB, &[&font]).call(0x12D, &[0]).call(0x12E, &[24]);
    let wmf =
        wmf.record(0xA32, &[&shorts(&[50, 10, 5, 0]), b"\xC7\xD1\xB1\xDBA\0", &shorts(&[20, 0, 15, 15, 5])]);
    assert_eq!(Picture::of(&wmf.0).letters(), [('한', 10, 50), ('글', 30, 50), ('A', 60, 50)]);
}

#[test]
fn unicode_text_follows_the_escapement() {
    let font = [longs(&[1, -10, 0, 900, 900, 400, 0, 0]), vec![0; 64]].concat();
    let head = longs(&[0, 0, 0, 0, 1, 0, 0, 50, 80, 2, 76, 0, 0, 0, 0, 0, 80]);
    let emf = Emf::new().record(82, &[&font]).call(37, &[1]).call(22, &[24]);
    let emf = emf.record(84, &[&head, &shorts(&['가' as i32, '나' as i32]), &longs(&[30, 30])]);
    assert_eq!(Picture::of(&emf.0).letters(), [('가', 50, 80), ('나', 50, 50)]);
}

#[test]
fn glyph_numbers_are_read_in_the_order_of_the_named_font() {
    let drawn = |name: &str, glyphs: [i32; 2]| {
        let name =
            shorts(&name.chars().map(|letter| letter as i32).chain([0; 32]).take(32).collect::<Vec<_>>());
        let font = [longs(&[1, -10, 0, 0, 0, 400, 0, 0]), name].concat();
        let head = longs(&[0, 0, 0, 0, 1, 0, 0, 10, 80, 2, 76, 0x10, 0, 0, 0, 0, 80]);
        let emf = Emf::new().record(82, &[&font]).call(37, &[1]).call(22, &[24]);
        let picture = Picture::of(&emf.record(84, &[&head, &shorts(&glyphs), &longs(&[30, 30])]).0);
        (picture.letters(), picture.warnings.len())
    };
    assert_eq!(drawn("Arial", [36, 112]), (vec![('A', 10, 80), ('é', 40, 80)], 0));
    assert_eq!(drawn("Calibri", [100, 1005]), (vec![('T', 10, 80), ('1', 40, 80)], 0));
    assert_eq!(drawn("맑은 고딕", [3000, 20]), (vec![('1', 40, 80)], 1));
}

#[test]
fn the_world_transform_applies_before_the_mapping_mode() {
    let emf = Emf::new().brush(RED).call(17, &[2]).record(35, &[&floats([1.0, 0.0, 0.0, 1.0, 500.0, 0.0])]);
    let emf = emf
        .record(36, &[&floats([2.0, 0.0, 0.0, 2.0, 0.0, 0.0]), &longs(&[2])])
        .call(43, &[0, -250, 250, -500]);
    assert_eq!(Picture::of(&emf.0).corners(), [WHITE, WHITE, WHITE, RED]);
}

#[test]
fn a_path_can_clip() {
    let emf = Emf::new()
        .brush(RED)
        .call(59, &[])
        .call(27, &[0, 0])
        .call(54, &[60, 0])
        .call(54, &[0, 60])
        .call(61, &[]);
    let emf = emf.call(60, &[]).call(67, &[1]).call(43, &[0, 0, 100, 100]);
    assert_eq!(Picture::of(&emf.0).corners(), [RED, WHITE, WHITE, WHITE]);
}

#[test]
fn gradients_run_between_their_vertices() {
    let vertices = [0, 0, 0xFF00, 0, 100, 100, 0, 0xFF00, 0, 100, 0xFF00 << 16, 0];
    let fill = |mode, figure: &[i32]| {
        Picture::of(
            &Emf::new()
                .record(118, &[&longs(&[0, 0, 0, 0, 3, 1, mode]), &longs(&vertices), &longs(figure)])
                .0,
        )
    };
    let strongest = |color: i32| [RED, GREEN, BLUE].into_iter().find(|mask| color & mask & 0x808080 != 0);
    assert_eq!(fill(0, &[0, 1]).corners().map(strongest), [RED, BLUE, RED, BLUE].map(Some));
    let triangle = fill(2, &[0, 1, 2]);
    assert_eq!(
        [(2, 12), (12, 88), (88, 98)].map(|(x, y)| strongest(triangle.at(x, y))),
        [RED, GREEN, BLUE].map(Some)
    );
    assert_eq!(triangle.at(90, 10), WHITE);
}

#[test]
fn a_transparent_copy_leaves_out_its_key_colour() {
    let head = longs(&[0, 0, 0, 0, 0, 0, 100, 100, GREEN, 0, 0]);
    let tail = longs(&[0, 0, 108, 40, 148, 8, 2, 1]);
    let emf = Emf::new()
        .record(116, &[&head, &floats([1.0, 0.0, 0.0, 1.0, 0.0, 0.0]), &tail, &dib(&[&[RED, GREEN]])]);
    assert_eq!(Picture::of(&emf.0).corners(), [RED, WHITE, RED, WHITE]);
}

#[test]
fn an_emf_in_comments_is_drawn_in_place_of_the_wmf() {
    let emf = Emf::new().brush(GREEN).call(43, &[0, 0, 100, 100]).0;
    let with_pieces = |count| {
        let wmf = emf.chunks(100).take(count).fold(Wmf::bare(), |wmf, piece| {
            let sizes = longs(&[0, 2, piece.len() as i32, 0, emf.len() as i32]);
            wmf.record(0x626, &[&shorts(&[15, 0]), b"WMFC", &longs(&[1, 0x10000]), &[0, 0], &sizes, piece])
        });
        Picture::of(&wmf.call(0x20C, &[100, 100]).brush(0, RED).paint(COPY_BRUSH, [0, 0, 100, 100]).0)
            .at(50, 50)
    };
    assert_eq!([with_pieces(2), with_pieces(1)], [GREEN, RED]);
}

#[test]
fn what_is_left_out_is_reported_and_the_rest_is_drawn() {
    let mut wmf = Wmf::new()
        .call(0x419, &[0, 0, 5, 5])
        .brush(0, RED)
        .paint(COPY_BRUSH, [0, 0, 100, 100])
        .call(0x324, &[9; 20]);
    wmf.0.truncate(wmf.0.len() - 4);
    let picture = Picture::of(&wmf.0);
    assert_eq!(picture.at(50, 50), RED);
    assert_eq!(
        picture.warnings.iter().map(|warning| warning.kind).collect::<Vec<_>>(),
        [WarningKind::Damaged, WarningKind::Unsupported]
    );
    assert!(picture.warnings[1].message.contains("flood fills"));
}

#[test]
fn a_bitmap_over_the_limit_is_refused_before_it_is_allocated() {
    let header = longs(&[40, 1 << 30, 1 << 30, 8 << 16 | 1, 1, 0, 0, 0, 1, 0, 0]);
    let wmf = Wmf::new().record(0xF43, &[&shorts(&[0, 0xCC, 0, 2, 2, 0, 0, 100, 100, 0, 0]), &header]);
    assert!(matches!(
        draw(&wmf.0, SIZE, &FontSet::built_in(), &Limits::default()),
        Err(MetafileError::Limit(_))
    ));
}

#[test]
fn a_huge_bitmap_within_the_limit_is_left_out() {
    let header = longs(&[40, 12_000, 12_000, 8 << 16 | 1, 1, 0, 0, 0, 1, 0, 0]);
    let wmf = Wmf::new().record(0xF43, &[&shorts(&[0, 0xCC, 0, 2, 2, 0, 0, 100, 100, 0, 0]), &header]);
    let (items, warnings) = draw(&wmf.0, SIZE, &FontSet::built_in(), &Limits::default()).unwrap();
    assert!(items.is_empty());
    assert!(warnings[0].message.contains("36 million pixels"), "{warnings:?}");
}

fn is_finite(item: &Item) -> bool {
    match item {
        Item::Group(group) => {
            group.transform.is_finite()
                && group.clip.iter().all(|(clip, _)| clip.is_finite())
                && group.items.iter().all(is_finite)
        }
        Item::Path(path) => {
            path.outline.is_finite() && path.stroke.iter().all(|stroke| stroke.width.is_finite())
        }
        Item::Image(image) => image.area.is_finite(),
        Item::Text(run) => run.origin.is_finite() && run.size.is_finite(),
        _ => true,
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_records_give_finite_geometry(
        records in prop::collection::vec(
            (0..256, prop::collection::vec(prop_oneof![6 => 0..5, 3 => -20..120, 1 => any::<i32>(), 1 => Just(i32::MIN)], 0..32)),
            0..80,
        ),
    ) {
        let wmf = records.iter().fold(Wmf::new(), |wmf, (kind, fields)| wmf.call(if *kind > 240 { *kind } else { 0x100 + kind % 0x4A }, fields));
        let emf = records.iter().fold(Emf::new(), |emf, (kind, fields)| emf.call(kind % 123, fields));
        let limits = Limits { image_pixels: 100_000, ..Limits::default() };
        for bytes in [wmf.0, emf.0] {
            match draw(&bytes, SIZE, &FontSet::built_in(), &limits) {
                Ok((items, _)) => prop_assert!(items.iter().all(is_finite)),
                Err(error) => prop_assert!(matches!(error, MetafileError::Limit(_))),
            }
        }
    }
}
