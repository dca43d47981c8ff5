//! A series: its cached data, its look, its labels, and what is derived from it.

use std::collections::BTreeMap;

use jopan_display::{Rgba, Stroke};
use kurbo::{Cap, Join};

use super::color::automatic;
use super::style::{THIN, layout, style, text, text_style};
use super::xml::{ABSENT, Element, number};
use super::{own_format, shortened};
use crate::model::*;
use crate::number::format;

const LINE_WIDTH: f64 = 2.25;
const MARKER_SIZE: f64 = 7.0;
const MAX_LEVELS: usize = 4;
const MAX_TRENDS: usize = 4;
/// In the order in which series take them.
const SYMBOLS: [(&str, Symbol); 9] = [
    ("diamond", Symbol::Diamond),
    ("square", Symbol::Square),
    ("triangle", Symbol::Triangle),
    ("x", Symbol::Cross),
    ("star", Symbol::Star),
    ("circle", Symbol::Circle),
    ("plus", Symbol::Plus),
    ("dot", Symbol::Dot),
    ("dash", Symbol::Dash),
];

/// The element that lists the points of a reference or literal.
fn cache(source: &Element) -> &Element {
    let holder =
        source.children.iter().find(|child| child.name.ends_with("Ref") || child.name.ends_with("Lit"));
    holder.map_or(&ABSENT, |holder| {
        holder.children.iter().find(|child| child.name.ends_with("Cache")).unwrap_or(holder)
    })
}

fn cells(list: &Element) -> impl Iterator<Item = (usize, &str)> {
    let index = |point: &Element| point.attribute("idx")?.parse::<u32>().ok();
    list.all("pt").filter_map(move |point| Some((index(point)? as usize, point.child("v").text.as_str())))
}

fn either<'a>(series: &'a Element, name: &str, other: &str) -> &'a Element {
    cache(series.find(name).unwrap_or_else(|| series.child(other)))
}

/// How many points a series has, the empty ones included.
pub(super) fn length(series: &Element) -> usize {
    let values = either(series, "val", "yVal");
    cells(values).map(|(index, _)| index.saturating_add(1)).chain(values.index("ptCount")).max().unwrap_or(0)
}

fn numbers(list: &Element, length: usize) -> Vec<Option<f64>> {
    let mut values = vec![None; length];
    for (index, text) in cells(list) {
        if let Some(value) = values.get_mut(index) {
            *value = number(text);
        }
    }
    values
}

fn format_code(list: &Element) -> String {
    shortened(&list.child("formatCode").text)
}

fn categories(list: &Element) -> Vec<BTreeMap<usize, String>> {
    let code = format_code(list);
    let name = |text: &str| match number(text) {
        Some(value) if list.name.starts_with("num") => format(value, &code),
        _ => shortened(text),
    };
    let levels = list.all("lvl").chain(list.find("pt").map(|_| list)).take(MAX_LEVELS);
    levels.map(|level| cells(level).map(|(index, text)| (index, name(text))).collect()).collect()
}

