//! Shorthands for common formatting. Lengths are in points, and colours are `#RRGGBB`.

use super::{Node, element, hu, xml};

/// The default character shape: 함초롬바탕 at 10 pt.
pub fn char_shape() -> Node {
    xml(include_str!("../templates/char_shape.xml")).refer("fontRef", "*", font("함초롬바탕"))
}

/// The default paragraph shape: justified, with 160 % line spacing.
pub fn para_shape() -> Node {
    xml(include_str!("../templates/para_shape.xml"))
}

/// A TrueType font, to cite from `fontRef`.
pub fn font(name: &str) -> Node {
    element("hh:font", format!("face='{name}' type=TTF isEmbedded=0"))
}

/// A `borderFill` with the same line on all four sides, whose width is in millimetres.
pub fn border(style: &str, width: f64, color: &str) -> Node {
    let sides = ["leftBorder", "rightBorder", "topBorder", "bottomBorder"];
    let line = format!("type={style} width='{width} mm' color={color}");
    sides.iter().fold(no_border(), |border, side| border.set(side, &line))
}

/// A `borderFill` that draws nothing.
pub fn no_border() -> Node {
    xml(include_str!("../templates/border_fill.xml"))
}

/// A `numbering` from a pattern and a number format for each level: `[("^1.", "DIGIT")]`.
pub fn numbering(levels: &[(&str, &str)]) -> Node {
    (1..).zip(levels).fold(element("hh:numbering", "start=0"), |numbering, (level, (pattern, format))| {
        let head = para_head().set("", format!("level={level} numFormat={format}")).append("", *pattern);
        numbering.append("", head)
    })
}

fn para_head() -> Node {
    element("hh:paraHead", "start=1 level=0 align=LEFT useInstWidth=1 autoIndent=1 widthAdjust=0")
        .set("", "textOffsetType=PERCENT textOffset=50 numFormat=DIGIT charPrIDRef=4294967295")
}

/// Characters. On any element, these apply to all the text within it.
impl Node {
    /// The font of every script.
    pub fn font(self, name: &'static str) -> Self {
        self.chars(move |shape| shape.refer("fontRef", "*", font(name)))
    }

    /// The font size.
    pub fn size(self, points: impl Into<f64>) -> Self {
        self.char("", format!("height={}", hu(points)))
    }

    /// The colour of the text.
    pub fn color(self, color: &str) -> Self {
        self.char("", format!("textColor={color}"))
    }

    /// Bold text.
    pub fn bold(self) -> Self {
        self.char("hh:bold", "")
    }

    /// Italic text.
    pub fn italic(self) -> Self {
        self.char("hh:italic", "")
    }
}

/// Paragraphs. On any other element, these apply to all the paragraphs within it.
impl Node {
    /// `JUSTIFY`, `LEFT`, `RIGHT`, `CENTER`, `DISTRIBUTE` or `DISTRIBUTE_SPACE`.
    pub fn align(self, alignment: &str) -> Self {
        self.para("align", format!("horizontal={alignment}"))
    }

    /// The first line's indent. A negative one hangs.
    pub fn indent(self, points: impl Into<f64>) -> Self {
        self.para("intent", format!("value={}", hu(points)))
    }

    /// The left and right margins.
    pub fn inset(self, left: impl Into<f64>, right: impl Into<f64>) -> Self {
        self.para("left", format!("value={}", hu(left))).para("right", format!("value={}", hu(right)))
    }

    /// The space before and after.
    pub fn space(self, before: impl Into<f64>, after: impl Into<f64>) -> Self {
        self.para("prev", format!("value={}", hu(before))).para("next", format!("value={}", hu(after)))
    }

    /// The line spacing, in percent.
    pub fn line_spacing(self, percent: u32) -> Self {
        self.para("lineSpacing", format!("type=PERCENT value={percent}"))
    }

    /// Tab stops, as position, kind and leader: `[(90.0, "RIGHT", "DASH")]`.
    pub fn tabs(self, stops: &[(f64, &str, &str)]) -> Self {
        // Outside a `switch`, positions are stored doubled.
        let stops = stops.iter().map(|&(position, kind, leader)| {
            element("hh:tabItem", format!("pos={} type={kind} leader={leader}", 2 * hu(position)))
        });
        let tabs = element("hh:tabPr", "autoTabLeft=0 autoTabRight=0").append("", stops.collect::<Vec<_>>());
        self.paras(move |shape| shape.refer("", "tabPrIDRef", tabs.clone()))
    }

    /// Numbers the paragraphs at a level, from 0, of a [`numbering`].
    pub fn numbered(self, numbering: &Self, level: u8) -> Self {
        let numbering = numbering.clone();
        self.para("heading", format!("type=NUMBER level={level}"))
            .paras(move |shape| shape.refer("heading", "idRef", numbering.clone()))
    }

    /// Puts a bullet before the paragraphs.
    pub fn bullet(self, bullet: char) -> Self {
        let bullet = element("hh:bullet", format!("char={bullet} useImage=0")).append("", para_head());
        self.para("heading", "type=BULLET")
            .paras(move |shape| shape.refer("heading", "idRef", bullet.clone()))
    }

    /// Makes the paragraphs headings of the outline, at a level from 0.
    pub fn outline(self, level: u8) -> Self {
        self.para("heading", format!("type=OUTLINE level={level}"))
    }

    /// Gives the paragraphs a `borderFill`.
    pub fn para_border(self, border: Self) -> Self {
        self.paras(move |shape| shape.refer("border", "borderFillIDRef", border.clone()))
    }
}

/// Borders and fills.
impl Node {
    /// Fills a `borderFill` or a shape with one colour.
    pub fn fill(self, color: &str) -> Self {
        self.set("hc:fillBrush/hc:winBrush", format!("faceColor={color} hatchColor=#000000 alpha=0"))
    }

    /// Gives a cell or a table a `borderFill`.
    pub fn border(self, border: Self) -> Self {
        self.refer("", "borderFillIDRef", border)
    }
}
