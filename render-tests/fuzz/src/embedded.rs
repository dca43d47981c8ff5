//! The three languages that a document embeds. The length of an input chooses the size of its box.

use jopan_display::kurbo;
use jopan_model::{Equation, Hu, Size};

use crate::{SMALL_LIMITS, fonts};

pub fn equation(input: &[u8]) {
    let font_size = [1000, 1000, 1000, 0, 1, -1, i32::MAX][input.len() % 7];
    let equation = Equation {
        script: String::from_utf8_lossy(input).into_owned(),
        font_size: Hu(font_size),
        baseline: [66, 0, 100, i32::MIN, i32::MAX][input.len() % 5],
        ..Equation::default()
    };
    let fonts = fonts();
    let size = if input.len().is_multiple_of(2) {
        jopan_equation::measure(&equation, &fonts).0
    } else {
        saved_size(input)
    };
    jopan_equation::draw(&equation, size, &fonts);
}

pub fn chart(input: &[u8]) {
    _ = jopan_chart::draw(input, points(saved_size(input)), &fonts());
}

pub fn metafile(input: &[u8]) {
    jopan_metafile::natural_size(input);
    _ = jopan_metafile::draw(input, points(saved_size(input)), &fonts(), &SMALL_LIMITS);
}

/// Mostly an ordinary size, and now and then the least or the most that a file can state.
fn saved_size(input: &[u8]) -> Size {
    let (width, height) = match input.len() % 17 {
        0 => (1, 1),
        1 => (i32::MAX, i32::MAX),
        2 => (i32::MAX, 1),
        3 => (2000, i32::MAX),
        4 => (3000, 2000),
        _ => (32_250, 18_750),
    };
    Size::new(Hu(width), Hu(height))
}

fn points(size: Size) -> kurbo::Size {
    kurbo::Size::new(size.width.to_points(), size.height.to_points())
}
