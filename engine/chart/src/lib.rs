//! Draws DrawingML charts with Hangul's default look.
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.
//!
//! `read` turns the XML into a `model` with every default settled. `frame` places the title and the legend, and
//! gives the room that is left to `cartesian`, `pie` or `radar`. Lengths are in points.

mod canvas;
mod cartesian;
mod frame;
mod label;
mod legend;
mod marker;
mod model;
mod number;
mod pie;
mod radar;
mod read;
mod scale;
mod text;

use jopan_display::Item;
use jopan_fonts::FontSet;
use jopan_model::Warning;
use kurbo::Size;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ChartError {
    #[error("its XML is damaged: {0}")]
    Xml(String),
    #[error("its XML holds no DrawingML chart")]
    NotChart,
    #[error("it has more than {allowed} {what}")]
    TooLarge { what: &'static str, allowed: usize },
}

/// Draws a `c:chartSpace` over `size`, from the values that it caches.
pub fn draw(xml: &[u8], size: Size, fonts: &FontSet) -> Result<(Vec<Item>, Vec<Warning>), ChartError> {
    let (chart, warnings) = read::chart(xml)?;
    let mut canvas = canvas::Canvas::new(fonts, warnings);
    if size.is_finite() && size.min_side() > 0.0 {
        frame::draw(&mut canvas, &chart, size);
    }
    Ok(canvas.finish())
}
