//! Draws the pages of a PDF file.

use hayro::hayro_interpret::InterpreterSettings;
use hayro::hayro_interpret::util::TransformExt;
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::kurbo::Affine;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings};
use jopan_model::{Limit, Limits};

use crate::error::contain_panics;
use crate::{Bitmap, Error, Protection, Result};

pub(super) struct PdfFile {
    pdf: Pdf,
    limits: Limits,
}

impl PdfFile {
    pub fn open(file: Vec<u8>, limits: Limits) -> Result<Self> {
        limits.check(Limit::FileBytes, file.len() as u64).map_err(Error::exceeded)?;
        contain_panics(|| {
            let pdf = Pdf::new(file).map_err(|error| match error {
                LoadPdfError::Decryption(_) => Error::Protected(Protection::UnknownScheme),
                LoadPdfError::Invalid => Error::Damaged("it cannot be read as a PDF".into()),
            })?;
            if pdf.pages().is_empty() {
                return Err(Error::Damaged("the PDF has no page".into()));
            }
            limits.check(Limit::Pages, pdf.pages().len() as u64).map_err(Error::exceeded)?;
            Ok(Self { pdf, limits })
        })
    }

    pub fn page_count(&self) -> usize {
        self.pdf.pages().len()
    }

    /// In points.
    pub fn size(&self, number: usize) -> Result<(f64, f64)> {
        let (width, height) = self.page(number)?.render_dimensions();
        Ok((width.into(), height.into()))
    }

    pub fn draw(&self, number: usize, dpi: f64) -> Result<Bitmap> {
        let (page, scale) = (self.page(number)?, dpi / 72.0);
        let (width, height) = self.size(number)?;
        let [width, height] = [width, height].map(|points| ((points * scale).round() as u64).max(1));
        self.limits.check(Limit::OutputPixels, width.saturating_mul(height)).map_err(Error::exceeded)?;
        self.limits.check_time().map_err(Error::exceeded)?;
        let (Ok(width), Ok(height)) = (u16::try_from(width), u16::try_from(height)) else {
            return Err(Error::InvalidOption(format!(
                "a PDF page cannot be drawn at {width} by {height} pixels"
            )));
        };
        contain_panics(|| {
            // Hinting and cached glyphs would move text away from where the file puts it.
            let settings =
                RenderSettings { hinting: false, glyph_caching: false, ..RenderSettings::default() };
            let transform = Affine::scale(scale) * page.initial_transform(true).to_kurbo();
            let mut context = RenderContext::new(width, height);
            let (cache, interpreter) = (RenderCache::new(), InterpreterSettings::default());
            hayro::render_into(page, &cache, &interpreter, &settings, &mut context, transform);
            context.flush();

            let mut pixmap = Pixmap::new(width, height);
            let on_white = RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..Default::default() };
            context.render_with(&mut pixmap, &mut Resources::default(), on_white);
            Bitmap::from_rgba(width.into(), height.into(), pixmap.data_as_u8_slice().to_vec())
                .ok_or_else(|| Error::Internal("the pixels of a PDF page do not fill it".into()))
        })
    }

    fn page(&self, number: usize) -> Result<&Page<'_>> {
        let page = number.checked_sub(1).and_then(|index| self.pdf.pages().get(index));
        page.ok_or(Error::NoSuchPage { page: number, count: self.page_count() })
    }
}
