//! Whether a reader finds the words. It has only the gaps between glyphs to go by.

use std::sync::Arc;

use jopan_display::kurbo::Point;
use jopan_display::{Item, Rgba, TextBuilder, TextPen, plain_text};
use jopan_fonts::{FontLibrary, FontRequest, FontSet, WidthSource};

use crate::content::Shown;
use crate::read;

/// Each is drawn by a stand-in of another size or width, and together they reach every kind of font file.
const FONTS: [&str; 9] = [
    "함초롬바탕",
    "맑은 고딕",
    "바탕",
    "굴림체",
    "휴먼명조",
    "HY헤드라인M",
    "한양신명조",
    "Times New Roman",
    "Palatino Linotype",
];

const SENTENCE: &str = "터미널(Terminal)에서 「시스템」을 1,234.5㎡·漢字로, illicit-WAVE?";

/// The words as the strictest reader, poppler, parts them: at a gap of 0.03 em, or a step of the baseline.
fn words(glyphs: &[Shown]) -> Vec<String> {
    let touch =
        |a: &Shown, b: &Shown| b.left - a.right < 0.03 * a.size && (a.baseline - b.baseline).abs() < 0.02;
    let joined = glyphs.chunk_by(touch).map(|word| String::from_iter(word.iter().map(|glyph| &*glyph.text)));
    Vec::from_iter(joined).join(" ").split_whitespace().map(str::to_owned).collect()
}

/// The items, and where each character's cell starts. `spacing` is in em.
fn set(fonts: &FontSet, request: &FontRequest, scale_x: f32, spacing: f64) -> (Vec<Item>, Vec<f64>) {
    let (font, pen) = (fonts.font(request), TextPen { scale_x, ..TextPen::new(10.0, Rgba::BLACK) });
    let (mut builder, mut items, mut starts) = (TextBuilder::new(fonts), Vec::new(), Vec::new());
    let mut at = Point::new(10.0, 20.0);
    for character in SENTENCE.chars() {
        let width = (font.advance(character) + spacing) * 10.0 * f64::from(scale_x);
        builder.push_cluster([&font.glyph(character)], (at, width), &character.to_string(), &pen);
        starts.push(at.x);
        at.x += width;
    }
    builder.finish_into(&mut items);
    (items, starts)
}

#[test]
fn glyphs_fill_the_cells_that_they_were_set_in() {
    let fonts = FontSet::built_in();
    let styles =
        [(false, 1.0, 0.0), (true, 1.0, 0.0), (false, 0.8, -0.07), (true, 1.3, 0.04), (false, 1.0, 1.5)];
    for name in FONTS {
        let request = |styled| FontRequest { bold: styled, italic: styled, ..FontRequest::named(name) };
        let lines = styles.map(|(styled, scale_x, spacing)| set(&fonts, &request(styled), scale_x, spacing));
        let (pages, starts): (Vec<_>, Vec<_>) = lines.into_iter().unzip();
        let pdf = read(&pages);
        for ((page, starts), style) in pdf.pages().into_iter().zip(starts).zip(styles) {
            let glyphs = pdf.glyphs(page);
            assert_eq!(words(&glyphs), Vec::from_iter(SENTENCE.split(' ')), "{name} {style:?}");
            for (glyph, start) in glyphs.iter().zip(starts) {
                assert!((glyph.left - start).abs() < 0.03, "{name} {style:?}: {glyph:?} is not at {start}");
            }
        }
    }
}

/// Whether the words of a line in a font are found, and under which key the PDF holds that font.
fn found_and_held(fonts: &FontSet, request: &FontRequest) -> (bool, &'static str) {
    assert_eq!(fonts.font(request).width_source(), WidthSource::Own);
    let pdf = read(&[set(fonts, request, 1.0, 0.2).0]);
    let keys =
        Vec::from_iter(["/FontFile2", "/FontFile3"].into_iter().filter(|key| !pdf.all(key).is_empty()));
    let [key] = keys[..] else { panic!("not one kind of font: {keys:?}") };
    (words(&pdf.glyphs(pdf.pages()[0])) == Vec::from_iter(SENTENCE.split(' ')), key)
}

/// Only the subsetter reads the `post` table. So it has had a font if damage there gets the glyphs redrawn as TrueType.
#[test]
fn embedded_and_installed_fonts_go_to_the_subsetter() {
    let built_in = FontSet::built_in();
    let sound = built_in.face(built_in.font(&FontRequest::named("바탕")).glyph('한').face).data().to_vec();
    let mut damaged = sound.clone();
    let record = damaged.windows(4).position(|tag| tag == b"post").unwrap();
    damaged[record + 12..][..4].copy_from_slice(&1_u32.to_be_bytes());
    for (file, key) in [(Arc::new(sound), "/FontFile3"), (Arc::new(damaged), "/FontFile2")] {
        let embedded = FontRequest { embedded: Some(file.clone()), ..FontRequest::named("내장") };
        assert_eq!(found_and_held(&FontSet::built_in(), &embedded), (true, key));
        let installed = FontSet::new(FontLibrary::built_in().with_file(&file).unwrap().into());
        assert_eq!(found_and_held(&installed, &FontRequest::named("Noto Serif KR")), (true, key));
    }
}

#[test]
fn a_word_of_one_face_is_one_string() {
    let fonts = FontSet::built_in();
    for name in FONTS {
        let font = fonts.font(&FontRequest::named(name));
        let pdf =
            read(&[plain_text(&fonts, &font, "Willow1", Point::ZERO, &TextPen::new(10.0, Rgba::BLACK))]);
        assert_eq!(pdf.content(pdf.pages()[0]).matches("]TJ").count(), 1, "{name}");
    }
}

#[test]
fn an_outline_is_stored_once_however_many_cells_it_has() {
    let fonts = FontSet::built_in();
    for name in ["함초롬바탕", "바탕"] {
        let font_bytes = |spacings: &[f64]| {
            let pages =
                spacings.iter().map(|spacing| set(&fonts, &FontRequest::named(name), 1.0, *spacing).0);
            let pdf = read(&Vec::from_iter(pages));
            let programs = pdf.all("/Length1").into_iter().chain(pdf.all("/CIDFontType0C"));
            programs.map(|program| program.stream.len()).sum::<usize>()
        };
        assert_eq!(font_bytes(&[0.0, -0.05, -0.1]), font_bytes(&[0.0]));
        assert!(font_bytes(&[0.0, 0.5]) - font_bytes(&[0.0]) < 30 * SENTENCE.chars().count());
    }
}

#[test]
fn private_use_signs_are_copied_as_their_nearest_unicode() {
    let pdf = read(&[crate::text(&FontSet::built_in(), "\u{F0854}법\u{F0855} \u{F02B1} \u{F09F} \u{F53A}")]);
    assert_eq!(pdf.text(pdf.pages()[0]), "『법』 ① ● \u{1112}\u{119E}\u{11AB}");
}
