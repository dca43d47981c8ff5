//! Telling how a batch goes: JSON lines for programs, and a progress bar and messages for people.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use super::journal::Entry;
use super::plan::Task;
use crate::failure::{Failure, Result};
use crate::input::Input;
use crate::{json, messages, output};

/// Rises only when a field changes its meaning or goes away.
const VERSION: u32 = 1;

pub enum Outcome {
    Rendered(Entry),
    /// An earlier run has done the work.
    Resumed(Entry),
    Failed(Failure, Duration),
}

impl Outcome {
    pub fn pages(&self) -> usize {
        match self {
            Self::Rendered(entry) | Self::Resumed(entry) => entry.pages,
            Self::Failed(..) => 0,
        }
    }
}

#[derive(Serialize)]
struct Line<'a> {
    version: u32,
    input: Cow<'a, str>,
    status: &'static str,
    outputs: Vec<Cow<'a, str>>,
    pages: usize,
    warnings: &'a [json::Warning],
    error: Option<json::Error<'a>>,
    time_ms: f64,
    resumed: bool,
}

#[derive(Default)]
pub struct Tally {
    rendered: usize,
    resumed: usize,
    pub failed: usize,
    pub with_warnings: usize,
}

enum Destination {
    File(File, PathBuf),
    Standard,
    Nowhere,
}

pub struct Report {
    state: Mutex<(Destination, Tally)>,
    /// Draws only on a terminal.
    bar: ProgressBar,
    quiet: bool,
}

impl Report {
    pub fn start(path: Option<&Path>, tasks: &[Task], quiet: bool) -> Result<Self> {
        let destination = match path {
            None if io::stdout().is_terminal() => Destination::Nowhere,
            Some(path) if path != "-" => {
                let namesakes = tasks.iter().filter(|task| task.input.file_name() == path.file_name());
                for task in namesakes {
                    output::spare_input(path, &Input::new(&task.input))?;
                }
                let file =
                    File::create(path).map_err(|cause| Failure::cannot("write", path.display(), cause))?;
                Destination::File(file, path.into())
            }
            _ => Destination::Standard,
        };
        let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len}, {eta} left");
        let bar = if quiet { ProgressBar::hidden() } else { ProgressBar::new(tasks.len() as u64) };
        bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        bar.tick();
        Ok(Self { state: Mutex::new((destination, Tally::default())), bar, quiet })
    }

    pub fn add(&self, task: &Task, outputs: &[PathBuf], outcome: &Outcome) -> Result<()> {
        let (warnings, error, time) = match outcome {
            Outcome::Rendered(entry) | Outcome::Resumed(entry) => (&entry.warnings[..], None, entry.time),
            Outcome::Failed(failure, time) => (&[][..], Some(failure), *time),
        };
        let line = json::line(&Line {
            version: VERSION,
            input: task.input.to_string_lossy(),
            status: if error.is_some() { "failed" } else { "ok" },
            outputs: outputs.iter().map(|path| path.to_string_lossy()).collect(),
            pages: outcome.pages(),
            warnings,
            error: error.map(|failure| json::Error { code: failure.code, message: &failure.message }),
            time_ms: time.as_micros() as f64 / 1000.0,
            resumed: matches!(outcome, Outcome::Resumed(_)),
        })?;

        let (destination, tally) = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        tally.with_warnings += usize::from(!warnings.is_empty());
        match outcome {
            Outcome::Rendered(_) => tally.rendered += 1,
            Outcome::Resumed(_) => tally.resumed += 1,
            Outcome::Failed(failure, _) => {
                tally.failed += 1;
                self.bar.suspend(|| {
                    messages::error(format_args!("{}: {}", task.input.display(), failure.message))
                });
            }
        }
        self.bar.inc(1);
        match destination {
            Destination::File(file, path) => file
                .write_all(line.as_bytes())
                .map_err(|cause| Failure::cannot("write", path.display(), cause)),
            Destination::Standard => self.bar.suspend(|| output::print(line)),
            Destination::Nowhere => Ok(()),
        }
    }

    pub fn finish(self) -> Tally {
        self.bar.finish_and_clear();
        let (_, tally) = self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        let Tally { rendered, resumed, failed, with_warnings } = tally;
        if !self.quiet {
            messages::note(format_args!(
                "{}: {rendered} rendered, {resumed} done before, {failed} failed; {with_warnings} with warnings",
                messages::counted(rendered + resumed + failed, "document"),
            ));
        }
        tally
    }
}
