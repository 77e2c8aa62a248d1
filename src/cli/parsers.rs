//! `parsrec parsers`

use std::io::{self, Write};

use anyhow::Result;
use parsrec_adapters::Tool;
use parsrec_formats::write::printable;
use rayon::prelude::*;

use super::panel::{PanelOptions, TRANSFORMER};
use crate::Parser;

#[derive(clap::Args)]
pub struct Arguments {
    /// Print only the names of those that are set up, one a line
    #[arg(long)]
    names: bool,
    #[command(flatten)]
    panel: PanelOptions,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let loaded = arguments.panel.load()?;
    let (parsers, panel) = (loaded.builder.available()?, loaded.builder.panel()?);
    let mut out = io::stdout().lock();
    if arguments.names {
        return Ok(parsers
            .iter()
            .try_for_each(|parser| writeln!(out, "{}", printable(parser.name())))?);
    }
    let width = parsers
        .iter()
        .map(|parser| parser.name().chars().count())
        .max()
        .unwrap_or(0);
    writeln!(
        out,
        "{:width$}  panel  {:>5}  {:>6}  about",
        "parser", "F1", "µs"
    )?;
    for parser in &parsers {
        let fitted = loaded
            .builder
            .meta_model()
            .parsers()
            .iter()
            .find(|model| model.name == parser.name());
        let f1 = fitted.map_or("-".to_owned(), |model| format!("{:.3}", model.f1()));
        let time = fitted
            .and_then(|model| model.microseconds)
            .map_or("-".to_owned(), |time| time.to_string());
        let in_panel = if panel.iter().any(|member| member.name() == parser.name()) {
            "yes"
        } else {
            "no"
        };
        writeln!(
            out,
            "{:width$}  {in_panel:5}  {f1:>5}  {time:>6}  {}",
            printable(parser.name()),
            printable(parser.description())
        )?;
    }
    writeln!(
        out,
        "\nF1 and the time for one reference are as measured when the meta-models were fitted.\n"
    )?;

    for (adapter, state) in loaded.adapters.iter().zip(
        loaded
            .adapters
            .par_iter()
            .map(|adapter| adapter.probe())
            .collect::<Vec<_>>(),
    ) {
        writeln!(
            out,
            "{:width$}  {}",
            adapter.name(),
            state.map_or_else(
                |cause| format!("does not answer: {}", printable(&cause)),
                |()| "answers".to_owned()
            )
        )?;
    }
    writeln!(
        out,
        "{}Not set up:",
        if loaded.adapters.is_empty() { "" } else { "\n" }
    )?;
    if parsers.iter().all(|parser| parser.name() != TRANSFORMER) {
        writeln!(
            out,
            "{TRANSFORMER:width$}  give --transformer, which downloads its encoder, or --encoder DIR"
        )?;
    }
    let tools = Tool::ALL
        .into_iter()
        .filter(|kind| !matches!(kind, Tool::Command | Tool::Http | Tool::Llm));
    for kind in tools.filter(|kind| {
        loaded
            .adapters
            .iter()
            .all(|adapter| adapter.description() != kind.description())
    }) {
        writeln!(
            out,
            "{:width$}  add [parsers.{0}] to a --config file; {}",
            kind.name(),
            kind.advice()
        )?;
    }
    Ok(())
}
