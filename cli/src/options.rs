//! The options that several commands share.

use std::env;
use std::mem::ManuallyDrop;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::Args;
use jopan::{Document, Engine, Error, FontOptions, ImageFormat, Limits, OpenOptions, Protection};
use rayon::ThreadPoolBuilder;

use crate::failure::{Failure, Result};
use crate::format::Format;
use crate::heap;
use crate::input::Input;
use crate::text_file;

/// How documents are opened and typeset.
#[derive(Args)]
pub struct Shared {
    /// Ignore the line and page breaks saved in the file, and find them all anew
    #[arg(long)]
    pub reflow: bool,

    /// Read the password from the first line of this file, or of standard input for -
    #[arg(long, value_name = "FILE")]
    password_file: Option<PathBuf>,

    /// Use this many threads [default: all cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Print no warnings
    #[arg(short, long)]
    pub quiet: bool,

    /// Prefer the fonts in this folder; may be repeated
    #[arg(long, value_name = "DIR", help_heading = "Fonts")]
    pub font_dir: Vec<PathBuf>,

    /// Ignore the fonts installed on this machine
    #[arg(long, help_heading = "Fonts")]
    pub no_system_fonts: bool,

    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Limits (amounts may end in K, M or G, for powers of 1024)")]
struct LimitOptions {
    /// Time for one document; 0 for no limit
    #[arg(long, value_name = "SECONDS", default_value = "300", value_parser = seconds)]
    timeout: Duration,

    /// Bytes in a file
    #[arg(long, value_name = "N", default_value_t = Limits::default().file_bytes, value_parser = amount)]
    max_file_bytes: u64,

    /// Bytes that a file's compressed parts inflate to
    #[arg(long, value_name = "N", default_value_t = Limits::default().inflated_bytes, value_parser = amount)]
    max_inflated_bytes: u64,

    /// Tables within tables, and groups within groups; at most 128
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting, value_parser = nesting)]
    max_nesting: u64,

    /// Cells in one table
    #[arg(long, value_name = "N", default_value_t = Limits::default().table_cells, value_parser = amount)]
    max_table_cells: u64,

    /// Pages in a document
    #[arg(long, value_name = "N", default_value_t = Limits::default().pages, value_parser = amount)]
    max_pages: u64,

    /// Pixels in one picture
    #[arg(long, value_name = "N", default_value_t = Limits::default().image_pixels, value_parser = amount)]
    max_image_pixels: u64,

    /// Pixels in one rendered page
    #[arg(long, value_name = "N", default_value_t = Limits::default().output_pixels, value_parser = amount)]
    max_output_pixels: u64,
}

/// What a command needs to open documents.
pub struct Opener {
    pub engine: Engine,
    pub options: OpenOptions,
}

impl Opener {
    /// Spaces at the end of a password may be part of it, but `echo` on Windows also adds one.
    pub fn open(&self, bytes: Arc<[u8]>) -> jopan::Result<Document> {
        match (self.engine.open_with(bytes.clone(), &self.options), self.options.password.as_deref()) {
            (Err(Error::Protected(Protection::WrongPassword)), Some(given)) if given != given.trim_end() => {
                let mut options = self.options.clone();
                options.password = Some(given.trim_end().into());
                self.engine.open_with(bytes, &options)
            }
            (opened, _) => opened,
        }
    }
}

impl Shared {
    /// Sets up the threads and the fonts. A command does this once.
    pub fn start(&self) -> Result<Opener> {
        self.start_with(true)
    }

    /// The same, for a command that uses installed fonts only if asked to.
    pub fn start_with(&self, system_fonts: bool) -> Result<Opener> {
        if self.jobs.is_some() {
            self.start_threads(ThreadPoolBuilder::new())?;
        }
        self.opener(system_fonts)
    }

    /// Opens the only document of this process, with all the threads for it. The main thread is one of them, which saves
    /// handing work over.
    pub fn open_only(&self, input: &Input) -> Result<ManuallyDrop<Document>> {
        heap::use_huge_pages();
        self.start_threads(ThreadPoolBuilder::new().use_current_thread())?;
        self.open_for_good(input, true)
    }

    /// The same for a single page. Starting and ending a second thread costs about as much as it could save there.
    pub fn open_for_one_page(&self, input: &Input) -> Result<ManuallyDrop<Document>> {
        heap::use_huge_pages();
        self.open_for_good(input, false)
    }

    /// The end of the process frees the document faster than dropping it would.
    fn open_for_good(&self, input: &Input, second_thread: bool) -> Result<ManuallyDrop<Document>> {
        let mut opener = self.opener(true)?;
        opener.options.second_thread = second_thread;
        input.open(&opener).map(ManuallyDrop::new)
    }

