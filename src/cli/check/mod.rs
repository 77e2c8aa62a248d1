//! `parsrec check`

mod findings;
mod page;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use clap::ValueEnum;
use rayon::ThreadPool;
use rayon::prelude::*;

use self::findings::{Checked, Report};
use super::panel::PanelOptions;
use super::parse::input::{Grouping, InputOptions, Job};
use super::sources::SourceOptions;
use super::{check_output, has_extension, progress, save};

const AFTER_HELP: &str = "\
A reference that was not found may well exist: no catalogue has every work.

Examples:
  parsrec check paper.pdf --source crossref,openalex
  parsrec check paper.docx --index catalogue.index -o report.html";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// The file to write; .html gives a page [default: standard output]
    #[arg(short, long, visible_alias = "report", value_name = "FILE")]
    output: Option<PathBuf>,
    /// The report's format [default: by the extension, else text]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    sources: SourceOptions,
    #[command(flatten)]
    panel: PanelOptions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Html,
}

pub fn run(arguments: &Arguments, pool: &ThreadPool) -> Result<()> {
    let inputs = [arguments.input.files(), arguments.panel.files()].concat();
    arguments
        .output
        .iter()
        .try_for_each(|output| check_output(output, &inputs))?;
    let linker = arguments.sources.linker(arguments.panel.cache.as_deref())?;
    let recommender = Arc::new(arguments.panel.load()?.builder.build()?);
    let reading = arguments.input.jobs(
        recommender,
        Grouping::None,
        io::stderr().is_terminal(),
        pool.current_num_threads(),
    )?;
    let mut jobs = reading.jobs.collect::<Result<Vec<Job>>>()?;
    drop(reading.bar);
    // "Ibid." is checked where the work is cited in full.
    jobs.retain(|job| {
        job.entry
            .origin
            .as_ref()
            .is_none_or(|origin| origin.written.is_none())
    });
    let bar = progress::bar("checking", jobs.len());
    let check = |job: &Job| {
        let reference = job.recommender.parse_entries([&job.entry]).remove(0).0;
        let link = linker.link(&reference);
        bar.inc(1);
        Checked {
            file: job.source.clone(),
            origin: job.entry.origin.clone(),
            reference,
            link,
        }
    };
    let checked: Vec<Checked> = pool.install(|| jobs.par_iter().map(check).collect());
    drop(bar);

    let report = Report::of(
        &checked,
        linker.0.sources.iter().map(|source| source.name()),
    );
    let names_a_page = arguments
        .output
        .as_deref()
        .is_some_and(|output| has_extension(output, &["html", "htm"]));
    let is_page = arguments
        .format
        .map_or(names_a_page, |format| format == Format::Html);
    let text = if is_page {
        page::render(&report)
    } else {
        report.to_string()
    };
    match &arguments.output {
        Some(output) => save(output, text.as_bytes())?,
        None => io::stdout().write_all(text.as_bytes())?,
    }
    reading.unread.check()
}
