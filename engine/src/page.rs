//! One page, and the formats that have a file for each page.

use std::fmt;

use jopan_display::kurbo::{Affine, Vec2};
use jopan_display::{Backend, ImageError, Item, TextRun};
use jopan_raster::{Canvas, Drawn, Encoding, Raster};
use jopan_svg::Svg;

use crate::error::contain_panics;
use crate::{Bitmap, Error, ImageFormat, Rendered, Resolution, Result, Warning, warning};

/// A finished page, which can be rendered any number of times and may outlive its document.
#[derive(Clone)]
pub struct Page {
    pub(crate) number: usize,
    pub(crate) display: jopan_display::Page,
    pub(crate) typeset: std::sync::Arc<crate::layout::TypesetPage>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) limits: jopan_model::Limits,
    pub(crate) raster_cache: jopan_raster::Cache,
}

/// How to write an SVG file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SvgOptions {
    /// Whether to keep every pixel of pictures. Otherwise those far finer than 300 dpi are resampled to that.
    pub keep_image_resolution: bool,
}

impl SvgOptions {
    /// Sets [`keep_image_resolution`](field@Self::keep_image_resolution).
    #[must_use]
    pub fn keep_image_resolution(mut self, keep: bool) -> Self {
        self.keep_image_resolution = keep;
        self
    }
}

/// A character on a page, or several that are drawn as one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Character<'a> {
    /// What the glyph stands for.
    pub text: &'a str,
    /// Where the glyph starts, in points from the left edge of the page.
    pub x: f64,
    /// Its baseline, in points from the top of the page.
    pub y: f64,
}

impl Page {
    /// The page's place in the document, from 1, whatever number is printed on it.
    pub fn number(&self) -> usize {
        self.number
    }

    /// In points.
    pub fn width(&self) -> f64 {
        self.display.size.width
    }

    /// In points.
    pub fn height(&self) -> f64 {
        self.display.size.height
    }

    /// What is missing from this page or from the whole document. Rendering may find more, because pictures are
    /// decoded only then.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The text of the page in reading order, with the place of each character.
    pub fn characters(&self) -> Vec<Character<'_>> {
        let mut characters = Vec::new();
        collect_characters(&self.display.items, Affine::IDENTITY, &mut characters);
        characters
    }

    /// Renders the page as a self-contained SVG file.
    pub fn to_svg(&self, options: &SvgOptions) -> Result<Rendered<String>> {
        let image_dpi = Svg::default().image_dpi.filter(|_| !options.keep_image_resolution);
        let Rendered { value, warnings } = self.render(&Svg { image_dpi, ..Svg::default() })?;
        let value = String::from_utf8(value).map_err(|error| Error::Internal(error.to_string()))?;
        Ok(Rendered { value, warnings })
    }

    /// Renders the page on white paper as a PNG, JPEG or WebP file.
    pub fn to_image(&self, resolution: Resolution, format: ImageFormat) -> Result<Rendered<Vec<u8>>> {
        self.render(&self.raster(resolution, format.encoding())?)
    }

    /// Renders the page on white paper as pixels.
    pub fn to_bitmap(&self, resolution: Resolution) -> Result<Rendered<Bitmap>> {
        let Rendered { value, warnings } = self.to_canvas(resolution)?;
        Ok(Rendered { value: Bitmap(value.to_rgba()), warnings })
    }

    pub(crate) fn to_canvas(&self, resolution: Resolution) -> Result<Rendered<Canvas>> {
        let backend = self.raster(resolution, Encoding::default())?;
        let Drawn { canvas, broken_images } =
            contain_panics(|| backend.draw(&self.display, &self.limits).map_err(Error::rendering))?;
        Ok(self.rendered(canvas, &broken_images))
    }

    fn raster(&self, resolution: Resolution, encoding: Encoding) -> Result<Raster> {
        Ok(Raster { resolution: resolution.checked()?, encoding, cache: self.raster_cache.clone() })
    }

    fn render(&self, backend: &impl Backend) -> Result<Rendered<Vec<u8>>> {
        let file = contain_panics(|| backend.render(&self.display, &self.limits).map_err(Error::rendering))?;
        Ok(self.rendered(file.bytes, &file.broken_images))
    }

    fn rendered<T>(&self, value: T, broken_images: &[ImageError]) -> Rendered<T> {
        let broken_images = broken_images.iter().map(|cause| Warning::broken_image(self.number, cause));
        Rendered { value, warnings: warning::sorted(self.warnings.iter().cloned().chain(broken_images)) }
    }
}

impl fmt::Debug for Page {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Page");
        fields.field("number", &self.number).field("size", &self.display.size).finish_non_exhaustive()
    }
}

fn collect_characters<'a>(items: &'a [Item], transform: Affine, out: &mut Vec<Character<'a>>) {
    for item in items {
        match item {
            Item::Group(group) => collect_characters(&group.items, transform * group.transform, out),
            Item::Text(run) => out.extend(run_characters(run, transform)),
            _ => {}
        }
    }
}

fn run_characters(run: &TextRun, transform: Affine) -> impl Iterator<Item = Character<'_>> {
    run.glyphs.iter().filter_map(move |glyph| {
        let text = run.text.get(glyph.source.start as usize..glyph.source.end as usize)?;
        let place = transform * (run.origin + Vec2::new(glyph.x.into(), glyph.y.into()));
        (!text.is_empty()).then_some(Character { text, x: place.x, y: place.y })
    })
}
