//! Small charts, and the shapes and text that they become.

use jopan_chart::{ChartError, draw};
use jopan_display::{Item, Paint, Path, Rgba};
use jopan_fonts::FontSet;
use jopan_model::Warning;
use kurbo::{Point, Rect, Shape, Size};
use proptest::prelude::*;

const SIZE: Size = Size::new(322.5, 187.5);
const BLUE: Rgba = Rgba::opaque(0x61, 0x82, 0xD6);
const ORANGE: Rgba = Rgba::opaque(0xFF, 0x84, 0x3A);
const LABELS: &str = "<dLbls><showVal/></dLbls>";
const KINDS: [&str; 16] = [
    "area",
    "area3D",
    "bar",
    "bar3D",
    "bubble",
    "doughnut",
    "line",
    "line3D",
    "ofPie",
    "pie",
    "pie3D",
    "radar",
    "scatter",
    "stock",
    "surface",
    "surface3D",
];

fn points(values: &[impl ToString]) -> String {
    let point =
        |(index, value): (usize, &_)| format!("<pt idx='{index}'><v>{}</v></pt>", ToString::to_string(value));
    values.iter().enumerate().map(point).collect()
}

/// Series named `S0`, `S1` and so on, over categories `a`, `b` and so on.
fn series(rows: &[&[f64]], options: &str) -> String {
    let one = |(index, values): (usize, &&[f64])| {
        let names: Vec<_> = ('a'..='z').take(values.len()).collect();
        format!(
            "<ser><tx><v>S{index}</v></tx>{options}<cat><strLit>{}</strLit></cat><val><numLit>{}</numLit></val></ser>",
            points(&names),
            points(values)
        )
    };
    rows.iter().enumerate().map(one).collect()
}

fn plot(kind: &str, content: &str, value_axis: &str) -> String {
    format!(
        "<{kind}Chart>{content}<axId val='1'/><axId val='2'/></{kind}Chart>\
         <catAx><axId val='1'/></catAx><valAx><axId val='2'/><majorGridlines/>{value_axis}</valAx>"
    )
}

fn xml(plots: &str, rest: &str) -> String {
    format!(
        "<c:chartSpace xmlns:c='c'><c:chart><c:plotArea>{plots}</c:plotArea>{rest}</c:chart></c:chartSpace>"
    )
}

#[derive(Default)]
struct Drawing {
    paths: Vec<Path>,
    texts: Vec<(String, Point)>,
    warnings: Vec<Warning>,
}

impl Drawing {
    fn new(plots: &str, rest: &str) -> Self {
        let (items, warnings) =
            draw(xml(plots, rest).as_bytes(), SIZE, &FontSet::built_in()).expect("a chart");
        let mut drawing = Self { warnings, ..Self::default() };
        drawing.gather(items);
        drawing
    }

    fn gather(&mut self, items: Vec<Item>) {
        for item in items {
            match item {
                Item::Group(group) => self.gather(group.items),
                Item::Path(path) => self.paths.push(*path),
                Item::Text(run) => self.texts.push((run.text, run.origin)),
                _ => {}
            }
        }
    }

    fn filled(&self, color: Rgba) -> Vec<&Path> {
        self.paths.iter().filter(|path| path.fill == Some(Paint::Solid(color))).collect()
    }

    fn boxes(&self, color: Rgba) -> Vec<Rect> {
        self.filled(color).into_iter().map(|path| path.outline.bounding_box()).collect()
    }

    fn text(&self) -> String {
        self.texts.iter().map(|(text, _)| text.as_str()).collect::<Vec<_>>().join("|")
    }

    fn place_of(&self, wanted: &str) -> Point {
        self.texts.iter().find(|(text, _)| text == wanted).expect(wanted).1
    }
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected}");
}

