//! Gathers fonts, styles and the shapes that stand in the text into the model's tables.

use std::collections::HashMap;

use jopan_model::{
    BorderFill, BorderFillId, Breaking, CharShape, CharShapeId, Color, ColumnWidths, Columns, Fill, FontFace,
    FontId, FontTechnology, GlyphOutline, Hu, Keep, KoreanBreak, Label, LatinBreak, LimitExceeded, Line,
    LineSpacing, LineStyle, NamedStyle, ParaBorder, ParaShape, ParaShapeId, PerLanguage, Script, Sides,
    Styles, TabKind, TabSet, TabSetId, TabStop, TextAlign, TextShadow, Underline,
};

use super::{Lengths, charset};
use crate::budget::Budget;
use crate::bytes::{Bits, Bytes};
use crate::codes;

pub(super) const CHAR_SHAPE_SIZE: usize = 31;
pub(super) const PARA_SHAPE_SIZE: usize = 187;
const FONT_NAME_SIZE: usize = 40;

pub(super) struct Shapes<'a> {
    pub styles: Styles,
    budget: &'a Budget,
    /// The first face and the number of faces of each language.
    font_lists: [(u32, u32); 7],
    char_shapes: HashMap<&'a [u8], CharShapeId>,
    para_shapes: HashMap<&'a [u8], ParaShapeId>,
    variants: HashMap<Variant, ParaShapeId>,
}

/// A plain shape, the flags of [`Keep`], and the kind, list and level of a label.
type Variant = (ParaShapeId, [bool; 3], Option<(bool, u32, u8)>);

/// Tells the right password from a wrong one: every language has a font, and a shape names it in one byte.
pub(super) fn starts_with_fonts(content: &[u8]) -> bool {
    let mut data = Bytes::new(content);
    (0..7).all(|_| {
        let count = usize::from(data.u16());
        data.skip(count * FONT_NAME_SIZE);
        (1..=256).contains(&count)
    })
}

impl<'a> Shapes<'a> {
    /// Reads the fonts and the styles.
    pub fn read(data: &mut Bytes<'a>, budget: &'a Budget) -> Result<Self, LimitExceeded> {
        let mut styles = Styles { tab_sets: vec![TabSet::default()], ..Styles::default() };
        let font_lists = std::array::from_fn(|_| {
            let count = data.u16().into();
            let names: Vec<_> =
                data.items(count, FONT_NAME_SIZE).map(|name| charset::narrow_string(name.rest())).collect();
            let has_full_names = names.iter().any(|name| name == "한양신명조");
            let list = (styles.fonts.len() as u32, names.len() as u32);
            styles.fonts.extend(names.into_iter().map(|name| font_face(name, has_full_names)));
            list
        });
        budget.spend_on::<FontFace>(2 * styles.fonts.len())?;
        let (char_shapes, para_shapes, variants) = Default::default();
        let mut shapes = Self { styles, budget, font_lists, char_shapes, para_shapes, variants };
        let count = data.u16().into();
        for mut style in data.items(count, 20 + CHAR_SHAPE_SIZE + PARA_SHAPE_SIZE) {
            let name = charset::narrow_string(style.take(20));
            let char_shape = shapes.char_shape(style.take(CHAR_SHAPE_SIZE))?;
            let para_shape = shapes.para_shape(style.rest())?;
            shapes.styles.named.push(NamedStyle {
                name,
                english_name: String::new(),
                para_shape,
                char_shape,
            });
        }
        Ok(shapes)
    }

    pub fn char_shape(&mut self, stored: &'a [u8]) -> Result<CharShapeId, LimitExceeded> {
        // The last four bytes are unused, and may hold anything.
        let stored = stored.get(..CHAR_SHAPE_SIZE - 4).unwrap_or(stored);
        if let Some(id) = self.char_shapes.get(stored) {
            return Ok(*id);
        }
        self.budget.spend_on::<CharShape>(3)?;
        let id = CharShapeId(self.styles.char_shapes.len() as u32);
        self.styles.char_shapes.push(char_shape(Bytes::new(stored), &self.font_lists));
        self.char_shapes.insert(stored, id);
        Ok(id)
    }

    pub fn para_shape(&mut self, stored: &'a [u8]) -> Result<ParaShapeId, LimitExceeded> {
        if let Some(id) = self.para_shapes.get(stored) {
            return Ok(*id);
        }
        self.budget.spend_on::<(ParaShape, BorderFill, [TabStop; 40])>(2)?;
        let data = Bytes::new(stored);
        let shape = ParaShape {
            tabs: self.tabs(data.at(12)),
            border: self.para_border(data.at(180)),
            ..para_shape(data)
        };
        let id = self.add_para_shape(shape);
        self.para_shapes.insert(stored, id);
        Ok(id)
    }

