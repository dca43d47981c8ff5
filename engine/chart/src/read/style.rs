//! Fills, lines, text properties and layouts, each over the default that it changes.

use std::f64::consts::FRAC_PI_2;
use std::rc::Rc;

use jopan_display::{Rgba, Stroke};
use kurbo::{Cap, Join};

use super::color::{color, mixed, rgb};
use super::shortened;
use super::xml::Element;
use crate::model::{Fill, Hatch, Layout, Offset, Style, TextStyle, Title};

pub(super) const THIN: f64 = 0.75;
/// Of the frame, the axes and the grid.
pub(super) const GREY: Rgba = rgb(0x86_8686);
const EMU_PER_POINT: f64 = 12_700.0;
const UNITS_PER_DEGREE: f64 = 60_000.0;
const MAX_STOPS: usize = 16;

/// The style that `owner`'s shape properties make of `default`.
pub(super) fn style(owner: &Element, default: Style) -> Style {
    let properties = owner.child("spPr");
    let stroke = match properties.find("ln") {
        Some(line) => stroke(line, default.stroke),
        None => default.stroke,
    };
    Style { fill: fill(properties).unwrap_or(default.fill), stroke }
}

/// The line of an element whose presence asks for one.
pub(super) fn line(parent: &Element, name: &str, color: Rgba) -> Option<Stroke> {
    style(parent.find(name)?, Style::stroked(color, THIN)).stroke
}

/// `None` if nothing is said of the fill.
fn fill(properties: &Element) -> Option<Option<Fill>> {
    let element = properties.children.iter().find(|child| child.name.ends_with("Fill"))?;
    Some(Some(match element.name.as_str() {
        "noFill" => return Some(None),
        "solidFill" => Fill::Solid(color(element)?),
        "gradFill" => gradient(element)?,
        "pattFill" => pattern(element),
        _ => return None,
    }))
}

/// A pattern of lines is drawn as such, and one of dots or figures as the tint that it makes.
fn pattern(element: &Element) -> Fill {
    let ink = color(element.child("fgClr")).unwrap_or(Rgba::BLACK);
    let paper = color(element.child("bgClr")).unwrap_or(Rgba::WHITE);
    let name = element.attribute("prst").unwrap_or_default().to_ascii_lowercase();
    let says = |words: &[&str]| words.iter().any(|word| name.contains(word));
    let angles: &[f64] = match () {
        () if says(&["diagcross", "diagbrick", "dmnd", "trellis", "weave"]) => &[45.0, -45.0],
        () if says(&["cross", "grid", "brick", "check", "plaid"]) => &[0.0, 90.0],
        () if says(&["dndiag"]) => &[45.0],
        () if says(&["updiag"]) => &[-45.0],
        () if says(&["horz", "wave", "zigzag"]) => &[0.0],
        () if says(&["vert"]) => &[90.0],
        () => {
            let percent = name.strip_prefix("pct").and_then(|percent| percent.parse::<u8>().ok());
            return Fill::Solid(mixed(ink, paper, f64::from(percent.unwrap_or(25)) / 100.0));
        }
    };
    // The patterns are defined in screen pixels.
    let (pitch, width) = match name.get(..2) {
        Some("na") => (2.0, 1.0),
        Some("lt" | "sm") => (4.0, 1.0),
        Some("dk") => (4.0, 2.0),
        Some("wd") => (8.0, 3.0),
        _ => (8.0, 1.0),
    };
    let pixel = THIN * angles[0].to_radians().sin().abs().max(angles[0].to_radians().cos());
    Fill::Hatch(Hatch { ink, paper, angles, pitch: pitch * pixel, width: width * pixel })
}

fn gradient(element: &Element) -> Option<Fill> {
    let stop =
        |stop: &Element| Some(((stop.number_attribute("pos")? / 1e5).clamp(0.0, 1.0) as f32, color(stop)?));
    let mut stops: Vec<_> = element.child("gsLst").all("gs").filter_map(stop).take(MAX_STOPS).collect();
    stops.sort_by(|one, other| one.0.total_cmp(&other.0));
    let alpha = stops.iter().map(|(_, color)| color.alpha).max()?;
    let degrees = element.child("lin").number_attribute("ang").map_or(90.0, |angle| angle / UNITS_PER_DEGREE);
    Some(Fill::Gradient {
        stops: stops.into_iter().map(|(offset, color)| (offset, color.with_alpha(alpha))).collect(),
        angle: element.find("path").is_none().then_some(degrees.to_radians()),
    })
}

fn stroke(line: &Element, default: Option<Stroke>) -> Option<Stroke> {
    let mut stroke = match fill(line) {
        Some(fill) => {
            Stroke { color: fill?.color(), ..default.unwrap_or_else(|| Stroke::new(Rgba::BLACK, THIN)) }
        }
        None => default?,
    };
    if let Some(width) = line.number_attribute("w") {
        stroke.width = (width / EMU_PER_POINT).clamp(0.25, 1584.0);
    }
    match line.attribute("cap") {
        Some("rnd") => stroke.cap = Cap::Round,
        Some("sq") => stroke.cap = Cap::Square,
        Some(_) => stroke.cap = Cap::Butt,
        None => {}
    }
    let joins = [("round", Join::Round), ("bevel", Join::Bevel), ("miter", Join::Miter)];
    stroke.join =
        joins.into_iter().find(|(name, _)| line.find(name).is_some()).map_or(stroke.join, |(_, join)| join);
    if let Some(name) = line.value("prstDash") {
        // A cap adds to each dash what the pattern gives to the gap.
        let cap = if stroke.cap == Cap::Butt { 0.0 } else { 0.99 };
        let lengths = dash_pattern(name).chunks(2).flat_map(|pair| [pair[0] - cap, pair[1] + cap]);
        stroke.dashes = lengths.map(|length| length * stroke.width).collect();
    }
    Some(stroke)
}

