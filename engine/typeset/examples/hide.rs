//! Writes the first pages of a document as if nobody had measured one of its fonts. Scored against Hangul's print, that shows how
//! much the estimate of an unknown font's widths is worth.
//!
//!     cargo run --profile quick -p jopan-typeset --example hide -- FONT (estimated | borrowed) PAGES IN OUT
//!
//! An empty FONT hides none. `render-tests/hidden_fonts.py` does the scoring.

use std::error::Error;

use jopan_fonts::{FontSet, Hiding};
use jopan_model::Limits;
use jopan_pdf::Pdf;
use jopan_read::ReadOptions;
use jopan_typeset::{Options, Typesetter};

const USAGE: &str = "usage: hide FONT (estimated | borrowed) PAGES IN OUT";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [font, widths, count, input, output] = &arguments[..] else { return Err(USAGE.into()) };
    let hiding = match widths.as_str() {
        "estimated" => Hiding::WithEstimates,
        "borrowed" => Hiding::WithoutEstimates,
        _ => return Err(USAGE.into()),
    };
    let document = jopan_read::read(std::fs::read(input)?.into(), &ReadOptions::default())?.document;
    let fonts = FontSet::hiding(font, hiding);
    let mut typesetter = Typesetter::new(&document, &fonts, Options::default());
    let pages = std::iter::from_fn(|| typesetter.next_page().transpose())
        .take(count.parse()?)
        .collect::<Result<Vec<_>, _>>()?;
    let paint = |index: usize| pages.get(index).map(|page| Ok(page.paint()?.0)).transpose();
    let (pdf, _) =
        Pdf { tagged: false, image_dpi: None, ..Pdf::default() }.to_bytes(&paint, &Limits::default())?;
    Ok(std::fs::write(output, pdf)?)
}