#[test]
fn columns_share_their_category_and_grow_from_the_axis() {
    let drawing = Drawing::new(&plot("bar", &series(&[&[2.0, 4.0], &[1.0, 1.0]], ""), ""), "");
    let (first, second) = (drawing.boxes(BLUE), drawing.boxes(ORANGE));
    assert_near(first[1].height(), 2.0 * first[0].height(), 1e-6);
    assert_near(first[0].x1, second[0].x0, 1e-6);
    assert_near(first[1].x0 - second[0].x1, 1.5 * first[0].width(), 1e-6);
    // The margin, a line of labels and their distance from the axis.
    assert_near(first[0].y1, SIZE.height - 8.5 - 13.0 - 10.0, 0.3);
}

#[test]
fn the_step_of_an_axis_depends_on_its_length() {
    let labels = |direction| {
        let content = format!("<barDir val='{direction}'/>{}", series(&[&[12.3]], ""));
        Drawing::new(&plot("bar", &content, ""), "<title><tx><v>T</v></tx></title>").text()
    };
    assert_eq!(labels("col"), "a|0|5|10|15|T");
    assert_eq!(labels("bar"), "a|0|2|4|6|8|10|12|14|T");
}

#[test]
fn an_axis_follows_its_data_and_its_settings() {
    for (values, settings, expected) in [
        ([100.0, 104.0], "", "a|b|98|99|100|101|102|103|104|105"),
        ([-3.0, 5.0], "", "a|b|-4|-2|0|2|4|6"),
        ([0.0, 0.0], "", "a|b|0|0.2|0.4|0.6|0.8|1"),
        ([5.0, 800.0], "<scaling><logBase val='10'/></scaling>", "a|b|1|10|100|1000"),
        ([5.0, 8.0], "<scaling><min val='3'/><max val='9'/></scaling><majorUnit val='3'/>", "a|b|3|6|9"),
        (
            [1e6, 2e6],
            "<numFmt formatCode='#,##0'/><majorUnit val='1.5e6'/><dispUnits><builtInUnit val='thousands'/></dispUnits>",
            "a|b|0|1,500|3,000",
        ),
        ([5.0, 19.0], "<majorUnit val='1'/>", "a|b|0|2|4|6|8|10|12|14|16|18|20"),
        ([1.0, 2.0], "<majorUnit val='1e-30'/>", "a|b|0|0.5|1|1.5|2|2.5"),
    ] {
        assert_eq!(Drawing::new(&plot("line", &series(&[&values], ""), settings), "").text(), expected);
    }
}

#[test]
fn percent_stacks_fill_the_axis_and_the_legend_follows_them_upwards() {
    let content = format!("<grouping val='percentStacked'/>{}", series(&[&[1.0, 3.0], &[3.0, 1.0]], ""));
    let drawing = Drawing::new(&plot("bar", &content, ""), "<legend/>");
    let (lower, upper) = (drawing.boxes(BLUE), drawing.boxes(ORANGE));
    assert_near(upper[0].height(), 3.0 * lower[0].height(), 1e-6);
    assert_near(upper[0].y0, upper[1].y0, 1e-6);
    assert!(drawing.text().ends_with("80%|100%|S1|S0"));
}

#[test]
fn a_secondary_axis_has_its_own_scale_on_the_right() {
    let second = format!(
        "<lineChart>{}<axId val='3'/><axId val='4'/></lineChart><valAx><axId val='4'/><crosses val='max'/></valAx>",
        series(&[&[900.0, 100.0]], "")
    );
    let drawing = Drawing::new(&(plot("bar", &series(&[&[2.0, 4.0]], ""), "") + &second), "");
    assert!(drawing.place_of("4").x < 20.0 && drawing.place_of("1000").x > 280.0);
}

