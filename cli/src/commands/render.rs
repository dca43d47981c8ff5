//! `jopan render`

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf, is_separator};

use clap::Args;
use jopan::{Document, Page, PageRanges, PdfOptions, Resolution, SvgOptions, Warning};

use crate::failure::{About, Failure, Result, Status};
use crate::format::Format;
use crate::input::Input;
use crate::messages;
use crate::options::{self, Shared};
use crate::output::{self, Output, Staged};

#[derive(Args)]
pub struct Render {
    /// The document, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// The file to write, or - for standard output. For formats other than PDF, {page} is the page number
    /// [default: IN with the format's extension]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// The format to write [default: by OUT's extension, or pdf]
    #[arg(short, long, ignore_case = true)]
    format: Option<Format>,

    /// The pages to render, as in 1-3,7,10- [default: all]
    #[arg(short, long, value_name = "RANGES")]
    pages: Option<PageRanges>,

    /// The resolution of PNG, JPEG and WebP pages
    #[arg(long, value_name = "N", default_value_t = 96.0, value_parser = options::dpi)]
    dpi: f64,

    /// Exit with status 1 if any content was left out
    #[arg(long)]
    strict: bool,

    /// Write PDF/A-2b, for archives
    #[arg(long)]
    pdf_a: bool,

    /// Leave out the PDF's structure for screen readers
    #[arg(long)]
    no_tags: bool,

    /// Keep every pixel of the pictures in PDF and SVG, even of those far finer than 300 dpi
    #[arg(long)]
    keep_image_resolution: bool,

    #[command(flatten)]
    shared: Shared,
}

impl Render {
    pub fn run(&self) -> Result<Status> {
        let input = Input::new(&self.input);
        let format = Format::choose(self.format, self.output.as_deref(), Format::Pdf)?;
        let output = self.output(&input, format);
        self.check(&input, &output, format)?;

        // The process is about to end, which frees the document faster than dropping it would.
        let document = ManuallyDrop::new(input.open(&self.shared.start()?)?);
        let pages = self.pages.clone().unwrap_or_default();
        let warnings = match (format, &output) {
            (Format::Pdf, _) => self.write_pdf(&document, pages, &input, &output)?,
            (_, Output::File(pattern)) => self.write_pages(&document, &pages, format, &input, pattern)?,
            (_, Output::Standard) => self.print_page(&document, &pages, format, &input)?,
        };
        if !self.shared.quiet {
            messages::warnings(&input, &warnings);
        }
        let is_flagged = self.strict && !warnings.is_empty();
        if is_flagged {
            messages::error(format_args!("{input}: content was left out, which --strict does not allow"));
        }
        Ok(Status::flagged_if(is_flagged))
    }

    fn output(&self, input: &Input, format: Format) -> Output {
        let is_folder = |path: &Path| path.is_dir() || path.to_string_lossy().ends_with(is_separator);
        let renamed = input.path().map(|path| path.with_extension(format.extension()));
        match (self.output.as_deref().map(Output::new), renamed) {
            (Some(Output::File(folder)), Some(renamed)) if is_folder(&folder) => {
                Output::File(folder.join(renamed.file_name().unwrap_or_default()))
            }
            (Some(output), _) => output,
            (None, renamed) => renamed.map_or(Output::Standard, Output::File),
        }
    }

    fn check(&self, input: &Input, output: &Output, format: Format) -> Result<()> {
        if self.pdf_a && format != Format::Pdf {
            return Err(Failure::usage(format!("--pdf-a is for PDF output, not {}", format.extension())));
        }
        if format == Format::Pdf && self.output.as_deref().is_some_and(output::has_page_mark) {
            return Err(Failure::usage("a PDF holds all its pages, so its name cannot have {page}"));
        }
        self.shared.share_standard_input(&[input])?;
        output.check(input, format != Format::Svg)
    }

    fn write_pdf(
        &self,
        document: &Document,
        pages: PageRanges,
        input: &Input,
        output: &Output,
    ) -> Result<Vec<Warning>> {
        let mut options = PdfOptions::default();
        options.pages = pages;
        options.tagged = !self.no_tags;
        options.pdf_a = self.pdf_a;
        options.keep_image_resolution = self.keep_image_resolution;
        let pdf = document.to_pdf(&options).about(input)?;
        output.write(&pdf.value)?;
        Ok(pdf.warnings)
    }

    /// No page appears before all of them have been rendered.
    fn write_pages(
        &self,
        document: &Document,
        pages: &PageRanges,
        format: Format,
        input: &Input,
        pattern: &Path,
    ) -> Result<Vec<Warning>> {
        let is_alone = is_one_page(document, pages).about(input)?;
        let staged = document.map_pages(pages, |page| {
            let (bytes, warnings) = self.render_page(&page, format)?;
            let path = output::page_path(pattern, page.number(), is_alone);
            let staged = output::spare_input(&path, input).and_then(|()| Staged::new(&path, &bytes));
            Ok(staged.map(|staged| (staged, path, warnings)))
        });
        let mut all_warnings = Vec::new();
        for (staged, path, warnings) in staged.about(input)?.into_iter().collect::<Result<Vec<_>>>()? {
            staged.place(&path)?;
            all_warnings.extend(warnings);
        }
        Ok(all_warnings)
    }

    fn print_page(
        &self,
        document: &Document,
        pages: &PageRanges,
        format: Format,
        input: &Input,
    ) -> Result<Vec<Warning>> {
        if !is_one_page(document, pages).about(input)? {
            return Err(Failure::usage(
                "standard output takes only one page of this format; choose it with --pages",
            ));
        }
        let rendered = document.map_pages(pages, |page| self.render_page(&page, format)).about(input)?;
        let (bytes, warnings) = rendered.into_iter().next().unwrap_or_default();
        output::print(bytes)?;
        Ok(warnings)
    }

    fn render_page(&self, page: &Page, format: Format) -> jopan::Result<(Vec<u8>, Vec<Warning>)> {
        if let Some(format) = format.image_format() {
            return page
                .to_image(Resolution::Dpi(self.dpi), format)
                .map(|image| (image.value, image.warnings));
        }
        let mut options = SvgOptions::default();
        options.keep_image_resolution = self.keep_image_resolution;
        page.to_svg(&options).map(|svg| (svg.value.into_bytes(), svg.warnings))
    }
}

fn is_one_page(document: &Document, pages: &PageRanges) -> jopan::Result<bool> {
    pages.numbers().nth(1).map_or(Ok(true), |second| document.has_page(second).map(|exists| !exists))
}
