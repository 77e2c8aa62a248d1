//! The manual page and the shell completions.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;

use super::arguments::{AFTER_HELP, Arguments};

pub fn write_completions(shell: clap_complete::Shell, out: &mut impl Write) -> io::Result<()> {
    // Into memory first, because the generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "parsrec", &mut script);
    out.write_all(&script)
}

/// One page, with the options of every command.
pub fn write_page(out: &mut impl Write) -> io::Result<()> {
    let command = Arguments::command();
    let page = Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;

    for subcommand in command
        .get_subcommands()
        .filter(|subcommand| !subcommand.is_hide_set())
    {
        let mut options = Vec::new();
        Man::new(subcommand.clone()).render_options_section(&mut options)?;
        let name = subcommand.get_name().to_uppercase();
        let about = subcommand.get_about().unwrap_or_default();
        let heading = format!(".SH \"PARSREC {name}\"\n{about}.");
        let section = String::from_utf8_lossy(&options).replacen(".SH OPTIONS", &heading, 1);
        out.write_all(section.as_bytes())?;
    }

    let examples = AFTER_HELP.replace('-', "\\-");
    writeln!(out, ".SH \"EXAMPLES AND EXIT CODES\"\n.nf\n{examples}\n.fi")
}