#[test]
fn slices_start_at_the_top_and_show_their_shares() {
    let drawing =
        Drawing::new(&plot("pie", &series(&[&[1.0, 3.0]], "<dLbls><showPercent/></dLbls>"), ""), "<legend/>");
    let (small, large) = (&drawing.filled(BLUE)[0].outline, &drawing.filled(ORANGE)[0].outline);
    assert_near(large.area() / small.area(), 3.0, 0.01);
    assert_near(small.bounding_box().x0, large.bounding_box().center().x, 0.01);
    assert_near(small.bounding_box().y0, large.bounding_box().y0, 0.01);
    assert_eq!(drawing.text(), "25%|75%|a|b");
}

#[test]
fn a_second_plot_takes_the_last_points_and_the_first_their_sum() {
    let drawing = Drawing::new(&plot("ofPie", &series(&[&[9.0, 8.0, 2.0, 1.0]], LABELS), ""), "");
    assert_eq!(drawing.text(), "9|8|3|2|1");
    assert!(drawing.place_of("2").x > drawing.place_of("3").x);
}

#[test]
fn an_empty_cell_breaks_a_line_unless_told_otherwise() {
    let segments = |how| {
        let content = series(&[&[1.0, 2.0, f64::NAN, 2.0, 1.0]], "<marker><symbol val='none'/></marker>");
        let drawing = Drawing::new(&plot("line", &content, ""), &format!("<dispBlanksAs val='{how}'/>"));
        let lines = drawing
            .paths
            .iter()
            .filter(|path| path.stroke.as_ref().is_some_and(|stroke| stroke.color == BLUE));
        lines.map(|path| path.outline.segments().count()).collect::<Vec<_>>()
    };
    assert_eq!([segments("gap"), segments("span"), segments("zero")], [vec![1, 1], vec![3], vec![4]]);
}

#[test]
fn a_point_can_have_its_own_colour_and_label() {
    let options = "<dPt><idx val='1'/><spPr><solidFill><schemeClr val='tx1'><lumMod val='65000'/><lumOff val='35000'/>\
        </schemeClr></solidFill></spPr></dPt><dLbls><dLbl><idx val='0'/><delete/></dLbl><dLbl><idx val='1'/><tx><rich><p>\
        <r><t>&lt;</t></r><fld type='VALUE'><t>x</t></fld></p></rich></tx></dLbl><numFmt formatCode='0.00'/><showVal/></dLbls>";
    let drawing = Drawing::new(&plot("bar", &series(&[&[1.0, 2.0, 3.0]], options), "<delete/>"), "");
    assert_eq!((drawing.boxes(BLUE).len(), drawing.boxes(Rgba::opaque(89, 89, 89)).len()), (2, 1));
    assert_eq!(drawing.text(), "a|b|c|<2.00|3.00");
}

#[test]
fn a_pattern_of_lines_is_hatched_and_one_of_dots_is_a_tint() {
    let drawing = |name| {
        let fill = format!(
            "<spPr><pattFill prst='{name}'><fgClr><schemeClr val='accent1'/></fgClr></pattFill></spPr>"
        );
        Drawing::new(&plot("bar", &series(&[&[1.0]], &fill), ""), "")
    };
    let is_ink = |path: &Path| path.stroke.as_ref().is_some_and(|stroke| stroke.color == BLUE);
    let lines = drawing("ltVert").paths.into_iter().find(is_ink).expect("lines").outline;
    assert!(lines.segments().count() > 20 && lines.segments().all(|line| line.bounding_box().width() < 1e-6));
    assert_eq!(drawing("pct50").boxes(Rgba::opaque(176, 193, 235)).len(), 1);
}

#[test]
fn a_manual_layout_fixes_the_plot_area() {
    let layout = "<layout><manualLayout><layoutTarget val='inner'/><xMode val='edge'/><yMode val='edge'/><x val='0.2'/>\
        <y val='0.2'/><w val='0.4'/><h val='0.6'/></manualLayout></layout><spPr><solidFill><srgbClr val='010203'/></solidFill></spPr>";
    let drawing = Drawing::new(&(plot("bar", &series(&[&[1.0]], ""), "") + layout), "<legend/>");
    assert_eq!(
        drawing.boxes(Rgba::opaque(1, 2, 3))[0].scale_from_origin(2.0).round(),
        Rect::new(129.0, 75.0, 387.0, 300.0)
    );
}