    /// The shape with what the format keeps in the paragraph itself.
    pub fn variant(&mut self, plain: ParaShapeId, keep: Keep, label: Option<Label>) -> ParaShapeId {
        if keep == Keep::default() && label.is_none() {
            return plain;
        }
        let label_key = label.and_then(|label| match label {
            Label::Number { numbering, level } => Some((true, numbering.0, level)),
            Label::Bullet { bullet, level, .. } => Some((false, bullet.0, level)),
            Label::Outline { .. } => None,
        });
        let key = (plain, [keep.widows_and_orphans, keep.with_next, keep.lines_together], label_key);
        if let Some(id) = self.variants.get(&key) {
            return *id;
        }
        let id = self.add_para_shape(ParaShape { keep, label, ..self.styles[plain].clone() });
        self.variants.insert(key, id);
        id
    }

    /// Cells come in runs of the same look, so the last few entries are searched for an equal one.
    pub fn add_border_fill(&mut self, border_fill: BorderFill) -> BorderFillId {
        let table = &mut self.styles.border_fills;
        let known = table.iter().enumerate().rev().take(64).find(|(_, known)| **known == border_fill);
        let index = known.map(|(index, _)| index).unwrap_or_else(|| {
            table.push(border_fill);
            table.len() - 1
        });
        BorderFillId(index as u32)
    }

    fn add_para_shape(&mut self, shape: ParaShape) -> ParaShapeId {
        self.styles.para_shapes.push(shape);
        ParaShapeId(self.styles.para_shapes.len() as u32 - 1)
    }

    fn tabs(&mut self, mut data: Bytes) -> TabSetId {
        const KINDS: [TabKind; 4] = [TabKind::Left, TabKind::Right, TabKind::Center, TabKind::Decimal];
        let stops = data.items(40, 4).map(|mut stop| TabStop {
            kind: codes::pick(&KINDS, stop.u8()).unwrap_or_default(),
            leader: (stop.u8() != 0).then_some(LineStyle::Dotted),
            position: stop.length(),
        });
        // The list ends where the positions stop rising. What follows is left over from earlier settings.
        let mut last = Hu::ZERO;
        let rising = |stop: &TabStop| stop.position > std::mem::replace(&mut last, stop.position);
        let stops: Vec<_> = stops.skip_while(|stop| stop.position == Hu::ZERO).take_while(rising).collect();
        let is_default = |(stop, count): (&TabStop, i32)| {
            *stop == TabStop { position: Hu::pt(40) * count, ..TabStop::default() }
        };
        if stops.iter().zip(1..).all(is_default) {
            return TabSetId(0);
        }
        self.styles.tab_sets.push(TabSet { stops, ..TabSet::default() });
        TabSetId(self.styles.tab_sets.len() as u32 - 1)
    }

    fn para_border(&mut self, mut data: Bytes) -> Option<ParaBorder> {
        let [shade, has_border, connects] = data.array();
        // Hangul draws no border round a paragraph that is not shaded.
        let fill = Fill::color(tint(0, shade)?);
        let sides = Sides::all(line(has_border.min(1)));
        let border_fill = self.add_border_fill(BorderFill { sides, fill, ..BorderFill::default() });
        Some(ParaBorder { border_fill, connect: connects != 0, ..ParaBorder::default() })
    }
}

/// The names of the Hanyang fonts mostly lack the foundry. Where they have it, 궁서 is the font of Windows.
fn font_face(name: String, has_full_names: bool) -> FontFace {
    const HANYANG: [&str; 5] = ["신명조", "견명조", "중고딕", "견고딕", "그래픽"];
    const OF_WINDOWS: [&str; 5] = ["바탕", "돋움", "굴림", "궁서", "함초롬"];
    let is_hanyang = HANYANG.contains(&name.as_str()) || (name == "궁서" && !has_full_names);
    let name = if is_hanyang { format!("한양{name}") } else { name };
    let is_latin_truetype = name.is_ascii() && !name.starts_with("HCI ") && !name.ends_with(" BT");
    let is_truetype = is_latin_truetype || OF_WINDOWS.iter().any(|family| name.starts_with(family));
    let technology = if is_truetype { FontTechnology::TrueType } else { FontTechnology::Hft };
    FontFace { technology, ..FontFace::named(name) }
}

