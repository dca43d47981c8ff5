//! `jopan render`

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use jopan::{Document, PageRanges, PdfA, TextFormat, Warning};

use crate::failure::{About, Failure, Reach, Result, Status};
use crate::file_list::FileList;
use crate::format::Format;
use crate::input::{Input, has_document_extension, is_macos_companion};
use crate::names::{self, Numbering, PageNames, shown};
use crate::options::Shared;
use crate::output::{self, Output, Staged};
use crate::rendering::Rendering;
use crate::{messages, threads};

#[derive(Args)]
pub struct Render {
    /// The documents, or - for one on standard input
    #[arg(value_name = "IN", required_unless_present_any = ["files_from", "null"])]
    inputs: Vec<PathBuf>,

    /// The file to write, a folder, or - for standard output. In the name of a page's file, {page} is its number,
    /// and {page:03} has three digits [default: IN with the format's extension]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// The format to write [default: by OUT's extension, or pdf]
    #[arg(short, long, ignore_case = true)]
    format: Option<Format>,

    /// Exit with status 1 if any content was left out
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    list: FileList,

    #[command(flatten)]
    rendering: Rendering,

    #[command(flatten)]
    shared: Shared,
}

/// A document and where it goes.
struct Target {
    input: Input,
    output: Output,
    /// Whether a page could be alone under the output's name, or must be numbered even then.
    lone_page: Numbering,
}

impl Render {
    pub fn run(&self) -> Result<Status> {
        self.refuse_level_among_inputs()?;
        self.refuse_output_among_inputs()?;
        let format = Format::choose(self.format, self.output.as_deref(), Format::Pdf)?;
        self.rendering.check(format)?;
        let mut inputs = self.inputs.clone();
        match (&self.inputs[..], self.list.source()) {
            ([only], None) => return self.render_one(Input::new(only), format),
            (_, Some(source)) => inputs.extend(self.list.read(&source, &self.shared)?),
            (_, None) => {}
        }
        self.render_several(&self.targets(inputs, format)?, format)
    }

    /// In `--pdf-a 2u` the level is parsed as a document, because `--pdf-a` may also stand alone before one.
    fn refuse_level_among_inputs(&self) -> Result<()> {
        let mut absent = self.inputs.iter().filter(|input| self.rendering.pdf_a.is_some() && !input.exists());
        match absent.find_map(|input| input.to_str().filter(|word| word.parse::<PdfA>().is_ok())) {
            Some(level) => Err(Failure::usage(format!("the level of PDF/A follows =; type --pdf-a={level}"))),
            None => Ok(()),
        }
    }

    /// `render a.hwp b.txt` is not taken to name the output, because `jopan *` would then overwrite a file.
    fn refuse_output_among_inputs(&self) -> Result<()> {
        let ([first, last], None) = (&self.inputs[..], &self.output) else { return Ok(()) };
        let names_format =
            last.extension().is_some_and(|end| Format::from_str(&end.to_string_lossy(), true).is_ok());
        if names_format || !(has_document_extension(last) || last.is_file()) {
            let (first, last) = (shown(first), shown(last));
            return Err(Failure::usage(format!(
                "the output follows -o; type: jopan render {first} -o {last}"
            )));
        }
        Ok(())
    }

    fn render_one(&self, input: Input, format: Format) -> Result<Status> {
        refuse_folder(&input)?;
        let output = Output::of(&input, self.output.as_deref(), format.extension())?;
        if let Output::File(path) = &output
            && PageNames::marked(path)?.has_mark()
            && format.holds_all_pages()
        {
            let file = if format == Format::Pdf { "a PDF" } else { "a file of text" };
            return Err(Failure::usage(format!(
                "{file} holds all its pages, so its name cannot have {{page}}"
            )));
        }
        if self.rendering.text.pictures && matches!(output, Output::Standard) {
            return Err(Failure::usage(
                "--pictures needs a file for the pictures to lie beside; name it with -o",
            ));
        }
        self.shared.share_standard_input(&[&input])?;
        output.check(&input, format.is_binary())?;

        let document = self.shared.open_only(&input)?;
        self.write(&document, &Target { input, output, lone_page: Numbering::Alone }, format)
    }

    /// A document that fails is reported, and the rest go on.
    fn render_several(&self, targets: &[Target], format: Format) -> Result<Status> {
        let opener = self.shared.start()?;
        let render = |target: &Target| {
            refuse_folder(&target.input)?;
            target.output.check(&target.input, true)?;
            self.write(&target.input.open(&opener)?, target, format)
        };
        let statuses = threads::map_documents(targets, |target, threads| {
            match threads::apart(threads, || render(target))? {
                Err(failure) if failure.reach == Reach::OneDocument => {
                    messages::error(failure);
                    Ok(Status::Flagged)
                }
                result => result,
            }
        })?;
        Ok(Status::flagged_if(statuses.contains(&Status::Flagged)))
    }

