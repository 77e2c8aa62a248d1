//! `parsrec parsers`

use std::io::{self, Write};

use anyhow::Result;
use parsrec_adapters::Tool;
use parsrec_formats::write::printable;
use rayon::prelude::*;

use crate::builder::TRANSFORMER;
use crate::cli::options::panel::PanelOptions;
use crate::{ExternalParser, Parser, ParserInfo};

#[derive(clap::Args)]
pub struct Arguments {
    /// Print only the names of those that are set up, one a line
    #[arg(long)]
    names: bool,
    #[command(flatten)]
    panel: PanelOptions,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let external = arguments.panel.external_parsers_ended_by_signal()?;
    let parsers = arguments.panel.builder_with(&external)?.parsers()?;
    let mut out = io::stdout().lock();
    if arguments.names {
        for parser in &parsers {
            writeln!(out, "{}", printable(&parser.name))?;
        }
        return Ok(());
    }

    let name_lengths = parsers.iter().map(|parser| parser.name.chars().count());
    let width = name_lengths.max().unwrap_or(0);
    write_table(&parsers, width, &mut out)?;
    write_probes(&external, width, &mut out)?;
    write_missing(&parsers, width, &mut out)?;
    Ok(())
}

fn write_table(parsers: &[ParserInfo], width: usize, out: &mut impl Write) -> io::Result<()> {
    writeln!(
        out,
        "{:width$}  panel  span F1  {:>6}  about",
        "parser", "µs"
    )?;
    for parser in parsers {
        let name = printable(&parser.name);
        let in_panel = if parser.is_in_panel { "yes" } else { "no" };
        let f1 = parser
            .span_f1
            .map_or("-".to_owned(), |f1| format!("{f1:.3}"));
        let time = parser
            .microseconds
            .map_or("-".to_owned(), |time| time.to_string());
        let about = printable(&parser.description);
        writeln!(
            out,
            "{name:width$}  {in_panel:5}  {f1:>7}  {time:>6}  {about}"
        )?;
    }
    writeln!(
        out,
        "\nSpan F1, over whole spans of the main fields, and the time for one reference are as \
         measured\nwhen the meta-models were fitted.\n"
    )
}

fn write_probes(external: &[ExternalParser], width: usize, out: &mut impl Write) -> io::Result<()> {
    let answers: Vec<_> = external.par_iter().map(ExternalParser::probe).collect();
    for (parser, answer) in external.iter().zip(answers) {
        let state = match answer {
            Ok(()) => "answers".to_owned(),
            Err(cause) => format!("does not answer: {}", printable(&cause.to_string())),
        };
        writeln!(out, "{:width$}  {state}", parser.name())?;
    }
    if !external.is_empty() {
        writeln!(out)?;
    }
    Ok(())
}

fn write_missing(parsers: &[ParserInfo], width: usize, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "Not set up:")?;
    if parsers.iter().all(|parser| parser.name != TRANSFORMER) {
        let advice = "give --transformer, which downloads its encoder, or --encoder DIR";
        writeln!(out, "{TRANSFORMER:width$}  {advice}")?;
    }
    for tool in Tool::ALL.into_iter().filter(|tool| tool.is_ready_made()) {
        if parsers
            .iter()
            .all(|parser| parser.description != tool.description())
        {
            let name = tool.name();
            let advice = tool.advice();
            writeln!(
                out,
                "{name:width$}  add [parsers.{name}] to a --config file; {advice}"
            )?;
        }
    }
    Ok(())
}
