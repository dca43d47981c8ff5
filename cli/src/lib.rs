//! The `jopan` program. It is a library only so that the Python package can run it: this crate is internal.

mod commands;
mod comparing;
mod failure;
mod file_list;
mod format;
mod heap;
mod input;
mod interrupt;
mod json;
mod messages;
mod names;
mod options;
mod output;
mod renderer;
mod rendering;
mod text;
mod text_file;
mod threads;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Parser, Subcommand};

use crate::commands::Command;

const USAGE: &str = "jopan <DOCUMENT>...   Write a PDF beside each, as jopan render does
       jopan <COMMAND>";

const AFTER_HELP: &str = "\
Exit status:
  0  Done; warnings are on standard error
  1  A difference was found, some files failed, or content was left out under --strict
  2  Wrong usage, or a file that cannot be read or written
  3  Not a Hangul document, or damaged beyond use
  4  Protected by a password or DRM
  5  Over a limit

본 제품은 한글과컴퓨터의 한글 문서 파일(.hwp) 공개 문서를 참고하여 개발하였습니다.";

/// Renders Hancom Hangul documents (HWPX, HWP 5, HWP 3, HWPML) to PDF, SVG, PNG and text.
#[derive(Parser)]
#[command(name = "jopan", version, override_usage = USAGE, after_help = AFTER_HELP, arg_required_else_help = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

/// Runs a command line, whose first word is the name of the program, and gives the exit status.
pub fn run(arguments: Vec<OsString>) -> u8 {
    let status = Arguments::parse_from(with_command(arguments)).command.run().unwrap_or_else(|failure| {
        messages::error(&failure);
        failure.status
    });
    status as u8
}

/// The same, inside another program, whose executable does not change when jopan does. `library` is the file that does.
pub fn run_in_library(library: PathBuf, arguments: Vec<OsString>) -> u8 {
    renderer::LIBRARY.get_or_init(|| library);
    run(arguments)
}

/// Makes `jopan a.hwp` mean `jopan render a.hwp`. A mistyped command stays as it is, and gets its suggestion.
fn with_command(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let is_command = |word: &OsString| word.to_str().is_some_and(Command::has_subcommand);
    let Some(first) = arguments.get(1) else { return arguments };
    let is_rendering = match first.to_str() {
        Some("help" | "-h" | "--help" | "-V" | "--version") => false,
        _ if is_command(first) => false,
        Some(option) if option.starts_with('-') => !arguments[2..].iter().any(is_command),
        _ => Path::new(first).extension().is_some() || Path::new(first).exists(),
    };
    if is_rendering {
        arguments.insert(1, "render".into());
    }
    arguments
}
