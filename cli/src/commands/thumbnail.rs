//! `jopan thumbnail`

use std::mem::ManuallyDrop;
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;

use clap::Args;
use jopan::Resolution;

use crate::failure::{About, Failure, Result, Status};
use crate::format::Format;
use crate::input::Input;
use crate::messages;
use crate::options::{Quality, Shared};
use crate::output::Output;

#[derive(Args)]
pub struct Thumbnail {
    /// The document, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// The PNG, JPEG or WebP file to write, a folder, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// png, jpg or webp [default: by OUT's extension, or png]
    #[arg(short, long, ignore_case = true, hide_possible_values = true)]
    format: Option<Format>,

    /// The longer side, in pixels
    #[arg(short, long, value_name = "PIXELS", default_value = "256")]
    size: NonZeroU32,

    /// The page to draw
    #[arg(short, long, value_name = "N", default_value = "1")]
    page: NonZeroUsize,

    #[command(flatten)]
    quality: Quality,

    #[command(flatten)]
    shared: Shared,
}

impl Thumbnail {
    pub fn run(&self) -> Result<Status> {
        let input = Input::new(&self.input);
        let format = Format::choose(self.format, Some(&self.output), Format::Png)?;
        let output = Output::of(&input, Some(&self.output), format.extension())?;
        self.quality.check(format)?;
        let Some(format) = format.image_format().map(|format| self.quality.apply(format)) else {
            return Err(Failure::usage(format!(
                "a thumbnail is png, jpg or webp, not {}",
                format.extension()
            )));
        };
        self.shared.share_standard_input(&[&input])?;
        output.check(&input, true)?;

        let document = self.shared.open_for_one_page(&input)?;
        // The end of the process frees it faster, as it does the document.
        let page = ManuallyDrop::new(document.page(self.page.get()).about(&input)?);
        let image = page.to_image(Resolution::Fit(self.size.get()), format).about(&input)?;
        output.write(&image.value)?;
        if !self.shared.quiet {
            messages::warnings(&input, &image.warnings);
        }
        Ok(Status::Done)
    }
}