/// In line widths.
fn dash_pattern(name: &str) -> &'static [f64] {
    match name {
        "dot" => &[1.0, 3.0],
        "dash" => &[4.0, 3.0],
        "lgDash" => &[8.0, 3.0],
        "dashDot" => &[4.0, 3.0, 1.0, 3.0],
        "lgDashDot" => &[8.0, 3.0, 1.0, 3.0],
        "lgDashDotDot" => &[8.0, 3.0, 1.0, 3.0, 1.0, 3.0],
        "sysDot" => &[1.0, 1.0],
        "sysDash" => &[3.0, 1.0],
        "sysDashDot" => &[3.0, 1.0, 1.0, 1.0],
        "sysDashDotDot" => &[3.0, 1.0, 1.0, 1.0, 1.0, 1.0],
        _ => &[],
    }
}

pub(super) fn default_text() -> TextStyle {
    let face: Rc<str> = "함초롬돋움".into();
    TextStyle {
        latin: face.clone(),
        east_asian: face,
        size: 10.0,
        color: Rgba::BLACK,
        bold: false,
        italic: false,
        underline: false,
        angle: None,
    }
}

/// The style of `owner`'s text. Text in several styles takes that of its first run.
pub(super) fn text_style(owner: &Element, inherited: &TextStyle) -> TextStyle {
    let mut style = inherited.clone();
    for body in [owner.child("txPr"), owner.child("tx").child("rich")] {
        let (frame, paragraph) = (body.child("bodyPr"), body.child("p"));
        let degrees = frame.number_attribute("rot").map(|angle| angle / UNITS_PER_DEGREE);
        style.angle = match frame.attribute("vert") {
            Some("vert") => Some(FRAC_PI_2),
            Some("vert270") => Some(-FRAC_PI_2),
            _ => degrees.filter(|degrees| degrees.abs() <= 90.0).map(f64::to_radians).or(style.angle),
        };
        apply_run(&mut style, paragraph.child("pPr").child("defRPr"));
        apply_run(&mut style, paragraph.child("r").child("rPr"));
    }
    style
}

fn apply_run(style: &mut TextStyle, run: &Element) {
    style.size = run.number_attribute("sz").map_or(style.size, |size| (size / 100.0).clamp(1.0, 400.0));
    style.bold = run.flag_attribute("b").unwrap_or(style.bold);
    style.italic = run.flag_attribute("i").unwrap_or(style.italic);
    style.underline = run.attribute("u").map_or(style.underline, |kind| kind != "none");
    style.color =
        fill(run).map_or(style.color, |fill| fill.map_or(Rgba::WHITE.with_alpha(0), |fill| fill.color()));
    for (name, face) in [("latin", &mut style.latin), ("ea", &mut style.east_asian)] {
        // A name that starts with a plus sign refers to the theme.
        if let Some(typeface) =
            run.child(name).attribute("typeface").filter(|name| !name.is_empty() && !name.starts_with('+'))
        {
            *face = typeface.into();
        }
    }
}

/// The text of a `tx` element: typed, or cached from cells.
pub(super) fn text(owner: &Element) -> Option<String> {
    let source = owner.find("tx")?;
    let text = if let Some(rich) = source.find("rich") {
        let paragraph = |paragraph: &Element| -> String { paragraph.children.iter().map(piece).collect() };
        rich.all("p").map(paragraph).collect::<Vec<_>>().join("\n")
    } else if let Some(literal) = source.find("v") {
        literal.text.clone()
    } else {
        let cells = source.child("strRef").child("strCache").all("pt");
        cells.map(|cell| cell.child("v").text.as_str()).collect::<Vec<_>>().join(" ")
    };
    Some(shortened(&text))
}

/// A field is written by its type, since its text is a placeholder in the author's language.
fn piece(element: &Element) -> &str {
    match (element.name.as_str(), element.attribute("type")) {
        ("br", _) => "\n",
        ("fld", Some("VALUE" | "YVALUE")) => "[VALUE]",
        ("fld", Some("SERIESNAME")) => "[SERIES]",
        ("fld", Some("CATEGORYNAME" | "XVALUE")) => "[CATEGORY]",
        ("fld", Some("PERCENTAGE")) => "[PERCENT]",
        _ => &element.child("t").text,
    }
}

pub(super) fn layout(owner: &Element) -> Layout {
    let manual = owner.child("layout").child("manualLayout");
    let fraction = |name| manual.number(name).map(|value| value.clamp(-1.0, 1.0));
    let is_edge = |mode| manual.value(mode) == Some("edge");
    let offset =
        |name, mode| fraction(name).map(if is_edge(mode) { Offset::FromEdge } else { Offset::FromDefault });
    let length = |name, mode, start| {
        let length = fraction(name)? - if is_edge(mode) { fraction(start)? } else { 0.0 };
        (length > 0.0).then_some(length)
    };
    Layout {
        x: offset("x", "xMode"),
        y: offset("y", "yMode"),
        width: length("w", "wMode", "x"),
        height: length("h", "hMode", "y"),
        inner: manual.value("layoutTarget") == Some("inner"),
    }
}

pub(super) fn title(element: &Element, placeholder: &str, inherited: &TextStyle) -> Title {
    Title {
        text: text(element).filter(|text| !text.is_empty()).unwrap_or_else(|| placeholder.to_owned()),
        text_style: text_style(element, inherited),
        style: style(element, Style::default()),
        layout: layout(element),
        overlay: element.is("overlay"),
    }
}
