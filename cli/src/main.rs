//! The `jopan` program.

mod commands;
mod failure;
mod format;
mod input;
mod json;
mod messages;
mod options;
mod output;
mod rendering;
mod threads;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;

const AFTER_HELP: &str = "\
Exit status:
  0  Done; warnings are on standard error
  1  A difference was found, some files failed, or content was left out under --strict
  2  Wrong usage, or a file that cannot be read or written
  3  Not a Hangul document, or damaged beyond use
  4  Protected by a password or DRM
  5  Over a limit

본 제품은 한글과컴퓨터의 한글 문서 파일(.hwp) 공개 문서를 참고하여 개발하였습니다.";

/// Renders Hancom Hangul documents (HWPX, HWP 5, HWP 3, HWPML) to PDF, SVG and PNG.
#[derive(Parser)]
#[command(name = "jopan", version, after_help = AFTER_HELP, arg_required_else_help = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    let status = Arguments::parse().command.run().unwrap_or_else(|failure| {
        messages::error(&failure);
        failure.status
    });
    ExitCode::from(status as u8)
}