fn char_shape(mut data: Bytes, font_lists: &[(u32, u32); 7]) -> CharShape {
    let size = data.length();
    let font = font_lists
        .map(|(first, count)| FontId(first + Some(data.u8().into()).filter(|own| *own < count).unwrap_or(0)));
    let ratio = data.array().map(|percent| if percent == 0 { 100 } else { percent });
    let spacing = data.array().map(u8::cast_signed);
    let (shade_color, color, shade, flags) =
        (data.u8(), palette(data.u8()), data.u8(), Bits(data.u8().into()));
    let shadow = TextShadow { continuous: false, color: Color::rgb(192, 192, 192), offset: (10, 10) };
    CharShape {
        size,
        font: PerLanguage(font),
        ratio: PerLanguage(ratio),
        spacing: PerLanguage(spacing),
        color,
        shade: tint(shade_color, shade),
        italic: flags.has(0),
        bold: flags.has(1),
        underline: flags.has(2).then_some(Underline::default()),
        outline: flags.has(3).then_some(GlyphOutline::Solid),
        shadow: flags.has(4).then_some(shadow),
        script: flags.pick(5, 6, &[Script::Normal, Script::Superscript, Script::Subscript]),
        font_space: flags.has(7),
        ..CharShape::default()
    }
}

fn para_shape(mut data: Bytes) -> ParaShape {
    let before = data.at(183).length();
    let (left, right, indent, spacing) = (data.length(), data.length(), data.signed_length(), data.bits16());
    let (after, condense) = (data.length(), data.u8());
    // One setting stands for the alignment and for where lines may end.
    let (align, korean, latin) = match data.u8() {
        0 => (TextAlign::Left, KoreanBreak::Syllable, LatinBreak::Letter),
        1 => (TextAlign::Left, KoreanBreak::Word, LatinBreak::Word),
        2 => (TextAlign::Right, KoreanBreak::Word, LatinBreak::Word),
        3 => (TextAlign::Center, KoreanBreak::Word, LatinBreak::Word),
        4 => (TextAlign::Distribute, KoreanBreak::Syllable, LatinBreak::Word),
        5 => (TextAlign::Justify, KoreanBreak::Syllable, LatinBreak::Letter),
        7 => (TextAlign::DistributeSpaces, KoreanBreak::Syllable, LatinBreak::Word),
        _ => (TextAlign::Justify, KoreanBreak::Syllable, LatinBreak::Word),
    };
    let amount = spacing.get(0, 14) as i32;
    ParaShape {
        align,
        // With a hanging indent, the stored margin is that of the later lines.
        left: left + indent.min(Hu::ZERO),
        right,
        indent,
        before,
        after,
        line_spacing: if spacing.has(15) {
            LineSpacing::Fixed(Hu(amount) * 4)
        } else {
            LineSpacing::Percent(amount)
        },
        breaking: Breaking { korean, latin, condense, ..Breaking::default() },
        ..ParaShape::default()
    }
}

/// Every paragraph shape repeats the columns that it stands in.
pub(super) fn columns(para_shape: &[u8]) -> Columns {
    let mut data = Bytes::new(para_shape).at(172);
    match (data.u8(), line(data.u8()), data.length()) {
        (0 | 1, ..) => Columns::default(),
        (count, rule, gap) => {
            Columns { widths: ColumnWidths::Equal { count, gap }, rule, ..Columns::default() }
        }
    }
}

/// The four kinds of line in borders and column rules.
pub(super) fn line(kind: u8) -> Option<Line> {
    let (style, millimetres) = match kind {
        0 => return None,
        2 => (LineStyle::Solid, 0.4),
        3 => (LineStyle::Dotted, 0.2),
        4 => (LineStyle::Double, 0.5),
        _ => (LineStyle::Solid, 0.12),
    };
    Some(Line { style, width: Hu::mm(millimetres), color: Color::BLACK })
}

/// The eight colours are the mixtures of blue, green and red, in that order of bits.
fn palette(index: u8) -> Color {
    let [blue, green, red] = [1, 2, 4].map(|bit| if index & bit != 0 { 255 } else { 0 });
    Color::rgb(red, green, blue)
}

/// A colour of the palette, thinned with white to `percent` of its strength.
pub(super) fn tint(index: u8, percent: u8) -> Option<Color> {
    let Color { red, green, blue } = palette(index);
    let thin = |full: u8| 255 - (u32::from(255 - full) * u32::from(percent.min(100))).div_ceil(100) as u8;
    (percent != 0).then(|| Color::rgb(thin(red), thin(green), thin(blue)))
}
