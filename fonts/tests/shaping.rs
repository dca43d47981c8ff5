//! Clusters, joining scripts and kerning.

use jopan_fonts::{Font, FontRequest, FontSet, ShapedGlyph, needs_shaping};

fn font(name: &str) -> Font {
    FontSet::built_in().font(&FontRequest::named(name))
}

fn width(glyphs: &[ShapedGlyph]) -> f64 {
    glyphs.iter().map(|shaped| shaped.glyph.advance).sum()
}

fn clusters(glyphs: &[ShapedGlyph]) -> Vec<usize> {
    glyphs.iter().map(|shaped| shaped.cluster).collect()
}

#[test]
fn plain_text_is_shaped_as_its_characters_are_drawn() {
    let (font, text) = (font("함초롬돋움"), "fi 한글(1)");
    assert!(!text.chars().any(needs_shaping));
    let glyphs: Vec<_> = font.shape(text, false).iter().map(|shaped| shaped.glyph).collect();
    assert_eq!(glyphs, text.chars().map(|character| font.glyph(character)).collect::<Vec<_>>());
}

#[test]
fn decomposed_hangul_is_the_syllable() {
    let font = font("함초롬바탕");
    assert_eq!(font.shape("\u{1112}\u{1161}\u{11AB}", false), font.shape("한", false));
}

#[test]
fn an_old_syllable_fills_one_cell_as_jamo_or_as_a_hanyang_code() {
    let font = font("함초롬바탕");
    let jamo = font.shape("\u{1112}\u{119E}\u{11AB}", false);
    assert!(needs_shaping('\u{F53A}'));
    assert_eq!(font.shape("\u{F53A}", false), jamo);
    assert_eq!(width(&jamo), font.advance('\u{F53A}'));
    assert!(jamo.iter().all(|shaped| shaped.cluster == 0 && shaped.glyph.id != 0));
}

#[test]
fn a_mark_joins_its_base_and_adds_no_width() {
    let font = font("바탕");
    for text in ["q\u{301}", "가\u{20DD}", "1\u{20E3}", "○\u{323}"] {
        let glyphs = font.shape(text, false);
        assert_eq!(clusters(&glyphs), [0, 0], "{text}");
        assert_eq!(width(&glyphs), font.width(text));
        assert!(glyphs.iter().all(|shaped| !shaped.glyph.missing), "{text}");
    }
}

#[test]
fn arabic_letters_join_and_come_in_logical_order() {
    let font = font("바탕");
    let word = font.shape("سلم", false);
    assert_eq!(clusters(&word), [0, 2, 4]);
    assert_ne!(word[1].glyph.id, font.shape("ل", false)[0].glyph.id);
    assert!(font.shape("שלום สวัสดี नमस्ते", false).iter().all(|shaped| !shaped.glyph.missing));
}

#[test]
fn kerning_applies_only_when_asked_for_and_known() {
    let times = font("Times New Roman");
    assert_eq!(width(&times.shape("AVATAR", false)), times.width("AVATAR"));
    assert!(width(&times.shape("AVATAR", true)) < times.width("AVATAR") - 0.2);
    assert_eq!(width(&font("굴림체").shape("AVATAR", true)), 3.0);
}
