//! `parsrec parsers`

use std::io::{self, Write};

use anyhow::Result;
use parsrec_formats::write::printable;

use super::panel::PanelOptions;

#[derive(clap::Args)]
pub struct Arguments {
    /// Print only the names, one a line
    #[arg(long)]
    names: bool,
    #[command(flatten)]
    panel: PanelOptions,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let builder = arguments.panel.builder()?;
    let (parsers, panel) = (builder.available()?, builder.panel()?);
    let mut out = io::stdout().lock();
    if arguments.names {
        return Ok(parsers.iter().try_for_each(|parser| writeln!(out, "{}", printable(parser.name())))?);
    }
    let width = parsers.iter().map(|parser| parser.name().chars().count()).max().unwrap_or(0).max("parser".len());
    writeln!(out, "{:width$}  panel  {:>5}  {:>6}  about", "parser", "F1", "µs")?;
    for parser in &parsers {
        let fitted = builder.meta_model().parsers().iter().find(|model| model.name == parser.name());
        let f1 = fitted.map_or("-".to_owned(), |model| format!("{:.3}", model.f1()));
        let time = fitted.and_then(|model| model.microseconds).map_or("-".to_owned(), |time| time.to_string());
        let in_panel = if panel.iter().any(|member| member.name() == parser.name()) { "yes" } else { "no" };
        writeln!(
            out,
            "{:width$}  {in_panel:5}  {f1:>5}  {time:>6}  {}",
            printable(parser.name()),
            printable(parser.description())
        )?;
    }
    writeln!(out, "\nF1 and time for one reference are as measured when the meta-models were fitted.")?;
    Ok(())
}
