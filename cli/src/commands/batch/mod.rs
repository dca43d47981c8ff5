//! `jopan batch`

mod journal;
mod plan;
mod report;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Instant;

use clap::Args;
use jopan::{Document, Warning};

use self::journal::{Entry, Journal, Source};
use self::plan::Task;
use self::report::{Outcome, Report};
use crate::failure::{Failure, Result, Status};
use crate::format::Format;
use crate::input::Input;
use crate::options::{Opener, Shared};
use crate::output::{self, Staged};
use crate::rendering::Rendering;
use crate::{json, threads};

#[derive(Args)]
pub struct Batch {
    /// Documents, and folders to search for them
    #[arg(value_name = "IN", required = true)]
    inputs: Vec<PathBuf>,

    /// The folder to write into, which gets the tree of the inputs
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    /// The format to write
    #[arg(short, long, ignore_case = true, default_value = "pdf")]
    format: Format,

    /// Write a line of JSON for each document into this file [default: standard output, unless a terminal]
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,

    /// Render even what an earlier run has finished
    #[arg(long)]
    force: bool,

    /// Exit with status 1 if any content was left out
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    rendering: Rendering,

    #[command(flatten)]
    shared: Shared,
}

impl Batch {
    pub fn run(&self) -> Result<Status> {
        self.rendering.check(self.format)?;
        if self.output == Path::new("-") || self.inputs.iter().any(|input| input == Path::new("-")) {
            return Err(Failure::usage("a batch takes files and folders, not standard input or output"));
        }
        let opener = self.shared.start()?;
        let tasks = plan::tasks(&self.inputs)?;
        let journal = Journal::open(&self.output)?;
        if journal.has_history() {
            let folders: BTreeSet<_> = tasks.iter().filter_map(|task| task.stem.parent()).collect();
            folders.iter().for_each(|folder| output::remove_leftovers(&self.output.join(folder)));
        }
        let report = Report::start(self.report.as_deref(), &tasks, self.shared.quiet)?;
        let run = Run { batch: self, settings: self.settings(), opener, journal };
        run.work_through(&tasks, &report)?;
        let tally = report.finish();
        Ok(Status::flagged_if(tally.failed > 0 || (self.strict && tally.with_warnings > 0)))
    }

    /// All the options that change an output. One that was made with others is made again.
    fn settings(&self) -> String {
        let Rendering { pages, dpi, size, pdf_a, no_tags, keep_image_resolution } = &self.rendering;
        let Shared { reflow, font_dir, no_system_fonts, .. } = &self.shared;
        let mut words = vec![format!("pages={pages}"), format!("dpi={dpi}")];
        words.extend(size.map(|size| format!("size={size}")));
        words.extend(font_dir.iter().map(|folder| format!("font-dir={}", folder.display())));
        let flags = [
            ("pdf-a", pdf_a),
            ("no-tags", no_tags),
            ("keep-image-resolution", keep_image_resolution),
            ("reflow", reflow),
            ("no-system-fonts", no_system_fonts),
        ];
        words.extend(flags.into_iter().filter(|(_, is_set)| **is_set).map(|(name, _)| name.into()));
        words.join(" ")
    }
}

struct Run<'a> {
    batch: &'a Batch,
    settings: String,
    opener: Opener,
    journal: Journal,
}

impl Run<'_> {
    /// Fails only if the report cannot be written.
    fn work_through(&self, tasks: &[Task], report: &Report) -> Result<()> {
        let (jobs, next) = (rayon::current_num_threads(), AtomicUsize::new(0));
        let work = || loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(task) = tasks.get(index) else { return Ok(()) };
            let start = Instant::now();
            // The last documents get the cores that the others leave.
            let outcome = self.convert(task, jobs / (tasks.len() - index));
            let outcome = outcome.unwrap_or_else(|failure| Outcome::Failed(failure, start.elapsed()));
            report.add(task, &self.outputs(task, outcome.pages()), &outcome)?;
        };
        thread::scope(|scope| {
            let workers = Vec::from_iter((0..jobs.min(tasks.len())).map(|_| scope.spawn(work)));
            let mut ends = workers.into_iter().map(|worker| worker.join());
            ends.try_for_each(|end| end.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }

    fn convert(&self, task: &Task, threads: usize) -> Result<Outcome> {
        let start = Instant::now();
        let source = Source::of(task, &self.settings)?;
        let key = task.stem.with_added_extension(self.batch.format.extension());
        let finished = self.journal.find(&key).filter(|entry| {
            !self.batch.force
                && entry.source == source
                && self.size_on_disk(task, entry.pages) == Some(entry.bytes)
        });
        if let Some(entry) = finished {
            return Ok(Outcome::Resumed(entry.clone()));
        }
        let (pages, warnings) = threads::apart(threads, || self.render(task))??;
        let bytes = self.size_on_disk(task, pages).unwrap_or_default();
        let entry = Entry::new(&key, source, pages, bytes, json::warnings(&warnings), start.elapsed());
        self.journal.add(&entry)?;
        Ok(Outcome::Rendered(entry))
    }

    /// Writes the document's files, none of which appears before all are rendered, and counts its pages.
    fn render(&self, task: &Task) -> Result<(usize, BTreeSet<Warning>)> {
        let Batch { rendering, format, .. } = self.batch;
        let input = Input::new(&task.input);
        let document = input.open(&self.opener)?;
        let stage = |page: Option<usize>, (bytes, warnings): (Vec<u8>, _)| {
            let path = self.output(task, page);
            output::spare_input(&path, &input)?;
            output::make_folders_for(&path)?;
            Ok::<_, Failure>((Staged::new(&path, &bytes)?, path, warnings))
        };
        let files = match format {
            Format::Pdf => vec![stage(None, rendering.pdf(&document)?)?],
            _ => document.map_pages(&rendering.pages, |page| {
                stage(Some(page.number()), rendering.page(&page, *format)?)
            })?,
        };
        let pages = self.count_chosen_pages(&document)?;
        let mut all_warnings = BTreeSet::new();
        for (staged, path, warnings) in files {
            staged.place(&path)?;
            all_warnings.extend(warnings);
        }
        Ok((pages, all_warnings))
    }

    fn count_chosen_pages(&self, document: &Document) -> jopan::Result<usize> {
        let exist = self.batch.rendering.pages.numbers().map(|number| document.has_page(number));
        exist.take_while(|exists| !matches!(exists, Ok(false))).map(|exists| exists.map(usize::from)).sum()
    }

    /// Even a lone page has its number, so that page 1 of `a` and a document `a-1` stay apart.
    fn output(&self, task: &Task, page: Option<usize>) -> PathBuf {
        let mut path = self.batch.output.join(&task.stem).into_os_string();
        path.push(page.map(|page| format!("-{page}")).unwrap_or_default());
        PathBuf::from(path).with_added_extension(self.batch.format.extension())
    }

    /// The files that hold so many of the chosen pages.
    fn outputs(&self, task: &Task, pages: usize) -> Vec<PathBuf> {
        let numbers = self.batch.rendering.pages.numbers().take(pages);
        match self.batch.format {
            Format::Pdf => numbers.take(1).map(|_| self.output(task, None)).collect(),
            _ => numbers.map(|number| self.output(task, Some(number))).collect(),
        }
    }

    fn size_on_disk(&self, task: &Task, pages: usize) -> Option<u64> {
        let is_possible = pages as u64 <= self.opener.options.limits.pages;
        let outputs = is_possible.then(|| self.outputs(task, pages))?;
        outputs.iter().map(|path| Some(fs::metadata(path).ok()?.len())).sum()
    }
}