pub(super) fn series(
    element: &Element,
    position: usize,
    parent: &Element,
    plot: &Plot,
    inherited: &TextStyle,
) -> Series {
    let index = element.index("idx").unwrap_or(position) & 0xFFFF;
    let length = length(element);
    let (values, xs) = (either(element, "val", "yVal"), either(element, "cat", "xVal"));
    let numeric_x =
        cells(xs).next().is_some() && cells(xs).all(|(_, text)| text.is_empty() || number(text).is_some());
    let name = text(element).unwrap_or_else(|| format!("계열 {}", index + 1));
    let own_look = look(element, index, default_look(parent, plot, index));

    let mut point_looks = BTreeMap::new();
    if plot.varied && !element.child("spPr").children.iter().any(|child| child.name.ends_with("Fill")) {
        let style = |point| Style { fill: Some(Fill::Solid(automatic(point))), ..own_look.style.clone() };
        // One more, for the slice that sums up a second plot.
        point_looks
            .extend((0..=length).map(|point| (point, Look { style: style(point), ..own_look.clone() })));
    }
    for point in element.all("dPt") {
        if let Some(at) = point.index("idx") {
            let default = point_looks.remove(&at).unwrap_or_else(|| own_look.clone());
            point_looks.insert(at, look(point, index, default));
        }
    }

    let labels = element.find("dLbls").unwrap_or_else(|| parent.child("dLbls"));
    let common = label(labels, &plain_label(inherited));
    let shown = |element: &Element, label: Label| {
        (!element.is("delete") && (label.text.is_some() || label.shows != Shows::default())).then_some(label)
    };
    let of_point = |point: &Element| Some((point.index("idx")?, shown(point, label(point, &common))));
    let shape = element.value("shape").or(parent.value("shape")).unwrap_or_default();
    Series {
        categories: categories(xs),
        values: numbers(values, length),
        xs: if numeric_x { numbers(xs, length) } else { Vec::new() },
        sizes: element.find("bubbleSize").map_or_else(Vec::new, |sizes| numbers(cache(sizes), length)),
        value_format: format_code(values),
        x_format: format_code(xs),
        look: own_look,
        point_looks,
        point_labels: labels.all("dLbl").take(length + 1).filter_map(of_point).collect(),
        labels: shown(labels, common),
        smooth: element
            .flag("smooth")
            .unwrap_or(parent.value("scatterStyle").is_some_and(|style| style.starts_with("smooth"))),
        invert: element.is("invertIfNegative"),
        shape: BarShape {
            round: shape == "cylinder" || shape.starts_with("cone"),
            pointed: shape.starts_with("cone") || shape.starts_with("pyramid"),
        },
        trends: element
            .all("trendline")
            .take(MAX_TRENDS)
            .map(|element| trend(element, &name, inherited))
            .collect(),
        error_bars: element.all("errBars").take(2).map(|element| error_bars(element, length)).collect(),
        name,
    }
}

fn default_marker(index: usize) -> Marker {
    let color = automatic(index);
    let style = Style { fill: Some(Fill::Solid(color)), ..Style::stroked(color, THIN) };
    Marker { symbol: SYMBOLS[index % SYMBOLS.len()].1, size: MARKER_SIZE, style }
}

fn default_look(parent: &Element, plot: &Plot, index: usize) -> Look {
    let color = automatic(index);
    if plot.three_d || !matches!(plot.kind, Kind::Line | Kind::Scatter | Kind::Radar { filled: false }) {
        return Look { style: Style::filled(color), marker: None, explosion: 0.0 };
    }
    let stroke = Stroke { cap: Cap::Round, join: Join::Round, ..Stroke::new(color, LINE_WIDTH) };
    let unmarked = matches!(parent.value("scatterStyle"), Some("line" | "smooth"))
        || parent.flag("marker") == Some(false);
    Look {
        style: Style { fill: None, stroke: Some(stroke) },
        marker: (!unmarked).then(|| default_marker(index)),
        explosion: 0.0,
    }
}

fn look(owner: &Element, series_index: usize, default: Look) -> Look {
    let element = owner.child("marker");
    let symbol =
        SYMBOLS.iter().find(|(name, _)| Some(*name) == element.value("symbol")).map(|&(_, symbol)| symbol);
    let marker = default.marker.or_else(|| symbol.map(|_| default_marker(series_index)));
    Look {
        style: style(owner, default.style),
        marker: marker.filter(|_| element.value("symbol") != Some("none")).map(|marker| Marker {
            symbol: symbol.unwrap_or(marker.symbol),
            size: element.number("size").unwrap_or(marker.size).clamp(2.0, 72.0),
            style: style(element, marker.style),
        }),
        explosion: owner.percent("explosion", default.explosion * 100.0, 0.0, 400.0),
    }
}

fn plain_label(text_style: &TextStyle) -> Label {
    Label {
        text: None,
        shows: Shows::default(),
        separator: None,
        format: None,
        position: None,
        layout: Layout::default(),
        text_style: text_style.clone(),
        style: Style::default(),
        leader_lines: false,
    }
}