    /// Gives each of several documents an output of its own.
    fn targets(&self, mut inputs: Vec<PathBuf>, format: Format) -> Result<Vec<Target>> {
        if inputs.iter().any(|input| input == "-") {
            return Err(Failure::usage("a document on standard input must be the only one"));
        }
        if self.output.as_deref().is_some_and(|output| !output::is_folder(output)) {
            return Err(Failure::usage("several documents need a folder to go into, as in -o out/"));
        }
        // However their folders are spelled, two outputs must not be one file.
        let located = |input: &Path| {
            let folder = fs::canonicalize(Path::new(".").join(input.parent().unwrap_or(input)));
            folder.map_or(input.into(), |folder| folder.join(input.file_name().unwrap_or_default()))
        };
        let mut seen = HashSet::new();
        inputs.retain(|input| !is_macos_companion(input) && seen.insert(located(input)));
        let place = |input: &PathBuf| match &self.output {
            Some(_) => input.file_name().unwrap_or_default().into(),
            None => located(input),
        };
        let places: Vec<PathBuf> = inputs.iter().map(place).collect();
        let stems = names::distinct_stems(&Vec::from_iter(places.iter().map(PathBuf::as_path)));
        let taken: HashSet<_> = stems.iter().map(|stem| names::folded(stem)).collect();
        let target = |(input, stem): (&PathBuf, &PathBuf)| {
            let folder = self.output.as_deref().or(input.parent()).unwrap_or(Path::new(""));
            let path = folder.join(stem.file_name().unwrap_or_default());
            // The only page of `a-1.hwp` must not take the name of page 1 of `a.hwp`.
            let is_like_a_page = names::folded(stem)
                .rsplit_once('-')
                .is_some_and(|(other, number)| taken.contains(other) && number.parse::<usize>().is_ok());
            Target {
                input: Input::new(input),
                output: Output::Named(path.with_added_extension(format.extension())),
                lone_page: if is_like_a_page { Numbering::AmongOthers } else { Numbering::Alone },
            }
        };
        Ok(inputs.iter().zip(&stems).map(target).collect())
    }

    fn write(&self, document: &Document, target: &Target, format: Format) -> Result<Status> {
        let Target { input, output, .. } = target;
        let warnings = match (format, output) {
            (Format::Pdf, _) => self.write_pdf(document, input, output)?,
            _ if let Some(format) = format.text_format() => {
                self.write_text(document, format, input, output)?
            }
            (_, Output::Standard) => self.print_page(document, format, input)?,
            (_, Output::File(path)) => {
                self.write_pages(document, format, target, &PageNames::marked(path)?)?
            }
            (_, Output::Named(path)) => {
                output::make_folders_for(path)?;
                self.write_pages(document, format, target, &PageNames::plain(path))?
            }
        };
        if !self.shared.quiet {
            messages::warnings(input, &warnings);
        }
        let is_flagged = self.strict && !warnings.is_empty();
        if is_flagged {
            messages::not_strict(input);
        }
        Ok(Status::flagged_if(is_flagged))
    }

    fn write_pdf(&self, document: &Document, input: &Input, output: &Output) -> Result<Vec<Warning>> {
        let (bytes, warnings) = self.rendering.pdf(document).about(input)?;
        output.write(&bytes)?;
        Ok(warnings)
    }

    fn write_text(
        &self,
        document: &Document,
        format: TextFormat,
        input: &Input,
        output: &Output,
    ) -> Result<Vec<Warning>> {
        let (Output::File(path) | Output::Named(path)) = output else {
            let (bytes, warnings) = self.rendering.text(document, format, "-".as_ref()).about(input)?.text;
            return output::print(bytes).map(|()| warnings);
        };
        let files =
            self.rendering.text(document, format, path.file_name().unwrap_or_default()).about(input)?;
        if matches!(output, Output::Named(_)) {
            output::make_folders_for(path)?;
        }
        place_all(files.stage(path, input)?)
    }

    /// No page appears before all of them have been rendered.
    fn write_pages(
        &self,
        document: &Document,
        format: Format,
        target: &Target,
        names: &PageNames,
    ) -> Result<Vec<Warning>> {
        let (input, pages) = (&target.input, &self.rendering.pages);
        let numbering = if is_one_page(document, pages).about(input)? {
            target.lone_page
        } else {
            Numbering::AmongOthers
        };
        let staged = document.map_pages(pages, |page| {
            let (bytes, warnings) = self.rendering.page(&page, format)?;
            let path = names.of(page.number(), numbering);
            output::spare_input(&path, input)?;
            Ok::<_, Failure>((Staged::new(&path, &bytes)?, path, warnings))
        });
        place_all(staged.map_err(|failure| failure.concerning(input))?)
    }

    fn print_page(&self, document: &Document, format: Format, input: &Input) -> Result<Vec<Warning>> {
        let pages = &self.rendering.pages;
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

fn refuse_folder(input: &Input) -> Result<()> {
    if input.path().is_some_and(Path::is_dir) {
        return Err(Failure::usage(format!("{input} is a folder; type: jopan batch {input} -o OUT")));
    }
    Ok(())
}

fn place_all(files: Vec<(Staged, PathBuf, Vec<Warning>)>) -> Result<Vec<Warning>> {
    let mut all_warnings = Vec::new();
    for (staged, path, warnings) in files {
        staged.place(&path)?;
        all_warnings.extend(warnings);
    }
    Ok(all_warnings)
}

fn is_one_page(document: &Document, pages: &PageRanges) -> jopan::Result<bool> {
    pages.numbers().nth(1).map_or(Ok(true), |second| document.has_page(second).map(|exists| !exists))
}
