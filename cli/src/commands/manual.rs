//! `jopan completions` and `jopan man`, which both come from the definition of the arguments.

use std::io;

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::failure::{Failure, Result, Status};
use crate::{Arguments, output};

#[derive(Args)]
pub struct Completions {
    /// The shell to complete for
    shell: Shell,
}

impl Completions {
    pub fn run(&self) -> Result<Status> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "jopan", &mut script);
        output::print(script).map(|()| Status::Done)
    }
}

pub fn print_man_page() -> Result<Status> {
    let page = man_page().map_err(|cause| Failure::cannot("write", "the manual", cause))?;
    output::print(page).map(|()| Status::Done)
}

/// One page for all the commands, so that there is one file to install.
fn man_page() -> io::Result<String> {
    let mut program = Arguments::command().disable_help_subcommand(true);
    program.build();
    let whole = Man::new(program.clone());
    let mut page = roff(|out| {
        whole.render_title(out)?;
        whole.render_name_section(out)?;
        whole.render_synopsis_section(out)?;
        whole.render_description_section(out)
    })?;
    for command in program.get_subcommands() {
        let part = Man::new(command.clone());
        let text = roff(|out| {
            part.render_synopsis_section(out)?;
            part.render_description_section(out)?;
            part.render_options_section(out)
        })?;
        page += &format!(".SH \"JOPAN {}\"\n", command.get_name().to_uppercase());
        page += &text.replace(".SH ", ".SS ");
    }
    Ok(page + ".SH NOTES\n.nf\n" + crate::AFTER_HELP + "\n.fi\n")
}

fn roff(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> io::Result<String> {
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into())
}