    fn start_threads(&self, pool: ThreadPoolBuilder) -> Result<()> {
        let pool = pool.num_threads(self.jobs.map_or(0, NonZeroUsize::get));
        pool.build_global().map_err(|cause| Failure::cannot("start", "the threads", cause))
    }

    fn opener(&self, system_fonts: bool) -> Result<Opener> {
        let mut options = OpenOptions::default();
        options.reflow = self.reflow;
        options.limits = self.limits.limits();
        options.password = self.password_file.as_deref().map(read_password).transpose()?;
        options.password.take_if(|password| password.is_empty());

        let mut fonts = FontOptions::default();
        fonts.dirs.clone_from(&self.font_dir);
        fonts.system = system_fonts && !self.no_system_fonts;
        fonts.cache_dir = cache_dir();
        Ok(Opener { engine: Engine::with_fonts(&fonts)?, options })
    }

    /// Fails if standard input would have to serve twice.
    pub fn share_standard_input(&self, inputs: &[&Input]) -> Result<()> {
        let password = self.password_file.as_deref().map(Input::new);
        match inputs.iter().copied().chain(&password).filter(|input| input.path().is_none()).count() {
            0 | 1 => Ok(()),
            _ => Err(Failure::usage("only one file can come from standard input")),
        }
    }
}

impl LimitOptions {
    fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.time = Some(self.timeout).filter(|time| !time.is_zero());
        limits.file_bytes = self.max_file_bytes;
        limits.inflated_bytes = self.max_inflated_bytes;
        limits.nesting = self.max_nesting;
        limits.table_cells = self.max_table_cells;
        limits.pages = self.max_pages;
        limits.image_pixels = self.max_image_pixels;
        limits.output_pixels = self.max_output_pixels;
        limits
    }
}

fn read_password(path: &Path) -> Result<String> {
    const LONGEST_FILE: u64 = 1 << 16;
    let input = Input::new(path);
    let first_line = text_file::to_utf8(input.read_start(LONGEST_FILE)?).and_then(|text| {
        let line = text_file::lines(&text).next().unwrap_or_default();
        String::from_utf8(line.into()).or(Err(text_file::NOT_UNICODE))
    });
    first_line.map_err(|cause| Failure::cannot("read the password in", &input, cause))
}

/// The folder for what need not be found twice, in the place that the platform has for a user's caches.
pub fn cache_dir() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let platform = || match env::consts::OS {
        "windows" => variable("LOCALAPPDATA"),
        "macos" => Some(variable("HOME")?.join("Library/Caches")),
        _ => Some(variable("HOME")?.join(".cache")),
    };
    Some(variable("XDG_CACHE_HOME").or_else(platform)?.join("jopan"))
}

/// How hard JPEG is compressed.
#[derive(Args, Clone, Copy, Default)]
pub struct Quality {
    /// The quality of JPEG pages, from 1 to 100 [default: 90]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=100))]
    pub quality: Option<u8>,
}

impl Quality {
    pub fn check(self, format: Format) -> Result<()> {
        if self.quality.is_some() && format != Format::Jpg {
            let format = format.extension();
            return Err(Failure::usage(format!(
                "--quality is for jpg output, not {format}; add --format jpg"
            )));
        }
        Ok(())
    }

    pub fn apply(self, format: ImageFormat) -> ImageFormat {
        match (format, self.quality) {
            (ImageFormat::Jpeg(_), Some(quality)) => ImageFormat::Jpeg(quality),
            _ => format,
        }
    }
}

pub fn dpi(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|dpi: &f64| dpi.is_finite() && *dpi > 0.0).ok_or("expected a number above zero")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("expected a number of seconds")
}

fn nesting(text: &str) -> Result<u64, String> {
    /// The readers go no deeper, whatever the limit, to spare the stack.
    const DEEPEST: u64 = 128;
    Some(amount(text)?).filter(|depth| *depth <= DEEPEST).ok_or_else(|| format!("expected at most {DEEPEST}"))
}

fn amount(text: &str) -> Result<u64, &'static str> {
    let suffixes = [(['K', 'k'], 1 << 10), (['M', 'm'], 1 << 20), (['G', 'g'], 1 << 30)];
    let scaled =
        suffixes.into_iter().find_map(|(letters, factor)| Some((text.strip_suffix(letters)?, factor)));
    let (digits, factor) = scaled.unwrap_or((text, 1));
    let amount = digits.parse().ok().and_then(|number: u64| number.checked_mul(factor));
    amount.ok_or("expected a whole number, such as 5000 or 64M")
}
