//! The commands, one to a file.

mod batch;
mod diff;
mod info;
mod licenses;
mod manual;
mod render;
#[cfg(feature = "serve")]
mod serve;
mod snapshot;
mod thumbnail;

use clap::Subcommand;

use crate::failure::{Result, Status};

#[derive(Subcommand)]
pub enum Command {
    /// Render documents to PDF, SVG or images, or extract their text
    Render(render::Render),
    /// Draw one page as a small image
    Thumbnail(thumbnail::Thumbnail),
    /// Show a document's format, pages, fonts and warnings
    Info(info::Info),
    /// Render many documents into a folder, resuming where an earlier run stopped
    Batch(batch::Batch),
    /// Find the pixels and words that differ between two documents, PDF files or sets of PNG pages
    Diff(diff::Diff),
    /// Check a folder of documents against stored images of their pages
    Snapshot(snapshot::Snapshot),
    /// Render documents over HTTP
    #[cfg(feature = "serve")]
    Serve(serve::Serve),
    /// Print a script that completes jopan's arguments in a shell
    Completions(manual::Completions),
    /// Print the manual page
    Man,
    /// Print the licences of jopan, its fonts and the libraries in it
    #[command(alias = "licences")]
    Licenses,
}

impl Command {
    pub fn run(self) -> Result<Status> {
        match self {
            Self::Render(command) => command.run(),
            Self::Thumbnail(command) => command.run(),
            Self::Info(command) => command.run(),
            Self::Batch(command) => command.run(),
            Self::Diff(command) => command.run(),
            Self::Snapshot(command) => command.run(),
            #[cfg(feature = "serve")]
            Self::Serve(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man => manual::print_man_page(),
            Self::Licenses => licenses::print(),
        }
    }
}