fn label(element: &Element, default: &Label) -> Label {
    let shows = |name, default| element.flag(name).unwrap_or(default);
    Label {
        text: text(element).filter(|text| !text.is_empty()).map(Into::into),
        shows: Shows {
            series: shows("showSerName", default.shows.series),
            category: shows("showCatName", default.shows.category),
            value: shows("showVal", default.shows.value),
            percent: shows("showPercent", default.shows.percent),
            size: shows("showBubbleSize", default.shows.size),
            key: shows("showLegendKey", default.shows.key),
        },
        separator: element
            .find("separator")
            .map(|separator| shortened(&separator.text).into())
            .or(default.separator.clone()),
        format: own_format(element).map(Into::into).or(default.format.clone()),
        position: match element.value("dLblPos") {
            Some("ctr") => Some(LabelPosition::Center),
            Some("inEnd") => Some(LabelPosition::InsideEnd),
            Some("inBase") => Some(LabelPosition::InsideBase),
            Some("outEnd") => Some(LabelPosition::OutsideEnd),
            Some("bestFit") => Some(LabelPosition::BestFit),
            Some("l") => Some(LabelPosition::Beside(Side::Left)),
            Some("t") => Some(LabelPosition::Beside(Side::Top)),
            Some("r") => Some(LabelPosition::Beside(Side::Right)),
            Some("b") => Some(LabelPosition::Beside(Side::Bottom)),
            _ => default.position,
        },
        layout: layout(element),
        text_style: text_style(element, &default.text_style),
        style: style(element, default.style.clone()),
        leader_lines: shows("showLeaderLines", default.leader_lines),
    }
}

fn trend(element: &Element, series: &str, inherited: &TextStyle) -> Trend {
    let (kind, name) = match element.value("trendlineType") {
        Some("exp") => (TrendKind::Exponential, "지수"),
        Some("log") => (TrendKind::Logarithmic, "로그"),
        Some("power") => (TrendKind::Power, "거듭제곱"),
        Some("poly") => (TrendKind::Polynomial(element.index("order").unwrap_or(2).clamp(2, 6)), "다항식"),
        Some("movingAvg") => {
            (TrendKind::MovingAverage(element.index("period").unwrap_or(2).clamp(2, 255)), "이동 평균")
        }
        _ => (TrendKind::Polynomial(1), "선형"),
    };
    Trend {
        kind,
        name: element.find("name").map_or_else(|| format!("{name} ({series})"), |name| shortened(&name.text)),
        stroke: style(element, Style::stroked(Rgba::BLACK, THIN)).stroke,
        backward: element.number("backward").unwrap_or(0.0).max(0.0),
        forward: element.number("forward").unwrap_or(0.0).max(0.0),
        intercept: element.number("intercept"),
        shows_equation: element.is("dispEq"),
        shows_fit: element.is("dispRSqr"),
        text_style: text_style(element.child("trendlineLbl"), inherited),
    }
}

fn error_bars(element: &Element, length: usize) -> ErrorBars {
    let amount = element.number("val").unwrap_or(1.0);
    let custom = |name| {
        let list = cache(element.child(name));
        // One value stands for all.
        if list.all("pt").count() == 1 { numbers(list, 1).repeat(length) } else { numbers(list, length) }
    };
    ErrorBars {
        along_x: element.value("errDir") == Some("x"),
        plus: element.value("errBarType") != Some("minus"),
        minus: element.value("errBarType") != Some("plus"),
        capped: !element.is("noEndCap"),
        amount: match element.value("errValType") {
            Some("percentage") => ErrorAmount::Share(amount / 100.0),
            Some("stdDev") => ErrorAmount::Deviations(amount),
            Some("stdErr") => ErrorAmount::StandardError,
            Some("cust") => ErrorAmount::Custom { plus: custom("plus"), minus: custom("minus") },
            _ => ErrorAmount::Fixed(amount),
        },
        stroke: style(element, Style::stroked(Rgba::BLACK, THIN)).stroke,
    }
}