#[test]
fn a_trend_line_finds_the_polynomial() {
    let trend = "<trendline><trendlineType val='poly'/><dispEq/></trendline>";
    let drawing = Drawing::new(&plot("line", &series(&[&[4.0, 7.0, 14.0, 25.0]], trend), ""), "");
    assert!(drawing.text().replace('|', "").ends_with("y = 2x² - 3x + 5"), "{}", drawing.text());
}

#[test]
fn every_kind_draws_its_series_within_the_frame() {
    for kind in KINDS {
        let drawing = Drawing::new(&plot(kind, &series(&[&[0.1, 5.0, 3.0], &[0.2, 1.0, 4.0]], ""), ""), "");
        let is_blue = |color: Rgba| color.blue > color.red.saturating_add(40);
        let blue = |path: &Path| matches!(path.fill, Some(Paint::Solid(color)) if is_blue(color));
        assert!(drawing.paths.iter().any(blue), "{kind}");
        assert!(
            drawing.paths.iter().all(|path| SIZE.to_rect().contains_rect(path.outline.bounding_box())),
            "{kind}"
        );
        assert_eq!(drawing.warnings, [], "{kind}");
    }
}

#[test]
fn bad_input_is_named() {
    let error = |xml: &str| draw(xml.as_bytes(), SIZE, &FontSet::built_in()).err();
    assert_eq!(error("<html/>"), Some(ChartError::NotChart));
    assert!(matches!(error("<chartSpace><chart>"), Some(ChartError::Xml(_))));
    assert!(matches!(error(&"<a>".repeat(100_000)), Some(ChartError::TooLarge { .. })));
    let endless = "<ser><val><numLit><ptCount val='4000000000'/></numLit></val></ser>";
    assert!(matches!(
        error(&xml(&plot("bar", endless, ""), "")),
        Some(ChartError::TooLarge { what: "points", .. })
    ));
    assert!(Drawing::new("<treemapChart/>", "").warnings[0].message.contains("unknown kind"));
}

fn extreme() -> impl Strategy<Value = f64> {
    prop_oneof![4 => -5.0..20.0, 3 => prop::sample::select(vec![0.0, 1.0, -1.0, 1e100, -1e100, 5e-324, 1e-99, f64::NAN])]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_numbers_give_a_finite_and_bounded_drawing(
        kind in prop::sample::select(&KINDS[..]),
        grouping in prop::sample::select(&["standard", "clustered", "stacked", "percentStacked"][..]),
        rows in prop::collection::vec(prop::collection::vec(extreme(), 0..5), 0..4),
        settings in prop::array::uniform12(prop::option::of(extreme())),
    ) {
        let names = ["min", "max", "logBase", "majorUnit", "minorUnit", "crossesAt", "gapWidth", "explosion", "rotX", "rotY", "forward", "val"];
        let all: String = names.iter().zip(settings).filter_map(|(name, value)| Some(format!("<{name} val='{:e}'/>", value?))).collect();
        let options = format!("{all}{LABELS}<trendline>{all}<dispEq/></trendline><errBars>{all}</errBars>");
        let rows: Vec<_> = rows.iter().map(Vec::as_slice).collect();
        let content = format!("<grouping val='{grouping}'/>{all}{}", series(&rows, &options));
        let axis = format!("<scaling>{all}</scaling>{all}<minorGridlines/>");
        let drawing = Drawing::new(&plot(kind, &content, &axis), &format!("<view3D>{all}</view3D><legend/>"));
        prop_assert!(drawing.paths.iter().all(|path| path.outline.control_box().size().max_side() < 1e6));
        prop_assert!(drawing.texts.iter().all(|(_, at)| at.is_finite()) && drawing.texts.len() < 2000);
    }
}
