//! Fonts and character shapes.

use jopan_model::{
    BorderFillId, CharShape, Color, EmphasisMark, FontFace, FontId, FontTechnology, GlyphOutline, Hu,
    LineStyle, PerLanguage, Relief, Script, TextLine, TextShadow, Underline,
};

use super::BinaryNames;
use super::ids::BORDER_FILL;
use crate::codes::{self, pick};
use crate::xml::{Element, Xml};

/// In the order of [`jopan_model::Language`].
pub(super) const LANGUAGES: [&str; 7] = ["hangul", "latin", "hanja", "japanese", "other", "symbol", "user"];

const FONT_NAME: [&str; 2] = ["face", "Name"];

pub(super) fn font<'a>(xml: &mut Xml<'a>, element: &Element<'a>, binaries: &BinaryNames) -> FontFace {
    let embedded =
        |font: &Element<'_>| binaries.find(font, "binaryItemIDRef").filter(|_| font.flag("isEmbedded"));
    let technologies = [("TTF", FontTechnology::TrueType), ("HFT", FontTechnology::Hft)];
    let mut face = FontFace {
        technology: element.choice("type", &technologies).unwrap_or_default(),
        embedded: embedded(element),
        ..FontFace::named(element.string(FONT_NAME))
    };
    while let Some(child) = xml.child(element) {
        match child.name {
            "substFont" | "SUBSTFONT" => {
                face.substitute = Some(child.string(FONT_NAME)).filter(|name| !name.is_empty());
                face.embedded = face.embedded.or_else(|| embedded(&child));
            }
            "typeInfo" | "TYPEINFO" => face.type_info = Some(type_info(&child)),
            _ => {}
        }
    }
    face
}

fn type_info(element: &Element<'_>) -> [u8; 10] {
    #[rustfmt::skip]
    const FAMILIES: [&str; 8] = [
        "FCAT_UNKNOWN", "FCAT_MYUNGJO", "FCAT_GOTHIC", "FCAT_SSERIF", "FCAT_BRUSHSCRIPT", "FCAT_DECORATIVE",
        "FCAT_NONRECTMJ", "FCAT_NONRECTGT",
    ];
    #[rustfmt::skip]
    const FIELDS: [&str; 10] = [
        "familyType", "serifStyle", "weight", "proportion", "contrast", "strokeVariation", "armStyle",
        "letterform", "midline", "xHeight",
    ];
    FIELDS.map(|field| element.code(field, &FAMILIES).and_then(|code| code.try_into().ok()).unwrap_or(0))
}

/// The ids in the shape are still those of the file.
pub(super) fn char_shape<'a>(xml: &mut Xml<'a>, element: &Element<'a>) -> CharShape {
    let mut shape = CharShape {
        size: element.length_or("height", Hu::pt(10)),
        color: element.color("textColor"),
        shade: element.optional_color("shadeColor"),
        border_fill: element.number(BORDER_FILL).map(BorderFillId),
        emphasis: emphasis(element),
        font_space: element.flag("useFontSpace"),
        kerning: element.flag("useKerning"),
        ..CharShape::default()
    };
    while let Some(child) = xml.child(element) {
        match child.name {
            "fontRef" | "FONTID" => shape.font = PerLanguage(per_language(&child, 0).0.map(FontId)),
            "ratio" | "RATIO" => shape.ratio = percentages(&child),
            "spacing" | "CHARSPACING" => shape.spacing = per_language(&child, 0),
            "relSz" | "RELSIZE" => shape.relative_size = percentages(&child),
            "offset" | "CHAROFFSET" => shape.offset = per_language(&child, 0),
            "bold" | "BOLD" => shape.bold = true,
            "italic" | "ITALIC" => shape.italic = true,
            "emboss" | "EMBOSS" => shape.relief = Some(Relief::Emboss),
            "engrave" | "ENGRAVE" => shape.relief = Some(Relief::Engrave),
            "supscript" | "superscript" | "SUPERSCRIPT" => shape.script = Script::Superscript,
            "subscript" | "SUBSCRIPT" if shape.script == Script::Normal => shape.script = Script::Subscript,
            "underline" | "UNDERLINE" => shape.underline = underline(&child),
            "strikeout" | "STRIKEOUT" => shape.strikeout = strikeout(&child),
            "outline" | "OUTLINE" => shape.outline = outline(&child),
            "shadow" | "SHADOW" => shape.shadow = shadow(&child),
            _ => {}
        }
    }
    shape
}

fn per_language<T: Copy + TryFrom<i64>>(element: &Element<'_>, default: T) -> PerLanguage<T> {
    PerLanguage(LANGUAGES.map(|language| element.number(language).unwrap_or(default)))
}

fn percentages(element: &Element<'_>) -> PerLanguage<u8> {
    PerLanguage(per_language(element, 100).0.map(|percent| if percent == 0 { 100 } else { percent }))
}

/// Hangul paints a white shade. But its first writer of HWPX had no word for none, and wrote white instead.
pub(super) fn drop_false_shades(shapes: &mut [CharShape]) {
    if shapes.iter().all(|shape| shape.shade.is_some()) {
        for shape in shapes {
            shape.shade = shape.shade.filter(|&shade| shade != Color::WHITE);
        }
    }
}

fn emphasis(element: &Element<'_>) -> Option<EmphasisMark> {
    #[rustfmt::skip]
    const NAMES: [&str; 13] = [
        "NONE", "DOT_ABOVE", "RING_ABOVE", "CARON", "TILDE", "SIDE", "COLON", "GRAVE_ACCENT", "ACUTE_ACCENT",
        "CIRCUMFLEX", "MACRON", "HOOK_ABOVE", "DOT_BELOW",
    ];
    codes::emphasis_mark(element.code("symMark", &NAMES)?)
}

/// A line through the centre goes with a strike-out, and is no underline.
fn underline(element: &Element<'_>) -> Option<Underline> {
    let above = match element.word("type") {
        Some(_) => element.choice("type", &[("BOTTOM", false), ("TOP", true)])?,
        None => false,
    };
    let line =
        TextLine { style: element.line_style("shape").unwrap_or_default(), color: element.color("color") };
    Some(Underline { line, above })
}

/// Hangul gives a three-dimensional style to text that is not struck out.
fn strikeout(element: &Element<'_>) -> Option<TextLine> {
    use LineStyle::{Thick3d, Thick3dReversed, Thin3d, Thin3dReversed};
    let style = element.line_style("shape")?;
    let none =
        matches!(style, Thick3d | Thick3dReversed | Thin3d | Thin3dReversed) || element.is("type", "NONE");
    (!none).then(|| TextLine { style, color: element.color("color") })
}

fn outline(element: &Element<'_>) -> Option<GlyphOutline> {
    use GlyphOutline::*;
    let code = element.code("type", &["NONE", "SOLID", "DOT", "THICK", "DASH", "DASH_DOT", "DASH_DOT_DOT"]);
    let code = if element.word("type").is_none() { 1 } else { code? };
    pick(&[Solid, Dotted, Thick, Dashed, DashDot, DashDotDot], code.checked_sub(1)?)
}

fn shadow(element: &Element<'_>) -> Option<TextShadow> {
    let kinds = [("DROP", false), ("1", false), ("CONTINUOUS", true), ("Cont", true), ("2", true)];
    let offset = |key| element.number(key).unwrap_or(10);
    Some(TextShadow {
        continuous: element.choice("type", &kinds)?,
        color: element.color("color"),
        offset: (offset("offsetX"), offset("offsetY")),
    })
}
