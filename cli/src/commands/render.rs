//! `jopan render`

use std::path::{Path, PathBuf, is_separator};

use clap::Args;
use jopan::{Document, PageRanges, Warning};

use crate::failure::{About, Failure, Result, Status};
use crate::format::Format;
use crate::input::Input;
use crate::messages;
use crate::options::Shared;
use crate::output::{self, Output, Staged};
use crate::rendering::Rendering;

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

    /// Exit with status 1 if any content was left out
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    rendering: Rendering,

    #[command(flatten)]
    shared: Shared,
}

impl Render {
    pub fn run(&self) -> Result<Status> {
        let input = Input::new(&self.input);
        let format = Format::choose(self.format, self.output.as_deref(), Format::Pdf)?;
        let output = self.output(&input, format);
        self.check(&input, &output, format)?;

        self.shared.start_helpers()?;
        let document = self.shared.open_only(&input)?;
        let pages = &self.rendering.pages;
        let warnings = match (format, &output) {
            (Format::Pdf, _) => self.write_pdf(&document, &input, &output)?,
            (_, Output::File(pattern)) => self.write_pages(&document, pages, format, &input, pattern)?,
            (_, Output::Standard) => self.print_page(&document, pages, format, &input)?,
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
        self.rendering.check(format)?;
        if format == Format::Pdf && self.output.as_deref().is_some_and(output::has_page_mark) {
            return Err(Failure::usage("a PDF holds all its pages, so its name cannot have {page}"));
        }
        self.shared.share_standard_input(&[input])?;
        output.check(input, format != Format::Svg)
    }

    fn write_pdf(&self, document: &Document, input: &Input, output: &Output) -> Result<Vec<Warning>> {
        let (bytes, warnings) = self.rendering.pdf(document).about(input)?;
        output.write(&bytes)?;
        Ok(warnings)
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
            let (bytes, warnings) = self.rendering.page(&page, format)?;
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
        let rendered = document.map_pages(pages, |page| self.rendering.page(&page, format)).about(input)?;
        let (bytes, warnings) = rendered.into_iter().next().unwrap_or_default();
        output::print(bytes)?;
        Ok(warnings)
    }
}

fn is_one_page(document: &Document, pages: &PageRanges) -> jopan::Result<bool> {
    pages.numbers().nth(1).map_or(Ok(true), |second| document.has_page(second).map(|exists| !exists))
}
