//! Line styles on the borders of cells, and diagonals.

use render_tests::*;

use crate::gallery::gallery;

const BLUE: &str = "#2050A0";

fn boxed(border: Node) -> Node {
    table(&[34], cell("").height(26).border(border))
}

#[test]
fn broken_lines() {
    let styles = ["SOLID", "DOT", "DASH", "DASH_DOT", "DASH_DOT_DOT", "LONG_DASH", "CIRCLE", "WAVE"];
    gallery(80, styles.map(|style| boxed(border(style, 0.3, BLUE)))).check();
}

#[test]
fn compound_lines_close_at_corners() {
    let styles = ["DOUBLE_SLIM", "SLIM_THICK", "THICK_SLIM", "SLIM_THICK_SLIM"];
    gallery(46, styles.map(|style| boxed(border(style, 1.5, BLUE)))).case().dpi(192).check();
}

#[test]
fn relief_and_double_waves() {
    let styles = ["THICK_3D", "THICK_REV_3D", "3D", "DOUBLE_WAVE"];
    gallery(46, styles.map(|style| boxed(border(style, 1.5, BLUE)))).check();
}

#[test]
fn inner_lines_stop_at_a_double_frame() {
    let framed = |sides: [&str; 2]| {
        let line = format!("type=DOUBLE_SLIM width='1.5 mm' color={BLUE}");
        let sides =
            sides.iter().fold(border("SOLID", 0.4, "#000000"), |border, side| border.set(side, &line));
        cell("").height(20).border(sides)
    };
    let rows = ["topBorder", "bottomBorder"]
        .map(|row| ["leftBorder", "rightBorder"].map(|side| framed([row, side])));
    doc(table(&[40, 40], rows)).paper(100, 60).case().dpi(192).check();
}

#[test]
fn diagonals() {
    let plain = || border("SOLID", 0.12, "#000000");
    let borders = [
        plain().set("slash", "type=CENTER"),
        plain().set("slash", "type=ALL").set("backSlash", "type=CENTER_BELOW isCounter=1"),
        plain().set("backSlash", "type=CENTER Crooked=1"),
        plain().set("", "centerLine=CROSS"),
        plain().set("backSlash", "type=CENTER").set("diagonal", "type=THICK_SLIM width='1.5 mm'"),
    ];
    gallery(80, borders.map(boxed)).check();
}
